//! Reachability and strongly connected components, without recursion.

use alloc::{borrow::Cow, vec, vec::Vec};

use super::{Edge, Graph, StateId};
use crate::Error;
use crate::collect::Collect;

/// For each of `0..n`, a list of numbers, all in one allocation.
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Adjacency {
    /// Groups the second of each pair by the first, keeping their order.
    pub fn new(n: usize, pairs: &[(u32, u32)]) -> Self {
        let mut starts = vec![0; n + 2];
        for &(from, _) in pairs {
            starts[from as usize + 2] += 1;
        }
        for index in 2..n + 2 {
            starts[index] += starts[index - 1];
        }
        let mut targets = vec![0; pairs.len()];
        for &(from, to) in pairs {
            let next = &mut starts[from as usize + 1];
            targets[*next as usize] = to;
            *next += 1;
        }
        starts.pop();
        Self { starts, targets }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn of(&self, from: usize) -> &[u32] {
        &self.targets[self.starts[from] as usize..self.starts[from + 1] as usize]
    }

    pub fn reached_from(&self, start: Vec<usize>) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        let mut queue = start;
        for &node in &queue {
            seen[node] = true;
        }
        let mut done = 0;
        while done < queue.len() {
            for &next in self.of(queue[done]) {
                if !core::mem::replace(&mut seen[next as usize], true) {
                    queue.push(next as usize);
                }
            }
            done += 1;
        }
        seen
    }

    /// The strongly connected component of each node, by Tarjan's method.
    pub fn components(&self) -> Vec<usize> {
        const UNSET: usize = usize::MAX;
        let mut entered = vec![UNSET; self.len()];
        let mut low = vec![0; self.len()];
        let mut component = vec![UNSET; self.len()];
        let (mut clock, mut count) = (0, 0);
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for root in 0..self.len() {
            if entered[root] == UNSET {
                path.push((root, 0));
            }
            while let Some((node, tried)) = path.pop() {
                if tried == 0 {
                    (entered[node], low[node]) = (clock, clock);
                    clock += 1;
                    open.push(node);
                }
                if let Some(&next) = self.of(node).get(tried) {
                    path.push((node, tried + 1));
                    if entered[next as usize] == UNSET {
                        path.push((next as usize, 0));
                    } else if component[next as usize] == UNSET {
                        low[node] = low[node].min(entered[next as usize]);
                    }
                } else if low[node] == entered[node] {
                    let first = open.partition_point(|&other| entered[other] < entered[node]);
                    for member in open.drain(first..) {
                        component[member] = count;
                    }
                    count += 1;
                } else if let Some(&(parent, _)) = path.last() {
                    low[parent] = low[parent].min(low[node]);
                }
            }
        }
        component
    }

    /// The components that cannot be left, ordered by their first node.
    pub fn final_components(&self) -> Vec<Vec<usize>> {
        let component = self.components();
        let mut can_be_left = vec![false; self.len()];
        for (node, &own) in component.iter().enumerate() {
            can_be_left[own] |= self.of(node).iter().any(|&next| component[next as usize] != own);
        }
        let (mut closed, mut places) = (Vec::new(), vec![None; self.len()]);
        for (node, &own) in component.iter().enumerate() {
            if !can_be_left[own] {
                let place = *places[own].get_or_insert(closed.len());
                if place == closed.len() {
                    closed.push(Vec::new());
                }
                closed[place].push(node);
            }
        }
        closed
    }
}

impl Graph {
    /// The source and the target of each edge to `follow`.
    fn joined_by(&self, follow: impl Fn(&Edge) -> bool) -> Vec<(u32, u32)> {
        let mut pairs = Vec::with_capacity(self.edge_count());
        for (from, node) in self.nodes.iter().enumerate() {
            for edge in &node.edges {
                if follow(edge) {
                    pairs.push((from as u32, edge.to.0));
                }
            }
        }
        pairs
    }

    pub fn successors(&self, follow: impl Fn(&Edge) -> bool) -> Adjacency {
        Adjacency::new(self.len(), &self.joined_by(follow))
    }

    pub fn predecessors(&self, follow: impl Fn(&Edge) -> bool) -> Adjacency {
        let mut pairs = self.joined_by(follow);
        for (from, to) in &mut pairs {
            core::mem::swap(from, to);
        }
        Adjacency::new(self.len(), &pairs)
    }

    /// The reachable states, breadth first and in alphabet order.
    pub fn breadth_first(&self) -> Vec<StateId> {
        let mut seen = vec![false; self.len()];
        let mut order = self.initial.clone();
        for state in &order {
            seen[state.index()] = true;
        }
        let mut done = 0;
        while done < order.len() {
            for edge in &self[order[done]].edges {
                if !core::mem::replace(&mut seen[edge.to.index()], true) {
                    order.push(edge.to);
                }
            }
            done += 1;
        }
        order
    }

    pub fn reachable(&self) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        for state in &self.breadth_first() {
            seen[state.index()] = true;
        }
        seen
    }

    /// Whether each state can reach a final state.
    pub fn live(&self) -> Vec<bool> {
        let finals = (0..self.len()).filter(|&state| self.nodes[state].accept.is_some());
        self.predecessors(|_| true).reached_from(finals.collect_vec())
    }

    pub fn keep(&self, wanted: &[bool]) -> Cow<'_, Self> {
        let kept: Vec<_> = self.states().filter(|state| wanted[state.index()]).collect_vec();
        if kept.len() == self.len() { Cow::Borrowed(self) } else { Cow::Owned(self.select(&kept)) }
    }

    pub fn trim(&self) -> Cow<'_, Self> {
        let mut wanted = self.live();
        for (live, reached) in wanted.iter_mut().zip(&self.reachable()) {
            *live &= reached;
        }
        self.keep(&wanted)
    }

    /// Whether each state starts an edge of a cycle that writes without reading.
    pub fn on_silent_cycle(&self) -> Vec<bool> {
        let component = self.successors(|edge| edge.input.is_empty()).components();
        let mut marked = vec![false; self.len()];
        for (from, edge) in self.edges() {
            marked[from.index()] |= edge.input.is_empty()
                && !edge.output.is_empty()
                && component[from.index()] == component[edge.to.index()];
        }
        marked
    }

    pub fn refuse_silent_cycles(&self) -> Result<(), Error> {
        match self.on_silent_cycle().iter().position(|&marked| marked) {
            Some(state) => Err(Error::SilentCycle { state: self.name(StateId::new(state)) }),
            None => Ok(()),
        }
    }
}
