use std::collections::BTreeSet;

use fsm::analysis::{BigRational, ShortestPaths};
use fsm::generators::{self, Rule};
use fsm::{Automaton, Error, Letter, Transducer};
use serde_json::{Value, json};

use crate::model::{Model, Word, cases, get, outputs, weight};

fn check_runs<I: Letter + serde::de::DeserializeOwned, O: Letter>(
    case: &Value,
    machine: &Transducer<I, O>,
    number: fn(&O) -> i128,
) {
    for run in case["runs"].as_array().unwrap() {
        let input: Vec<I> = get(&run["input"]);
        let output =
            machine.run(&input).ok().map(|word| word.iter().map(number).collect::<Vec<_>>());
        assert_eq!(output, get(&run["output"]), "{} on {input:?}", case["id"]);
        assert_eq!(machine.accepts(&input), run["accepted"]);
        assert_eq!(
            machine.iter(input.clone()).collect::<Result<Vec<_>, _>>().ok(),
            machine.run(&input).ok()
        );
    }
}

fn wide<N: Copy + Into<i128>>(number: &N) -> i128 {
    (*number).into()
}

#[test]
fn run() {
    for case in cases("run") {
        let machine = get::<Model>(&case["machine"]).build();
        let simplified = machine.simplify().unwrap();
        for form in [
            &machine,
            &machine.trim(),
            &machine.minimize().unwrap(),
            &machine.push_outputs().unwrap(),
            &simplified,
        ] {
            check_runs(&case, form, wide);
        }
        assert_eq!(machine.trim().state_count(), case["trim_states"]);
        let (sage, least): (usize, usize) =
            (get(&case["simplified_states"]), get(&case["minimal_states"]));
        assert!(
            (least..=sage.min(least + 1)).contains(&simplified.state_count()),
            "{}",
            case["id"]
        );
    }
}

#[test]
fn pad() {
    for case in cases("pad") {
        match get::<Model>(&case["machine"]).build().pad(get(&case["letter"])) {
            Ok(padded) => {
                assert_eq!(json!(Model::of(&padded).finals), case["final"], "{}", case["id"]);
                check_runs(&case, &padded, wide);
            }
            Err(error) => {
                assert!(matches!(error, Error::PaddingCycle { .. }) && case["error"] == "cycle")
            }
        }
    }
}

fn language(machine: &Automaton<i32>, words: &[Word]) -> Value {
    let minimal = machine.minimize().unwrap();
    assert!(minimal.unlabeled() == machine.minimize_brzozowski().unwrap().unlabeled());
    json!({
        "accepts": words.iter().map(|word| machine.accepts(word)).collect::<Vec<_>>(),
        "minimal_states": minimal.complete().unwrap().state_count(),
        "minimal_trim_states": minimal.state_count(),
        "counts": (0..13).map(|n| u64::try_from(machine.count_words(n).unwrap()).unwrap()).collect::<Vec<_>>(),
    })
}

#[test]
fn automata() {
    for case in cases("automata") {
        let [a, b] = ["a", "b"].map(|key| get::<Model>(&case[key]).automaton());
        let results = [
            ("minimization", a.minimize().unwrap()),
            ("complement", a.complement().unwrap()),
            ("intersection", a.intersection(&b).unwrap()),
            ("union", a.union(&b)),
            ("concatenation", a.concat(&b)),
            ("kleene_star", a.star()),
            ("transposition", a.reverse()),
        ];
        for (name, result) in results {
            assert_eq!(
                language(&result, &get::<Vec<Word>>(&case["words"])),
                case[name],
                "{} {name}",
                case["id"]
            );
        }
        let subsets = a.determinize().unwrap();
        assert_eq!(
            subsets.complete().unwrap().state_count(),
            case["determinised_states"],
            "{}",
            case["id"]
        );
        assert_eq!(!subsets.is_complete(), case["determinised_has_empty_set"]);
        assert_eq!(a.is_equivalent(&b).unwrap().holds(), case["is_equivalent"]);
        assert_eq!(json!(a.language(4).unwrap().collect::<Vec<_>>()), case["language_4"]);
    }
}

#[test]
fn combine() {
    fn all<O: Letter + Ord + serde::Serialize>(
        machine: &Transducer<i32, O>,
        words: &[Word],
    ) -> Value {
        json!(words.iter().map(|word| outputs(machine, word)).collect::<Vec<_>>())
    }
    for case in cases("combine") {
        let (machine, words) =
            (|key: &str| get::<Model>(&case[key]).build(), get::<Vec<Word>>(&case["words"]));
        let projected = |automaton: Automaton<i32>| {
            language(&automaton.with_alphabet(get::<Word>(&case["alphabet"])).unwrap(), &words)
        };
        let (found, key) = match case["op"].as_str().unwrap() {
            "composition" => (all(&machine("a").then(&machine("b")).unwrap(), &words), "outputs"),
            "cartesian_product" => {
                (all(&machine("a").product(&machine("b")).unwrap(), &words), "outputs")
            }
            "nondeterministic" => (all(&machine("a"), &words), "outputs"),
            "input_projection" => (projected(machine("a").inputs()), "language"),
            _ => (projected(machine("a").outputs()), "language"),
        };
        assert_eq!(found, case[key], "{}", case["id"]);
    }
}

fn texts(fractions: &[BigRational]) -> Value {
    json!(fractions.iter().map(ToString::to_string).collect::<Vec<_>>())
}

#[test]
fn moments() {
    for case in cases("moments") {
        let model: Model = get(&case["machine"]);
        let machine = model.build();
        let expected =
            |keys: &[&str]| json!(keys.iter().map(|&key| &case[key]).collect::<Vec<_>>());
        match case["op"].as_str().unwrap() {
            "asymptotic_moments" => {
                let error = match machine.moments() {
                    Ok(m) => {
                        let alone =
                            [machine.expectation(), machine.variance(), machine.covariance()]
                                .map(Result::unwrap);
                        assert_eq!(alone, [m.expectation, m.variance, m.covariance]);
                        assert_eq!(
                            texts(&alone),
                            expected(&["expectation", "variance", "covariance"])
                        );
                        None
                    }
                    Err(Error::NonFinalState { .. }) => Some("non_final_state"),
                    Err(Error::Incomplete { .. }) => Some("incomplete"),
                    Err(Error::SeveralFinalComponents { .. }) => Some("several_final_components"),
                    Err(Error::Periodic { .. }) => Some("periodic"),
                    Err(other) => panic!("{other}"),
                };
                assert_eq!(json!(error), case["error"], "{}", case["id"]);
                if !case["stationary"].is_null() {
                    assert_eq!(
                        texts(&machine.stationary_distribution().unwrap()),
                        case["stationary"]
                    );
                }
            }
            "waiting_time" => {
                let chances: Vec<BigRational> = get::<Vec<String>>(&case["letter_probabilities"])
                    .iter()
                    .map(|p| p.parse().unwrap())
                    .collect();
                let chain = machine.markov_chain(&chances).unwrap();
                for chain in [chain.simplify().unwrap(), chain] {
                    let time = chain.waiting_time(|&letter| letter != 0).unwrap();
                    let found = time.map_or(json!(["infinity", "infinity"]), |time| {
                        texts(&[time.expectation, time.variance])
                    });
                    assert_eq!(found, expected(&["expectation", "variance"]), "{}", case["id"]);
                }
            }
            _ => {
                let chain = model.automaton().shannon_parry().unwrap();
                for (found, key) in
                    [(chain.probabilities, "probabilities"), (chain.stationary, "stationary")]
                {
                    let wanted: Vec<f64> = get(&case[key]);
                    assert!(
                        found.len() == wanted.len()
                            && found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-10)
                    );
                }
            }
        }
    }
}

#[test]
fn paths() {
    for case in cases("paths") {
        let cost = |t: &fsm::Transition<i32, i32>| weight(&t.input) - weight(&t.output);
        match get::<Model>(&case["machine"]).build().shortest_paths(cost).unwrap() {
            ShortestPaths::Distances(distances) => assert_eq!(json!(distances), case["distances"]),
            ShortestPaths::NegativeCycle(cycle) => {
                assert_eq!(case["negative_cycle"], true);
                assert!(cycle.iter().map(cost).sum::<i64>() < 0);
                assert!(
                    cycle
                        .iter()
                        .zip(cycle.iter().cycle().skip(1))
                        .all(|(step, next)| step.to == next.from)
                );
            }
        }
    }
}

fn check<I: Letter + serde::de::DeserializeOwned, O: Letter>(
    case: &Value,
    machine: &Transducer<I, O>,
    number: fn(&O) -> i128,
) {
    check_runs(case, machine, number);
    assert!(case["states"].is_null() || case["states"] == machine.state_count(), "{}", case["id"]);
}

fn on_tuples<const N: usize>(case: &Value, alphabet: Word)
where
    [i32; N]: serde::de::DeserializeOwned,
{
    match case["generator"].as_str().unwrap() {
        "all" => check(case, &generators::all::<N, _>(alphabet).unwrap(), wide),
        "any" => check(case, &generators::any::<N, _>(alphabet).unwrap(), wide),
        "add" => check(case, &generators::add::<N, _>(alphabet).unwrap(), wide),
        _ => {
            let fold = |letters: &[i32; N]| match case["parameters"]["operator"].as_str().unwrap() {
                "max" => *letters.iter().max().unwrap(),
                "min" => *letters.iter().min().unwrap(),
                _ => letters.iter().product(),
            };
            check(case, &generators::operator(fold, alphabet).unwrap(), wide);
        }
    }
}

#[test]
fn prebuilt() {
    let mut seen = BTreeSet::new();
    for case in cases("generators") {
        let (name, given) = (case["generator"].as_str().unwrap(), &case["parameters"]);
        let word = |key: &str| get::<Word>(&given[key]);
        let alphabet = || word("input_alphabet");
        let automaton = |machine: Automaton<i32>| check(&case, &machine, |never| match *never {});
        seen.insert(name.to_owned());
        match name {
            "AnyLetter" => automaton(generators::any_letter(alphabet())),
            "AnyWord" => automaton(generators::any_word(alphabet())),
            "EmptyWord" => automaton(generators::empty_word()),
            "Word" => automaton(generators::word(word("word"))),
            "ContainsWord" => automaton(generators::contains_word(word("word"), alphabet())),
            "Identity" => check(&case, &generators::identity(alphabet()), wide),
            "CountSubblockOccurrences" => {
                check(&case, &generators::count_occurrences(word("block"), alphabet()), wide)
            }
            "Wait" => check(
                &case,
                &generators::wait(get(&given["threshold"]), 0, alphabet()).unwrap(),
                wide,
            ),
            "sub" => check(&case, &generators::sub(alphabet()).unwrap(), wide),
            "weight" => {
                check(&case, &generators::weight_with(get(&given["zero"]), alphabet()), wide)
            }
            "abs" => check(&case, &generators::abs(alphabet()), wide),
            "GrayCode" => check(&case, &generators::gray_code(), wide),
            "Recursion" => {
                let rule = |r: &Value| {
                    Rule::new(
                        (get(&r["K"]), get(&r["r"])),
                        (get(&r["k"]), get(&r["s"])),
                        get::<Word>(&r["t"]),
                    )
                };
                let (rules, values) = (
                    given["rules"].as_array().unwrap().iter().map(rule),
                    get::<Vec<_>>(&given["initial_values"]),
                );
                check(
                    &case,
                    &generators::recursion(get(&given["base"]), rules, values).unwrap(),
                    wide,
                );
            }
            _ if given["number_of_operands"] == 2 => on_tuples::<2>(&case, alphabet()),
            _ => on_tuples::<3>(&case, alphabet()),
        }
    }
    assert_eq!(seen.len(), 17);
}
