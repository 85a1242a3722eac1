//! Bounds on constructions that can blow up.

use crate::Error;

/// How far one operation may go before it stops with [`Error::LimitExceeded`].
///
/// A machine carries its limits, and hands them on to every machine made from it.
///
/// ```
/// use fsm_runtime::{Error, Limits, generators};
///
/// let either = generators::contains_word("abab".chars(), ['a', 'b'])
///     .union(&generators::contains_word("bbba".chars(), ['a', 'b']))
///     .with_limits(Limits::new().states(5));
/// assert!(matches!(either.determinize(), Err(Error::LimitExceeded { .. })));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct Limits {
    states: u64,
    memory: u64,
    work: u64,
}

/// One of the three [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub enum Limit {
    /// Set by [`Limits::states`].
    States,
    /// Set by [`Limits::memory`].
    Memory,
    /// Set by [`Limits::work`].
    Work,
}

/// States, letters and words are numbered with 31 bits.
const MOST_NUMBERED: u64 = (1 << 31) - 2;

impl Limits {
    /// The defaults: 2<sup>23</sup> states, 1 GiB and 2<sup>32</sup> steps.
    #[must_use]
    pub const fn new() -> Self {
        Self { states: 1 << 23, memory: 1 << 30, work: 1 << 32 }
    }

    /// The most states that a result may have.
    #[must_use]
    pub const fn states(self, states: u64) -> Self {
        Self { states: if states < MOST_NUMBERED { states } else { MOST_NUMBERED }, ..self }
    }

    /// The most bytes of data that an operation may build up, allocator overhead not counted.
    #[must_use]
    pub const fn memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// The most elementary steps that an operation may take. A step is a few nanoseconds.
    #[must_use]
    pub const fn work(self, steps: u64) -> Self {
        Self { work: steps, ..self }
    }

    /// Refuses at once an operation that is known to take at least `needed` of one limit.
    pub(crate) fn require(self, limit: Limit, needed: u64) -> Result<(), Error> {
        let value = match limit {
            Limit::States => self.states,
            Limit::Memory => self.memory,
            Limit::Work => self.work,
        };
        if needed <= value {
            return Ok(());
        }
        // A figure that has saturated is beyond every setting too.
        let can_be_raised =
            needed <= if limit == Limit::States { MOST_NUMBERED } else { u64::MAX - 1 };
        Err(Error::LimitExceeded { limit, value, needed: Some(needed), can_be_raised })
    }

    pub(crate) const fn meter(self) -> Meter {
        Meter { limits: self, memory: 0, work: 0 }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// What one operation has used of its limits.
pub(crate) struct Meter {
    limits: Limits,
    memory: u64,
    work: u64,
}

impl Meter {
    pub fn states(&self, count: usize) -> Result<(), Error> {
        within(count as u64, self.limits.states, Limit::States)
    }

    pub fn store(&mut self, bytes: usize) -> Result<(), Error> {
        self.memory = self.memory.saturating_add(bytes as u64);
        within(self.memory, self.limits.memory, Limit::Memory)
    }

    pub fn release(&mut self, bytes: usize) {
        self.memory = self.memory.saturating_sub(bytes as u64);
    }

    pub fn work(&mut self, steps: usize) -> Result<(), Error> {
        self.work = self.work.saturating_add(steps as u64);
        within(self.work, self.limits.work, Limit::Work)
    }
}

fn within(used: u64, value: u64, limit: Limit) -> Result<(), Error> {
    if used <= value {
        return Ok(());
    }
    let can_be_raised = limit != Limit::States || value < MOST_NUMBERED;
    Err(Error::LimitExceeded { limit, value, needed: None, can_be_raised })
}

/// The product of some counts, or `u64::MAX` if it is larger.
pub(crate) fn product(counts: &[usize]) -> u64 {
    counts.iter().fold(1, |product: u64, &count| product.saturating_mul(count as u64))
}
