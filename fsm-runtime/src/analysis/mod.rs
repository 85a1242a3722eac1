//! Exact counting and probability.
//!
//! The entry points are methods of [`Transducer`](crate::Transducer), such as
//! [`count_words`](crate::Transducer::count_words) and [`moments`](crate::Transducer::moments).
//! This module holds the types of their results.

mod chain;
mod closed_form;
mod count;
mod distribution;
mod factor;
mod markov;
mod matrix;
mod modular;
mod moments;
mod parry;
mod paths;
mod poly;
mod solve;

pub use closed_form::ClosedForm;
pub use count::GeneratingFunction;
pub use markov::{MarkovChain, WaitingTime};
pub use matrix::Polynomial;
pub use moments::Moments;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use parry::ShannonParry;
pub use paths::ShortestPaths;

/// The fraction `numerator / denominator`, or `None` if the denominator is zero.
#[must_use]
pub fn fraction(numerator: i64, denominator: i64) -> Option<BigRational> {
    (denominator != 0).then(|| BigRational::new(numerator.into(), denominator.into()))
}
