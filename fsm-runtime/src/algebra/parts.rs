//! Parts of a machine, and its completion.

use alloc::vec::Vec;

use crate::collect::Collect;
use crate::graph::{Edge, Graph, Label, Node, StateId, Sym};
use crate::limits::product;
use crate::{Automaton, Error, Letter, Limit, Transducer};

impl Graph {
    /// Sends each missing letter to a new sink. Every edge must read one letter.
    pub(crate) fn complete(&mut self, letters: usize) -> Result<(), Error> {
        if !self.initial.is_empty() && self.first_gap(letters).is_none() {
            return Ok(());
        }
        let sink = self.add_state();
        self.limits.require(Limit::Memory, product(&[self.len(), letters, size_of::<Edge>()]))?;
        if self.initial.is_empty() {
            self.initial.push(sink);
        }
        for node in &mut self.nodes {
            let missing = (0..letters).map(Sym::new).filter(|&sym| node.step(sym).is_none());
            let to_sink = |sym| Edge { input: Label::single(sym), output: Label::EMPTY, to: sink };
            let added = missing.map(to_sink).collect_vec();
            node.edges.extend(added);
            node.tidy();
        }
        Ok(())
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The states that an initial state reaches.
    #[must_use]
    pub fn accessible(&self) -> Self {
        self.with_graph(self.graph.keep(&self.graph.reachable()).into_owned())
    }

    /// The states that reach a final state.
    #[must_use]
    pub fn coaccessible(&self) -> Self {
        self.with_graph(self.graph.keep(&self.graph.live()).into_owned())
    }

    /// The states on an accepting path: those that are accessible and coaccessible.
    #[must_use]
    pub fn trim(&self) -> Self {
        self.with_graph(self.graph.trim().into_owned())
    }

    /// The given states and the transitions between them.
    pub fn restrict(&self, states: &[StateId]) -> Result<Self, Error> {
        let mut wanted = alloc::vec![false; self.graph.len()];
        for &state in states {
            wanted[self.check(state)?.index()] = true;
        }
        Ok(self.with_graph(self.graph.keep(&wanted).into_owned()))
    }

    /// The states of each strongly connected component that cannot be left.
    /// [`restrict`](Self::restrict) makes a machine of one.
    #[must_use]
    pub fn final_components(&self) -> Vec<Vec<StateId>> {
        let components = self.graph.successors(|_| true).final_components().into_iter();
        components.map(|states| states.into_iter().map(StateId::new).collect_vec()).collect_vec()
    }

    /// The machine with every missing transition sent to a new, non-final state, if one is missing.
    /// The machine must be deterministic.
    pub fn complete(&self) -> Result<Self, Error> {
        self.graph.require_deterministic()?;
        let mut graph = self.graph.clone();
        graph.complete(self.reads.len())?;
        Ok(self.with_graph(graph))
    }
}

impl<L: Letter> Automaton<L> {
    /// The complete deterministic automaton of the words over the alphabet that this one rejects.
    pub fn complement(&self) -> Result<Self, Error> {
        let mut graph = self.graph.deterministic(self.spelling())?.into_owned();
        graph.complete(self.reads.len())?;
        for Node { accept, .. } in &mut graph.nodes {
            *accept = accept.xor(Some(Label::EMPTY));
        }
        Ok(self.with_graph(graph))
    }
}
