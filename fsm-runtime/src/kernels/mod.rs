//! The loops that generated code runs over tables planned at build time.
//!
//! Generated code holds each kernel in a constant, and the kernels are always inlined, so their
//! parameters are folded away. None can panic: an index that a correct plan never produces is
//! skipped rather than checked.

mod addition;
mod affine;
mod bytes;
mod scan;
mod sliced;
mod stride;
mod window;

pub use addition::{Addition, MOST_BITS as MOST_ADDED_BITS};
pub use affine::{Affine, Form, Phase, Term};
pub use bytes::{Bytes, Walk};
pub use scan::Scan;
pub use sliced::{MOST_BITS as MOST_SLICED_BITS, Sliced};
pub use stride::Stride;
pub use window::Window;

use crate::embedded::{RunError, Scalar, error};

/// Next states packed into one word take six bits each, and a state is known by the position of its
/// field. A step is then a single shift, and no load has to wait for the step before it.
pub const FIELD: usize = 6;
/// How many states fit one word.
pub const MOST_PACKED: usize = 10;

/// How far a kernel came. Generated code does the rest one letter at a time.
#[derive(Clone, Copy)]
pub struct Progress {
    pub state: usize,
    pub read: usize,
    pub written: usize,
}

impl Progress {
    pub const START: Self = Self { state: 0, read: 0, written: 0 };
}

/// Copies `word` to `output[at..]`, and says whether all of it fits.
#[inline(always)]
pub const fn put<T: Copy>(output: &mut [T], at: usize, word: &[T]) -> bool {
    let mut done = 0;
    while done < word.len() {
        let place = at.saturating_add(done);
        if place >= output.len() {
            return false;
        }
        output[place] = word[done];
        done += 1;
    }
    true
}

/// Copies `word` to `output[at..]` in one store, or does nothing if it does not fit.
#[inline(always)]
const fn put_whole<T: Copy, const N: usize>(output: &mut [T], at: usize, word: &[T; N]) -> bool {
    if let Some((_, rest)) = output.split_at_mut_checked(at)
        && let Some(place) = rest.first_chunk_mut()
    {
        *place = *word;
        return true;
    }
    false
}

/// Checks the arguments of a recoding into the caller's buffer, and then clears the buffer.
#[inline]
pub const fn prepare<T: Copy>(
    scalars: &[Scalar<'_>],
    bits: usize,
    len: usize,
    output: &mut [T],
    zero: T,
) -> Result<(), RunError> {
    if output.len() < len {
        return Err(error::BUFFER_TOO_SMALL);
    }
    let mut rest = scalars;
    while let [scalar, others @ ..] = rest {
        if !scalar.fits(bits) {
            return Err(error::SCALAR_TOO_LONG);
        }
        rest = others;
    }
    let mut at = 0;
    while at < output.len() {
        output[at] = zero;
        at += 1;
    }
    Ok(())
}

/// A digit type of the constant-time kernels.
pub trait Integer:
    Copy + core::ops::BitAnd<Output = Self> + core::ops::BitOr<Output = Self>
{
    /// `value as Self`.
    fn wrap(value: i32) -> Self;
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Integer for $ty {
            #[inline(always)]
            fn wrap(value: i32) -> Self {
                value as Self
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// Makes masks that the optimiser cannot recognise as all ones or all zeros. If it could, it might
/// turn a masked choice into a branch on targets without conditional moves.
#[derive(Clone, Copy)]
struct Masks {
    zero: i32,
}

impl Masks {
    #[inline(always)]
    fn new() -> Self {
        Self { zero: core::hint::black_box(0) }
    }

    /// All ones if the lowest bit of `bit` is set.
    #[inline(always)]
    fn when(self, bit: u32) -> i32 {
        ((bit as i32 ^ self.zero) << 31 >> 31) ^ self.zero
    }

    /// All ones if the two numbers, both below 2<sup>31</sup>, are equal.
    #[inline(always)]
    fn when_equal(self, left: u32, right: u32) -> i32 {
        (((left ^ right) as i32).wrapping_add(!self.zero) >> 31) ^ self.zero
    }
}

/// Stores `digit` at `place`, if there is such a place. Past the end, a plan has only zeros.
#[inline(always)]
fn store<T>(output: &mut [T], place: usize, digit: T) {
    if let Some(slot) = output.get_mut(place) {
        *slot = digit;
    }
}
