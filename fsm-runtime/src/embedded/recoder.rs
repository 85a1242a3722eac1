//! Generated recoders, for generic code.

use super::{Machine, RunError};

/// What every machine that recodes one scalar offers. Its time depends on the scalar.
///
/// Each call writes the digits of the scalar's low `bits` bits, least significant first, fills the rest
/// of `digits` with zeros, and gives [`recoded_len`](Self::recoded_len) of `bits`. It is an error if the
/// buffer is shorter than that, or if the scalar has a bit set at or above `bits`.
///
/// Each item is also inherent on the machine, and `const` there.
pub trait Recoder: Machine {
    /// One past the highest place at which a scalar of `bits` bits can have a digit other than zero.
    fn recoded_len(bits: usize) -> usize;

    /// Recodes a scalar in little-endian bytes.
    fn recode_le_bytes_into_vartime(
        scalar: &[u8],
        bits: usize,
        digits: &mut [Self::Output],
    ) -> Result<usize, RunError>;

    /// Recodes a scalar in big-endian bytes.
    fn recode_be_bytes_into_vartime(
        scalar: &[u8],
        bits: usize,
        digits: &mut [Self::Output],
    ) -> Result<usize, RunError>;

    /// Recodes a scalar in 64-bit limbs, the least significant first.
    fn recode_le_limbs_into_vartime(
        scalar: &[u64],
        bits: usize,
        digits: &mut [Self::Output],
    ) -> Result<usize, RunError>;

    /// Recodes a scalar in 32-bit limbs, the least significant first.
    fn recode_le_limbs32_into_vartime(
        scalar: &[u32],
        bits: usize,
        digits: &mut [Self::Output],
    ) -> Result<usize, RunError>;
}

/// What a recoder with `#[constant_time]` offers besides: the same calls as [`Recoder`], in which no
/// branch or address depends on the scalar.
pub trait ConstantTimeRecoder: Recoder {
    /// Recodes a scalar in little-endian bytes.
    fn recode_le_bytes_into(
        scalar: &[u8],
        bits: usize,
        digits: &mut [Self::Output],
    ) -> Result<usize, RunError>;

    /// Recodes a scalar in big-endian bytes.
    fn recode_be_bytes_into(
        scalar: &[u8],
        bits: usize,
        digits: &mut [Self::Output],
    ) -> Result<usize, RunError>;

    /// Recodes a scalar in 64-bit limbs, the least significant first.
    fn recode_le_limbs_into(
        scalar: &[u64],
        bits: usize,
        digits: &mut [Self::Output],
    ) -> Result<usize, RunError>;

    /// Recodes a scalar in 32-bit limbs, the least significant first.
    fn recode_le_limbs32_into(
        scalar: &[u32],
        bits: usize,
        digits: &mut [Self::Output],
    ) -> Result<usize, RunError>;
}
