{
    use crate::recoders::*;
    match w {
        5 => Naf5::recode_le_bytes_vartime(&self.bytes),
        #[cfg(test)]
        6 => Naf6::recode_le_bytes_vartime(&self.bytes),
        #[cfg(test)]
        7 => Naf7::recode_le_bytes_vartime(&self.bytes),
        8 => Naf8::recode_le_bytes_vartime(&self.bytes),
        _ => unreachable!(),
    }
}
