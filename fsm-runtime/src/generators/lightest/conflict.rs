//! Numbers that begin alike and need different lowest digits, which show that a window is too short.

use alloc::collections::VecDeque;
use alloc::{string::String, vec, vec::Vec};

use super::race::{Position, Race, Referee};
use crate::Error;
use crate::graph::Interner;
use crate::limits::Meter;

/// The most letters that a recoder may need to see for one digit, the digit's own place included.
pub(super) const MOST_LOOK_AHEAD: usize = 24;

/// How many different continuations are searched for a pair that may not exist.
const PATIENCE: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// For a weigher that is proved right, with which a conflict is sure to exist.
    UntilFound,
    Bounded,
}

/// For a position without a right move, numbers that begin with its window and have no lightest lowest
/// digit in common. They are the first such pair, if a pair is found. The weigher only guides the
/// search, so a wrong one can lead to no numbers, but not to wrong ones.
pub(super) fn conflict(
    referee: Referee<'_>,
    position: &Position,
    effort: Effort,
    meter: &mut Meter,
) -> Result<Vec<String>, Error> {
    let mut open = VecDeque::new();
    if let Some(race) = referee.race(position) {
        open.push_back((race, position.clone()));
    }
    let mut seen = Interner::new();
    // Only a number for which the weigher expects a new set of choices is worked out in full.
    let mut guesses = Interner::new();
    let mut evidence = Evidence::default();
    while let Some((race, longer)) = open.pop_front() {
        let (_, is_new) = guesses.intern(&referee.winners_at_end(&race));
        if is_new {
            let (carries, Position { carry, window }) = (referee.carries, &longer);
            meter.work(4 * window.len() * carries.len() * carries.digits.len())?;
            evidence.add(carries.lightest_choices(*carry, window), carries.number(*carry, window));
        }
        let may_stop = effort == Effort::Bounded || !evidence.conflict.is_empty();
        if evidence.conflict.len() == 2 || (may_stop && seen.len() > PATIENCE) {
            break;
        }
        for letter in 0..referee.carries.letters.len() {
            meter.work(2 * race.work())?;
            let Some(next) = referee.advance(&race, letter) else { continue };
            let (_, is_new) = seen.intern(&next.key());
            if is_new {
                meter.store(2 * next.size() + size_of_val(&longer.window[..]))?;
                open.push_back((next, longer.after_reading(letter)));
            }
        }
    }
    Ok(evidence.conflict)
}

#[derive(Default)]
struct Evidence {
    /// Numbers with different sets of right choices.
    numbers: Vec<(Vec<usize>, String)>,
    /// Some of them that have no right choice in common; empty until there are such.
    conflict: Vec<String>,
}

impl Evidence {
    fn add(&mut self, choices: Vec<usize>, number: String) {
        if choices.is_empty() || self.numbers.iter().any(|(known, _)| *known == choices) {
            return;
        }
        let is_apart = |known: &[usize]| !known.iter().any(|choice| choices.contains(choice));
        if let Some((_, other)) = self.numbers.iter().find(|(known, _)| is_apart(known)) {
            self.conflict = vec![other.clone(), number];
            return;
        }
        // Each two may have a choice in common although all have none.
        let (mut common, mut needed) = (choices.clone(), Vec::new());
        for (known, other) in &self.numbers {
            if common.iter().any(|choice| !known.contains(choice)) {
                common.retain(|choice| known.contains(choice));
                needed.push(other.clone());
            }
        }
        if common.is_empty() && self.conflict.is_empty() {
            needed.push(number.clone());
            self.conflict = needed;
        }
        self.numbers.push((choices, number));
    }
}

/// The error for the numbers of a conflict at the longest look-ahead.
pub(super) fn too_far(numbers: Vec<String>, can_weigh: bool) -> Error {
    Error::LookAhead { letters: MOST_LOOK_AHEAD, numbers, can_weigh }
}

/// Refuses digits for which the longest look-ahead does not settle the lowest digit of every input.
pub(super) fn require_look_ahead(
    referee: Referee<'_>,
    effort: Effort,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut search = Search { referee, meter, cleared: Interner::new(), longest: Vec::new() };
    let Some(position) = search.beyond(&Position::START, None)? else { return Ok(()) };
    let numbers = conflict(referee, &position, effort, meter)?;
    if numbers.is_empty() { Ok(()) } else { Err(too_far(numbers, effort == Effort::UntilFound)) }
}

/// A search, depth first, for a window of the greatest length that has no right move. It goes by
/// races and not by windows, of which there can be far too many.
struct Search<'a> {
    referee: Referee<'a>,
    meter: &'a mut Meter,
    /// The races that are known to be settled in time, and for each the longest window from which it is.
    cleared: Interner<i64>,
    longest: Vec<usize>,
}

impl Search<'_> {
    /// Searches the windows that are longer than that of `position`, which has this `race`.
    fn beyond(
        &mut self,
        position: &Position,
        race: Option<&Race>,
    ) -> Result<Option<Position>, Error> {
        for letter in 0..self.referee.carries.letters.len() {
            let longer = position.after_reading(letter);
            let next = match race {
                Some(race) => self.referee.advance(race, letter),
                None => self.referee.race(&longer),
            };
            let Some(next) = next else { continue };
            self.meter.work(2 * next.work())?;
            let length = longer.window.len();
            let is_cleared = |race: usize| length <= self.longest[race];
            if next.winner().is_some() || self.cleared.find(&next.key()).is_some_and(is_cleared) {
                continue;
            }
            if length == MOST_LOOK_AHEAD {
                return Ok(Some(longer));
            }
            if let Some(found) = self.beyond(&longer, Some(&next))? {
                return Ok(Some(found));
            }
            self.meter.store(next.size())?;
            let (race, _) = self.cleared.intern(&next.key());
            self.longest.resize(self.cleared.len(), 0);
            self.longest[race] = length;
        }
        Ok(None)
    }
}
