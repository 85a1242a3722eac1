fsm::transducer! {
    machine M<u8, u8> {
        input: 0..=1,
        initial: A,
        accept: all,
        table: {
            (A, 2) => (A, []),
            (A, 5..) => (A, []),
            (A, 0) => A,
            (A, 1) => (A, [256]),
            (A, 1) => (A, ['x']),
            (A, COIN) => (A, []),
        },
    }
    machine N<u8> { input: 0..=1, initial: A, accept: all, table: { (A, 0) => (A, [1]) } }
}

fn main() {}
