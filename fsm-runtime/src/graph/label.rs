//! Letters by number, and words of them in four bytes.

use super::intern::{Interner, Key};
use crate::collect::Collect;

/// A letter, as its position in an alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Sym(pub u32);

impl Sym {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Key for Sym {
    fn bits(self) -> u64 {
        self.0 as u64
    }
}

/// A word. Within one [`Words`], equal words have equal labels.
///
/// Single letters sort first and in alphabet order, then longer words, then the empty word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label(Sym);

const FIRST_LONG: u32 = 1 << 31;

impl Label {
    pub const EMPTY: Self = Self(Sym(u32::MAX));

    pub fn single(letter: Sym) -> Self {
        Self(letter)
    }

    /// The letter, if there is exactly one.
    pub fn letter(self) -> Option<Sym> {
        if self.0.0 < FIRST_LONG { Some(self.0) } else { None }
    }

    pub fn is_empty(self) -> bool {
        self.0.0 == u32::MAX
    }

    pub fn key(self) -> u32 {
        self.0.0
    }
}

/// The labels of two or more letters that one machine uses.
#[derive(Clone)]
pub(crate) struct Words(Interner<Sym>);

impl Words {
    pub fn new() -> Self {
        Self(Interner::new())
    }

    pub fn label(&mut self, word: &[Sym]) -> Label {
        match word {
            [] => Label::EMPTY,
            [letter] => Label(*letter),
            _ => Label(Sym(FIRST_LONG + self.0.intern(word).0 as u32)),
        }
    }

    pub fn get<'a>(&'a self, label: &'a Label) -> &'a [Sym] {
        match label.0.0 {
            u32::MAX => &[],
            0..FIRST_LONG => core::slice::from_ref(&label.0),
            long => self.0.get((long - FIRST_LONG) as usize),
        }
    }

    /// The label here of what `label` means in `source`.
    pub fn import(&mut self, source: &Self, label: Label) -> Label {
        self.label(source.get(&label))
    }

    /// Like [`import`](Self::import), with each letter looked up in `map`.
    pub fn translate(&mut self, source: &Self, label: Label, map: &[Sym]) -> Label {
        match source.get(&label) {
            [letter] => Label(map[letter.index()]),
            word => self.label(&word.iter().map(|sym| map[sym.index()]).collect_vec()),
        }
    }

    pub fn join(&mut self, head: &[Sym], tail: &[Sym]) -> Label {
        if head.is_empty() { self.label(tail) } else { self.label(&[head, tail].concat()) }
    }
}

pub(crate) fn common_prefix(left: &[Sym], right: &[Sym]) -> usize {
    left.iter().zip(right).take_while(|(a, b)| a == b).count()
}
