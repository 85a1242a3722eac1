//! The Markov chain of maximal entropy on an automaton.

use alloc::vec::Vec;

use super::chain::period;
use super::perron::{Perron, too_small};
use super::wide::Wide;
use crate::graph::{Graph, StateId};
use crate::{Automaton, Error, Letter};

/// The Shannon-Parry chain, under which all long paths of one length are about equally likely.
///
/// Its numbers are algebraic and seldom rational, so they are given as floating-point
/// approximations. The true growth rate is within a factor of 1 + 10<sup>-13</sup>, and each
/// probability and share is within 10<sup>-12</sup> of the true one. Both bounds are checked before
/// the chain is returned.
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

/// The relative error allowed in each eigenvector. A share is the product of two entries divided by
/// a sum of such products, so it has four times this error, and stays within [`PRECISION`].
const TOLERANCE: f64 = 2e-13;
const PRECISION: &str = "1e-12";

/// The growth rate's relative error before it is rounded to `f64`.
const GROWTH_TOLERANCE: f64 = 1e-14;

fn shannon_parry(graph: &Graph) -> Result<ShannonParry, Error> {
    graph.require_deterministic()?;
    let successors = graph.successors(|_| true);
    let root = successors.final_components().first().ok_or(Error::NoInitialState)?[0];
    if let Some(state) =
        successors.reached_from(alloc::vec![root]).iter().position(|reached| !reached)
    {
        return Err(Error::NotStronglyConnected { state: graph.name(StateId::new(state)) });
    }
    match period(&successors, root) {
        0 => return Err(Error::invalid("the automaton has no cycle")),
        1 => {}
        period => return Err(Error::Periodic { period }),
    }
    let arcs: Vec<_> = graph.edges().map(|(from, edge)| (from.index(), edge.to.index())).collect();
    let reversed: Vec<_> = arcs.iter().map(|&(from, to)| (to, from)).collect();
    let right = Perron::new(graph.len(), &arcs, graph.limits)?;
    let left = Perron::new(graph.len(), &reversed, graph.limits)?;

    let weights: Vec<_> = left.vector.iter().zip(&right.vector).map(|(&a, &b)| a * b).collect();
    let total = weights.iter().fold(Wide::new(0.0), |total, &weight| total + weight);
    if total.rounded() < Wide::SMALLEST {
        return Err(too_small());
    }
    let stationary: Vec<_> = weights.iter().map(|&weight| (weight / total).rounded()).collect();

    // The error bound is best for a state that the chain comes back to often.
    let busiest = (0..graph.len()).max_by(|&a, &b| stationary[a].total_cmp(&stationary[b]));
    for side in [&right, &left] {
        if side.spread() > GROWTH_TOLERANCE
            || !side.is_within(TOLERANCE, busiest.unwrap_or(root), graph.limits)?
        {
            return Err(Error::Imprecise { precision: PRECISION });
        }
    }
    let image = right.image();
    let probability = |&(from, to): &(usize, usize)| (right.vector[to] / image[from]).rounded();
    Ok(ShannonParry {
        growth_rate: right.eigenvalue().rounded(),
        probabilities: arcs.iter().map(probability).collect(),
        stationary,
    })
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<L: Letter> Automaton<L> {
    /// The Markov chain of maximal entropy. The automaton must be deterministic, strongly connected
    /// and aperiodic. It is an [`Error::Imprecise`] if the chain crosses between two parts of the
    /// automaton so seldom, about once in 10<sup>15</sup> steps, that their shares cannot be certified.
    pub fn shannon_parry(&self) -> Result<ShannonParry, Error> {
        shannon_parry(&self.graph)
    }
}
