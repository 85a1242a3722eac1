//! The largest eigenvalue of a strongly connected graph and its eigenvector, with a bound on the error.
//!
//! Multiply a positive vector by the adjacency matrix. The eigenvalue lies between the least and the
//! greatest factor by which an entry grows (Collatz and Wielandt), so their relative difference, the
//! *spread* δ, bounds its error.
//!
//! A small spread says nothing yet about the vector: if the graph has a bottleneck, the two sides can
//! be in any proportion. So consider the random walk that takes each arc in proportion to the vector's
//! entry at its end. On each step, the mean ratio of true to computed entry changes by at most a
//! factor 1 + δ. If the walk reaches some root from everywhere in T steps on average, the ratios
//! therefore differ from the root's by at most δT / (1 - δT).

use alloc::{vec, vec::Vec};

use super::elimination::{Factors, Field, sparse_rows};
use super::wide::Wide;
use crate::limits::Meter;
use crate::{Error, Limits};

const ONE: Wide = Wide::new(1.0);

/// Inverse iteration converges quadratically, so more steps than this mean that rounding holds it up.
const MOST_INVERSE_STEPS: usize = 400;

/// Power iteration takes this many rounds between two looks at the spread, which costs divisions.
const BATCH: usize = 8;

/// Arithmetic for a matrix whose pivots are all positive, unless rounding has spoilt one.
#[derive(Clone, Copy)]
struct Positive;

impl Field for Positive {
    type Number = Wide;
    const ZERO: Wide = Wide::new(0.0);

    fn invert(self, pivot: Wide) -> Option<Wide> {
        (pivot > Self::ZERO).then(|| ONE / pivot)
    }

    fn times(self, a: Wide, b: Wide) -> Wide {
        a * b
    }

    fn minus_product(self, from: Wide, a: Wide, b: Wide) -> Wide {
        from - a * b
    }
}

/// An approximate right eigenvector.
pub(super) struct Perron<'a> {
    arcs: &'a [(usize, usize)],
    /// Positive, with about 1 as its greatest entry.
    pub vector: Vec<Wide>,
    /// The least and the greatest factor by which an entry grows.
    growth: (Wide, Wide),
    /// A bound on the relative error with which those factors are computed.
    rounding: f64,
}

impl<'a> Perron<'a> {
    /// Improves the vector until its spread is down to the rounding errors.
    ///
    /// Power iteration is quick if the graph is well connected, and inverse iteration if its matrix
    /// stays sparse under elimination. They take turns with equal effort, so neither can waste much.
    pub fn new(states: usize, arcs: &'a [(usize, usize)], limits: Limits) -> Result<Self, Error> {
        let mut degrees = vec![0u32; states];
        arcs.iter().for_each(|&(from, _)| degrees[from] += 1);
        let operations = f64::from(degrees.into_iter().max().unwrap_or(0) + 2);
        let rounding = operations * Wide::ROUNDING;
        let mut this = Self { arcs, vector: Vec::new(), growth: (ONE, ONE), rounding };
        this.adopt(vec![ONE; states])?;

        let mut meter = limits.meter();
        let (mut rounds, mut inverse_steps) = (4 * BATCH, 0);
        while inverse_steps < MOST_INVERSE_STEPS {
            for _ in 0..rounds / BATCH {
                if this.spread() <= 8.0 * rounding {
                    return Ok(this);
                }
                meter.work(2 * BATCH * arcs.len())?;
                this.power_steps()?;
            }
            let effort = rounds.saturating_mul(arcs.len());
            meter.work(effort)?;
            match this.inverse_step(&mut limits.work(effort as u64).meter()) {
                Ok(Some(better)) => {
                    this.adopt(better)?;
                    inverse_steps += 1;
                }
                Ok(None) => inverse_steps += 1,
                Err(_too_costly) => rounds = rounds.saturating_mul(2),
            }
        }
        Ok(this)
    }

    /// The vector times the adjacency matrix.
    pub fn image(&self) -> Vec<Wide> {
        let mut image = vec![Positive::ZERO; self.vector.len()];
        self.arcs.iter().for_each(|&(from, to)| image[from] = image[from] + self.vector[to]);
        image
    }

    /// Scales a new vector, and finds out how it grows.
    fn adopt(&mut self, vector: Vec<Wide>) -> Result<(), Error> {
        let greatest = vector.iter().map(|entry| entry.rounded()).fold(0.0, f64::max);
        let scale = Wide::new(1.0 / greatest);
        self.vector = vector.into_iter().map(|entry| entry * scale).collect();
        if !self.vector.iter().all(|entry| entry.rounded() >= Wide::SMALLEST) {
            return Err(too_small());
        }
        let (mut least, mut most) = (Wide::new(f64::INFINITY), Positive::ZERO);
        for (new, &old) in self.image().into_iter().zip(&self.vector) {
            let factor = new / old;
            least = if factor < least { factor } else { least };
            most = if factor > most { factor } else { most };
        }
        self.growth = (least, most);
        Ok(())
    }

    fn power_steps(&mut self) -> Result<(), Error> {
        let mut vector = core::mem::take(&mut self.vector);
        for _ in 0..BATCH {
            // Adding the identity damps the eigenvalues near the same circle.
            let mut next = vector.clone();
            self.arcs.iter().for_each(|&(from, to)| next[from] = next[from] + vector[to]);
            vector = next;
        }
        self.adopt(vector)
    }

    /// Noda's iteration. The shift lies just above the eigenvalue, which keeps the solution positive.
    fn inverse_step(&self, meter: &mut Meter) -> Result<Option<Vec<Wide>>, Error> {
        let (states, (_, most)) = (self.vector.len(), self.growth);
        let shift = most + most * Wide::new(8.0 * self.rounding);
        let diagonal = (0..states).map(|state| (state, state, shift));
        let arcs = self.arcs.iter().map(|&(from, to)| (from, to, Wide::new(-1.0)));
        let rows =
            sparse_rows(states, diagonal.chain(arcs).collect(), |sum, more| *sum = *sum + more);
        Ok(Factors::new(rows, Positive, meter)?.map(|factors| factors.solve(self.vector.clone())))
    }

    pub fn eigenvalue(&self) -> Wide {
        self.growth.1
    }

    /// A bound on the relative error of the [`eigenvalue`](Self::eigenvalue).
    pub fn spread(&self) -> f64 {
        let (least, most) = self.growth;
        ((most - least) / least).rounded() + 2.0 * self.rounding
    }

    /// Whether the ratio of each entry to that of `root` is certain to have at most the relative
    /// error `tolerance`.
    pub fn is_within(&self, tolerance: f64, root: usize, limits: Limits) -> Result<bool, Error> {
        let (states, image) = (self.vector.len(), self.image());
        let chance = |&(from, to): &(usize, usize)| (self.vector[to] / image[from]).rounded();
        let chances: Vec<_> = self.arcs.iter().map(chance).collect();
        let mut meter = limits.meter();
        // For each state, the chance to meet the root within `steps` steps.
        let mut arrived = vec![0.0; states];
        arrived[root] = 1.0;
        for steps in 1..1024 + 64 * states {
            meter.work(self.arcs.len())?;
            let mut next = vec![0.0; states];
            for (&(from, to), chance) in self.arcs.iter().zip(&chances) {
                next[from] += chance * arrived[to];
            }
            next[root] = 1.0;
            arrived = next;
            // Each stretch of that many steps succeeds with at least the least chance, which bounds T.
            // The factor 2 covers the denominator 1 - δT, and the rounding of these sums.
            let least = arrived.iter().copied().fold(1.0, f64::min);
            if 2.0 * self.spread() * steps as f64 <= tolerance * least {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

pub(super) fn too_small() -> Error {
    Error::invalid("the chain's probabilities are too small for `f64`")
}
