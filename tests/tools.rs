//! The formats against the real tools. `.ci/tools` runs these; they need Graphviz, pdfLaTeX with TikZ,
//! OpenFST, foma, HFST and lttoolbox.

#[allow(dead_code)]
#[path = "support/model.rs"]
mod model;

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use fsm::formats::{AttReader, Dialect};
use fsm::generators::{identity, jsf, three_halves, wnaf, word};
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
    "é→😀e\u{301}\u{302} \u{327}c\u{327}",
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
    let many_labels = identity(0..3000).to_dot();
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
        [three_halves().unwrap().to_tikz(), wnaf(4).unwrap().to_tikz()].join("\n"),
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
        assert!(
            log.contains("Output written on picture.pdf") && !log.contains("Overfull"),
            "{log}"
        );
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
            runs.map(|run| run.output).collect::<BTreeSet<_>>()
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

type Text = Transducer<char, char>;

/// Each accepted input of up to five letters, with each of its outputs.
fn pairs(machine: &Text) -> BTreeSet<(String, String)> {
    let mut pairs = BTreeSet::new();
    for word in machine.language(5).unwrap() {
        for run in machine.branches(&word).unwrap().into_iter().filter(|run| run.accepted) {
            pairs.insert((word.iter().collect(), run.output.iter().collect()));
        }
    }
    pairs
}

fn rewrite(input: &str, output: &str) -> Text {
    let letters = |text: &str| text.chars().collect::<Vec<_>>();
    Transducer::from_transitions([(0, 1, letters(input), letters(output))], [0], [(1, [])])
}

/// A union, a reversal and a star, none of which starts at its first state.
fn late_starters() -> [Text; 3] {
    let either = rewrite("a b", "x").union(&rewrite("λ0", "y é@"));
    let machines =
        [either.clone(), either.reverse(), rewrite("c", "z").concat(&either.star()).reverse()];
    assert!(machines.iter().all(|machine| machine.initial_states().iter().any(|s| s.index() > 0)));
    machines
}

/// Has a tool load our text, and checks both what it answers and what it prints.
///
/// `look_up` gets one input a line, and prints `input<tab>output` for each answer.
fn agrees_with(dialect: Dialect, machine: &Text, load_and_print: &str, look_up: &str) {
    let folder = format!("agrees-{dialect}");
    let text = machine.to_att_for(dialect).unwrap();
    let expected = pairs(machine);
    assert!(!expected.is_empty());

    let printed = shell(&folder, &[("m.att", &text)], load_and_print, "");
    let back = AttReader::new().dialect(dialect).parse(&printed).unwrap();
    assert_eq!(pairs(&back), expected, "{printed}");

    let inputs: BTreeSet<_> = expected.iter().map(|(input, _)| format!("{input}\n")).collect();
    let answers = shell(&folder, &[], look_up, &(String::from_iter(inputs) + "b\n"));
    let answers = answers.lines().filter(|line| !line.contains("+?"));
    let found = answers.filter_map(|line| line.split_once('\t'));
    assert_eq!(
        found.map(|(a, b)| (a.into(), b.into())).collect::<BTreeSet<_>>(),
        expected,
        "{text}"
    );
}

#[test]
#[ignore = "needs foma"]
fn foma_agrees() {
    let load =
        "foma -q -e 'read att m.att' -e 'save stack m.bin' -e 'write att back.att' -s > /dev/null
                cat back.att";
    for machine in late_starters().iter().chain([&rewrite("ε?", "ε\u{a0}")]) {
        agrees_with(Dialect::Foma, machine, load, "flookup -i m.bin");
    }
}

#[test]
#[ignore = "needs HFST"]
fn hfst_agrees() {
    let load = "hfst-txt2fst m.att -o m.hfst; hfst-fst2txt m.hfst";
    let look_up = "hfst-lookup -q m.hfst | cut -f 1,2";
    for machine in late_starters().iter().chain([&rewrite("ε?", "ε\u{a0}")]) {
        agrees_with(Dialect::Hfst, machine, load, look_up);
    }
}

#[test]
#[ignore = "needs lttoolbox"]
fn lttoolbox_agrees() {
    let load = "export LC_ALL=C.UTF-8; lt-comp -S lr m.att m.bin > /dev/null; lt-print m.bin";
    // An answer is `^input/output$`, with a star for an unknown word and a backslash before `@`.
    let look_up = r#"export LC_ALL=C.UTF-8
        while IFS= read -r word; do echo "$word" | lt-proc m.bin; done |
        sed -n 's|\\||g; s|^^\([^/]*\)/\([^*].*\)\$$|\1\t\2|p'"#;
    let either = rewrite("a b", "xy").union(&rewrite("λo", "y é"));
    for machine in [either.reverse(), rewrite("c", "zz").concat(&either.star()).reverse(), either] {
        agrees_with(Dialect::Lttoolbox, &machine, load, look_up);
    }
}

#[test]
#[ignore = "needs foma and HFST"]
fn plain_text_starts_where_foma_and_hfst_do() {
    let machine = word("abc".chars()).reverse();
    assert_ne!(machine.initial_states()[0].index(), 0);
    let script = "foma -q -e 'read att m.att' -e 'print words' -s | tail -n 1
                  hfst-txt2fst m.att | hfst-fst2strings";
    assert_eq!(shell("plain", &[("m.att", &machine.to_att())], script, ""), "cba\ncba\n");
}

#[test]
#[ignore = "needs foma and HFST"]
fn white_space_in_symbols_is_read() {
    let expression = r#"a:"\u0009" " ":0 "New York":" +" "\u000a" "ε""#;
    let script = format!("regex {expression};\nwrite att m.att\n").replace("\"ε\"", "\"\\u03b5\"");
    let from_foma = shell("blanks", &[("s", &script)], "foma -q -f s > /dev/null; cat m.att", "");
    let expression = expression.replace("\\u0009", "\\t").replace("\\u000a", "\\n");
    let from_hfst = shell("blanks", &[], "hfst-regexp2fst | hfst-fst2txt", &expression);
    for (dialect, text) in [(Dialect::Foma, from_foma), (Dialect::Hfst, from_hfst)] {
        for reader in [AttReader::new(), AttReader::new().dialect(dialect)] {
            let machine: Transducer<String, String> = reader.parse(&text).unwrap();
            let output = machine.run(["a", " ", "New York", "\n", "ε"].map(String::from));
            assert_eq!(output.unwrap(), ["\t", " +", "\n", "ε"], "{text}");
        }
    }
}

#[test]
#[ignore = "needs lttoolbox"]
fn a_dictionary_is_the_union_of_its_sections() {
    let dictionary = r#"<dictionary><alphabet>abc</alphabet><sdefs/>
        <section id="a" type="standard"><e><p><l>a<b/>b</l><r>c&#9;</r></p></e></section>
        <section id="b" type="inconditional"><e><i>.</i></e></section></dictionary>"#;
    for print in ["lt-print", "lt-print -H"] {
        let script =
            format!("export LC_ALL=C.UTF-8; lt-comp lr d.dix d.bin > /dev/null; {print} d.bin");
        let text = shell("dictionary", &[("d.dix", dictionary)], &script, "");
        let machine = AttReader::new().dialect(Dialect::Lttoolbox).parse(text).unwrap();
        assert_eq!(pairs(&machine), pairs(&rewrite("a b", "c\t").union(&rewrite(".", "."))));
    }
}

#[test]
#[ignore = "needs OpenFST"]
fn openfst_agrees_on_tables_and_weights() {
    let (inputs, outputs) = ("eps 0\na 1\n<space> 2\n", "- 0\nx 1\nε 2\n");
    let files = [("i", inputs), ("o", outputs)];
    let reader = AttReader::new().dialect(Dialect::OpenFst).input_symbols(inputs).unwrap();
    let both = reader.clone().output_symbols(outputs).unwrap();

    let text = "2 0 a ε\n0 1 <space> -\n2 1 a x Infinity\n0\n1\n0 Infinity\n";
    let expected = pairs(&rewrite("a ", "ε"));
    assert_eq!(pairs(&both.parse(text).unwrap()), expected);
    for flags in ["", "--isymbols=i --osymbols=o", "--show_weight_one"] {
        let script = format!(
            "fstcompile --keep_state_numbering --isymbols=i --osymbols=o | fstprint {flags}"
        );
        let printed = shell("tables", &files, &script, text);
        assert_eq!(pairs(&both.parse(&printed).unwrap()), expected, "{printed}");
    }

    for flags in ["", "--isymbols=i", "--show_weight_one"] {
        let script = format!("fstcompile --acceptor --isymbols=i | fstprint --acceptor {flags}");
        let printed = shell("tables", &files, &script, "1 0 a\n0 2 eps\n1 2 <space> Infinity\n2\n");
        let machine = reader.clone().acceptor().parse(&printed).unwrap();
        assert_eq!(pairs(&machine), pairs(&rewrite("a", "a")), "{printed}");
    }
}
