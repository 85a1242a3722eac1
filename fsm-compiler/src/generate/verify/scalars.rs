//! The cases for the calls that recode scalars.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fsm_frontend::datum::Datum;

use super::Numbers;
use super::tour::{Routes, trace};
use crate::generate::fold_carry;
use crate::plan::{Recoding, SpelledMachine};

/// In bytes: less than a limb, one limb, the usual size, and more than the kernels take in one round.
const SIZES: [usize; 4] = [5, 8, 32, 72];
const RANDOM_SCALARS: usize = 50;
/// Calls into a buffer are tried on every length up to this.
const MOST_BITS: usize = 200;

/// The little-endian bytes of each scalar, and how many of their bits count.
struct Case {
    rows: Vec<Vec<u8>>,
    bits: usize,
}

/// What the printed checks need to know of the cases.
pub struct Pushed {
    /// Each size in bytes, with the bits that an array call takes of it.
    pub sizes: Vec<(usize, usize)>,
    /// What the numbers of digits stand for. The first is zero.
    pub digits: Vec<Datum>,
}

struct Scalars<'a> {
    spelled: &'a SpelledMachine,
    recoding: &'a Recoding,
    /// By place in the alphabet: the bits of each scalar.
    letters: Vec<Vec<usize>>,
    rng: Rng,
}

impl Scalars<'_> {
    fn array_bits(&self, size: usize) -> usize {
        self.recoding.scalar_bits.map_or(8 * size, |most| most.min(8 * size))
    }

    /// Each byte is all zeros, all ones or anything, so that carries run far.
    fn random(&mut self, size: usize, bits: usize) -> Case {
        let (odds, usual) = (self.rng.u8(1..8), if self.rng.bool() { 0xff } else { 0 });
        let mut byte = || if self.rng.u8(..odds) == 0 { self.rng.u8(..) } else { usual };
        let rows = (0..self.recoding.recoder.rows).map(|_| (0..size).map(|_| byte()).collect());
        Case { rows: rows.collect(), bits }
    }

    /// Scalars that start with the word.
    fn starting_with(&mut self, word: &[usize]) -> Case {
        let width = self.recoding.recoder.letter_bits;
        let needed = (word.len() * width).div_ceil(8);
        let size = SIZES[1..].iter().copied().find(|&size| size >= needed);
        let size = size.unwrap_or(needed.next_power_of_two());
        let mut case = self.random(size, self.array_bits(size).max(word.len() * width));
        for (row, bytes) in case.rows.iter_mut().enumerate() {
            for at in 0..word.len() * width {
                let bit = (self.letters[word[at / width]][row] >> (at % width)) as u8 & 1;
                bytes[at / 8] = (bytes[at / 8] & !(1 << (at % 8))) | (bit << (at % 8));
            }
        }
        case
    }

    fn cases(&mut self) -> Result<Vec<Case>, String> {
        let length = self.array_bits(32) / self.recoding.recoder.letter_bits;
        let tour = Routes::new(&self.spelled.numbered).tour(length)?;
        let mut cases: Vec<_> = tour.iter().map(|word| self.starting_with(word)).collect();
        for size in SIZES {
            let (bits, rows) = (self.array_bits(size), self.recoding.recoder.rows);
            cases.extend([0, 0xff].map(|byte| Case { rows: vec![vec![byte; size]; rows], bits }));
            cases.extend((0..RANDOM_SCALARS).map(|_| self.random(size, bits)));
        }
        cases.extend((0..=MOST_BITS).map(|bits| self.random(bits.div_ceil(8), bits)));
        Ok(cases)
    }

    /// The machine's output for the case, with the carry folded if the machine asks for that.
    fn digits(&self, case: &Case, places: &BTreeMap<&[usize], usize>) -> Vec<Datum> {
        let (width, machine) = (self.recoding.recoder.letter_bits, &self.spelled.numbered);
        let bit = |bytes: &[u8], at: usize| {
            usize::from(at < case.bits && (bytes[at / 8] >> (at % 8)) & 1 == 1)
        };
        let mut parts = vec![0; case.rows.len()];
        let letter = |index: usize| {
            for (part, bytes) in parts.iter_mut().zip(&case.rows) {
                *part = (0..width).map(|at| bit(bytes, index * width + at) << at).sum();
            }
            places[&parts[..]]
        };
        let word: Vec<_> = (0..case.bits.div_ceil(width)).map(letter).collect();
        let trace = trace(machine, &word);
        let ending = &machine.words[machine.finals[trace.state].unwrap_or(0)];
        let alphabet = self.spelled.machine.output_alphabet();
        let written = trace.written.iter().chain(ending);
        let mut digits: Vec<_> = written.map(|&letter| alphabet[letter].clone()).collect();
        if self.recoding.fold.is_some() {
            fold_carry(&mut digits, word.len(), width);
        }
        digits
    }
}

/// Scalars that take every transition, and others of many lengths.
pub fn push_scalars(
    numbers: &mut Numbers,
    spelled: &SpelledMachine,
    recoding: &Recoding,
) -> Result<Pushed, String> {
    let parts = |letter: &Datum| letter.parts().iter().filter_map(Datum::number).collect();
    let letters = spelled.machine.input_alphabet().iter().map(parts).collect();
    let mut scalars = Scalars { spelled, recoding, letters, rng: Rng::with_seed(0) };
    let cases = scalars.cases()?;
    let places = scalars.letters.iter().map(Vec::as_slice).zip(0..).collect();

    let mut digits = vec![recoding.recoder.letter_of(crate::kernels::Digit::ZERO)];
    let mut known = BTreeMap::from([(digits[0].clone(), 0)]);
    let mut number = |digit: Datum| {
        *known.entry(digit).or_insert_with_key(|digit| {
            digits.push(digit.clone());
            digits.len() - 1
        })
    };
    numbers.push(cases.len());
    for case in &cases {
        numbers.push(case.bits);
        numbers.push(case.rows.len());
        for bytes in &case.rows {
            numbers.push_list(&Vec::from_iter(bytes.iter().map(|&byte| byte.into())));
        }
        numbers
            .push_list(&Vec::from_iter(scalars.digits(case, &places).into_iter().map(&mut number)));
    }
    let longer = cases
        .iter()
        .map(|case| case.rows[0].len())
        .filter(|size| SIZES.iter().all(|other| size > other));
    let sizes = BTreeSet::from_iter(SIZES.into_iter().chain(longer));
    Ok(Pushed {
        sizes: sizes.into_iter().map(|size| (size, scalars.array_bits(size))).collect(),
        digits,
    })
}
