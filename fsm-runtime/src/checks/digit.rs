//! Letters as numbers.

use alloc::{format, string::String, vec, vec::Vec};

use num_bigint::BigInt;
use num_traits::Zero;

use crate::collect::Collect;
use crate::graph::Graph;
use crate::{Error, Letter, NoOutput};

/// A letter with a numeric value: an integer, a `bool`, or an `Option` or tuple of digits.
///
/// A tuple is one digit of each of several numbers. `None`, with which
/// [`product`](crate::Transducer::product) fills up the shorter output, is no digit at all.
#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
pub trait Digit: Letter {
    /// How many rows a letter has, which is how many a `None` in its place leaves empty.
    const ROWS: usize = 1;

    /// The letter's digit in each row, or `None` if the letter is not a number.
    fn rows(&self) -> Option<Vec<Option<BigInt>>>;

    /// The rows of each letter of one alphabet. The macro's letters have no types, so there only the
    /// other letters tell how many rows a `None` has.
    #[doc(hidden)]
    fn rows_of_each(letters: &[Self]) -> Vec<Option<Vec<Option<BigInt>>>> {
        letters.iter().map(Self::rows).collect_vec()
    }
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Digit for $ty {
            // Compiled only where it is used.
            #[inline]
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

/// The digits of the letters of one alphabet.
pub(crate) struct DigitTable {
    /// For each letter, its digit in each row.
    letters: Vec<Vec<Option<BigInt>>>,
    /// `None` if no letter has a value.
    pub rows: Option<usize>,
}

impl DigitTable {
    /// Only the letters that are `used` need to be digits, with equally many rows. The others get none.
    pub fn new<D: Digit>(letters: &[D], used: &[bool]) -> Result<Self, Error> {
        let show = |at: usize| format!("{:?}", letters[at]);
        Self::checked(D::rows_of_each(letters), used, &show)
    }

    fn checked(
        found: Vec<Option<Vec<Option<BigInt>>>>,
        used: &[bool],
        show: &dyn Fn(usize) -> String,
    ) -> Result<Self, Error> {
        let in_use = || (0..found.len()).filter(|&at| used[at]);
        if let Some(at) = in_use().find(|&at| found[at].is_none()) {
            return Err(Error::NotADigit { letter: show(at) });
        }
        let count = |at: usize| found[at].as_ref().map(Vec::len);
        let first = in_use().next();
        let rows = first.into_iter().chain(0..found.len()).find_map(count);
        if let (Some(first), Some(odd)) = (first, in_use().find(|&at| count(at) != rows)) {
            let (first, odd) = (show(first), show(odd));
            return Err(Error::invalid(format!(
                "the letters {first} and {odd} hold different numbers of digits"
            )));
        }
        let blank = || vec![None; rows.unwrap_or(0)];
        let letters = found.into_iter().zip(used);
        let letters = letters.map(|(digits, &used)| digits.filter(|_| used).unwrap_or_else(blank));
        Ok(Self { letters: letters.collect_vec(), rows })
    }

    /// For the letters that `graph` reads.
    pub fn read<D: Digit>(graph: &Graph, letters: &[D]) -> Result<Self, Error> {
        Self::new(letters, &graph.inputs_in_use(letters.len()))
    }

    /// For the letters that `graph` writes.
    pub fn written<D: Digit>(graph: &Graph, letters: &[D]) -> Result<Self, Error> {
        Self::new(letters, &graph.outputs_in_use(letters.len()))
    }

    /// For each letter, its digit in each row.
    pub fn letters(&self) -> &[Vec<Option<BigInt>>] {
        &self.letters
    }

    /// Each letter's digit in one row. A single row stands for every row.
    pub fn row(&self, row: usize) -> Vec<Option<BigInt>> {
        let digit = |rows: &Vec<Option<BigInt>>| rows.get(row).or(rows.first()).cloned().flatten();
        self.letters.iter().map(digit).collect_vec()
    }

    /// The sum of each letter's digits.
    pub fn sums(&self) -> Vec<BigInt> {
        self.letters.iter().map(|rows| rows.iter().flatten().sum()).collect_vec()
    }

    /// Whether each letter has a digit other than zero.
    pub fn nonzero(&self) -> Vec<bool> {
        self.letters
            .iter()
            .map(|rows| rows.iter().flatten().any(|digit| !digit.is_zero()))
            .collect_vec()
    }
}

pub(super) fn require_base(base: i64) -> Result<(), Error> {
    match base {
        -1..=1 => Err(Error::invalid(format!("a base is at least 2 or at most -2, not {base}"))),
        _ => Ok(()),
    }
}
