//! Merging states that behave alike.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::partition::{Arc, refine};
use crate::collect::Collect;
use crate::graph::{Graph, Interner, StateId};
use crate::{Automaton, Error, Letter, Transducer};

impl Graph {
    /// The class of each state in the coarsest partition that respects `colour`, final outputs, and
    /// the labels and target classes of the edges.
    pub(crate) fn classes(&self, colour: impl Fn(StateId) -> u32) -> Result<Vec<u32>, Error> {
        let mut kinds = Interner::new();
        let colours: Vec<_> = (self.states())
            .map(|state| {
                let (is_final, last) = self[state].accept.map_or((0, 0), |word| (1, word.key()));
                kinds.intern(&[colour(state), is_final, last]).0 as u32
            })
            .collect_vec();
        let mut labels = Interner::new();
        let mut arcs = Vec::with_capacity(self.edge_count());
        for (from, node) in (0..).zip(&self.nodes) {
            for edge in &node.edges {
                let label = labels.intern(&[edge.input.key(), edge.output.key()]).0 as u32;
                arcs.push(Arc { from, label, to: edge.to.0 });
            }
        }
        if self.nodes.iter().all(|node| node.is_deterministic()) {
            Ok(refine(&colours, &arcs))
        } else {
            self.refine_in_rounds(colours, &arcs)
        }
    }

    /// Moore's method, which also serves where a state has a choice.
    fn refine_in_rounds(&self, mut classes: Vec<u32>, arcs: &[Arc]) -> Result<Vec<u32>, Error> {
        let mut meter = self.limits.meter();
        let mut count = 0;
        loop {
            meter.work(8 * (self.len() + arcs.len()))?;
            let mut signatures = Interner::new();
            let mut rest = arcs;
            let mut refined = Vec::with_capacity(self.len());
            for (node, &class) in self.nodes.iter().zip(&classes) {
                let (own, later) = rest.split_at(node.edges.len());
                rest = later;
                let mut key = own
                    .iter()
                    .map(|arc| (arc.label as u64) << 32 | classes[arc.to as usize] as u64)
                    .collect_vec();
                key.sort_unstable();
                key.dedup();
                key.push(class.into());
                refined.push(signatures.intern(&key).0 as u32);
            }
            if signatures.len() == count {
                return Ok(refined);
            }
            (classes, count) = (refined, signatures.len());
        }
    }

    /// One state for each class that is reachable, numbered breadth first and named after the member
    /// that is met first. So the numbers depend on the machine's behaviour alone.
    fn merge(&self, classes: &[u32]) -> Self {
        let mut numbers = vec![None; self.len()];
        let mut kept = Vec::new();
        let mut meet = |state: StateId, kept: &mut Vec<StateId>| {
            numbers[classes[state.index()] as usize].get_or_insert_with(|| {
                kept.push(state);
                StateId::new(kept.len() - 1)
            });
        };
        for &state in &self.initial {
            meet(state, &mut kept);
        }
        let mut done = 0;
        while done < kept.len() {
            for edge in &self[kept[done]].edges {
                meet(edge.to, &mut kept);
            }
            done += 1;
        }
        self.rebuild(&kept, &classes.iter().map(|&class| numbers[class as usize]).collect_vec())
    }

    /// Trims, then merges states without moving any output.
    pub(crate) fn merged(&self) -> Result<Self, Error> {
        // Unreachable states do not change the classes of the others, and `merge` leaves them out.
        let live = self.keep(&self.live());
        Ok(live.merge(&live.classes(|_| 0)?))
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The smallest deterministic machine that writes the same letters at the same steps.
    ///
    /// The result is trim: it has no sink, and no states at all if it accepts nothing. Its states are
    /// numbered breadth first in alphabet order. A nondeterministic machine is determinised first;
    /// the rest takes O(m log n). [`simplify`](Self::simplify) may merge more.
    pub fn minimize(&self) -> Result<Self, Error> {
        Ok(self.with_graph(self.graph.deterministic(self.spelling())?.merged()?))
    }

    /// The coarsest partition in which states of one class have the same `colour`, the same final
    /// output, and transitions with the same labels into the same classes.
    pub fn equivalence_classes<K: Ord>(
        &self,
        mut colour: impl FnMut(StateId) -> K,
    ) -> Result<Vec<Vec<StateId>>, Error> {
        let mut palette = BTreeMap::new();
        let colours: Vec<_> = (self.states())
            .map(|state| {
                let fresh = palette.len() as u32;
                *palette.entry(colour(state)).or_insert(fresh)
            })
            .collect_vec();
        let mut members = vec![Vec::new(); self.graph.len()];
        for (state, class) in self.states().zip(self.graph.classes(|state| colours[state.index()])?)
        {
            members[class as usize].push(state);
        }
        members.retain(|class| !class.is_empty());
        members.sort_unstable();
        Ok(members)
    }

    /// The machine with one state for each class, which has the name of the first member and the
    /// transitions of all. Each state must be in one class, whose members end words alike.
    pub fn quotient(&self, classes: &[Vec<StateId>]) -> Result<Self, Error> {
        let mut graph = self.graph.clone();
        let mut target = vec![None; graph.len()];
        let mut kept = Vec::new();
        let complain = |state, fault| {
            Error::invalid(alloc::format!("state `{}` {fault}", self.state_name(state)))
        };
        for class in classes.iter().filter(|class| !class.is_empty()) {
            let first = self.check(class[0])?;
            for &state in class {
                if target[self.check(state)?.index()].replace(StateId::new(kept.len())).is_some() {
                    return Err(complain(state, "is in two classes"));
                }
                if graph[state].accept != graph[first].accept {
                    return Err(complain(
                        state,
                        "differs from its class in being final or in its final output",
                    ));
                }
                if state != first {
                    graph[first].edges.extend(&self.graph[state].edges);
                }
            }
            kept.push(first);
        }
        match self.states().find(|state| target[state.index()].is_none()) {
            Some(state) => Err(complain(state, "is in no class")),
            None => Ok(self.with_graph(graph.rebuild(&kept, &target))),
        }
    }
}

impl<L: Letter> Automaton<L> {
    /// The same automaton as [`minimize`](Self::minimize), up to names, by Brzozowski's method: reverse
    /// and determinise, twice. It can be faster or exponentially slower.
    pub fn minimize_brzozowski(&self) -> Result<Self, Error> {
        let backwards = self.graph.reverse().subsets()?;
        Ok(self.with_graph(backwards.reverse().subsets()?))
    }
}
