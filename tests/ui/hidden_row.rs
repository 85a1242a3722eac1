fsm::transducer! {
    machine M<u8, u8> { input: 0..=1, initial: A, accept: all, table: { (A, 0) => (A, []), (A, 0) => (A, [1]), (_, _) => (A, []), (A, 1) => (A, []), (5..9, 0) => (A, []) } }
}

fn main() {}
