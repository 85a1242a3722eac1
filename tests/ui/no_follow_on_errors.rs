fsm::transducer! {
    let broken = wnaf(1);
    machine M<u8, i8> = broken;
    machine N<u8, i8> = M;
    assert!(N.preserves_value(2));
}

const DIGITS: [i8; M::recoded_len(8)] = M::recode_le_bytes_vartime(&[14]);

fn generic<T: fsm::Machine>(_: T) {}

fn main() {
    let mut run = N::new();
    run.step(1).unwrap();
    generic(run);
    assert_eq!(DIGITS, [0, -1, 0, 0, 1, 0, 0, 0, 0]);
}
