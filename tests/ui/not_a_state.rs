const IDLE: u8 = 0;

fsm::transducer! {
    machine Bound<u8, u8> {
        input: 0..=1,
        initial: A,
        accept: all,
        table: { (A, 0) => (B, [0]), (B, 0) => (A, [0]), (s, 1) => (s, [1]) },
    }
    machine Letter<u8> { input: 0..=1, initial: 0, accept: all, table: { (0, b) => b } }
    machine Outside<u8> { input: 0..=1, initial: IDLE, accept: all, table: { (0, _) => 1, (_, _) => 0 } }
}

fn main() {
    let _ = IDLE;
}
