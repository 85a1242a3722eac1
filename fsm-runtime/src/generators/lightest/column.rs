//! Digits of one to four rows, as the user's types.

use alloc::{vec, vec::Vec};

use num_bigint::BigInt;

use crate::collect::Collect;
use crate::generators::rows::Rows;
use crate::{Digit, Letter};

/// A digit of [`lightest`](super::lightest) and [`least_weight`](super::least_weight): an `i32`, or a
/// tuple or array of up to four, with one row for each scalar.
#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
pub trait Column: Letter + Ord + sealed::Convert {}

pub(super) mod sealed {
    use super::Rows;

    pub trait Convert {
        const ROWS: usize;
        fn to_rows(&self) -> Rows;
        fn from_rows(rows: &Rows) -> Self;
    }
}

impl Column for i32 {}

impl sealed::Convert for i32 {
    const ROWS: usize = 1;

    fn to_rows(&self) -> Rows {
        Rows(vec![*self])
    }

    fn from_rows(rows: &Rows) -> Self {
        rows.0[0]
    }
}

impl<const N: usize> Column for [i32; N] {}

impl<const N: usize> sealed::Convert for [i32; N] {
    const ROWS: usize = N;

    fn to_rows(&self) -> Rows {
        Rows(self.to_vec())
    }

    fn from_rows(rows: &Rows) -> Self {
        core::array::from_fn(|row| rows.0[row])
    }
}

macro_rules! tuples {
    ($($tuple:ty: [$($row:tt),*];)*) => {$(
        impl Column for $tuple {}

        impl sealed::Convert for $tuple {
            const ROWS: usize = [$($row),*].len();

            fn to_rows(&self) -> Rows {
                Rows(vec![$(self.$row),*])
            }

            fn from_rows(rows: &Rows) -> Self {
                ($(rows.0[$row]),*)
            }
        }
    )*};
}
tuples! {
    (i32, i32): [0, 1];
    (i32, i32, i32): [0, 1, 2];
    (i32, i32, i32, i32): [0, 1, 2, 3];
}

impl Digit for Rows {
    fn rows(&self) -> Option<Vec<Option<BigInt>>> {
        Some(self.0.iter().map(|&digit| Some(digit.into())).collect_vec())
    }
}
