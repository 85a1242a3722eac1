//! Sources that are broken or oddly saved, and a reader that goes away.

use std::process::Stdio;

use crate::{Folder, NAF, Outcome};

#[test]
fn an_error_has_file_line_and_underline() {
    let folder = Folder::with("m.fsm", "// é\r\nmachine Naf<u8, i8> = wnfa(2);\r\n");
    let expected = " --> m.fsm:2:23\n  |\n2 | machine Naf<u8, i8> = wnfa(2);\n  |                       ^^^^\n";
    folder.fsm("show m.fsm").fails_with(expected);
}

#[test]
fn a_source_means_the_same_however_it_was_saved() {
    let folder = Folder::with("naf.fsm", NAF);
    let expected = folder.fsm("generate naf.fsm").succeeds();
    let windows = format!("\u{feff}{}", NAF.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect();
    for bytes in [windows.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        folder.write("naf.fsm", bytes);
        assert_eq!(folder.fsm("generate naf.fsm").succeeds(), expected);
    }
}

#[test]
fn a_broken_source_gets_a_message() {
    let sources: [(Vec<u8>, _); 9] = [
        (Vec::new(), "is empty"),
        (b"\n// caf\xe9".into(), "line 2: the text is neither UTF-8 nor UTF-16"),
        ("machine M<u8> {".into(), "this `{` is never closed"),
        ("machine M<char> = word([‘a’]);".into(), "'‘' is no part of Rust's syntax"),
        ("machine M<u8> = any_word(0..2)".into(), "expected `;`"),
        (format!("fsm::transducer! {{ {NAF} }}").into(), "between the braces"),
        (
            format!("let m = {}{};", "(".repeat(100_000), ")".repeat(100_000)).into(),
            "nested more than 96 deep",
        ),
        (format!("const X: u8 = {}1;", "1 + ".repeat(3000)).into(), "more than 4096 tokens"),
        (" ".repeat((1 << 20) + 1).into(), "more than 1048576 bytes"),
    ];
    for (source, message) in sources {
        Folder::with("m.fsm", source).fsm("show m.fsm").fails_with(message);
    }
    let folder = Folder::with("folder/naf.fsm", NAF);
    folder.fsm("show absent.fsm").fails_with("cannot read `absent.fsm`");
    folder.fsm("generate folder").fails_with("cannot read `folder`");
    folder.fsm("draw folder/naf.fsm -o absent/naf.svg").fails_with("there is no folder `absent`");
}

#[test]
fn a_lost_row_is_a_warning() {
    let source = "machine M<u8> { input: 0..=1, initial: Start, accept: [Start], table: {
        (Start, 0) => Start,
        (Island, 1) => Start,
    } }";
    let outcome = Folder::with("m.fsm", source).fsm("run m.fsm [0]");
    assert_eq!((outcome.code, &outcome.out[..]), (Some(0), "accepted\n"));
    assert!(
        outcome.err.starts_with("warning: ") && outcome.err.contains("m.fsm:3:"),
        "{}",
        outcome.err
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with("m.fsm", "let wide = wnaf(12);");
    // This is more than a pipe holds.
    let mut command = folder.command(&["draw", "m.fsm", "--format", "dot"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    assert!(
        Outcome::of(&mut folder.command(&["draw", "m.fsm", "--format", "dot"])).succeeds().len()
            > 1 << 16
    );
}
