//! Automata for single words and simple languages.

use alloc::{vec, vec::Vec};

use super::numbered;
use crate::collect::Collect;
use crate::{Automaton, Letter};

/// The words of one letter.
pub fn any_letter<L: Letter + Ord>(alphabet: impl IntoIterator<Item = L>) -> Automaton<L> {
    numbered(alphabet, 2, |state, _| (state == 0).then_some((1, [])), |state| state == 1)
}

/// All words.
pub fn any_word<L: Letter + Ord>(alphabet: impl IntoIterator<Item = L>) -> Automaton<L> {
    numbered(alphabet, 1, |_, _| Some((0, [])), |_| true)
}

/// The empty word alone, over the empty alphabet.
#[must_use]
pub fn empty_word<L: Letter + Ord>() -> Automaton<L> {
    word([])
}

/// One word alone, over its own letters.
pub fn word<L: Letter + Ord>(word: impl IntoIterator<Item = L>) -> Automaton<L> {
    let mut machine = Automaton::new([]);
    let mut state = machine.graph.add_state();
    machine.graph.initial.push(state);
    for letter in word {
        let next = machine.graph.add_state();
        let edge = machine.edge(next, [letter], []);
        machine.graph[state].edges.push(edge);
        state = next;
    }
    machine.accept(state, []);
    machine.sorted(true)
}

/// Finds a word in a text, by the method of Knuth, Morris and Pratt. A state is the length of the
/// longest prefix of the word that the text ends in.
pub(super) struct Matcher<L> {
    pub word: Vec<L>,
    /// For each state, the longest shorter prefix that the text also ends in.
    fallback: Vec<usize>,
    /// The same, passing over prefixes that wait for the letter which has just failed.
    shortcut: Vec<usize>,
}

impl<L: Letter> Matcher<L> {
    pub fn new(word: impl IntoIterator<Item = L>) -> Self {
        let mut this =
            Self { word: word.into_iter().collect_vec(), fallback: vec![0, 0], shortcut: vec![0] };
        for end in 1..this.word.len() {
            let shorter = this.fallback[end];
            let same = this.word[shorter] == this.word[end];
            this.shortcut.push(if same { this.shortcut[shorter] } else { shorter });
            this.fallback.push(this.step(shorter, &this.word[end]));
        }
        this.shortcut.push(this.overlap());
        this
    }

    pub fn step(&self, mut matched: usize, letter: &L) -> usize {
        while matched > 0 && self.word.get(matched) != Some(letter) {
            matched = self.shortcut[matched];
        }
        matched + usize::from(self.word.get(matched) == Some(letter))
    }

    /// The state to go on from after a full match.
    pub fn overlap(&self) -> usize {
        self.fallback[self.word.len()]
    }

    /// `alphabet`, and then any letter of the word that it lacks.
    pub fn letters(&self, alphabet: impl IntoIterator<Item = L>) -> Vec<L> {
        alphabet.into_iter().chain(self.word.iter().cloned()).collect_vec()
    }
}

/// The words in which `word` occurs; deterministic and complete. A letter of `word` that `alphabet`
/// lacks is added to it.
pub fn contains_word<L: Letter + Ord>(
    word: impl IntoIterator<Item = L>,
    alphabet: impl IntoIterator<Item = L>,
) -> Automaton<L> {
    let matcher = Matcher::new(word);
    let found = matcher.word.len();
    let step = |state, letter: &L| {
        Some((if state == found { found } else { matcher.step(state, letter) }, []))
    };
    numbered(matcher.letters(alphabet), found + 1, step, |state| state == found)
}
