//! Columns that share one sign, for several secret scalars at once.

use alloc::{format, vec::Vec};

use crate::{Error, Transducer};

/// A column that waits for its sign, which is the next bit of the first scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Pending<const N: usize> {
    /// Whether this is the lowest column of an even first scalar.
    corrects: bool,
    /// Bit plus carry, for each scalar. It is 1 for the first, whose digit is never zero.
    sums: [i32; N],
}

impl<const N: usize> Pending<N> {
    fn new(corrects: bool, bits: &[i32; N], carries: &[i32; N]) -> Self {
        let sum = |row| if row == 0 { 1 } else { bits[row] + carries[row] };
        Self { corrects, sums: core::array::from_fn(sum) }
    }

    /// The column with the given sign, and the carries that it leaves.
    fn settle(&self, sign: i32) -> ([i32; N], [i32; N]) {
        let mut column = self.sums.map(|sum| sign * (sum % 2));
        let carries = core::array::from_fn(|row| (self.sums[row] - column[row]) / 2);
        column[0] -= i32::from(self.corrects);
        (column, carries)
    }
}

/// Sign-aligned columns (GLV-SAC) of `N` scalars, for `N` from 2 to 4. Can be constant time.
///
/// Each column is, up to its sign, the first point plus some of the others. So a table of
/// 2<sup>*N*−1</sup> points serves, with one addition for each column.
///
/// - Identity: reads a bit of each scalar, and each scalar is Σ *dᵢ* 2<sup>*i*</sup> over its row.
///   *n* ≥ 1 letters give *n* + 1 columns, and the empty input gives none.
/// - Digits: column *i* < *n* has the sign +1 if bit *i* + 1 of the first scalar is set, and otherwise
///   −1; column *n* has the sign +1. The first row's digit is the sign, and each other digit is the
///   sign or 0. Only odd numbers have such a first row, so for an even first scalar its lowest digit
///   is the sign less one. [`take_correction`](crate::digits::take_correction) restores the sign and
///   gives back the 1 to subtract.
/// - Density: 1, and 1/2 in each row but the first.
/// - Source: Faz-Hernández, Longa and Sánchez, "Efficient and secure algorithms for GLV-based scalar
///   multiplication and their implementation on GLV-GLS curves" (2014).
///
/// ```
/// // 3 = 1 - 2 + 4 and 2 = 0 - 2 + 4
/// let columns = fsm_runtime::generators::sign_aligned::<2>()?.run([[1, 0], [1, 1]])?;
/// assert_eq!(columns, [[1, 0], [-1, -1], [1, 1]]);
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
pub fn sign_aligned<const N: usize>() -> Result<Transducer<[i32; N], [i32; N]>, Error> {
    if !(2..=4).contains(&N) {
        return Err(Error::invalid(format!("`sign_aligned` takes 2 to 4 scalars, not {N}")));
    }
    let letter = |number: i32| core::array::from_fn(|row| (number >> (N - 1 - row)) & 1);
    let step = |state: &Option<Pending<N>>, bits: &[i32; N]| {
        let Some(pending) = state else {
            return Some((Some(Pending::new(bits[0] == 0, bits, &[0; N])), None));
        };
        let (column, carries) = pending.settle(2 * bits[0] - 1);
        Some((Some(Pending::new(false, bits, &carries)), Some(column)))
    };
    let finish = |state: &Option<Pending<N>>| {
        let Some(pending) = state else { return Some(Vec::new()) };
        let (column, carries) = pending.settle(-1);
        let (top, _) = Pending::new(false, &[0; N], &carries).settle(1);
        Some(Vec::from([column, top]))
    };
    Ok(Transducer::from_fn((0..1 << N).map(letter), None, step, finish)?.unlabeled())
}
