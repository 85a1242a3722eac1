//! Constant-time recoding for a machine that remembers only its last letter, and whose digits are
//! sums of bits of that letter and the present one. No digit waits for another.

use super::{Integer, store};
use crate::embedded::Scalar;

/// Bits of the window, moved to the places that they count in. There is no multiplication, which the
/// optimiser could turn into a choice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub rotation: u32,
    pub mask: u32,
    pub negative: bool,
}

/// A digit as a function of the window: the last letter in the low bits, the present one above it.
pub struct Form {
    pub constant: i32,
    pub terms: &'static [Term],
}

/// What happens after a certain number of letters.
pub struct Phase {
    /// The digits if another letter follows.
    pub step: &'static [Form],
    /// The digits if none does.
    pub finish: &'static [Form],
}

pub struct Affine {
    pub letter_bits: usize,
    pub first: &'static [Phase],
    /// For every letter after those.
    pub later: Phase,
}

#[inline(always)]
fn write<T: Integer>(forms: &[Form], window: u32, output: &mut [T], written: &mut usize) {
    for form in forms {
        let mut digit = form.constant;
        for term in form.terms {
            let value = (window.rotate_left(term.rotation) & term.mask) as i32;
            digit =
                if term.negative { digit.wrapping_sub(value) } else { digit.wrapping_add(value) };
        }
        store(output, *written, T::wrap(digit));
        *written += 1;
    }
}

impl Affine {
    /// Writes the digits of `letters` letters, and the final output.
    #[inline(always)]
    pub fn recode<T: Integer>(&self, scalar: Scalar<'_>, letters: usize, output: &mut [T]) {
        let bits = self.letter_bits;
        // No term looks above the two letters, so the window needs no mask.
        let window = |at: usize| match at.checked_sub(1) {
            Some(last) => scalar.bits_at(last * bits),
            None => scalar.limb(0) << bits,
        };
        let mut written = 0;
        for (at, phase) in self.first.iter().enumerate().take(letters) {
            write(phase.step, window(at) as u32, output, &mut written);
        }
        let (mut at, block) = (self.first.len(), 64 / bits.clamp(1, 32) - 1);
        while at + block <= letters {
            let windows = window(at);
            for done in 0..block {
                write(self.later.step, (windows >> (done * bits)) as u32, output, &mut written);
            }
            at += block;
        }
        for at in at..letters {
            write(self.later.step, window(at) as u32, output, &mut written);
        }
        write(
            self.first.get(letters).unwrap_or(&self.later).finish,
            window(letters) as u32,
            output,
            &mut written,
        );
    }
}
