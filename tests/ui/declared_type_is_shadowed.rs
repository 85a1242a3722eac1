#![allow(dead_code)]
type Letter = char;

fsm::transducer! {
    #[cfg(any())]
    type Letter = u8;
    machine M<Letter> = word([1]);
}

fn main() {}
