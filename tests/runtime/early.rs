//! Searches stop as soon as they have their answer. Tight limits show it, where a clock would be noisy.

use fastrand::Rng;
use fsm::generators::{any_letter, any_word, empty_word, identity, wnaf, word};
use fsm::{Automaton, Error, Limit, Limits, Transducer, Verdict};

use crate::model::{Model, words};

const TIGHT: Limits = Limits::new().states(2_000).memory(2 << 20).work(1 << 20);

/// The words with a 1 that has exactly `after` letters behind it. The deterministic form has
/// `2^(after + 1)` states.
fn one_before(after: usize) -> Automaton<i32> {
    let start = any_word(0..=1).concat(&word([1]));
    (0..after).fold(start, |all, _| all.concat(&any_letter(0..=1))).with_limits(TIGHT)
}

fn witness<O>(verdict: Result<Verdict<i32, O>, Error>) -> Vec<i32> {
    verdict.unwrap().witness().unwrap().input().to_vec()
}

fn one_and_zeros(zeros: usize) -> Vec<i32> {
    [vec![1], vec![0; zeros]].concat()
}

#[test]
fn the_first_words_of_a_nondeterministic_automaton() {
    let automaton = one_before(29);
    assert_eq!(automaton.state_count(), 61);
    assert_eq!(automaton.language(0).unwrap().count(), 0);
    assert_eq!(automaton.language(29).unwrap().count(), 0);
    let mut listed = automaton.language(usize::MAX).unwrap();
    assert_eq!(listed.next(), Some(one_and_zeros(29)));
    assert_eq!(listed.try_next(), Ok(Some([one_and_zeros(28), vec![1]].concat())));
}

#[test]
fn comparisons_do_not_determinise_first() {
    let (far, near) = (one_before(29), one_before(28));
    assert!(far.determinize().is_err());
    assert_eq!(witness(far.is_total()), [0; 0]);
    assert_eq!(witness(far.union(&empty_word()).is_total()), [0]);
    assert_eq!(witness(word([1, 1]).with_limits(TIGHT).is_subset(&far)), [1, 1]);
    assert_eq!(witness(far.is_subset(&near)), one_and_zeros(29));
    assert_eq!(witness(far.is_equivalent(&near)), one_and_zeros(28));

    // One inclusion holds, and must not keep the other from failing.
    let more = far.union(&word([0, 1]));
    assert_eq!(witness(far.is_equivalent(&more)), [0, 1]);
    assert_eq!(witness(more.is_equivalent(&far)), [0, 1]);
    assert!(far.is_subset(&more).unwrap().holds() && far.is_equivalent(&far).unwrap().holds());
    assert!(far.union(&any_word(0..=1)).is_total().unwrap().holds());
}

#[test]
fn nor_do_those_of_transducers() {
    let (far, near) = (one_before(29).echo(), one_before(28).echo());
    assert_eq!(witness(far.is_equivalent(&identity(0..=1))), [0; 0]);
    assert_eq!(witness(far.is_equivalent(&near)), one_and_zeros(28));
    assert!(far.is_subset(&far).unwrap().holds());
}

#[test]
fn a_comparison_that_needs_many_sets_stops_at_the_limit() {
    // Each set tells all of the last 20 letters, so none includes another.
    let zero_before = one_before(19).try_map_inputs(|bit| Ok::<_, ()>(1 - bit)).unwrap();
    let short =
        (0..19).fold(empty_word(), |all, _| all.concat(&any_letter(0..=1)).union(&empty_word()));
    let all = one_before(19).union(&zero_before).union(&short);
    assert!(matches!(all.is_total(), Err(Error::LimitExceeded { .. })));
}

#[test]
fn a_comparison_that_fits_the_limits_only_after_determinising_still_succeeds() {
    let automaton = one_before(9).with_limits(Limits::new().memory(750_000));
    let minimal = automaton.minimize().unwrap();
    assert!(matches!(automaton.is_subset(&minimal), Err(Error::LimitExceeded { .. })));
    assert!(automaton.is_equivalent(&minimal).unwrap().holds());
}

#[test]
fn nondeterministic_comparisons_agree_with_brute_force() {
    let (rng, all) = (&mut Rng::with_seed(11), words(&[0, 1], 6));
    let (mut equal, mut different) = (0, 0);
    for round in 0..1500 {
        let a = Model::nondeterministic(rng, round % 2 == 0);
        let mut b = a.clone();
        let extra = Model::nondeterministic(rng, round % 2 == 0).transitions.into_iter();
        b.transitions.extend(extra.filter(|step| step.0.max(step.1) < a.states).take(2));
        let Ok(verdict) = a.build().is_equivalent(&b.build()) else { continue };
        let first = all.iter().find(|word| a.outputs(word) != b.outputs(word));
        match verdict.witness() {
            None => {
                assert_eq!(first, None);
                equal += 1;
            }
            Some(found) => {
                assert!(first.is_none_or(|first| first == found.input()));
                assert_eq!(found.output(), a.output(found.input()).as_deref());
                assert_eq!(found.other_output(), b.output(found.input()).as_deref());
                assert_ne!(found.output(), found.other_output());
                different += 1;
            }
        }
    }
    assert!(equal > 100 && different > 100, "{equal} {different}");
}

#[test]
fn a_short_lighter_rival_needs_only_the_start_of_the_product() {
    // Behind the letter 2 lies a part of the machine that is too large for the limits.
    let long = word([2; 3000]).echo().union(&identity(0..=1)).with_limits(TIGHT);
    assert_eq!(witness(long.has_minimal_weight(-1..=1, 2)), [1, 1, 1]);
    assert!(wnaf(2).unwrap().with_limits(TIGHT).has_minimal_weight(-1..=1, 2).unwrap().holds());
}

#[test]
fn two_outputs_are_found_among_very_many() {
    let either = Transducer::from_transitions([(0, 0, [0], [0]), (0, 0, [0], [1])], [0], [(0, [])]);
    assert!(matches!(either.with_limits(TIGHT).run([0; 200]), Err(Error::NotFunctional { .. })));
}

#[test]
fn a_silent_chain_takes_linear_memory() {
    let long =
        Transducer::from_transitions([(0, 1, vec![0], vec![0; 5000])], [0], [(1, [])]).star();
    let read_back = Transducer::<i32, i32>::from_att(long.to_att()).unwrap();
    let read_back = read_back.with_limits(Limits::new().memory(4 << 20));
    assert!(read_back.state_count() >= 5000);
    assert_eq!(read_back.run([0; 10]), long.run([0; 10]));
    assert_eq!(read_back.minimize().unwrap().run([0; 2]), long.run([0; 2]));
    assert_eq!(identity([0]).then(&read_back).unwrap().run([0]), long.run([0]));
    for verdict in
        [read_back.is_equivalent(&long), read_back.is_subset(&long), read_back.preserves_value(10)]
    {
        assert!(verdict.unwrap().holds());
    }
}

#[test]
fn a_long_output_survives_att_text() {
    let long =
        Transducer::from_transitions([(0, 1, vec!['a'], vec!['b'; 2000])], [0], [(1, [])]).star();
    let read_back = Transducer::<char, char>::from_att(long.to_att()).unwrap();
    assert_eq!(read_back.run(['a'; 100]), Ok(vec!['b'; 200_000]));
}

#[test]
fn listing_words_is_metered() {
    let long = word([0; 5000]).concat(&any_word([0]));
    let linear = long.clone().with_limits(Limits::new().memory(1 << 20).work(1 << 20));
    assert_eq!(linear.language(usize::MAX).unwrap().try_next().unwrap().unwrap().len(), 5000);

    for (limits, hit) in
        [(Limits::new().memory(9_999), Limit::Memory), (Limits::new().work(9_999), Limit::Work)]
    {
        let stopped =
            |error| matches!(error, Some(Error::LimitExceeded { limit, .. }) if limit == hit);
        assert!(stopped(long.clone().with_limits(limits).language(usize::MAX).err()));

        let mut listed = long.union(&empty_word()).with_limits(limits).language(5000).unwrap();
        assert_eq!(listed.try_next(), Ok(Some(vec![])));
        assert!(stopped(listed.try_next().err()));
        assert_eq!(listed.collect::<Vec<_>>(), [vec![0; 5000]]);
    }
}
