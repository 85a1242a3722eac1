//! A non-negative integer in one of the layouts that the recoding calls take.

/// Its bits go on as zeros for ever. Every branch and address here depends on lengths and positions
/// only. Everything is inlined, so that the layout and a fixed length are folded away.
#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    LeBytes(&'a [u8]),
    BeBytes(&'a [u8]),
    LeLimbs(&'a [u64]),
}

impl Scalar<'_> {
    /// Bits `64 * index` and up.
    #[inline(always)]
    #[must_use]
    pub const fn limb(self, index: usize) -> u64 {
        let (mut limb, mut at) = (0, 0);
        match self {
            Self::LeLimbs(limbs) if index < limbs.len() => return limbs[index],
            Self::LeLimbs(_) => {}
            Self::LeBytes(bytes) => {
                let (whole, top) = bytes.as_chunks::<8>();
                if index < whole.len() {
                    return u64::from_le_bytes(whole[index]);
                }
                while index == whole.len() && at < top.len() {
                    limb |= (top[at] as u64) << (8 * at);
                    at += 1;
                }
            }
            Self::BeBytes(bytes) => {
                let (top, whole) = bytes.as_rchunks::<8>();
                let place = whole.len().wrapping_sub(1).wrapping_sub(index);
                if place < whole.len() {
                    return u64::from_be_bytes(whole[place]);
                }
                while index == whole.len() && at < top.len() {
                    limb = limb << 8 | top[at] as u64;
                    at += 1;
                }
            }
        }
        limb
    }

    /// The 64 bits from `position` up.
    #[inline(always)]
    #[must_use]
    pub const fn bits_at(self, position: usize) -> u64 {
        let (index, shift) = (position / 64, position % 64);
        self.limb(index) >> shift | self.limb(index + 1) << 1 << (63 - shift)
    }

    /// The letter at `index`, when each has `bits` bits.
    #[inline(always)]
    #[must_use]
    pub const fn letter(self, index: usize, bits: usize) -> u32 {
        (self.bits_at(index * bits) & ((1 << bits) - 1)) as u32
    }

    /// Whether the scalar has at most `bits` bits. Only the bits above those are looked at.
    #[must_use]
    pub const fn fits(self, bits: usize) -> bool {
        let limbs = match self {
            Self::LeBytes(bytes) | Self::BeBytes(bytes) => bytes.len().div_ceil(8),
            Self::LeLimbs(limbs) => limbs.len(),
        };
        let mut index = bits / 64;
        let mut excess = self.limb(index) >> (bits % 64);
        while index + 1 < limbs {
            index += 1;
            excess |= self.limb(index);
        }
        excess == 0
    }
}
