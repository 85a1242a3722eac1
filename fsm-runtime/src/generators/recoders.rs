//! The scalar recodings of elliptic-curve cryptography.
//!
//! Each accepts every word and preserves the value of a scalar of any length. A *density* is the
//! share of non-zero digits on long random scalars.

use alloc::{format, vec::Vec};
use core::ops::RangeInclusive;

use super::direct::{Recoder, Step};
use super::{identity, multiply};
use crate::collect::Collect;
use crate::{Error, Transducer};

fn radix(name: &str, width: u32, allowed: RangeInclusive<u32>) -> Result<i32, Error> {
    if allowed.contains(&width) {
        return Ok(1 << width);
    }
    let (least, most) = allowed.into_inner();
    Err(Error::invalid(format!(
        "the width of `{name}` must be from {least} to {most}, not {width}"
    )))
}

/// Reads bits. At an odd number, waits for `width` bits and writes `digit` of them, and then zeros.
/// The digit clears all these bits, or all but the top one, which then begins the next window.
///
/// A state is the value and the number of the bits read but not yet recoded, carry included. Its key
/// is the carry if there are no such bits, and otherwise the value with a 1 above it.
pub(super) fn sliding(
    width: u32,
    digits: RangeInclusive<i32>,
    digit: &dyn Fn(i32) -> i32,
) -> Result<Transducer<i32, i32>, Error> {
    let state = |key: usize| match key {
        0 | 1 => (key as i32, 0),
        _ => (key as i32 - (1 << key.ilog2()), key.ilog2()),
    };
    let step = |key: usize, bit: i32| {
        let (value, bits) = state(key);
        let value = value + (bit << bits);
        if value % 2 == 0 {
            return Step { to: value as usize / 2, written: 1, digit: 0 };
        }
        if bits + 1 < width {
            return Step { to: value as usize + (2 << bits), written: 0, digit: 0 };
        }
        let digit = digit(value);
        if value - digit == 1 << (width - 1) {
            return Step { to: 0b11, written: width as usize - 1, digit };
        }
        Step { to: ((value - digit) >> width) as usize, written: width as usize, digit }
    };
    let digits = digits.filter(|digit| digit % 2 != 0 || *digit == 0).collect_vec();
    let name = |key| format!("{:?}", state(key));
    Recoder { letters: 2, digits, keys: 1 << width, step: &step, name: &name }.build()
}

/// Writes one digit for each window: the window plus the carry, less `radix` times the next carry.
fn windows(
    radix: i32,
    digits: RangeInclusive<i32>,
    next_carry: &dyn Fn(i32, i32) -> i32,
) -> Result<Transducer<i32, i32>, Error> {
    let step = |carry: usize, window: i32| {
        let next = next_carry(window, carry as i32);
        Step { to: next as usize, written: 1, digit: window + carry as i32 - next * radix }
    };
    let name = |carry| format!("{carry}");
    Recoder { letters: radix, digits: digits.collect_vec(), keys: 2, step: &step, name: &name }
        .build()
}

/// The width-`w` non-adjacent form, for `w` from 2 to 16. Width 2 is the NAF.
///
/// - Identity: reads the bits of *n*, and *n* = Σ *dᵢ* 2<sup>*i*</sup>.
/// - Digits: zero, or odd with |*d*| < 2<sup>*w*−1</sup>; at most one of any `w` in a row is not
///   zero. They fit `i8` up to width 8. This is the strict form: 3 is `[-1, 0, 1]` at width 2.
/// - Density: 1 / (*w* + 1), the least possible for these digits.
/// - Source: Reitwiesner, "Binary arithmetic" (1960); Solinas, "Efficient arithmetic on Koblitz
///   curves" (2000).
pub fn wnaf(w: u32) -> Result<Transducer<i32, i32>, Error> {
    let radix = radix("wnaf", w, 2..=16)?;
    let half = radix / 2;
    sliding(w, -half..=half, &|value| if value > half { value - radix } else { value })
}

/// Unsigned sliding windows from the least significant end, for `w` from 1 to 12.
///
/// - Identity: reads the bits of *n*, and *n* = Σ *dᵢ* 2<sup>*i*</sup>.
/// - Digits: zero, or odd with 0 < *d* < 2<sup>*w*</sup>; at most one of any `w` in a row is not
///   zero. They fit `u8` up to width 8, and `i8` up to 7.
/// - Density: 1 / (*w* + 1).
/// - Source: Menezes, van Oorschot and Vanstone, "Handbook of Applied Cryptography" (1996), 14.6.
pub fn sliding_window(w: u32) -> Result<Transducer<i32, i32>, Error> {
    let radix = radix("sliding_window", w, 1..=12)?;
    sliding(w, 0..=radix, &|value| value)
}

/// Signed digits in radix 2<sup>`w`</sup>, for `w` from 2 to 16. Can be constant time.
///
/// - Identity: reads `w` bits a letter, and *n* = Σ *dᵢ* 2<sup>*wi*</sup>.
/// - Digits: −2<sup>*w*−1</sup> ≤ *d* < 2<sup>*w*−1</sup>, and then the carry, 0 or 1. They fit `i8`
///   up to width 8.
/// - Density: 1 − 2<sup>−*w*</sup>.
/// - Source: Bernstein, Duif, Lange, Schwabe and Yang, "High-speed high-security signatures" (2011).
pub fn signed_radix(w: u32) -> Result<Transducer<i32, i32>, Error> {
    let radix = radix("signed_radix", w, 2..=16)?;
    let half = radix / 2;
    windows(radix, -half..=half - 1, &|window, carry| (window + carry + half) >> w)
}

/// Booth's recoding in radix 2<sup>`w`</sup>, for `w` from 1 to 16. Can be constant time.
///
/// - Identity: reads `w` bits a letter, and *n* = Σ *dᵢ* 2<sup>*wi*</sup>. A digit is its window as a
///   two's complement number plus the bit below the window, so there is no carry chain; see
///   [`booth_digit_le_bytes`](crate::digits::booth_digit_le_bytes).
/// - Digits: |*d*| ≤ 2<sup>*w*−1</sup>. They fit `i8` up to width 7.
/// - Density: 1 − 2<sup>−*w*</sup>.
/// - Source: Booth, "A signed binary multiplication technique" (1951); MacSorley, "High-speed
///   arithmetic in binary computers" (1961).
pub fn booth(w: u32) -> Result<Transducer<i32, i32>, Error> {
    let radix = radix("booth", w, 1..=16)?;
    let half = radix / 2;
    windows(radix, -half..=half, &|window, _| window >> (w - 1))
}

/// The regular recoding in radix 2<sup>`w`</sup>, whose digits are all odd, for `w` from 1 to 8. Can
/// be constant time.
///
/// - Identity: reads `w` bits a letter, and *n* = Σ *dᵢ* 2<sup>*wi*</sup>, for even *n* too.
/// - Digits: odd with |*d*| < 2<sup>*w*</sup>, the last one positive. Only odd numbers have such an
///   expansion, so for even *n* the lowest digit is that of *n* + 1, less one.
///   [`take_correction`](crate::digits::take_correction) makes it odd and gives back the 1 to
///   subtract. The digits fit `i8` up to width 7.
/// - Density: 1.
/// - Source: Joye and Tunstall, "Exponent recoding and regular exponentiation algorithms" (2009).
pub fn regular(w: u32) -> Result<Transducer<i32, i32>, Error> {
    let radix = radix("regular", w, 1..=8)?;
    // The state is the last letter, whose digit depends on whether the next must borrow from it.
    let step = |&last: &Option<i32>, &letter: &i32| match last {
        None => Some((Some(letter), None)),
        Some(last) => Some((Some(letter | 1), Some(last - radix * (1 - letter % 2)))),
    };
    Transducer::from_fn(0..radix, None, step, |&last| Some(last))
}

/// The joint sparse form of two scalars.
///
/// - Identity: reads a bit of each of *m* and *n*, and (*m*, *n*) = Σ *dᵢ* 2<sup>*i*</sup>.
/// - Digits: pairs of −1, 0 and 1. One of any three in a row is (0, 0); neighbours in one row never
///   have opposite signs; and under two non-zero neighbours the other row has 0, then ±1.
/// - Density: 1/2 of the pairs are not (0, 0), the least possible for these digits.
/// - Source: Solinas, "Low-weight binary representations for pairs of integers" (2001).
#[allow(clippy::type_complexity, reason = "an alias would hide the letter type")]
pub fn jsf() -> Result<Transducer<(i32, i32), (i32, i32)>, Error> {
    let digit = |own: i32, other: i32| match (own % 8, other % 4) {
        (3, 2) => 1,
        (5, 2) => -1,
        (1 | 5, _) => 1,
        (3 | 7, _) => -1,
        _ => 0,
    };
    // The state is what is left of both numbers, known to this many bits; a digit needs three.
    let step = |&(m, n, bits): &(i32, i32, u32), &(a, b): &(i32, i32)| {
        let (m, n) = (m + (a << bits), n + (b << bits));
        if bits < 2 {
            return Some(((m, n, bits + 1), None));
        }
        let (x, y) = (digit(m, n), digit(n, m));
        Some((((m - x) / 2, (n - y) / 2, 2), Some((x, y))))
    };
    let finish = |&(m, n, _): &(i32, i32, u32)| (m == 0 && n == 0).then(Vec::new);
    Transducer::from_fn([(0, 0), (0, 1), (1, 0), (1, 1)], (0, 0, 0), step, finish)?.pad((0, 0))
}

/// The 3/2-1/2 non-adjacent form: the NAF of 3*n*/2 minus the NAF of *n*/2, digit by digit.
///
/// - Identity: reads the bits of *n*, and 4*n* = Σ *dᵢ* 2<sup>*i*</sup>: the first digit is that
///   of 1/4.
/// - Digits: −2 to 2.
/// - Density: 5/9, more than plain binary has.
/// - Source: Heuberger, Krenn and Kropf, "Automata in SageMath" (2016).
pub fn three_halves() -> Result<Transducer<i32, i32>, Error> {
    let minus =
        |&(left, right): &(Option<i32>, Option<i32>)| left.unwrap_or(0) - right.unwrap_or(0);
    let triple = multiply(3, 2)?;
    let naf_of_double = triple.product(&identity(0..=1))?.map(minus);
    Ok(triple.then(&naf_of_double)?.product(&naf_of_double)?.map(minus).unlabeled())
}
