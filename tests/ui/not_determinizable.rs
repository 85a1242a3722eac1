fsm::transducer! {
    machine Two<u8, u8> = identity(0..=1) | multiply(3, 2);
    machine Late<u8, u8> = multiply(3, 2).reverse();
}

fn main() {}
