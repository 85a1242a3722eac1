//! `optional`, `plus`, `repeat` and `inverse`, against their definitions.

use std::collections::BTreeSet;

use fastrand::Rng;
use fsm::generators::{identity, word};
use fsm::{Error, Limit, Transducer};

use crate::model::{Model, Word, outputs, words};

/// The outputs of exactly `runs` runs in a row.
fn in_a_row(model: &Model, runs: usize, word: &[i32]) -> BTreeSet<Word> {
    if runs == 0 {
        return word.is_empty().then(Vec::new).into_iter().collect();
    }
    let mut all = BTreeSet::new();
    for (head, tail) in (0..=word.len()).map(|at| word.split_at(at)) {
        for first in model.outputs(head) {
            all.extend(
                in_a_row(model, runs - 1, tail).iter().map(|rest| [&first[..], rest].concat()),
            );
        }
    }
    all
}

#[test]
fn repetitions_agree_with_brute_force() {
    let (rng, mut accepted) = (&mut Rng::with_seed(21), 0);
    for round in 0..80 {
        let model = Model::nondeterministic(rng, round % 3 != 0);
        let machine = model.build();
        let mut cases = vec![
            (machine.optional(), 0..=1),
            (machine.repeat(0).unwrap(), 0..=0),
            (machine.repeat(2).unwrap(), 2..=2),
            (machine.repeat(1..=3).unwrap(), 1..=3),
            (machine.repeat(2..4).unwrap(), 2..=3),
            (machine.repeat(..2).unwrap(), 0..=1),
            (machine.repeat(..=2).unwrap(), 0..=2),
        ];
        // Then more than four runs add nothing on words of four letters.
        if model.outputs(&[]).iter().all(Vec::is_empty) {
            cases.push((machine.plus(), 1..=4));
            cases.push((machine.repeat(2..).unwrap(), 2..=4));
            cases.push((machine.repeat(..).unwrap(), 0..=4));
        }
        for word in words(&[0, 1], 4) {
            let by_runs: Vec<_> = (0..=4).map(|runs| in_a_row(&model, runs, &word)).collect();
            for (repeated, runs) in &cases {
                let expected: BTreeSet<_> =
                    by_runs[runs.clone()].iter().flatten().cloned().collect();
                assert_eq!(outputs(&repeated.trim(), &word), expected, "{runs:?} {model:?}");
                accepted += expected.len();
            }
        }
    }
    assert!(accepted > 1000);
}

#[test]
fn bad_repetitions_are_refused() {
    let ab = word(['a', 'b']);
    assert_eq!(
        ab.repeat(3..3).unwrap_err().to_string(),
        "the range 3..3 holds no number of repetitions"
    );
    assert!(ab.repeat(..0).is_err() && ab.repeat(std::ops::RangeInclusive::new(2, 1)).is_err());
    assert!(matches!(
        ab.repeat(1_000_000_000),
        Err(Error::LimitExceeded { limit: Limit::States, needed: Some(4_000_000_001), .. })
    ));
    assert!(ab.repeat(0..=usize::MAX).is_err() && ab.repeat(usize::MAX..).is_err());
    assert_eq!(ab.repeat(..=5000).unwrap().minimize().unwrap().state_count(), 10_001);
}

#[test]
fn the_inverse_has_the_same_pairs() {
    let (rng, all, mut pairs) = (&mut Rng::with_seed(22), words(&[0, 1], 3), 0);
    for _ in 0..150 {
        let model = Model::nondeterministic(rng, true);
        // The inverse can have endless outputs, so it is asked about one input at a time.
        let inverse = model.build().inverse();
        for input in &all {
            let preimages = inverse.then(&word(input.clone()).echo()).unwrap();
            let written = model.outputs(input);
            for output in &all {
                assert_eq!(preimages.accepts(output), written.contains(output), "{model:?}");
            }
            pairs += written.len();
        }
    }
    assert!(pairs > 200);
}

#[test]
fn the_inverse_of_an_encoder_is_its_decoder() {
    const END: u8 = 0xc0;
    const ESC: u8 = 0xdb;
    let escape = |(): &(), &byte: &u8| match byte {
        END => Some(((), vec![ESC, 0xdc])),
        ESC => Some(((), vec![ESC, 0xdd])),
        _ => Some(((), vec![byte])),
    };
    let unescape = |&state: &&str, &byte: &u8| match (state, byte) {
        ("plain", END) => Some(("done", None)),
        ("plain", ESC) => Some(("escaped", None)),
        ("plain", _) => Some(("plain", Some(byte))),
        ("escaped", 0xdc) => Some(("plain", Some(END))),
        ("escaped", 0xdd) => Some(("plain", Some(ESC))),
        _ => None,
    };
    let encode = Transducer::from_fn(0..=255, (), escape, |()| Some([END])).unwrap();
    let decode =
        Transducer::from_fn(0..=255, "plain", unescape, |&state| (state == "done").then_some([]))
            .unwrap();
    assert!(encode.inverse().is_equivalent(&decode).unwrap().holds());
    assert!(decode.inverse().is_equivalent(&encode).unwrap().holds());
    assert!(
        encode.then(&encode.inverse()).unwrap().is_equivalent(&identity(0..=255)).unwrap().holds()
    );
}
