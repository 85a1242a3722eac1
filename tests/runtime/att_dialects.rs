//! Where the tools disagree about AT&T text. `tests/tools.rs` asks the tools themselves.

use fastrand::Rng;
use fsm::formats::Dialect::{Foma, Hfst, Lttoolbox, OpenFst};
use fsm::formats::{AttReader, Dialect};
use fsm::generators::{identity, word};
use fsm::{Automaton, Transducer};

use crate::model::{Model, outputs, words};

fn file(name: &str) -> String {
    let path = format!("{}/tests/data/att/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

fn unnamed() -> AttReader {
    AttReader::new()
}

fn named(dialect: Dialect) -> AttReader {
    AttReader::new().dialect(dialect)
}

/// All that a small machine does, as `input:output`, in ascending order.
#[track_caller]
fn pairs(reader: &AttReader, text: &str) -> Vec<String> {
    let machine: Transducer<String, String> = reader.parse(text).unwrap();
    let mut pairs = Vec::new();
    for word in machine.language(4).unwrap() {
        for run in machine.branches(&word).unwrap().into_iter().filter(|run| run.accepted) {
            pairs.push(format!("{}:{}", word.concat(), run.output.concat()));
        }
    }
    pairs.sort();
    pairs
}

#[track_caller]
fn refused(reader: &AttReader, text: &str, line: usize, part: &str) {
    let message = reader.parse::<String, String>(text).unwrap_err().to_string();
    assert!(message.starts_with(&format!("line {line}: ")) && message.contains(part), "{message}");
}

#[test]
fn the_start_depends_on_the_dialect() {
    let text = file("start-not-first.att");
    for dialect in [Foma, Hfst, Lttoolbox] {
        assert_eq!(pairs(&named(dialect), &text), ["ab:ab"]);
        assert!(pairs(&named(dialect), "1\t2\tb\tb\n2\n").is_empty());
    }
    assert_eq!(pairs(&named(OpenFst), &text), ["b:b"]);
    assert_eq!(pairs(&unnamed(), &text), ["b:b"]);
}

#[test]
fn written_text_starts_at_zero_and_reads_back() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..60 {
        let mut model = Model::nondeterministic(rng, true);
        model.initial[0] = rng.usize(..model.states);
        let machine = model.build();
        assert_eq!(machine.to_att_for(OpenFst).unwrap(), machine.to_att());
        for dialect in [OpenFst, Foma, Hfst] {
            let text = machine.to_att_for(dialect).unwrap();
            assert!(text.is_empty() || text.starts_with('0'), "{text}");
            let back = named(dialect).symbolic_labels().parse(&text).unwrap();
            for word in words(&[0, 1], 3) {
                assert_eq!(outputs(&back, &word), model.outputs(&word), "{text}");
            }
        }
    }
}

#[test]
fn a_letter_is_spelled_for_the_tool_or_refused() {
    let long = "x".repeat(100);
    for (letter, symbols) in [
        (" ", [Some(" "), Some("@_SPACE_@"), Some(" ")]),
        ("\t", [None, Some("@_TAB_@"), Some("@_TAB_@")]),
        ("\r", [Some("\r"), None, Some("\r")]),
        ("ε", [Some("ε"), Some("ε"), None]),
        ("a b", [Some("a b"), Some("a@_SPACE_@b"), None]),
        ("0.5", [Some("0.5"), Some("0.5"), None]),
        ("@_TAB_@", [Some("@_TAB_@"), None, None]),
        (&long, [Some(&long[..]), None, None]),
        ("<eps>", [Some("<eps>"); 3]),
        ("\n", [None; 3]),
        ("\0", [None; 3]),
        ("", [None; 3]),
        ("@0@", [None; 3]),
        ("@P.a.b@", [None; 3]),
    ] {
        for (dialect, symbol) in [Foma, Hfst, Lttoolbox].into_iter().zip(symbols) {
            let written = word([letter]).to_att_for(dialect);
            let Some(symbol) = symbol else {
                let start = format!("the letter {letter:?} cannot be written for {dialect}: ");
                assert!(written.unwrap_err().to_string().starts_with(&start));
                continue;
            };
            let text = written.unwrap();
            assert_eq!(text, format!("0\t1\t{symbol}\t{symbol}\n1\n"));
            assert_eq!(pairs(&named(dialect), &text), [format!("{letter}:{letter}")]);
        }
    }
    let unused_newline = word(['a']).union(&Automaton::new(['\n']));
    assert!(unused_newline.to_att_for(Foma).is_ok());
}

#[test]
fn a_comma_within_a_string_keeps_its_space() {
    let machine = identity([("a, b".to_owned(), 1), ("a,b".to_owned(), 1)]);
    assert_eq!(Transducer::from_att(machine.to_att()).unwrap(), machine);
}

#[test]
fn each_side_has_its_table() {
    let inputs = unnamed().input_symbols(file("ab.syms")).unwrap();
    let both = inputs.clone().output_symbols(file("xy.syms")).unwrap();
    assert_eq!(pairs(&both, &file("two-tables.att")), ["ab:yx"]);
    assert_eq!(pairs(&both, "0 1 a y\n1 2 b <eps>\n2"), ["ab:y"]);
    assert_eq!(pairs(&both, "0 1 1\n1"), ["a:a"]);
    assert_eq!(pairs(&inputs, "0 1 a 7\n1 2 b 0\n2"), ["ab:7"]);
    refused(&both, "0 1 a y\n1 2 b b\n2", 2, "the label b is not in the symbol table");
    refused(&both, "0 1 1 1\n1 2 3 1\n2", 2, "the label 3 is not in the symbol table");
}

#[test]
fn a_table_says_which_label_is_empty() {
    let reader = unnamed().symbols(file("eps.syms")).unwrap();
    assert_eq!(pairs(&reader, &file("eps-name.att")), ["a:b"]);
    let reader = unnamed().symbols("- 0\nε 1\n<eps> 2").unwrap();
    assert_eq!(pairs(&reader, "0 1 ε -\n1 2 - <eps>\n2"), ["ε:<eps>"]);
    assert_eq!(pairs(&reader, "0 1 1 0\n1 2 0 2\n2"), ["ε:<eps>"]);
}

#[test]
fn digits_may_be_symbols_or_numbers() {
    let table = "<eps> 0\n0 1\n1 2";
    let text = "0 1 1 0\n1";
    let reader = named(OpenFst).symbols(table).unwrap();
    refused(&reader, text, 1, "symbolic_labels()");
    assert_eq!(pairs(&reader.clone().symbolic_labels(), text), ["1:0"]);
    assert_eq!(pairs(&reader.numbered_labels(), text), ["0:"]);

    let reader = unnamed().symbols(table).unwrap();
    assert_eq!(pairs(&reader, text), ["0:"]);
    refused(&reader, &identity(0..=1).to_att(), 1, "symbolic_labels()");
    refused(&reader, "0 1 0 1\n1 0 0 0\n1", 1, "symbolic_labels()");

    refused(&named(OpenFst), text, 1, "numbered_labels()");
    assert_eq!(pairs(&named(OpenFst).numbered_labels(), text), ["1:"]);
    assert_eq!(pairs(&named(OpenFst).symbolic_labels(), text), ["1:0"]);
    assert_eq!(pairs(&unnamed(), text), ["1:0"]);
}

#[test]
fn epsilon_is_a_letter_if_the_empty_label_is_spelled_otherwise() {
    for reader in [unnamed(), named(Hfst), named(Lttoolbox)] {
        assert_eq!(pairs(&reader, &file("lt-hfst.att")), ["a b:c<n>", "λεω:λεω"]);
    }
    assert_eq!(pairs(&unnamed(), "0 1 ε <eps>\n1"), ["ε:"]);
    assert_eq!(pairs(&unnamed(), "0 1 ε @_SPACE_@\n1"), ["ε: "]);
    assert_eq!(pairs(&unnamed(), "0 1 ε a\n1"), [":a"]);
}

#[test]
fn a_doubtful_empty_label_needs_a_dialect() {
    let greek = "0\t1\tλ\tε\n1\n";
    refused(&unnamed(), greek, 1, "dialect(Dialect::Foma)");
    assert_eq!(pairs(&named(Foma), greek), ["λ:ε"]);
    assert_eq!(pairs(&named(OpenFst), greek), ["λ:ε"]);
    assert_eq!(pairs(&named(Lttoolbox), greek), ["λ:"]);
    refused(&unnamed(), "0\t1\ta\tε\t0.000000\n1\t0.000000\n", 1, "dialect");
    refused(&named(OpenFst), "0 1 a ε\n1", 1, "symbols(table)");

    let both = "0\t1\t<eps>\t@0@\n1\n";
    refused(&unnamed(), both, 1, "dialect(Dialect::Hfst)");
    assert_eq!(pairs(&named(Hfst), both), ["<eps>:"]);
    assert_eq!(pairs(&named(OpenFst), both), [":@0@"]);
}

#[test]
fn symbols_keep_their_white_space() {
    for (text, pair) in [
        (file("foma-tab.att"), "ab:\tb"),
        (file("foma-tab3.att"), "\tb:\tb"),
        (file("foma-multispace.att"), "New York:NY"),
        (file("foma-multispace3.att"), "xy: +y"),
        ("0\t1\t\t\ta\n1\n".into(), "\t:a"),
        ("0\t1\t  \t \n1\n".into(), "  : "),
        ("0\t1\ta\t\t\t0.000000\t\n1\t0.000000\n".into(), "a:\t"),
    ] {
        let saved = [text.replace('\n', "\r\n"), format!("\u{feff}{text}"), text];
        for reader in [unnamed(), named(Foma), named(Lttoolbox)] {
            for text in &saved {
                assert_eq!(pairs(&reader, text), [pair], "{text:?}");
            }
        }
    }
    for (name, pair) in [("foma-tab.att", "ab:\tb"), ("foma-multispace3.att", "xy: +y")] {
        assert_eq!(pairs(&unnamed(), &file(name).replace('\n', "  \n")), [pair]);
    }
    let lost_space = Transducer::<char, char>::from_att(file("foma-multispace3.att"));
    assert!(lost_space.unwrap_err().to_string().contains("\" +\" is not a letter"));
}

#[test]
fn a_line_break_can_be_a_symbol() {
    for reader in [unnamed(), named(Foma), named(Hfst)] {
        assert_eq!(pairs(&reader, "0\t1\t\n\t\r\n1\t2\ta\t\n\n2\n"), ["\na:\r\n"]);
        refused(&reader, "0\t1\ta\t\n\n1\t0.5\n", 3, "weight");
    }
}

#[test]
fn a_space_that_may_be_stray_needs_a_dialect() {
    for (text, kept) in [("0\t1\ta\tb \n1\n", "a:b "), ("0\t1\ta\tb 0\n1\n", "a:b 0")] {
        refused(&unnamed(), text, 1, "dialect(Dialect::Foma)");
        assert_eq!(pairs(&named(Foma), text), [kept]);
        assert_eq!(pairs(&named(OpenFst), text), ["a:b"]);
        // With its space, the symbol would not be a character.
        assert_eq!(Transducer::<char, char>::from_att(text).unwrap().run(['a']).unwrap(), ['b']);
    }
    assert_eq!(pairs(&unnamed(), "0\t1\ta\t\t\n1\t\t\t\t\n"), ["a:a"]);
    refused(&unnamed(), "0 1 a b\0\n1", 1, "null character");
}

#[test]
fn a_declared_acceptor_has_weights_in_the_fourth_field() {
    let (zeros, integers) =
        (file("acceptor-show-weight-one.att"), file("acceptor-int-weights.att"));
    for reader in [unnamed().acceptor(), named(OpenFst).acceptor()] {
        assert_eq!(pairs(&reader, &zeros), ["ab:ab"]);
        assert_eq!(pairs(&reader, "0 1 a a\n1"), ["a:a"]);
        refused(&reader, &integers, 1, "the weight 1 is not zero");
        refused(&reader, "0 1 1 1\n1", 1, "the weight 1 is not zero");
        refused(&reader, "0 1 a\n1 2 a b\n2", 2, "`b` stands where a weight belongs");
    }
    assert_eq!(pairs(&named(Foma).acceptor(), "0\t1\t1\t1\n1\n"), ["1:1"]);
    refused(&unnamed(), &zeros, 1, "acceptor()");
    assert_eq!(pairs(&named(OpenFst), &zeros), ["ab:00"]);
    assert_eq!(pairs(&unnamed(), &integers), ["ab:12"]);
}

#[test]
fn a_dropped_field_is_an_error_at_its_line() {
    let numbers = file("dropped-field-num.att");
    refused(&unnamed(), &numbers, 2, "acceptor()");
    assert!(Automaton::<u8>::from_att(&numbers).unwrap_err().to_string().starts_with("line 2"));
    assert_eq!(pairs(&unnamed().acceptor(), &numbers), ["011:011"]);
    let weighted = "0\t1\ta\tb\t0.000000\n1\t2\tc\t0.000000\n2\t0.000000\n";
    refused(&unnamed(), weighted, 2, "one label");
    for &dialect in Dialect::ALL {
        for text in [&numbers, &file("dropped-field.att"), weighted] {
            refused(&named(dialect), text, 2, "one label");
        }
    }
    refused(&named(Foma), "0\t1\tNew York\n1\n", 1, "one label");
    assert_eq!(pairs(&named(OpenFst), "0 1 a\n1"), ["a:a"]);
}

#[test]
fn an_infinite_weight_means_never() {
    for reader in [unnamed(), named(OpenFst), named(Hfst)] {
        assert!(pairs(&reader, &file("final-then-infinity.att")).is_empty());
        assert_eq!(pairs(&reader, "0 1 a a\n1 Infinity\n1"), ["a:a"]);
        assert_eq!(pairs(&reader, &file("arc-infinity.att")), ["b:b"]);
        refused(&reader, "0 1 a a -Infinity\n1", 1, "not zero");
    }
    assert_eq!(pairs(&unnamed(), "0 1 a Infinity\n0 1 b\n1"), ["b:b"]);
}

#[test]
fn lttoolbox_has_sections() {
    let text = file("lt-two-sections.att");
    assert_eq!(pairs(&named(Lttoolbox), &text), [".:.", "a b:c<n>", "λω:λω"]);
    assert_eq!(pairs(&named(Lttoolbox), "0\t1\ta\ta\n1\n--\n--\n1\t0\tb\tb\n0\n"), ["a:a", "b:b"]);
    refused(&unnamed(), &text, 3, "dialect(Dialect::Lttoolbox)");
    refused(&named(Hfst), &text, 3, "a second machine");
}

#[test]
fn a_space_has_a_name() {
    let text = "0 1 <space> <space>\n1";
    let machine = Transducer::<char, String>::from_att(text).unwrap();
    assert_eq!(machine.run([' ']).unwrap(), ["<space>"]);
    let tabled: Automaton<char> =
        unnamed().symbols("<space> 32").unwrap().parse("0 1 32\n1").unwrap();
    assert!(tabled.accepts([' ']));
}

#[test]
fn a_dialect_has_a_name() {
    for &dialect in Dialect::ALL {
        assert_eq!(dialect.to_string().parse(), Ok(dialect));
    }
    assert_eq!("OpenFST".parse(), Ok(OpenFst));
    assert!("xfst".parse::<Dialect>().unwrap_err().to_string().contains("`lttoolbox`"));
}

#[test]
fn no_option_makes_mutated_text_panic() {
    let rng = &mut Rng::with_seed(4);
    let pieces = ["\t", "\t", " ", "\n", "\r", "0", "1", "ε", "@0@", "--\n", "inf", "\u{feff}", ""];
    let mut readers = vec![unnamed(), unnamed().acceptor(), unnamed().symbols("0 1\n1 2").unwrap()];
    readers.extend(Dialect::ALL.iter().map(|&dialect| named(dialect)));
    let mut accepted = 0;
    for _ in 0..2000 {
        let mut parts: Vec<_> = "0|\t|1|\t|1|\t|1|\n|1|\t|0|\t|0|\t|0|\n|1|\n".split('|').collect();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..parts.len());
            parts[at] = pieces[rng.usize(..pieces.len())];
        }
        let text = parts.concat();
        accepted += readers.iter().filter(|r| r.parse::<String, String>(&text).is_ok()).count();
    }
    assert!((500..10_000).contains(&accepted), "{accepted}");
}
