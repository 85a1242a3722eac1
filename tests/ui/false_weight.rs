fsm::transducer! {
    assert!(multiply(3, 2).never_increases_weight());
    assert!(three_halves().has_minimal_weight(-2..=2, 2));
}

fn main() {}
