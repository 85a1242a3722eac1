//! Floating-point numbers of about 106 bits, each the sum of two `f64`s.
//!
//! The method is Dekker's, "A floating-point technique for extending the available precision" (1971).

use core::ops::{Add, Div, Mul, Sub};

/// `low` is what rounding to `high` left over, so comparing `high` first gives the numbers' order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Wide {
    high: f64,
    low: f64,
}

impl Wide {
    /// A bound on the relative error of one operation: 2<sup>-101</sup>.
    pub const ROUNDING: f64 = 8.0 * f64::EPSILON * f64::EPSILON;
    /// That bound holds for numbers between this one and its reciprocal.
    pub const SMALLEST: f64 = 1e-290;

    pub const fn new(value: f64) -> Self {
        Self { high: value, low: 0.0 }
    }

    pub fn rounded(self) -> f64 {
        self.high
    }

    /// `a + b`, exactly.
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// `a * b`, exactly. Each factor is cut into halves, whose products need no rounding.
    fn product(a: f64, b: f64) -> Self {
        let halves = |value: f64| {
            let scaled = value * f64::from((1 << 27) + 1);
            let upper = scaled - (scaled - value);
            (upper, value - upper)
        };
        let ((a_upper, a_lower), (b_upper, b_lower)) = (halves(a), halves(b));
        let high = a * b;
        let low = (a_upper * b_upper - high) + a_upper * b_lower + a_lower * b_upper;
        Self { high, low: low + a_lower * b_lower }
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (highs, lows) = (Self::sum(self.high, other.high), Self::sum(self.low, other.low));
        let most = Self::sum(highs.high, highs.low + lows.high);
        Self::sum(most.high, most.low + lows.low)
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(Self { high: -other.high, low: -other.low })
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let highs = Self::product(self.high, other.high);
        Self::sum(highs.high, highs.low + (self.high * other.low + self.low * other.high))
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let estimate = self.high / other.high;
        let remainder = self - other * Self::new(estimate);
        Self::sum(estimate, remainder.high / other.high)
    }
}
