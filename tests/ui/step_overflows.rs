fsm::transducer! {
    const fn grow(state: u8, bit: u8) -> (u8, u8) {
        (state * 4 + bit, bit)
    }
    machine M<u8, u8> { input: 0..=1, initial: 0, accept: all, step: grow }
}

fn main() {}
