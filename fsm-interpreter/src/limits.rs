//! How far building one machine, or deciding one claim, may go.

use std::ops::{Index, IndexMut};

/// One key of `#[limits(..)]`.
#[derive(Clone, Copy, PartialEq)]
pub enum Limit {
    States,
    Transitions,
    Letters,
    /// Of the interpreter.
    Steps,
    /// Of calls.
    Depth,
    /// Of one operation on machines.
    Work,
    Memory,
}

impl Limit {
    pub const ALL: [Self; 7] = [
        Self::States,
        Self::Transitions,
        Self::Letters,
        Self::Steps,
        Self::Depth,
        Self::Work,
        Self::Memory,
    ];

    /// The key, the unit in messages, and the default. The defaults stop any runaway within seconds,
    /// although the macro runs unoptimised.
    fn facts(self) -> (&'static str, &'static str, u64) {
        match self {
            Self::States => ("states", "states", 300_000),
            Self::Transitions => ("transitions", "transitions", 400_000),
            Self::Letters => ("letters", "letters", 1 << 16),
            Self::Steps => ("steps", "steps of evaluation", 100_000_000),
            // rustc's own limit is the same.
            Self::Depth => ("depth", "nested calls", 128),
            Self::Work => ("work", "steps of work", 100_000_000),
            Self::Memory => ("memory", "bytes", 1 << 28),
        }
    }

    pub fn key(self) -> &'static str {
        self.facts().0
    }

    /// The message for reaching this limit at `value`, when it is not known how much is needed.
    pub fn exceeded(self, value: u64) -> String {
        let (key, unit, _) = self.facts();
        let double = value.saturating_mul(2);
        format!(
            "stopped at the limit of {value} {unit}; if more is intended, raise it with `#[limits({key} = {double})]`"
        )
    }

    /// The message for a limit of `value`, when at least `needed` is known to be.
    pub fn too_low(self, value: u64, needed: u64) -> String {
        let (key, unit, _) = self.facts();
        // `needed` is only a lower bound.
        let ample = needed.saturating_mul(2);
        format!(
            "this needs at least {needed} {unit}, and the limit is {value}; if that is intended, raise it with `#[limits({key} = {ample})]`"
        )
    }
}

/// A value for each [`Limit`].
#[derive(Clone, Copy)]
pub struct Limits([u64; Limit::ALL.len()]);

impl Limits {
    /// The message for reaching one of these limits.
    pub fn exceeded(&self, limit: Limit) -> String {
        limit.exceeded(self[limit])
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self(Limit::ALL.map(|limit| limit.facts().2))
    }
}

impl Index<Limit> for Limits {
    type Output = u64;

    fn index(&self, limit: Limit) -> &u64 {
        &self.0[limit as usize]
    }
}

impl IndexMut<Limit> for Limits {
    fn index_mut(&mut self, limit: Limit) -> &mut u64 {
        &mut self.0[limit as usize]
    }
}
