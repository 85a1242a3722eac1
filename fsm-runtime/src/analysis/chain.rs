//! The Markov chain behind a machine whose letters are drawn at random.

use alloc::{format, vec, vec::Vec};

use num_bigint::BigInt;
use num_integer::Integer;
#[cfg(feature = "analysis")]
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::solve::{System, Vector};
use crate::collect::Collect;
use crate::graph::reach::Adjacency;
use crate::graph::{Graph, StateId};
use crate::{Error, Letter, Limits, Transducer};

/// A step with a positive probability, `weight / scale`.
pub(super) struct Move {
    pub from: usize,
    pub to: usize,
    pub weight: BigInt,
}

pub(super) struct Chain {
    pub states: usize,
    pub moves: Vec<Move>,
    pub scale: BigInt,
    pub limits: Limits,
}

/// Probabilities over their least common denominator.
#[cfg(feature = "analysis")]
pub(super) fn weights(probabilities: &[BigRational]) -> Vector {
    let scale = probabilities.iter().fold(BigInt::one(), |scale, p| scale.lcm(p.denom()));
    Vector {
        entries: probabilities.iter().map(|p| p.numer() * (&scale / p.denom())).collect_vec(),
        scale,
    }
}

/// The greatest common divisor of the lengths of the cycles in `root`'s final component.
pub(super) fn period(successors: &Adjacency, root: usize) -> usize {
    let mut depth = vec![None; successors.len()];
    depth[root] = Some(0);
    let (mut open, mut period) = (vec![(root, 0usize)], 0usize);
    while let Some((node, here)) = open.pop() {
        for &next in successors.of(node) {
            let there = *depth[next as usize].get_or_insert_with(|| {
                open.push((next as usize, here + 1));
                here + 1
            });
            period = period.gcd(&(here + 1).abs_diff(there));
        }
    }
    period
}

impl Chain {
    pub fn successors(&self) -> Adjacency {
        let pairs = self.moves.iter().map(|step| (step.from as u32, step.to as u32)).collect_vec();
        Adjacency::new(self.states, &pairs)
    }

    /// A state of the only final component. `graph` has the states' names.
    pub fn root(&self, graph: &Graph) -> Result<usize, Error> {
        match &self.successors().final_components()[..] {
            [] => Err(Error::NoInitialState),
            [only] => Ok(only[0]),
            [first, second, ..] => {
                let [first, second] =
                    [first[0], second[0]].map(|state| graph.name(StateId::new(state)));
                Err(Error::SeveralFinalComponents { first, second })
            }
        }
    }

    /// The equations `scale * (I - P)`, or their transpose, in which the `fixed` states have no
    /// moves in or out. Every state must lead to a fixed one, or to a missing move.
    pub fn system(&self, fixed: impl Fn(usize) -> bool, transposed: bool) -> Result<System, Error> {
        let mut entries = Vec::new();
        for state in 0..self.states {
            entries.push((state, state, self.scale.clone()));
        }
        for &Move { from, to, ref weight } in &self.moves {
            if !fixed(from) && !fixed(to) {
                entries.push(if transposed { (to, from, -weight) } else { (from, to, -weight) });
            }
        }
        System::new(self.states, entries, self.limits)
    }

    /// The expected visits to each state between two visits to `root`, normalised.
    pub fn stationary(&self, root: usize) -> Result<Vector, Error> {
        let mut entries = vec![BigInt::zero(); self.states];
        for step in self.moves.iter().filter(|step| step.from == root) {
            entries[step.to] += &step.weight;
        }
        entries[root] = self.scale.clone();
        let visits = self
            .system(|state| state == root, true)?
            .solve(&Vector { entries, scale: One::one() })?;
        Ok(Vector { scale: visits.entries.iter().sum(), entries: visits.entries })
    }

    /// For each state, the mean over its next move of a value given for each move.
    pub fn mean(&self, values: &Vector) -> Vector {
        let mut entries = vec![BigInt::zero(); self.states];
        for (step, value) in self.moves.iter().zip(&values.entries) {
            entries[step.from] += &step.weight * value;
        }
        Vector { entries, scale: &values.scale * &self.scale }
    }
}

/// The part of a complete deterministic machine that random input reaches, and its letters' weights.
pub(super) struct Random {
    pub graph: Graph,
    pub letters: Vector,
    /// Which of the machine's states `graph` has.
    pub reached: Vec<bool>,
}

impl Random {
    /// Its moves are in the order of the graph's edges.
    pub fn chain(&self) -> Chain {
        let moves = self.graph.edges().map(|(from, edge)| Move {
            from: from.index(),
            to: edge.to.index(),
            weight: self.letters.entries[edge.letter().index()].clone(),
        });
        let (scale, limits) = (self.letters.scale.clone(), self.graph.limits);
        Chain { states: self.graph.len(), moves: moves.collect_vec(), scale, limits }
    }
}

/// Whether an analysis counts final outputs, and so needs every state to be final.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Finals {
    Needed,
    Ignored,
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Letter> Transducer<I, O> {
    /// Letters are equally likely unless `probabilities` are given.
    pub(super) fn random(
        &self,
        probabilities: Option<Vector>,
        finals: Finals,
    ) -> Result<Random, Error> {
        let count = self.reads.len();
        let uniform = || Vector { entries: vec![One::one(); count], scale: count.into() };
        let letters = probabilities.unwrap_or_else(uniform);
        if count == 0 || letters.entries.len() != count {
            let given = letters.entries.len();
            return Err(Error::invalid(format!(
                "there are {given} probabilities for {count} letters"
            )));
        }
        if letters.entries.iter().any(Signed::is_negative)
            || letters.entries.iter().sum::<BigInt>() != letters.scale
        {
            return Err(Error::invalid("probabilities must be at least 0 and add up to 1"));
        }
        self.graph.require_deterministic()?;
        if self.graph.initial.is_empty() {
            return Err(Error::NoInitialState);
        }
        let possible = |sym: crate::graph::Sym| !letters.entries[sym.index()].is_zero();
        let mut graph = self.graph.clone();
        for node in &mut graph.nodes {
            node.edges.retain(|edge| possible(edge.letter()));
        }
        let reached = graph.reachable();
        if reached.contains(&false) {
            for state in graph.states() {
                graph.set_name(state, Some(&self.graph.name(state)));
            }
            graph = graph.keep(&reached).into_owned();
        }
        let non_final = graph.states().find(|&state| graph[state].accept.is_none());
        if let Some(state) = non_final.filter(|_| finals == Finals::Needed) {
            return Err(Error::NonFinalState { state: graph.name(state) });
        }
        let mut needed = self.reads.identity();
        needed.retain(|&sym| possible(sym));
        for state in graph.states() {
            if let Some(&sym) = needed.iter().find(|&&sym| graph[state].step(sym).is_none()) {
                let letter = format!("{:?}", self.reads.letter(sym));
                return Err(Error::Incomplete { state: graph.name(state), letter });
            }
        }
        Ok(Random { graph, letters, reached })
    }

    /// How often each state is visited in the long run, by state number, on uniformly random input.
    /// The machine must be deterministic and complete, with one final component.
    #[cfg(feature = "analysis")]
    pub fn stationary_distribution(&self) -> Result<Vec<BigRational>, Error> {
        let random = self.random(None, Finals::Ignored)?;
        let chain = random.chain();
        let mut shares = chain.stationary(chain.root(&random.graph)?)?.to_fractions().into_iter();
        let share = |reached: bool| if reached { shares.next() } else { None }.unwrap_or_default();
        Ok(random.reached.into_iter().map(share).collect_vec())
    }
}
