//! The checker is checked: against brute force, and on every mutant of the recoders.

use std::collections::BTreeMap;

use fastrand::Rng;
use fsm::generators::{self, identity, multiply, signed_radix, wnaf};
use fsm::{Transducer, Verdict};

use crate::model::{Model, Word, value, weight, words};

/// The witness must be the first word that `breaks` the claim; past `longest`, it need only break it.
fn agrees(
    verdict: &Verdict<i32, i32>,
    alphabet: &[i32],
    longest: usize,
    breaks: impl Fn(&[i32]) -> bool,
) -> bool {
    match (words(alphabet, longest).into_iter().find(|word| breaks(word)), verdict.witness()) {
        (Some(first), Some(witness)) => assert_eq!(first, witness.input()),
        (None, Some(witness)) => assert!(breaks(witness.input())),
        (first, None) => assert_eq!(first, None),
    }
    verdict.holds()
}

/// A machine that is often right: a real one with a few faults, or none.
fn damaged(rng: &mut Rng, machine: &Transducer<i32, i32>) -> Model {
    let mut model = Model::of(machine);
    for _ in 0..rng.usize(..3) {
        let at = rng.usize(..model.transitions.len());
        match rng.u8(..5) {
            0 => model.transitions[at].1 = rng.usize(..model.states),
            1 => model.transitions[at].3.push(rng.i32(-1..=1)),
            2 => model
                .finals
                .iter_mut()
                .skip(rng.usize(..model.states))
                .take(1)
                .for_each(|end| end.1.push(rng.i32(0..=1))),
            3 if model.transitions.len() > 1 => drop(model.transitions.remove(at)),
            _ => drop(model.transitions[at].3.pop()),
        }
    }
    model
}

/// The least weight of each value in ±2000 in base 2 with the digits -1, 0 and 1.
fn least_weights() -> BTreeMap<i128, i64> {
    let mut least = BTreeMap::new();
    for word in words(&[0, 1, -1], 11) {
        least
            .entry(value(&word, 2))
            .and_modify(|best: &mut i64| *best = weight(&word).min(*best))
            .or_insert(weight(&word));
    }
    least
}

#[test]
fn claims_agree_with_brute_force() {
    let (rng, least, mut held) = (&mut Rng::with_seed(1), least_weights(), [0; 6]);
    let bases = [
        (wnaf(2), 1),
        (wnaf(3), 1),
        (multiply(3, 2), 3),
        (Ok(identity(0..=1)), 1),
        (generators::three_halves(), 4),
    ];
    for round in 0..300 {
        let (base, factor) = &bases[round % bases.len()];
        let base = base.as_ref().unwrap();
        let (a, b) = (damaged(rng, base), damaged(rng, &base.simplify().unwrap()));
        let (x, y) = (a.build(), b.build());
        let written = |word: &[i32], test: &dyn Fn(&Word) -> bool| {
            a.output(word).is_some_and(|output| test(&output))
        };
        let lighter = |output: &Word| {
            let naf = || {
                let n = value(output, 2).unsigned_abs();
                i64::from(((3 * n) ^ n).count_ones())
            };
            least
                .get(&value(output, 2))
                .copied()
                .filter(|_| value(output, 2).abs() < 512)
                .unwrap_or_else(naf)
                < weight(output)
        };
        let results = [
            agrees(&x.is_equivalent(&y).unwrap(), &[0, 1], 7, |word| {
                a.output(word) != b.output(word)
            }),
            agrees(&x.is_subset(&y).unwrap(), &[0, 1], 7, |word| {
                written(word, &|output| b.output(word).as_ref() != Some(output))
            }),
            agrees(&x.is_total().unwrap(), &[0, 1], 7, |word| a.output(word).is_none()),
            agrees(&x.multiplies_by(*factor, 2).unwrap(), &[0, 1], 7, |word| {
                written(word, &|output| value(output, 2) != factor * value(word, 2))
            }),
            agrees(&x.never_increases_weight().unwrap(), &[0, 1], 7, |word| {
                written(word, &|output| weight(output) > weight(word))
            }),
            agrees(&x.has_minimal_weight(-1..=1, 2).unwrap(), &[0, 1], 7, |word| {
                written(word, &lighter)
            }),
        ];
        held.iter_mut().zip(results).for_each(|(count, holds)| *count += usize::from(holds));
    }
    assert!(held.iter().all(|count| (30..290).contains(count)), "{held:?}");
}

#[test]
fn claims_on_nondeterministic_machines() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..300 {
        let (a, b) = (Model::nondeterministic(rng, true), Model::nondeterministic(rng, false));
        let any = |word: &[i32], test: &dyn Fn(&Word) -> bool| a.outputs(word).iter().any(test);
        let x = a.build();
        agrees(&x.preserves_value(-2).unwrap(), &[0, 1], 5, |word| {
            any(word, &|output| value(output, -2) != value(word, -2))
        });
        agrees(&x.never_increases_weight().unwrap(), &[0, 1], 5, |word| {
            any(word, &|output| weight(output) > weight(word))
        });
        agrees(&x.is_total().unwrap(), &[0, 1], 5, |word| a.output(word).is_none());
        let inputs = x.inputs().map(|never| match *never {});
        agrees(&inputs.is_subset(&b.build()).unwrap(), &[0, 1], 5, |word| {
            a.output(word).is_some() && b.output(word).is_none()
        });
    }
}

fn mutants(model: &Model) -> Vec<Model> {
    let mut all = Vec::new();
    let changed = |word: &Word| {
        let digits = (0..word.len()).flat_map(|at| {
            [-1, 1].map(|by| [&word[..at], &[word[at] + by], &word[at + 1..]].concat())
        });
        digits.chain([[&word[..], &[1]].concat(), vec![]]).collect::<Vec<_>>()
    };
    for (at, (_, to, _, output)) in model.transitions.iter().enumerate() {
        let targets = (0..model.states).map(|target| (target, output.clone()));
        for (target, word) in targets.chain(changed(output).into_iter().map(|word| (*to, word))) {
            all.push(model.clone());
            let step = &mut all.last_mut().unwrap().transitions[at];
            (step.1, step.3) = (target, word);
        }
    }
    for (at, (_, output)) in model.finals.iter().enumerate() {
        for word in changed(output) {
            all.push(model.clone());
            all.last_mut().unwrap().finals[at].1 = word;
        }
    }
    all
}

#[test]
fn every_mutant_of_a_recoder_is_refuted() {
    for (original, base, longest) in [(wnaf(2), 2, 7), (wnaf(5), 2, 8), (signed_radix(4), 16, 2)] {
        let original = original.unwrap().minimize().unwrap();
        let (model, mut refuted) = (Model::of(&original), 0);
        let all = words(&model.alphabet, longest);
        for mutant in mutants(&model).iter().map(Model::build) {
            let differs = |word: &[i32]| mutant.run(word) != original.run(word);
            let is_wrong =
                |word: &[i32]| value(&mutant.run(word).unwrap(), base) != value(word, base);
            for (verdict, breaks) in [
                (mutant.is_equivalent(&original), &differs as &dyn Fn(&[i32]) -> bool),
                (mutant.preserves_value(base), &is_wrong),
            ] {
                match verdict.unwrap().witness() {
                    Some(witness) => {
                        assert!(
                            breaks(witness.input())
                                && mutant.run(witness.input()).ok().as_deref() == witness.output()
                        );
                        refuted += 1;
                    }
                    None => assert!(!all.iter().any(|word| breaks(word))),
                }
            }
        }
        assert!(refuted > 4 * model.transitions.len());
    }
}

#[test]
fn a_lost_carry_is_shown_in_numbers() {
    let mut model = Model::of(&signed_radix(4).unwrap());
    model.finals.iter_mut().for_each(|end| end.1.clear());
    let verdict = model.build().preserves_value(16).unwrap();
    assert_eq!(verdict.witness().unwrap().to_string(), "input [8] is 8, but the output [-8] is -8");
}

#[test]
fn a_fault_after_hundreds_of_letters_is_found() {
    let step = |&ones: &u32, &bit: &i32| {
        Some(((ones + 1) * bit as u32 % 500, [if ones == 499 { 1 - bit } else { bit }]))
    };
    let late = Transducer::from_fn(0..=1, 0, step, |_| Some([])).unwrap();
    let expected = [vec![1; 499], vec![0]].concat();
    for verdict in [
        late.preserves_value(2),
        late.is_equivalent(&identity(0..=1)),
        late.never_increases_weight(),
    ] {
        assert_eq!(verdict.unwrap().witness().unwrap().input(), expected);
    }
}

#[test]
fn minimal_weight() {
    for width in 2..=5 {
        let (machine, bound) = (wnaf(width).unwrap(), (1 << (width - 1)) - 1);
        assert!(machine.has_minimal_weight(-bound..=bound, 2).unwrap().holds());
        assert_eq!(
            machine
                .has_minimal_weight(-bound - 2..=bound + 2, 2)
                .unwrap()
                .witness()
                .map(|w| value(w.input(), 2)),
            Some(i128::from(bound) + 2)
        );
    }
    let verdict = generators::three_halves().unwrap().has_minimal_weight(-2..=2, 2).unwrap();
    assert!(
        weight(verdict.witness().unwrap().output().unwrap()) > 1
            && verdict.witness().unwrap().input() == [1]
    );
    let pairs = (-1..=1).flat_map(|a| (-1..=1).map(move |b| (a, b)));
    assert!(generators::jsf().unwrap().has_minimal_weight(pairs, 2).unwrap().holds());
    // Without negative digits, no rival can get rid of a carry of -1, and that must not hang.
    assert!(identity(0..=1).has_minimal_weight(0..=1, 2).unwrap().holds());
}

#[test]
fn pairs_are_compared_row_by_row() {
    let both = wnaf(3).unwrap().product(&identity(0..=1)).unwrap();
    assert!(both.preserves_value(2).unwrap().holds());
    let verdict =
        identity(0..=1).product(&multiply(3, 2).unwrap()).unwrap().preserves_value(2).unwrap();
    assert!(verdict.witness().unwrap().to_string().ends_with("is (1, 3)"));
    let swapped = generators::jsf().unwrap().map(|&(a, b)| (b, a)).preserves_value(2).unwrap();
    assert_eq!(swapped.witness().unwrap().input(), [(0, 1)]);
}

#[test]
fn multiplication_in_any_base() {
    for (factor, base) in [(0, 2), (1, 3), (7, 10), (-5, 4), (100, 7)] {
        let machine = multiply(factor, base).unwrap();
        assert!(
            machine.is_total().unwrap().holds()
                && machine.multiplies_by(factor, base.into()).unwrap().holds()
        );
        assert!(!machine.multiplies_by(factor + 1, base.into()).unwrap().holds());
    }
}
