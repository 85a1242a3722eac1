//! For several scalars in sign-aligned columns, where the first scalar gives each column its sign.
//!
//! Column `i` is negative if bit `i + 1` of the first scalar is clear. With `negative` as the number of
//! those bits, another scalar `k` has a digit wherever `(k + negative) ^ negative` has a bit. So each
//! further scalar takes one wide addition.

use fsm_frontend::datum::Datum;

use super::printer::{Body, Helper, PUT_BLOCK, Printer, Source, texts};
use super::proof::{Ending, Fault, Meaning, Memory, prove};
use super::scalar::{BITS_AT, LIMB};
use super::sliced::TRANSPOSE;
use super::{Cycles, Digit, Kernel, Plan, Recoder, Schedule};

struct Aligned {
    /// What is taken off the first scalar's lowest digit if that scalar is even.
    correction: i32,
}

pub(super) fn recognise(recoder: &Recoder, _: &Schedule) -> Option<Plan> {
    let types = &recoder.digit_types;
    let suits = recoder.letter_bits == 1
        && recoder.rows > 1
        && types.len() == recoder.rows
        && types.iter().all(|ty| ty.signed);
    if !suits {
        return None;
    }
    let correction =
        (0..2).rev().find(|&correction| prove(recoder, &Aligned { correction }).is_ok())?;
    Some(Box::new(Aligned { correction }))
}

impl Aligned {
    /// The column for the letter in the memory. Moves the carries on.
    fn column(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        is_negative: bool,
    ) -> Result<Digit, Fault> {
        let [read, letter, carries] = *memory;
        let sign = if is_negative { -1 } else { 1 };
        let is_corrected = read == 1 && letter & 1 == 0;
        let mut parts = vec![Datum::int(sign - if is_corrected { self.correction } else { 0 })];
        memory[2] = 0;
        for row in 1..recoder.rows {
            let sum = (letter >> row & 1) + (carries >> row & 1) + u64::from(is_negative);
            parts.push(Datum::int(if (sum & 1 == 1) != is_negative { sign } else { 0 }));
            memory[2] |= (sum >> 1) << row;
        }
        recoder.digit_of(&parts).ok_or(Fault)
    }
}

/// The memory is whether no, one or more letters have been read, the last letter, and the carries.
impl Meaning for Aligned {
    fn ending(&self) -> Ending {
        Ending::Finishes
    }

    fn step(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        if memory[0] > 0 {
            digits.push(self.column(recoder, memory, letters[0] & 1 == 0)?);
        }
        (memory[0], memory[1]) = ((memory[0] + 1).min(2), letters[0] as u64);
        Ok(())
    }

    fn finish(
        &self,
        recoder: &Recoder,
        memory: &Memory,
        _: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        if memory[0] > 0 {
            let mut memory = *memory;
            digits.push(self.column(recoder, &mut memory, true)?);
            digits.push(self.column(recoder, &mut [2, 0, memory[2]], false)?);
        }
        Ok(())
    }
}

const SPREAD: Helper = Helper {
    name: "spread",
    needs: &[&TRANSPOSE, &PUT_BLOCK],
    source: Source::Text(
        "
/// A byte for each bit, which has that bit lowest. Its other bits mean nothing.
#[inline(always)]
const fn spread(bits: u64) -> [u8; 64] {
    let columns = u64::from_le_bytes(transpose(bits.to_le_bytes()));
    let (mut bytes, mut at) = ([0; 64], 0);
    while at < 8 {
        put_block(&mut bytes, 8 * at, &(columns >> at).to_le_bytes());
        at += 1;
    }
    bytes
}",
    ),
};

impl Kernel for Aligned {
    fn description(&self, _: &Recoder) -> String {
        "one wide addition for each scalar but the first".into()
    }

    fn cycles(&self, recoder: &Recoder) -> Cycles {
        Cycles(160 * recoder.rows)
    }

    fn print(&self, printer: &mut Printer) -> Body {
        printer.need(&SPREAD);
        printer.need(&BITS_AT);
        printer.need(&LIMB);
        let (rows, types) = (printer.recoder.rows, &printer.recoder.digit_types);
        let others = texts(rows - 1, &|other| format!("spread(nonzero[{}])", other + 1));
        let part = |row: usize| {
            let digit = match row {
                0 => "sign".into(),
                _ => format!("(others[{}][at] as i8 & one).wrapping_neg() & sign", row - 1),
            };
            match (types[row].bits, row) {
                (8, _) => digit,
                (_, 0) => format!("{digit} as {}", types[row].name()),
                _ => format!("({digit}) as {}", types[row].name()),
            }
        };
        let correction = match self.correction {
            0 => String::new(),
            correction => format!(
                "// For an even first scalar, the signs are those of the next odd number.
                if let [lowest, ..] = digits {{
                    lowest.0 -= (!limb(scalars[0], bits, 0) & 1) as {}{};
                }}",
                types[0].name(),
                if correction == 1 { String::new() } else { format!(" * {correction}") },
            ),
        };
        let body = format!(
            "if bits == 0 {{
                return;
            }}
            let columns = if digits.len() > bits {{ bits + 1 }} else {{ digits.len() }};
            // The optimiser does not know that this is one, so it cannot turn a mask into a branch.
            let one = zero ^ 1;
            let (mut carries, mut index) = ([0; {rows}], 0);
            // Each round takes 64 columns.
            while index < columns.div_ceil(64) {{
                let negative = !bits_at(scalars[0], bits, 64 * index + 1) & low_bits(bits, index);
                let (mut nonzero, mut row) = ([0; {rows}], 1);
                while row < {rows} {{
                    let own = limb(scalars[row], bits, index);
                    let sum = own.wrapping_add(negative).wrapping_add(carries[row]);
                    // Not a comparison, which some targets make with a branch.
                    carries[row] = ((own & negative) | ((own | negative) & !sum)) >> 63;
                    nonzero[row] = sum ^ negative;
                    row += 1;
                }}
                let (signs, others, mut at) = (spread(negative), [{}], 0);
                let Some((_, block)) = digits.split_at_mut(columns).0.split_at_mut_checked(64 * index) else {{ break }};
                // The compiler makes vector code of this.
                while at < 64 && at < block.len() {{
                    let sign = (signs[at] as i8 & one).wrapping_neg() | 1;
                    block[at] = (\n{},\n);
                    at += 1;
                }}
                index += 1;
            }}
            {correction}",
            others.join(", "),
            texts(rows, &part).join(",\n"),
        );
        let doc = "Column `i` is negative if bit `i + 1` of the first scalar is clear. Adding those columns to\n\
                   /// another scalar shows where it has a digit.";
        let function = printer.define(doc, ", zero: i8", "", &body);
        Body::whole(format!("{function}(scalars, bits, digits, {});", printer.hidden_zero()))
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![self.correction]
    }
}
