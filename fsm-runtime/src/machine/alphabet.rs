//! The letters behind a graph's numbers.

use alloc::{collections::BTreeMap, vec::Vec};
use core::{cmp::Ordering, fmt::Debug};

use crate::graph::Sym;

/// What an owned machine can read or write. Every type with these three traits is a letter.
///
/// Building a machine from scratch also asks for [`Ord`], which makes letters quick to find.
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub trait Letter: Clone + Eq + Debug {}

impl<T: Clone + Eq + Debug> Letter for T {}

type Compare<L> = fn(&L, &L) -> Ordering;

/// A letter with its order, so that a type that is not known to be `Ord` can be the key of a map.
#[derive(Clone)]
struct Key<L> {
    letter: L,
    compare: Compare<L>,
}

impl<L> Ord for Key<L> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.compare)(&self.letter, &other.letter)
    }
}

impl<L> PartialOrd for Key<L> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<L> PartialEq for Key<L> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<L> Eq for Key<L> {}

/// Takes `dyn`, so that the sort is compiled once and not for each type of letter.
fn sort_numbers(numbers: &mut [Sym], compare: &dyn Fn(Sym, Sym) -> Ordering) {
    numbers.sort_by(|&a, &b| compare(a, b));
}

/// Distinct letters, in *alphabet order*: the order of their numbers.
#[derive(Clone)]
pub(crate) struct Alphabet<L> {
    letters: Vec<L>,
    /// Absent for an embedded table, whose letters need not be `Ord`; they are searched in turn.
    compare: Option<Compare<L>>,
    /// The first letter that is out of order, and all after it. The letters before them ascend, and
    /// are found by binary search. Most alphabets ascend throughout.
    unordered: BTreeMap<Key<L>, Sym>,
}

impl<L: Letter + Ord> Alphabet<L> {
    pub fn new(letters: impl IntoIterator<Item = L>) -> Self {
        let mut alphabet = Self::empty(Some(L::cmp));
        for letter in letters {
            alphabet.intern(&letter);
        }
        alphabet
    }
}

impl<L> Alphabet<L> {
    fn empty(compare: Option<Compare<L>>) -> Self {
        Self { letters: Vec::new(), compare, unordered: BTreeMap::new() }
    }

    pub fn from_distinct(letters: Vec<L>) -> Self {
        Self { letters, ..Self::empty(None) }
    }

    pub fn letters(&self) -> &[L] {
        &self.letters
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }

    pub fn letter(&self, sym: Sym) -> &L {
        &self.letters[sym.index()]
    }

    pub fn identity(&self) -> Vec<Sym> {
        (0..self.len()).map(Sym::new).collect()
    }
}

impl<L: Letter> Alphabet<L> {
    pub fn find(&self, letter: &L) -> Option<Sym> {
        let Some(compare) = self.compare else {
            return self.letters.iter().position(|known| known == letter).map(Sym::new);
        };
        let ascending = &self.letters[..self.len() - self.unordered.len()];
        match ascending.binary_search_by(|known| compare(known, letter)) {
            Ok(index) => Some(Sym::new(index)),
            Err(_) if self.unordered.is_empty() => None,
            Err(_) => self.unordered.get(&Key { letter: letter.clone(), compare }).copied(),
        }
    }

    /// Whether the alphabet ascends, and still would with `letter` at its end.
    fn ascends_to(&self, letter: &L) -> bool {
        let is_greatest = |compare: Compare<L>| {
            self.letters.last().is_none_or(|last| compare(last, letter).is_lt())
        };
        self.unordered.is_empty() && self.compare.is_some_and(is_greatest)
    }

    pub fn intern(&mut self, letter: &L) -> Sym {
        let next = Sym::new(self.len());
        if !self.ascends_to(letter) {
            if let Some(known) = self.find(letter) {
                return known;
            }
            if let Some(compare) = self.compare {
                self.unordered.insert(Key { letter: letter.clone(), compare }, next);
            }
        }
        self.letters.push(letter.clone());
        next
    }

    pub fn intern_all(&mut self, word: impl IntoIterator<Item = L>) -> Vec<Sym> {
        let mut syms = Vec::new();
        for letter in word {
            syms.push(self.intern(&letter));
        }
        syms
    }

    pub fn spell(&self, word: &[Sym]) -> Vec<L> {
        let mut letters = Vec::with_capacity(word.len());
        for &sym in word {
            letters.push(self.letter(sym).clone());
        }
        letters
    }

    /// Puts the letters in ascending order, and gives the new number of each old one.
    pub fn sort(&mut self) -> Vec<Sym> {
        let mut moved = self.identity();
        if let Some(compare) = self.compare.filter(|_| !self.unordered.is_empty()) {
            // The map has its letters in order, so this sort only merges two runs.
            let mut order = moved[..self.len() - self.unordered.len()].to_vec();
            for sym in core::mem::take(&mut self.unordered).into_values() {
                order.push(sym);
            }
            sort_numbers(&mut order, &|a, b| compare(self.letter(a), self.letter(b)));
            for (place, old) in order.iter().enumerate() {
                moved[old.index()] = Sym::new(place);
            }
            self.letters = self.spell(&order);
        }
        moved
    }

    /// The letters of both, and the new numbers of each one's. Two ascending alphabets merge into
    /// an ascending one; otherwise the letters that only `other` has come last.
    pub fn merge(&self, other: &Self) -> (Self, Vec<Sym>, Vec<Sym>) {
        if self.letters == other.letters {
            return (self.clone(), self.identity(), self.identity());
        }
        let compare = self.compare.or(other.compare);
        let mut both = Self::empty(compare);
        let mut ours = both.intern_all(self.letters.iter().cloned());
        let mut theirs = both.intern_all(other.letters.iter().cloned());
        let ascends = |side: &Self| {
            compare.is_some_and(|compare| side.letters.is_sorted_by(|a, b| compare(a, b).is_lt()))
        };
        if ascends(self) && ascends(other) {
            let moved = both.sort();
            ours.iter_mut().chain(&mut theirs).for_each(|sym| *sym = moved[sym.index()]);
        }
        (both, ours, theirs)
    }
}
