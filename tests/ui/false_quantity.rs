fsm::transducer! {
    let m = wnaf(2).then(weight(-1..=1));
    assert_eq!(m.expectation(), 1 / 4);
    assert_eq!(1 / 27, m.variance());
    assert_ne!(m.covariance(), 0);
    assert_eq!(m.state_count(), 4);
    assert_eq!(m.count_words(3), 9);
    assert_eq!(m.run([1, 1]), [1, 1]);
    assert_eq!(m.run([2]), []);
}

fn main() {}
