//! Inputs on which other automata libraries have gone wrong, and bad input.

use fsm::generators::{
    self, Rule, abs, any_word, contains_word, empty_word, gray_code, recursion, word,
};
use fsm::{Automaton, Error, Limit, Limits, Transducer};

use crate::model::words;

fn text(rows: &[(u32, u32, &str, &str)], finals: &[(u32, &str)]) -> Transducer<char, char> {
    let rows =
        rows.iter().map(|&(from, to, input, output)| (from, to, input.chars(), output.chars()));
    Transducer::from_transitions(
        rows,
        [0],
        finals.iter().map(|&(state, output)| (state, output.chars())),
    )
}

#[test]
fn a_finite_language_stays_finite() {
    let minimal = word("ab".chars()).union(&word("abcb".chars())).minimize().unwrap();
    assert_eq!(
        minimal.language(usize::MAX).unwrap().map(String::from_iter).collect::<Vec<_>>(),
        ["ab", "abcb"]
    );
}

#[test]
fn dead_states_go() {
    assert_eq!(
        text(&[(0, 1, "a", ""), (1, 2, "a", ""), (2, 1, "a", "")], &[(0, "")])
            .minimize()
            .unwrap()
            .state_count(),
        1
    );
}

#[test]
fn every_operation_takes_the_smallest_machines() {
    let no_final = Automaton::from_arcs([(0, 0, [0]), (0, 0, [1])], [0], []);
    let smallest = [
        (Automaton::new(0..=1), false),
        (no_final, false),
        (empty_word().with_alphabet(0..=1).unwrap(), true),
    ];
    for (m, has_empty_word) in smallest {
        let echo = m.echo();
        let transformed = [
            echo.simplify(),
            echo.push_outputs(),
            echo.then(&echo),
            echo.determinize(),
            echo.remove_epsilon(),
        ]
        .map(|t| t.unwrap().outputs());
        let same = [
            m.minimize(),
            m.minimize_brzozowski(),
            m.determinize(),
            m.complete(),
            m.intersection(&m),
            Automaton::from_att(m.to_att()),
        ]
        .map(Result::unwrap);
        let plain = [
            m.union(&m),
            m.concat(&m),
            m.reverse(),
            m.trim(),
            m.accessible(),
            m.coaccessible(),
            echo.product(&echo).unwrap().inputs(),
        ];
        for result in transformed.iter().chain(&same).chain(&plain) {
            assert_eq!(result.language(3).unwrap().count(), usize::from(has_empty_word));
            assert!(
                result.is_equivalent(&m).unwrap().holds()
                    && result.count_words(500).unwrap() == 0u8.into()
            );
        }
        assert!(m.star().is_equivalent(&empty_word()).unwrap().holds());
        assert!(
            m.complement().unwrap().union(&m).is_total().unwrap().holds()
                && !m.is_total().unwrap().holds()
        );
        assert!(
            echo.preserves_value(2).unwrap().holds()
                && echo.has_minimal_weight([1], 2).unwrap().holds()
                && echo.moments().is_err()
        );
        assert_eq!(m.generating_function().unwrap().numerator().len(), usize::from(has_empty_word));
        assert!(
            [m.to_dot(), m.to_mermaid(), m.to_svg(), m.to_tikz()]
                .iter()
                .all(|picture| !picture.contains("NaN"))
        );
    }
}

#[test]
fn composition_reads_the_final_output() {
    let ends_with_one = text(&[(0, 0, "a", "0")], &[(0, "1")]);
    assert!(
        !ends_with_one.then(&text(&[(0, 0, "0", "0")], &[(0, "")])).unwrap().accepts("aa".chars())
    );
    let (first, second) = (gray_code(), abs(-1..=1));
    let both = first.then(&second).unwrap();
    assert!(
        words(&[0, 1], 10)
            .iter()
            .all(|word| both.run(word) == second.run(first.run(word).unwrap()))
    );
}

#[test]
fn determinisation_says_why_it_fails() {
    let two_outputs = text(&[(0, 1, "a", "x"), (0, 1, "a", "y")], &[(1, "")]);
    assert_eq!(
        two_outputs.determinize().unwrap_err().to_string(),
        "the machine is not a function: input ['a'] gives both ['x'] and ['y']"
    );
    assert!(matches!(two_outputs.run(['a']), Err(Error::NotFunctional { .. })));
    let even = text(&[(0, 1, "a", "x"), (1, 0, "a", "x")], &[(0, "")]);
    let parity = even.union(&text(&[(0, 1, "a", "y"), (1, 0, "a", "y")], &[(1, "")]));
    assert!(parity.is_functional().unwrap().holds());
    assert!(matches!(parity.determinize(), Err(Error::NotDeterminizable { .. })));
    assert_eq!(parity.is_determinizable().unwrap().witness().unwrap().cycle(), ['a', 'a']);
}

#[test]
fn silent_cycles_and_chains() {
    let cycle =
        |written| text(&[(0, 1, "a", "x"), (1, 2, "", written), (2, 1, "", "")], &[(2, "")]);
    assert_eq!(cycle("").run(['a']).unwrap(), ['x']);
    assert_eq!(cycle("").minimize().unwrap().state_count(), 2);
    let writing = cycle("y");
    for error in [
        writing.run(['a']).unwrap_err(),
        writing.remove_epsilon().unwrap_err(),
        writing.minimize().unwrap_err(),
    ] {
        assert_eq!(error.to_string(), "state `1` lies on a cycle that writes without reading");
    }
    assert!(writing.accepts(['a']) && writing.outputs().accepts("xyyy".chars()));

    let chain = Automaton::from_arcs(
        (0..100_000).map(|at| (at, at + 1, None)).chain([(100_000, 0, Some(0))]),
        [0],
        [100_000],
    );
    assert!(chain.accepts([0, 0]) && chain.final_components().len() == 1 && chain.run([0]).is_ok());
    assert_eq!(
        [chain.minimize(), chain.remove_epsilon()].map(|result| result.unwrap().state_count()),
        [1, 1]
    );
}

#[test]
fn start_states() {
    let silent_start = Automaton::from_arcs([(0, 1, None), (1, 1, Some(0))], [0], [1])
        .with_alphabet(0..=1)
        .unwrap();
    assert!(silent_start.accepts([0; 0]) && silent_start.minimize().unwrap().state_count() == 1);
    assert_eq!(silent_start.complement().unwrap().language(1).unwrap().collect::<Vec<_>>(), [[1]]);
    assert!(!word([0]).union(&word([1])).is_deterministic());
    assert!(!word([0]).star().concat(&word([1])).star().accepts([0]));
}

#[test]
fn equivalence_ignores_timing_and_sinks() {
    let early = text(&[(0, 1, "a", "x"), (1, 2, "b", "")], &[(2, "")]);
    assert!(
        early
            .is_equivalent(&text(&[(0, 1, "a", ""), (1, 2, "b", "x")], &[(2, "")]))
            .unwrap()
            .holds()
    );
    assert!(early.complete().unwrap().is_equivalent(&early).unwrap().holds());
    let verdict =
        early.is_equivalent(&text(&[(0, 1, "a", ""), (1, 2, "b", "")], &[(2, "y")])).unwrap();
    assert_eq!(
        verdict.witness().unwrap().to_string(),
        "input ['a', 'b'] gives ['x'], but the other machine gives ['y']"
    );
}

#[test]
fn a_witness_follows_the_declared_order() {
    assert_eq!(
        any_word(['z', 'a']).is_subset(&empty_word()).unwrap().witness().unwrap().input(),
        ['z']
    );
}

#[test]
fn what_can_blow_up_stops() {
    let far_back = (0..40).fold(any_word(0..=1).concat(&word([1])), |all, _| {
        all.concat(&generators::any_letter(0..=1))
    });
    for (limits, hit) in [
        (Limits::new().states(999), Limit::States),
        (Limits::new().memory(99_999), Limit::Memory),
        (Limits::new().work(99_999), Limit::Work),
    ] {
        let machine = far_back.clone().with_limits(limits).reverse().reverse();
        assert_eq!(machine.is_total().unwrap().witness().unwrap().input(), [0; 0]);
        for error in [machine.minimize().map(drop), machine.count_words(3).map(drop)] {
            assert!(matches!(error, Err(Error::LimitExceeded { limit, .. }) if limit == hit));
        }
        let counter =
            Transducer::explore([0], [0u64], |n, _| Some((n + 1, [0])), |_| Some([]), limits);
        assert!(matches!(counter, Err(Error::LimitExceeded { limit, .. }) if limit == hit));
    }
    assert!(
        generators::multiply(i64::MIN, 2).is_err()
            && generators::wait(usize::MAX, 0, [0]).is_err()
            && generators::add::<9, _>(0..99).is_err()
    );
}

#[test]
fn editing() {
    let mut machine = text(&[(0, 1, "a", "x"), (1, 2, "b", "y")], &[(2, "")]);
    let [start, middle, end] = ["0", "1", "2"].map(|name| machine.state(name).unwrap());
    assert_eq!(machine.add_state("1"), middle);
    assert_eq!(machine.add_transition(start, middle, ['a'], ['x']), Ok(false));
    assert_eq!(machine.predecessors(end, |&letter| letter == 'b'), [middle, end]);
    assert!(machine.remove_transition(middle, end, &['b'], &['y']) && !machine.is_connected());
    machine.add_transitions_from_fn(|from, to| {
        (from == start && to == end).then(|| (vec!['c', 'c'], vec!['z']))
    });
    machine.remove_state(middle).unwrap();
    assert_eq!(
        format!("{machine:?}"),
        "2 states, initial: 0\n(0, ['c', 'c']) => (2, ['z'])\nfinal 2 => []"
    );
    assert!(
        matches!(machine.set_final(end, []), Err(Error::UnknownState { .. }))
            && machine.final_output(end).is_none()
    );
    assert!(
        machine.quotient(&[vec![start, middle]]).is_err()
            && machine.quotient(&[vec![start]]).is_err()
    );
    assert!(
        matches!(machine.pad('q'), Err(Error::UnknownLetter { .. }))
            && machine.with_alphabet(['a']).is_err()
    );
    assert_eq!(
        generators::wnaf(9).unwrap().cast::<u8, i8>().unwrap_err().to_string(),
        "the letter -255 does not fit `i8`"
    );
}

#[test]
fn names_and_colours_are_kept() {
    let named = contains_word([1], 0..=1).relabel(|state, _| ["none", "some"][state.index()]);
    let names = |machine: Automaton<i32>| {
        machine.states().map(|state| machine.state_name(state)).collect::<Vec<_>>()
    };
    assert_eq!(
        names(named.union(&named).determinize().unwrap()),
        ["{none, none'}", "{some, some'}"]
    );
    assert_eq!(
        names(named.intersection(&named).unwrap().minimize().unwrap()),
        ["(none, none)", "(some, some)"]
    );
    let twice = named.union(&named);
    assert_eq!(
        [twice.equivalence_classes(|_| 0), twice.equivalence_classes(|state| state.index() / 3)]
            .map(|c| c.unwrap().len()),
        [2, 4]
    );
}

#[test]
fn padding_with_several_letters_and_endless_input() {
    let machine = text(&[(0, 1, "a", "x"), (1, 2, "b", "y"), (2, 3, "a", "z")], &[(3, "!")])
        .pad_with(['a', 'b'])
        .unwrap();
    assert_eq!(
        machine
            .states()
            .map(|state| machine.final_output(state).map(String::from_iter))
            .collect::<Vec<_>>(),
        [Some("xyz!"), None, Some("z!"), Some("!")].map(|word| word.map(String::from))
    );
    let code = gray_code();
    assert_eq!(
        code.iter([0, 1].into_iter().cycle()).take(3).collect::<Result<Vec<_>, _>>().unwrap(),
        [1, 1, 1]
    );
}

#[test]
fn faulty_recursions() {
    let (even, odd) = (Rule::new((1, 0), (0, 0), []), Rule::new((1, 1), (0, 0), [1]));
    let fault = |rules: &[&Rule<i32>], values: &[u64]| {
        recursion(2, rules.iter().copied().cloned(), values.iter().map(|&n| (n, vec![])))
            .unwrap_err()
            .to_string()
    };
    assert_eq!(fault(&[&even], &[0]), "no rule covers 1 modulo 2");
    assert_eq!(
        fault(&[&even, &odd, &Rule::new((2, 3), (0, 0), [])], &[0]),
        "two rules cover 3 modulo 4"
    );
    assert_eq!(fault(&[&even, &odd], &[]), "an initial value is missing for one of [0]");
    assert_eq!(
        fault(&[&even, &odd], &[0, 5]),
        "the initial value for 5 is superfluous: the rules determine it"
    );
    assert_eq!(
        fault(&[&Rule::new((1, 0), (0, 0), [1]), &odd], &[0]),
        "the rules conflict: they write on the cycle [0]"
    );
}

#[test]
fn a_second_final_output_is_kept() {
    let machine = text(&[(0, 1, "a", "")], &[(1, "x"), (1, "y"), (1, "x")]);
    let verdict = machine.is_functional().unwrap();
    assert_eq!(verdict.witness().unwrap().input(), ['a']);
}

#[test]
fn a_witness_does_not_list_all_outputs_of_its_input() {
    let rows = (0..200).flat_map(|at| [0, 1].map(|bit| (at, at + 1, [0], [bit])));
    let choices = Transducer::from_transitions(rows, [0], [(200, [])]);
    let verdicts = [
        choices.is_functional(),
        choices.preserves_value(2),
        choices.never_increases_weight(),
        choices.has_minimal_weight([-1, 1], 2),
        choices.is_subset(&generators::identity([0])),
    ];
    for verdict in verdicts {
        assert_eq!(verdict.unwrap().witness().unwrap().input(), [0; 200]);
    }
}

#[test]
fn a_missing_digit_is_not_a_zero() {
    let writing = |word| Transducer::from_transitions([(0, 1, [3], word)], [0], [(1, [])]);
    let inner = writing([Some(1), None, Some(1)]);
    assert!(inner.preserves_value(2).unwrap().holds());
    assert!(inner.has_minimal_weight([1, 3], 2).unwrap_err().to_string().contains("`None`"));
    assert!(!writing([Some(1), Some(1), None]).has_minimal_weight([1, 3], 2).unwrap().holds());

    let pairs =
        Transducer::from_transitions([(0, 0, [(1, 2)], [Some((1, 2)), None])], [0], [(0, [])]);
    assert!(pairs.preserves_value(3).unwrap().holds());
}

#[test]
fn wide_states_are_metered() {
    let small = Limits::new().memory(1 << 20);
    let exhausted =
        |error| matches!(error, Some(Error::LimitExceeded { limit: Limit::Memory, .. }));
    let fan = (1..50_000).map(|to| (0, to, [0], [to]));
    let fan = Transducer::from_transitions(fan, [0], (1..50_000).map(|state| (state, [])));
    let fan = fan.with_limits(small);
    assert!(exhausted(fan.is_functional().err()));
    assert!(exhausted(fan.product_with(&fan, |_, _| Some((vec![0], vec![0])), |_, _| None).err()));

    let longer = |state: &Vec<u8>, _: &u8| Some(([&state[..], &[0]].concat(), [0]));
    assert!(exhausted(Transducer::explore([0], [vec![]], longer, |_| Some([]), small).err()));

    let joined = fan.concat(&fan.reverse());
    assert!(joined.transitions().count() < 200_000 && joined.accepts([0, 0]));
}

#[test]
fn a_letter_that_looks_like_a_weight_survives_att() {
    for output in ["0.0", "1.5", "0", "inf"] {
        let rows = [(0, 1, ["a".to_owned()], [output.to_owned()])];
        let machine = Transducer::from_transitions(rows, [0], [(1, [])]);
        let back = Transducer::<String, String>::from_att(machine.to_att()).unwrap();
        assert_eq!(back.run(["a".to_owned()]).unwrap(), [output]);
    }
}

#[test]
fn a_generating_function_equals_itself_under_other_limits() {
    let (words, limits) = (any_word([0, 1]), Limits::new().states(99));
    assert_eq!(words.generating_function(), words.with_limits(limits).generating_function());
}
