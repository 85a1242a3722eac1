//! Determinisation, and the subset construction for transducers.

use alloc::{borrow::Cow, vec::Vec};

use crate::checks::{Finding, Obstacle, Spelling};
use crate::compact::Sort;
use crate::graph::{Edge, Graph, Interner, Node, StateId, Sym, common_prefix};
use crate::{Error, Letter, Transducer};

/// The subset construction in which each member carries the output that is still owed to it.
/// `source` is trim, reads letter by letter and has no [`Obstacle`].
fn subsets_with_residues(source: &Graph) -> Result<Graph, Error> {
    let mut meter = source.limits.meter();
    let mut graph = Graph::new(source.limits);
    let mut residues = Interner::<Sym>::new();
    let mut known = Interner::<u32>::new();
    let nothing = residues.intern(&[]).0 as u32;
    if !source.initial.is_empty() {
        known.intern(
            &source.initial.iter().flat_map(|state| [state.0, nothing]).collect::<Vec<_>>(),
        );
        graph.initial.push(StateId(0));
    }
    while graph.len() < known.len() {
        let mut node = Node::default();
        let mut moves = Vec::new();
        for &[state, residue] in known.get(graph.len()).as_chunks().0 {
            let (state, owed) = (StateId(state), residues.get(residue as usize));
            if let Some(last) = source.final_word(state) {
                node.accept = Some(graph.words.join(owed, last));
            }
            for edge in &source[state].edges {
                meter.work(32 + owed.len())?;
                moves.push((edge.input, edge.to, [owed, source.word(&edge.output)].concat()));
            }
        }
        moves.arrange();
        moves.dedup();
        for group in moves.chunk_by(|a, b| a.0 == b.0) {
            let (input, _, first) = &group[0];
            let shared =
                group.iter().map(|(.., word)| common_prefix(first, word)).min().unwrap_or(0);
            let mut subset = Vec::with_capacity(2 * group.len());
            for (_, to, word) in group {
                let (residue, new) = residues.intern(&word[shared..]);
                meter.store(8 + if new { size_of_val(&word[..]) } else { 0 })?;
                subset.extend([to.0, residue as u32]);
            }
            let to = StateId::new(known.intern(&subset).0);
            node.edges.push(Edge {
                input: *input,
                output: graph.words.label(&first[..shared]),
                to,
            });
        }
        meter.states(known.len())?;
        meter.store(node.size())?;
        graph.push(node);
    }
    graph.derive_names(&[source], |state| {
        source
            .name_of_set(known.get(state.index()).iter().step_by(2).map(|&member| StateId(member)))
    });
    Ok(graph)
}

impl Graph {
    /// This graph if it is deterministic, or else an equivalent one that is.
    pub(crate) fn deterministic(&self, spelling: &dyn Spelling) -> Result<Cow<'_, Self>, Error> {
        if self.is_deterministic() {
            return Ok(Cow::Borrowed(self));
        }
        if !self.writes() {
            return self.subsets().map(Cow::Owned);
        }
        let source = self.letter_by_letter()?;
        let source = source.trim();
        let explain = |finding: &Finding| spelling.explain(finding);
        match source.obstacle()? {
            Some(Obstacle::TwoOutputs(found)) => {
                Err(Error::NotFunctional { witness: explain(&found) })
            }
            Some(Obstacle::Drift(found)) => {
                Err(Error::NotDeterminizable { witness: explain(&found) })
            }
            None => subsets_with_residues(&source).map(Cow::Owned),
        }
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// An equivalent deterministic machine, whose states are the reachable non-empty sets of states.
    ///
    /// Every automaton has one. A transducer has none if one input has two outputs, or if what it
    /// writes first depends on input arbitrarily far ahead; the error then shows such an input.
    pub fn determinize(&self) -> Result<Self, Error> {
        Ok(match self.graph.deterministic(self.spelling())? {
            Cow::Borrowed(_) => self.accessible(),
            Cow::Owned(graph) => self.with_graph(graph),
        })
    }
}
