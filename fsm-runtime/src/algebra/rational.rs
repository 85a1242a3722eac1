//! Union, concatenation, star and reversal.

use alloc::{vec, vec::Vec};

use crate::collect::Collect;
use crate::graph::{Edge, Graph, Interner, Label, Node, StateId, Words};
use crate::machine::Aligned;
use crate::{Letter, Transducer};

/// Up to so many states are joined to each of some others directly.
const FEW: usize = 8;

impl Graph {
    /// Adds the states of `other`, and gives the new numbers of its initial ones.
    fn append(&mut self, other: &Self) -> Vec<StateId> {
        let offset = self.len() as u32;
        let shift = |state: StateId| StateId(state.0 + offset);
        for old in other.states() {
            let mut node = other[old].clone();
            let mut import = |label| self.words.import(&other.words, label);
            node.accept = node.accept.map(&mut import);
            for edge in &mut node.edges {
                *edge = Edge {
                    input: import(edge.input),
                    output: import(edge.output),
                    to: shift(edge.to),
                };
            }
            node.tidy();
            let state = self.push(node);
            self.set_name(state, other.given_name(old));
        }
        self.prime_repeated_names(offset as usize);
        other.initial.iter().copied().map(shift).collect_vec()
    }

    /// Adds primes to the names from state `first` on, until they differ from the earlier ones.
    fn prime_repeated_names(&mut self, first: usize) {
        let (earlier, later) = self.names.split_at_mut_checked(first).unwrap_or_default();
        let mut taken = Interner::new();
        let mut is_free = |name: &str| taken.intern(&name.chars().map(u32::from).collect_vec()).1;
        for name in earlier.iter().flatten() {
            _ = is_free(name);
        }
        for name in later.iter_mut().flatten() {
            while !is_free(name) {
                *name = alloc::format!("{name}'").into();
            }
        }
    }

    /// Lets each final state among the first `count` go on to `targets` instead of ending.
    fn continue_at(&mut self, count: usize, targets: &[StateId]) {
        for node in &mut self.nodes[..count] {
            if let Some(output) = node.accept.take() {
                node.edges.extend(targets.iter().map(|&to| Edge::silent(output, to)));
                node.tidy();
            }
        }
    }

    /// Moves every final output onto a silent edge to one new final state, if there is any.
    pub(crate) fn unfold_final_outputs(&mut self) {
        let end = StateId::new(self.len());
        let mut needed = false;
        for node in &mut self.nodes {
            if let Some(output) = node.accept.take_if(|output| !output.is_empty()) {
                node.edges.push(Edge::silent(output, end));
                needed = true;
            }
        }
        if needed {
            self.push(Node { edges: Vec::new(), accept: Some(Label::EMPTY) });
        }
    }

    pub(crate) fn reverse(&self) -> Self {
        let mut forward = self.clone();
        forward.unfold_final_outputs();
        let mut nodes = vec![Node::default(); forward.len()];
        let mut words = Words::new();
        let mut backwards =
            |label: Label| words.label(&forward.word(&label).iter().rev().copied().collect_vec());
        for (to, edge) in forward.edges() {
            let (input, output) = (backwards(edge.input), backwards(edge.output));
            nodes[edge.to.index()].edges.push(Edge { input, output, to });
        }
        for state in &forward.initial {
            nodes[state.index()].accept = Some(Label::EMPTY);
        }
        let initial =
            forward.states().filter(|&state| forward[state].accept.is_some()).collect_vec();
        let mut graph = Self { nodes, initial, words, ..forward };
        graph.tidy();
        graph
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// Both machines side by side, with no state added. A name that both use gets a prime in `other`.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let Aligned { left, right, reads, writes } = self.align(other);
        let mut graph = left.into_owned();
        let initial = graph.append(&right);
        graph.initial.extend(initial);
        Self::assemble(graph, reads, writes)
    }

    /// This machine on the first part of a word, then `other` on the rest. If many final states
    /// meet many initial ones, a state is added between them.
    #[must_use]
    pub fn concat(&self, other: &Self) -> Self {
        let Aligned { left, right, reads, writes } = self.align(other);
        let mut graph = left.into_owned();
        let mut second = graph.append(&right);
        if second.len() > FEW
            && graph.nodes[..self.graph.len()].iter().filter(|node| node.accept.is_some()).count()
                > FEW
        {
            let edges = second.iter().map(|&to| Edge::silent(Label::EMPTY, to)).collect_vec();
            second = vec![graph.push(Node { edges, accept: None })];
        }
        graph.continue_at(self.graph.len(), &second);
        Self::assemble(graph, reads, writes)
    }

    /// Any number of runs of this machine, one after the other. One state is added.
    #[must_use]
    pub fn star(&self) -> Self {
        let mut graph = self.graph.clone();
        let edges = graph.initial.iter().map(|&to| Edge::silent(Label::EMPTY, to)).collect_vec();
        let hub = graph.push(Node { edges, accept: Some(Label::EMPTY) });
        graph.continue_at(self.graph.len(), &[hub]);
        graph.initial = vec![hub];
        self.with_graph(graph)
    }

    /// The machine that reads every word backwards and writes its output backwards.
    #[must_use]
    pub fn reverse(&self) -> Self {
        self.with_graph(self.graph.reverse())
    }
}
