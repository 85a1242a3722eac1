//! How far two paths on one input are apart in what they have written.

use alloc::vec::Vec;

use crate::graph::{Interner, Sym, common_prefix};

/// What each of two outputs has left once their common prefix is taken off.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Delay(Vec<Sym>, Vec<Sym>);

impl Delay {
    pub fn after(&self, left: &[Sym], right: &[Sym]) -> Self {
        if self.is_none() && left == right {
            return Self::default();
        }
        let (left, right) = ([&self.0, left].concat(), [&self.1, right].concat());
        let shared = common_prefix(&left, &right);
        Self(left[shared..].to_vec(), right[shared..].to_vec())
    }

    /// Equal for equal delays at one pair of states.
    pub fn key(&self, [p, q]: [u32; 2]) -> Vec<u32> {
        let mut key = alloc::vec![p, q, self.0.len() as u32];
        for sym in self.0.iter().chain(&self.1) {
            key.push(sym.0);
        }
        key
    }

    pub fn is_none(&self) -> bool {
        self.0.is_empty() && self.1.is_empty()
    }

    pub fn heap_size(&self) -> usize {
        size_of::<Sym>() * (self.0.len() + self.1.len())
    }
}

/// Admits the first two distinct delays of each pair of states.
///
/// A continuation makes up for at most one delay. So if it leaves the outputs different after a
/// third delay, it does so after one of the first two.
pub(super) struct TwoDelays {
    pairs: Interner<u32>,
    /// `None` once there are two.
    first: Vec<Option<Delay>>,
}

impl TwoDelays {
    pub fn new() -> Self {
        Self { pairs: Interner::new(), first: Vec::new() }
    }

    pub fn admit(&mut self, pair: [u32; 2], delay: &Delay) -> bool {
        let (number, new) = self.pairs.intern(&pair);
        if new {
            self.first.push(Some(delay.clone()));
        }
        new || self.first[number].take_if(|first| first != delay).is_some()
    }
}
