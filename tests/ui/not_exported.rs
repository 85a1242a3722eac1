mod settings {
    pub const WIDTH: u32 = 5;
}

fsm::transducer! {
    use settings::WIDTH;
    machine M<u8, i8> = wnaf(WIDTH);
}

fn main() {
    M::new();
}
