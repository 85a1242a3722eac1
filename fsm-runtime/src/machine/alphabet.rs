//! The letters behind a graph's numbers.

use alloc::vec::Vec;
use core::{cmp::Ordering, fmt::Debug};

use crate::compact::{Place, Ranking};
use crate::graph::Sym;

/// What an owned machine can read or write. Every type with these three traits is a letter.
///
/// Building a machine from scratch also asks for [`Ord`], which makes letters quick to find.
pub trait Letter: Clone + Eq + Debug {}

impl<T: Clone + Eq + Debug> Letter for T {}

/// Distinct letters, in *alphabet order*: the order of their numbers.
#[derive(Clone)]
pub(crate) struct Alphabet<L> {
    letters: Vec<L>,
    /// Absent for an embedded table, whose letters need not be `Ord`; they are searched in turn.
    compare: Option<fn(&L, &L) -> Ordering>,
    /// The letters' numbers, ascending by `compare`.
    ascending: Ranking,
}

impl<L: Letter + Ord> Alphabet<L> {
    pub fn new(letters: impl IntoIterator<Item = L>) -> Self {
        let mut alphabet =
            Self { letters: Vec::new(), compare: Some(L::cmp), ascending: Ranking::default() };
        for letter in letters {
            alphabet.intern(&letter);
        }
        alphabet
    }
}

impl<L> Alphabet<L> {
    pub fn from_distinct(letters: Vec<L>) -> Self {
        Self { letters, compare: None, ascending: Ranking::default() }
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
    /// The letter's number, or its place in `ascending`.
    fn search(&self, letter: &L) -> Result<Sym, Place> {
        let Some(compare) = self.compare else {
            return self
                .letters
                .iter()
                .position(|known| known == letter)
                .map(Sym::new)
                .ok_or_else(Place::default);
        };
        self.ascending.search(|known| compare(&self.letters[known], letter)).map(Sym::new)
    }

    pub fn find(&self, letter: &L) -> Option<Sym> {
        self.search(letter).ok()
    }

    pub fn intern(&mut self, letter: &L) -> Sym {
        self.search(letter).unwrap_or_else(|place| {
            let sym = Sym::new(self.len());
            self.letters.push(letter.clone());
            if self.compare.is_some() {
                self.ascending.insert(place, sym.index());
            }
            sym
        })
    }

    pub fn intern_all(&mut self, word: impl IntoIterator<Item = L>) -> Vec<Sym> {
        word.into_iter().map(|letter| self.intern(&letter)).collect()
    }

    pub fn spell(&self, word: &[Sym]) -> Vec<L> {
        word.iter().map(|&sym| self.letter(sym).clone()).collect()
    }

    /// Puts the letters in ascending order, and gives the new number of each old one.
    pub fn sort(&mut self) -> Vec<Sym> {
        let mut moved = self.identity();
        if self.compare.is_some() {
            let ascending: Vec<_> = self.ascending.renumber().into_iter().map(Sym).collect();
            for (place, old) in ascending.iter().enumerate() {
                moved[old.index()] = Sym::new(place);
            }
            self.letters = self.spell(&ascending);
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
        let mut both = Self { letters: Vec::new(), compare, ascending: Ranking::default() };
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
