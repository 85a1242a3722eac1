//! Variable-time multiplication on secp256k1 with Eisenstein digits. For public scalars only.
//!
//! The curve has a map ω, from (*x*, *y*) to (β*x*, *y*), that multiplies every point by a scalar λ
//! and costs one field multiplication. Since ω² + ω + 1 = 0, the Eisenstein integers *a* + *b*ω act
//! on points. A scalar is [`Split`] into such a number of half its length, which is then written in
//! base 2 with digits that are Eisenstein integers too.
//!
//! All arithmetic on points is k256's own, so the gain over its `mul_vartime` is in the count:
//!
//! | Expected additions | for the table | for 128 places |
//! |---|---|---|
//! | k256: a `wnaf(5)` and a table for each half | 16 | 128 · 2/6 = 42.7 |
//! | `eisenstein(2)` | 1 | 128 · 3/7 = 54.9 |
//! | `eisenstein(3)`, used here | 7 | 128 · 3/10 = 38.4 |
//! | `eisenstein(4)` | 31 | 128 · 3/13 = 29.5 |

mod split;
mod table;

use fsm::digits::nonzero_from_top_vartime;
use k256::{ProjectivePoint, Scalar};

pub use split::Split;
use table::Table;

fsm::transducer! {
    machine Eisenstein<(u8, u8), (i8, i8)> = eisenstein(3);
    assert!(Eisenstein.preserves_value(2));
    assert_eq!(Eisenstein.then(weight_with((0, 0), [(-5..=5, -5..=5)])).expectation(), 3 / 10);
}

/// `scalar` times `point`, in a time that depends on the scalar.
pub fn multiply_vartime(point: &ProjectivePoint, scalar: &Scalar) -> ProjectivePoint {
    let Split { a, b, turns } = Split::new_vartime(scalar);
    let digits: [(i8, i8); Eisenstein::recoded_len(128)] =
        Eisenstein::recode_pair_le_bytes_vartime(&a.to_le_bytes(), &b.to_le_bytes());
    let table = Table::new((0..turns).fold(*point, |point, _| point.endomorphism()));

    // The top digit needs no addition, and the zeros above it need no doublings.
    let Some((top, digit)) = nonzero_from_top_vartime(&digits).next() else {
        return ProjectivePoint::IDENTITY;
    };
    let mut sum = table.times(digit);
    for &digit in digits[..top].iter().rev() {
        sum.double_in_place();
        if digit != (0, 0) {
            sum += &table.times(digit);
        }
    }
    sum
}
