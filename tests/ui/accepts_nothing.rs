fsm::transducer! {
    machine M<u8, u8> { input: 0..=1, initial: A, accept: [B], table: { (A, _) => (A, []) } }
}

fn main() {}
