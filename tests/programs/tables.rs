//! Random tables, beside the same rows compiled as a plain `match`.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use crate::scratch::Scratch;

/// The type of some states or letters, and four of its values.
struct Kind {
    ty: &'static str,
    values: [&'static str; 4],
    /// Patterns that are more than a choice of values, each with the values that it matches.
    patterns: &'static [(&'static str, &'static [usize])],
}

const STATES: [Kind; 4] = [
    Kind {
        ty: "i8",
        values: ["-1", "0", "1", "LIMIT"],
        patterns: &[("-1..=1", &[0, 1, 2]), ("1..", &[2, 3])],
    },
    Kind { ty: "Inner", values: ["Inner::A", "Inner::B", "Inner::C", "Inner::D"], patterns: &[] },
    Kind {
        ty: "left::Side",
        values: ["left::Side::A", "left::Side::B", "left::Side::C", "left::Side::D"],
        patterns: &[],
    },
    Kind {
        ty: "(u8, Inner)",
        values: ["(0, Inner::A)", "(0, Inner::B)", "(1, Inner::A)", "(2, Inner::B)"],
        patterns: &[("(0, _)", &[0, 1]), ("(_, Inner::B)", &[1, 3]), ("(1 | 2, _)", &[2, 3])],
    },
];

const LETTERS: [Kind; 5] = [
    Kind {
        ty: "i8",
        values: ["LIMIT", "-3", "0", "1"],
        patterns: &[("..0", &[1]), ("0..=LIMIT", &[0, 2, 3])],
    },
    Kind {
        ty: "char",
        values: ["'a'", "'b'", "'é'", "'\\n'"],
        patterns: &[("'a'..='z'", &[0, 1])],
    },
    Kind {
        ty: "right::Side",
        values: ["right::Side::D", "right::Side::B", "right::Side::A", "right::Side::C"],
        patterns: &[],
    },
    Kind {
        ty: "Option<u8>",
        values: ["None", "Some(0)", "Some(1)", "Some(200)"],
        patterns: &[("Some(_)", &[1, 2, 3]), ("Some(_value) if _value % 2 == 0", &[1, 3])],
    },
    Kind {
        ty: "(bool, u8)",
        values: ["(false, 0)", "(false, 1)", "(true, 0)", "(true, 1)"],
        patterns: &[("(true, ..)", &[2, 3]), ("(_flag, _bit) if _flag as u8 != _bit", &[1, 2])],
    },
];

const HEAD: &str = "
    mod left { #[derive(Clone, Copy, Debug, PartialEq)] pub enum Side { A, B, C, D } }
    mod right { #[derive(Clone, Copy, Debug, PartialEq)] pub enum Side { D, C, B, A } }

    /// Compares on all words of up to five letters.
    fn compare<M: fsm::Machine<Output = i16>, S: Copy>(
        letters: [M::Input; 4], initial: S, step: fn(S, M::Input) -> Option<(S, Vec<i16>)>, finish: fn(S) -> Option<Vec<i16>>,
    ) {
        for (len, code) in (0..=5).flat_map(|len| (0..1 << (2 * len)).map(move |code: usize| (len, code))) {
            let word = Vec::from_iter((0..len).map(|at| letters[code >> (2 * at) & 3]));
            let stepped = word.iter().try_fold((initial, Vec::new()), |(state, written), &letter| {
                step(state, letter).map(|(next, more)| (next, [written, more].concat()))
            });
            let expected = stepped.and_then(|(state, written)| Some([written, finish(state)?].concat()));
            let found: Option<Vec<_>> = M::iter(word).map(Result::ok).collect();
            assert_eq!(found, expected, \"{}, word {code} of {len}\", std::any::type_name::<M>());
        }
    }";

/// A pattern, its guard, and the values that it matches.
fn pattern(rng: &mut Rng, kind: &Kind) -> (String, String, Vec<usize>) {
    let (text, matched) = match (rng.u8(..5), rng.choice(kind.patterns)) {
        (0, _) => ("_".into(), vec![0, 1, 2, 3]),
        (1 | 2, Some(&(text, matched))) => (text.into(), matched.to_vec()),
        _ => {
            let chosen = Vec::from_iter(BTreeSet::from([rng.usize(..4), rng.usize(..4)]));
            (Vec::from_iter(chosen.iter().map(|&at| kind.values[at])).join(" | "), chosen)
        }
    };
    match text.split_once(" if ") {
        Some((text, guard)) => (text.into(), format!("if {guard}"), matched),
        None => (text, String::new(), matched),
    }
}

fn word(rng: &mut Rng) -> String {
    let letters =
        (0..rng.usize(..3)).map(|_| rng.choice(["0", "-7", "300", "LIMIT as i16 * 2"]).unwrap());
    format!("[{}]", Vec::from_iter(letters).join(", "))
}

#[test]
fn a_table_means_what_its_match_means() {
    let (rng, mut block, mut main) = (&mut Rng::with_seed(3), String::new(), String::new());
    for number in 0..40 {
        let (states, letters) = (&STATES[number % 4], &LETTERS[number % 5]);
        let (mut rows, mut arms, mut taken) = (String::new(), String::new(), BTreeSet::new());
        for _ in 0..8 {
            let ((from, _, sources), (letter, guard, read)) =
                (pattern(rng, states), pattern(rng, letters));
            // A row that earlier ones hide is an error.
            let known = taken.len();
            taken.extend(
                sources.iter().flat_map(|&source| read.iter().map(move |&letter| (source, letter))),
            );
            if taken.len() > known {
                let (to, word) = (states.values.get(rng.usize(..5)), word(rng));
                writeln!(rows, "({from}, {letter}) {guard} => ({}, {word}),", to.unwrap_or(&"_"))
                    .unwrap();
                writeln!(
                    arms,
                    "({from}, {letter}) {guard} => Some(({}, vec!{word})),",
                    to.unwrap_or(&"state")
                )
                .unwrap();
            }
        }
        // Every state is final or named by a row, so that every pattern has its states.
        let is_final = |at: usize| {
            at == 0 || at != number % 5 || !rows.contains(&format!("=> ({},", states.values[at]))
        };
        let finals = Vec::from_iter(
            (0..4).filter(|&at| is_final(at)).map(|at| (states.values[at], word(rng))),
        );
        let accept: String =
            finals.iter().map(|(state, word)| format!("{state} => {word}, ")).collect();
        let finish: String =
            finals.iter().map(|(state, word)| format!("{state} => Some(vec!{word}), ")).collect();
        let (input, initial) = (letters.values.join(", "), states.values[0]);
        writeln!(
            block,
            "#[allow(lost_rows)] #[only(Machine)] machine M{number}<{}, i16> {{
                input: [{input}], initial: {initial}, accept: [{accept}], table: {{ {rows} }},
            }}",
            letters.ty
        )
        .unwrap();
        writeln!(
            main,
            "compare::<M{number}, {}>([{input}], {initial},
                |state, letter| match (state, letter) {{ {arms} _ => None }},
                |state| match state {{ {finish} _ => None }});",
            states.ty
        )
        .unwrap();
    }
    let program = format!(
        "#![allow(unreachable_patterns, overlapping_range_endpoints)] {HEAD}
        fsm::transducer! {{
            const LIMIT: i8 = 5;
            #[derive(Clone, Copy)] enum Inner {{ A, B, C, D }}
            {block}
        }}
        fn main() {{ {main} }}"
    );
    Scratch::new("random-tables", &program).succeeds();
}
