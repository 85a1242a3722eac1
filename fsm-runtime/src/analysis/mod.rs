//! Exact counting and probability.
//!
//! The entry points are methods of [`Transducer`](crate::Transducer), such as
//! [`count_words`](crate::Transducer::count_words) and [`moments`](crate::Transducer::moments).
//! This module holds the types of their results.

mod chain;
#[cfg(feature = "analysis")]
mod closed_form;
mod count;
#[cfg(feature = "analysis")]
mod distribution;
mod elimination;
#[cfg(feature = "analysis")]
mod factor;
#[cfg(feature = "analysis")]
mod forecast;
#[cfg(feature = "analysis")]
mod markov;
#[cfg(feature = "analysis")]
mod matrix;
mod modular;
#[cfg(feature = "analysis")]
mod moments;
#[cfg(feature = "analysis")]
mod output_moments;
#[cfg(feature = "analysis")]
mod parry;
#[cfg(feature = "analysis")]
mod paths;
#[cfg(feature = "analysis")]
mod perron;
mod poisson;
mod poly;
pub(crate) mod quotient;
pub(crate) mod rates;
mod solve;
#[cfg(feature = "analysis")]
mod sums;
#[cfg(feature = "analysis")]
mod wide;

#[cfg(feature = "analysis")]
pub use closed_form::ClosedForm;
pub use count::GeneratingFunction;
#[cfg(feature = "analysis")]
pub use markov::{MarkovChain, WaitingTime};
#[cfg(feature = "analysis")]
pub use matrix::Polynomial;
#[cfg(feature = "analysis")]
pub use moments::Moments;
pub use num_bigint::{BigInt, BigUint};
#[cfg(feature = "analysis")]
pub use num_rational::BigRational;
#[cfg(feature = "analysis")]
pub use output_moments::{AnyInput, JointMoments, OutputMoments};
#[cfg(feature = "analysis")]
pub use parry::ShannonParry;
#[cfg(feature = "analysis")]
pub use paths::ShortestPaths;
use quotient::Quotient;

/// The fraction `numerator / denominator`, or `None` if the denominator is zero.
#[cfg(feature = "analysis")]
#[must_use]
pub fn fraction(numerator: i64, denominator: i64) -> Option<BigRational> {
    (denominator != 0).then(|| BigRational::new(numerator.into(), denominator.into()))
}
