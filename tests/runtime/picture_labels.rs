//! What the labels of pictures and the rows of tables say.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use fsm::formats::Notation;
use fsm::generators::{identity, map, word};
use fsm::{Automaton, Letter, Transducer};
use fsm_runtime::__private::summary::{figure, legend, rows};

use crate::drawn;

/// The table, one string to a row.
fn table<I: Letter, O: Letter>(machine: &Transducer<I, O>) -> Vec<String> {
    let rows = rows(machine, usize::MAX).rows.into_iter();
    rows.map(|row| {
        let writes = row.writes.map(|word| format!(" | {word}")).unwrap_or_default();
        format!("{}: {}{writes} > {}", row.state, row.reads, row.next.unwrap_or("accept".into()))
    })
    .collect()
}

/// The lines of the one loop of a machine with one state.
fn only_label(dot: &str) -> &str {
    dot.split("s0 -> s0 [label=\"").nth(1).unwrap().split("\"];").next().unwrap()
}

#[test]
fn copied_and_shifted_letters_share_a_line() {
    assert_eq!(
        table(&drawn::slip_encoder()),
        [
            "Frame: 192 | 219 220 > Frame",
            "Frame: 219 | 219 221 > Frame",
            "Frame: other | x > Frame",
            "Frame: $ | 192 > accept"
        ]
    );
    assert_eq!(
        table(&drawn::signed_radix_16()),
        [
            "0: 0..=7 | x > 0",
            "0: 8..=15 | x-16 > 1",
            "0: $ | 0 > accept",
            "1: 0..=6 | x+1 > 0",
            "1: 7..=15 | x-15 > 1",
            "1: $ | 1 > accept"
        ]
    );
    let capitals = map(char::to_ascii_uppercase, ('A'..='Z').chain('a'..='z'));
    assert_eq!(only_label(&capitals.to_dot()), r"A..=Z | •\na..=z | •-32");
    assert_eq!(only_label(&identity(["if", "in", "other"]).to_dot()), r#"if, in, \"other\" | •"#);
    // Two letters are clearer as they are.
    assert_eq!(only_label(&identity(0..=1).to_dot()), r"0 | 0\n1 | 1");
    let wrapped = map(|byte: &Option<u8>| byte.map(Ok::<u8, ()>), (0..=9).map(Some));
    assert_eq!(only_label(&wrapped.to_dot()), "Some(0..=9) | Some(Ok(x))");
    // This shift is too large for any integer type, so the letters stay apart.
    assert_eq!(table(&map(|n: &i128| n + i128::MAX + 9, [-12, -11, -10])).len(), 4);
}

type Step = (String, i32, Vec<i32>, String);

/// The transitions that the rows stand for, by the rules that the manual gives.
fn expand(machine: &Transducer<i32, i32>) -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::new();
    for row in rows(machine, usize::MAX).rows {
        let Some(next) = row.next else { continue };
        let mut letters = Vec::new();
        for item in row.reads.split(", ") {
            if item == "other" {
                let is_read = |letter| steps.iter().any(|s| s.0 == row.state && s.1 == letter);
                letters.extend(machine.input_alphabet().iter().filter(|&&letter| !is_read(letter)));
            } else {
                let (first, last) = item.split_once("..=").unwrap_or((item, item));
                letters.extend(first.parse::<i32>().unwrap()..=last.parse().unwrap());
            }
        }
        for letter in letters {
            let value = |part: &str| match part.strip_prefix('x') {
                Some("") => letter,
                Some(shift) => letter + shift.parse::<i32>().unwrap(),
                None => part.parse().unwrap(),
            };
            let parts = row.writes.as_deref().unwrap_or("ε").split(' ').filter(|&part| part != "ε");
            steps.push((row.state.clone(), letter, parts.map(value).collect(), next.clone()));
        }
    }
    steps.sort();
    steps
}

#[test]
fn merged_rows_say_exactly_what_the_transitions_do() {
    let rng = &mut Rng::with_seed(15);
    let (mut row_count, mut step_count) = (0, 0);
    for round in 0..300 {
        let mut alphabet: Vec<i32> = (-8..40).filter(|_| rng.u8(..10) > 0).collect();
        if round % 3 == 0 {
            rng.shuffle(&mut alphabet);
        }
        // A rule is a target and, for each letter written, a factor and a summand.
        let rule = |rng: &mut Rng| {
            let parts = (0..rng.usize(..=3)).map(|_| (rng.i32(0..=1), rng.i32(-2..=2)));
            (parts.collect::<Vec<_>>(), rng.usize(..2))
        };
        let mut machine = Transducer::new([]);
        let states = ["a", "b"].map(|name| machine.add_state(name));
        let mut steps = BTreeSet::new();
        for from in states {
            let rules = [rule(rng), rule(rng), rule(rng)];
            let mut current = 0;
            for &letter in &alphabet {
                // Every other machine has letters with no transition, or with two.
                let copies = if round % 2 == 0 && rng.u8(..8) == 0 { rng.usize(..=2) } else { 1 };
                for _ in 0..copies {
                    if copies == 2 || rng.u8(..6) == 0 {
                        current = rng.usize(..rules.len());
                    }
                    let (parts, to) = &rules[current];
                    let word: Vec<_> = parts.iter().map(|(by, plus)| by * letter + plus).collect();
                    machine.add_transition(from, states[*to], [letter], word.clone()).unwrap();
                    let [from, to] = [from, states[*to]].map(|state| machine.state_name(state));
                    steps.insert((from, letter, word, to));
                }
            }
        }
        row_count += table(&machine).len();
        step_count += steps.len();
        assert_eq!(expand(&machine), Vec::from_iter(steps), "{:#?}", table(&machine));
    }
    assert!(5 * row_count < step_count, "{row_count} rows for {step_count} transitions");
}

/// A byte that prints in a way that depends on its value, as the letters of one machine may.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Written(u8);

impl fmt::Debug for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 % 3 {
            0 => write!(f, "b'{}'", self.0.escape_ascii()),
            1 => write!(f, "{:#04x}", self.0),
            _ => write!(f, "{}", self.0),
        }
    }
}

#[test]
fn bytes_merge_however_they_print_and_are_shown_as_asked() {
    let all = map(|byte: &Written| byte.0, (0..=255).map(Written));
    assert_eq!(table(&all)[0], r"0: b'\x00'..=b'\xff' | x > 0");
    let next = map(|byte: &Written| Written(byte.0 + 1), (b'c'..=b'y').map(Written));
    assert_eq!(only_label(&next.to_dot()), "b'c'..=0x79 | x+1");

    let shown = |input, output| {
        let picture = map(|_| 10, [0, b'\'', b'a', b'b', b'c'].map(Written)).picture();
        only_label(&picture.input_notation(input).output_notation(output).to_dot())
            .replace(r"\\", r"\")
    };
    assert_eq!(shown(Notation::Decimal, Notation::Hexadecimal), r"0, 39 | 0x0a\n97..=99 | 0x0a");
    assert_eq!(shown(Notation::Hexadecimal, Notation::Debug), r"0x00, 0x27 | 10\n0x61..=0x63 | 10");
    assert_eq!(
        shown(Notation::ByteCharacters, Notation::ByteCharacters),
        r"0x00, b'\'' | b'\n'\nb'a'..=b'c' | b'\n'"
    );
}

#[test]
fn combining_marks_are_text() {
    let letters = ["e\u{301}", "\u{308}", "a\u{308}!", "\u{fe0f}", r"\u{301}", "हिंदी"];
    let arcs = letters.map(|letter| ("n\u{303}", letter, [letter]));
    let machine = Automaton::from_arcs(arcs, ["n\u{303}"], [""; 0]);
    let shown: BTreeSet<_> = rows(&machine, 9).rows.into_iter().map(|row| row.reads).collect();
    let expected =
        ["e\u{301}", "◌\u{308}", "\"a\u{308}!\"", r#""\u{fe0f}""#, r#""\\u{301}""#, "हिंदी"];
    assert_eq!(shown, expected.map(String::from).into());
    for picture in [machine.to_svg(), machine.to_dot(), machine.to_mermaid()] {
        assert!(picture.contains("n\u{303}") && picture.contains("e\u{301}"), "{picture}");
    }
    assert!(machine.to_tikz().contains(r"\~{n}") && machine.to_tikz().contains(r"\'{e}"));
}

#[test]
fn a_legend_names_only_what_is_shown() {
    assert_eq!(
        figure(&drawn::signed_radix_16()).unwrap().legend.unwrap(),
        "Here a double outline marks a state where the input may end, `|` separates what is read \
         from what is written, `$` is the end of the input, and `x` is the value that was read."
    );
    assert_eq!(legend(&word("ab".chars()).picture().final_arrows(true)), None);
    assert_eq!(rows(&word("ε$".chars()), 2).legend, None);
    assert_eq!(rows(&word("ε$".chars()), 3).legend.unwrap(), "Here `$` is the end of the input.");
    let plural = figure(&drawn::plural()).unwrap().legend.unwrap();
    assert!(["`ε`", "`•`", "`other`", "diagonal"].iter().all(|part| plural.contains(part)));
}

#[test]
fn large_machines_get_some_rows_and_no_picture() {
    let counter = |states: u32, factor: u32| {
        let step = |&state: &u32, &byte: &u32| Some(((state + 1) % states, [byte * factor]));
        Transducer::from_fn(0..256, 0, step, |_| Some([])).unwrap()
    };
    let first = rows(&counter(400, 1), 300);
    assert!(first.is_cut && first.rows.len() == 300 && first.rows[299].state == "149");
    assert!(!rows(&counter(150, 1), 300).is_cut);
    // Too many states, too many lines, and too wide.
    assert!(figure(&counter(400, 1)).is_none());
    assert!(figure(&counter(2, 2)).is_none());
    assert!(figure(&word(["a".repeat(200)])).is_none());
    assert!(figure(&Automaton::<u8>::new([])).is_none());
    assert_eq!(figure(&counter(12, 1)).unwrap().svg, counter(12, 1).to_svg());
}
