//! The look-ahead form of a recoder.
//!
//! Suppose that the *lag*, letters read less digits written, depends on the state alone. Then the
//! digits from place `i` on are those that the state after `i` letters goes on to write, less the first
//! `lag`. States that agree in this form a *class*, and there are often very few: the 129 states of
//! wNAF-8 differ mostly in digits that belong to earlier places, and fall into 9.

use alloc::{vec, vec::Vec};

use super::{Recoder, Slot};
use crate::compact::Map;
use crate::kernels::{FIELD, MOST_PACKED};

/// A [`Window`](crate::kernels::Window).
pub struct WindowPlan {
    pub stride: usize,
    pub width: usize,
    pub window_bits: usize,
    pub next: Vec<u64>,
    /// `width` for each entry.
    pub digits: Vec<Slot>,
    pub spacing: usize,
    pub bytes: usize,
}

/// The most bits in a window.
const MOST_BITS: usize = 20;
/// The most transitions, times their lag, that are worth looking at.
const EFFORT: usize = 1 << 20;

/// How one digit depends on the letters to come. Equal functions have equal numbers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Decision {
    Digit(Slot),
    /// By the next letter.
    Branch(Vec<usize>),
}

#[derive(Default)]
struct Decisions {
    numbers: Map<Decision, usize>,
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
            _ => *self.numbers.or_insert(decision, |decision| {
                self.all.push((decision.clone(), depth));
                self.all.len() - 1
            }),
        }
    }

    fn decide(&self, mut number: usize, mut window: usize, letter_bits: usize) -> Slot {
        loop {
            match &self.all[number].0 {
                Decision::Digit(digit) => return *digit,
                Decision::Branch(next) => number = next[window % next.len()],
            }
            window >>= letter_bits;
        }
    }
}

impl Recoder<'_> {
    /// The lag of each state, if it has just one and none is negative.
    fn lags(&self) -> Option<Vec<usize>> {
        let mut lags = vec![None; self.states()];
        lags[0] = Some(0usize);
        // States are numbered breadth first, so each is reached from an earlier one.
        for state in 0..self.states() {
            for letter in 0..self.letters() {
                let (to, word) = self.step(state, letter);
                let lag = (lags[state]? + 1).checked_sub(word.len())?;
                if *lags[to].get_or_insert(lag) != lag {
                    return None;
                }
            }
        }
        lags.into_iter().collect()
    }

    /// Whether ending the input writes the same digits as going on with zeros.
    fn ends_as_with_zeros(&self) -> bool {
        (0..self.states()).all(|state| {
            let (to, word) = self.step(state, 0);
            let (ended, padded) = (self.finish(state), [word, self.finish(to)].concat());
            (0..ended.len().max(padded.len()))
                .all(|at| ended.get(at).unwrap_or(&None) == padded.get(at).unwrap_or(&None))
        })
    }

    /// For each state, how the digit at the place of the next letter is decided.
    fn next_digits(&self, lags: &[usize], decisions: &mut Decisions) -> Vec<usize> {
        // `known[q][j]` decides the digit that `q` writes after `lag - j` others. A step raises `j` by
        // one, so the table is filled from the highest `j` down.
        let mut known = vec![0; self.states()];
        for j in (0..=lags.iter().copied().max().unwrap_or(0)).rev() {
            let mut decide = |state: usize| {
                let Some(skipped) = lags[state].checked_sub(j) else { return 0 };
                let next = (0..self.letters()).map(|letter| match self.step(state, letter) {
                    (_, word) if skipped < word.len() => {
                        decisions.number(Decision::Digit(word[skipped]))
                    }
                    (to, _) => known[to],
                });
                let branch = Decision::Branch(next.collect());
                decisions.number(branch)
            };
            known = (0..self.states()).map(&mut decide).collect();
        }
        known
    }

    /// The class of each state and the first member of each class, if there are few enough.
    fn classes(&self, mut classes: Vec<usize>) -> Option<(Vec<usize>, Vec<usize>)> {
        let mut count = 0;
        loop {
            let (mut numbers, mut members) = (Map::default(), Vec::new());
            let mut refined = Vec::with_capacity(self.states());
            for state in 0..self.states() {
                let targets: Vec<_> =
                    (0..self.letters()).map(|letter| classes[self.step(state, letter).0]).collect();
                refined.push(*numbers.or_insert((classes[state], targets), |_| {
                    members.push(state);
                    members.len() - 1
                }));
                if members.len() > MOST_PACKED {
                    return None;
                }
            }
            if members.len() == count {
                return Some((refined, members));
            }
            (classes, count) = (refined, members.len());
        }
    }

    pub(super) fn window(&self, budget: usize, digit_size: usize) -> Option<WindowPlan> {
        let bits = self.letter_bits;
        let lags =
            self.lags().filter(|_| budget > 0 && self.rows == 1 && self.ends_as_with_zeros())?;
        let most_lag = lags.iter().copied().max()?;
        if (most_lag + 1) * bits > MOST_BITS
            || self.states() * self.letters() * (most_lag + 1) > EFFORT
        {
            return None;
        }
        let mut decisions = Decisions::default();
        let digits = self.next_digits(&lags, &mut decisions);
        let ahead = digits.iter().map(|&number| decisions.all[number].1).max()?.saturating_sub(1);
        let (classes, members) = self.classes(digits.clone())?;

        let shapes = (1..=8usize)
            .rev()
            .flat_map(|stride| [(stride, stride.next_power_of_two()), (stride, stride)]);
        let mut plan = shapes.filter(|(stride, _)| (stride + ahead) * bits <= MOST_BITS).find_map(
            |(stride, width)| {
                let window_bits = (stride + ahead) * bits;
                let spacing = (1usize << window_bits).div_ceil(FIELD);
                let bytes =
                    (8 << (stride * bits)) + members.len() * FIELD * spacing * width * digit_size;
                let plan = WindowPlan {
                    stride,
                    width,
                    window_bits,
                    next: vec![],
                    digits: vec![],
                    spacing,
                    bytes,
                };
                (bytes <= budget).then_some(plan)
            },
        )?;

        let mask = self.letters() - 1;
        for chunk in 0..1 << (plan.stride * bits) {
            let after = |state| {
                (0..plan.stride)
                    .fold(state, |state, at| self.step(state, chunk >> (at * bits) & mask).0)
            };
            let fields = members
                .iter()
                .enumerate()
                .map(|(class, &state)| ((classes[after(state)] * FIELD) as u64) << (class * FIELD));
            plan.next.push(fields.sum());
        }
        let near = (1 << ((ahead + 1) * bits)) - 1;
        let decided: Vec<Vec<Slot>> = (members.iter())
            .map(|&state| {
                (0..=near).map(|window| decisions.decide(digits[state], window, bits)).collect()
            })
            .collect();
        for (class, &member) in members.iter().enumerate() {
            for window in 0..1 << plan.window_bits {
                let mut state = member;
                for at in 0..plan.stride {
                    plan.digits.push(decided[classes[state]][window >> (at * bits) & near]);
                    state = self.step(state, window >> (at * bits) & mask).0;
                }
                plan.digits.resize(plan.digits.len() + plan.width - plan.stride, None);
            }
            plan.digits.resize((class + 1) * FIELD * plan.spacing * plan.width, None);
        }
        Some(plan)
    }
}
