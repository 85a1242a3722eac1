//! Claims about states, emptiness and finiteness, against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use fsm::generators::any_word;
use fsm::{Automaton, Error, Verdict};

use crate::model::{Model, Word, words};

/// Enough to reach each of four states, with two letters on a transition.
const LONGEST: usize = 6;

fn models(seed: u64, count: usize) -> impl Iterator<Item = Model> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |round| match round % 3 {
        0 => Model::deterministic(&mut rng, &[0, 1], 4, &[0, 1], (85, 30)),
        kind => Model::nondeterministic(&mut rng, kind == 1),
    })
}

/// The states that `word` leads to.
fn states_after(model: &Model, word: &[i32]) -> BTreeSet<usize> {
    let mut open: Vec<_> = model.initial.iter().map(|&state| (state, 0)).collect();
    let mut seen = BTreeSet::new();
    while let Some((state, at)) = open.pop() {
        if seen.insert((state, at)) {
            let steps =
                model.transitions.iter().filter(|t| t.0 == state && word[at..].starts_with(&t.2));
            open.extend(steps.map(|t| (t.1, at + t.2.len())));
        }
    }
    seen.into_iter().filter(|&(_, at)| at == word.len()).map(|(state, _)| state).collect()
}

fn reaches(model: &Model, from: usize, to: usize) -> bool {
    let mut found = BTreeSet::from([from]);
    for _ in 0..model.states {
        let steps = model.transitions.iter().filter(|t| found.contains(&t.0));
        found.extend(steps.map(|t| t.1).collect::<Vec<_>>());
    }
    found.contains(&to)
}

/// The witness must be a bad state, with the first input that leads to any.
fn agrees(
    verdict: &Verdict<i32, i32>,
    reached: &[(Word, BTreeSet<usize>)],
    is_bad: impl Fn(usize) -> bool,
) {
    let first = reached.iter().find(|(_, states)| states.iter().any(|&state| is_bad(state)));
    match (first, verdict.witness()) {
        (Some((input, states)), Some(witness)) => {
            let state = witness.state().unwrap().index();
            assert!(witness.input() == input && states.contains(&state) && is_bad(state));
        }
        (None, Some(witness)) => {
            assert!(
                is_bad(witness.state().unwrap().index())
                    && witness.to_string().starts_with("no input")
            );
        }
        (first, None) => assert_eq!(first, None),
    }
}

#[test]
fn claims_about_shape_agree_with_brute_force() {
    let mut held = [0; 5];
    for model in models(31, 300) {
        let machine = model.build();
        // Without repeated transitions.
        let model = Model::of(&machine);
        let reached: Vec<_> = words(&[0, 1], LONGEST)
            .into_iter()
            .map(|word| (word.clone(), states_after(&model, &word)))
            .collect();
        let is_reached = |state| reached.iter().any(|(_, states)| states.contains(&state));
        let leaving = |state| model.transitions.iter().filter(move |t| t.0 == state);
        let count = |state, letter| leaving(state).filter(|t| t.2 == [letter]).count();
        let has_odd_label = |state| leaving(state).any(|t| t.2.len() != 1);
        let goal = machine.states().last().unwrap();

        let verdicts = [
            machine.has_no_dead_end(),
            machine.can_always_reach(goal),
            machine.has_no_unreachable_state(),
            machine.check_complete(),
            machine.check_deterministic(),
        ]
        .map(Result::unwrap);
        let [no_dead_end, always, no_unreachable, complete, deterministic] = &verdicts;
        agrees(no_dead_end, &reached, |state| {
            is_reached(state) && !model.finals.iter().any(|end| reaches(&model, state, end.0))
        });
        agrees(always, &reached, |state| {
            is_reached(state) && !reaches(&model, state, goal.index())
        });
        assert_eq!(
            no_unreachable.witness().map(|witness| witness.state().unwrap().index()),
            (0..model.states).find(|&state| !is_reached(state))
        );
        agrees(complete, &reached, |state| {
            has_odd_label(state) || count(state, 0) != 1 || count(state, 1) != 1
        });
        agrees(deterministic, &reached, |state| {
            has_odd_label(state)
                || count(state, 0) > 1
                || count(state, 1) > 1
                || model.initial.get(1) == Some(&state)
        });
        assert_eq!(complete.holds(), machine.is_complete());
        assert_eq!(deterministic.holds(), machine.is_deterministic());
        if let Some(witness) = complete.witness() {
            let state = witness.state().unwrap().index();
            assert!(has_odd_label(state) || count(state, *witness.letter().unwrap()) != 1);
        }
        held.iter_mut()
            .zip(&verdicts)
            .for_each(|(count, verdict)| *count += usize::from(verdict.holds()));
    }
    assert!(held.iter().all(|count| (20..280).contains(count)), "{held:?}");
}

#[test]
fn a_refutation_names_the_state_the_input_and_the_letter() {
    let arcs = [
        ("A", "B", "x"),
        ("B", "A", "x"),
        ("B", "C", "y"),
        ("C", "D", "x"),
        ("E", "A", "x"),
        ("E", "B", "x"),
    ];
    let arcs = arcs.map(|(from, to, input)| (from, to, input.chars()));
    let mut machine = Automaton::from_arcs(arcs, ["A"], ["A"]);
    let text =
        |verdict: Result<Verdict<_, _>, Error>| verdict.unwrap().witness().unwrap().to_string();
    assert_eq!(
        text(machine.has_no_dead_end()),
        "input ['x', 'y'] leads to state `C`, from which no final state can be reached; \
         further on, the machine is stuck at `D`"
    );
    assert_eq!(text(machine.has_no_unreachable_state()), "no input leads to state `E`");
    assert_eq!(
        text(machine.can_always_reach(machine.state("C").unwrap())),
        "input ['x', 'y', 'x'] leads to state `D`, from which `C` cannot be reached"
    );
    assert_eq!(
        text(machine.check_complete()),
        "input [] leads to state `A`, which has no transition for 'y'"
    );
    assert_eq!(
        text(machine.check_deterministic()),
        "no input leads to state `E`, which has several transitions for 'x'"
    );
    let last = machine.state("E").unwrap();
    machine.set_initial(last, true).unwrap();
    assert_eq!(
        text(machine.check_deterministic()),
        "input [] leads to state `E`, which is a second initial state"
    );
    assert!(matches!(any_word(['x']).can_always_reach(last), Err(Error::UnknownState { .. })));
}

#[test]
fn emptiness_and_finiteness_agree_with_brute_force() {
    let (mut empty, mut finite, mut endless) = (0, 0, 0);
    for model in models(32, 300) {
        let machine = model.build();
        let first = words(&[0, 1], LONGEST).into_iter().find(|word| model.output(word).is_some());
        let verdict = machine.is_empty().unwrap();
        assert_eq!(verdict.witness().map(|witness| witness.input().to_vec()), first);
        if let Some(witness) = verdict.witness() {
            assert!(model.outputs(witness.input()).contains(witness.output().unwrap()));
        }
        match machine.is_finite().unwrap().witness() {
            Some(witness) => {
                assert!(!witness.cycle().is_empty());
                for times in 0..3 {
                    let word = [witness.input(), &witness.cycle().repeat(times), witness.suffix()]
                        .concat();
                    assert!(model.output(&word).is_some(), "{model:?}");
                }
                endless += 1;
            }
            // A longer word would pass through a state twice.
            None => {
                assert!(machine.language(3 * LONGEST).unwrap().all(|word| word.len() <= LONGEST));
                *if first.is_none() { &mut empty } else { &mut finite } += 1;
            }
        }
    }
    assert!(empty > 20 && finite > 20 && endless > 20);
}

#[test]
fn the_first_input_for_an_output() {
    let (inputs, mut found) = (words(&[0, 1], 5), 0);
    for model in models(33, 150) {
        let machine = model.build();
        let written: Vec<_> = inputs.iter().map(|input| (input, model.outputs(input))).collect();
        for output in words(&[0, 1], 3) {
            let first = written.iter().find(|(_, outputs)| outputs.contains(&output));
            let input = machine.input_writing(&output).unwrap();
            assert_eq!(input.is_some(), machine.outputs().accepts(&output));
            assert!(first.is_none_or(|(first, _)| input.as_ref() == Some(first)));
            assert!(input.iter().all(|input| model.outputs(input).contains(&output)));
            found += usize::from(input.is_some());
        }
        assert_eq!(machine.input_writing([7]), Ok(None));
    }
    assert!(found > 150);
}
