//! Alphabets whose letters come in any order.

use fsm::generators::{identity, map};

/// Each order of `0..count` that is a worst case for some way of keeping them.
fn orders(count: u32) -> [Vec<u32>; 4] {
    let mut shuffled = Vec::from_iter(0..count);
    fastrand::Rng::with_seed(7).shuffle(&mut shuffled);
    let rotated = (1..count).chain([0]).collect();
    let from_both_ends = (0..count).map(|at| if at % 2 == 0 { at / 2 } else { count - 1 - at / 2 });
    [shuffled, (0..count).rev().collect(), rotated, from_both_ends.collect()]
}

#[test]
fn letters_are_found_and_kept_once_in_whatever_order_they_come() {
    for count in [1, 2, 3, 512, 513, 3000] {
        for letters in orders(count) {
            let machine = identity(letters.iter().chain(&letters).map(|letter| 2 * letter + 1));
            let given = Vec::from_iter(letters.iter().map(|letter| 2 * letter + 1));
            assert_eq!(machine.input_alphabet(), given);
            assert_eq!(machine.run(&given).unwrap(), given);
            assert!((0..=count).all(|gap| !machine.accepts([2 * gap])));
        }
    }
}

#[test]
fn written_letters_end_up_ascending() {
    for written in orders(3000) {
        let machine = map(|&place: &usize| written[place], 0..written.len());
        assert_eq!(machine.output_alphabet(), Vec::from_iter(0..3000));
        assert_eq!(machine.run(0..written.len()).unwrap(), written);
    }
}
