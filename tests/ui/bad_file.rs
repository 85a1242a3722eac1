fsm::transducer! {
    machine A<u8> = from_att("no/such/file.att");
    machine B<u8> = from_att("Cargo.toml");
    machine C<u8> = from_att(concat!(env!("FSM_NOT_SET"), "/file.att"));
    machine D<u8> = from_att(format!("file.att"));
    machine E<u8> = from_att("file.att", dialect(fomma));
    machine F<u8> = from_att("file.att", hfst);
    machine G<u8> = from_att("file.att", aceptor);
    machine H<u8> = from_att("file.att", dialect(foma), dialect(hfst));
    machine I<u8> = from_att("file.att", numbered_labels, symbolic_labels);
    machine J<u8> = from_att("file.att", input_symbols);
}

fn main() {}
