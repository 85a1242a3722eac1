//! Recoding with precomposed steps, for any machine: several letters a step, and as many digits as
//! they happen to give.

use super::{Progress, put_whole};
use crate::embedded::Scalar;

/// Each table has an entry for each state and each chunk: the bits of one step from every scalar,
/// those of the first scalar lowest.
pub struct Stride<T: 'static, const WIDTH: usize> {
    pub letter_bits: usize,
    /// The letters read in one step.
    pub stride: usize,
    pub next: &'static [u16],
    pub lens: &'static [u8],
    /// Filled up with zeros, which the next step overwrites.
    pub digits: &'static [[T; WIDTH]],
}

impl<T: Copy, const WIDTH: usize> Stride<T, WIDTH> {
    /// Reads up to `letters` letters, for as long as whole steps fit.
    #[inline(always)]
    pub const fn recode<const ROWS: usize>(
        &self,
        scalars: [Scalar<'_>; ROWS],
        letters: usize,
        output: &mut [T],
    ) -> Progress {
        let step_bits = self.stride * self.letter_bits;
        let mut at = Progress::START;
        let (mut buffers, mut buffered) = ([0; ROWS], 0);
        while at.read + self.stride <= letters {
            let (mut entry, mut row) = (at.state << (ROWS * step_bits), 0);
            while row < ROWS {
                if buffered == 0 {
                    buffers[row] = scalars[row].bits_at(at.read * self.letter_bits);
                }
                entry |= ((buffers[row] & ((1 << step_bits) - 1)) as usize) << (row * step_bits);
                buffers[row] >>= step_bits;
                row += 1;
            }
            buffered = if buffered == 0 { 64 / step_bits } else { buffered } - 1;
            let exists =
                entry < self.next.len() && entry < self.lens.len() && entry < self.digits.len();
            if !exists || !put_whole(output, at.written, &self.digits[entry]) {
                break;
            }
            at.state = self.next[entry] as usize;
            at.read += self.stride;
            at.written += self.lens[entry] as usize;
        }
        at
    }
}
