fsm::transducer! {
    machine M<u8, u8> {  }
    machine N<u8> { input: 0..=1, accept: all }
}

fn main() {}
