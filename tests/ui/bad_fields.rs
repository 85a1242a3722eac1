fsm::transducer! {
    machine M<u8, u8> { input: 0..=1, intial: A, accept: all, finish: f, pad: 0, pad: 1, table: { (A, 0) => (A, []) } }
    machine N<u8> { input: 0..=1, initial: A, accept: A, table: [ ] }
}

fn main() {}
