fsm::transducer! {}

fn main() {}
