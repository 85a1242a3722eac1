fsm::transducer! {
    let m = wnaf(2);
    assert!(m.preserve_value(2));
    assert!(m.preserves_value(1));
    assert!(m.state_count() == 3);
    assert_eq!(m.expectation(), 0.5);
    assert_eq!(word([1]).echo().expectation(), 1);
    assert!(identity(['a']).preserves_value(2));
}

fn main() {}
