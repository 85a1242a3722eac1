fsm::transducer! {
    const fn radix(carry: i8, digit: i8) -> (i8, i8) {
        let next = (carry + digit + 8) / 16;
        (next, carry + digit - 16 * next)
    }
    machine M<i8, i8> { input: 0..16, initial: 0, accept: [0], step: radix }
    assert!(M.is_total());
    assert!(M.accepts([9]));
    assert!(M.is_equivalent(signed_radix(4)));
    assert!(identity(0..=1).outputs().is_subset(!contains_word([1, 1], 0..=1)));
    assert!((identity(0..=1) | multiply(3, 2)).is_functional());
    assert!(multiply(3, 2).reverse().is_determinizable());
    assert!(M.star().is_deterministic());
    assert!(word([1]).is_complete());
}

fn main() {}
