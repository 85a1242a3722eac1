fsm::transducer! {
    const fn radix(carry: i8, digit: i8) -> (i8, i8) {
        let next = (carry + digit + 8) / 16;
        (next, carry + digit - 16 * next)
    }
    machine M<i8, i8> { input: 0..16, initial: 0, accept: all, step: radix }
    assert!(M.preserves_value(16));
    assert!(multiply(3, 2).multiplies_by(5, 2), "five was wanted");
    assert!(!wnaf(2).preserves_value(2));
}

fn main() {}
