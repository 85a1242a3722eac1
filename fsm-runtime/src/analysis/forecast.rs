//! A lower bound on what the distribution of the output's sum costs, so that a hopeless one is
//! refused before it starts.
//!
//! The distribution keeps a weight for each state and each sum that can be written on the way there.
//! The forecast keeps only the least and the greatest sum, and a lower bound on how many there are.

use alloc::{vec, vec::Vec};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::chain::Random;
use crate::graph::Graph;
use crate::{Error, Limit};

/// The steps and the bytes for carrying one sum along one edge, without the words of its weight.
pub(super) const WORK_PER_SUM: usize = 48;
pub(super) const BYTES_PER_SUM: usize = 96;

/// After following this many edges, a forecast that is already past a limit is not made any sharper.
const PATIENCE: u64 = 1 << 19;

/// A set of at least `count` sums.
#[derive(Clone, Copy)]
struct Sums {
    least: i128,
    greatest: i128,
    count: u64,
}

impl Sums {
    fn union(self, other: Self) -> Self {
        let with_ends_of = |base: Self, more: Self| {
            base.count
                + u64::from(more.least < base.least)
                + u64::from(more.greatest > base.greatest)
        };
        let count = if self.greatest < other.least || other.greatest < self.least {
            self.count + other.count
        } else {
            with_ends_of(self, other).max(with_ends_of(other, self))
        };
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
            // Fewer is still a lower bound, and cannot overflow.
            count: count.min(1 << 62),
        }
    }
}

pub(super) struct Forecast<'a> {
    graph: &'a Graph,
    /// What each edge adds to the sum.
    gains: Vec<i64>,
    /// Each letter makes the total weight longer by at least this many bits.
    bits_per_letter: u64,
}

impl<'a> Forecast<'a> {
    pub fn new(random: &'a Random, gains: &[BigInt]) -> Self {
        // Without its gains, a machine has no more sums than with them.
        let small: Option<Vec<_>> = gains.iter().map(BigInt::to_i64).collect();
        let gains = small.unwrap_or_else(|| vec![0; gains.len()]);
        Self { graph: &random.graph, gains, bits_per_letter: random.letters.scale.bits() - 1 }
    }

    fn after_a_letter(&self, sums: &[Option<Sums>]) -> Vec<Option<Sums>> {
        let mut next: Vec<Option<Sums>> = vec![None; sums.len()];
        for ((from, edge), &gain) in self.graph.edges().zip(&self.gains) {
            let Some(Sums { least, greatest, count }) = sums[from.index()] else { continue };
            let gain = i128::from(gain);
            let moved = Sums { least: least + gain, greatest: greatest + gain, count };
            let known = &mut next[edge.to.index()];
            *known = Some(known.map_or(moved, |known| known.union(moved)));
        }
        next
    }

    /// The cost of carrying so many sums along the edges of their states.
    fn cost(&self, sums: u64, per_sum: usize) -> u64 {
        // Every state has equally many edges, one for each possible letter.
        sums.saturating_mul((self.graph.nodes[0].edges.len() * per_sum) as u64)
    }

    /// The steps that do not depend on the number of sums.
    fn fixed_work(&self, length: u64) -> u64 {
        let bits = triangle(length).saturating_mul(self.bits_per_letter);
        // The heaviest of fewer than 2^64 weights is at most one word shorter than their total.
        let words = (bits / 64).saturating_sub(length.saturating_mul(2));
        self.cost(words, 1).saturating_add(length.saturating_mul(self.graph.len() as u64))
    }

    /// Refuses a length that must go past a limit.
    pub fn require(&self, length: usize) -> Result<(), Error> {
        let (graph, length) = (self.graph, length as u64);
        let start = graph.initial[0].index();
        let mut sums = vec![None; graph.len()];
        sums[start] = Some(Sums { least: 0, greatest: 0, count: 1 });
        // Totals over all letters so far: the sums that were carried, and the states that had any.
        let (mut carried, mut occupied) = (0u64, 0u64);
        for read in 1..=length {
            let held = counts(&sums).fold(0, u64::saturating_add);
            carried = carried.saturating_add(held);
            occupied += counts(&sums).count() as u64;
            sums = self.after_a_letter(&sums);
            if read < length && read.saturating_mul(self.gains.len() as u64) <= PATIENCE {
                continue;
            }
            // The sums of one state stay distinct whatever follows.
            let later = counts(&sums).max().unwrap_or(0).saturating_mul(length - read);
            // If the start has come back with c sums, all that happened so far happens again in each
            // further period of this length, each time with c - 1 more sums in every state.
            let periods = length / read;
            let periodic = sums[start].map_or(0, |back| {
                let added = (back.count - 1).saturating_mul(occupied);
                carried
                    .saturating_mul(periods)
                    .saturating_add(added.saturating_mul(triangle(periods)))
            });
            let work = self.cost(carried.saturating_add(later).max(periodic), WORK_PER_SUM);
            graph.limits.require(Limit::Work, work.saturating_add(self.fixed_work(length)))?;
            graph.limits.require(Limit::Memory, self.cost(held, BYTES_PER_SUM))?;
        }
        Ok(())
    }
}

fn counts(sums: &[Option<Sums>]) -> impl Iterator<Item = u64> {
    sums.iter().flatten().map(|sums| sums.count)
}

/// The sum of the numbers below `n`, or less if that overflows.
fn triangle(n: u64) -> u64 {
    n.saturating_mul(n.saturating_sub(1)) / 2
}
