use fastrand::Rng;
use fsm::formats::AttReader;
use fsm::{Automaton, Error, Transducer};

use crate::model::{Model, outputs, words};

const PLAIN: &str = "3\t1\té\tx\n1\t3\t0\t<eps>\n1\t1\t<eps>\t<eps>\n1\n";

fn read(text: impl AsRef<[u8]>) -> Result<Transducer<char, char>, Error> {
    Transducer::from_att(text)
}

#[test]
fn round_trips() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..300 {
        let mut model = if round % 2 == 0 {
            Model::nondeterministic(rng, true)
        } else {
            Model::deterministic(rng, &[0, 1], 4, &[0, -1], (80, 50))
        };
        model.initial[0] = rng.usize(..model.states);
        let (back, inputs) = (
            Transducer::from_att(model.build().to_att()).unwrap(),
            Automaton::from_att(model.automaton().to_att()).unwrap(),
        );
        assert!(
            words(&[0, 1], 4).iter().all(|word| outputs(&back, word) == model.outputs(word)),
            "{model:?}"
        );
        assert!(inputs.is_equivalent(&model.automaton()).unwrap().holds());
    }
}

#[test]
fn any_letter_survives() {
    fn survives<L: fsm::formats::Symbol>(letters: Vec<L>) {
        let machine = fsm::generators::identity(letters);
        assert!(Transducer::from_att(machine.to_att()).unwrap() == machine, "{}", machine.to_att());
        assert!(machine.att_symbols().lines().all(|line| line.split_whitespace().count() == 2));
    }
    survives("0 \t\n\r\\'\"@ε\u{a0}\u{feff}\0😀".chars().collect());
    survives(
        ["", "<eps>", "@0@", "a b", "@_SPACE_@", "@P.a.b@", "@_IDENTITY_SYMBOL_@", "--", "0.5"]
            .map(String::from)
            .to_vec(),
    );
    survives(vec![(Some(-1), ','), (None, ')'), (Some(0), ' '), (None, '\'')]);
    assert_eq!(fsm::generators::identity(-1..=0).att_symbols(), "<eps>\t0\n-1\t1\n0\t2\n");
}

#[test]
fn however_it_was_saved() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{}", PLAIN.replace('\n', "\r\n"));
    let mut variants = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(PLAIN, u16::to_le_bytes),
        utf16(PLAIN, u16::to_be_bytes),
    ];
    let replaced = [
        ("\n", "\r"),
        ("\t", " "),
        ("\t", "  \t"),
        ("\n", " \n\n"),
        ("\n", "\t0\n"),
        ("\n", "\t0.000000\n"),
        ("\n", "\t-0\n"),
        ("\n", "\t\t\n "),
    ];
    let empties = ["<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε"].map(|empty| ("<eps>", empty));
    variants.extend(
        replaced.iter().chain(&empties).map(|(old, new)| PLAIN.replace(old, new).into_bytes()),
    );
    variants.extend([marked.into_bytes(), PLAIN.trim_end().into()]);
    let expected = read(PLAIN).unwrap();
    assert_eq!(expected.run("é0é".chars()).unwrap(), ['x', 'x']);
    variants.iter().for_each(|bytes| {
        assert_eq!(read(bytes).unwrap(), expected, "{:?}", String::from_utf8_lossy(bytes))
    });
}

#[test]
fn columns_and_labels() {
    let one_word = fsm::generators::word([7, 0]);
    for text in [
        "0 1 7\n1 2 0\n2",
        "0 1 7 7\n1 2 0 0\n2",
        "0 1 7 0\n1 2 0 0\n2 0",
        "0 1 7 0.0\n1 2 0\n2\n9 Infinity",
        "0 1 7 7 0\n1 2 0 0 0\n2",
    ] {
        assert!(
            Automaton::from_att(text).unwrap().is_equivalent(&one_word).unwrap().holds(),
            "{text}"
        );
    }
    assert_eq!(read("0 1 a\n1 2 b c\n2").unwrap().run("ab".chars()).unwrap(), ['a', 'c']);
    assert_eq!(
        read("0\t0\t \t_\n0\t0\t_\t \n0\t0\t@_SPACE_@\t_\n0").unwrap().run(" _".chars()).unwrap(),
        ['_', ' ']
    );
    assert_eq!(read("").unwrap().state_count(), 0);
    let numbered: Transducer<u8, u8> =
        AttReader::new().numbered_labels().parse("0 1 5 0\n1 2 0 6\n2").unwrap();
    assert_eq!(numbered.run([5]).unwrap(), [6]);
    let tabled: Transducer<char, i8> = AttReader::new()
        .symbols("<eps> 0\na 1\n0 2")
        .unwrap()
        .parse("0 1 1 2\n1 1 1 0\n1")
        .unwrap();
    assert_eq!(tabled.run(['a', 'a']).unwrap(), [0]);
    let paper = Automaton::<u8>::from_att(include_str!("../oracle/how-fast.att")).unwrap();
    assert_eq!(paper.state_count(), 148);
}

#[test]
fn faults_name_their_line() {
    for (text, message) in [
        (&b"0 1 a b\n\n1 2 a b 0.5"[..], "line 3: the weight 0.5 is not zero"),
        (b"0 1 a b\n1 2.5", "line 2: the weight 2.5 is not zero"),
        (b"0 1 a 0.5\n1", "line 1: the weight 0.5 is not zero"),
        (b"0 1 a b c", "line 1: `c` stands where a weight belongs"),
        (b"0 1 a b 0 0", "line 1: a line has at most five fields"),
        (b"0 -1 a b", "line 1: \"-1\" is not a state number"),
        (
            b"0 1 a b\r\n1 99999999999999999999 a b",
            "line 2: the state number 99999999999999999999 is above",
        ),
        (b"0 1 a b\n1 0 ab b", "line 2: the symbol \"ab\" is not a letter of the input type"),
        (b"0 1 a b\n1 0 \xe9 b", "line 2: the text is neither UTF-8 nor UTF-16"),
        (b"0\n--\n0", "line 2: a second machine starts here"),
        (b"0 0 @P.case.up@ a", "line 1: `@P.case.up@` is a flag diacritic"),
        (
            b"0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@",
            "line 1: `@_IDENTITY_SYMBOL_@` stands for any other letter",
        ),
        (b"\xd6\xfd\xb2\x7e\x06\0\0\0vector", "this is a binary file"),
    ] {
        let found = read(text).unwrap_err().to_string();
        assert!(found.starts_with(message), "{found}");
    }
    assert_eq!(
        Automaton::<char>::from_att("0 1 a b").unwrap_err().to_string(),
        "line 1: this line must write what it reads"
    );
    assert!(
        AttReader::new()
            .max_bytes(100)
            .load(std::io::repeat(b'0'))
            .unwrap_err()
            .to_string()
            .contains("limit of 100 bytes")
    );
}

#[test]
fn mutated_text_never_panics() {
    let (rng, mut accepted) = (&mut Rng::with_seed(2), 0);
    let pieces = [
        "\t",
        " ",
        "\n",
        "\r",
        "0",
        "9",
        "@_",
        "_@",
        "@_U+D800_@",
        "@_UNKNOWN_SYMBOL_@",
        "@_IDENTITY_SYMBOL_@",
        "\0",
        "inf",
        "\u{feff}",
        "(",
        "'",
    ];
    for _ in 0..20_000 {
        let mut bytes = PLAIN.as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..=bytes.len());
            let new = if rng.bool() {
                pieces[rng.usize(..pieces.len())].as_bytes().to_vec()
            } else {
                vec![rng.u8(..)]
            };
            bytes.splice(at..bytes.len().min(at + rng.usize(..3)), new);
        }
        let reader = AttReader::new().alphabet('a'..='c');
        accepted += usize::from(reader.parse::<String, String>(&bytes).is_ok());
        accepted += usize::from(reader.parse::<(char, Option<u8>), fsm::NoOutput>(&bytes).is_ok());
    }
    assert!((1000..19_000).contains(&accepted), "{accepted}");
}
