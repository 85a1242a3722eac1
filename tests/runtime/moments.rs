//! Moments of inputs that are not numbers, and of outputs that are tuples.

use fastrand::Rng;
use fsm::analysis::{BigInt, BigRational, fraction};
use fsm::generators::{count_occurrences, identity, map};
use fsm::{Digit, Error};

use crate::model::{Model, words};

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    fraction(numerator, denominator).unwrap()
}

#[test]
fn the_input_need_not_be_a_number() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Coin {
        Heads,
        Tails,
    }
    let on_bits = count_occurrences([0, 1], [0, 1]);
    let (fair, biased) = ([ratio(1, 2), ratio(1, 2)], [ratio(1, 3), ratio(2, 3)]);
    let expected = on_bits.moments().unwrap();
    assert_eq!(
        (&expected.expectation, &expected.expectation_constant),
        (&ratio(1, 4), &ratio(-1, 4))
    );
    for found in [
        count_occurrences(['a', 'b'], ['a', 'b']).moments(),
        count_occurrences(["up", "down"], ["up", "down"]).moments(),
        count_occurrences([Coin::Heads, Coin::Tails], []).moments(),
        count_occurrences([('a', 0), ('b', 1)], []).moments_with(&fair),
        on_bits.output_moments(),
    ] {
        let found = found.unwrap();
        assert_eq!(found.expectation, expected.expectation);
        assert_eq!(found.expectation_constant, expected.expectation_constant);
        assert_eq!(found.variance, expected.variance);
        assert_eq!(found.variance_constant, expected.variance_constant);
    }
    let on_text = count_occurrences(['a', 'b'], ['a', 'b']);
    assert_eq!(on_text.moments_with(&biased).unwrap().expectation, ratio(2, 9));

    // Numbers keep their covariance, also where their type is left to be inferred.
    assert_eq!(identity([0, 2]).moments().unwrap().covariance, ratio(1, 1));
}

#[test]
fn a_letter_that_is_never_written_needs_no_value() {
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Reading(i32);
    impl Digit for Reading {
        fn rows(&self) -> Option<Vec<Option<BigInt>>> {
            (self.0 >= 0).then(|| vec![Some(self.0.into())])
        }
    }
    let wrap = map(|&letter| Reading(letter), -1..=1);
    assert!(matches!(wrap.expectation(), Err(Error::NotADigit { .. })));

    let bits = identity(0..=1).then(&wrap).unwrap();
    assert!(bits.output_alphabet().contains(&Reading(-1)));
    assert_eq!(bits.moments().unwrap().expectation, ratio(1, 2));
    assert_eq!(bits.output_distribution(3).unwrap().len(), 4);
    for verdict in
        [bits.preserves_value(2), bits.never_increases_weight(), bits.has_minimal_weight(0..=1, 2)]
    {
        assert!(verdict.unwrap().holds());
    }
    assert_eq!(wrap.moments_with(&[ratio(0, 1), ratio(1, 2), ratio(1, 2)]), bits.moments());
}

#[test]
fn joint_moments_agree_with_brute_force() {
    // The state is the last letter, so the moments are exactly linear in the length.
    let (rng, length) = (&mut Rng::with_seed(6), 6);
    let inputs: Vec<_> =
        words(&[0, 1], length).into_iter().filter(|word| word.len() == length).collect();
    for _ in 0..20 {
        let models = [(); 3].map(|()| {
            let mut model = Model::deterministic(rng, &[0, 1], 2, &[-1, 0, 3], (100, 100));
            model.transitions.iter_mut().for_each(|step| step.1 = step.2[0] as usize);
            model
        });
        let [a, b, c] = models.each_ref().map(Model::build);
        let nested = a.product(&b).unwrap().product(&c).unwrap();
        let found = nested.joint_moments_with(&[ratio(1, 3), ratio(2, 3)]).unwrap();

        let mean = |value: &dyn Fn(&[i32]) -> i64| -> BigRational {
            inputs.iter().map(|word| ratio(value(word) << word.iter().sum::<i32>(), 729)).sum()
        };
        let sum = |row: usize, word: &[i32]| {
            i64::from(models[row].output(word).unwrap().iter().sum::<i32>())
        };
        let n = ratio(length as i64, 1);
        for i in 0..3 {
            let ours = mean(&|word| sum(i, word));
            assert_eq!(&found.expectations[i] * &n + &found.expectation_constants[i], ours);
            for j in 0..3 {
                let covariance =
                    mean(&|word| sum(i, word) * sum(j, word)) - &ours * mean(&|word| sum(j, word));
                assert_eq!(
                    &found.covariances[i][j] * &n + &found.covariance_constants[i][j],
                    covariance
                );
            }
        }
        let total: BigRational = nested.joint_moments().unwrap().covariances.iter().flatten().sum();
        assert_eq!(total, nested.variance().unwrap());
    }
}
