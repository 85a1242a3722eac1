//! For any machine that writes equally many digits for all inputs of one length: each look-up reads every
//! entry of a table, and keeps one by a mask.

use super::printer::{Body, Helper, PUT_BLOCK, Printer, Source, array, list, texts, tuple};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::{Cycles, Digit, Kernel, Plan, Recoder, Schedule};

/// A *row* is a state's number times the number of letters, and `row + letter` is an entry.
pub(super) struct Scan {
    /// The next row, for each entry.
    next: Vec<u32>,
    /// The first digit of each entry, then the second of each, and so on; filled up with zeros.
    digits: Vec<Vec<Digit>>,
    /// The same for the final output of each state.
    endings: Vec<Vec<Digit>>,
    schedule: Schedule,
}

/// The first digit of each word, then the second of each, and so on.
fn columns(words: &[&[Digit]]) -> Vec<Vec<Digit>> {
    let mut columns: Vec<Vec<Digit>> = Vec::new();
    for (row, word) in words.iter().enumerate() {
        for at in 0..word.len() {
            if at == columns.len() {
                columns.push(vec![Digit::ZERO; words.len()]);
            }
            columns[at][row] = word[at];
        }
    }
    columns
}

pub(super) fn recognise(recoder: &Recoder, schedule: &Schedule) -> Option<Plan> {
    Some(Box::new(Scan::new(recoder, schedule)))
}

impl Scan {
    pub fn new(recoder: &Recoder, schedule: &Schedule) -> Self {
        let (mut next, mut words, mut endings) = (Vec::new(), Vec::new(), Vec::new());
        for state in 0..recoder.states {
            for letter in 0..recoder.letters {
                let (to, word) = recoder.step(state, letter);
                next.push((to * recoder.letters) as u32);
                words.push(word);
            }
            endings.push(recoder.finish(state));
        }
        Self {
            next,
            digits: columns(&words),
            endings: columns(&endings),
            schedule: schedule.clone(),
        }
    }
}

/// The memory is the row, and the place in the schedule.
impl Meaning for Scan {
    fn ending(&self) -> Ending {
        Ending::Finishes
    }

    fn step(
        &self,
        _: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        let [row, phase, _] = memory;
        let entry = *row as usize | letters[0];
        let Schedule { lens, repeat } = &self.schedule;
        let len = *lens.get(*phase as usize).filter(|_| *repeat < lens.len()).ok_or(Fault)?;
        for at in 0..len.max(self.digits.len()) {
            let digit = self
                .digits
                .get(at)
                .map_or(Some(&Digit::ZERO), |column| column.get(entry))
                .ok_or(Fault)?;
            // The whole entry is stored, and what lies past the step's length may stay.
            match at < len {
                true => digits.push(*digit),
                false if *digit != Digit::ZERO => return Err(Fault),
                false => {}
            }
        }
        *row = u64::from(*self.next.get(entry).ok_or(Fault)?);
        let is_last = *phase as usize + 1 == lens.len();
        *phase = if is_last { *repeat as u64 } else { *phase + 1 };
        Ok(())
    }

    fn finish(
        &self,
        recoder: &Recoder,
        memory: &Memory,
        _: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        for column in &self.endings {
            digits.push(*column.get(memory[0] as usize / recoder.letters).ok_or(Fault)?);
        }
        Ok(())
    }
}

pub(super) const WHEN: Helper = Helper {
    name: "when",
    needs: &[],
    source: Source::Text(
        "
/// All ones if the lowest bit of `bit` is set. The optimiser does not know that `zero` is zero.
#[inline(always)]
pub(super) const fn when(bit: u32, zero: i32) -> i32 {
    ((bit as i32 ^ zero) << 31 >> 31) ^ zero
}",
    ),
};

pub(super) const WHEN_EQUAL: Helper = Helper {
    name: "when_equal",
    needs: &[],
    source: Source::Text(
        "
/// All ones if two numbers below 2^31 are equal. The optimiser does not know that `zero` is zero.
#[inline(always)]
const fn when_equal(left: u32, right: u32, zero: i32) -> i32 {
    (((left ^ right) as i32).wrapping_add(!zero) >> 31) ^ zero
}",
    ),
};

const SELECT: Helper = Helper {
    name: "select_$D",
    needs: &[&WHEN_EQUAL],
    source: Source::Text(
        "
/// `table[wanted]`, by reading every entry.
#[inline(always)]
const fn select_$D(table: &[$D], wanted: u32, zero: i32) -> $D {
    let (mut found, mut at) = (0, 0);
    while at < table.len() {
        found |= table[at] & when_equal(at as u32, wanted, zero) as $D;
        at += 1;
    }
    found
}",
    ),
};

/// The tables for some columns of digits, and an array of those digits at `index`.
fn print_columns(
    printer: &mut Printer,
    name: &str,
    columns: &[Vec<Digit>],
    index: &str,
) -> (String, String) {
    let recoder = printer.recoder;
    let (mut tables, mut digits) = (String::new(), Vec::new());
    for (at, column) in columns.iter().enumerate() {
        let mut parts = Vec::new();
        for part in 0..recoder.digit_types.len() {
            let ty = recoder.digit_types[part].name();
            let name = if recoder.digit_types.len() == 1 {
                format!("{name}_{at}")
            } else {
                format!("{name}_{at}_{part}")
            };
            let values = texts(column.len(), &|entry| {
                format!("{:?}", recoder.letter_of(column[entry]).parts()[part])
            });
            tables += &format!("static {name}: [{ty}; {}] = {};\n", column.len(), array(&values));
            parts.push(format!("{}(&{name}, {index}, zero)", printer.helpers.need(&SELECT, &ty)));
        }
        digits.push(tuple(&parts));
    }
    (tables, array(&digits))
}

impl Scan {
    /// The tables, and a loop that reads `count` letters and leaves `row` and `written`.
    pub fn print_loop(&self, printer: &mut Printer, count: &str) -> String {
        let (bits, lens) = (printer.recoder.letter_bits, &self.schedule.lens);
        let letter = Printer::index(&printer.reads("at"), bits);
        printer.helpers.need(&SELECT, "u32");
        let (tables, word) = print_columns(printer, "DIGITS", &self.digits, "entry");
        let (mut schedule, mut advance) = (String::new(), format!("written += {};", lens[0]));
        if lens.iter().any(|&len| len != lens[0]) {
            let (count, repeat) = (lens.len(), self.schedule.repeat);
            schedule = format!(
                "// How many digits each step writes. After the last, it goes on from step {repeat}.
                const SCHEDULE: [usize; {count}] = {};\n",
                list(lens)
            );
            let period = count - repeat;
            let later = if period == 1 {
                repeat.to_string()
            } else {
                format!("{repeat} + (at - {repeat}) % {period}")
            };
            advance = format!("written += SCHEDULE[if at < {count} {{ at }} else {{ {later} }}];");
        }
        let store = match self.digits.is_empty() {
            true => String::new(),
            false => format!("{}(digits, written, &{word});\n", printer.need(&PUT_BLOCK)),
        };
        format!(
            "// An entry is a state times the number of letters, plus a letter. A row is an entry for letter 0.
            static NEXT_ROW: [u32; {}] = {};
            {tables}{schedule}let (mut row, mut written, mut at) = (0, 0, 0);
            // Each look-up reads its whole table, so that no address depends on the scalar.
            while at < {count} {{
                let entry = row | {letter} as u32;
                {store}{advance}
                row = select_u32(&NEXT_ROW, entry, zero);
                at += 1;
            }}\n",
            self.next.len(),
            list(&self.next),
        )
    }

    /// Adds the final output for `row` to the statements, and makes a function of them.
    pub fn print_function(&self, printer: &mut Printer, doc: &str, statements: &str) -> Body {
        let state = format!("row >> {}", printer.recoder.letters.ilog2());
        let (tables, word) = print_columns(printer, "ENDING", &self.endings, &state);
        let (digit, len) = (printer.recoder.digit_type(), self.endings.len());
        let doc = format!("{doc}\n/// Gives the number of digits written, and the final output.");
        let body = format!("{tables}{statements}(written, {word})");
        let function =
            printer.define(&doc, ", zero: i32", &format!("(usize, [{digit}; {len}])"), &body);
        Body::from_call(
            &format!("{function}({}, bits, digits, {})", printer.scalars(), printer.hidden_zero()),
            len,
        )
    }

    /// The entries that one letter reads.
    pub fn reads_a_letter(&self, recoder: &Recoder) -> usize {
        self.next.len() * (1 + self.digits.len() * recoder.digit_types.len())
    }
}

impl Kernel for Scan {
    fn description(&self, recoder: &Recoder) -> String {
        let each = self.reads_a_letter(recoder);
        format!(
            "a masked scan of the whole table, which is slow: it reads {each} entries for each letter, {} for 256 bits",
            each * recoder.typical_letters()
        )
    }

    fn cycles(&self, recoder: &Recoder) -> Cycles {
        Cycles(recoder.typical_letters() * (16 + self.reads_a_letter(recoder) / 2))
    }

    fn table_bytes(&self, recoder: &Recoder) -> usize {
        let digits = self.digits.len() * self.next.len() + self.endings.len() * recoder.states;
        4 * self.next.len() + digits * recoder.digit_size()
    }

    fn print(&self, printer: &mut Printer) -> Body {
        let statements = self.print_loop(printer, &printer.letters());
        self.print_function(printer, "Takes one letter at a time from tables.", &statements)
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![
            self.next,
            self.digits,
            self.endings,
            self.schedule.lens,
            self.schedule.repeat
        ]
    }
}
