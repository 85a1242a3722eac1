//! Window recodings beyond the width-`w` NAF: for a table of any size, and for Eisenstein integers.

use alloc::{format, vec, vec::Vec};

use super::recoders::sliding;
use crate::{Error, Transducer};

/// The largest digit of `wnaf(16)`.
const MOST_FRACTIONAL: u32 = 32767;

/// The number of least magnitude that is congruent to the odd `value` modulo 2<sup>`width`</sup>.
fn signed_residue(value: i32, width: u32) -> i32 {
    let unused = i32::BITS - width;
    (value << unused) >> unused
}

/// Signed fractional windows, whose digits go up to `largest`, which is from 1 to 32767. They fill
/// the gaps between the table sizes of [`wnaf`](super::wnaf).
///
/// - Identity: reads the bits of *n*, and *n* = Σ *dᵢ* 2<sup>*i*</sup>.
/// - Digits: zero, or odd with |*d*| ≤ `largest`. Let *W* be the least width with
///   2<sup>*W*−1</sup> > `largest`. The lowest digit of an odd number is its signed residue modulo
///   2<sup>*W*</sup> if that is a digit, and otherwise its signed residue modulo 2<sup>*W*−1</sup>.
/// - Density: 1 / (*W* − 1 + *m* / 2<sup>*W*−3</sup>) for *m* positive digits, the least possible
///   for these digits.
/// - Source: Möller, "Improved techniques for fast exponentiation" (2002).
///
/// ```
/// let recoder = fsm_runtime::generators::fractional_window(5)?;
/// assert_eq!(recoder.run([1, 0, 1, 0])?, [5, 0, 0, 0]);
/// assert_eq!(recoder.run([1, 1, 1, 0])?[..4], [-1, 0, 0, 1]);
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
pub fn fractional_window(largest: u32) -> Result<Transducer<i32, i32>, Error> {
    if !(1..=MOST_FRACTIONAL).contains(&largest) {
        return Err(Error::invalid(format!(
            "the largest digit of `fractional_window` must be from 1 to {MOST_FRACTIONAL}, not {largest}"
        )));
    }
    let width = largest.ilog2() + 2;
    let largest = largest as i32;
    sliding(width, -largest..=largest, &|value| match signed_residue(value, width) {
        digit if digit.abs() <= largest => digit,
        _ => signed_residue(value, width - 1),
    })
}

/// The number *a* + *b*ω, where ω² + ω + 1 = 0.
type Eisenstein = (i32, i32);

fn norm((a, b): Eisenstein) -> i32 {
    a * a - a * b + b * b
}

/// The number of least norm that is congruent to `(a, b)` modulo `modulus`.
fn least_residue((a, b): Eisenstein, modulus: i32) -> Eisenstein {
    let (a, b) = (a % modulus, b % modulus);
    let mut best = (a, b);
    for other in [(a - modulus, b), (a, b - modulus), (a - modulus, b - modulus)] {
        // A unit turns the plane, so a tie that is broken by direction is broken alike in each sector.
        let is_clockwise = best.0 * other.1 < best.1 * other.0;
        if norm(other) < norm(best) || (norm(other) == norm(best) && is_clockwise) {
            best = other;
        }
    }
    best
}

/// The width-`w` non-adjacent form of an Eisenstein integer *a* + *b*ω, for `w` from 2 to 4.
///
/// On a curve with *j* = 0, such as secp256k1, the two halves of a GLV split are one such number.
/// Multiplying a point by one of the six units ±1, ±ω, ±ω² costs at most one field multiplication, so
/// a table needs only a sixth of the digits: 2, 8 or 32 points.
///
/// - Identity: reads a bit of each of *a* and *b*, and (*a*, *b*) = Σ *dᵢ* 2<sup>*i*</sup>.
/// - Digits: (0, 0) if both numbers are even, and otherwise the pair of least norm
///   *a*² − *ab* + *b*² that is congruent to them modulo 2<sup>*w*</sup>. Of two such pairs it is the
///   one that lies clockwise of the other in the complex plane: (2, −3), and not (2, 5). At most one
///   of any `w` in a row is not (0, 0). For width 3 the digits are the units times (1, 0), (1, −1),
///   (2, −1), (1, −2), (3, 0), (3, −1), (1, −3) and (2, −3).
/// - Density: 3 / (3*w* + 1) of the pairs are not (0, 0).
/// - Source: Heuberger and Krenn, "Analysis of width-w non-adjacent forms to imaginary quadratic
///   bases" (2013); for the split, Gallant, Lambert and Vanstone, "Faster point multiplication on
///   elliptic curves with efficient endomorphisms" (2001).
///
/// ```
/// // 2 + 5ω = (2 - 3ω) + 8ω
/// let columns = fsm_runtime::generators::eisenstein(3)?.run([(0, 1), (1, 0), (0, 1)])?;
/// assert_eq!(columns[..4], [(2, -3), (0, 0), (0, 0), (0, 1)]);
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[allow(clippy::type_complexity, reason = "an alias would hide the letter type")]
pub fn eisenstein(w: u32) -> Result<Transducer<(i32, i32), (i32, i32)>, Error> {
    if !(2..=4).contains(&w) {
        let reason = format!("the width of `eisenstein` must be from 2 to 4, not {w}");
        return Err(Error::invalid(reason));
    }
    // The state is what is left of both numbers, known to this many bits.
    let step = |&(a, b, bits): &(i32, i32, u32), letter: &(i32, i32)| {
        let (a, b) = (a + (letter.0 << bits), b + (letter.1 << bits));
        if a % 2 == 0 && b % 2 == 0 {
            return Some(((a / 2, b / 2, 0), vec![(0, 0)]));
        }
        if bits + 1 < w {
            return Some(((a, b, bits + 1), vec![]));
        }
        let (x, y) = least_residue((a, b), 1 << w);
        let mut columns = vec![(0, 0); w as usize];
        columns[0] = (x, y);
        Some((((a - x) >> w, (b - y) >> w, 0), columns))
    };
    let finish = |&(a, b, _): &(i32, i32, u32)| (a == 0 && b == 0).then(Vec::new);
    Transducer::from_fn([(0, 0), (0, 1), (1, 0), (1, 1)], (0, 0, 0), step, finish)?.pad((0, 0))
}
