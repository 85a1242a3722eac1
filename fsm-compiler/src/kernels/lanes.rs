//! For windows of one fixed width up to 8: a byte of the scalar at a time, from tables of 8.5 KiB.
//!
//! Each of a word's eight bytes is a *lane*, for one place. The digit that a window starting at each place
//! would have is the OR of one word for this byte and one for the next, and a mask keeps the lanes where
//! windows do start. That mask depends on a *class*: how far the last window reaches into this byte.

use super::printer::{Body, Helper, Printer, Source, texts, word_literal};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::scalar::BITS_AT;
use super::skip::{Rule, Skip, Start};
use super::{Bounds, Cycles, Destination, Digit, Kernel, Plan, Recoder};

/// A class is known by the position of its field in a word. A step is then a single shift, and no load
/// has to wait for the step before it.
const FIELD: usize = 6;

const TABLE_BYTES: usize = 256 * 32 + 64 * 8;
const CYCLES: Cycles = Cycles(120);

/// What the tables have for one byte.
#[derive(Clone, Copy)]
struct Row {
    /// In each class's field: the next class, and the number of the mask.
    next: u64,
    masks: u64,
    /// Its part of the digits that start in it, and of those that start in the byte before.
    own: u64,
    before: u64,
}

struct Lanes {
    rows: Vec<Row>,
    masks: Vec<u64>,
    is_signed: bool,
    /// The OR of all `before` words. It is no part of the printed tables.
    reach: std::cell::OnceCell<u64>,
}

/// The lanes in which windows start, and the next class. Classes 0 and 1 have no window open, and that
/// bit below them; class `1 + n` has `n` places covered.
fn starts(skip: &Skip, class: usize, byte: usize) -> (u64, usize) {
    let bit = |at: usize| if skip.start == Start::Change { byte >> at & 1 } else { 0 };
    let (mut mask, mut at) = (0, class.saturating_sub(1));
    while at < 8 {
        let below = if at == 0 { class } else { bit(at - 1) };
        let is_start = byte >> at & 1 != below;
        mask |= if is_start { 0xff << (8 * at) } else { 0 };
        at += if is_start { skip.width } else { 1 };
    }
    (mask, if at > 8 { at - 7 } else { bit(7) })
}

pub(super) fn recognise(skip: &Skip, bounds: Bounds) -> Option<Plan> {
    let is_fixed =
        matches!(skip.rule, Rule::Signed | Rule::Unsigned) && (2..=8).contains(&skip.width);
    if !is_fixed || TABLE_BYTES > bounds.table_bytes {
        return None;
    }
    let digits = |bits: usize| {
        let lane = |at: usize| {
            skip.digit((bits >> at) as u64 & ((1 << skip.width) - 1))
                .map_or(0, |(digit, _)| digit as u8)
        };
        u64::from_le_bytes(std::array::from_fn(lane))
    };
    // With no two starts side by side, there are at most 55 masks.
    let (mut rows, mut masks) = (Vec::new(), Vec::new());
    for byte in 0..256 {
        // Where both bytes are zero the digit is still odd, and that bit is left to `own`.
        let mut row =
            Row { next: 0, masks: 0, own: digits(byte), before: digits(byte << 8) & !digits(0) };
        for class in 0..=skip.width {
            let (mask, next) = starts(skip, class, byte);
            let number = masks.iter().position(|&known| known == mask).unwrap_or_else(|| {
                masks.push(mask);
                masks.len() - 1
            });
            row.next |= ((next * FIELD) as u64) << (class * FIELD);
            row.masks |= (number as u64) << (class * FIELD);
        }
        rows.push(row);
    }
    masks.resize(64, 0);
    let is_signed = matches!(skip.rule, Rule::Signed);
    Some(Box::new(Lanes { rows, masks, is_signed, reach: Default::default() }))
}

impl Lanes {
    fn put(&self, recoder: &Recoder, mut word: u64, count: u64, digits: &mut Vec<Digit>) {
        for _ in 0..count {
            let lane = if self.is_signed { word as i8 as i64 } else { word as u8 as i64 };
            digits.push(if lane == 0 { Digit::ZERO } else { recoder.cast(lane) });
            word >>= 8;
        }
    }
}

/// The memory is the class with the number of lanes that wait for the next byte, and then the masked
/// `own` word and the mask, in those lanes. The lanes before them are those that no next byte can change.
impl Meaning for Lanes {
    fn ending(&self) -> Ending {
        Ending::ReadsZeros
    }

    fn stride(&self) -> usize {
        8
    }

    fn step(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        let [a, b, c, d, e, f, g, h] = *letters else { return Err(Fault) };
        let row = self.rows[a | b << 1 | c << 2 | d << 3 | e << 4 | f << 5 | g << 6 | h << 7];
        let (class, waiting) = (memory[0] & 63, memory[0] >> 6);
        if waiting > 0 {
            self.put(
                recoder,
                memory[1] | (row.before >> (64 - 8 * waiting) & memory[2]),
                waiting,
                digits,
            );
        }
        let mask = self.masks[(row.masks >> class & 63) as usize];
        let reach =
            self.reach.get_or_init(|| self.rows.iter().fold(0, |all, row| all | row.before));
        let settled = u64::from((mask & reach).trailing_zeros() / 8);
        self.put(recoder, row.own & mask, settled, digits);
        let rest = |word: u64| if settled < 8 { word >> (8 * settled) } else { 0 };
        *memory = [row.next >> class & 63 | (8 - settled) << 6, rest(row.own & mask), rest(mask)];
        Ok(())
    }
}

const LANES: Helper = Helper {
    name: "lanes",
    needs: &[&BITS_AT],
    source: Source::Text("
/// What one byte of a scalar does. `next` and `masks` have a field of six bits for each class, which is
/// known by that field's position. `own` and `before` have a byte for each of eight places.
#[repr(align(32))]
struct ByteRow {
    /// The class of the next byte: how far this byte's last window reaches into it.
    next: u64,
    /// The number of the mask that keeps the places where windows start.
    masks: u64,
    /// This byte's bits in the windows that would start in it, and in those of the byte before.
    own: u64,
    before: u64,
}

/// The eight digits of the byte of `row`, which `ahead` follows. Moves `class` on.
#[inline(always)]
const fn lanes(masks: &[u64; 64], class: &mut u64, row: &ByteRow, ahead: &ByteRow) -> [u8; 8] {
    let mask = masks[(row.masks.wrapping_shr(*class as u32) & 63) as usize];
    *class = row.next.wrapping_shr(*class as u32);
    ((row.own | ahead.before) & mask).to_le_bytes()
}"),
};

/// `rows` is the table's name, and `word` an expression for the digits of `row`.
fn print_loop(destination: Destination, rows: &str, word: &str) -> String {
    let steps = |condition: &str, store: String| {
        format!(
            "let (bytes, mut at) = (bits_at(scalar, bits, place + 8), 0);
            while {condition} {{
                let ahead = &{rows}[((bytes >> at) & 0xff) as usize];
                {store}
                (row, at) = (ahead, at + 8);
            }}"
        )
    };
    let whole = steps("at < 64", destination.store_in_block(word));
    let condition = format!("at < 64 && place + at < {}", destination.len());
    format!(
        "let (mut class, mut row, mut place) = (0, &{rows}[(bits_at(scalar, bits, 0) & 0xff) as usize], 0);
        // Each round takes the eight bytes of a limb.
        {}
        // The bytes that are left.
        {}",
        destination.each_block(64, &format!("{whole}\nplace += 64;")),
        steps(&condition, destination.store("place + at", word)),
    )
}

impl Kernel for Lanes {
    fn description(&self, _: &Recoder) -> String {
        "eight places a step, from one look-up for each byte".into()
    }

    fn cycles(&self, _: &Recoder) -> Cycles {
        CYCLES
    }

    fn table_bytes(&self, _: &Recoder) -> usize {
        TABLE_BYTES
    }

    fn print(&self, printer: &mut Printer) -> Body {
        printer.need(&LANES);
        let ty = printer.recoder.digit_type();
        let cast = match (self.is_signed, &ty[..]) {
            (true, "i8") => " as i8".into(),
            (true, _) => format!(" as i8 as {ty}"),
            (false, "u8") => String::new(),
            (false, _) => format!(" as {ty}"),
        };
        let row = |byte: usize| {
            let Row { next, masks, own, before } = self.rows[byte];
            let [next, masks, own, before] = [next, masks, own, before].map(word_literal);
            format!("ByteRow {{ next: {next}, masks: {masks}, own: {own}, before: {before} }}")
        };
        let doc = "What each byte of the scalar does.";
        let rows = printer.define_table("ROWS", doc, "ByteRow", &texts(self.rows.len(), &row));
        let masks = texts(self.masks.len(), &|number| word_literal(self.masks[number]));
        let doc = "The sets of a byte's places at which windows can start.";
        let masks = printer.define_table("MASKS", doc, "u64", &masks);
        let widen = format!("{}_lanes_{ty}", if self.is_signed { "signed" } else { "unsigned" });
        if !printer.helpers.has(&widen) {
            let text = format!(
                "/// Eight lanes as digits.
                #[inline(always)]
                const fn {widen}(lanes: [u8; 8]) -> [{ty}; 8] {{
                    let (mut digits, mut at) = ([0; 8], 0);
                    while at < 8 {{
                        digits[at] = lanes[at]{cast};
                        at += 1;
                    }}
                    digits
                }}"
            );
            printer.helpers.add(&widen, text);
        }
        let word = format!("{widen}(lanes(&{masks}, &mut class, row, ahead))");
        printer.need_stores();
        printer
            .define_loops("Makes the digits of each byte of the scalar at once.", &|destination| {
                print_loop(destination, &rows, &word)
            })
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        self.reach.take();
        let mut all = super::tampering::entries![self.masks, self.is_signed];
        for Row { next, masks, own, before } in &mut self.rows {
            all.extend(super::tampering::entries![*next, *masks, *own, *before]);
        }
        all
    }
}
