//! What is known beforehand to be too large is refused before it starts, with the figure.

use fastrand::Rng;
use fsm::generators::{add, any_word, contains_word, map, multiply, wait, weight, wnaf};
use fsm::{Error, Limit, Limits, Transducer};

use crate::model::Model;

#[track_caller]
fn needs<T>(result: Result<T, Error>) -> (Limit, u64) {
    match result.err() {
        Some(Error::LimitExceeded { limit, needed: Some(needed), .. }) => (limit, needed),
        other => panic!("not refused beforehand: {other:?}"),
    }
}

#[test]
fn a_hopeless_distribution() {
    // After t letters there are t + 1 sums, and each takes 48 steps on each of two edges.
    let (limit, needed) = needs(weight(0..=1).output_distribution(100_000));
    assert!(limit == Limit::Work && needed / 1_000_000_000 == 480, "{needed}");

    let naf_weight = wnaf(2).unwrap().then(&weight(-1..=1)).unwrap();
    for length in [20_000, 1_000_000, usize::MAX] {
        assert_eq!(needs(naf_weight.output_distribution(length)).0, Limit::Work);
    }
    // Too many steps to follow them all, so the figure is extrapolated.
    assert_eq!(needs(weight(0..=1).output_distribution(10_000_000)).1 / 10u64.pow(14), 47);
    // One sum only, but its weight grows long.
    assert_eq!(needs(map(|_| 0, 0..=1).output_distribution(10_000_000)).0, Limit::Work);

    let small = weight(0..=1).with_limits(Limits::new().memory(1000));
    assert_eq!(
        small.output_distribution(100).unwrap_err().to_string(),
        "this needs at least 19200 bytes, past the limit of 1000 bytes; raise it with `Limits::memory`"
    );
}

#[test]
fn the_figure_for_a_distribution_is_a_close_lower_bound() {
    let rng = &mut Rng::with_seed(7);
    for _ in 0..30 {
        let model = Model::deterministic(rng, &[0, 1], 3, &[0, 1], (100, 100));
        // The steps that the computation is charged: 48 for each state, sum and letter.
        let (mut sums, mut work) = (std::collections::BTreeSet::from([(0, 0)]), 0);
        let machine = model.build();
        for _ in 0..20 {
            work += 2 * 48 * sums.len() as u64 + machine.accessible().state_count() as u64;
            let steps = sums.iter().flat_map(|&(state, sum)| {
                let leaving = model.transitions.iter().filter(move |step| step.0 == state);
                leaving.map(move |step| (step.1, sum + step.3.iter().sum::<i32>()))
            });
            sums = steps.collect();
        }
        let within =
            |steps| machine.clone().with_limits(Limits::new().work(steps)).output_distribution(20);
        let (_, needed) = needs(within(0));
        assert!(needed <= work && work < 2 * needed, "{needed} {work}");
        assert!(within(work).is_ok());
    }
}

#[test]
fn a_hopeless_count() {
    let no_11 = contains_word([1, 1], 0..=1).complement().unwrap();
    for length in [1 << 32, u64::MAX] {
        assert_eq!(needs(no_11.count_words(length)).0, Limit::Work);
    }
    // Counts that grow slowly are cheap at any length.
    let zeros_then_ones = any_word([0]).concat(&any_word([1]));
    assert_eq!(zeros_then_ones.count_words(1 << 60).unwrap(), ((1u64 << 60) + 1).into());
}

#[test]
fn hopeless_generators() {
    assert_eq!(needs(multiply(1 << 40, 2)), (Limit::States, 1 << 40));
    assert_eq!(needs(multiply(1 << 20, 1 << 16)), (Limit::Memory, 16 << 36));
    assert_eq!(needs(wait(1 << 30, 0, 0..=1)), (Limit::States, 1 << 30));
    assert_eq!(needs(wait(2, 0, 0..1u64 << 40)).0, Limit::Memory);
    assert_eq!(needs(add::<2, _>(0..u32::MAX)).0, Limit::Memory);
    assert_eq!(
        multiply(10_000_000, 2).unwrap_err().to_string(),
        "this needs at least 10000000 states, past the limit of 8388608 states, which cannot be raised"
    );
}

#[test]
fn hopeless_machines_and_matrices() {
    let copy = |_: &(), &letter: &u64| Some(((), [letter]));
    assert_eq!(
        needs(Transducer::from_fn(0..1 << 40, (), copy, |_| Some([]))),
        (Limit::Work, 16 << 40)
    );

    let mut wide = any_word(0..1000).with_limits(Limits::new().memory(1 << 20));
    assert_eq!(needs(wide.add_states(1 << 24)), (Limit::States, (1 << 24) + 1));
    wide.add_states(999).unwrap();
    assert_eq!(needs(wide.adjacency_matrix(|_| 1u64)), (Limit::Memory, 8_000_000));
    let (_, needed) = needs(wide.complete());
    assert!(wide.with_limits(Limits::new().memory(needed)).complete().is_ok());
}
