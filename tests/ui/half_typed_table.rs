fsm::transducer! {
    machine M<u8, u8> {
        input: 0..=1,
        initial: A,
        accept: all,
        table: {
            (A, 0) => ,
            A => (A, []),
            (A, 1)
        },
    }
}

fn main() {}
