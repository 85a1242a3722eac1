const WIDTH: u32 = 5;

#[derive(Clone, Copy)]
enum Bit {
    Zero,
    One,
}

fsm::transducer! {
    const fn number(state: u8, bit: Bit) -> (u8, u8) {
        (state, bit as u8)
    }
    machine M<u8, i8> = wnaf(WIDTH);
    machine N<Bit, u8> { input: [Bit::Zero, Bit::One], initial: 0, accept: all, step: number }
}

fn main() {}
