//! Listing the words that a machine accepts.

use alloc::{borrow::Cow, vec, vec::Vec};

use super::{Alphabet, Letter, Transducer};
use crate::Error;
use crate::compact::Sort;
use crate::graph::{Graph, StateId, Sym};

impl Graph {
    /// The minimal automaton of the accepted inputs.
    pub(crate) fn input_language(&self) -> Result<Self, Error> {
        let graph =
            if self.is_deterministic() { Cow::Borrowed(self) } else { Cow::Owned(self.subsets()?) };
        graph.without_outputs().merged()
    }
}

/// The iterator of [`Transducer::language`].
#[must_use = "iterators are lazy"]
pub struct Language<L> {
    graph: Graph,
    letters: Alphabet<L>,
    longest: usize,
    /// `finishing[n]` lists the states that accept a word of exactly `n` letters, ascending; so the
    /// search never enters a dead end.
    finishing: Vec<Vec<StateId>>,
    predecessors: crate::graph::reach::Adjacency,
    /// The states along the current prefix, each with the number of its edges already tried.
    path: Vec<(StateId, usize)>,
    prefix: Vec<Sym>,
}

impl<L> Language<L> {
    /// Starts on the words that are one letter longer, if there can be any.
    fn lengthen(&mut self) -> Option<()> {
        let graph = &self.graph;
        let mut states: Vec<_> = match self.finishing.last() {
            None => graph.states().filter(|&state| graph[state].accept.is_some()).collect(),
            Some(last) => last
                .iter()
                .flat_map(|state| self.predecessors.of(state.index()))
                .map(|&p| StateId(p))
                .collect(),
        };
        states.arrange();
        states.dedup();
        if states.is_empty() || self.finishing.len() > self.longest {
            return None;
        }
        self.path = graph
            .initial
            .iter()
            .filter(|start| states.contains(start))
            .map(|&start| (start, 0))
            .collect();
        self.finishing.push(states);
        Some(())
    }
}

impl<L: Letter> Iterator for Language<L> {
    type Item = Vec<L>;

    fn next(&mut self) -> Option<Vec<L>> {
        loop {
            let Some((state, tried)) = self.path.pop() else {
                self.lengthen()?;
                continue;
            };
            self.prefix.truncate(self.path.len());
            let Some(left) = (self.finishing.len() - 1 - self.prefix.len()).checked_sub(1) else {
                return Some(self.letters.spell(&self.prefix));
            };
            let mut edges = self.graph[state].edges.iter().enumerate().skip(tried);
            if let Some((at, edge)) =
                edges.find(|(_, edge)| self.finishing[left].binary_search(&edge.to).is_ok())
            {
                self.path.extend([(state, at + 1), (edge.to, 0)]);
                self.prefix.push(edge.letter());
            }
        }
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The accepted inputs of at most `longest` letters, each once: by length, and then in alphabet
    /// order. They are found lazily, so `longest` may be `usize::MAX`; the iterator holds at most a
    /// list of states for each letter of the word at hand.
    pub fn language(&self, longest: usize) -> Result<Language<I>, Error> {
        let graph = self.graph.input_language()?;
        let predecessors = graph.predecessors(|_| true);
        let letters = self.reads.clone();
        Ok(Language {
            graph,
            letters,
            longest,
            finishing: vec![],
            predecessors,
            path: vec![],
            prefix: vec![],
        })
    }
}
