//! Recoding in look-ahead form: several digits a step, each step at a fixed place.
//!
//! The digits at a place depend only on a window of the scalar that starts there, and on one of a few
//! classes of states. So a step is one load and one store, and only a shift waits for the step before.

use super::{put, put_whole};
use crate::embedded::Scalar;

pub struct Window<T: 'static, const WIDTH: usize> {
    pub letter_bits: usize,
    /// The letters read and digits written in one step; at most `WIDTH`.
    pub stride: usize,
    /// The bits that a step reads and looks ahead at.
    pub window_bits: usize,
    /// For the bits of one step, the next class of every class, packed.
    pub next: &'static [u64],
    /// Each class has `FIELD * spacing` entries, of which the first are for its windows.
    pub digits: &'static [[T; WIDTH]],
    pub spacing: usize,
}

impl<T: Copy, const WIDTH: usize> Window<T, WIDTH> {
    /// The digits for the window at the low end of `bits`. Moves `class` on.
    #[inline(always)]
    const fn step(&self, class: &mut u64, bits: u64) -> Option<&'static [T; WIDTH]> {
        let entry =
            (*class & 63) as usize * self.spacing + (bits & ((1 << self.window_bits) - 1)) as usize;
        let row = (bits & ((1 << (self.stride * self.letter_bits)) - 1)) as usize;
        if entry >= self.digits.len() || row >= self.next.len() {
            return None;
        }
        *class = self.next[row].wrapping_shr(*class as u32);
        Some(&self.digits[entry])
    }

    /// Writes the first `len` digits. Those after them are zero, and it may write some of them too.
    #[inline(always)]
    pub const fn recode(&self, scalar: Scalar<'_>, len: usize, output: &mut [T]) {
        let step_bits = self.stride * self.letter_bits;
        // The steps that one 64-bit read serves; a power of two keeps the reads aligned.
        let block = 1 << (((64 - self.window_bits) / step_bits) + 1).ilog2();
        let (mut class, mut place) = (0, 0);
        while place + block * self.stride <= len
            && place + (block - 1) * self.stride + WIDTH <= output.len()
        {
            let bits = scalar.bits_at(place * self.letter_bits);
            let mut done = 0;
            while done < block {
                let Some(digits) = self.step(&mut class, bits >> (done * step_bits)) else {
                    return;
                };
                put_whole(output, place + done * self.stride, digits);
                done += 1;
            }
            place += block * self.stride;
        }
        while place < len {
            let Some(digits) = self.step(&mut class, scalar.bits_at(place * self.letter_bits))
            else {
                return;
            };
            if !put_whole(output, place, digits) {
                put(output, place, digits);
            }
            place += self.stride;
        }
    }
}
