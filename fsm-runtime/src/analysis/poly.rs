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
    for (i, a) in left.iter().enumerate() {
        if a.is_zero() {
            continue;
        }
        for (j, b) in right.iter().enumerate() {
            product[i + j] += a * b;
        }
    }
    trimmed(product)
}

/// The coefficients at `first`, `first + 2`, and so on.
pub(super) fn every_other(mut poly: Poly, first: usize) -> Poly {
    let mut kept = Poly::new();
    for at in (first..poly.len()).step_by(2) {
        kept.push(core::mem::take(&mut poly[at]));
    }
    kept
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
            for (entry, by) in rest[shift..].iter_mut().zip(divisor) {
                *entry -= &top * by;
            }
        }
        quotient.push(top);
    }
    quotient.reverse();
    (quotient, trimmed(rest.into_iter().map(reduce).collect()))
}
