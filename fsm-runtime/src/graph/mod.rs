//! The machine that every algorithm works on: states and letters are numbers.
//!
//! Nothing here is generic, so each algorithm is compiled once, whatever the letter types.

mod intern;
mod label;
mod prefixes;
pub(crate) mod reach;

use alloc::{borrow::Cow, boxed::Box, format, string::String, string::ToString, vec::Vec};
use core::{fmt, ops};

pub(crate) use intern::Hash;
pub use intern::Interner;
pub(crate) use label::{Label, Sym, Words, common_prefix};
pub(crate) use prefixes::{Prefix, PrefixTree};

use crate::collect::Collect;
use crate::{Error, Limits};

/// A state of an owned machine. States are numbered from 0 without gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct StateId(pub(crate) u32);

impl StateId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The state's number, which indexes every per-state result.
    #[must_use]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub input: Label,
    pub output: Label,
    pub to: StateId,
}

impl Edge {
    pub fn silent(output: Label, to: StateId) -> Self {
        Self { input: Label::EMPTY, output, to }
    }

    /// The letter read, in a graph that [`Graph::reads_letters`].
    pub fn letter(&self) -> Sym {
        Sym(self.input.key())
    }
}

#[derive(Clone, Default)]
pub(crate) struct Node {
    /// Sorted by input label.
    pub edges: Vec<Edge>,
    /// The final output of a final state.
    pub accept: Option<Label>,
}

impl Node {
    /// The bytes that a [`Meter`](crate::limits::Meter) is charged for this node.
    pub fn size(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.edges[..])
    }

    /// The edges whose input is exactly `input`.
    pub fn reading(&self, input: Label) -> &[Edge] {
        let edges = &self.edges[..];
        // In a complete deterministic machine, a letter's number is its edge's position.
        let guess = input.key() as usize;
        let start = match edges.get(guess) {
            Some(edge)
                if edge.input == input && (guess == 0 || edges[guess - 1].input != input) =>
            {
                guess
            }
            _ => edges.partition_point(|edge| edge.input < input),
        };
        let mut end = start;
        while end < edges.len() && edges[end].input == input {
            end += 1;
        }
        &edges[start..end]
    }

    pub fn step(&self, letter: Sym) -> Option<&Edge> {
        self.reading(Label::single(letter)).first()
    }

    pub fn reads_letters(&self) -> bool {
        self.edges.last().is_none_or(|edge| edge.input.letter().is_some())
    }

    pub fn is_deterministic(&self) -> bool {
        self.reads_letters() && self.edges.windows(2).all(|pair| pair[0].input != pair[1].input)
    }

    /// Restores the order of the edges, and drops repeated ones.
    pub fn tidy(&mut self) {
        if !self.edges.is_sorted_by(|a, b| a.input.key() < b.input.key()) {
            self.edges.sort_unstable();
            self.edges.dedup();
        }
    }
}

#[derive(Clone)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub initial: Vec<StateId>,
    pub words: Words,
    /// May be shorter than `nodes`; a state without a name goes by its number.
    pub names: Vec<Option<Box<str>>>,
    pub limits: Limits,
}

/// Products and subsets are named after their parts only up to this many states and bytes.
const MOST_DERIVED_NAMES: usize = 10_000;
const LONGEST_DERIVED_NAME: usize = 64;

impl Graph {
    pub fn new(limits: Limits) -> Self {
        Self {
            nodes: Vec::new(),
            initial: Vec::new(),
            words: Words::new(),
            names: Vec::new(),
            limits,
        }
    }

    /// No states, but this graph's labels stay valid.
    pub fn sibling(&self) -> Self {
        Self { words: self.words.clone(), ..Self::new(self.limits) }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        (0..self.len() as u32).map(StateId)
    }

    pub fn edges(&self) -> impl Iterator<Item = (StateId, &Edge)> {
        self.states().flat_map(|from| self[from].edges.iter().map(move |edge| (from, edge)))
    }

    /// For each state, the transitions into it, each with its source.
    pub fn incoming(&self) -> Vec<Vec<(StateId, &Edge)>> {
        let mut incoming = alloc::vec![Vec::new(); self.len()];
        for (from, edge) in self.edges() {
            incoming[edge.to.index()].push((from, edge));
        }
        incoming
    }

    pub fn edge_count(&self) -> usize {
        self.nodes.iter().map(|node| node.edges.len()).sum()
    }

    pub fn word<'a>(&'a self, label: &'a Label) -> &'a [Sym] {
        self.words.get(label)
    }

    pub fn final_word(&self, state: StateId) -> Option<&[Sym]> {
        self[state].accept.as_ref().map(|label| self.word(label))
    }

    pub fn push(&mut self, node: Node) -> StateId {
        self.nodes.push(node);
        StateId::new(self.len() - 1)
    }

    pub fn add_state(&mut self) -> StateId {
        self.push(Node::default())
    }

    /// Adds an edge in its place, unless it is there already.
    pub fn add_edge(&mut self, from: StateId, edge: Edge) -> bool {
        if self[from].reading(edge.input).contains(&edge) {
            return false;
        }
        let edges = &mut self[from].edges;
        edges.insert(edges.partition_point(|other| other.input <= edge.input), edge);
        true
    }

    pub fn tidy(&mut self) {
        for node in &mut self.nodes {
            node.tidy();
        }
        self.initial.sort_unstable();
        self.initial.dedup();
    }

    pub fn given_name(&self, state: StateId) -> Option<&str> {
        self.names.get(state.index())?.as_deref()
    }

    pub fn name(&self, state: StateId) -> String {
        self.given_name(state).map_or_else(|| state.to_string(), String::from)
    }

    pub fn set_name(&mut self, state: StateId, name: Option<&str>) {
        if name.is_some() && self.names.len() <= state.index() {
            self.names.resize(state.index() + 1, None);
        }
        if let Some(slot) = self.names.get_mut(state.index()) {
            *slot = name.map(Box::from);
        }
    }

    /// Names each state after its parts, if the parts have names and the result stays readable.
    pub fn derive_names(&mut self, parts: &[&Self], mut name: impl FnMut(StateId) -> String) {
        if self.len() <= MOST_DERIVED_NAMES && parts.iter().any(|part| !part.names.is_empty()) {
            for state in self.states() {
                let name = name(state);
                self.set_name(state, (name.len() <= LONGEST_DERIVED_NAME).then_some(&name));
            }
        }
    }

    pub fn name_pairs(&mut self, left: &Self, right: &Self, pairs: &Interner<u32>) {
        self.derive_names(&[left, right], |state| match *pairs.get(state.index()) {
            [p, q] => format!("({}, {})", left.name(StateId(p)), right.name(StateId(q))),
            _ => state.to_string(),
        });
    }

    /// Whether every edge reads exactly one letter.
    pub fn reads_letters(&self) -> bool {
        self.nodes.iter().all(Node::reads_letters)
    }

    pub fn writes(&self) -> bool {
        self.nodes.iter().any(|node| {
            node.accept.is_some_and(|word| !word.is_empty())
                || node.edges.iter().any(|edge| !edge.output.is_empty())
        })
    }

    fn first_choice(&self) -> Option<StateId> {
        let second_start = self.initial.get(1).copied();
        second_start.or_else(|| self.states().find(|&state| !self[state].is_deterministic()))
    }

    pub fn is_deterministic(&self) -> bool {
        self.first_choice().is_none()
    }

    pub fn require_deterministic(&self) -> Result<(), Error> {
        match self.first_choice() {
            Some(state) => Err(Error::Nondeterministic { state: self.name(state) }),
            None => Ok(()),
        }
    }

    /// The first state that cannot read one of the first `letters` letters, and that letter.
    pub fn first_gap(&self, letters: usize) -> Option<(StateId, Sym)> {
        self.states().find_map(|state| {
            let missing = (0..letters).map(Sym::new).find(|&sym| self[state].step(sym).is_none());
            Some((state, missing?))
        })
    }

    /// The same states and edges, with labels from `input` and `output`. Final outputs go through
    /// `output`; both closures are given the new graph's words.
    pub fn map_labels(
        &self,
        mut input: impl FnMut(&mut Words, &Edge) -> Label,
        mut output: impl FnMut(&mut Words, Label) -> Label,
    ) -> Self {
        let mut words = Words::new();
        let mut nodes = self.nodes.clone();
        for node in &mut nodes {
            node.accept = node.accept.map(|label| output(&mut words, label));
            for edge in &mut node.edges {
                edge.input = input(&mut words, edge);
                edge.output = output(&mut words, edge.output);
            }
            node.tidy();
        }
        let (initial, names) = (self.initial.clone(), self.names.clone());
        Self { nodes, initial, words, names, limits: self.limits }
    }

    /// The graph over other alphabets, in which letter `i` has the number `inputs[i]` or `outputs[i]`.
    pub fn renumber_letters(&self, inputs: &[Sym], outputs: &[Sym]) -> Cow<'_, Self> {
        let keeps = |map: &[Sym]| map.iter().enumerate().all(|(index, sym)| sym.index() == index);
        if keeps(inputs) && keeps(outputs) {
            return Cow::Borrowed(self);
        }
        Cow::Owned(self.map_labels(
            |words, edge| words.translate(&self.words, edge.input, inputs),
            |words, label| words.translate(&self.words, label, outputs),
        ))
    }

    /// The graph on the states `kept`, in that order. An edge goes to `target` of its old end, or
    /// is dropped.
    pub fn rebuild(&self, kept: &[StateId], target: &[Option<StateId>]) -> Self {
        let mut graph = self.sibling();
        graph.nodes.reserve_exact(kept.len());
        for &old in kept {
            let mut edges = self[old].edges.clone();
            edges.retain_mut(|edge| target[edge.to.index()].map(|to| edge.to = to).is_some());
            let state = graph.push(Node { edges, accept: self[old].accept });
            graph.set_name(state, self.given_name(old));
        }
        graph.initial = self.initial.iter().filter_map(|state| target[state.index()]).collect_vec();
        graph.tidy();
        graph
    }

    /// The graph on the states `kept`, numbered in that order.
    pub fn select(&self, kept: &[StateId]) -> Self {
        let mut target = alloc::vec![None; self.len()];
        for (index, state) in kept.iter().enumerate() {
            target[state.index()] = Some(StateId::new(index));
        }
        self.rebuild(kept, &target)
    }
}

impl ops::Index<StateId> for Graph {
    type Output = Node;

    fn index(&self, state: StateId) -> &Node {
        &self.nodes[state.0 as usize]
    }
}

impl ops::IndexMut<StateId> for Graph {
    fn index_mut(&mut self, state: StateId) -> &mut Node {
        &mut self.nodes[state.0 as usize]
    }
}
