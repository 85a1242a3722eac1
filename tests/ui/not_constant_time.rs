fsm::transducer! {
    #[constant_time]
    machine Uneven<u8, i8> = wnaf(3);
    #[constant_time]
    machine Ternary<u8, u8> = identity(0..3);
    #[constant_time]
    machine Partial<u8, u8> = word([0, 1]).echo();
}

fn main() {}
