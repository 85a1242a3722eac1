fsm::transducer! {
    machine A<u8> = from_att("no/such/file.att");
    machine B<u8> = from_att("Cargo.toml");
}

fn main() {}
