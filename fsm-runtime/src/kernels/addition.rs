//! Constant-time recoding for a machine whose state is the carry of adding a constant to each letter.
//! One wide addition then resolves all carries.

use super::{Integer, Masks, store};
use crate::embedded::Scalar;

/// With `sum = letter + addend + carry`, the next carry is `sum >> letter_bits`, and the digit is the
/// rest of the sum plus `offset`.
pub struct Addition<T: 'static> {
    /// At most 15.
    pub letter_bits: usize,
    pub addend: u64,
    pub offset: i32,
    pub first_carry: u64,
    /// Each digit of the final output, without and with a carry.
    pub finals: &'static [[T; 2]],
}

/// `field`, `count` times over, every `spacing` bits.
#[inline(always)]
const fn repeat(field: u64, spacing: usize, count: usize) -> u64 {
    let (mut all, mut at) = (0, 0);
    while at < count {
        all |= field << (at * spacing);
        at += 1;
    }
    all
}

impl<T: Integer> Addition<T> {
    /// Writes the digits of `letters` letters, and the final output.
    #[inline(always)]
    pub fn recode(&self, scalar: Scalar<'_>, letters: usize, output: &mut [T]) {
        let carry = match self.letter_bits {
            ..8 => self.add::<8>(scalar, letters, output),
            _ => self.add::<4>(scalar, letters, output),
        };
        let mask = Masks::new().when(carry as u32);
        for (at, &[without, with]) in self.finals.iter().enumerate() {
            store(output, letters + at, without & T::wrap(!mask) | with & T::wrap(mask));
        }
    }

    /// Adds `GROUP` letters at a time, which leaves room for the carry in a `u64`.
    #[inline(always)]
    fn add<const GROUP: usize>(&self, scalar: Scalar<'_>, letters: usize, output: &mut [T]) -> u64 {
        let bits = self.letter_bits;
        let mut carry = self.first_carry;
        let mut group = |first: usize, count: usize| {
            let read = scalar.bits_at(first * bits) & ((1 << (count * bits)) - 1);
            let sum = read.wrapping_add(repeat(self.addend, bits, count)).wrapping_add(carry);
            carry = sum >> (count * bits);
            self.digits::<GROUP>(sum)
        };
        let whole = letters / GROUP * GROUP;
        for first in (0..letters / GROUP).map(|number| number * GROUP) {
            let digits = group(first, GROUP);
            if !super::put_whole(output, first, &digits) {
                super::put(output, first, &digits);
            }
        }
        let last = group(whole, letters - whole);
        super::put(output, whole, last.get(..letters - whole).unwrap_or_default());
        carry
    }

    /// Moves the fields of `sum` apart, half of them at a time, until each has a lane of its own.
    #[inline(always)]
    fn digits<const GROUP: usize>(&self, mut sum: u64) -> [T; GROUP] {
        let lane = 64 / GROUP;
        for half in [4, 2, 1] {
            if half < GROUP {
                let mask = repeat(
                    (1 << (half * self.letter_bits)) - 1,
                    2 * half * lane,
                    GROUP / (2 * half),
                );
                sum = sum & mask | (sum >> (half * self.letter_bits) & mask) << (half * lane);
            }
        }
        let field = |at: usize| (sum >> (at * lane) & ((1 << lane) - 1)) as i32;
        core::array::from_fn(|at| T::wrap(field(at).wrapping_add(self.offset)))
    }
}
