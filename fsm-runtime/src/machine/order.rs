//! The order of an alphabet whose letters were not met in ascending order.
//!
//! A map would need the letters as its keys, so they would have to be `Ord` and be kept twice, and the map
//! would be compiled for each type of letter. This keeps only their numbers.

use alloc::{vec, vec::Vec};
use core::cmp::Ordering;

use crate::graph::Sym;

/// An insertion moves at most this many numbers.
const LONGEST_BLOCK: usize = 512;

/// Numbers of letters, ascending by letter, in blocks that are not empty.
#[derive(Clone)]
pub(super) struct Order(Vec<Vec<Sym>>);

/// Where a letter belongs that is not there.
pub(super) struct Gap {
    block: usize,
    place: usize,
}

impl Order {
    /// Of `count` letters that ascend, at least one.
    pub fn ascending(count: usize) -> Self {
        let mut order = Self(vec![vec![Sym(0)]]);
        for number in 1..count {
            let block = order.0.len() - 1;
            order.insert(Gap { block, place: order.0[block].len() }, Sym::new(number));
        }
        order
    }

    /// `compare` says how the letter of a number compares with the one that is sought.
    pub fn search(&self, compare: &dyn Fn(Sym) -> Ordering) -> Result<Sym, Gap> {
        let block = self.0[1..].partition_point(|block| compare(block[0]).is_le());
        match self.0[block].binary_search_by(|&sym| compare(sym)) {
            Ok(place) => Ok(self.0[block][place]),
            Err(place) => Err(Gap { block, place }),
        }
    }

    pub fn insert(&mut self, Gap { block, place }: Gap, sym: Sym) {
        self.0[block].insert(place, sym);
        if self.0[block].len() > LONGEST_BLOCK {
            let upper_half = self.0[block].split_off(LONGEST_BLOCK / 2);
            self.0.insert(block + 1, upper_half);
        }
    }

    pub fn to_vec(&self) -> Vec<Sym> {
        self.0.concat()
    }
}
