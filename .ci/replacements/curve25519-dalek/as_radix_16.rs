{
    crate::recoders::Radix16::recode_le_bytes(&self.bytes)
}
