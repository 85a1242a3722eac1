//! Moving outputs earlier, so that more states merge.

use alloc::{collections::VecDeque, vec, vec::Vec};

use crate::collect::Collect;
use crate::graph::{Graph, Label, StateId, Sym, common_prefix};
use crate::{Error, Letter, Transducer};

/// Whether the initial states may give up the start of their output too.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Pinned,
    Free,
}

impl Graph {
    /// For each state of a trim graph, the longest word that all its outputs begin with.
    fn common_prefixes(&self, start: Start) -> Result<Vec<Vec<Sym>>, Error> {
        let mut meter = self.limits.meter();
        let incoming = self.incoming();
        let mut prefixes =
            self.states().map(|s| self.final_word(s).map(<[Sym]>::to_vec)).collect_vec();
        if start == Start::Pinned {
            for state in &self.initial {
                prefixes[state.index()] = Some(Vec::new());
            }
        }
        let mut queued = prefixes.iter().map(Option::is_some).collect_vec();
        let mut queue =
            VecDeque::from((0..self.len()).filter(|&state| queued[state]).collect_vec());
        while let Some(state) = queue.pop_front() {
            queued[state] = false;
            let ahead = prefixes[state].clone().unwrap_or_default();
            for (from, edge) in &incoming[state] {
                let word = [self.word(&edge.output), &ahead].concat();
                meter.work(8 + word.len())?;
                match &mut prefixes[from.index()] {
                    Some(known) if word.starts_with(known) => continue,
                    Some(known) => known.truncate(common_prefix(known, &word)),
                    unknown => meter.store(size_of_val(&unknown.insert(word)[..]))?,
                }
                if !core::mem::replace(&mut queued[from.index()], true) {
                    queue.push_back(from.index());
                }
            }
        }
        Ok(prefixes.into_iter().map(Option::unwrap_or_default).collect_vec())
    }

    /// Rewrites each output. `rewrite` gets the source, the word and, unless the word is a final
    /// output, the target.
    fn rewrite_outputs(
        &self,
        rewrite: impl Fn(StateId, &[Sym], Option<StateId>) -> Vec<Sym>,
    ) -> Self {
        let mut graph = self.sibling();
        graph.initial = self.initial.clone();
        graph.names = self.names.clone();
        for from in self.states() {
            let mut node = self[from].clone();
            let mut redo =
                |label: Label, to| graph.words.label(&rewrite(from, self.word(&label), to));
            node.accept = node.accept.map(|label| redo(label, None));
            for edge in &mut node.edges {
                edge.output = redo(edge.output, Some(edge.to));
            }
            node.tidy();
            graph.push(node);
        }
        graph
    }

    /// The graph in which each state's `early` word is written before the state is entered.
    fn advanced(&self, early: &[Vec<Sym>]) -> Self {
        self.rewrite_outputs(|from, word, to| {
            let ahead = to.map_or(&[][..], |to| &early[to.index()]);
            word.iter().chain(ahead).skip(early[from.index()].len()).copied().collect_vec()
        })
    }

    /// What each state must hold back so that the initial state, 0, owes exactly `opening`; `None`
    /// if some way back to it does not end in that word.
    fn held_back(&self, opening: &[Sym]) -> Option<Vec<Vec<Sym>>> {
        let incoming = self.incoming();
        // Each state holds back a prefix of `opening`, or a suffix of a longer such prefix.
        let mut held: Vec<&[Sym]> = vec![&[]; self.len()];
        held[0] = opening;
        let mut open = vec![0];
        while let Some(state) = open.pop() {
            for (from, edge) in &incoming[state] {
                let (wanted, written) = (held[state], self.word(&edge.output));
                if written.ends_with(wanted) {
                    continue;
                }
                let rest = wanted.strip_suffix(written)?;
                if !held[from.index()].ends_with(rest) {
                    rest.strip_suffix(held[from.index()])?;
                    held[from.index()] = rest;
                    open.push(from.index());
                }
            }
        }
        Some(held.into_iter().map(<[Sym]>::to_vec).collect_vec())
    }

    /// The smallest deterministic graph for the function of this trim, deterministic one.
    ///
    /// Writing everything as early as possible and merging gives the minimum (Choffrut), but may
    /// leave a word to write before the first letter. Either the ways back to the initial state can
    /// hold that word back, or one more state is needed.
    fn smallest(&self) -> Result<Self, Error> {
        let early = self.common_prefixes(Start::Free)?;
        let mut graph = self.advanced(&early).merged()?;
        let Some(opening) = self.initial.first().map(|start| &early[start.index()]) else {
            return Ok(graph);
        };
        if let Some(held) = graph.held_back(opening) {
            return Ok(graph.rewrite_outputs(|from, word, to| {
                let mut word = [&held[from.index()], word].concat();
                word.truncate(word.len() - to.map_or(0, |to| held[to.index()].len()));
                word
            }));
        }
        graph.initial = vec![graph.copy_writing(StateId(0), opening)];
        Ok(graph.select(&graph.breadth_first()))
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The trim machine in which each letter is written as early as it is certain, except that
    /// nothing is written before an initial state.
    pub fn push_outputs(&self) -> Result<Self, Error> {
        let graph = self.graph.trim();
        Ok(self.with_graph(graph.advanced(&graph.common_prefixes(Start::Pinned)?)))
    }

    /// Trims, moves outputs earlier and merges states; the outputs for each input stay the same.
    ///
    /// For a deterministic machine, no deterministic machine for the same function has fewer states
    /// than the result. A nondeterministic machine is not determinised.
    pub fn simplify(&self) -> Result<Self, Error> {
        let graph = self.graph.trim();
        if graph.is_deterministic() {
            return Ok(self.with_graph(graph.smallest()?));
        }
        let (pushed, unmoved) = (self.push_outputs()?.graph.merged()?, graph.merged()?);
        Ok(self.with_graph(if pushed.len() <= unmoved.len() { pushed } else { unmoved }))
    }
}
