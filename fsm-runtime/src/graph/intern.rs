//! A flat hash table that numbers slices in the order they are first seen.
//!
//! Words, subsets and state pairs all go through it. The loops are written with indices because
//! the macro runs this code unoptimised, where iterator adaptors and `hashbrown` cost several
//! calls for each element.

#![allow(
    missing_docs,
    clippy::len_without_is_empty,
    clippy::new_without_default,
    reason = "hidden from users"
)]

use alloc::{vec, vec::Vec};

/// An element of an interned slice.
pub trait Key: Copy + Eq {
    fn bits(self) -> u64;
}

impl Key for u32 {
    fn bits(self) -> u64 {
        self as u64
    }
}

impl Key for u64 {
    fn bits(self) -> u64 {
        self
    }
}

impl Key for usize {
    fn bits(self) -> u64 {
        self as u64
    }
}

impl Key for i64 {
    fn bits(self) -> u64 {
        self as u64
    }
}

#[derive(Clone)]
pub struct Interner<T> {
    items: Vec<T>,
    /// Slice `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// The hash in the upper half and the number plus one in the lower; zero if free.
    slots: Vec<u64>,
}

#[derive(Clone, Copy)]
pub struct Hash(u64);

const HASH_BITS: u64 = 0xffff_ffff_0000_0000;

impl<T: Key> Interner<T> {
    pub fn new() -> Self {
        Self { items: Vec::new(), bounds: vec![0], slots: vec![0; 8] }
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn get(&self, number: usize) -> &[T] {
        &self.items[self.bounds[number]..self.bounds[number + 1]]
    }

    /// Keys are short, so a call of `memcmp` would cost more than the comparison.
    #[inline]
    fn holds(&self, number: usize, key: &[T]) -> bool {
        let (known, mut index) = (self.get(number), 0);
        while index < key.len() && index < known.len() && known[index].bits() == key[index].bits() {
            index += 1;
        }
        index == key.len() && index == known.len()
    }

    #[inline]
    pub fn hash(key: &[T]) -> Hash {
        let mut hash = key.len() as u64;
        let mut index = 0;
        while index < key.len() {
            hash = (hash ^ (hash >> 29) ^ key[index].bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            index += 1;
        }
        Hash((hash ^ (hash >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93) & HASH_BITS)
    }

    /// Loads what looking these keys up will need. The loads overlap here; in the lookups, each would
    /// wait for the one before.
    pub fn warm(&self, hashes: &[Hash]) {
        let slot = |hash: &Hash| {
            self.slots[(hash.0 >> 32) as usize & (self.slots.len() - 1)] as u32 as usize
        };
        core::hint::black_box(hashes.iter().map(slot).fold(0, |all, number| all ^ number));
        let first = |hash| {
            self.items.get(self.bounds[slot(hash).saturating_sub(1)]).map_or(0, |item| item.bits())
        };
        core::hint::black_box(hashes.iter().map(first).fold(0, |all, bits| all ^ bits));
    }

    /// The number of `key`, and whether it is new.
    #[inline]
    pub fn intern(&mut self, key: &[T]) -> (usize, bool) {
        self.intern_hashed(key, Self::hash(key))
    }

    pub fn find(&self, key: &[T]) -> Option<usize> {
        self.search(key, Self::hash(key)).ok()
    }

    /// The number of `key`, or else the free slot where it belongs.
    #[inline]
    fn search(&self, key: &[T], Hash(hash): Hash) -> Result<usize, usize> {
        let mask = self.slots.len() - 1;
        let mut at = (hash >> 32) as usize & mask;
        loop {
            let slot = self.slots[at];
            if slot == 0 {
                return Err(at);
            }
            let number = (slot as u32 - 1) as usize;
            if slot & HASH_BITS == hash && self.holds(number, key) {
                return Ok(number);
            }
            at = (at + 1) & mask;
        }
    }

    #[inline]
    pub fn intern_hashed(&mut self, key: &[T], hash: Hash) -> (usize, bool) {
        let at = match self.search(key, hash) {
            Ok(number) => return (number, false),
            Err(free) => free,
        };
        let number = self.len();
        self.slots[at] = hash.0 | (number as u64 + 1);
        self.items.extend_from_slice(key);
        self.bounds.push(self.items.len());
        if 2 * number >= self.slots.len() {
            self.grow();
        }
        (number, true)
    }

    fn grow(&mut self) {
        let mut slots = vec![0; 2 * self.slots.len()];
        let mask = slots.len() - 1;
        for &slot in &self.slots {
            if slot != 0 {
                let mut at = (slot >> 32) as usize & mask;
                while slots[at] != 0 {
                    at = (at + 1) & mask;
                }
                slots[at] = slot;
            }
        }
        self.slots = slots;
    }
}
