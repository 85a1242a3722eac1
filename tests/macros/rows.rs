//! Claims ask for a letter's value only where they need it, and a `None` has as many rows as its `Some`.

fsm::transducer! {
    assert!(wnaf(2).product(wnaf(2)).product(wnaf(3)).preserves_value(2));
    assert!(wnaf(3).product(wnaf(2).product(wnaf(4))).preserves_value(2));
    assert!(wnaf(2).product(wnaf(3)).product(wnaf(4).product(identity(0..=1).product(wnaf(2)))).preserves_value(2));
    assert!(!wnaf(2).product(multiply(3, 2)).product(wnaf(3)).preserves_value(2));

    let thrice = multiply(3, 2);
    assert!(thrice.product(thrice).product(thrice.then(wnaf(3))).multiplies_by(3, 2));

    // The copies end first, so the last digit of `Borrow` stands beside one `None` for two rows.
    let copies = identity(0..=1).product(identity(0..=1));
    const fn borrow(carry: i8, bit: i8) -> (i8, i8) {
        if carry + bit == 0 { (0, 0) } else if carry + bit == 1 { (1, -1) } else { (1, 0) }
    }
    machine Borrow<i8, i8> { input: 0..=1, initial: 0, accept: [0, 1 => [1]], step: borrow }
    machine Three<i8, (Option<(Option<i8>, Option<i8>)>, Option<i8>)> = copies.product(Borrow);
    assert!(Three.preserves_value(2));
    assert!(!Three.never_increases_weight());
    assert!(!Three.has_minimal_weight([(1, 1, 1), (1, 1, -1), (1, 1, 0), (0, 0, 1), (0, 0, -1)], 2));
    assert_eq!(Three.expectation(), 1 / 2);
    assert_eq!(Three.variance(), 9 / 4);
    assert_eq!(Three.covariance(), 3 / 4);

    machine Count<char, u8> = count_occurrences("ab", ['a', 'b']);
    assert_eq!(Count.expectation(), 1 / 4);
    assert_eq!(Count.variance(), 1 / 16);
}

#[test]
fn the_typed_machines_agree_with_the_claims() {
    let three = Three::TABLE.to_transducer();
    assert!(three.preserves_value(2).unwrap().holds());
    let moments = three.moments().unwrap();
    assert_eq!(
        [moments.variance, moments.covariance].map(|moment| moment.to_string()),
        ["9/4", "3/4"]
    );
    assert_eq!(Count::TABLE.to_transducer().moments().unwrap().variance.to_string(), "1/16");
}
