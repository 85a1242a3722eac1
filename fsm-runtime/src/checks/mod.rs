//! Claims about a machine, each decided for all inputs, and their witnesses.

#[cfg(feature = "__exact")]
mod balance;
mod compare;
mod delay;
#[cfg(feature = "__exact")]
mod digit;
mod functional;
#[cfg(feature = "__exact")]
mod max_weight;
#[cfg(feature = "__exact")]
mod minimal_weight;
#[cfg(feature = "__exact")]
mod residue;
mod route;
mod search;
mod shape;
mod size;
#[cfg(feature = "__exact")]
mod value;
#[cfg(feature = "__exact")]
mod weight;
mod witness;

#[cfg(feature = "__exact")]
pub use digit::Digit;
#[cfg(feature = "__exact")]
pub(crate) use digit::DigitTable;
pub(crate) use functional::Obstacle;
pub(crate) use witness::Spelling;
pub use witness::{Verdict, Witness};
