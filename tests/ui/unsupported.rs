fsm::transducer! {
    const fn float(state: u8, _: u8) -> (u8, u8) {
        (state, 1.5 as u8)
    }
    const fn configured(state: u8, _: u8) -> (u8, u8) {
        (state, cfg!(test) as u8)
    }
    const fn native(state: u8, bit: u8) -> (u8, u8) {
        (state, bit.to_ne_bytes()[0])
    }
    const fn pointer(state: u8, bit: u8) -> (u8, u8) {
        (state, unsafe { *(&bit as *const u8) })
    }
    machine Float<u8, u8> { input: 0..=1, initial: 0, accept: all, step: float }
    machine Configured<u8, u8> { input: 0..=1, initial: 0, accept: all, step: configured }
    machine Native<u8, u8> { input: 0..=1, initial: 0, accept: all, step: native }
    machine Pointer<u8, u8> { input: 0..=1, initial: 0, accept: all, step: pointer }
}

fn main() {}
