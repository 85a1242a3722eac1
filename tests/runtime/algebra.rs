//! Each operation against brute force on words.

use std::collections::BTreeSet;

use fastrand::Rng;
use fsm::Error;

use crate::model::{Model, Word, outputs, words};

fn joined(left: &BTreeSet<Word>, right: &BTreeSet<Word>) -> BTreeSet<Word> {
    left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat())).collect()
}

fn reversed(word: &[i32]) -> Word {
    word.iter().rev().copied().collect()
}

#[test]
fn minimised_is_equal_and_as_small_as_moores() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..400 {
        let (states, shape) = (rng.usize(1..10), (rng.u8(60..=100), rng.u8(30..=100)));
        let writes = &[1, 2][..rng.usize(1..=2)];
        let model = Model::deterministic(rng, &[0, 1], states, writes, shape);
        let machine = model.build();
        let (minimal, simplified) = (machine.minimize().unwrap(), machine.simplify().unwrap());
        assert_eq!(minimal.state_count(), Model::of(&machine.trim()).classes());
        assert!(simplified.state_count() <= minimal.state_count() && simplified.is_deterministic());
        for word in words(&[0, 1], 6) {
            assert_eq!(
                [minimal.run(&word).ok(), simplified.run(&word).ok()],
                [(); 2].map(|()| model.output(&word)),
                "{model:?}"
            );
            if let Ok(run) = minimal.process(&word).map(|run| (run.read, run.output))
                && run.0 == word.len()
            {
                assert_eq!(
                    run.1,
                    machine.process(&word).unwrap().output,
                    "a letter is written at another step"
                );
            }
        }
    }
}

/// Large enough for the fingerprints: twins that they merge, and a ring on which they give up.
#[test]
fn large_machines_minimise() {
    let rng = &mut Rng::with_seed(2);
    let small = Model::of(
        &Model::deterministic(rng, &[0, 1], 40, &[1], (95, 60)).build().minimize().unwrap(),
    );
    let mut large =
        Model { states: small.states * 1000, finals: vec![], transitions: vec![], ..small.clone() };
    for offset in (0..1000).map(|copy| copy * small.states) {
        large
            .finals
            .extend(small.finals.iter().map(|(state, word)| (state + offset, word.clone())));
        let steps = small.transitions.iter().cloned();
        large.transitions.extend(steps.map(|(p, q, read, word)| {
            (p + offset, q + small.states * rng.usize(..1000), read, word)
        }));
    }
    assert!(large.states > 1 << 14 && large.build().minimize().unwrap() == small.build());

    let transitions =
        (0..40_000).map(|state| (state, (state + 1) % 40_000, vec![0], vec![])).collect();
    let ring = Model {
        alphabet: vec![0],
        states: 40_000,
        initial: vec![0],
        finals: vec![(0, vec![]), (20_000, vec![])],
        transitions,
    };
    assert_eq!(ring.build().minimize().unwrap().state_count(), 20_000);
}

#[test]
fn operations_on_nondeterministic_transducers() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..250 {
        let (a, b) = (Model::nondeterministic(rng, true), Model::nondeterministic(rng, true));
        let (x, y) = (a.build(), b.build());
        let same = [
            x.remove_epsilon().unwrap(),
            x.split_transitions(),
            x.trim(),
            x.simplify().unwrap(),
            x.push_outputs().unwrap(),
        ];
        let merged = x.quotient(&x.equivalence_classes(|_| 0).unwrap()).unwrap();
        assert!(same[0].transitions().all(|t| t.input.len() == 1));
        let (union, concat, reverse, then, language) =
            (x.union(&y), x.concat(&y), x.reverse(), x.then(&y).unwrap(), x.outputs());
        assert_eq!(union.state_count(), a.states + b.states);
        for word in words(&[0, 1], 4) {
            let ours = a.outputs(&word);
            same.iter()
                .chain([&x, &merged])
                .for_each(|form| assert_eq!(outputs(form, &word), ours, "{a:?}"));
            assert_eq!(outputs(&union, &word), &ours | &b.outputs(&word));
            assert_eq!(
                outputs(&concat, &word),
                (0..=word.len())
                    .flat_map(|at| joined(&a.outputs(&word[..at]), &b.outputs(&word[at..])))
                    .collect()
            );
            assert_eq!(
                outputs(&reverse, &reversed(&word)),
                ours.iter().map(|output| reversed(output)).collect()
            );
            assert_eq!(
                outputs(&then, &word),
                ours.iter().flat_map(|middle| b.outputs(middle)).collect(),
                "{a:?} {b:?}"
            );
            assert!(ours.iter().all(|output| language.accepts(output)));
            assert_eq!(x.inputs().accepts(&word), !ours.is_empty());
        }
    }
}

#[test]
fn operations_on_automata() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..300 {
        let (a, b) = (Model::nondeterministic(rng, false), Model::nondeterministic(rng, false));
        let (x, y) = (a.automaton(), b.automaton());
        let (subsets, complement, both, star) = (
            x.determinize().unwrap(),
            x.complement().unwrap(),
            x.intersection(&y).unwrap(),
            x.star(),
        );
        assert!(subsets.is_deterministic() && complement.is_complete());
        let accepted = |word: &[i32]| a.output(word).is_some();
        for word in words(&[0, 1], 5) {
            let mut splits = vec![true];
            for end in 1..=word.len() {
                splits.push((0..end).any(|start| splits[start] && accepted(&word[start..end])));
            }
            assert_eq!([subsets.accepts(&word), !complement.accepts(&word)], [accepted(&word); 2]);
            assert_eq!(both.accepts(&word), accepted(&word) && b.output(&word).is_some());
            assert_eq!(star.accepts(&word), splits[word.len()]);
        }
        let listed: Vec<_> = x.language(5).unwrap().collect();
        assert_eq!(
            listed,
            words(&[0, 1], 5).into_iter().filter(|word| accepted(word)).collect::<Vec<_>>()
        );
    }
}

#[test]
fn transducers_determinise_or_show_why_not() {
    let (rng, mut outcomes) = (&mut Rng::with_seed(5), [0; 3]);
    for round in 0..600 {
        let model = match round % 2 {
            0 => Model::nondeterministic(rng, true),
            _ => Model::of(
                &Model::deterministic(rng, &[0, 1], 3, &[0, 1], (80, 60)).build().reverse(),
            ),
        };
        let (machine, all) = (model.build(), words(&[0, 1], 6));
        let ambiguous = all.iter().find(|word| model.outputs(word).len() > 1);
        match machine.determinize() {
            Ok(result) => {
                outcomes[0] += 1;
                assert!(
                    result.is_deterministic()
                        && all.iter().all(|word| outputs(&result, word) == model.outputs(word))
                );
            }
            Err(Error::NotFunctional { .. }) => {
                outcomes[1] += 1;
                let verdict = machine.is_functional().unwrap();
                let witness = verdict.witness().unwrap();
                assert!(
                    ambiguous.map_or(witness.input().len() > 6, |word| word == witness.input())
                );
                assert!(
                    [witness.output(), witness.other_output()]
                        .iter()
                        .all(|word| model.outputs(witness.input()).contains(word.unwrap()))
                );
            }
            Err(error) => {
                outcomes[2] += 1;
                assert!(matches!(error, Error::NotDeterminizable { .. }) && ambiguous.is_none());
                // Two useful branches end up far apart.
                let verdict = machine.is_determinizable().unwrap();
                let input = [
                    verdict.witness().unwrap().input(),
                    &verdict.witness().unwrap().cycle().repeat(40),
                ]
                .concat();
                let runs = machine.remove_epsilon().unwrap().trim().branches(input).unwrap();
                let gap = |a: &Word, b: &Word| {
                    a.len() + b.len() - 2 * a.iter().zip(b).take_while(|(a, b)| a == b).count()
                };
                assert!(
                    runs.iter().any(|a| runs.iter().any(|b| gap(&a.output, &b.output) > 25)),
                    "{model:?}"
                );
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 40), "{outcomes:?}");
}

#[test]
fn products_of_transducers() {
    let rng = &mut Rng::with_seed(6);
    for _ in 0..100 {
        let [a, b] = [(); 2].map(|()| Model::deterministic(rng, &[0, 1], 3, &[1], (90, 80)));
        let (x, y) = (a.build(), b.build());
        let (pairs, agreeing) = (x.product(&y).unwrap(), x.intersection(&y).unwrap());
        let general = x.product_with(
            &y,
            |s, t| {
                (s.input == t.input && s.output == t.output)
                    .then(|| (s.input.clone(), s.output.clone()))
            },
            |s, t| (s == t).then(|| s.to_vec()),
        );
        assert!(general.unwrap().is_equivalent(&agreeing).unwrap().holds());
        for word in words(&[0, 1], 5) {
            let rows = pairs.run(&word).ok().map(|out| {
                (out.iter().filter_map(|p| p.0).collect(), out.iter().filter_map(|p| p.1).collect())
            });
            assert_eq!(rows, a.output(&word).zip(b.output(&word)));
            assert!(agreeing.run(&word).ok().is_none_or(|out| rows == Some((out.clone(), out))));
        }
    }
}
