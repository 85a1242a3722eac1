//! What a scalar multiplication needs around the digits of a recoding.
//!
//! All but those whose name ends in `_vartime` are constant time in the digits and the scalar.

use core::hint::black_box;

use super::Scalar;

mod sealed {
    pub trait Sealed: Copy {
        const BITS: u32;
        fn widen(self) -> i32;
        fn narrow(value: i32) -> Self;
    }

    pub trait FirstRow {
        type Digit: Sealed;
        fn first_row(&mut self) -> &mut Self::Digit;
    }
}

/// A signed digit: `i8`, `i16` or `i32`.
pub trait SignedDigit: sealed::Sealed {
    /// The unsigned type of the same size, which holds the magnitude of every digit.
    type Magnitude;

    #[doc(hidden)]
    fn magnitude(value: u32) -> Self::Magnitude;
}

macro_rules! signed_digits {
    ($($signed:ty => $unsigned:ty),*) => {$(
        impl sealed::Sealed for $signed {
            const BITS: u32 = <$signed>::BITS;

            #[inline]
            fn widen(self) -> i32 {
                self.into()
            }

            #[inline]
            fn narrow(value: i32) -> Self {
                value as Self
            }
        }

        impl SignedDigit for $signed {
            type Magnitude = $unsigned;

            #[inline]
            fn magnitude(value: u32) -> $unsigned {
                value as $unsigned
            }
        }
    )*};
}
signed_digits!(i8 => u8, i16 => u16, i32 => u32);

/// What a recoder writes in one place: a [`SignedDigit`], or a tuple or array of them with one row for
/// each scalar.
pub trait SignedColumn: sealed::FirstRow {}

impl<C: sealed::FirstRow> SignedColumn for C {}

impl<D: SignedDigit> sealed::FirstRow for D {
    type Digit = D;

    #[inline]
    fn first_row(&mut self) -> &mut D {
        self
    }
}

impl<D: SignedDigit, const N: usize> sealed::FirstRow for [D; N] {
    type Digit = D;

    #[inline]
    fn first_row(&mut self) -> &mut D {
        const { assert!(N > 0, "a column needs at least one row") };
        &mut self[0]
    }
}

macro_rules! tuple_columns {
    ($($tuple:ty),*) => {$(
        impl<D: SignedDigit> sealed::FirstRow for $tuple {
            type Digit = D;

            #[inline]
            fn first_row(&mut self) -> &mut D {
                &mut self.0
            }
        }
    )*};
}
tuple_columns!((D, D), (D, D, D), (D, D, D, D));

/// The sign, 1 for a negative digit and otherwise 0, and the magnitude, without a branch.
///
/// ```
/// use fsm_runtime::digits::sign_and_magnitude;
///
/// assert_eq!(sign_and_magnitude(-128i8), (1, 128u8));
/// assert_eq!(sign_and_magnitude(7i8), (0, 7u8));
/// ```
#[inline]
#[must_use]
pub fn sign_and_magnitude<D: SignedDigit>(digit: D) -> (u8, D::Magnitude) {
    // Hidden from the optimiser, which would see `abs` and might choose a branch for it.
    let mask = black_box(digit.widen() >> (D::BITS - 1));
    (mask as u8 & 1, D::magnitude((digit.widen() ^ mask).wrapping_sub(mask) as u32))
}

/// The places and values of the digits that are not zero, from the most significant down.
///
/// ```
/// let found: Vec<_> = fsm_runtime::digits::nonzero_from_top_vartime(&[0, -1, 0, 0, 1, 0]).collect();
/// assert_eq!(found, [(4, 1), (1, -1)]);
/// ```
pub fn nonzero_from_top_vartime<D: Copy + Default + PartialEq>(
    digits: &[D],
) -> impl DoubleEndedIterator<Item = (usize, D)> + Clone {
    digits.iter().copied().enumerate().rev().filter(|(_, digit)| *digit != D::default())
}

/// Makes the lowest digit of a `regular(w)` recoding odd. Gives 1 if the scalar was even, so that the
/// digits now stand for one more than it, and otherwise 0. For the columns of `sign_aligned`, it does
/// this to the first row.
///
/// ```
/// let mut digits = [-16i8, 1]; // 0, in radix 16
/// assert_eq!(fsm_runtime::digits::take_correction(&mut digits), 1);
/// assert_eq!(digits, [-15, 1]);
///
/// let mut columns = [(0i8, 1i8), (-1, 0), (1, 0)]; // 2 and 1
/// assert_eq!(fsm_runtime::digits::take_correction(&mut columns), 1);
/// assert_eq!(columns, [(1, 1), (-1, 0), (1, 0)]);
/// ```
#[inline]
#[must_use = "the correction must be subtracted from the result"]
pub fn take_correction<C: SignedColumn>(digits: &mut [C]) -> u8 {
    use sealed::Sealed;

    let Some(column) = digits.first_mut() else { return 0 };
    let lowest = column.first_row();
    let was = lowest.widen();
    *lowest = Sealed::narrow(was | 1);
    black_box(!was as u8 & 1)
}

/// The number of digits up to and including the highest one that is not zero.
///
/// ```
/// use fsm_runtime::digits::significant_len_vartime;
///
/// assert_eq!(significant_len_vartime(&[0, -1, 0, 0, 1, 0]), 5);
/// assert_eq!(significant_len_vartime(&[0, 0]), 0);
/// ```
#[inline]
#[must_use]
pub fn significant_len_vartime<D: Default + PartialEq>(digits: &[D]) -> usize {
    digits.iter().rposition(|digit| *digit != D::default()).map_or(0, |top| top + 1)
}

/// A window and the bit below it fit 32 bits, and the digit fits `i32`.
const WIDEST_WINDOW: u32 = 30;

#[inline(always)]
const fn booth(scalar: Scalar<'_>, width: u32, index: usize) -> i32 {
    let window = match index.saturating_mul(width as usize).checked_sub(1) {
        Some(below) => scalar.bits_at(below),
        None => scalar.bits_at(0) << 1,
    };
    let signed = (window << (31 - width)) as i32 >> (32 - width);
    signed.wrapping_add(window as i32 & 1)
}

#[inline(always)]
const fn booth_digit<const W: usize>(scalar: Scalar<'_>, index: usize) -> i16 {
    const {
        assert!(
            W >= 1 && W <= 15,
            "the width of a Booth digit must be from 1 to 15; `booth_window` goes up to 30"
        );
    }
    booth(scalar, W as u32, index) as i16
}

#[inline(always)]
const fn booth_window(scalar: Scalar<'_>, width: u32, index: usize) -> Option<i32> {
    if width >= 1 && width <= WIDEST_WINDOW { Some(booth(scalar, width, index)) } else { None }
}

/// Digit `index` of the `booth(W)` recoding of a little-endian scalar, without the other digits.
/// `W` is from 1 to 15. There are `bits / W + 1` of them, and then zeros.
///
/// ```
/// use fsm_runtime::digits::booth_digit_le_bytes;
///
/// assert_eq!([0, 1].map(|index| booth_digit_le_bytes::<5>(&[0xf0], index)), [-16, 8]);
/// ```
#[inline]
#[must_use]
pub const fn booth_digit_le_bytes<const W: usize>(scalar: &[u8], index: usize) -> i16 {
    booth_digit::<W>(Scalar::LeBytes(scalar), index)
}

/// [`booth_digit_le_bytes`] for a big-endian scalar.
#[inline]
#[must_use]
pub const fn booth_digit_be_bytes<const W: usize>(scalar: &[u8], index: usize) -> i16 {
    booth_digit::<W>(Scalar::BeBytes(scalar), index)
}

/// [`booth_digit_le_bytes`] for limbs, the least significant first.
#[inline]
#[must_use]
pub const fn booth_digit_le_limbs<const W: usize>(scalar: &[u64], index: usize) -> i16 {
    booth_digit::<W>(Scalar::LeLimbs(scalar), index)
}

/// [`booth_digit_le_bytes`] for 32-bit limbs, the least significant first.
#[inline]
#[must_use]
pub const fn booth_digit_le_limbs32<const W: usize>(scalar: &[u32], index: usize) -> i16 {
    booth_digit::<W>(Scalar::LeLimbs32(scalar), index)
}

/// [`booth_digit_le_bytes`] for a width that is chosen at run time, as in a multi-scalar multiplication.
/// Gives `None` unless the width is from 1 to 30. The width and the index are public.
///
/// ```
/// use fsm_runtime::digits::booth_window_le_bytes;
///
/// assert_eq!([0, 1].map(|index| booth_window_le_bytes(&[0xf0], 5, index)), [Some(-16), Some(8)]);
/// assert_eq!(booth_window_le_bytes(&[0xf0], 31, 0), None);
/// ```
#[inline]
#[must_use]
pub const fn booth_window_le_bytes(scalar: &[u8], width: u32, index: usize) -> Option<i32> {
    booth_window(Scalar::LeBytes(scalar), width, index)
}

/// [`booth_window_le_bytes`] for a big-endian scalar.
#[inline]
#[must_use]
pub const fn booth_window_be_bytes(scalar: &[u8], width: u32, index: usize) -> Option<i32> {
    booth_window(Scalar::BeBytes(scalar), width, index)
}

/// [`booth_window_le_bytes`] for 64-bit limbs, the least significant first.
#[inline]
#[must_use]
pub const fn booth_window_le_limbs(scalar: &[u64], width: u32, index: usize) -> Option<i32> {
    booth_window(Scalar::LeLimbs(scalar), width, index)
}

/// [`booth_window_le_bytes`] for 32-bit limbs, the least significant first.
#[inline]
#[must_use]
pub const fn booth_window_le_limbs32(scalar: &[u32], width: u32, index: usize) -> Option<i32> {
    booth_window(Scalar::LeLimbs32(scalar), width, index)
}
