//! For a machine in *look-ahead form*: several digits a step, each step at a fixed place.
//!
//! Suppose that the *lag*, letters read less digits written, depends on the state alone. Then the
//! digits from place `i` on are those that the state after `i` letters goes on to write, less the first
//! `lag`. States that agree in this form a *class*, and there are often very few. So the digits at a place
//! depend only on the class and on a window of the scalar that starts there. A step is one load and one
//! store, and only a shift waits for the step before.

use fsm_runtime::__private::Interner;

use super::printer::{Body, Printer, array, texts, word_literal};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::{Bounds, Cycles, Destination, Digit, Kernel, Plan, Recoder};

/// A class is known by the position of its field in a word, which has room for ten.
const FIELD: usize = 6;
const MOST_CLASSES: usize = 10;
/// The most bits in a window, of all scalars together.
const MOST_BITS: usize = 16;
/// The most transitions, times their lag, that are worth looking at.
const EFFORT: usize = 1 << 20;
/// An array of so many bytes is copied by a few moves, and needs no loop of its own. That loop would even be
/// slower, since the compiler does not unroll it.
const CHEAPLY_COPIED: usize = 128;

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

/// A *decision* is how one digit depends on the letters to come. Equal functions have equal numbers.
struct Decisions {
    /// Each is a digit alone, or else the decision that follows each next letter.
    all: Interner<u64>,
    /// The number of letters that each looks at.
    depths: Vec<usize>,
}

impl Decisions {
    fn number(&mut self, decision: &[u64], depth: usize) -> u64 {
        let (number, is_new) = self.all.intern(decision);
        if is_new {
            self.depths.push(depth);
        }
        number as u64
    }

    fn branch(&mut self, next: &[u64]) -> u64 {
        let mut deepest = 0;
        for &number in next {
            deepest = deepest.max(self.depths[number as usize]);
        }
        let is_one_digit = deepest == 0 && next.iter().all(|&number| number == next[0]);
        if is_one_digit { next[0] } else { self.number(next, deepest + 1) }
    }

    fn decide(&self, mut number: u64, mut letters: &[usize]) -> Digit {
        loop {
            match self.all.get(number as usize) {
                &[digit] => return Digit(digit as i32),
                next => (number, letters) = (next[letters[0]], &letters[1..]),
            }
        }
    }

    /// For each state, how the digit at the place of the next letter is decided.
    fn of_next_digits(&mut self, recoder: &Recoder, lags: &[usize], most_lag: usize) -> Vec<u64> {
        // For each `j` from the highest down, `known[q]` decides the digit that `q` writes after
        // `lag - j` others. A step raises `j` by one.
        let (mut known, mut next) = (vec![0; recoder.states], vec![0; recoder.letters]);
        for j in (0..=most_lag).rev() {
            let later = known.clone();
            for state in 0..recoder.states {
                let Some(skipped) = lags[state].checked_sub(j) else { continue };
                for (letter, next) in next.iter_mut().enumerate() {
                    let (to, word) = recoder.step(state, letter);
                    *next = match word.get(skipped) {
                        Some(digit) => self.number(&[digit.0 as u64], 0),
                        None => later[to],
                    };
                }
                known[state] = self.branch(&next);
            }
        }
        known
    }
}

/// The class of each state and the first member of each class, if there are few enough. They refine the
/// given `classes`.
fn refine(recoder: &Recoder, mut classes: Vec<u64>) -> Option<(Vec<u64>, Vec<usize>)> {
    let mut count = 0;
    loop {
        let (mut numbers, mut members, mut refined) = (Interner::new(), Vec::new(), Vec::new());
        for state in 0..recoder.states {
            let mut key = vec![classes[state]];
            for letter in 0..recoder.letters {
                key.push(classes[recoder.step(state, letter).0]);
            }
            let (class, is_new) = numbers.intern(&key);
            refined.push(class as u64);
            if is_new {
                members.push(state);
            }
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
    let (mut best, mut to_beat) = (None, bounds.cycles);
    for stride in 1..=8usize {
        if (stride + ahead) * bits > MOST_BITS {
            break;
        }
        let spacing = (1usize << ((stride + ahead) * bits)).div_ceil(FIELD);
        let next_bytes = 8 * (step_mask(recoder, stride, ahead) + 1);
        // An entry whose size is a power of two is moved by one instruction, so that wins a tie.
        for &width in &[stride.next_power_of_two(), stride] {
            let table_bytes = next_bytes + classes * FIELD * spacing * width * recoder.digit_size();
            let cycles = cycles(recoder, stride, table_bytes);
            if table_bytes <= bounds.table_bytes && cycles < to_beat {
                (best, to_beat) = (Some(Dimensions { stride, width, spacing }), cycles);
            }
        }
    }
    best
}

pub(super) fn recognise(recoder: &Recoder, bounds: Bounds) -> Option<Plan> {
    // Not even a machine with one class and no look-ahead may do.
    dimensions(recoder, 0, 1, bounds)?;
    let lags = recoder.lags().filter(|_| recoder.ends_as_with_zeros())?;
    let most_lag = lags.iter().copied().max()?;
    if most_lag > MOST_BITS || recoder.states * recoder.letters * (most_lag + 1) > EFFORT {
        return None;
    }
    let mut decisions = Decisions { all: Interner::new(), depths: Vec::new() };
    let next_digits = decisions.of_next_digits(recoder, &lags, most_lag);
    let mut ahead = 0;
    for &number in &next_digits {
        ahead = ahead.max(decisions.depths[number as usize].saturating_sub(1));
    }
    let (classes, members) = refine(recoder, next_digits.clone())?;
    let Dimensions { stride, width, spacing } = dimensions(recoder, ahead, members.len(), bounds)?;

    let (span, mut windows) = (stride + ahead, Vec::new());
    for window in 0..recoder.letters.pow(span as u32) {
        let mut letters = Vec::new();
        for at in 0..span {
            letters.push(recoder.letter_in(window, span * recoder.letter_bits, at));
        }
        windows.push(letters);
    }
    let mut plan = Window { stride, ahead, next: Vec::new(), digits: Vec::new(), spacing };
    for letters in &windows[..=step_mask(recoder, stride, ahead)] {
        let mut fields = 0;
        for (class, &member) in members.iter().enumerate() {
            let mut state = member;
            for &letter in &letters[..stride] {
                state = recoder.step(state, letter).0;
            }
            fields |= (classes[state] * FIELD as u64) << (class * FIELD);
        }
        plan.next.push(fields);
    }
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

/// What printing the loop for one destination needs.
struct Loop<'a> {
    plan: &'a Window,
    recoder: &'a Recoder,
    destination: Destination,
    /// The names of the two tables.
    digits: &'a str,
    next: &'a str,
}

impl Loop<'_> {
    /// The bits of each scalar that a step reads, and those that it looks at.
    fn bits(&self) -> (usize, usize) {
        let (Window { stride, ahead, .. }, bits) = (self.plan, self.recoder.letter_bits);
        (stride * bits, (stride + ahead) * bits)
    }

    /// `store` writes the digits of `entry`, and `at` is the variable that moves past them.
    fn print_step(&self, window: &str, store: &str, at: &str) -> String {
        let Self { plan: Window { spacing, stride, .. }, digits, next, .. } = self;
        format!(
            "let window = {window};
            let entry = (class & 63) as usize * {spacing} + window;
            // The proof has shown that this never happens. The test only spares the code a panic.
            if entry >= {digits}.len() {{
                {}
            }}
            {store}
            class = {next}[window & {:#x}].wrapping_shr(class as u32);
            {at} += {stride};",
            self.destination.leave(),
            self.plan.next.len() - 1,
        )
    }

    fn print_step_in_block(&self, window: &str) -> String {
        let store = self.destination.store_in_block(&format!("{}[entry]", self.digits));
        self.print_step(window, &store, "at")
    }

    /// The `served` steps of one read, for one scalar.
    fn print_plain(&self, served: usize) -> String {
        let shifted = match self.recoder.letter_bits {
            1 => "(ahead[0] >> at)".into(),
            bits => format!("(ahead[0] >> ({bits} * at))"),
        };
        let step = self.print_step_in_block(&Printer::index(&[shifted], self.bits().1));
        format!("while at < {} {{\n{step}\n}}", served * self.plan.stride)
    }

    /// The `served` steps of one read, for several scalars. Putting their windows side by side is most of
    /// a step's work, so that is done for many steps at once.
    fn print_woven(&self, served: usize) -> String {
        let (recoder, (step_bits, window_bits)) = (self.recoder, self.bits());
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
            texts(recoder.rows, &part).join(" | "),
            served * self.plan.stride,
            self.print_step_in_block(&format!(
                "(woven[turn] & {:#x}) as usize",
                (1 << all_bits) - 1
            )),
        )
    }

    /// `reads` is an array of each scalar's bits from `place` up.
    fn print(&self, reads: &str) -> String {
        let Self { plan, recoder, destination, .. } = self;
        let (step_bits, window_bits) = self.bits();
        // A power of two keeps the reads aligned.
        let served = 1 << ((64 - window_bits) / step_bits + 1).ilog2();
        let (block_bits, block_len) = (served * step_bits, served * plan.stride);
        let steps =
            if recoder.rows == 1 { self.print_plain(served) } else { self.print_woven(served) };
        // The last store of a block reaches past it.
        let blocks = destination.each_block(
            block_len - plan.stride + plan.digits[0].len(),
            &format!("let (ahead, mut at) = ({reads}, 0);\n{steps}\nplace += {block_len};"),
        );
        let shifted = texts(recoder.rows, &|row| format!("(ahead[{row}] >> shift)"));
        let store = destination.store("place", &format!("{}[entry]", self.digits));
        let last_step = self.print_step(&Printer::index(&shifted, window_bits), &store, "place");
        let len = destination.len();
        format!(
            "let (mut class, mut place): (u64, usize) = (0, 0);
            // While all their digits fit, one read of 64 bits serves {served} steps.
            {blocks}
            // The steps that are left.
            while place < {len} {{
                let (ahead, mut shift) = ({reads}, 0);
                while shift < {block_bits} && place < {len} {{
                    {last_step}
                    shift += {step_bits};
                }}
            }}"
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
        let reads = array(&printer.reads("place"));
        let recoder = printer.recoder;
        if recoder.typical_letters() * recoder.digit_size() <= CHEAPLY_COPIED {
            printer.destinations = &[Destination::Buffer];
        }
        printer.need_stores();
        let digits = &printer.define_table(
            "DIGITS",
            "The digits for each class of states and each window, filled up with zeros.",
            &format!("[{}; {}]", recoder.digit_type(), self.digits[0].len()),
            &texts(self.digits.len(), &|entry| printer.word(&self.digits[entry])),
        );
        let next = &printer.define_table(
            "NEXT",
            "For the bits of a step, the next class. A class is the position of its own field of six bits.",
            "u64",
            &texts(self.next.len(), &|window| word_literal(self.next[window])),
        );
        let doc = "Looks the digits at each place up by a window of the scalar.";
        printer.define_loops(doc, &|destination| {
            Loop { plan: self, recoder, destination, digits, next }.print(&reads)
        })
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![self.stride, self.ahead, self.next, self.digits, self.spacing]
    }
}
