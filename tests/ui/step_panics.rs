fsm::transducer! {
    const fn count(ones: u8, bit: u8) -> (u8, u8) {
        assert!(ones < 2, "too many ones");
        (ones + bit, bit)
    }
    const fn unwrap(state: u8, bit: u8) -> (u8, u8) {
        (state, bit.checked_sub(1).unwrap())
    }
    const fn index(state: u8, bit: u8) -> (u8, u8) {
        (state, [7][bit as usize])
    }
    const fn full(state: u8, bit: u8) -> (u8, fsm::Word<u8, 0>) {
        let mut word = fsm::Word::new();
        word.push(bit);
        (state, word)
    }
    machine Count<u8, u8> { input: 0..=1, initial: 0, accept: all, step: count }
    machine Unwrap<u8, u8> { input: 0..=1, initial: 0, accept: all, step: unwrap }
    machine Index<u8, u8> { input: 0..=1, initial: 0, accept: all, step: index }
    machine Full<u8, u8> { input: 0..=1, initial: 0, accept: all, step: full }
}

fn main() {}
