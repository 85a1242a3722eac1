//! The formats against the real tools. `.ci/tools` runs these; they need Graphviz, pdfLaTeX with TikZ,
//! OpenFST, foma and HFST.

#[allow(dead_code)]
#[path = "support/model.rs"]
mod model;

use std::io::Write;
use std::process::{Command, Stdio};

use fsm::formats::AttReader;
use fsm::generators::{jsf, three_halves, wnaf};
use fsm::{Automaton, Transducer};
use model::{Model, cases, get, outputs, words};

/// Runs a shell command in a folder of its own, with the given files and input.
fn shell(folder: &str, files: &[(&str, &str)], command: &str, input: &str) -> String {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    std::fs::create_dir_all(&folder).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let mut bash = Command::new("bash");
    bash.args(["-eo", "pipefail", "-c", command]).current_dir(folder);
    let mut child =
        bash.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [printed, complaints] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success() && complaints.is_empty(), "{command}\n{printed}\n{complaints}");
    printed
}

const NAMES: [&str; 9] = [
    "a_b",
    "\"quoted\\",
    r"\N \input{x} $&#%^~",
    "<b>&amp;</b>",
    "}];--",
    "two\nlines",
    "",
    "é→😀",
    "[*]",
];

/// Names and letters that mean something in some format, with empty labels and several loops.
fn hostile() -> Transducer<char, String> {
    let letters = "\"\\{}%$_&<|,\n\0ε";
    let ring = NAMES
        .iter()
        .zip(NAMES.iter().cycle().skip(1))
        .zip(letters.chars())
        .map(|((from, to), c)| (from, to, Some(c), vec![to.to_string()]));
    let loops = letters.chars().map(Some).chain([None]).map(|c| (&NAMES[0], &NAMES[0], c, vec![]));
    Transducer::from_transitions(
        ring.chain(loops),
        &NAMES[..2],
        [(&NAMES[2], vec!["]".to_owned()])],
    )
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_takes_the_output() {
    let svg = shell("dot", &[], "dot -Tsvg", &hostile().to_dot());
    for text in [
        "a_b",
        "&quot;quoted\\",
        r"\N \input{x} $&amp;#%^~",
        "&lt;b&gt;&amp;amp;&lt;/b&gt;",
        r"two\nlines",
    ] {
        assert!(svg.contains(&format!(">{text}</text>")), "{text} in {svg}");
    }
    let many_labels = fsm::generators::identity(0..3000).to_dot();
    for dot in [three_halves().unwrap().to_dot(), Automaton::<u8>::new([]).to_dot(), many_labels] {
        assert!(shell("dot", &[], "dot -Tcanon", &dot).contains("digraph"));
    }
}

#[test]
#[ignore = "needs pdfLaTeX"]
fn pdflatex_takes_the_output() {
    let whole = [
        hostile().picture(),
        jsf().unwrap().picture(),
        wnaf(8).unwrap().picture(),
        Automaton::<u8>::new([]).picture(),
    ];
    let included = format!(
        r"\documentclass{{article}}\usepackage{{tikz}}\usetikzlibrary{{automata}}\begin{{document}}{}\end{{document}}",
        three_halves().unwrap().to_tikz(),
    );
    for document in
        whole.map(|picture| picture.standalone(true).to_tikz()).into_iter().chain([included])
    {
        let log = shell(
            "tikz",
            &[("picture.tex", &document)],
            "pdflatex -halt-on-error -interaction=nonstopmode picture.tex",
            "",
        );
        assert!(log.contains("Output written on picture.pdf"), "{log}");
    }
}

#[test]
#[ignore = "needs OpenFST"]
fn openfst_round_trips_the_oracle() {
    let keys = ["machine", "a", "b"];
    let all = ["run", "pad", "automata", "combine", "moments", "paths"].into_iter().flat_map(cases);
    let models: Vec<Model> =
        all.flat_map(|case| keys.map(|key| case.get(key).map(get))).flatten().collect();
    assert!(models.len() > 290);
    for model in models {
        let (machine, script) = (
            model.build(),
            "fstcompile --isymbols=s --osymbols=s > m.fst; fstprint --isymbols=s --osymbols=s m.fst; echo =; fstprint m.fst",
        );
        let printed = shell("openfst", &[("s", &machine.att_symbols())], script, &machine.to_att());
        let (named, numbered) = printed.split_once("=\n").unwrap();
        for back in [
            Transducer::from_att(named),
            AttReader::new().symbols(machine.att_symbols()).unwrap().parse(numbered),
        ]
        .map(Result::unwrap)
        {
            match machine.is_equivalent(&back) {
                Ok(verdict) => assert!(verdict.holds(), "{model:?}"),
                // Equivalence is not decidable for relations.
                Err(_) => assert!(
                    words(&model.alphabet, 4)
                        .iter()
                        .all(|word| outputs(&back, word) == model.outputs(word))
                ),
            }
        }
    }
    let script = "fstcompile --isymbols=s --osymbols=s | fstprint --isymbols=s --osymbols=s";
    let back = Transducer::from_att(shell(
        "openfst",
        &[("s", &hostile().att_symbols())],
        script,
        &hostile().to_att(),
    ))
    .unwrap();
    for word in hostile().language(3).unwrap() {
        let [ours, theirs] = [&hostile(), &back].map(|machine| {
            let runs = machine.branches(&word).unwrap().into_iter().filter(|run| run.accepted);
            runs.map(|run| run.output).collect::<std::collections::BTreeSet<_>>()
        });
        assert!(ours == theirs && !ours.is_empty());
    }
}

fsm::transducer! {
    machine Plural<char, char> = from_att("examples/plural/plural.att", ' '..='~');
}

#[test]
#[ignore = "needs foma and HFST"]
fn a_rule_gives_fomas_answers() {
    let script =
        format!("{}save stack plural.bin\n", include_str!("../examples/plural/plural.foma"));
    let fresh = shell(
        "foma",
        &[("plural.foma", &script)],
        "foma -q -f plural.foma > /dev/null; cat plural.att",
        "",
    );
    let through_hfst = shell("foma", &[], "hfst-txt2fst plural.att | hfst-fst2txt", "");
    for text in [fresh, through_hfst] {
        let rule = AttReader::new().alphabet(' '..='~').parse(text).unwrap();
        assert!(Plural::TABLE.to_transducer().is_equivalent(&rule).unwrap().holds());
    }

    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = ["y", "+s", "+", "s", "ch", "sh", "x", "a", "fl", " ", "0", "Q", "?"];
    let texts: Vec<String> = (0..1000)
        .map(|_| (0..rng.usize(1..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect())
        .collect();
    let answers = shell("foma", &[], "flookup -i -x -w '' plural.bin", &(texts.join("\n") + "\n"));
    let ours: Vec<String> = texts
        .iter()
        .map(|text| Plural::iter(text.chars()).collect::<Result<_, _>>().unwrap())
        .collect();
    assert_eq!(answers.lines().collect::<Vec<_>>(), ours);
}
