//! Claims about a machine, each decided for all inputs, and their witnesses.

mod compare;
mod delay;
#[cfg(feature = "analysis")]
mod digit;
mod functional;
mod search;
#[cfg(feature = "analysis")]
mod value;
#[cfg(feature = "analysis")]
mod weight;
mod witness;

#[cfg(feature = "analysis")]
pub use digit::Digit;
#[cfg(feature = "analysis")]
pub(crate) use digit::letter_sums;
pub(crate) use functional::Obstacle;
pub(crate) use witness::{Finding, Spelling};
pub use witness::{Verdict, Witness};
