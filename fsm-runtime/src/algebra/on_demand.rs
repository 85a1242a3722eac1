//! The deterministic form of a graph, built only as far as a search looks at it.

use alloc::{borrow::Cow, boxed::Box, vec::Vec};

use super::residues::Residues;
use super::subsets::Subsets;
use crate::Error;
use crate::checks::Spelling;
use crate::graph::{Graph, Node, StateId, Sym};

/// A trim graph that has a deterministic form, and no edge that reads several letters.
pub(crate) struct Determinizable<'a>(Cow<'a, Graph>);

impl<'a> Determinizable<'a> {
    pub fn new(graph: &'a Graph, spelling: &dyn Spelling) -> Result<Self, Error> {
        if graph.is_deterministic() || !graph.writes() {
            return Ok(Self(graph.searchable()));
        }
        Ok(Self(Cow::Owned(graph.without_obstacle(spelling)?)))
    }

    /// The whole deterministic form.
    pub fn determinized(&self) -> Result<Determinizable<'_>, Error> {
        let graph = self.graph();
        Ok(Determinizable(if graph.is_deterministic() {
            Cow::Borrowed(graph)
        } else if graph.writes() {
            Cow::Owned(Residues::new(graph).build()?)
        } else {
            Cow::Owned(graph.subsets()?)
        }))
    }

    pub fn graph(&self) -> &Graph {
        &self.0
    }
}

enum Construction<'a> {
    /// The graph is deterministic as it stands.
    Given(&'a Graph),
    Subsets(Box<Subsets<'a>>),
    Residues(Box<Residues<'a>>),
}

/// A deterministic graph whose states are sets of another's, numbered as they are met.
pub(crate) struct OnDemand<'a> {
    construction: Construction<'a>,
    /// The nodes that have been asked for.
    nodes: Vec<Option<Node>>,
    pub start: Option<StateId>,
}

impl<'a> OnDemand<'a> {
    pub fn new(source: &'a Determinizable<'_>) -> Self {
        let graph = source.graph();
        let (start, construction) = if graph.is_deterministic() {
            (graph.initial.first().copied(), Construction::Given(graph))
        } else if graph.writes() {
            let mut residues = Box::new(Residues::new(graph));
            (residues.start(), Construction::Residues(residues))
        } else {
            let mut subsets = Box::new(Subsets::new(graph));
            (subsets.start(), Construction::Subsets(subsets))
        };
        Self { construction, nodes: Vec::new(), start }
    }

    /// The next state and the output, if `state` can read `letter`.
    pub fn step(
        &mut self,
        state: StateId,
        letter: Sym,
    ) -> Result<Option<(StateId, &[Sym])>, Error> {
        if let Construction::Given(graph) = self.construction {
            return Ok(graph[state].step(letter).map(|edge| (edge.to, graph.word(&edge.output))));
        }
        if self.nodes.len() <= state.index() {
            self.nodes.resize(state.index() + 1, None);
        }
        let node = match (&mut self.nodes[state.index()], &mut self.construction) {
            (Some(known), _) => &*known,
            (unknown, Construction::Subsets(subsets)) => unknown.insert(subsets.node(state)?),
            (unknown, Construction::Residues(residues)) => unknown.insert(residues.node(state)?),
            (_, Construction::Given(graph)) => &graph[state],
        };
        Ok(node.step(letter).map(|edge| match &self.construction {
            Construction::Residues(residues) => (edge.to, residues.words.get(&edge.output)),
            _ => (edge.to, &[][..]),
        }))
    }

    pub fn final_output(&self, state: StateId) -> Option<Cow<'_, [Sym]>> {
        match &self.construction {
            Construction::Given(graph) => graph.final_word(state).map(Cow::Borrowed),
            Construction::Subsets(subsets) => subsets.is_final(state).then(Cow::default),
            Construction::Residues(residues) => residues.final_output(state).map(Cow::Owned),
        }
    }

    /// Whether states can have several members.
    pub fn has_sets(&self) -> bool {
        !matches!(self.construction, Construction::Given(_))
    }

    /// The number of members of a state.
    pub fn size(&self, state: StateId) -> usize {
        match &self.construction {
            Construction::Given(_) => 1,
            Construction::Subsets(subsets) => subsets.size(state),
            Construction::Residues(residues) => residues.size(state),
        }
    }

    /// Whether `whole` has every member of `part`, and so accepts and writes all that `part` does.
    pub fn includes(&self, whole: StateId, part: StateId) -> bool {
        match &self.construction {
            Construction::Given(_) => whole == part,
            Construction::Subsets(subsets) => subsets.includes(whole, part),
            Construction::Residues(residues) => residues.includes(whole, part),
        }
    }
}
