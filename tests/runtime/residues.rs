//! `preserves_residue` and `max_weight`, against brute force.

use fastrand::Rng;
use fsm::generators::{identity, jsf, multiply, signed_radix, wnaf, word};
use fsm::{Error, Limits, Transducer};

use crate::model::{Model, value, weight, words};

/// Whether the claim holds. Its witness must be the first word that breaks it.
fn agrees(model: &Model, base: i64, longest: usize) -> bool {
    let breaks = |word: &[i32]| {
        let modulus = i128::from(base).pow(word.len() as u32);
        model
            .outputs(word)
            .iter()
            .any(|output| (value(output, base) - value(word, base)) % modulus != 0)
    };
    let machine = model.build().with_limits(Limits::new().work(1 << 20));
    let verdict = machine.preserves_residue(base).unwrap();
    let first = words(&model.alphabet, longest).into_iter().find(|word| breaks(word));
    match verdict.witness() {
        Some(witness) => assert!(
            breaks(witness.input()) && first.is_none_or(|first| first == witness.input()),
            "{model:?}"
        ),
        None => assert_eq!(first, None, "{model:?}"),
    }
    verdict.holds()
}

#[test]
fn residues_of_random_machines() {
    let (rng, mut held) = (&mut Rng::with_seed(41), 0);
    for round in 0..1200 {
        // Few transitions and many zeros make the claim true often, with all kinds of timing.
        let model = match round % 3 {
            0 => Model::nondeterministic(rng, true),
            _ => Model::deterministic(
                rng,
                &[0, 1],
                1 + round % 4,
                &[0, 0, 0, 1, 1, -1, 2, 4],
                (55, 60),
            ),
        };
        let holds = agrees(&model, [2, -2, 2, 4, 6][round % 5], 6);
        let is_plain =
            || model.build().preserves_value([2, -2, 2, 4, 6][round % 5]).unwrap().holds();
        held += usize::from(holds && !is_plain());
    }
    assert!(held > 100, "{held}");
}

#[test]
fn residues_of_damaged_recoders() {
    let (rng, mut held) = (&mut Rng::with_seed(42), 0);
    for round in 0..150 {
        let (machine, base, longest) =
            [(wnaf(2), 2, 7), (wnaf(3), 2, 7), (signed_radix(2), 4, 3)][round % 3].clone();
        let mut model = Model::of(&machine.unwrap());
        let (step, end) = (rng.usize(..model.transitions.len()), rng.usize(..model.finals.len()));
        match rng.u8(..4) {
            0 => model.transitions[step].1 = rng.usize(..model.states),
            1 => model.transitions[step].3.push(0),
            2 => model.finals[end].1.truncate(rng.usize(..3)),
            _ => model.finals[end].1.push(rng.i32(-3..=3)),
        }
        held += usize::from(agrees(&model, base, longest));
    }
    assert!((30..120).contains(&held), "{held}");
}

#[test]
fn the_output_may_run_ahead_or_fall_behind_without_bound() {
    let holds = |steps: &[(i32, i32, i32, &[i32])]| {
        let steps =
            steps.iter().map(|&(from, to, read, written)| (from, to, [read], written.to_vec()));
        let machine = Transducer::from_transitions(steps, [0], [(0, []), (1, [])]);
        machine.with_limits(Limits::new().work(1 << 12)).preserves_residue(2).unwrap().holds()
    };
    // Any number of ones is -1 modulo the next power of two.
    assert!(holds(&[(0, 0, 1, &[1, 1])]));
    assert!(holds(&[(0, 1, 1, &[-1]), (1, 1, 1, &[])]));
    assert!(holds(&[(0, 0, 0, &[0]), (0, 1, 1, &[1]), (1, 1, 0, &[])]));
    assert!(!holds(&[(0, 1, 1, &[-1]), (1, 1, 1, &[]), (1, 1, 0, &[])]));
}

#[test]
fn a_wrong_residue_is_shown_in_numbers() {
    // The error 2^40 is seen only by an input of 41 letters.
    let late = Transducer::from_transitions(
        [(0, 1, [0], vec![1i64 << 40]), (1, 1, [0], vec![])],
        [0],
        [(1, [])],
    );
    assert_eq!(late.preserves_residue(2).unwrap().witness().unwrap().input(), [0; 41]);

    let verdict =
        identity(0..=1).product(&multiply(3, 2).unwrap()).unwrap().preserves_residue(2).unwrap();
    let text = verdict.witness().unwrap().to_string();
    assert!(
        text.starts_with("input [1, 0] is 1, but")
            && text.ends_with("is (1, 3), which differs modulo 4"),
        "{text}"
    );
    assert!(jsf().unwrap().preserves_residue(2).unwrap().holds());
    assert!(identity(0..=1).preserves_residue(1).is_err());
}

#[test]
fn the_greatest_weight_agrees_with_brute_force() {
    let (rng, all) = (&mut Rng::with_seed(43), words(&[0, 1], 5));
    for round in 0..200 {
        let model = match round % 2 {
            0 => Model::nondeterministic(rng, true),
            _ => Model::deterministic(rng, &[0, 1], 4, &[-1, 0, 0, 2], (80, 60)),
        };
        let machine = model.build();
        for length in 0..=5 {
            let outputs =
                all.iter().filter(|word| word.len() == length).flat_map(|word| model.outputs(word));
            let expected = outputs.map(|output| weight(&output) as u64).max();
            assert_eq!(machine.max_weight(length as u64).ok(), expected, "{model:?}");
        }
    }
}

#[test]
fn the_greatest_weight_of_recoders() {
    for width in 2..=8 {
        assert_eq!(wnaf(width).unwrap().max_weight(256), Ok(256 / u64::from(width) + 1));
    }
    assert!(matches!(
        wnaf(2).unwrap().max_weight(1 << 40),
        Err(Error::LimitExceeded { needed: Some(_), .. })
    ));
    assert_eq!(
        word([1]).echo().max_weight(2).unwrap_err().to_string(),
        "the machine accepts no input of length 2"
    );
}
