{
    use crate::recoders::*;
    let written = match window {
        2 => Naf2::recode_le_bytes_into_vartime(c.as_ref(), bit_len, wnaf),
        3 => Naf3::recode_le_bytes_into_vartime(c.as_ref(), bit_len, wnaf),
        4 => Naf4::recode_le_bytes_into_vartime(c.as_ref(), bit_len, wnaf),
        5 => Naf5::recode_le_bytes_into_vartime(c.as_ref(), bit_len, wnaf),
        6 => Naf6::recode_le_bytes_into_vartime(c.as_ref(), bit_len, wnaf),
        7 => Naf7::recode_le_bytes_into_vartime(c.as_ref(), bit_len, wnaf),
        8 => Naf8::recode_le_bytes_into_vartime(c.as_ref(), bit_len, wnaf),
        _ => unreachable!(),
    };
    written.expect("the scalar has `bit_len` bits, and the buffer one digit more")
}
