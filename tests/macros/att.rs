//! The options of `from_att`.

use crate::output;

fsm::transducer! {
    machine FromZero<char> = from_att("tests/data/att/start-not-first.att", dialect(foma));
    machine FromFirst<char> = from_att("tests/data/att/start-not-first.att");
    machine TwoTables<char, char> = from_att(
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/att/two-tables.att"),
        input_symbols(concat!("tests/data/att", '/', "ab.syms")),
        output_symbols("tests/data/att/xy.syms"),
    );
    machine Symbolic<char, char> =
        from_att("tests/data/att/eps-name.att", symbols("tests/data/att/eps.syms"));
    machine Copied<char, char> = from_att("tests/data/att/acceptor-show-weight-one.att", acceptor);
    machine Tab<char, char> = from_att("tests/data/att/foma-tab.att");
    machine Space<char> = from_att("tests/data/att/space-name.att");
    machine Triple<u8, u8> = from_att(
        "tests/data/v1-att/triple.att",
        symbols("tests/data/v1-att/triple.syms"),
        symbolic_labels,
    );
    machine Sections<char> =
        from_att("tests/data/att/lt-plain-sections.att", dialect(lttoolbox));
}

fn accepts<M: fsm::Machine<Input = char>>(text: &str) -> bool {
    output::<M>(&text.chars().collect::<Vec<_>>()).is_some()
}

#[test]
fn dialects() {
    assert!(accepts::<FromZero>("ab") && !accepts::<FromZero>("b"));
    assert!(accepts::<FromFirst>("b") && !accepts::<FromFirst>("ab"));
    assert!(accepts::<Sections>(".") && accepts::<Sections>("a b"));
    assert!(accepts::<Space>(" "));
    assert_eq!(output::<Tab>(&['a', 'b']).unwrap(), ['\t', 'b']);
}

#[test]
fn tables_and_acceptors() {
    assert_eq!(output::<TwoTables>(&['a', 'b']).unwrap(), ['y', 'x']);
    assert_eq!(output::<Symbolic>(&['a']).unwrap(), ['b']);
    assert_eq!(output::<Copied>(&['a', 'b']).unwrap(), ['a', 'b']);
    assert_eq!(output::<Triple>(&[1, 0]).unwrap(), [1, 1]);
}
