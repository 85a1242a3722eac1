fsm::transducer! {
    const fn wide(state: u8, bit: u8) -> (u8, u16) {
        (state, bit as u16)
    }
    fn plain(state: u8, bit: u8) -> (u8, u8) {
        (state, bit)
    }
    const fn generic<const N: u8>(state: u8, _: u8) -> (u8, u8) {
        (state, N)
    }
    machine M0<u8, u8> { input: 0..=1, initial: 0, accept: all, step: wide }
    machine M1<u8, u8> { input: 0..=1, initial: 0, accept: all, step: plain }
    machine M2<u8, u8> { input: 0..=1, initial: 0, accept: all, step: generic }
    machine M3<u8, u8> { input: 0..=1, initial: 0, accept: all, step: plian }
    machine M4<u8, u8> { input: 0..=1, initial: 0, accept: all, step: |s, b| (s, b) }
}

fn main() {}
