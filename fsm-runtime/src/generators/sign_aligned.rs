//! Columns that share one sign, for several secret scalars at once.

use alloc::{format, vec::Vec};

use super::rows::Rows;
use crate::collect::Collect;
use crate::{Error, Transducer};

/// A column that waits for its sign, which is the next bit of the first scalar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Pending {
    /// Whether this is the lowest column of an even first scalar.
    corrects: bool,
    /// Bit plus carry, for each scalar. It is 1 for the first, whose digit is never zero.
    sums: Rows,
}

impl Pending {
    fn new(corrects: bool, bits: &Rows, carries: Rows) -> Self {
        let mut sums = carries;
        for (sum, bit) in sums.0.iter_mut().zip(&bits.0) {
            *sum += bit;
        }
        sums.0[0] = 1;
        Self { corrects, sums }
    }

    /// The column with the given sign, and the carries that it leaves.
    fn settle(&self, sign: i32) -> (Rows, Rows) {
        let (mut column, mut carries) = (Vec::new(), Vec::new());
        for &sum in &self.sums.0 {
            let digit = sign * (sum % 2);
            column.push(digit);
            carries.push((sum - digit) / 2);
        }
        column[0] -= i32::from(self.corrects);
        (Rows(column), Rows(carries))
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
    let machine = sign_aligned_rows(N)?;
    let array = |rows: &Rows| core::array::from_fn(|row| rows.0[row]);
    Ok(machine.try_map_inputs(|rows| Ok::<_, Error>(array(rows)))?.map(array))
}

/// [`sign_aligned`], for a number of scalars that is not a constant.
pub fn sign_aligned_rows(scalars: usize) -> Result<Transducer<Rows, Rows>, Error> {
    if !(2..=4).contains(&scalars) {
        return Err(Error::invalid(format!("`sign_aligned` takes 2 to 4 scalars, not {scalars}")));
    }
    let zero = || Rows::zero(scalars);
    let letter =
        |number: i32| Rows((0..scalars).rev().map(|bit| (number >> bit) & 1).collect_vec());
    let step = |state: &Option<Pending>, bits: &Rows| {
        let Some(pending) = state else {
            return Some((Some(Pending::new(bits.0[0] == 0, bits, zero())), None));
        };
        let (column, carries) = pending.settle(2 * bits.0[0] - 1);
        Some((Some(Pending::new(false, bits, carries)), Some(column)))
    };
    let finish = |state: &Option<Pending>| {
        let Some(pending) = state else { return Some(Vec::new()) };
        let (column, carries) = pending.settle(-1);
        let (top, _) = Pending::new(false, &zero(), carries).settle(1);
        Some(Vec::from([column, top]))
    };
    Ok(Transducer::from_fn((0..1 << scalars).map(letter), None, step, finish)?.unlabeled())
}
