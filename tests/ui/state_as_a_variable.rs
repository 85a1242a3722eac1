fsm::transducer! {
    machine Count<u8, u8> { input: 0..=1, initial: 0, accept: all, table: { (n, 1) => (n + 1, [1]) } }
    machine Write<u8, u8> { input: 0..=1, initial: 0, accept: all, table: { (n, 1) => (0, [n]) } }
    machine Guard<u8> { input: 0..=1, initial: 0, accept: all, table: { (n, 1) if n < 3 => 0 } }
    machine Letter<u8> { input: 0..=1, initial: 0, accept: all, table: { (0, bit) => bit + 1 } }
    machine Text<u8, u8> { input: 0..=1, initial: 0, accept: all, table: { (0, 1) => (0, "one") } }
}

fn main() {}
