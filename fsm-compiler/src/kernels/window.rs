//! For a machine in *look-ahead form*: several digits a step, each step at a fixed place.
//!
//! Suppose that the *lag*, letters read less digits written, depends on the state alone. Then the
//! digits from place `i` on are those that the state after `i` letters goes on to write, less the first
//! `lag`. States that agree in this form a *class*, and there are often very few. So the digits at a place
//! depend only on the class and on a window of the scalar that starts there. A step is one load and one
//! store, and only a shift waits for the step before.

use std::collections::BTreeMap;

use super::printer::{Body, PUT_BLOCK, Printer, list, word_literal};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::scalar::BITS_AT;
use super::{Bounds, Cycles, Digit, Kernel, Plan, Recoder};

/// A class is known by the position of its field in a word, which has room for ten.
const FIELD: usize = 6;
const MOST_CLASSES: usize = 10;
/// The most bits in a window, of all scalars together.
const MOST_BITS: usize = 16;
/// The most transitions, times their lag, that are worth looking at.
const EFFORT: usize = 1 << 20;

struct Window {
    /// The letters read and the digits written in one step, and the letters after them that it looks at.
    stride: usize,
    ahead: usize,
    /// For those bits of a window that its step reads, the next class in the field of each class. The
    /// last index is their mask.
    next: Vec<u64>,
    /// Each class has `FIELD * spacing` entries, of which the first are for its windows. An entry is
    /// filled up with zeros.
    digits: Vec<Vec<Digit>>,
    spacing: usize,
}

/// How one digit depends on the letters to come. Equal functions have equal numbers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Decision {
    Digit(Digit),
    /// By the next letter.
    Branch(Vec<usize>),
}

#[derive(Default)]
struct Decisions {
    numbers: BTreeMap<Decision, usize>,
    /// With the number of letters that each looks at.
    all: Vec<(Decision, usize)>,
}

impl Decisions {
    fn number(&mut self, decision: Decision) -> usize {
        let depth = match &decision {
            Decision::Digit(_) => 0,
            Decision::Branch(next) => 1 + next.iter().map(|&at| self.all[at].1).max().unwrap_or(0),
        };
        match &decision {
            Decision::Branch(next) if depth == 1 && next.iter().all(|&at| at == next[0]) => next[0],
            _ => *self.numbers.entry(decision).or_insert_with_key(|decision| {
                self.all.push((decision.clone(), depth));
                self.all.len() - 1
            }),
        }
    }

    fn decide(&self, mut number: usize, mut letters: &[usize]) -> Digit {
        loop {
            match &self.all[number].0 {
                Decision::Digit(digit) => return *digit,
                Decision::Branch(next) => (number, letters) = (next[letters[0]], &letters[1..]),
            }
        }
    }

    /// For each state, how the digit at the place of the next letter is decided.
    fn of_next_digits(&mut self, recoder: &Recoder, lags: &[usize]) -> Vec<usize> {
        // For each `j` from the highest down, `known[q]` decides the digit that `q` writes after
        // `lag - j` others. A step raises `j` by one.
        let mut known = vec![0; recoder.states];
        for j in (0..=lags.iter().copied().max().unwrap_or(0)).rev() {
            let mut decide = |state: usize| {
                let Some(skipped) = lags[state].checked_sub(j) else { return 0 };
                let next = (0..recoder.letters).map(|letter| match recoder.step(state, letter) {
                    (_, word) if skipped < word.len() => {
                        self.number(Decision::Digit(word[skipped]))
                    }
                    (to, _) => known[to],
                });
                let branch = Decision::Branch(next.collect());
                self.number(branch)
            };
            known = (0..recoder.states).map(&mut decide).collect();
        }
        known
    }
}

/// The class of each state and the first member of each class, if there are few enough. They refine the
/// given `classes`.
fn refine(recoder: &Recoder, mut classes: Vec<usize>) -> Option<(Vec<usize>, Vec<usize>)> {
    let mut count = 0;
    loop {
        let (mut numbers, mut members, mut refined) = (BTreeMap::new(), Vec::new(), Vec::new());
        for state in 0..recoder.states {
            let targets = (0..recoder.letters).map(|letter| classes[recoder.step(state, letter).0]);
            refined.push(*numbers.entry((classes[state], Vec::from_iter(targets))).or_insert_with(
                || {
                    members.push(state);
                    members.len() - 1
                },
            ));
            if members.len() > MOST_CLASSES {
                return None;
            }
        }
        if members.len() == count {
            return Some((refined, members));
        }
        (classes, count) = (refined, members.len());
    }
}

/// The sizes of a plan, which are known before its tables are.
#[derive(Clone, Copy)]
struct Dimensions {
    stride: usize,
    /// Of an entry, in digits.
    width: usize,
    spacing: usize,
    table_bytes: usize,
}

fn cycles(recoder: &Recoder, stride: usize, table_bytes: usize) -> Cycles {
    Cycles(30 + (3 + recoder.rows) * recoder.typical_letters() / stride).with_tables(table_bytes)
}

/// The bits of a window that its step reads.
fn step_mask(recoder: &Recoder, stride: usize, ahead: usize) -> usize {
    let row_bits = (stride + ahead) * recoder.letter_bits;
    (0..stride).map(|at| recoder.in_index(recoder.letters - 1, row_bits, at)).sum()
}

/// The fastest dimensions within the bounds.
fn dimensions(
    recoder: &Recoder,
    ahead: usize,
    classes: usize,
    bounds: Bounds,
) -> Option<Dimensions> {
    let bits = recoder.letter_bits * recoder.rows;
    let strides = (1..=8usize).filter(|stride| (stride + ahead) * bits <= MOST_BITS);
    // An entry whose size is a power of two is moved by one instruction, so that wins a tie.
    let shapes =
        strides.flat_map(|stride| [(stride, stride.next_power_of_two()), (stride, stride)]);
    let all = shapes.map(|(stride, width)| {
        let spacing = (1usize << ((stride + ahead) * bits)).div_ceil(FIELD);
        let next_bytes = 8 * (step_mask(recoder, stride, ahead) + 1);
        let table_bytes = next_bytes + classes * FIELD * spacing * width * recoder.digit_size();
        Dimensions { stride, width, spacing, table_bytes }
    });
    let cost = |shape: &Dimensions| cycles(recoder, shape.stride, shape.table_bytes);
    all.filter(|shape| shape.table_bytes <= bounds.table_bytes && cost(shape) < bounds.cycles)
        .min_by_key(cost)
}

pub(super) fn recognise(recoder: &Recoder, bounds: Bounds) -> Option<Plan> {
    // Not even a machine with one class and no look-ahead may do.
    dimensions(recoder, 0, 1, bounds)?;
    let lags = recoder.lags().filter(|_| recoder.ends_as_with_zeros())?;
    let most_lag = lags.iter().copied().max()?;
    if most_lag > MOST_BITS || recoder.states * recoder.letters * (most_lag + 1) > EFFORT {
        return None;
    }
    let mut decisions = Decisions::default();
    let next_digits = decisions.of_next_digits(recoder, &lags);
    let ahead = next_digits.iter().map(|&number| decisions.all[number].1).max()?.saturating_sub(1);
    let (classes, members) = refine(recoder, next_digits.clone())?;
    let Dimensions { stride, width, spacing, .. } =
        dimensions(recoder, ahead, members.len(), bounds)?;

    let letters_of = |index: usize, count: usize| {
        Vec::from_iter(
            (0..count).map(|at| recoder.letter_in(index, count * recoder.letter_bits, at)),
        )
    };
    let mut plan = Window { stride, ahead, next: Vec::new(), digits: Vec::new(), spacing };
    for window in 0..=step_mask(recoder, stride, ahead) {
        let letters = &letters_of(window, stride + ahead)[..stride];
        let after =
            |state| letters.iter().fold(state, |state, &letter| recoder.step(state, letter).0);
        let field = |(class, &state)| ((classes[after(state)] * FIELD) as u64) << (class * FIELD);
        plan.next.push(members.iter().enumerate().map(field).sum());
    }
    let windows = Vec::from_iter(
        (0..recoder.letters.pow((stride + ahead) as u32))
            .map(|window| letters_of(window, stride + ahead)),
    );
    for (class, &member) in members.iter().enumerate() {
        for letters in &windows {
            let (mut state, mut entry) = (member, vec![Digit::ZERO; width]);
            for at in 0..stride {
                entry[at] = decisions.decide(next_digits[state], &letters[at..]);
                state = recoder.step(state, letters[at]).0;
            }
            plan.digits.push(entry);
        }
        plan.digits.resize((class + 1) * FIELD * spacing, vec![Digit::ZERO; width]);
    }
    Some(Box::new(plan))
}

/// The memory is the class, the letters of a window that is not yet full, and their number.
impl Meaning for Window {
    fn ending(&self) -> Ending {
        Ending::ReadsZeros
    }

    fn step(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        let [class, waiting, count] = memory;
        let (bits, span) = (recoder.letter_bits * recoder.rows, self.stride + self.ahead);
        if self.stride == 0 || span * bits > MOST_BITS {
            return Err(Fault);
        }
        *waiting |= (letters[0] as u64) << (*count as usize * bits);
        *count += 1;
        if *count as usize != span {
            return Ok(());
        }
        let letter = |at: usize| (*waiting >> (at * bits)) as usize & (recoder.letters - 1);
        let placed = |at: usize| recoder.in_index(letter(at), span * recoder.letter_bits, at);
        let window =
            if recoder.rows == 1 { *waiting as usize } else { (0..span).map(placed).sum() };
        let entry = self.digits.get(*class as usize * self.spacing + window).ok_or(Fault)?;
        let (written, filling) = entry.split_at_checked(self.stride).ok_or(Fault)?;
        if filling.iter().any(|digit| digit.0 != 0) {
            return Err(Fault);
        }
        digits.extend_from_slice(written);
        *class = self.next[window & (self.next.len() - 1)] >> *class & 63;
        *waiting >>= self.stride * bits;
        *count -= self.stride as u64;
        Ok(())
    }
}

impl Window {
    /// The bits of each scalar that a step reads, and those that it looks at.
    fn bits(&self, recoder: &Recoder) -> (usize, usize) {
        (self.stride * recoder.letter_bits, (self.stride + self.ahead) * recoder.letter_bits)
    }

    /// `store` is the slice and the variable that say where the digits go.
    fn print_step(&self, window: &str, (output, at): (&str, &str)) -> String {
        format!(
            "let window = {window};
            let entry = (class & 63) as usize * {} + window;
            // The proof has shown that this never happens. The test only spares the code a panic.
            if entry >= DIGITS.len() {{
                return;
            }}
            put_block({output}, {at}, &DIGITS[entry]);
            class = NEXT[window & {:#x}].wrapping_shr(class as u32);
            {at} += {};",
            self.spacing,
            self.next.len() - 1,
            self.stride,
        )
    }

    /// The `served` steps of one read, for several scalars. Putting their windows side by side is most of
    /// a step's work, so that is done for many steps at once.
    fn print_woven(&self, recoder: &Recoder, served: usize) -> String {
        let (step_bits, window_bits) = self.bits(recoder);
        let all_bits = recoder.rows * window_bits;
        // The windows of steps that lie so many turns apart have room beside each other.
        let turns = all_bits.div_ceil(step_bits).next_power_of_two().min(served);
        let spacing = turns * step_bits;
        let windows: u64 =
            (0..served / turns).map(|at| ((1 << window_bits) - 1) << (at * spacing)).sum();
        let start = if step_bits == 1 { "turn".into() } else { format!("({step_bits} * turn)") };
        let part = |row: usize| match row * window_bits {
            0 => format!("((ahead[0] >> {start}) & WINDOWS)"),
            shift => format!("(((ahead[{row}] >> {start}) & WINDOWS) << {shift})"),
        };
        let advance =
            if turns < served { format!("woven[turn] >>= {spacing};\n") } else { String::new() };
        format!(
            "const WINDOWS: u64 = {};
            let (mut woven, mut turn) = ([0; {turns}], 0);
            // The steps take turns among these words, which have the scalars' windows side by side.
            while turn < {turns} {{
                woven[turn] = {};
                turn += 1;
            }}
            while at < {} {{
                let mut turn = 0;
                while turn < {turns} {{
                    {}
                    {advance}turn += 1;
                }}
            }}",
            word_literal(windows),
            Vec::from_iter((0..recoder.rows).map(part)).join(" | "),
            served * self.stride,
            self.print_step(
                &format!("(woven[turn] & {:#x}) as usize", (1 << all_bits) - 1),
                ("block", "at")
            ),
        )
    }
}

impl Kernel for Window {
    fn description(&self, recoder: &Recoder) -> String {
        let bits = recoder.letter_bits;
        format!(
            "{} bits a step, from a window of {}",
            self.stride * bits,
            (self.stride + self.ahead) * bits
        )
    }

    fn cycles(&self, recoder: &Recoder) -> Cycles {
        cycles(recoder, self.stride, self.table_bytes(recoder))
    }

    fn table_bytes(&self, recoder: &Recoder) -> usize {
        8 * self.next.len() + self.digits.len() * self.digits[0].len() * recoder.digit_size()
    }

    fn print(&self, printer: &mut Printer) -> Body {
        printer.need(&BITS_AT);
        printer.need(&PUT_BLOCK);
        let recoder = printer.recoder;
        let (stride, entries, width) = (self.stride, self.digits.len(), self.digits[0].len());
        let (step_bits, window_bits) = self.bits(recoder);
        // A power of two keeps the reads aligned.
        let served = 1 << ((64 - window_bits) / step_bits + 1).ilog2();
        let position = match recoder.letter_bits {
            1 => "place".into(),
            bits => format!("{bits} * place"),
        };
        let read = |scalar| format!("bits_at({scalar}, bits, {position})");
        let reads = list(printer.each_scalar().into_iter().map(read));
        let shifted =
            Vec::from_iter((0..recoder.rows).map(|row| format!("(ahead[{row}] >> shift)")));
        let last_step =
            self.print_step(&Printer::index(&shifted, window_bits), ("digits", "place"));
        let (block_bits, block_len) = (served * step_bits, served * stride);
        let whole_block = match recoder.rows {
            1 => {
                let position = if recoder.letter_bits == 1 {
                    "at".into()
                } else {
                    format!("({} * at)", recoder.letter_bits)
                };
                let window = Printer::index(&[format!("(ahead[0] >> {position})")], window_bits);
                format!(
                    "while at < {block_len} {{\n{}\n}}",
                    self.print_step(&window, ("block", "at"))
                )
            }
            _ => self.print_woven(recoder, served),
        };
        // The last store of a block reaches past it.
        let room = block_len - stride + width;
        let body = format!(
            "// The digits for each class of states and each window of {window_bits} bits, filled up with zeros.
            static DIGITS: [[{}; {width}]; {entries}] = {};
            // For the bits of a step, the next class. A class is the position of its own field of six bits.
            static NEXT: [u64; {}] = {};
            let (mut class, mut place): (u64, usize) = (0, 0);
            // While all their digits fit, one read of 64 bits serves {served} steps.
            while let Some((_, free)) = digits.split_at_mut_checked(place) {{
                let Some(block) = free.first_chunk_mut::<{room}>() else {{ break }};
                let (ahead, mut at) = ({reads}, 0);
                {whole_block}
                place += {block_len};
            }}
            // The steps that are left.
            while place < digits.len() {{
                let (ahead, mut shift) = ({reads}, 0);
                while shift < {block_bits} && place < digits.len() {{
                    {last_step}
                    shift += {step_bits};
                }}
            }}",
            recoder.digit_type(),
            list(self.digits.iter().map(|entry| printer.word(entry))),
            self.next.len(),
            list(self.next.iter().map(|&row| word_literal(row))),
        );
        let doc = "Looks the digits at each place up by a window of the scalar.";
        let function = printer.define(doc, "", "", &body);
        Body {
            statements: format!("{function}({}, bits, digits);", printer.scalars()),
            ending: None,
        }
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![self.stride, self.ahead, self.next, self.digits, self.spacing]
    }
}
