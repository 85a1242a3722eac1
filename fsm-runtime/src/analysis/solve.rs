//! Exact solutions of sparse linear systems, by Dixon's p-adic lifting.
//!
//! The matrix is factored once, modulo a word-sized prime and in an order that keeps it sparse.
//! Each lifting step then costs one sparse solve and gives 30 more bits of the solution, so large
//! numbers appear only in the answer.

use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::modular::{Prime, centred};
use crate::compact::Sort;
use crate::limits::Meter;
use crate::{Error, Limits};

/// Fractions over one denominator, which saves a greatest common divisor for each operation.
#[derive(Clone)]
pub(super) struct Vector {
    pub entries: Vec<BigInt>,
    pub scale: BigInt,
}

impl Vector {
    pub fn get(&self, at: usize) -> BigRational {
        BigRational::new(self.entries[at].clone(), self.scale.clone())
    }

    pub fn to_fractions(&self) -> Vec<BigRational> {
        (0..self.entries.len()).map(|at| self.get(at)).collect()
    }

    pub fn dot(&self, other: &Self) -> BigRational {
        let sum = self.entries.iter().zip(&other.entries).map(|(a, b)| a * b).sum();
        BigRational::new(sum, &self.scale * &other.scale)
    }

    pub fn times(&self, other: &Self) -> Self {
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| a * b).collect();
        Self { entries, scale: &self.scale * &other.scale }
    }

    pub fn minus(&self, other: &Self) -> Self {
        let scale = num_integer::Integer::lcm(&self.scale, &other.scale);
        let (ours, theirs) = (&scale / &self.scale, &scale / &other.scale);
        let pairs = self.entries.iter().zip(&other.entries);
        Self { entries: pairs.map(|(a, b)| a * &ours - b * &theirs).collect(), scale }
    }

    pub fn minus_constant(&self, constant: &BigRational) -> Self {
        let entries = vec![constant.numer().clone(); self.entries.len()];
        self.minus(&Self { entries, scale: constant.denom().clone() })
    }

    /// The entries at the given places.
    pub fn gather(&self, places: impl Iterator<Item = usize>) -> Self {
        Self {
            entries: places.map(|at| self.entries[at].clone()).collect(),
            scale: self.scale.clone(),
        }
    }
}

/// `(column, entry)`, ascending by column.
type Row<T> = Vec<(usize, T)>;

/// The elimination of one unknown.
struct Pivot {
    index: usize,
    inverse: u64,
    /// The pivot's row without the pivot.
    row: Row<u64>,
    /// The rows that it was subtracted from, and how many times.
    multiples: Row<u64>,
}

/// A square matrix whose principal minors are all non-zero, as those of `I - Q` are for a chain
/// that is left sooner or later. So pivots can be taken from the diagonal, in any order.
pub(super) struct System {
    rows: Vec<Row<BigInt>>,
    prime: Prime,
    pivots: Vec<Pivot>,
    limits: Limits,
}

impl System {
    /// Entries `(row, column, value)` at the same place are added up.
    pub fn new(
        size: usize,
        mut entries: Vec<(usize, usize, BigInt)>,
        limits: Limits,
    ) -> Result<Self, Error> {
        entries.arrange_by(|&(row, column, _)| (row, column));
        let mut rows: Vec<Row<BigInt>> = vec![Vec::new(); size];
        for (row, column, value) in entries {
            match rows[row].last_mut() {
                Some((last, sum)) if *last == column => *sum += value,
                _ => rows[row].push((column, value)),
            }
        }
        let mut meter = limits.meter();
        for prime in Prime::all().take(64) {
            if let Some(pivots) = eliminate(&rows, prime, &mut meter)? {
                return Ok(Self { rows, prime, pivots, limits });
            }
        }
        Err(Error::invalid("the chain's equations have no unique solution"))
    }

    fn solve_modulo(&self, mut right: Vec<u64>) -> Vec<u64> {
        let p = self.prime;
        for pivot in &self.pivots {
            for &(row, times) in &pivot.multiples {
                right[row] = p.sub_mul(right[row], times, right[pivot.index]);
            }
        }
        for pivot in self.pivots.iter().rev() {
            let known = pivot
                .row
                .iter()
                .fold(right[pivot.index], |sum, &(at, a)| p.sub_mul(sum, a, right[at]));
            right[pivot.index] = p.mul(known, pivot.inverse);
        }
        right
    }

    pub fn solve(&self, right: &Vector) -> Result<Vector, Error> {
        let mut meter = self.limits.meter();
        let factored: usize =
            self.pivots.iter().map(|pivot| pivot.row.len() + pivot.multiples.len()).sum();
        let mut rest = right.entries.clone();
        let mut lifted = vec![BigInt::zero(); rest.len()];
        let mut modulus = BigInt::one();
        let (mut steps, mut next_try) = (0, 1);
        loop {
            meter.work(factored + rest.len() * (32 + steps))?;
            meter.store(4 * rest.len())?;
            let digits =
                self.solve_modulo(rest.iter().map(|entry| self.prime.reduce(entry)).collect());
            for (at, row) in self.rows.iter().enumerate() {
                row.iter().for_each(|(column, entry)| rest[at] -= entry * digits[*column]);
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

/// Factors the matrix, always taking the pivot that can cause the least fill (Markowitz). Gives
/// `None` if the prime divides a pivot.
fn eliminate(
    matrix: &[Row<BigInt>],
    p: Prime,
    meter: &mut Meter,
) -> Result<Option<Vec<Pivot>>, Error> {
    let mut rows: Vec<Row<u64>> = matrix
        .iter()
        .map(|row| row.iter().map(|(at, entry)| (*at, p.reduce(entry))).collect())
        .collect();
    // The rows that have, or had before they were used, an entry in each column.
    let mut users = vec![Vec::new(); rows.len()];
    for (index, row) in rows.iter().enumerate() {
        row.iter().for_each(|&(column, _)| users[column].push(index));
    }
    let mut heights: Vec<_> = users.iter().map(Vec::len).collect();
    let fill =
        |row: &Row<u64>, height: usize| row.len().saturating_sub(1) * height.saturating_sub(1);
    let mut queue: BinaryHeap<_> =
        (0..rows.len()).map(|at| Reverse((fill(&rows[at], heights[at]), at))).collect();
    let mut done = vec![false; rows.len()];
    let mut pivots = Vec::with_capacity(rows.len());
    while let Some(Reverse((cost, index))) = queue.pop() {
        if done[index] || cost != fill(&rows[index], heights[index]) {
            continue;
        }
        done[index] = true;
        let mut row = core::mem::take(&mut rows[index]);
        let Some(pivot @ 1..) = take_entry(&mut row, index) else { return Ok(None) };
        let inverse = p.inverse(pivot);
        let mut multiples = Vec::new();
        for other in core::mem::take(&mut users[index]) {
            let Some(entry) = take_entry(&mut rows[other], index) else { continue };
            let times = p.mul(entry, inverse);
            let old = core::mem::take(&mut rows[other]);
            meter.work(old.len() + row.len())?;
            let mut merged = Vec::with_capacity(old.len() + row.len());
            let mut kept = old.iter().copied().peekable();
            for &(column, value) in &row {
                merged.extend(core::iter::from_fn(|| kept.next_if(|&(at, _)| at < column)));
                let present = kept.next_if(|&(at, _)| at == column);
                if present.is_none() {
                    users[column].push(other);
                    heights[column] += 1;
                }
                merged.push((column, p.sub_mul(present.map_or(0, |(_, own)| own), times, value)));
            }
            merged.extend(kept);
            meter.store(24 * (merged.len() - old.len()))?;
            rows[other] = merged;
            multiples.push((other, times));
        }
        row.iter().for_each(|&(column, _)| heights[column] -= 1);
        let changed = row.iter().chain(&multiples).map(|&(at, _)| at);
        queue.extend(changed.map(|at| Reverse((fill(&rows[at], heights[at]), at))));
        pivots.push(Pivot { index, inverse, row, multiples });
    }
    Ok(Some(pivots))
}

fn take_entry(row: &mut Row<u64>, column: usize) -> Option<u64> {
    Some(row.remove(row.binary_search_by_key(&column, |&(at, _)| at).ok()?).1)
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
        entries: residues.iter().map(|residue| centred(&(residue * &scale), modulus)).collect(),
        scale,
    })
}
