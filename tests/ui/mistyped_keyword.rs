fsm::transducer! {
    machin M<u8> = word([1]);
    assert_equal!(word([1]).state_count(), 2);
}

fn main() {}
