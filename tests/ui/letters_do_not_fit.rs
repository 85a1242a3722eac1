fsm::transducer! {
    const fn half(digit: u8) -> u8 {
        digit / 2
    }
    machine A<u8, u8> = wnaf(2).simplify();
    machine B<u8, u8> = wnaf(3).then(weight(-1..=1));
    machine C<u8, u8> = wnaf(2).map(half);
    machine D<char> = word([1]);
}

fn main() {}
