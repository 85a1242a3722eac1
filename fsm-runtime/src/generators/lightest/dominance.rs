//! How much worse one carry can be than another, whatever the input.
//!
//! The bound comes from a game. A rival with one carry picks a letter and a digit for it, we answer
//! with a digit for our carry, and the rival may end the input at any time. If we can keep our extra
//! weight within a bound without seeing ahead, then so does the lightest expansion.

use alloc::{vec, vec::Vec};

use super::carries::{Carries, INFINITE, Weight};
use crate::Error;
use crate::collect::Collect;
use crate::limits::Meter;

/// A bound that grows this far past the weight of the heaviest carry is given up. That is always
/// safe, and ends the search where no bound exists.
const SLACK: Weight = 8;

pub(super) struct Dominance {
    /// By our carry, and then by the rival's.
    bounds: Vec<Vec<Weight>>,
    /// The greatest bound that is kept.
    most: Weight,
}

impl Dominance {
    /// Starts from what an ending input costs, and raises the bounds until the game respects them.
    pub fn new(carries: &Carries, meter: &mut Meter) -> Result<Self, Error> {
        let finite = carries.at_end.iter().filter(|&&end| end != INFINITE);
        let most = finite.max().unwrap_or(&0) + SLACK;
        let at_end = |ours: Weight, rivals: Weight| match (ours, rivals) {
            (_, INFINITE) => -most,
            (INFINITE, _) => INFINITE,
            _ => ours - rivals,
        };
        let row =
            |&ours: &Weight| carries.at_end.iter().map(|&end| at_end(ours, end)).collect_vec();
        let mut dominance = Self { bounds: carries.at_end.iter().map(row).collect_vec(), most };
        let mut raised = true;
        while raised {
            raised = false;
            for ours in 0..carries.len() {
                meter.work(carries.len() * (carries.digits.len() + carries.letters.len()))?;
                for letter in 0..carries.letters.len() {
                    raised |= dominance.raise(carries, ours, letter);
                }
            }
        }
        Ok(dominance)
    }

    /// Plays one round with `letter` against every rival. Tells whether a bound had to rise.
    fn raise(&mut self, carries: &Carries, ours: usize, letter: usize) -> bool {
        // The cost of our best answer, by the carry that the rival moves to.
        let mut answers = vec![INFINITE; carries.len()];
        for step in carries.moves(ours, letter) {
            for (answer, &bound) in answers.iter_mut().zip(&self.bounds[step.to]) {
                if step.weight + bound < *answer {
                    *answer = step.weight + bound;
                }
            }
        }
        let mut raised = false;
        for (rival, bound) in self.bounds[ours].iter_mut().enumerate() {
            for step in carries.moves(rival, letter) {
                let extra = answers[step.to] - step.weight;
                if extra > *bound && carries.is_live(step.to) {
                    *bound = if extra > self.most { INFINITE } else { extra };
                    raised = true;
                }
            }
        }
        raised
    }

    /// With any input, `ours` needs at most this many more non-zero digits than `rival`.
    pub fn bound(&self, ours: usize, rival: usize) -> Weight {
        self.bounds[ours][rival]
    }
}
