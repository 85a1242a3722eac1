//! Letters as numbers.

use alloc::{format, vec, vec::Vec};

use num_bigint::BigInt;
use num_traits::Zero;

use crate::{Error, Letter, NoOutput};

/// A letter with a numeric value: an integer, a `bool`, or an `Option` or tuple of digits.
///
/// A tuple is one digit of each of several numbers. `None`, with which
/// [`product`](crate::Transducer::product) fills up the shorter output, is no digit at all.
pub trait Digit: Letter {
    /// How many rows a letter has, which is how many a `None` in its place leaves empty.
    const ROWS: usize = 1;

    /// The letter's digit in each row, or `None` if the letter is not a number.
    fn rows(&self) -> Option<Vec<Option<BigInt>>>;
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Digit for $ty {
            fn rows(&self) -> Option<Vec<Option<BigInt>>> {
                Some(vec![Some(self.clone().into())])
            }
        }
    )*};
}
integers!(bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize BigInt);

impl Digit for NoOutput {
    fn rows(&self) -> Option<Vec<Option<BigInt>>> {
        match *self {}
    }
}

impl<D: Digit> Digit for Option<D> {
    const ROWS: usize = D::ROWS;

    fn rows(&self) -> Option<Vec<Option<BigInt>>> {
        self.as_ref().map_or(Some(vec![None; D::ROWS]), D::rows)
    }
}

impl<D: Digit, const N: usize> Digit for [D; N] {
    const ROWS: usize = N * D::ROWS;

    fn rows(&self) -> Option<Vec<Option<BigInt>>> {
        Some(self.iter().map(D::rows).collect::<Option<Vec<_>>>()?.concat())
    }
}

impl<A: Digit, B: Digit> Digit for (A, B) {
    const ROWS: usize = A::ROWS + B::ROWS;

    fn rows(&self) -> Option<Vec<Option<BigInt>>> {
        Some([self.0.rows()?, self.1.rows()?].concat())
    }
}

impl<A: Digit, B: Digit, C: Digit> Digit for (A, B, C) {
    const ROWS: usize = A::ROWS + B::ROWS + C::ROWS;

    fn rows(&self) -> Option<Vec<Option<BigInt>>> {
        Some([self.0.rows()?, self.1.rows()?, self.2.rows()?].concat())
    }
}

/// The rows of each letter, all equally many.
pub(super) fn digit_table<D: Digit>(letters: &[D]) -> Result<Vec<Vec<Option<BigInt>>>, Error> {
    let rows = |letter: &D| {
        letter.rows().ok_or_else(|| Error::NotADigit { letter: format!("{letter:?}") })
    };
    let table = letters.iter().map(rows).collect::<Result<Vec<_>, _>>()?;
    match table.iter().position(|rows| rows.len() != table[0].len()) {
        None => Ok(table),
        Some(odd) => Err(Error::invalid(format!(
            "the letters {:?} and {:?} hold different numbers of digits",
            letters[0], letters[odd]
        ))),
    }
}

/// The sum of each letter's digits.
pub(crate) fn letter_sums<D: Digit>(letters: &[D]) -> Result<Vec<BigInt>, Error> {
    Ok(digit_table(letters)?.iter().map(|rows| rows.iter().flatten().sum()).collect())
}

/// Whether each letter has a digit other than zero.
pub(crate) fn nonzero_letters<D: Digit>(letters: &[D]) -> Result<Vec<bool>, Error> {
    Ok(digit_table(letters)?
        .iter()
        .map(|rows| rows.iter().flatten().any(|d| !d.is_zero()))
        .collect())
}

pub(super) fn require_base(base: i64) -> Result<(), Error> {
    match base {
        -1..=1 => Err(Error::invalid(format!("a base is at least 2 or at most -2, not {base}"))),
        _ => Ok(()),
    }
}
