//! Dense polynomials with integer coefficients, lowest degree first.

use alloc::{vec, vec::Vec};

use num_bigint::BigInt;

use num_traits::Zero;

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
