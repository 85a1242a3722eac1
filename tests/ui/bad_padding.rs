fsm::transducer! {
    machine M<u8, u8> { input: 0..=1, initial: A, accept: [B], pad: 0, table: { (A, 0) => (A, []), (A, 1) => (B, []) } }
    machine N<u8> { input: 0..=1, initial: A, accept: [A], pad: 2, table: {} }
}

fn main() {}
