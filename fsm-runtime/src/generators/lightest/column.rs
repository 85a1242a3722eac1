//! Digits of one to four rows: as the user's types, and with the row count known only at run time.

use alloc::{vec, vec::Vec};
use core::fmt;

use num_bigint::BigInt;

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

/// One digit of each scalar. It prints as a number or a tuple.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rows(pub Vec<i32>);

impl Rows {
    pub(super) fn zero(rows: usize) -> Self {
        Self(vec![0; rows])
    }
}

impl Digit for Rows {
    fn rows(&self) -> Option<Vec<Option<BigInt>>> {
        Some(self.0.iter().map(|&digit| Some(digit.into())).collect())
    }
}

impl fmt::Debug for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Tuple(&self.0).fmt(f)
    }
}

/// Prints one number as itself, and several in parentheses.
pub(super) struct Tuple<'a, T>(pub &'a [T]);

impl<T: fmt::Debug> fmt::Debug for Tuple<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = self.0 {
            return only.fmt(f);
        }
        let mut tuple = f.debug_tuple("");
        for number in self.0 {
            tuple.field(number);
        }
        tuple.finish()
    }
}
