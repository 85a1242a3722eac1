{
    use crate::recoders::*;
    match w {
        4 => self.as_radix_16(),
        #[cfg(feature = "precomputed-tables")] // Pippenger's method starts at 6.
        5 => Radix32::recode_le_bytes(&self.bytes),
        6 => Radix64::recode_le_bytes(&self.bytes),
        7 => Radix128::recode_le_bytes(&self.bytes),
        8 => Radix256::recode_le_bytes(&self.bytes),
        _ => unreachable!(),
    }
}
