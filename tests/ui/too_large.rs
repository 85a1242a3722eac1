// Each size is known beforehand, and is refused with its figure.
fsm::transducer! {
    machine Text<char> { input: '\0'..=char::MAX, initial: A, accept: all, table: { (A, _) => A } }
    machine Numbers<u32> { input: all, initial: A, accept: all, table: { (A, _) => A } }
    machine Some<u32> = any_word(0..100_000);
    machine Pairs<(u16, u8)> = any_word([(0..1000, 0..=255)]);
    machine Sum<(u8, u8, u8), u16> = add::<3>(0..=255);
    machine Product<u8, u8> = multiply(1_000_000_007, 2);
    #[limits(transitions = 500)]
    machine Table<u8> { input: all, initial: A, accept: all, table: { (A, 0) => B, (_, _) => A } }
}

fn main() {}
