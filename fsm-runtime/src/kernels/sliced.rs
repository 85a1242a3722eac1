//! Constant-time recoding for a small machine, 64 letters at a time.
//!
//! A *plane* holds one fact about each of 64 positions. The planes "this letter takes state `p` to `q`"
//! form a matrix; six rounds of multiplying it by a shifted copy of itself give the state after every
//! prefix. Each bit of the digits is then a few ANDs and ORs of planes.

use super::{Integer, Masks, store};
use crate::embedded::Scalar;

/// The widest letters that are sliced.
pub const MOST_BITS: usize = 4;

pub struct Sliced<const STATES: usize> {
    /// At most [`MOST_BITS`].
    pub letter_bits: usize,
    /// From this letter on, each writes one digit and only the states of `rows` occur.
    pub first: usize,
    /// Those states, as the rows of a [`Scan`](super::Scan).
    pub rows: [u32; STATES],
    /// For each of them and each letter: the next state's place in `rows`, and the digit less `offset`.
    pub steps: [&'static [(u8, u8)]; STATES],
    pub offset: i32,
}

/// Swaps rows and columns of the 8 × 8 bits whose rows are the bytes.
#[inline(always)]
fn transpose(mut bits: u64) -> u64 {
    for (shift, mask) in
        [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)]
    {
        let differing = (bits ^ bits >> shift) & mask;
        bits ^= differing ^ differing << shift;
    }
    bits
}

/// A row of planes times a matrix of them.
#[inline(always)]
fn times<const N: usize>(row: &[u64; N], matrix: &[[u64; N]; N]) -> [u64; N] {
    let mut product = [0; N];
    for (plane, later) in row.iter().zip(matrix) {
        for (sum, step) in product.iter_mut().zip(later) {
            *sum |= plane & step;
        }
    }
    product
}

impl<const STATES: usize> Sliced<STATES> {
    /// For each letter, where it stands among the 64 from position `first`.
    #[inline(always)]
    fn letters(&self, scalar: Scalar<'_>, first: usize) -> [u64; 1 << MOST_BITS] {
        let bits = self.letter_bits;
        let mut planes = [0; MOST_BITS];
        if bits == 1 {
            planes[0] = scalar.bits_at(first);
        } else {
            for group in 0..8 {
                let read = scalar.bits_at((first + 8 * group) * bits);
                let bytes = transpose(u64::from_le_bytes(core::array::from_fn(|at| {
                    (read >> (at * bits)) as u8
                })));
                for (bit, plane) in planes.iter_mut().enumerate() {
                    *plane |= (bytes >> (8 * bit) & 0xff) << (8 * group);
                }
            }
        }
        core::array::from_fn(|letter| {
            let agreeing = planes.iter().enumerate().take(bits);
            agreeing.fold(!0, |all, (bit, &plane)| {
                all & if letter >> bit & 1 == 1 { plane } else { !plane }
            })
        })
    }

    /// `[p][q]` marks the positions up to and including which the letters take `p` to `q`.
    #[inline(always)]
    fn prefixes(&self, letters: &[u64; 1 << MOST_BITS]) -> [[u64; STATES]; STATES] {
        let mut matrix = [[0; STATES]; STATES];
        for (row, steps) in matrix.iter_mut().zip(self.steps) {
            for (&(next, _), plane) in steps.iter().zip(letters) {
                row[usize::from(next) % STATES] |= plane;
            }
        }
        for distance in [1, 2, 4, 8, 16, 32] {
            let later = matrix;
            for (p, row) in matrix.iter_mut().enumerate() {
                let mut earlier = row.map(|plane| plane << distance);
                earlier[p % STATES] |= (1 << distance) - 1;
                *row = times(&earlier, &later);
            }
        }
        matrix
    }

    /// Reads the letters from `self.first` to `end`, starting in `row`, and gives the row reached.
    #[inline(always)]
    pub(super) fn recode<T: Integer>(
        &self,
        row: u32,
        scalar: Scalar<'_>,
        end: usize,
        output: &mut [T],
    ) -> u32 {
        let masks = Masks::new();
        let mut start = self.rows.map(|own| i64::from(masks.when_equal(own, row)) as u64);
        for block in 0..(end - self.first).div_ceil(64) {
            let count = (end - self.first - 64 * block).min(64);
            let letters = self.letters(scalar, self.first + 64 * block);
            let matrix = self.prefixes(&letters);
            let after = times(&start, &matrix);
            let mut planes = [0; 8];
            for state in 0..STATES {
                let before = after[state] << 1 | start[state] & 1;
                for (&(_, digit), letter) in self.steps[state].iter().zip(&letters) {
                    for (bit, plane) in planes.iter_mut().enumerate() {
                        *plane |= if digit >> bit & 1 == 1 { before & letter } else { 0 };
                    }
                }
            }
            for group in 0..count.div_ceil(8) {
                let bytes =
                    transpose(u64::from_le_bytes(planes.map(|plane| (plane >> (8 * group)) as u8)));
                let digits = bytes
                    .to_le_bytes()
                    .map(|byte| T::wrap(i32::from(byte).wrapping_add(self.offset)));
                let (place, left) = (64 * block + 8 * group, count - 8 * group);
                if left < 8 || !super::put_whole(output, place, &digits) {
                    digits
                        .into_iter()
                        .take(left)
                        .enumerate()
                        .for_each(|(at, digit)| store(output, place + at, digit));
                }
            }
            start = after.map(|plane| i64::from(masks.when((plane >> (count - 1)) as u32)) as u64);
        }
        self.rows.iter().zip(start).fold(0, |row, (own, mask)| row | own & mask as u32)
    }
}
