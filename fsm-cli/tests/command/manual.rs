//! The examples of `docs/command.md`.

use crate::{Folder, own};

/// The first block is the source. In a `console` block, a line after `$ ` is run, and must print the lines below it.
#[test]
fn the_manual_shows_what_the_command_prints() {
    let manual = std::fs::read_to_string(own("docs/command.md")).unwrap();
    let blocks: Vec<_> =
        manual.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
    let source = blocks.iter().find(|(language, _)| *language == "rust").unwrap().1;
    let folder = Folder::with("naf.fsm", source);
    let sessions = blocks.iter().filter(|(language, _)| *language == "console");
    let commands: Vec<_> = sessions.flat_map(|(_, text)| text.split("$ fsm ").skip(1)).collect();
    assert!(commands.len() > 5);
    for command in commands {
        let (arguments, expected) = command.split_once('\n').unwrap();
        let outcome = folder.fsm(&arguments.replace('\'', ""));
        assert_eq!(outcome.out + &outcome.err, expected, "fsm {arguments}");
    }

    for (_, program) in blocks.iter().filter(|(_, text)| text.contains("fn main")) {
        folder.write("main.rs", program);
        let mut rustc = std::process::Command::new("rustc");
        crate::Outcome::of(rustc.args(["--edition=2021", "main.rs"]).current_dir(folder.path("")))
            .succeeds();
        crate::Outcome::of(&mut std::process::Command::new(folder.path("main"))).succeeds();
    }
}

/// A doctest checks only that such a block fails. This checks the error that is shown below it.
#[test]
fn the_readme_and_the_tutorial_show_the_real_errors() {
    for page in ["README.md", "docs/tutorial.md"] {
        let text = std::fs::read_to_string(own(page)).unwrap();
        let (_, rest) = text.split_once("```rust,compile_fail\nfsm::transducer! {").unwrap();
        let (source, rest) = rest.split_once("\n}\n").unwrap();
        let (_, rest) = rest.split_once("```text\n").unwrap();
        let (error, _) = rest.split_once("```").unwrap();
        Folder::with("wrong.fsm", source).fsm("show wrong.fsm").fails_with(error);
    }
}
