//! Shortest paths with costs of either sign, by Bellman-Ford.

use alloc::{vec, vec::Vec};

use crate::graph::StateId;
use crate::{Error, Letter, Transducer, Transition};

/// The result of [`Transducer::shortest_paths`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ShortestPaths<I, O> {
    /// The least cost from an initial state to each state; `None` if it is not reachable.
    Distances(Vec<Option<i128>>),
    /// A reachable cycle whose cost is negative, transition by transition.
    NegativeCycle(Vec<Transition<I, O>>),
}

/// A state on a cycle of the links to the previous state. Such a cycle has a negative cost.
fn cycle_of_links(links: &[Option<(StateId, usize)>]) -> Option<usize> {
    let mut walked_from = vec![None; links.len()];
    (0..links.len()).find_map(|start| {
        let mut state = start;
        while walked_from[state].is_none() {
            walked_from[state] = Some(start);
            state = links[state]?.0.index();
        }
        (walked_from[state] == Some(start)).then_some(state)
    })
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The cheapest way to each state when each transition has the given `cost`. Final outputs play
    /// no part.
    pub fn shortest_paths(
        &self,
        mut cost: impl FnMut(&Transition<I, O>) -> i64,
    ) -> Result<ShortestPaths<I, O>, Error> {
        let graph = &self.graph;
        let mut meter = graph.limits.meter();
        let costs: Vec<Vec<i64>> = graph
            .states()
            .map(|from| self.transitions_from(from).map(|t| cost(&t)).collect())
            .collect();
        let mut best: Vec<Option<i128>> = vec![None; graph.len()];
        let mut links = vec![None; graph.len()];
        let mut queued = vec![false; graph.len()];
        let mut queue = alloc::collections::VecDeque::from(graph.initial.clone());
        queue.iter().for_each(|state| best[state.index()] = Some(0));
        let mut improvements = 0;
        while let Some(from) = queue.pop_front() {
            queued[from.index()] = false;
            meter.work(1 + graph[from].edges.len())?;
            for (place, edge) in graph[from].edges.iter().enumerate() {
                let to = edge.to.index();
                let through = best[from.index()]
                    .map(|so_far| so_far + i128::from(costs[from.index()][place]));
                if best[to].is_none() || through < best[to] {
                    (best[to], links[to]) = (through, Some((from, place)));
                    improvements += 1;
                    if !core::mem::replace(&mut queued[to], true) {
                        queue.push_back(edge.to);
                    }
                }
            }
            // Looking only this often keeps the search for a cycle from dominating.
            if improvements >= graph.len() {
                improvements = 0;
                if let Some(end) = cycle_of_links(&links) {
                    let back = |&(from, _): &(StateId, usize)| {
                        links[from.index()].filter(|_| from.index() != end)
                    };
                    let steps = core::iter::successors(links[end], back);
                    let mut cycle: Vec<_> = steps
                        .map(|(from, at)| self.transition(from, &graph[from].edges[at]))
                        .collect();
                    cycle.reverse();
                    return Ok(ShortestPaths::NegativeCycle(cycle));
                }
            }
        }
        Ok(ShortestPaths::Distances(best))
    }
}
