//! Choosing a constant-time kernel from a recoder's structure.

use alloc::{vec, vec::Vec};

use super::schedule::Schedule;
use super::{Recoder, Slot, Uneven};
use crate::compact::distinct;
use crate::kernels::{MOST_ADDED_BITS, MOST_SLICED_BITS, Term};

/// A [`Form`](crate::kernels::Form).
pub struct FormPlan {
    pub constant: i32,
    pub terms: Vec<Term>,
}

/// A [`Phase`](crate::kernels::Phase).
pub struct PhasePlan {
    pub step: Vec<FormPlan>,
    pub finish: Vec<FormPlan>,
}

/// A [`Scan`](crate::kernels::Scan).
pub struct ScanPlan {
    pub next: Vec<usize>,
    pub digits: Vec<Vec<Slot>>,
    pub finals: Vec<Vec<Slot>>,
    pub schedule: Vec<usize>,
    pub repeat: usize,
}

/// A [`Sliced`](crate::kernels::Sliced).
pub struct SlicedPlan {
    pub first: usize,
    pub rows: Vec<usize>,
    pub steps: Vec<Vec<(usize, u8)>>,
    pub offset: i32,
}

/// The kernels, fastest first.
pub enum ConstantTime {
    Addition { addend: usize, offset: i32, first_carry: usize, finals: Vec<[Slot; 2]> },
    Affine { first: Vec<PhasePlan>, later: PhasePlan },
    Sliced(ScanPlan, SlicedPlan),
    Scan(ScanPlan),
}

/// Beyond these sizes, scanning is about as quick.
const MOST_TERMS: usize = 24;
const MOST_SLICED_STATES: usize = 5;
/// The most steps at the start that may differ from the later ones.
const MOST_PHASES: usize = 8;

/// A recoder whose digits all fit `i32`.
struct Numeric<'a> {
    recoder: &'a Recoder<'a>,
    values: Vec<i64>,
}

impl Numeric<'_> {
    fn value(&self, word: &[Slot], at: usize) -> i64 {
        word.get(at).copied().flatten().map_or(0, |letter| self.values[letter])
    }

    fn addition(&self) -> Option<ConstantTime> {
        let recoder = self.recoder;
        let letters = recoder.letters();
        if recoder.states() != 2 || recoder.letter_bits > MOST_ADDED_BITS {
            return None;
        }
        (0..2).find_map(|first_carry| {
            let carry_of = |state: usize| state ^ first_carry;
            let addend = (0..letters)
                .filter(|&letter| carry_of(recoder.step(carry_of(0), letter).0) == 1)
                .count();
            let offset = self.value(recoder.step(carry_of(0), 0).1, 0) - addend as i64;
            let adds = |carry: usize, letter: usize| {
                let (sum, (to, word)) =
                    (letter + addend + carry, recoder.step(carry_of(carry), letter));
                carry_of(to) == sum / letters
                    && word.len() == 1
                    && self.value(word, 0) == (sum % letters) as i64 + offset
            };
            let ends = [0, 1].map(|carry| recoder.finish(carry_of(carry)));
            let finals = (0..ends[0].len().max(ends[1].len()))
                .map(|at| ends.map(|word| word.get(at).copied().flatten()));
            (addend < letters && (0..letters).all(|letter| adds(0, letter) && adds(1, letter)))
                .then(|| ConstantTime::Addition {
                    addend,
                    offset: offset as i32,
                    first_carry,
                    finals: finals.collect(),
                })
        })
    }

    /// The coefficient of each bit, if `f` is `f(0)` plus a sum of multiples of its argument's bits.
    fn slopes(&self, f: impl Fn(usize) -> i64) -> Option<Vec<i64>> {
        let slopes: Vec<_> = (0..self.recoder.letter_bits).map(|bit| f(1 << bit) - f(0)).collect();
        let holds = |letter: usize| {
            f(letter) == f(letter & (letter - 1)) + slopes[letter.trailing_zeros() as usize]
        };
        (1..self.recoder.letters()).all(holds).then_some(slopes)
    }

    /// `digit(state, letter)` as a form, where `states[last letter]` is the state.
    fn form(&self, states: &[usize], digit: impl Fn(usize, usize) -> i64) -> Option<FormPlan> {
        let present = self.slopes(|letter| digit(states[0], letter))?;
        for state in distinct(states.iter().copied()) {
            self.slopes(|letter| digit(state, letter)).filter(|slopes| *slopes == present)?;
        }
        let mut terms: Vec<Term> = Vec::new();
        for (bit, slope) in
            (0..).zip([self.slopes(|last| digit(states[last], 0))?, present].concat())
        {
            for place in (0..32u32).filter(|place| slope.abs() >> place & 1 == 1) {
                let (rotation, negative) = (place.wrapping_sub(bit) % 32, slope < 0);
                match terms
                    .iter_mut()
                    .find(|term| (term.rotation, term.negative) == (rotation, negative))
                {
                    Some(term) => term.mask |= 1 << place,
                    None => terms.push(Term { rotation, mask: 1 << place, negative }),
                }
            }
        }
        (terms.len() <= MOST_TERMS)
            .then_some(FormPlan { constant: digit(states[0], 0) as i32, terms })
    }

    fn affine(&self) -> Option<ConstantTime> {
        let recoder = self.recoder;
        let targets =
            |state| (0..recoder.letters()).map(move |letter| recoder.step(state, letter).0);
        let (mut states, mut first) = (vec![0; recoder.letters()], Vec::new());
        while first.len() < MOST_PHASES && recoder.letter_bits <= 16 {
            let next: Vec<_> = targets(states[0]).collect();
            let distinct = distinct(states.iter().copied());
            if !distinct.iter().all(|&state| targets(state).eq(next.iter().copied())) {
                return None;
            }
            let step = (0..recoder.step(states[0], 0).1.len()).map(|at| {
                self.form(&states, |state, letter| self.value(recoder.step(state, letter).1, at))
            });
            let finish = (0..distinct.iter().map(|&state| recoder.finish(state).len()).max()?)
                .map(|at| self.form(&states, |state, _| self.value(recoder.finish(state), at)));
            let phase = PhasePlan {
                step: step.collect::<Option<_>>()?,
                finish: finish.collect::<Option<_>>()?,
            };
            if next == states {
                return Some(ConstantTime::Affine { first, later: phase });
            }
            first.push(phase);
            states = next;
        }
        None
    }

    fn sliced(&self) -> Option<SlicedPlan> {
        let recoder = self.recoder;
        let steps = |state| (0..recoder.letters()).map(move |letter| recoder.step(state, letter));
        // The states that occur after `first` or more letters.
        let (mut first, mut states) = (0, (0..recoder.states()).collect::<Vec<_>>());
        while first < MOST_PHASES {
            let later = distinct(states.iter().flat_map(|&state| steps(state).map(|(to, _)| to)));
            if later.len() == states.len() {
                break;
            }
            (first, states) = (first + 1, later);
        }
        let words = || states.iter().flat_map(|&state| steps(state).map(|(_, word)| word));
        if states.len() > MOST_SLICED_STATES
            || recoder.letter_bits > MOST_SLICED_BITS
            || words().any(|w| w.len() != 1)
        {
            return None;
        }
        let offset = words().map(|word| self.value(word, 0)).min()?;
        let local = |(to, word)| {
            Some((
                states.binary_search(&to).ok()?,
                u8::try_from(self.value(word, 0) - offset).ok()?,
            ))
        };
        Some(SlicedPlan {
            first,
            rows: states.iter().map(|state| state * recoder.letters()).collect(),
            steps: states
                .iter()
                .map(|&state| steps(state).map(local).collect())
                .collect::<Option<_>>()?,
            offset: offset as i32,
        })
    }
}

/// The first digit of each word, then the second of each, and so on.
fn columns(words: &[&[Slot]]) -> Vec<Vec<Slot>> {
    let longest = words.iter().map(|word| word.len()).max().unwrap_or(0);
    (0..longest)
        .map(|at| words.iter().map(|word| word.get(at).copied().flatten()).collect())
        .collect()
}

impl Recoder<'_> {
    fn scan(&self, schedule: Schedule) -> ScanPlan {
        let entries = (0..self.states())
            .flat_map(|state| (0..self.letters()).map(move |letter| self.step(state, letter)));
        let (next, words): (_, Vec<_>) =
            entries.map(|(to, word)| (to * self.letters(), word)).unzip();
        let finals: Vec<_> = (0..self.states()).map(|state| self.finish(state)).collect();
        ScanPlan {
            next,
            digits: columns(&words),
            finals: columns(&finals),
            schedule: schedule.lens,
            repeat: schedule.repeat,
        }
    }

    /// The fastest kernel for a recoder of one scalar. `values` has each output letter's value, if all
    /// fit `i32`.
    pub fn constant_time(&self, values: Option<&[i32]>) -> Result<ConstantTime, Uneven> {
        let schedule = self.schedule()?;
        let Some(values) = values else { return Ok(ConstantTime::Scan(self.scan(schedule))) };
        let numeric =
            Numeric { recoder: self, values: values.iter().map(|&value| value.into()).collect() };
        Ok(numeric.addition().or_else(|| numeric.affine()).unwrap_or_else(|| {
            match numeric.sliced() {
                Some(sliced) => ConstantTime::Sliced(self.scan(schedule), sliced),
                None => ConstantTime::Scan(self.scan(schedule)),
            }
        }))
    }
}
