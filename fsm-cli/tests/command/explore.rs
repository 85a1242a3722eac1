//! `fsm show`, `fsm run` and `fsm draw`.

use crate::{Folder, NAF, Outcome, own};

const SMALL: &str = "
    #[derive(Clone, Copy)] pub enum Event { Push, Pay(u8) }
    pub machine Till<Event, u8> {
        input: [Event::Push, Event::Pay(1), Event::Pay(2)], initial: Open, accept: all,
        table: { (_, Event::Pay(sum)) => (_, [sum]), (Open, Event::Push) => (Shut, []) },
    }
    pub machine Sparse<i8> { input: -1..=1, initial: Free, accept: [Free], table: { (_, 0) => Free, (Free, _) => Busy } }
    pub machine Shout<u8, u8> { input: b'0'..=b'z', initial: A, accept: all, table: { (_, b'a') => (_, [b'A']), (_, byte) => (_, [byte]) } }
    #[scalar_bits(8)] #[fold_carry] pub machine Radix<u8, i8> = signed_radix(4);
    pub machine Jsf<(u8, u8), (i8, i8)> = jsf();
    let either = word(['a']) | word(['a', 'b']);
";

#[test]
fn show_gives_size_claims_density_and_kernel() {
    let text = Folder::with("naf.fsm", NAF).fsm("show naf.fsm").succeeds();
    for line in [
        "states       3",
        "density      1/3 ",
        "variance of 2/27",
        "assert!(Naf.preserves_value(2))",
        "kernel       Variable-time",
        "tables       0 bytes",
    ] {
        assert!(text.contains(line), "{line} in {text}");
    }
}

#[test]
fn run_reads_words_strings_and_scalars() {
    let folder = Folder::with("m.fsm", SMALL);
    let runs = [
        ("Till Event::Pay(2),Pay(1),Push", "[2, 1]"),
        ("Sparse -1,0", "accepted"),
        ("Shout 12a", "12A"),
        ("Shout [0x30]", "[b'0']"),
        ("Radix 0xff", "[-1, 16]"),
        ("Radix 255 --bits 16", "[-1, 0, 1]"),
        ("Radix [15,15]", "[-1, 0, 1]"),
        ("Jsf 3,0x4", "[(-1, 0), (0, 0), (1, 1)]"),
        ("either ab", "accepted"),
    ];
    for (arguments, result) in runs {
        assert_eq!(
            folder.fsm(&format!("run m.fsm {arguments}")).succeeds().trim_end(),
            result,
            "{arguments}"
        );
    }
    let refusals = [
        ("Till Push,Push", "refuses Push at position 1 in state `Shut`"),
        ("Sparse [1]", "ends in state `Busy`, which is not final"),
        ("Till Pay(3)", "`Pay(3)` is not a letter"),
        ("Radix 256", "the scalar has 9 bits"),
        ("Radix 0xfg", "'g' is not a hexadecimal digit"),
        ("Jsf 3", "reads 2 scalars at once"),
        ("Tilt Push", "has no machine `Tilt`"),
        ("Till", "give an input"),
    ];
    for (arguments, message) in refusals {
        folder.fsm(&format!("run m.fsm {arguments}")).fails_with(message);
    }
}

#[test]
fn a_machine_with_a_false_claim_can_be_looked_at() {
    let folder = Folder::with("naf.fsm", format!("{NAF}assert!(Naf.preserves_value(3));"));
    assert_eq!(folder.fsm("run naf.fsm Naf 3").fails_with("naf.fsm:5:").out, "[-1, 0, 1]\n");
}

#[test]
fn draw_has_every_format() {
    let folder = Folder::with("naf.fsm", NAF);
    let starts = [
        ("svg", "<svg"),
        ("dot", "digraph"),
        ("tikz", "\\begin{tikzpicture}"),
        ("mermaid", "flowchart"),
        ("att", "0\t0\t0\t0\n"),
    ];
    for (format, start) in starts {
        let text = folder.fsm(&format!("draw naf.fsm Naf --format {format}")).succeeds();
        assert!(text.contains(start), "{text}");
    }
    folder.fsm("draw naf.fsm -o naf.att").succeeds();
    assert_eq!(
        folder.fsm("run naf.att 0xff").succeeds(),
        folder.fsm("run naf.fsm 0xff").succeeds()
    );
    folder.fsm("draw naf.fsm -o naf.png").fails_with("does not tell the format");
    folder.write("word.fsm", "machine Word<char> = word(['a', ' ']);");
    let text = folder.fsm("draw word.fsm --format att --dialect hfst").succeeds();
    assert_eq!(text, "0\t1\ta\ta\n1\t2\t@_SPACE_@\t@_SPACE_@\n2\n");
}

#[test]
fn att_text_is_read_with_its_options() {
    let folder = Folder::with("tags.txt", "0\t0\ta\ta\n0\t1\t+Pl\ts\n0\t1\t+\t@0@\n1\n");
    assert_eq!(folder.fsm("run tags.txt tags aa+Pl --dialect foma").succeeds(), "aas\n");
    folder.write("numbered.att", "0 1 1 2\n1\n");
    folder.write("table", "<eps> 0\nx 1\ny 2\n");
    assert_eq!(
        folder.fsm("run numbered.att x --symbols table --numbered-labels").succeeds(),
        "y\n"
    );

    let plural = own("examples/plural/plural.att");
    let run = |arguments: &[&str]| {
        Outcome::of(folder.command(&[arguments[0]]).arg(&plural).args(&arguments[1..]))
    };
    assert_eq!(run(&["run", "fly+s"]).succeeds(), "flies\n");
    run(&["show"]).fails_with("`--alphabet a..=z`").fails_with("plural.att:4:1");
    assert!(run(&["show", "--alphabet", " ..=~"]).succeeds().contains("reads        ' '..='~'"));
    run(&["generate"]).fails_with("from_att(\"plural.att\")");
}
