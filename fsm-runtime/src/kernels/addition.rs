//! Constant-time recoding for a machine whose state is the carry of adding a constant to each letter.
//! One wide addition then resolves all carries.

use super::{Integer, Masks, put, put_whole, store};
use crate::embedded::Scalar;

/// With `sum = letter + addend + carry`, the next carry is `sum >> BITS`, and the digit is the
/// rest of the sum plus `offset`.
pub struct Addition<T: 'static, const BITS: usize> {
    pub addend: u64,
    pub offset: i32,
    pub first_carry: u64,
    /// Each digit of the final output, without and with a carry.
    pub finals: &'static [[T; 2]],
}

/// The widest letters.
pub const MOST_BITS: usize = 16;

/// The letters that are added at a time. They fill `BITS` limbs exactly.
const BLOCK: usize = 64;

/// The sum of a block, with room for the carry and for reading past the end.
type Sum = [u64; MOST_BITS + 1];

/// `field` every `spacing` bits.
#[inline(always)]
const fn repeat(mut field: u64, mut spacing: usize) -> u64 {
    while spacing < 64 {
        field |= field << spacing;
        spacing *= 2;
    }
    field
}

impl<T: Integer, const BITS: usize> Addition<T, BITS> {
    /// Writes the digits of `letters` letters, and the final output.
    #[inline(always)]
    pub fn recode(&self, scalar: Scalar<'_>, letters: usize, output: &mut [T]) {
        let (mut carry, whole, rest) = (self.first_carry, letters / BLOCK, letters % BLOCK);
        for block in 0..whole {
            let digits = self.digits(&self.add(scalar, block, BLOCK, &mut carry));
            if !put_whole(output, block * BLOCK, &digits) {
                put(output, block * BLOCK, &digits);
            }
        }
        if rest > 0 {
            let digits = self.digits(&self.add(scalar, whole, rest, &mut carry));
            let free = output.get_mut(whole * BLOCK..).unwrap_or_default();
            free.iter_mut().zip(digits).take(rest).for_each(|(place, digit)| *place = digit);
        }
        let mask = Masks::new().when(carry as u32);
        for (at, &[without, with]) in self.finals.iter().enumerate() {
            store(output, letters + at, without & T::wrap(!mask) | with & T::wrap(mask));
        }
    }

    /// Adds to the first `count` letters of a block; the scalar ends with them.
    #[inline(always)]
    fn add(&self, scalar: Scalar<'_>, block: usize, count: usize, carry: &mut u64) -> Sum {
        let mut sum = [0; MOST_BITS + 1];
        let end = count * BITS;
        for (at, sum) in sum.iter_mut().enumerate().take(BITS) {
            let cut = 64 * at % BITS;
            let addend = self.addend >> cut | repeat(self.addend, BITS) << (BITS - cut);
            let addend = addend & !u64::MAX.unbounded_shl(end.saturating_sub(64 * at) as u32);
            let limb = scalar.limb(block * BITS + at);
            *sum = limb.wrapping_add(addend).wrapping_add(*carry);
            // Not a comparison, which some 32-bit targets make with a branch.
            *carry = (limb & addend | (limb | addend) & !*sum) >> 63;
        }
        if count < BLOCK {
            *carry = Scalar::LeLimbs(&sum).bits_at(end) & 1;
        }
        sum
    }

    #[inline(always)]
    fn digits(&self, sum: &Sum) -> [T; BLOCK] {
        let mut digits = [T::wrap(0); BLOCK];
        let digit =
            |field: u32| T::wrap(((field & ((1 << BITS) - 1)) as i32).wrapping_add(self.offset));
        if 8 % BITS == 0 && BITS > 1 {
            // Whole letters to a byte: the compiler makes vector shuffles of this.
            let bytes = sum.map(u64::to_le_bytes);
            for (place, &byte) in bytes.as_flattened().iter().enumerate().take(8 * BITS) {
                for at in 0..8 / BITS {
                    store(
                        &mut digits,
                        place * (8 / BITS) + at,
                        digit((byte >> (at * BITS)).into()),
                    );
                }
            }
        } else if BITS < 8 {
            // Eight letters at a time move apart, half of them in each round, until each has a byte.
            let mut bytes = [[0; 8]; 8];
            for (group, bytes) in bytes.iter_mut().enumerate() {
                let mut bits = Scalar::LeLimbs(sum).bits_at(8 * BITS * group);
                for half in [4, 2, 1] {
                    let mask = repeat((1 << (half * BITS)) - 1, 16 * half);
                    bits = bits & mask | (bits >> (half * BITS) & mask) << (8 * half);
                }
                *bytes = bits.to_le_bytes();
            }
            digits
                .iter_mut()
                .zip(bytes.as_flattened())
                .for_each(|(place, &byte)| *place = digit(byte.into()));
        } else {
            for (at, place) in digits.iter_mut().enumerate() {
                *place = digit(Scalar::LeLimbs(sum).letter(at, BITS));
            }
        }
        digits
    }
}
