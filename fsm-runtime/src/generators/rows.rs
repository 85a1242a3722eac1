//! A letter with one digit of each of several scalars, whose number is known only at run time.

use alloc::{vec, vec::Vec};
use core::fmt;

/// One digit of each scalar. It prints as a number or a tuple.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rows(pub Vec<i32>);

impl Rows {
    pub(super) fn zero(rows: usize) -> Self {
        Self(vec![0; rows])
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
