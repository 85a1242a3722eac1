//! The error of a generated machine.

use core::fmt;

/// Why a generated machine gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunError {
    kind: RunErrorKind,
    position: Option<usize>,
}

/// The cause of a [`RunError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunErrorKind {
    /// The letter is not in the alphabet, or the present state has no transition for it.
    Refused,
    /// The input ended in a state that is not final.
    Unfinished,
    /// The output does not fit the buffer.
    BufferTooSmall,
    /// The scalar has a bit set at or above the stated length.
    ScalarTooLong,
}

impl RunError {
    /// The cause.
    #[must_use]
    pub const fn kind(self) -> RunErrorKind {
        self.kind
    }

    /// How many letters `run` or `iter` had read. A single step has no position.
    #[must_use]
    pub const fn position(self) -> Option<usize> {
        self.position
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn of(kind: RunErrorKind) -> Self {
        Self { kind, position: None }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn at(self, position: usize) -> Self {
        Self { position: Some(position), ..self }
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.kind {
            RunErrorKind::Refused => "the machine refuses the letter",
            RunErrorKind::Unfinished => "the input ends in a state that is not final",
            RunErrorKind::BufferTooSmall => "the output does not fit the buffer",
            RunErrorKind::ScalarTooLong => "the scalar has more bits than stated",
        })?;
        self.position.map_or(Ok(()), |position| write!(f, " at position {position}"))
    }
}

impl core::error::Error for RunError {}
