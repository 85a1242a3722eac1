fsm::transducer! {
    machine M<u8> { input: 0..=1, initial: 0, accept: [0..=1], table: { (0, 0) => 1, (_, _) => 0 } }
}

fn main() {}
