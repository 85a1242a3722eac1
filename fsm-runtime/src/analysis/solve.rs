//! Exact solutions of sparse linear systems, by Dixon's p-adic lifting.
//!
//! The matrix is factored once, modulo a word-sized prime and in an order that keeps it sparse.
//! Each lifting step then costs one sparse solve and gives 30 more bits of the solution, so large
//! numbers appear only in the answer.

use alloc::{vec, vec::Vec};

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Quotient;
use super::elimination::{Factors, Field, Row, sparse_rows};
use super::modular::{Prime, centred};
use crate::collect::Collect;
use crate::{Error, Limits};

/// Fractions over one denominator, which saves a greatest common divisor for each operation.
#[derive(Clone)]
pub(super) struct Vector {
    pub entries: Vec<BigInt>,
    pub scale: BigInt,
}

impl Vector {
    pub fn get(&self, at: usize) -> Quotient {
        Quotient::new(self.entries[at].clone(), self.scale.clone())
    }

    #[cfg(feature = "analysis")]
    pub fn to_fractions(&self) -> Vec<super::BigRational> {
        (0..self.entries.len()).map(|at| self.get(at).rational()).collect_vec()
    }

    pub fn dot(&self, other: &Self) -> Quotient {
        let sum = self.entries.iter().zip(&other.entries).map(|(a, b)| a * b).sum();
        Quotient::new(sum, &self.scale * &other.scale)
    }

    pub fn times(&self, other: &Self) -> Self {
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| a * b).collect_vec();
        Self { entries, scale: &self.scale * &other.scale }
    }

    pub fn minus(&self, other: &Self) -> Self {
        let scale = num_integer::Integer::lcm(&self.scale, &other.scale);
        let (ours, theirs) = (&scale / &self.scale, &scale / &other.scale);
        let pairs = self.entries.iter().zip(&other.entries);
        Self { entries: pairs.map(|(a, b)| a * &ours - b * &theirs).collect_vec(), scale }
    }

    pub fn minus_constant(&self, constant: &Quotient) -> Self {
        let (numerator, denominator) = constant.parts();
        let entries = vec![numerator.clone(); self.entries.len()];
        self.minus(&Self { entries, scale: denominator.clone() })
    }

    /// The entries at the given places.
    pub fn gather(&self, places: impl Iterator<Item = usize>) -> Self {
        Self {
            entries: places.map(|at| self.entries[at].clone()).collect_vec(),
            scale: self.scale.clone(),
        }
    }
}

impl Field for Prime {
    type Number = u64;
    const ZERO: u64 = 0;

    fn invert(self, pivot: u64) -> Option<u64> {
        (pivot != 0).then(|| self.inverse(pivot))
    }

    fn times(self, a: u64, b: u64) -> u64 {
        self.mul(a, b)
    }

    fn minus_product(self, from: u64, a: u64, b: u64) -> u64 {
        self.sub_mul(from, a, b)
    }
}

/// A square matrix whose principal minors are all non-zero, as those of `I - Q` are for a chain
/// that is left sooner or later. So pivots can be taken from the diagonal, in any order.
pub(super) struct System {
    rows: Vec<Row<BigInt>>,
    prime: Prime,
    factors: Factors<Prime>,
    limits: Limits,
}

impl System {
    /// Entries `(row, column, value)` at the same place are added up.
    pub fn new(
        size: usize,
        entries: Vec<(usize, usize, BigInt)>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let rows = sparse_rows(size, entries, |sum, value| *sum += value);
        let mut meter = limits.meter();
        for prime in Prime::all().take(64) {
            let reduce = |row: &Row<BigInt>| {
                row.iter().map(|(at, entry)| (*at, prime.reduce(entry))).collect_vec()
            };
            if let Some(factors) =
                Factors::new(rows.iter().map(reduce).collect_vec(), prime, &mut meter)?
            {
                return Ok(Self { rows, prime, factors, limits });
            }
        }
        Err(Error::invalid("the chain's equations have no unique solution"))
    }

    pub fn solve(&self, right: &Vector) -> Result<Vector, Error> {
        let mut meter = self.limits.meter();
        let factored = self.factors.entries();
        let mut rest = right.entries.clone();
        let mut lifted = vec![BigInt::zero(); rest.len()];
        let mut modulus = BigInt::one();
        let (mut steps, mut next_try) = (0, 1);
        loop {
            meter.work(factored + rest.len() * (32 + steps))?;
            meter.store(4 * rest.len())?;
            let digits =
                self.factors.solve(rest.iter().map(|entry| self.prime.reduce(entry)).collect_vec());
            for (at, row) in self.rows.iter().enumerate() {
                for (column, entry) in row {
                    rest[at] -= entry * digits[*column];
                }
                rest[at] /= self.prime.0;
                lifted[at] += &modulus * digits[at];
            }
            modulus *= self.prime.0;
            steps += 1;
            if steps < next_try {
                continue;
            }
            next_try = steps + steps.div_ceil(2);
            if let Some(Vector { entries, scale }) = reconstruct(&lifted, &modulus) {
                let holds = |(row, right): (&Row<BigInt>, &BigInt)| {
                    row.iter().map(|(column, entry)| entry * &entries[*column]).sum::<BigInt>()
                        == right * &scale
                };
                if self.rows.iter().zip(&right.entries).all(holds) {
                    return Ok(Vector { entries, scale: scale * &right.scale });
                }
            }
        }
    }
}

/// Small fractions with one denominator that have the given residues, if there seem to be any.
fn reconstruct(residues: &[BigInt], modulus: &BigInt) -> Option<Vector> {
    let bound = BigInt::one() << ((modulus.bits() - 2) / 2);
    let mut scale = BigInt::one();
    for residue in residues {
        // Euclid's algorithm, stopped halfway, keeps `rest = factor * residue * scale`.
        let (mut above, mut rest) = (modulus.clone(), centred(&(residue * &scale), modulus).abs());
        let (mut before, mut factor) = (BigInt::zero(), BigInt::one());
        while rest > bound {
            let quotient = &above / &rest;
            (above, before) = (above - &quotient * &rest, before - &quotient * &factor);
            core::mem::swap(&mut above, &mut rest);
            core::mem::swap(&mut before, &mut factor);
        }
        scale *= factor.abs();
        if scale > bound {
            return None;
        }
    }
    Some(Vector {
        entries: residues.iter().map(|residue| centred(&(residue * &scale), modulus)).collect_vec(),
        scale,
    })
}
