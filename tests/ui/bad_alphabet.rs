fsm::transducer! {
    machine M0<u8> { input: [1, 1], initial: A, accept: all, table: {} }
    machine M1<u8> { input: [], initial: A, accept: all, table: {} }
    machine M2<u8> { input: 1..0, initial: A, accept: all, table: {} }
    machine M3<u8> { input: 0..300, initial: A, accept: all, table: {} }
    machine M4<u8> { input: 0.., initial: A, accept: all, table: {} }
    machine M5<u8> { input: 7, initial: A, accept: all, table: {} }
    machine Text<&'static str> = word([]);
    machine Real<f32> = word([]);
}

fn main() {}
