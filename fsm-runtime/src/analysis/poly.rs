//! Dense polynomials with integer coefficients, lowest degree first, and how sums are printed.

use alloc::{format, string::String, vec, vec::Vec};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub(super) type Poly = Vec<BigInt>;

pub(super) fn trimmed(mut poly: Poly) -> Poly {
    while poly.last().is_some_and(Zero::is_zero) {
        poly.pop();
    }
    poly
}

pub(super) fn multiply(left: &[BigInt], right: &[BigInt]) -> Poly {
    let mut product = vec![BigInt::zero(); (left.len() + right.len()).saturating_sub(1)];
    for (i, a) in left.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        right.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    trimmed(product)
}

/// Quotient and remainder for a monic `divisor`. `reduce` is applied to each coefficient.
#[cfg(feature = "analysis")]
pub(super) fn divide(
    mut rest: Poly,
    divisor: &[BigInt],
    reduce: impl Fn(BigInt) -> BigInt,
) -> (Poly, Poly) {
    let degree = divisor.len() - 1;
    let mut quotient = Vec::new();
    while rest.len() > degree {
        let top = reduce(rest.pop().unwrap_or_default());
        let shift = rest.len() - degree;
        if !top.is_zero() {
            rest[shift..].iter_mut().zip(divisor).for_each(|(entry, by)| *entry -= &top * by);
        }
        quotient.push(top);
    }
    quotient.reverse();
    (quotient, trimmed(rest.into_iter().map(reduce).collect()))
}

/// `variable^exponent`; empty for the exponent 0.
pub(super) fn power(variable: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => variable.into(),
        _ => format!("{variable}^{exponent}"),
    }
}

/// A sum of terms `coefficient*factor`. An empty factor is 1.
pub(super) fn show_sum(terms: impl IntoIterator<Item = (BigRational, String)>) -> String {
    let mut text = String::new();
    for (coefficient, factor) in terms.into_iter().filter(|(c, _)| !c.is_zero()) {
        text += match (text.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match coefficient.abs() {
            size if factor.is_empty() => format!("{size}"),
            size if size.is_one() => factor,
            size => format!("{size}*{factor}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// The terms of a polynomial, lowest degree first.
pub(super) fn terms<'a>(
    poly: &'a [BigInt],
    variable: &'a str,
) -> impl DoubleEndedIterator<Item = (BigRational, String)> {
    poly.iter().enumerate().map(|(exponent, c)| (c.clone().into(), power(variable, exponent)))
}
