//! An exact result, as the solver gives it.
//!
//! It stands in for `BigRational`, so that the macro's users need not build num-rational.

#![allow(missing_docs, reason = "hidden from users")]

use core::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

/// A fraction in lowest terms, whose denominator is positive.
#[derive(Clone, PartialEq, Eq)]
pub struct Quotient {
    numerator: BigInt,
    denominator: BigInt,
}

impl Quotient {
    /// The denominator must not be zero.
    pub fn new(numerator: BigInt, denominator: BigInt) -> Self {
        let common = numerator.gcd(&denominator);
        let common = if denominator.is_negative() { -common } else { common };
        Self { numerator: &numerator / &common, denominator: &denominator / &common }
    }

    /// The numerator and the denominator.
    pub fn parts(&self) -> (&BigInt, &BigInt) {
        (&self.numerator, &self.denominator)
    }
}

impl From<BigInt> for Quotient {
    fn from(numerator: BigInt) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }
}

#[cfg(feature = "analysis")]
impl Quotient {
    pub(super) fn rational(self) -> super::BigRational {
        super::BigRational::new_raw(self.numerator, self.denominator)
    }
}

impl fmt::Display for Quotient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parts() {
            (whole, one) if one.is_one() => write!(f, "{whole}"),
            (numerator, denominator) => write!(f, "{numerator}/{denominator}"),
        }
    }
}
