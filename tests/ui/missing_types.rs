fsm::transducer! {
    machine M { input: 0..=1 }
}

fn main() {}
