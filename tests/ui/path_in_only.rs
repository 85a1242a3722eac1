fsm::transducer! {
    #[only(fsm::Recoder)]
    machine Naf<u8, i8> = wnaf(2);
}

fn main() {}
