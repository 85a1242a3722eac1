//! The Miller loop constant of the BN254 pairing, turned into its NAF while the program is built.

fsm::transducer! {
    machine Naf<u8, i8> = wnaf(2);
    assert!(Naf.preserves_value(2));
}

/// The curve's parameter; the optimal ate pairing loops over 6x + 2, which has 65 bits.
const X: u128 = 4_965_661_367_192_848_881;
const LOOP: u128 = 6 * X + 2;

const LOOP_NAF: [i8; Naf::recoded_len(65)] = {
    let mut digits = [0; _];
    assert!(Naf::recode_le_bytes_into_vartime(&LOOP.to_le_bytes(), 65, &mut digits).is_ok());
    digits
};

fn main() {
    let theirs = ark_ff::biginteger::arithmetic::find_naf(&[LOOP as u64, (LOOP >> 64) as u64]);
    assert_eq!(LOOP_NAF[..], theirs);
    let weight = LOOP_NAF.iter().filter(|&&digit| digit != 0).count();
    println!(
        "{LOOP} has {} ones, and its NAF has {weight} non-zero digits:\n{LOOP_NAF:?}",
        LOOP.count_ones()
    );
}
