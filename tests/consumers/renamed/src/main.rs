//! Knows the library by another name, and builds on another crate's exports.

#![deny(warnings)]

automata::transducer! {
    use wrapper::{Carry, Successor, WIDTH, increment};

    machine Wnaf<u8, i8> = wnaf(WIDTH);
    machine Own<u8, u8> { input: 0..=1, initial: Carry::Set, accept: [Carry::Clear], pad: 0, step: increment }
    machine PlusTwo<u8, u8> = Successor.then(Own);
    assert!(Own.is_equivalent(Successor));
}

fn main() {
    assert_eq!(Wnaf::STATES, wrapper::Wnaf::STATES);
    assert_eq!(PlusTwo::recode_le_bytes_vartime(&[255]), [1, 0, 0, 0, 0, 0, 0, 0, 1]);
    // Both crates use the same machine's tables.
    let scalar = std::hint::black_box([7; 32]);
    assert_eq!(
        wrapper::Wnaf::recode_le_bytes_vartime::<32, 257>(&scalar),
        wrapper::Wnaf::recode_be_bytes_vartime(&scalar)
    );
}
