//! For any machine: precomposed steps of several letters, each with as many digits as they happen to give.

use fsm_runtime::__private::Interner;

use super::printer::{Body, PUT_BLOCK, Printer, array, list, texts};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::{Bounds, Cycles, Digit, Kernel, Plan, Recoder, letters};

/// An entry's number fits 16 bits.
const MOST_ENTRIES: usize = 1 << 16;

/// A *chunk* is the bits of one step from every scalar, those of the first lowest. A *row* is a state's
/// number times the number of chunks, and `row + chunk` is an entry.
struct Stride {
    /// The letters of one step.
    stride: usize,
    /// For each entry, the next row and the number of its word.
    next: Vec<u16>,
    written: Vec<usize>,
    /// Filled up with zeros, which the next step overwrites.
    words: Vec<Vec<Digit>>,
    lens: Vec<usize>,
}

/// Each step waits for the load of the one before.
fn cycles(recoder: &Recoder, stride: usize) -> Cycles {
    Cycles(60 + 8 * recoder.typical_letters() / stride)
}

fn compose(recoder: &Recoder, stride: usize) -> Stride {
    let row_bits = stride * recoder.letter_bits;
    let chunks = 1 << (row_bits * recoder.rows);
    let mut plan = Stride {
        stride,
        next: Vec::new(),
        written: Vec::new(),
        words: Vec::new(),
        lens: Vec::new(),
    };
    let (mut numbers, mut word, mut key) = (Interner::new(), Vec::new(), Vec::new());
    for entry in 0..recoder.states * chunks {
        let mut state = entry / chunks;
        word.clear();
        for at in 0..stride {
            let (to, digits) = recoder.step(state, recoder.letter_in(entry % chunks, row_bits, at));
            word.extend_from_slice(digits);
            state = to;
        }
        key.clear();
        for digit in &word {
            key.push(digit.0 as u64);
        }
        let (number, is_new) = numbers.intern(&key);
        if is_new {
            plan.words.push(word.clone());
            plan.lens.push(word.len());
        }
        plan.next.push((state * chunks) as u16);
        plan.written.push(number);
    }
    // A word whose size is a power of two is moved by one instruction.
    let width = plan.lens.iter().max().unwrap_or(&0).next_power_of_two();
    for word in &mut plan.words {
        word.resize(width, Digit::ZERO);
    }
    plan
}

pub(super) fn recognise(recoder: &Recoder, bounds: Bounds) -> Option<Plan> {
    let entries =
        |stride: usize| recoder.letters.checked_pow(stride as u32)?.checked_mul(recoder.states);
    let (mut best, mut to_beat) = (None, bounds.cycles);
    for stride in (1..=8).rev() {
        // The size of the words is known only once they are composed.
        let Some(least_bytes) =
            entries(stride).filter(|&count| count <= MOST_ENTRIES).map(|count| 3 * count)
        else {
            continue;
        };
        if least_bytes > bounds.table_bytes
            || cycles(recoder, stride).with_tables(least_bytes) >= to_beat
        {
            continue;
        }
        let plan = compose(recoder, stride);
        let is_usable =
            plan.table_bytes(recoder) <= bounds.table_bytes && plan.words[0].len() <= 128;
        if is_usable && plan.cycles(recoder) < to_beat {
            to_beat = plan.cycles(recoder);
            best = Some(Box::new(plan) as Plan);
        }
    }
    best
}

impl Stride {
    fn chunk_bits(&self, recoder: &Recoder) -> usize {
        self.stride * recoder.letter_bits * recoder.rows
    }

    fn number_size(&self) -> usize {
        if self.words.len() <= 256 { 1 } else { 2 }
    }
}

/// The memory is the row.
impl Meaning for Stride {
    fn ending(&self) -> Ending {
        Ending::Finishes
    }

    fn stride(&self) -> usize {
        self.stride
    }

    fn step(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        let mut entry = memory[0] as usize;
        for (at, &letter) in letters.iter().enumerate() {
            entry |= recoder.in_index(letter, self.stride * recoder.letter_bits, at);
        }
        let number = *self.written.get(entry).filter(|_| self.stride > 0).ok_or(Fault)?;
        let (word, len) = self.words.get(number).zip(self.lens.get(number)).ok_or(Fault)?;
        let (word, filling) = word.split_at_checked(*len).ok_or(Fault)?;
        if filling.iter().any(|digit| digit.0 != 0) {
            return Err(Fault);
        }
        digits.extend_from_slice(word);
        memory[0] = self.next[entry].into();
        Ok(())
    }

    fn finish(
        &self,
        recoder: &Recoder,
        memory: &Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        letters::finish_from(
            recoder,
            memory[0] as usize >> self.chunk_bits(recoder),
            letters,
            digits,
        )
    }
}

impl Kernel for Stride {
    fn description(&self, recoder: &Recoder) -> String {
        format!("{} bits a step", self.stride * recoder.letter_bits)
    }

    fn cycles(&self, recoder: &Recoder) -> Cycles {
        cycles(recoder, self.stride).with_tables(self.table_bytes(recoder))
    }

    fn table_bytes(&self, recoder: &Recoder) -> usize {
        let word = self.words[0].len() * recoder.digit_size() + 1;
        self.next.len() * (2 + self.number_size()) + self.words.len() * word
    }

    fn needs_step(&self) -> bool {
        true
    }

    fn print(&self, printer: &mut Printer) -> Body {
        let reads = printer.reads("read");
        printer.need(&PUT_BLOCK);
        let Recoder { letter_bits, rows, .. } = *printer.recoder;
        let (stride, row_bits, entries, words) =
            (self.stride, self.stride * letter_bits, self.next.len(), self.words.len());
        let shifted = texts(rows, &|row| format!("(ahead[{row}] >> shift)"));
        let chunk = Printer::index(&shifted, row_bits);
        let body = format!(
            "// An entry is a state times the number of chunks of bits, plus a chunk. A row is an entry for chunk 0.
            static NEXT_ROW: [u16; {entries}] = {};
            static WRITTEN: [u{}; {entries}] = {};
            // Each word is filled up with zeros, which the next step overwrites.
            static WORDS: [[{}; {}]; {words}] = {};
            static LENS: [u8; {words}] = {};
            let (mut row, mut read, mut written, letters) = (0, 0, 0, {});
            // One read of 64 bits serves several steps. Once the buffer is full, all further digits are zero.
            while letters - read >= {stride} && written < digits.len() {{
                let (ahead, mut shift) = ({}, 0);
                while shift + {row_bits} <= 64 && letters - read >= {stride} {{
                    let entry = row | {chunk};
                    // The proof has shown that this never happens. The test only spares the code a panic.
                    if entry >= {entries} || WRITTEN[entry] as usize >= {words} {{
                        return (0, letters, digits.len());
                    }}
                    let word = WRITTEN[entry] as usize;
                    put_block(digits, written, &WORDS[word]);
                    (row, written) = (NEXT_ROW[entry] as usize, written + LENS[word] as usize);
                    (read, shift) = (read + {stride}, shift + {row_bits});
                }}
            }}
            (row >> {}, read, written)",
            list(&self.next),
            8 * self.number_size(),
            list(&self.written),
            printer.recoder.digit_type(),
            self.words[0].len(),
            array(&texts(words, &|number| printer.word(&self.words[number]))),
            list(&self.lens),
            printer.letters(),
            array(&reads),
            self.chunk_bits(printer.recoder),
        );
        let doc = format!(
            "Reads {stride} letters a step. Gives the state reached, the letters read and the digits written."
        );
        let function = printer.define(&doc, "", "(usize, usize, usize)", &body);
        letters::print_from(printer, &format!("{function}({}, bits, digits)", printer.scalars()))
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![self.stride, self.next, self.written, self.words, self.lens]
    }
}
