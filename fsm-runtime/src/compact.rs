//! Sorting and maps that are quick to compile.
//!
//! Every user builds this crate for the macro. Each further instance of the standard sort or of `BTreeMap`
//! adds thousands of lines to that build, so code that is not hot uses these.

use alloc::vec::Vec;
use core::{borrow::Borrow, cmp::Ordering};

/// The one instance of the standard sort that [`Sort`] needs.
fn order(len: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<_> = (0..len).collect();
    order.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    order
}

/// Stable sorts.
pub trait Sort<T> {
    fn arrange_with(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn arrange_by<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.arrange_with(|a, b| key(a).cmp(&key(b)));
    }

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_with(T::cmp);
    }
}

impl<T> Sort<T> for [T] {
    fn arrange_with(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if (1..self.len()).all(|at| compare(&self[at - 1], &self[at]).is_le()) {
            return;
        }
        let mut sources = order(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        for start in 0..self.len() {
            let mut at = start;
            while sources[at] != start {
                self.swap(at, sources[at]);
                at = core::mem::replace(&mut sources[at], at);
            }
            sources[at] = at;
        }
    }
}

/// The distinct items, ascending.
#[cfg(feature = "__plan")]
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.arrange();
    items.dedup();
    items
}

/// The numbers of some items, in the items' order. They come in runs, so that adding one moves few.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ranking {
    runs: Vec<Vec<u32>>,
}

/// Where an item belongs in a [`Ranking`].
#[derive(Default)]
pub(crate) struct Place {
    run: usize,
    at: usize,
}

const LONGEST_RUN: usize = 2048;

impl Ranking {
    /// The number of the wanted item. `compare` says how the item with a given number stands to it.
    #[inline]
    pub fn search(&self, compare: impl Fn(usize) -> Ordering) -> Result<usize, Place> {
        let (mut run, mut high) = (0, self.runs.len());
        while run + 1 < high {
            let middle = run + (high - run) / 2;
            if compare(self.runs[middle][0] as usize).is_gt() {
                high = middle
            } else {
                run = middle
            }
        }
        let numbers = self.runs.get(run).map_or(&[][..], Vec::as_slice);
        let (mut at, mut high) = (0, numbers.len());
        while at < high {
            let middle = at + (high - at) / 2;
            match compare(numbers[middle] as usize) {
                Ordering::Less => at = middle + 1,
                Ordering::Equal => return Ok(numbers[middle] as usize),
                Ordering::Greater => high = middle,
            }
        }
        Err(Place { run, at })
    }

    pub fn insert(&mut self, Place { run, at }: Place, number: usize) {
        self.runs.resize_with(self.runs.len().max(1), Vec::new);
        self.runs[run].insert(at, number as u32);
        if self.runs[run].len() > LONGEST_RUN {
            let upper = self.runs[run].split_off(LONGEST_RUN / 2);
            self.runs.insert(run + 1, upper);
        }
    }

    /// Numbers the items by their rank, and gives the number that each had before.
    pub fn renumber(&mut self) -> Vec<u32> {
        let before = self.runs.concat();
        self.runs.iter_mut().flatten().zip(0..).for_each(|(number, rank)| *number = rank);
        before
    }
}

/// A map that keeps its entries in the order in which they came.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    entries: Vec<(K, V)>,
    ranking: Ranking,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), ranking: Ranking::default() }
    }
}

impl<K: Ord, V> Map<K, V> {
    fn search<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, Place>
    where
        K: Borrow<Q>,
    {
        self.ranking.search(|entry| self.entries[entry].0.borrow().cmp(key))
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.search(key).ok().map(|entry| &self.entries[entry].1)
    }

    /// The value for `key`; `make` gives it if there is none yet.
    pub fn or_insert(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let entry = self.search(&key).unwrap_or_else(|place| {
            let value = make(&key);
            self.ranking.insert(place, self.entries.len());
            self.entries.push((key, value));
            self.entries.len() - 1
        });
        &mut self.entries[entry].1
    }

    /// Adds an entry unless the key has one, and says whether it did.
    pub fn insert_new(&mut self, key: K, value: V) -> bool {
        let before = self.entries.len();
        self.or_insert(key, |_| value);
        self.entries.len() > before
    }

    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<T: IntoIterator<Item = (K, V)>>(entries: T) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.insert_new(key, value);
        }
        map
    }
}
