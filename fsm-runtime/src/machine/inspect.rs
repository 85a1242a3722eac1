//! Looking inside a machine. A state that the machine lacks has no transitions and no flags.

use alloc::{string::String, vec::Vec};

use super::{Letter, Transducer};
use crate::collect::Collect;
use crate::graph::{Edge, StateId};

/// One transition of a [`Transducer`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct Transition<I, O> {
    /// Where it starts.
    pub from: StateId,
    /// Where it ends.
    pub to: StateId,
    /// What it reads.
    pub input: Vec<I>,
    /// What it writes.
    pub output: Vec<O>,
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The number of states.
    #[must_use]
    pub fn state_count(&self) -> usize {
        self.graph.len()
    }

    /// The number of transitions.
    #[must_use]
    pub fn transition_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The letters that the machine is meant to read, in alphabet order.
    #[must_use]
    pub fn input_alphabet(&self) -> &[I] {
        self.reads.letters()
    }

    /// The letters that the machine may write.
    #[must_use]
    pub fn output_alphabet(&self) -> &[O] {
        self.writes.letters()
    }

    /// All states, in the order of their numbers.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<I, O> {
        self.graph.states()
    }

    /// The initial states.
    #[must_use]
    pub fn initial_states(&self) -> &[StateId] {
        &self.graph.initial
    }

    /// The final states.
    pub fn final_states(&self) -> impl Iterator<Item = StateId> {
        self.states().filter(|&state| self.graph[state].accept.is_some())
    }

    /// The name of a state, or its number if it has none.
    #[must_use]
    pub fn state_name(&self, state: StateId) -> String {
        self.graph.name(state)
    }

    /// The final output of a state, or `None` if it is not final.
    #[must_use]
    pub fn final_output(&self, state: StateId) -> Option<Vec<O>> {
        Some(self.writes.spell(self.graph.final_word(self.check(state).ok()?)?))
    }

    pub(crate) fn transition(&self, from: StateId, edge: &Edge) -> Transition<I, O> {
        let input = self.reads.spell(self.graph.word(&edge.input));
        let output = self.writes.spell(self.graph.word(&edge.output));
        Transition { from, to: edge.to, input, output }
    }

    /// All transitions, by state and then in alphabet order.
    pub fn transitions(&self) -> impl Iterator<Item = Transition<I, O>> {
        self.graph.edges().map(|(from, edge)| self.transition(from, edge))
    }

    /// The transitions that leave a state.
    pub fn transitions_from(&self, from: StateId) -> impl Iterator<Item = Transition<I, O>> {
        let edges = self.graph.nodes.get(from.index()).map_or(&[][..], |node| &node.edges);
        edges.iter().map(move |edge| self.transition(from, edge))
    }

    /// The states from which `state` can be reached, itself included, by reading only letters
    /// that are `allowed`.
    pub fn predecessors(&self, state: StateId, allowed: impl Fn(&I) -> bool) -> Vec<StateId> {
        let follow = |edge: &Edge| {
            self.graph.word(&edge.input).iter().all(|&sym| allowed(self.reads.letter(sym)))
        };
        let start = self.check(state).map(StateId::index);
        let reached = self.graph.predecessors(follow).reached_from(Vec::from_iter(start));
        self.states().filter(|state| reached[state.index()]).collect_vec()
    }

    /// Whether there is at most one initial state, every transition reads one letter, and no state
    /// has two transitions for the same letter. [`check_deterministic`](Self::check_deterministic)
    /// also says why not.
    #[must_use]
    pub fn is_deterministic(&self) -> bool {
        self.graph.is_deterministic()
    }

    /// Whether each state has exactly one transition for each letter, and no other.
    /// [`check_complete`](Self::check_complete) also says why not.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        (self.graph.nodes.iter())
            .all(|node| node.edges.len() == self.reads.len() && node.is_deterministic())
    }

    /// Whether all states hang together when transitions are followed in either direction.
    #[must_use]
    pub fn is_connected(&self) -> bool {
        let both_ways = |(from, edge): (StateId, &Edge)| [(from.0, edge.to.0), (edge.to.0, from.0)];
        let pairs = self.graph.edges().flat_map(both_ways).collect_vec();
        let neighbours = crate::graph::reach::Adjacency::new(self.graph.len(), &pairs);
        !neighbours.reached_from((0..self.graph.len()).take(1).collect_vec()).contains(&false)
    }
}
