//! Reading a scalar 32 bits at a time, which is all that the digit functions need and suits small targets.
//! Every branch and address here depends on lengths and positions only.

use super::Scalar;

impl Scalar<'_> {
    /// Bits `32 * index` and up.
    #[inline(always)]
    const fn word(self, index: usize) -> u32 {
        let (mut word, skipped) = (0, index.saturating_mul(4));
        match self {
            Self::LeLimbs32(limbs) if index < limbs.len() => return limbs[index],
            Self::LeLimbs(limbs) if index / 2 < limbs.len() => {
                return (limbs[index / 2] >> (index % 2 * 32)) as u32;
            }
            Self::LeLimbs32(_) | Self::LeLimbs(_) => {}
            Self::LeBytes(bytes) => {
                let Some((_, mut rest)) = bytes.split_at_checked(skipped) else { return 0 };
                if let Some(whole) = rest.first_chunk() {
                    return u32::from_le_bytes(*whole);
                }
                while let [lower @ .., top] = rest {
                    (word, rest) = (word << 8 | *top as u32, lower);
                }
            }
            Self::BeBytes(bytes) => {
                let (mut rest, _) = bytes.split_at(bytes.len().saturating_sub(skipped));
                if let Some(whole) = rest.last_chunk() {
                    return u32::from_be_bytes(*whole);
                }
                while let [top, lower @ ..] = rest {
                    (word, rest) = (word << 8 | *top as u32, lower);
                }
            }
        }
        word
    }

    /// The 32 bits from `position` up.
    #[inline(always)]
    pub(super) const fn bits_at(self, position: usize) -> u32 {
        let (index, shift) = (position / 32, position % 32);
        self.word(index) >> shift | self.word(index + 1) << 1 << (31 - shift)
    }
}
