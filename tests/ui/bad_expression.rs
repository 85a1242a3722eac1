fsm::transducer! {
    let bits = identity(0..=1);
    machine A<u8, u8> = bist;
    machine B<u8, u8> = bits.than(bits);
    machine C<u8, u8> = wnafs(3);
    machine D<u8> = bits;
    machine E<u8> = !bits;
    machine F<u8, u8> = bits | word([1]);
    machine G<u8, u8> = bits.star(2);
}

fn main() {}
