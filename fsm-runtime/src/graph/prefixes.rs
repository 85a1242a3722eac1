//! Words that grow at their end, stored so that they share their prefixes.

use alloc::vec::Vec;

use super::{Interner, Sym};
use crate::Error;
use crate::limits::Meter;

/// A word of a [`PrefixTree`]. Equal words have equal numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Prefix(pub u32);

impl Prefix {
    pub const EMPTY: Self = Self(0);
}

/// What the paths of a search have written. A path of `n` letters takes memory in proportion to `n`,
/// where a copy of the word at each step would take `n²`.
pub(crate) struct PrefixTree {
    /// Node 0 is the empty word; each other is `[parent, letter]`.
    nodes: Interner<u32>,
}

impl PrefixTree {
    pub fn new() -> Self {
        let mut nodes = Interner::new();
        nodes.intern(&[]);
        Self { nodes }
    }

    pub fn extend(
        &mut self,
        mut prefix: Prefix,
        word: &[Sym],
        meter: &mut Meter,
    ) -> Result<Prefix, Error> {
        for sym in word {
            let (child, new) = self.nodes.intern(&[prefix.0, sym.0]);
            meter.store(if new { 32 } else { 0 })?;
            prefix = Prefix(child as u32);
        }
        Ok(prefix)
    }

    pub fn spell(&self, mut prefix: Prefix, meter: &mut Meter) -> Result<Vec<Sym>, Error> {
        let mut word = Vec::new();
        while let [parent, letter] = *self.nodes.get(prefix.0 as usize) {
            word.push(Sym(letter));
            prefix = Prefix(parent);
        }
        word.reverse();
        meter.store(size_of::<Vec<Sym>>() + size_of_val(&word[..]))?;
        Ok(word)
    }
}
