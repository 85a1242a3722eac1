//! Which lowest digits are right for all numbers that begin with some letters.
//!
//! Each digit that fits runs the weighing machine from the carry that it leaves, beside the run that
//! is free to choose. The machine is minimal, so a digit is right for every continuation exactly when
//! its run has written as much as the free one, and is in the same state.

use alloc::vec::Vec;

use super::carries::{Carries, Move, Weight, ZERO};
use super::weights::Weigher;
use crate::collect::Collect;
use crate::graph::StateId;

/// A carry, and the letters that have been read but have no digits yet.
#[derive(Clone)]
pub(super) struct Position {
    pub carry: usize,
    pub window: Vec<usize>,
}

impl Position {
    pub const START: Self = Self { carry: ZERO, window: Vec::new() };

    /// Equal for equal positions only.
    pub fn key(&self) -> Vec<usize> {
        [&[self.carry], &self.window[..]].concat()
    }

    pub fn after_reading(&self, letter: usize) -> Self {
        Self { carry: self.carry, window: [&self.window[..], &[letter]].concat() }
    }

    pub fn after_writing(&self, step: Move) -> Self {
        Self { carry: step.to, window: self.window[1..].to_vec() }
    }
}

/// The run that follows one choice of the lowest digit.
#[derive(Clone, Copy)]
struct Runner {
    /// The digit's place among the moves of the first letter.
    choice: usize,
    state: StateId,
    /// How much more it has written than the free run.
    behind: Weight,
}

/// The runs after one or more letters.
#[derive(Clone)]
pub(super) struct Race {
    free: StateId,
    runners: Vec<Runner>,
}

impl Race {
    /// Equal for equal races only.
    pub fn key(&self) -> Vec<i64> {
        let mut key = Vec::from([i64::from(self.free.0)]);
        for Runner { choice, state, behind } in &self.runners {
            key.extend_from_slice(&[*choice as i64, state.0.into(), (*behind).into()]);
        }
        key
    }

    /// The first choice that is right however the input goes on.
    pub fn winner(&self) -> Option<usize> {
        let is_level = |runner: &&Runner| runner.behind == 0 && runner.state == self.free;
        self.runners.iter().find(is_level).map(|runner| runner.choice)
    }

    /// The steps that a meter is charged for advancing it by one letter.
    pub fn work(&self) -> usize {
        64 + 16 * self.runners.len()
    }

    /// The bytes that a meter is charged for keeping it, or its key.
    pub fn size(&self) -> usize {
        2 * size_of::<Self>() + 3 * size_of::<i64>() * self.runners.len()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Referee<'a> {
    pub carries: &'a Carries,
    /// It starts from every carry.
    pub weigher: &'a Weigher,
}

impl Referee<'_> {
    /// The race after the first letter, unless no expansion is left.
    fn begin(&self, carry: usize, letter: usize) -> Option<Race> {
        let (free, written) = self.weigher.follow(self.weigher.starts[carry]?, letter)?;
        let lead = self.carries.at_best[carry] + written;
        let runner = |(choice, step): (usize, &Move)| {
            let state = self.weigher.starts[step.to]?;
            let behind = step.weight + self.carries.at_best[step.to] - lead;
            Some(Runner { choice, state, behind })
        };
        let moves = self.carries.moves(carry, letter);
        Some(Race { free, runners: moves.iter().enumerate().filter_map(runner).collect_vec() })
    }

    /// The race after one more letter, unless no expansion is left.
    pub fn advance(&self, race: &Race, letter: usize) -> Option<Race> {
        let (free, lead) = self.weigher.follow(race.free, letter)?;
        let runner = |runner: &Runner| {
            let (state, written) = self.weigher.follow(runner.state, letter)?;
            let behind = runner.behind + written - lead;
            // A run that is behind in the same state stays so for ever.
            (state != free || behind == 0).then_some(Runner { state, behind, ..*runner })
        };
        Some(Race { free, runners: race.runners.iter().filter_map(runner).collect_vec() })
    }

    /// The race of a position, unless its window is empty or no expansion is left.
    pub fn race(&self, position: &Position) -> Option<Race> {
        let (&first, rest) = position.window.split_first()?;
        let race = self.begin(position.carry, first)?;
        rest.iter().try_fold(race, |race, &letter| self.advance(&race, letter))
    }

    /// The preferred one of the digits that begin a lightest expansion however the input goes on.
    pub fn right_move(&self, position: &Position) -> Option<Move> {
        let choice = self.race(position)?.winner()?;
        Some(self.carries.moves(position.carry, position.window[0])[choice])
    }

    /// The choices that are right if the input ends here.
    pub fn winners_at_end(&self, race: &Race) -> Vec<usize> {
        let Some(least) = self.weigher.at_end(race.free) else { return Vec::new() };
        let is_level =
            |runner: &&Runner| self.weigher.at_end(runner.state) == Some(least - runner.behind);
        race.runners.iter().filter(is_level).map(|runner| runner.choice).collect_vec()
    }
}
