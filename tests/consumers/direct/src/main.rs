//! Does without the front crate, and reaches it only through a wrapper.

#![deny(warnings)]

fsm_macros::transducer! {
    use wrapper::WIDTH;

    const fn twice(state: u8, bit: u8) -> (u8, fsm_runtime::Word<u8, 2>) {
        let mut word = fsm_runtime::Word::new();
        word.push(bit);
        word.push(WIDTH as u8);
        (state, word)
    }
    machine Direct<u8, u8> { input: 0..=1, initial: 0, accept: all, step: twice }
}

wrapper::transducer! {
    machine Wrapped<u8, i8> = wnaf(2);
}

fn main() {
    assert_eq!(Direct::TABLE.to_transducer().run([1, 0]), Ok(vec![1, 5, 0, 5]));
    assert_eq!(Wrapped::recode_le_bytes_vartime(&[7]), [-1, 0, 0, 1, 0, 0, 0, 0, 0]);
}
