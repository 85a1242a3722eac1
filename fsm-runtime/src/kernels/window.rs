//! Recoding in look-ahead form: several digits a step, each step at a fixed place.
//!
//! The digits at a place depend only on a window of the scalar that starts there, and on one of a few
//! classes of states. So a step is one load and one store, and only a shift waits for the step before.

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

/// Copies an entry to `$output[$place..]`, as far as it fits. The compiler makes one store of this.
macro_rules! store {
    ($digits:ident, $output:ident, $place:expr, $capacity:expr) => {
        let (digits, mut at) = (*$digits, 0);
        while at < WIDTH && $place + at < $capacity {
            $output[$place + at] = digits[at];
            at += 1;
        }
    };
}

macro_rules! recode {
    ($kernel:ident, $scalar:ident, $len:ident, $output:ident, $capacity:expr) => {
        let (stride, step_bits) = ($kernel.stride, $kernel.stride * $kernel.letter_bits);
        // The steps that one 64-bit read serves; a power of two keeps the reads aligned.
        let block = 1 << (((64 - $kernel.window_bits) / step_bits) + 1).ilog2();
        let (mut class, mut place) = (0, 0);
        'steps: {
            while place + block * stride <= $len
                && place + (block - 1) * stride + WIDTH <= $capacity
            {
                let (bits, mut done) = ($scalar.bits_at(place * $kernel.letter_bits), 0);
                while done < block {
                    let Some(digits) = $kernel.step(&mut class, bits >> (done * step_bits)) else {
                        break 'steps;
                    };
                    store!(digits, $output, place + done * stride, $capacity);
                    done += 1;
                }
                place += block * stride;
            }
            while place < $len {
                let Some(digits) =
                    $kernel.step(&mut class, $scalar.bits_at(place * $kernel.letter_bits))
                else {
                    break;
                };
                store!(digits, $output, place, $capacity);
                place += stride;
            }
        }
    };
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
        recode!(self, scalar, len, output, output.len());
    }

    /// The same into an array of zeros. The array is never borrowed, which lets the compiler build it in
    /// the caller's memory instead of copying it there.
    #[inline(always)]
    #[must_use]
    pub const fn recoded<const N: usize>(&self, scalar: Scalar<'_>, len: usize, zero: T) -> [T; N] {
        let mut output = [zero; N];
        recode!(self, scalar, len, output, N);
        output
    }
}
