fsm::transducer! {
    machine Naf<u8, i8> = wnaf(2);
}

const DIGITS: [i8; 8] = Naf::recode_le_bytes_vartime(&[255]);

fn main() {
    assert_eq!(DIGITS[0], -1);
}
