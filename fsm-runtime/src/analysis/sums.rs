//! How sums and polynomials are printed.

use alloc::{format, string::String};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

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
