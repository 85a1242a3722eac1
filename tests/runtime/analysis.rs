use std::collections::BTreeMap;

use fastrand::Rng;
use fsm::analysis::{BigInt, BigRational, BigUint, MarkovChain, fraction};
use fsm::generators::{any_word, contains_word, weight, wnaf, word};
use fsm::{Automaton, Error};

use crate::model::{Model, words};

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    fraction(numerator, denominator).unwrap()
}

#[test]
fn counts_recurrences_and_closed_forms_agree() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..120 {
        let model = Model::deterministic(rng, &[0, 1], 1 + round % 12, &[0], (75, 50));
        let machine = model.automaton();
        let function = machine.generating_function().unwrap();
        let (formula, recurrence) = (function.closed_form().unwrap(), function.recurrence());
        let counts: Vec<BigInt> = (0..30).map(|n| machine.count_words(n).unwrap().into()).collect();
        let accepted: Vec<_> =
            words(&[0, 1], 7).into_iter().filter(|word| model.output(word).is_some()).collect();
        for (n, count) in counts.iter().enumerate() {
            assert!(
                n > 7 || *count == accepted.iter().filter(|word| word.len() == n).count().into()
            );
            assert_eq!(BigInt::from(function.coefficient(n as u64).unwrap()), *count);
            assert!(
                (n as u64) < formula.valid_from()
                    || formula.value_at(n as u64).unwrap() == count.clone().into()
            );
            let predicted: BigInt =
                recurrence.iter().zip(counts[..n].iter().rev()).map(|(c, a)| c * a).sum();
            assert!(n < function.numerator().len() || predicted == *count);
        }
    }
}

#[test]
fn printed_closed_forms() {
    let formula = |machine: Automaton<i32>| {
        machine.generating_function().unwrap().closed_form().unwrap().to_string()
    };
    let star = |letter| word([letter]).star();
    assert_eq!(formula(Automaton::new([0])), "0");
    assert_eq!(formula(word([1, 0])), "0 for n >= 3");
    assert_eq!(formula(star(0).concat(&star(1)).concat(&star(2))), "1/2*n^2 + 3/2*n + 1");
    assert_eq!(formula(word([0]).concat(&any_word(0..3))), "1/3*3^n for n >= 1");
    assert_eq!(formula(word([0; 4]).star()), "1/4 + 1/4*(-1)^n + 1/4*(I)^n + 1/4*(-I)^n");
    assert_eq!(
        formula(contains_word([1, 1, 1], 0..=1).complement().unwrap()),
        "sum((3/22*a^2 + 7/22*a + 1/11)*a^n for a^3 - a^2 - a - 1 = 0)",
    );
    // x^15 - 1 has irreducible factors of the degrees 1, 2, 4 and 8.
    let periodic = formula(word([0; 15]).star());
    assert!(
        periodic.contains("a^4 + a^3 + a^2 + a + 1 = 0")
            && periodic.contains("a^8 - a^7 + a^5 - a^4 + a^3 - a + 1 = 0")
    );
}

#[test]
fn a_million_digits() {
    let naf = word([0])
        .union(&word([1, 0]))
        .union(&word([-1, 0]))
        .star()
        .concat(&word([1]).union(&word([-1])).union(&word([])));
    assert_eq!(
        naf.count_words(1_000_000).unwrap(),
        ((BigUint::from(1u8) << 1_000_002) - 1u8) / 3u8
    );
    assert!(matches!(
        naf.with_limits(fsm::Limits::new().work(1 << 20)).count_words(u64::MAX),
        Err(Error::LimitExceeded { .. })
    ));
}

/// The exact mean and variance of the output sum, and its covariance with the input sum.
fn by_dynamic_programming(
    model: &Model,
    chances: &[BigRational],
    length: usize,
) -> [BigRational; 3] {
    // For each state, the expectations of 1, x, y, xy and y² on the inputs that lead there.
    let add = |m: &[BigRational; 5], x: i32, y: i32| {
        let (x, y) = (ratio(x.into(), 1), ratio(y.into(), 1));
        let xy = &m[3] + &x * &m[2] + &y * &m[1] + &x * &y * &m[0];
        [
            m[0].clone(),
            &m[1] + &x * &m[0],
            &m[2] + &y * &m[0],
            xy,
            &m[4] + ratio(2, 1) * &y * &m[2] + &y * &y * &m[0],
        ]
    };
    let mut sums = vec![<[BigRational; 5]>::default(); model.states];
    sums[0][0] = ratio(1, 1);
    for _ in 0..length {
        let mut next = vec![<[BigRational; 5]>::default(); model.states];
        for (from, to, input, output) in &model.transitions {
            let moved = add(&sums[*from], input[0], output.iter().sum());
            next[*to]
                .iter_mut()
                .zip(moved)
                .for_each(|(sum, part)| *sum += part * &chances[input[0] as usize]);
        }
        sums = next;
    }
    let total = |at: usize| {
        model
            .finals
            .iter()
            .map(|(state, last)| add(&sums[*state], 0, last.iter().sum())[at].clone())
            .sum::<BigRational>()
    };
    [total(2), total(4) - total(2) * total(2), total(3) - total(1) * total(2)]
}

#[test]
fn constant_terms_and_biased_letters() {
    let (rng, mut checked) = (&mut Rng::with_seed(2), 0);
    for round in 0..24 {
        let model = Model::deterministic(rng, &[0, 1], 2 + round % 3, &[-1, 0, 2], (100, 100));
        let chances =
            if round % 2 == 0 { [ratio(1, 2), ratio(1, 2)] } else { [ratio(2, 5), ratio(3, 5)] };
        let Ok(m) = model.build().moments_with(&chances) else { continue };
        let lines = [
            (m.expectation, m.expectation_constant),
            (m.variance, m.variance_constant),
            (m.covariance, m.covariance_constant),
        ];
        for ((slope, constant), exact) in
            lines.into_iter().zip(by_dynamic_programming(&model, &chances, 120))
        {
            let error = slope * ratio(120, 1) + constant - exact;
            assert!(&error * &error < ratio(1, 1_000_000), "{model:?}");
        }
        checked += 1;
    }
    assert!(checked > 15);
}

#[test]
fn distributions_agree_with_brute_force() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..40 {
        let model = Model::deterministic(rng, &[0, 1], 4, &[-1, 0, 3], (100, 100));
        let mut expected = BTreeMap::<BigInt, BigRational>::new();
        for word in words(&[0, 1], 6).into_iter().filter(|word| word.len() == 6) {
            let chance = ratio(1 << word.iter().sum::<i32>(), 729);
            *expected
                .entry(model.output(&word).unwrap().iter().sum::<i32>().into())
                .or_default() += chance;
        }
        assert_eq!(
            model.build().output_distribution_with(6, &[ratio(1, 3), ratio(2, 3)]).unwrap(),
            expected
        );
    }
}

#[test]
fn large_chains() {
    let moments = wnaf(12).unwrap().then(&weight(-2047..=2047)).unwrap().moments().unwrap();
    assert_eq!((moments.expectation, moments.variance), (ratio(1, 13), ratio(2, 13 * 13 * 13)));

    // A random chain fills in, and its fractions have hundreds of bits.
    let model = Model::deterministic(&mut Rng::with_seed(4), &[0, 1, 2], 200, &[1], (100, 100));
    let shares = model.build().stationary_distribution().unwrap();
    let mut next = vec![ratio(0, 1); 200];
    model.transitions.iter().for_each(|(from, to, ..)| next[*to] += &shares[*from] * ratio(1, 3));
    assert!(
        next == shares
            && shares.iter().sum::<BigRational>() == ratio(1, 1)
            && shares.iter().any(|share| share.denom().bits() > 200)
    );
}

#[test]
fn markov_chains() {
    let step = |from, to, chance, output: &[i32]| (from, to, ratio(1, chance), output.to_vec());
    let steps = [
        step("a", "b", 4, &[]),
        step("a", "b", 4, &[]),
        step("a", "c", 2, &[]),
        step("b", "a", 1, &[1]),
        step("c", "a", 1, &[1]),
    ];
    let chain = MarkovChain::new("a", steps.clone()).unwrap();
    assert_eq!(chain.transitions().count(), 4);
    assert_eq!(chain.stationary_distribution().unwrap(), [ratio(1, 2), ratio(1, 4), ratio(1, 4)]);
    assert_eq!(chain.simplify().unwrap().state_count(), 2);
    assert_eq!(
        chain.waiting_time(|_| true).unwrap().map(|time| (time.expectation, time.variance)),
        Some((ratio(2, 1), ratio(0, 1)))
    );
    assert_eq!(
        MarkovChain::new("a", steps[1..].to_vec()).unwrap_err().to_string(),
        "the probabilities at `a` add up to 3/4, not 1"
    );
    let bits = weight(0..=1);
    assert!(
        bits.moments_with(&[ratio(1, 2)]).is_err()
            && bits.moments_with(&[ratio(3, 2), ratio(-1, 2)]).is_err()
    );
    assert_eq!(bits.moments_with(&[ratio(0, 1), ratio(1, 1)]).unwrap().expectation, ratio(1, 1));
}
