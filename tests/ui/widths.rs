fsm::transducer! {
    machine A<u8, i8> = wnaf(0);
    machine B<u8, i8> = wnaf(1);
    machine C<u8, i8> = wnaf(9);
    machine D<u8, i16> = wnaf(64);
    machine E<u8, i8> = booth(8);
    machine F<u8, i16> = signed_radix(9);
}

fn main() {}
