//! AT&T text that commit 6661eb8 wrote keeps its meaning.

use std::collections::BTreeSet;

use fsm::formats::{AttReader, Dialect, Symbol};
use fsm::{NoOutput, Transducer};

/// Compares the file's machine with the original's answers for inputs of up to `longest` letters.
fn keeps_its_meaning<I: Symbol, O: Symbol>(name: &str, longest: usize) {
    let [text, table, pairs] = ["att", "syms", "pairs"].map(|ending| {
        let path = format!("{}/tests/data/v1-att/{name}.{ending}", env!("CARGO_MANIFEST_DIR"));
        std::fs::read_to_string(path).unwrap()
    });
    let with_table = AttReader::new().dialect(Dialect::OpenFst).symbolic_labels().symbols(table);
    for reader in [AttReader::new(), with_table.unwrap()] {
        let machine: Transducer<I, O> = reader.parse(&text).unwrap();
        let mut found = BTreeSet::new();
        for word in machine.language(longest).unwrap() {
            for run in machine.branches(&word).unwrap().into_iter().filter(|run| run.accepted) {
                found.insert(format!("{word:?} {:?}\n", run.output));
            }
        }
        assert_eq!(String::from_iter(found), pairs, "{name}");
    }
}

#[test]
fn automata() {
    for name in ["union", "reversal", "star", "late-start", "no-states", "empty-word"] {
        keeps_its_meaning::<char, NoOutput>(name, 4);
    }
}

#[test]
fn added_states() {
    keeps_its_meaning::<char, char>("several-starts", 4);
    keeps_its_meaning::<char, char>("final-outputs", 4);
    keeps_its_meaning::<char, char>("long-labels", 5);
}

#[test]
fn awkward_letters() {
    type Pair = (Option<i8>, char);
    keeps_its_meaning::<char, char>("escapes", 1);
    keeps_its_meaning::<char, char>("epsilon-letter", 4);
    keeps_its_meaning::<String, String>("strings", 1);
    keeps_its_meaning::<String, String>("like-weights", 4);
    keeps_its_meaning::<Pair, Pair>("tuples", 1);
}

#[test]
fn numbers() {
    for name in ["naf", "triple", "zeros"] {
        keeps_its_meaning::<i32, i32>(name, 4);
    }
}
