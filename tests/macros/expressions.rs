use fsm::transducer;

use crate::output;

transducer! {
    const WIDTH: usize = 2 + 1;

    const fn larger((a, b, c): (u8, u8, u8)) -> u8 {
        if a > b && a > c { a } else if b > c { b } else { c }
    }

    const fn shout(letter: char) -> char {
        letter.to_ascii_uppercase()
    }

    // A name may be used before its definition.
    machine Wide<u64, i128> = later;
    let later = wnaf(WIDTH);
    assert!(Wide.has_minimal_weight([-3, -1, 1, 3], 2));
    assert!(!three_halves().has_minimal_weight(-2..=2, 2));

    machine Gray<u8, u8> = gray_code().then(abs(-1..=1));
    machine Ones<u8, u8> = recursion(2, [((1, 0), (0, 0), []), ((1, 1), (0, 0), [1])], [(0, [])]);
    machine Seen<char, bool> = wait(2, 'a', ['a', 'b']);
    machine Largest<(u8, u8, u8), u8> = operator::<3>(larger, 0..3);
    machine Shout<char, char> = identity('a'..='z').map(shout);
    machine Both<u8, (Option<u8>, Option<i8>)> = identity(0..=1).product(wnaf(2)).simplify();

    /// Nondeterministic until it is emitted: each `a` is written according to the letter after it.
    machine Behind<char, u8> = count_occurrences("ba", "ab").reverse();
    assert!(!count_occurrences("ba", "ab").reverse().is_deterministic());
    assert!(count_occurrences("ba", "ab").reverse().is_determinizable());

    machine Plural<char, char> = from_att("examples/plural/plural.att", ' '..='~');
    machine Numbered<u8> = from_att("tests/data/numbered.att", numbered_labels);
    machine Named<char> = from_att("tests/data/numbered.att", symbols("tests/data/symbols.txt"));
    assert_eq!(from_att("tests/data/numbered.att").run([1, 0, 2]), [1, 0, 2]);

    let even = any_letter(0..=1).concat(any_letter(0..=1)).star();
    assert!((even & !word([0, 0]).with_alphabet(0..=1)).is_subset(any_word(0..=1)));
    assert!(even.minimize().is_equivalent(even.minimize_brzozowski()), "both methods agree");
    assert!(even.complement().union(even).determinize().is_total());
    assert!(even.echo().remove_epsilon().push_outputs().is_functional());
    assert!(word([1, 2]).split_transitions().complete().is_complete());
    assert!(word([1]).pad(1).accepts([]));
    assert!(!even.intersection(word([1])).accepts([1]));
    assert_eq!(even.count_words(200), 1606938044258990275541962092341162602522202993782792835301376);
    assert_eq!(word([1]).complete().coaccessible().accessible().trim().unlabeled().state_count(), 2);
    assert_ne!(Wide.transition_count(), Wide.state_count());
    assert_eq!(add(0..=1).run([(1, 1), (0, 1)]), [2, 1]);
    assert_eq!(sub(0..=1).run([(0, 1)]), [-1]);
    assert_eq!(all::<3>(0..=1).run([(1, 1, 1), (1, 0, 1)]), [true, false]);
    assert_eq!(any(0..=1).run([(0, 0), (0, 1)]), [false, true]);
    assert_eq!(weight_with('a', "ab").expectation(), 1 / 2);
    assert_eq!(identity(0..=1).covariance(), (WIDTH - 2) / 4);
    assert_eq!(identity(0..=1).expectation() / (1 - 4) + 1 / 4 * (2 / 3), 0);
    assert_eq!(identity(0..=1).variance() - 1, 6 / (2 - 10));
    assert_ne!(identity(0..=1).variance(), 1 / (0 - 4));
    assert_eq!(Shout.run("hi"), "HI");
    assert!(multiply(-7, 10).multiplies_by(-7, 10));
}

#[test]
fn generators_take_the_declared_types() {
    assert_eq!(output::<Wide>(&[1, 0, 1]).unwrap(), [-3, 0, 0, 1, 0, 0]);
    assert_eq!(output::<Gray>(&[0, 1, 1]).unwrap(), [1, 0, 1]);
    assert_eq!(output::<Ones>(&[1, 0, 1]).unwrap(), [1, 1]);
    assert_eq!(output::<Seen>(&['b', 'a', 'b']).unwrap(), [false, false, true]);
    assert_eq!(output::<Largest>(&[(0, 2, 1)]).unwrap(), [2]);
    assert_eq!(output::<Both>(&[1]).unwrap(), [(Some(1), None), (None, Some(1)), (None, Some(0))]);
    assert_eq!(output::<Shout>(&['a']).unwrap(), ['A']);
}

#[test]
fn a_nondeterministic_result_is_determinised() {
    assert_eq!(output::<Behind>(&['a', 'b', 'a', 'a']).unwrap(), [1, 0, 0, 0]);
}

#[test]
fn files() {
    assert_eq!(
        output::<Plural>(&Vec::from_iter("a fly+s 0!".chars())).map(String::from_iter).unwrap(),
        "a flies 0!"
    );
    assert!(Numbered::accepts(&[1, 2]) && Named::accepts(&['o', 'z']) && !Named::accepts(&['o']));
}
