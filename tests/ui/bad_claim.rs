fsm::transducer! {
    let m = wnaf(2);
    assert!(m.preserve_value(2));
    assert!(m.preserves_value(1));
    assert!(m.state_count() == 3);
    assert_eq!(m.expectation(), 0.5);
    assert_eq!(m.state_count() % 2, 1);
    assert_eq!(m.then(weight(-1..=1)).expectation().pow(2), 1 / 9);
    assert!(m.state_count() < 4);
    assert_eq!(m.state_count() / (2 - 2), 1);
    assert_eq!(word([1]).echo().expectation(), 1);
    assert!(identity(['a']).preserves_value(2));
}

fn main() {}
