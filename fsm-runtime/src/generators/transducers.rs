//! Transducers that write one letter for each that they read. Zero is a letter type's default.

use alloc::{vec, vec::Vec};

use super::automata::Matcher;
use super::{numbered, require_size};
use crate::collect::Collect;
use crate::{Error, Letter, Transducer};

/// The bytes that a transition is taken to need while a machine is built, with the copies of its letters.
const TRANSITION_SIZE: u64 = 128;

/// Lists an alphabet, unless it has so many letters that `check` refuses their number.
fn listed<L>(
    alphabet: impl IntoIterator<Item = L>,
    check: impl Fn(u64) -> Result<(), Error>,
) -> Result<Vec<L>, Error> {
    // A range knows its length, and may be far too long to list.
    let alphabet = alphabet.into_iter();
    check(alphabet.size_hint().0 as u64)?;
    let letters = alphabet.collect_vec();
    check(letters.len() as u64)?;
    Ok(letters)
}

/// Writes `f` of each letter.
pub fn map<I: Letter + Ord, O: Letter + Ord>(
    mut f: impl FnMut(&I) -> O,
    alphabet: impl IntoIterator<Item = I>,
) -> Transducer<I, O> {
    numbered(alphabet, 1, |_, letter| Some((0, [f(letter)])), |_| true)
}

/// Writes what it reads.
pub fn identity<L: Letter + Ord>(alphabet: impl IntoIterator<Item = L>) -> Transducer<L, L> {
    map(L::clone, alphabet)
}

/// Writes 0 for a zero and 1 for any other letter, so that the output's sum is the input's weight.
pub fn weight<L: Letter + Ord + Default>(
    alphabet: impl IntoIterator<Item = L>,
) -> Transducer<L, i32> {
    weight_with(L::default(), alphabet)
}

/// Like [`weight`], with the given letter as zero.
pub fn weight_with<L: Letter + Ord>(
    zero: L,
    alphabet: impl IntoIterator<Item = L>,
) -> Transducer<L, i32> {
    map(|letter| i32::from(*letter != zero), alphabet)
}

/// Writes the absolute value of each letter.
pub fn abs<L: Letter + Ord + Into<i64>>(
    alphabet: impl IntoIterator<Item = L>,
) -> Transducer<L, u64> {
    map(|letter: &L| letter.clone().into().unsigned_abs(), alphabet)
}

/// Writes 1 where an occurrence of `block` ends, and 0 elsewhere. Occurrences may overlap. A letter
/// of `block` that `alphabet` lacks is added to it.
pub fn count_occurrences<L: Letter + Ord>(
    block: impl IntoIterator<Item = L>,
    alphabet: impl IntoIterator<Item = L>,
) -> Transducer<L, i32> {
    let matcher = Matcher::new(block);
    let full = matcher.word.len();
    let step = |state, letter: &L| {
        let next = matcher.step(state, letter);
        Some((if next == full { matcher.overlap() } else { next }, [i32::from(next == full)]))
    };
    numbered(matcher.letters(alphabet), full.max(1), step, |_| true)
}

/// Writes `false` until it has read `threshold` letters other than `zero`, and `true` from that
/// letter on.
pub fn wait<L: Letter + Ord>(
    threshold: usize,
    zero: L,
    alphabet: impl IntoIterator<Item = L>,
) -> Result<Transducer<L, bool>, Error> {
    let counting = threshold as u64;
    let alphabet = listed(alphabet, |letters| {
        require_size(counting, counting.max(1).saturating_mul(letters), TRANSITION_SIZE)
    })?;
    let step = |seen: usize, letter: &L| {
        let seen = threshold.min(seen + usize::from(*letter != zero));
        Some((seen, [seen == threshold]))
    };
    Ok(numbered(alphabet, threshold + 1, step, |_| true))
}

/// Reads `N` letters at a time, as an array, and writes `f` of them.
pub fn operator<const N: usize, L: Letter + Ord, O: Letter + Ord>(
    f: impl FnMut(&[L; N]) -> O,
    alphabet: impl IntoIterator<Item = L>,
) -> Result<Transducer<[L; N], O>, Error> {
    let letters = listed(alphabet, |letters| {
        require_size(1, letters.saturating_pow(N as u32), TRANSITION_SIZE)
    })?;
    let count = letters.len().pow(N as u32);
    let mut places = vec![0; N];
    let tuples = (0..count).map(|mut number| {
        for place in places.iter_mut().rev() {
            (*place, number) = (number % letters.len(), number / letters.len());
        }
        core::array::from_fn(|at| letters[places[at]].clone())
    });
    Ok(map(f, tuples))
}

/// Reads `N` letters at a time, and writes whether none is zero.
pub fn all<const N: usize, L: Letter + Ord + Default>(
    alphabet: impl IntoIterator<Item = L>,
) -> Result<Transducer<[L; N], bool>, Error> {
    operator(|letters| !letters.contains(&L::default()), alphabet)
}

/// Reads `N` letters at a time, and writes whether one is not zero.
pub fn any<const N: usize, L: Letter + Ord + Default>(
    alphabet: impl IntoIterator<Item = L>,
) -> Result<Transducer<[L; N], bool>, Error> {
    operator(|letters: &[L; N]| letters.iter().any(|letter| *letter != L::default()), alphabet)
}

/// Reads `N` letters at a time, and writes their sum.
pub fn add<const N: usize, L: Letter + Ord + Into<i64>>(
    alphabet: impl IntoIterator<Item = L>,
) -> Result<Transducer<[L; N], i128>, Error> {
    operator(|letters: &[L; N]| letters.iter().map(wide).sum(), alphabet)
}

/// Reads two letters at a time, and writes the first minus the second.
pub fn sub<L: Letter + Ord + Into<i64>>(
    alphabet: impl IntoIterator<Item = L>,
) -> Result<Transducer<[L; 2], i128>, Error> {
    operator(|[first, second]: &[L; 2]| wide(first) - wide(second), alphabet)
}

fn wide<L: Clone + Into<i64>>(letter: &L) -> i128 {
    letter.clone().into().into()
}
