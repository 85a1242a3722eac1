//! Poisson's equation, from which the moments of the sums of output and input follow.
//!
//! Let a reward be paid on each move, at the long-run rate *e*. The solution *h* of Poisson's
//! equation `h = mean reward - e + P h` makes `m = reward - e + h(to) - h(from)` the step of a
//! martingale *M*. After *n* steps, the sum with the final reward *f* is then
//! `n e + M + h(start) + (f - h)(last state)`, and each moment follows from that.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::Quotient;
use super::chain::{Chain, Random, period};
use super::solve::{System, Vector};
use crate::Error;
use crate::collect::Collect;
use crate::graph::{Edge, Graph, Label};

/// A chain that has settled into its stationary distribution.
pub(super) struct Settled {
    pub graph: Graph,
    pub chain: Chain,
    root: usize,
    pub stationary: Vector,
}

/// What is paid on each move, and in each state at the end.
pub(super) struct Reward {
    pub moves: Vector,
    ends: Vector,
}

/// A reward's sum, taken apart as in the module's text.
pub(super) struct Parts {
    pub rate: Quotient,
    /// `h(start)`.
    pub head_start: Quotient,
    /// The martingale's step, for each move.
    pub steps: Vector,
    /// `f - h`.
    pub remainder: Vector,
}

impl Settled {
    pub fn new(random: Random) -> Result<Self, Error> {
        let chain = random.chain();
        let root = chain.root(&random.graph)?;
        match period(&chain.successors(), root) {
            1 => Ok(Self { stationary: chain.stationary(root)?, graph: random.graph, chain, root }),
            period => Err(Error::Periodic { period }),
        }
    }

    fn reward(
        &self,
        values: &[BigInt],
        label: impl Fn(&Edge) -> Label,
        end: impl Fn(Label) -> Label,
    ) -> Reward {
        let sum =
            |label: Label| self.graph.word(&label).iter().map(|sym| &values[sym.index()]).sum();
        let whole = |entries| Vector { entries, scale: BigInt::one() };
        let ends =
            self.graph.nodes.iter().map(|node| node.accept.map(&end).map_or_else(Zero::zero, sum));
        Reward {
            moves: whole(self.graph.edges().map(|(_, edge)| sum(label(edge))).collect_vec()),
            ends: whole(ends.collect_vec()),
        }
    }

    pub fn read(&self, values: &[BigInt]) -> Reward {
        self.reward(values, |edge| edge.input, |_| Label::EMPTY)
    }

    pub fn written(&self, values: &[BigInt]) -> Reward {
        self.reward(values, |edge| edge.output, |last| last)
    }

    pub fn rate(&self, moves: &Vector) -> Quotient {
        self.stationary.dot(&self.chain.mean(moves))
    }

    pub fn at_targets(&self, values: &Vector) -> Vector {
        values.gather(self.chain.moves.iter().map(|step| step.to))
    }

    pub fn at_start(&self, values: &Vector) -> Quotient {
        values.get(self.graph.initial[0].index())
    }
}

/// Solves Poisson's equation.
pub(super) struct Poisson {
    pub settled: Settled,
    system: System,
}

impl Poisson {
    pub fn new(settled: Settled) -> Result<Self, Error> {
        Ok(Self { system: settled.chain.system(|state| state == settled.root, false)?, settled })
    }

    /// From each state, the total over all later times of the excess of `values` over their mean.
    pub fn excess(&self, values: &Vector) -> Result<Vector, Error> {
        let Settled { chain, root, stationary, .. } = &self.settled;
        let mut right = values.minus_constant(&stationary.dot(values));
        for entry in &mut right.entries {
            *entry *= &chain.scale;
        }
        right.entries[*root].set_zero();
        let pinned = self.system.solve(&right)?;
        Ok(pinned.minus_constant(&stationary.dot(&pinned)))
    }

    pub fn parts(&self, reward: &Reward) -> Result<Parts, Error> {
        let settled = &self.settled;
        let rate = settled.rate(&reward.moves);
        let h = self.excess(&settled.chain.mean(&reward.moves))?;
        let drop = h
            .gather(settled.chain.moves.iter().map(|step| step.from))
            .minus(&settled.at_targets(&h));
        let steps = reward.moves.minus_constant(&rate).minus(&drop);
        Ok(Parts {
            rate,
            head_start: settled.at_start(&h),
            steps,
            remainder: reward.ends.minus(&h),
        })
    }

    pub fn covariance(&self, x: &Parts, y: &Parts) -> Quotient {
        self.settled.rate(&x.steps.times(&y.steps))
    }
}
