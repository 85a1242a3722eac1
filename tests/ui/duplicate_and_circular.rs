fsm::transducer! {
    machine M<u8> = word([1]);
    let M = word([2]);
    let a = b;
    let b = a.star();
}

fn main() {}
