fsm::transducer! {
    machine M0<(bool, bool)> { input: [(true, true) = (true, false)], initial: A, accept: all, table: { (A, _) => A } }
    machine M1<u8> { input: [{ let mut n = 0; n += 1 }], initial: A, accept: all, table: { (A, _) => A } }
    machine M2<u8> { input: [if true { 1 }], initial: A, accept: all, table: { (A, _) => A } }
    machine M3<u8> { input: [while false {}], initial: A, accept: all, table: { (A, _) => A } }
    machine M4<u8> { input: [assert!(true)], initial: A, accept: all, table: { (A, _) => A } }
    machine M5<u8> { input: [loop { break }], initial: A, accept: all, table: { (A, _) => A } }
    machine M6<(u8, u8)> { input: [{}], initial: A, accept: all, table: { (A, _) => A } }
}

fsm::transducer! {
    machine M7<u8> { input: [{}], initial: A, accept: all, table: { (A, _) => A } }
    machine M8<u8> { input: [{ 1; }], initial: A, accept: all, table: { (A, _) => A } }
}

fn main() {}
