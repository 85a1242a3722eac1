//! A machine that recodes scalars, and the choice of its variable-time kernel.

use alloc::vec::Vec;

use super::growth::{GrowthPlan, NONE, Recurrence};
use super::{Flat, StridePlan, WindowPlan};

/// An output letter's number, or `None` for zero, which need not be a letter of the machine.
pub type Slot = Option<usize>;

/// A machine that accepts every word of letters made of `letter_bits` bits of each of `rows` scalars.
/// A letter is known by those bits, with the first scalar's lowest.
pub struct Recoder<'a> {
    flat: &'a Flat,
    pub(super) letter_bits: usize,
    pub(super) rows: usize,
    /// The target and word for `state * letters + letter`.
    steps: Vec<(usize, usize)>,
    finals: Vec<usize>,
    words: Vec<Vec<Slot>>,
}

/// The tables of a variable-time kernel.
pub enum Tuned {
    Window(WindowPlan),
    Stride(StridePlan),
}

impl<'a> Recoder<'a> {
    /// `codes` has the bits of each input letter, and `zero` is the number of the zero digit. Gives
    /// `None` if the machine rejects some word.
    pub fn new(
        flat: &'a Flat,
        letter_bits: usize,
        rows: usize,
        codes: &[usize],
        zero: Option<usize>,
    ) -> Option<Self> {
        let mut steps = alloc::vec![(0, 0); flat.moves.len() * codes.len()];
        for (row, moves) in steps.chunks_mut(codes.len()).zip(&flat.moves) {
            if moves.len() < codes.len() {
                return None;
            }
            moves.iter().for_each(|step| row[codes[step.letter]] = (step.to, step.word));
        }
        let slots = |word: &Vec<usize>| {
            word.iter().map(|&letter| Some(letter).filter(|_| Some(letter) != zero)).collect()
        };
        let finals = flat.finals.iter().copied().collect::<Option<_>>()?;
        Some(Self {
            flat,
            letter_bits,
            rows,
            steps,
            finals,
            words: flat.words.iter().map(slots).collect(),
        })
    }

    pub(super) fn states(&self) -> usize {
        self.finals.len()
    }

    pub(super) fn letters(&self) -> usize {
        1 << (self.letter_bits * self.rows)
    }

    pub(super) fn step(&self, state: usize, letter: usize) -> (usize, &[Slot]) {
        let (to, word) = self.steps[state * self.letters() + letter];
        (to, &self.words[word])
    }

    pub(super) fn finish(&self, state: usize) -> &[Slot] {
        &self.words[self.finals[state]]
    }

    /// One past the highest place that can hold a digit other than zero. Entry `r` is for scalars of
    /// `n * letter_bits + r + 1` bits, as a function of `n`; the number is for a scalar of no bits.
    #[must_use]
    pub fn recoded_len(&self) -> (u64, Vec<GrowthPlan>) {
        let top =
            |word: &[Slot]| word.iter().rposition(Option::is_some).map_or(NONE, |at| at as i64 + 1);
        let best = |state: usize, allowed: usize, then: &dyn Fn(usize) -> i64| {
            let steps = (0..self.letters())
                .filter(|letter| letter & !allowed == 0)
                .map(|letter| self.step(state, letter));
            let value = steps.map(|(to, word)| top(word).max(word.len() as i64 + then(to))).max();
            value.filter(|&value| value >= 0).unwrap_or(NONE)
        };
        let recurrence = Recurrence::new(
            self.flat,
            (0..self.states()).map(|s| best(s, !0, &|_| NONE)).collect(),
        );
        let plans = (1..=self.letter_bits).map(|bits| {
            let allowed =
                (0..self.rows).map(|row| ((1 << bits) - 1) << (row * self.letter_bits)).sum();
            let last =
                (0..self.states()).map(|state| best(state, allowed, &|to| top(self.finish(to))));
            recurrence.solve(last.collect(), self.letter_bits)
        });
        (top(self.finish(0)).max(0) as u64, plans.collect())
    }

    /// The fastest kernel whose tables fit `budget` bytes, when a digit takes `digit_size`.
    #[must_use]
    pub fn tuned(&self, budget: usize, digit_size: usize) -> Option<Tuned> {
        match (self.window(budget, digit_size), self.stride(budget, digit_size)) {
            // A step at a fixed place takes about half as long as one that waits for a load.
            (Some(window), Some(stride)) if 2 * window.stride < stride.stride => {
                Some(Tuned::Stride(stride.build(self)))
            }
            (Some(window), _) => Some(Tuned::Window(window)),
            (None, stride) => stride.map(|shape| Tuned::Stride(shape.build(self))),
        }
    }
}

impl Tuned {
    /// The size of the tables.
    #[must_use]
    pub fn bytes(&self) -> usize {
        match self {
            Self::Window(plan) => plan.bytes,
            Self::Stride(plan) => plan.bytes,
        }
    }
}
