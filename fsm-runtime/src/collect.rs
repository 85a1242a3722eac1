//! Collecting into a vector with a plain loop.
//!
//! For each call of `Iterator::collect`, rustc compiles about twenty functions, and every user of the macro
//! waits for that. These methods need five. `collect` remains the choice for a loop that must be fast.

#![allow(missing_docs, reason = "hidden from users")]

use alloc::vec::Vec;

pub trait Collect: Iterator + Sized {
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        #[allow(clippy::while_let_on_iterator, reason = "`for` is one more function")]
        while let Some(item) = self.next() {
            all.push(item);
        }
        all
    }

    /// Stops at the first error.
    fn try_collect_vec<T, E>(self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut all = Vec::new();
        for item in self {
            all.push(item?);
        }
        Ok(all)
    }

    /// Stops at the first `None`.
    fn collect_some<T>(self) -> Option<Vec<T>>
    where
        Self: Iterator<Item = Option<T>>,
    {
        let mut all = Vec::new();
        for item in self {
            all.push(item?);
        }
        Some(all)
    }
}

impl<I: Iterator> Collect for I {}
