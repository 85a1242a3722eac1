//! The error type of every operation on an owned machine.

use alloc::{string::String, vec::Vec};
use core::fmt;

use crate::Limit;

/// Why an operation has no result. States are given by name, letters and words as printed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub enum Error {
    /// The operation went past `value`, one of the machine's [`Limits`](crate::Limits).
    ///
    /// If that was clear beforehand, the operation did not start, and `needed` is the least that it
    /// would have taken. `can_be_raised` is false if no setting would allow it, as for a generator.
    #[non_exhaustive]
    LimitExceeded { limit: Limit, value: u64, needed: Option<u64>, can_be_raised: bool },
    /// The machine has no such `state`.
    #[non_exhaustive]
    UnknownState { state: String },
    /// The `letter` is not in the input alphabet.
    #[non_exhaustive]
    UnknownLetter { letter: String },
    /// The machine does not accept the word; it could read the first `read` letters.
    #[non_exhaustive]
    Rejected { read: usize },
    /// A deterministic machine is needed, and this one has a choice, an empty label or a label of
    /// several letters at `state`, or `state` is a second initial state.
    #[non_exhaustive]
    Nondeterministic { state: String },
    /// The machine has no initial state.
    NoInitialState,
    /// `state` lies on a cycle that writes without reading, so one input has endless outputs.
    #[non_exhaustive]
    SilentCycle { state: String },
    /// The padding leads from `state` round a cycle without ever reaching a final state.
    #[non_exhaustive]
    PaddingCycle { state: String },
    /// One input has two outputs. [`is_functional`](crate::Transducer::is_functional) gives the
    /// `witness` as data.
    #[non_exhaustive]
    NotFunctional { witness: String },
    /// No deterministic machine computes this function.
    /// [`is_determinizable`](crate::Transducer::is_determinizable) gives the `witness` as data.
    #[non_exhaustive]
    NotDeterminizable { witness: String },
    /// Every state must be final, and `state` is not.
    #[non_exhaustive]
    NonFinalState { state: String },
    /// Every state must read every letter, and `state` cannot read `letter`.
    #[non_exhaustive]
    Incomplete { state: String, letter: String },
    /// There must be one component that cannot be left; `first` and `second` lie in different ones.
    #[non_exhaustive]
    SeveralFinalComponents { first: String, second: String },
    /// The length of every cycle in the final component is a multiple of `period`.
    #[non_exhaustive]
    Periodic { period: usize },
    /// Every state must reach every other, and `state` is not reached from the final component.
    #[non_exhaustive]
    NotStronglyConnected { state: String },
    /// A floating-point result cannot be shown to have its stated `precision`.
    #[non_exhaustive]
    Imprecise { precision: &'static str },
    /// The `letter` has no value as a digit.
    #[non_exhaustive]
    NotADigit { letter: String },
    /// The `letter` does not fit the type `target`.
    #[non_exhaustive]
    DoesNotFit { letter: String, target: &'static str },
    /// The digits cannot write `number`, and it is the least such. Tuples are ordered by their highest
    /// column of ordinary digits first, and so are the numbers of a negative base.
    #[non_exhaustive]
    NoExpansion { number: String },
    /// Seeing so many `letters` is not enough to choose a digit. The `numbers` agree in that many low
    /// digits, but no digit begins a lightest expansion of each. There are two, unless no two that
    /// conflict were found. `can_weigh` tells whether `least_weight` is known to have a machine for these digits.
    #[non_exhaustive]
    LookAhead { letters: usize, numbers: Vec<String>, can_weigh: bool },
    /// No finite machine for the least weight was found. A lightest expansion of `number` begins with
    /// digits that look worse than another choice by more than `gap` non-zero digits.
    #[non_exhaustive]
    WeightsDrift { number: String, gap: usize },
    /// AT&T text is refused for the given `reason`, at a `line` counted from 1, or as a whole.
    #[non_exhaustive]
    Att { line: Option<usize>, reason: String },
    /// An argument is out of range, or does not fit the machine, for the given `reason`.
    #[non_exhaustive]
    InvalidArgument { reason: String },
}

impl Error {
    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        Self::InvalidArgument { reason: reason.into() }
    }

    /// This error, for an operation whose caller has no way to choose the limits.
    pub(crate) fn with_fixed_limits(mut self) -> Self {
        if let Self::LimitExceeded { can_be_raised, .. } = &mut self {
            *can_be_raised = false;
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LimitExceeded { limit, value, needed, can_be_raised } => {
                let (unit, setter) = match limit {
                    Limit::States => ("states", "states"),
                    Limit::Memory => ("bytes", "memory"),
                    Limit::Work => ("steps", "work"),
                };
                match needed {
                    Some(needed) => write!(f, "this needs at least {needed} {unit}, past")?,
                    None => f.write_str("stopped at")?,
                }
                write!(f, " the limit of {value} {unit}")?;
                if *can_be_raised {
                    write!(f, "; raise it with `Limits::{setter}`")
                } else {
                    f.write_str(", which cannot be raised")
                }
            }
            Self::UnknownState { state } => write!(f, "the machine has no state `{state}`"),
            Self::UnknownLetter { letter } => {
                write!(f, "the letter {letter} is not in the input alphabet")
            }
            Self::Rejected { read } => {
                write!(f, "the machine rejects the word, after reading {read} of its letters")
            }
            Self::Nondeterministic { state } => {
                write!(
                    f,
                    "the machine is not deterministic at state `{state}`; determinize it first"
                )
            }
            Self::NoInitialState => f.write_str("the machine has no initial state"),
            Self::SilentCycle { state } => {
                write!(f, "state `{state}` lies on a cycle that writes without reading")
            }
            Self::PaddingCycle { state } => {
                write!(f, "padding leads from state `{state}` round a cycle with no final state")
            }
            Self::NotFunctional { witness } => {
                write!(f, "the machine is not a function: {witness}")
            }
            Self::NotDeterminizable { witness } => {
                write!(f, "no deterministic machine computes this function: {witness}")
            }
            Self::NonFinalState { state } => {
                write!(f, "every state must be final, but `{state}` is not")
            }
            Self::Incomplete { state, letter } => {
                write!(f, "the machine is incomplete: state `{state}` cannot read {letter}")
            }
            Self::SeveralFinalComponents { first, second } => write!(
                f,
                "the machine has several final components: `{first}` and `{second}` never meet"
            ),
            Self::Periodic { period } => {
                write!(f, "the final component is periodic, with period {period}")
            }
            Self::NotStronglyConnected { state } => {
                write!(f, "the machine is not strongly connected: it cannot return to `{state}`")
            }
            Self::Imprecise { precision } => write!(
                f,
                "a precision of {precision} is out of reach: parts of the machine are too weakly connected"
            ),
            Self::NotADigit { letter } => write!(f, "the letter {letter} is not a digit"),
            Self::DoesNotFit { letter, target } => {
                write!(f, "the letter {letter} does not fit `{target}`")
            }
            Self::NoExpansion { number } => {
                write!(f, "{number} has no expansion with these digits")
            }
            Self::LookAhead { letters, numbers, can_weigh } => write!(
                f,
                "no look-ahead of up to {letters} letters will do: {} agree in their low {letters} \
                 digits, but their lightest expansions need different lowest digits; `least_weight` \
                 {} the weight alone",
                numbers.join(" and "),
                if *can_weigh { "gives" } else { "may still give" }
            ),
            // The number can have hundreds of digits.
            Self::WeightsDrift { gap, .. } => write!(
                f,
                "found no finite machine for the least weight with these digits: a lightest expansion \
                 can fall more than {gap} non-zero digits behind another choice before it wins"
            ),
            Self::Att { line: Some(line), reason } => write!(f, "line {line}: {reason}"),
            Self::Att { line: None, reason } | Self::InvalidArgument { reason } => {
                f.write_str(reason)
            }
        }
    }
}

impl core::error::Error for Error {}
