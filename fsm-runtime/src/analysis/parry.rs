//! The Markov chain of maximal entropy on an automaton.

use alloc::{vec, vec::Vec};

use super::chain::period;
use crate::graph::{Graph, StateId};
use crate::{Automaton, Error, Letter};

/// The Shannon-Parry chain, under which all long paths of one length are about equally likely.
///
/// Its numbers are algebraic and seldom rational, so they are given as floating-point
/// approximations. The true growth rate is within a factor of 1 + 10<sup>-13</sup>.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShannonParry {
    /// The factor by which the number of paths grows with each letter.
    pub growth_rate: f64,
    /// One for each transition, in the order of [`transitions`](crate::Transducer::transitions).
    pub probabilities: Vec<f64>,
    /// One for each state.
    pub stationary: Vec<f64>,
}

/// The largest eigenvalue and its right eigenvector, by power iteration. The eigenvalue lies between
/// the least and the greatest factor by which an entry grows, which tells when to stop.
fn dominant(graph: &Graph, arcs: &[(usize, usize)]) -> Result<(f64, Vec<f64>), Error> {
    let mut meter = graph.limits.meter();
    let mut vector = vec![1.0; graph.len()];
    loop {
        meter.work(2 * arcs.len())?;
        // Adding the identity damps the eigenvalues near the same circle.
        let mut next = vector.clone();
        arcs.iter().for_each(|&(from, to)| next[from] += vector[to]);
        let factors = next.iter().zip(&vector).map(|(new, old)| new / old);
        let (least, most) = factors.fold((f64::INFINITY, 0.0f64), |(a, b), x| (a.min(x), b.max(x)));
        let total: f64 = next.iter().sum();
        vector = next.iter().map(|entry| entry / total).collect();
        if vector.iter().any(|entry| !entry.is_normal()) {
            return Err(Error::invalid("the chain's probabilities are too small for `f64`"));
        }
        if most - least <= 4e-14 * most {
            return Ok(((least + most) / 2.0 - 1.0, vector));
        }
    }
}

fn shannon_parry(graph: &Graph) -> Result<ShannonParry, Error> {
    graph.require_deterministic()?;
    let successors = graph.successors(|_| true);
    let root = successors.final_components().first().ok_or(Error::NoInitialState)?[0];
    if let Some(state) = successors.reached_from([root]).iter().position(|reached| !reached) {
        return Err(Error::NotStronglyConnected { state: graph.name(StateId::new(state)) });
    }
    match period(&successors, root) {
        0 => return Err(Error::invalid("the automaton has no cycle")),
        1 => {}
        period => return Err(Error::Periodic { period }),
    }
    let arcs: Vec<_> = graph.edges().map(|(from, edge)| (from.index(), edge.to.index())).collect();
    let (growth_rate, right) = dominant(graph, &arcs)?;
    let (_, left) =
        dominant(graph, &arcs.iter().map(|&(from, to)| (to, from)).collect::<Vec<_>>())?;
    let total: f64 = left.iter().zip(&right).map(|(a, b)| a * b).sum();
    Ok(ShannonParry {
        growth_rate,
        probabilities: arcs
            .iter()
            .map(|&(from, to)| right[to] / right[from] / growth_rate)
            .collect(),
        stationary: left.iter().zip(&right).map(|(a, b)| a * b / total).collect(),
    })
}

impl<L: Letter> Automaton<L> {
    /// The Markov chain of maximal entropy. The automaton must be deterministic, strongly connected
    /// and aperiodic.
    pub fn shannon_parry(&self) -> Result<ShannonParry, Error> {
        shannon_parry(&self.graph)
    }
}
