/// Added to both versions after the tests, since the recoding functions are private.
#[allow(missing_docs)]
pub mod probes {
    use crate::Scalar;

    #[inline]
    pub fn naf<const W: usize>(bytes: &[u8; 32]) -> [i8; 256] {
        Scalar { bytes: *bytes }.non_adjacent_form(W)
    }

    #[inline]
    pub fn radix_16(bytes: &[u8; 32]) -> [i8; 64] {
        Scalar { bytes: *bytes }.as_radix_16()
    }

    #[cfg(feature = "precomputed-tables")]
    #[inline]
    pub fn radix<const W: usize>(bytes: &[u8; 32]) -> [i8; 64] {
        Scalar { bytes: *bytes }.as_radix_2w(W)
    }
}
