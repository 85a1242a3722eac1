{
    let (stored, len) = (scalar.to_be_repr(), (Digits::USIZE - 1) / 2);
    let low_bytes = &stored.as_ref()[stored.as_ref().len() - len..];
    let mut digits = Array::<i8, Digits>::default();
    crate::recoders::Radix16::recode_be_bytes_into(low_bytes, 8 * len, &mut digits)
        .expect("there are two digits for each byte, and one more");
    Self { digits }
}
