//! The letters behind a graph's numbers.

use alloc::vec::Vec;
use core::{cmp::Ordering, fmt::Debug};

use super::order::Order;
use crate::collect::Collect;
use crate::graph::Sym;

/// What an owned machine can read or write. Every type with these three traits is a letter.
///
/// Building a machine from scratch also asks for [`Ord`], which makes letters quick to find.
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub trait Letter: Clone + Eq + Debug {}

impl<T: Clone + Eq + Debug> Letter for T {}

fn identity(count: usize) -> Vec<Sym> {
    (0..count).map(Sym::new).collect_vec()
}

type Compare<L> = fn(&L, &L) -> Ordering;

/// Distinct letters, in *alphabet order*: the order of their numbers.
#[derive(Clone)]
pub(crate) struct Alphabet<L> {
    letters: Vec<L>,
    /// Absent for an embedded table, whose letters need not be `Ord`; they are searched in turn.
    compare: Option<Compare<L>>,
    /// Absent while the letters ascend, as those of most alphabets do.
    order: Option<Order>,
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
        Self { letters: Vec::new(), compare, order: None }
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
        identity(self.len())
    }
}

impl<L: Letter> Alphabet<L> {
    pub fn find(&self, letter: &L) -> Option<Sym> {
        let Some(compare) = self.compare else {
            return self.letters.iter().position(|known| known == letter).map(Sym::new);
        };
        match &self.order {
            None => {
                self.letters.binary_search_by(|known| compare(known, letter)).ok().map(Sym::new)
            }
            Some(order) => order.search(&|sym| compare(self.letter(sym), letter)).ok(),
        }
    }

    /// Whether the alphabet ascends, and still would with `letter` at its end.
    fn ascends_to(&self, letter: &L) -> bool {
        match (self.compare, self.letters.last()) {
            (Some(compare), Some(last)) => self.order.is_none() && compare(last, letter).is_lt(),
            (compare, _) => compare.is_some(),
        }
    }

    pub fn intern(&mut self, letter: &L) -> Sym {
        let next = Sym::new(self.len());
        if !self.ascends_to(letter) {
            if self.order.is_none() {
                if let Some(known) = self.find(letter) {
                    return known;
                }
                if self.compare.is_some() {
                    self.order = Some(Order::ascending(next.index()));
                }
            }
            if let (Some(order), Some(compare)) = (&mut self.order, self.compare) {
                match order.search(&|sym| compare(&self.letters[sym.index()], letter)) {
                    Ok(known) => return known,
                    Err(gap) => order.insert(gap, next),
                }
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
        if let Some(order) = self.order.take() {
            let order = order.to_vec();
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
            for sym in ours.iter_mut().chain(&mut theirs) {
                *sym = moved[sym.index()];
            }
        }
        (both, ours, theirs)
    }
}
