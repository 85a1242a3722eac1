//! All expansions of all numbers, as paths through a finite set of carries.
//!
//! After some letters are read and as many digits written, the number still to be written is the
//! *carry* plus the value of the remaining input. So an expansion is a path from carry zero to carry
//! zero that reads the number and then zeros, and its weight is the length of that path.

use alloc::{collections::VecDeque, format, string::String, vec, vec::Vec};
use core::cmp::Reverse;

use num_bigint::BigInt;

use crate::Error;
use crate::collect::Collect;
use crate::generators::rows::{Rows, Tuple};
use crate::graph::Interner;
use crate::limits::Meter;

/// A number of non-zero digits, or a difference of two such numbers.
pub(super) type Weight = i32;

/// The weight of a number that has no expansion. A few of these can be added without overflow.
pub(super) const INFINITE: Weight = 1 << 28;

/// The number of the carry, of the letter and of the digit that are zero in every row.
pub(super) const ZERO: usize = 0;

const MOST_ROWS: usize = 4;
const LARGEST_BASE: u64 = 1 << 16;

/// Writing one digit.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub digit: usize,
    pub weight: Weight,
    /// The next carry.
    pub to: usize,
}

pub(super) struct Carries {
    pub base: i64,
    /// In ascending order.
    pub letters: Vec<Rows>,
    /// In the order that breaks ties.
    pub digits: Vec<Rows>,
    values: Interner<i64>,
    /// For each carry and letter, the digits that fit, in their order.
    moves: Vec<Vec<Move>>,
    /// For each carry, its least weight as a number: what is left to pay if the input ends.
    pub at_end: Vec<Weight>,
    /// For each carry, the least that is left to pay on any input.
    pub at_best: Vec<Weight>,
}

/// The digits with zero, without repeats, in the order that breaks ties.
fn ranked(digits: &[Rows]) -> Result<Vec<Rows>, Error> {
    let rows = digits.first().map_or(1, |digit| digit.0.len());
    if !(1..=MOST_ROWS).contains(&rows) {
        return Err(Error::invalid(format!("a digit has 1 to {MOST_ROWS} rows, not {rows}")));
    }
    if let Some(other) = digits.iter().find(|digit| digit.0.len() != rows) {
        return Err(Error::invalid(format!(
            "the digits {:?} and {other:?} have different numbers of rows",
            digits[0]
        )));
    }
    let mut ranked = digits.to_vec();
    ranked.push(Rows::zero(rows));
    ranked.sort_by_key(|digit| {
        let squares: i128 = digit.0.iter().map(|&row| i128::from(row).pow(2)).sum();
        (squares, Reverse(digit.clone()))
    });
    ranked.dedup();
    Ok(ranked)
}

/// Every column of ordinary digits, in ascending order.
fn letters(rows: usize, radix: usize, meter: &mut Meter) -> Result<Vec<Rows>, Error> {
    let count = radix.saturating_pow(rows as u32);
    meter.store(count.saturating_mul(size_of::<Rows>() + 4 * rows))?;
    meter.work(count.saturating_mul(16))?;
    let letter = |mut number: usize| {
        let mut letter = Rows::zero(rows);
        for digit in letter.0.iter_mut().rev() {
            *digit = (number % radix) as i32;
            number /= radix;
        }
        letter
    };
    Ok((0..count).map(letter).collect_vec())
}

/// The number of the letter that is congruent to `column`.
fn residue(column: impl Iterator<Item = i64>, base: i64) -> usize {
    column.fold(0, |number, row| number * base.abs() + row.rem_euclid(base)) as usize
}

impl Carries {
    pub fn new(digits: &[Rows], base: i64, meter: &mut Meter) -> Result<Self, Error> {
        if !(2..=LARGEST_BASE).contains(&base.unsigned_abs()) {
            return Err(Error::invalid(format!(
                "the base must be from 2 to {LARGEST_BASE} or from -2 to -{LARGEST_BASE}, not {base}"
            )));
        }
        let digits = ranked(digits)?;
        let mut carries = Self {
            base,
            letters: letters(digits[ZERO].0.len(), base.unsigned_abs() as usize, meter)?,
            digits,
            values: Interner::new(),
            moves: Vec::new(),
            at_end: Vec::new(),
            at_best: Vec::new(),
        };
        carries.explore(meter)?;
        carries.at_end = carries.distances_to_zero(1);
        carries.at_best = carries.distances_to_zero(carries.letters.len());
        Ok(carries)
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn moves(&self, carry: usize, letter: usize) -> &[Move] {
        &self.moves[carry * self.letters.len() + letter]
    }

    /// Whether the carry has an expansion with some input.
    pub fn is_live(&self, carry: usize) -> bool {
        self.at_best[carry] != INFINITE
    }

    /// Finds the carries that zero leads to, and their moves.
    fn explore(&mut self, meter: &mut Meter) -> Result<(), Error> {
        let mut by_residue = vec![Vec::new(); self.letters.len()];
        for (number, digit) in self.digits.iter().enumerate() {
            by_residue[residue(digit.0.iter().map(|&row| row.into()), self.base)].push(number);
        }
        let mut next = vec![0; self.digits[ZERO].0.len()];
        self.values.intern(&next);
        let mut carry = 0;
        while carry < self.len() {
            meter.work(16 * (self.letters.len() + self.digits.len()))?;
            meter.store(size_of::<Vec<Move>>() * self.letters.len())?;
            meter.store(size_of::<Move>() * self.digits.len())?;
            // This carry's share of the table that compares all pairs. Charging it now stops a huge
            // digit early.
            meter.store(size_of::<Weight>() * (2 * carry + 1))?;
            for letter in &self.letters {
                let rows = self.values.get(carry).iter().zip(&letter.0);
                let owed: Vec<i64> =
                    rows.map(|(carry, &read)| carry + i64::from(read)).collect_vec();
                let mut moves = Vec::new();
                for &digit in &by_residue[residue(owed.iter().copied(), self.base)] {
                    for (row, &written) in self.digits[digit].0.iter().enumerate() {
                        next[row] = (owed[row] - i64::from(written)) / self.base;
                    }
                    let (to, _) = self.values.intern(&next);
                    moves.push(Move { digit, weight: Weight::from(digit != ZERO), to });
                }
                self.moves.push(moves);
            }
            carry += 1;
        }
        Ok(())
    }

    /// For each carry, the weight of the lightest path to zero that reads only the first `letters`.
    fn distances_to_zero(&self, letters: usize) -> Vec<Weight> {
        let mut incoming = vec![Vec::new(); self.len()];
        for carry in 0..self.len() {
            for step in (0..letters).flat_map(|letter| self.moves(carry, letter)) {
                incoming[step.to].push((carry, step.weight));
            }
        }
        let mut distances = vec![INFINITE; self.len()];
        let mut open = VecDeque::from([(ZERO, 0)]);
        while let Some((carry, distance)) = open.pop_front() {
            if distances[carry] != INFINITE {
                continue;
            }
            distances[carry] = distance;
            for &(before, weight) in &incoming[carry] {
                match weight {
                    0 => open.push_front((before, distance)),
                    _ => open.push_back((before, distance + weight)),
                }
            }
        }
        distances
    }

    /// The moves of the first letter that begin a lightest expansion of `carry` plus `word`, by their
    /// places in the list.
    pub fn lightest_choices(&self, carry: usize, word: &[usize]) -> Vec<usize> {
        let through = |step: &Move, rest: &[Weight]| INFINITE.min(step.weight + rest[step.to]);
        let least = |moves: &[Move], rest: &[Weight]| {
            moves.iter().map(|step| through(step, rest)).min().unwrap_or(INFINITE)
        };
        let mut rest = self.at_end.clone();
        for &letter in word[1..].iter().rev() {
            rest =
                (0..self.len()).map(|carry| least(self.moves(carry, letter), &rest)).collect_vec();
        }
        let moves = self.moves(carry, word[0]);
        let lightest = least(moves, &rest);
        (0..moves.len())
            .filter(|&at| lightest != INFINITE && through(&moves[at], &rest) == lightest)
            .collect_vec()
    }

    /// The carry plus the value of `word`, as printed.
    pub fn number(&self, carry: usize, word: &[usize]) -> String {
        let value = |(row, &carry): (usize, &i64)| {
            let mut value = BigInt::ZERO;
            for &letter in word.iter().rev() {
                value = value * self.base + self.letters[letter].0[row];
            }
            value + carry
        };
        let rows: Vec<BigInt> = self.values.get(carry).iter().enumerate().map(value).collect_vec();
        format!("{:?}", Tuple(&rows))
    }

    /// Refuses digits with which some input has no expansion.
    ///
    /// Numbers grow here from the most significant letter down, so that they are met in ascending
    /// order. All that matters of one is the set of carries with which it has an expansion.
    pub fn require_expansions(&self, meter: &mut Meter) -> Result<(), Error> {
        let mut sets = Interner::<u32>::new();
        let of_zero: Vec<u32> =
            self.at_end.iter().map(|&end| (end != INFINITE).into()).collect_vec();
        sets.intern(&of_zero);
        // For each set, the lowest letter of its first number and the set of the letters above.
        let mut origins = vec![None];
        let mut above = 0;
        while above < sets.len() {
            meter.work(self.len() * (4 * self.letters.len() + self.digits.len()))?;
            for letter in 0..self.letters.len() {
                let known = sets.get(above);
                let fits = |carry| self.moves(carry, letter).iter().any(|step| known[step.to] == 1);
                let set: Vec<u32> = (0..self.len()).map(|carry| fits(carry).into()).collect_vec();
                if set[ZERO] == 0 {
                    let path = core::iter::successors(Some((letter, above)), |at| origins[at.1]);
                    let word: Vec<usize> = path.map(|(letter, _)| letter).collect_vec();
                    return Err(Error::NoExpansion { number: self.number(ZERO, &word) });
                }
                if sets.intern(&set).1 {
                    meter.store(size_of_val(&set[..]))?;
                    origins.push(Some((letter, above)));
                }
            }
            above += 1;
        }
        Ok(())
    }
}
