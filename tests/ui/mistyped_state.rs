fsm::transducer! {
    machine M<u8> {
        input: 0..=1,
        initial: Locked,
        accept: [Locked],
        table: { (Locked, 0) => Open, (Open, 0) => Lokced, (Open, 1) => Locked },
    }
}

fn main() {}
