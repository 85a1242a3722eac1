//! The warning for a row that is lost with its state.

use crate::scratch::Scratch;

const PROGRAM: &str = "#![deny(warnings)]
fsm::transducer! {
    machine Warned<u8> { input: 0..=1, initial: Idle, accept: [Idle], table: {
        (Idle, 0) => Idle,
        (Idle, 1) => Stuck,
        (Island, _) => Idle,
    } }

    #[allow(lost_rows)]
    machine Silent<u8> { input: 0..=1, initial: Idle, accept: [Idle], table: { (Idle, 1) => Stuck } }
}
fn main() {
    assert!(Warned::accepts(&[0]) && Silent::accepts(&[]));
    eprintln!(\"it ran\");
}";

#[test]
fn each_lost_row_gets_a_warning_that_does_not_stop_the_build() {
    let said = Scratch::new("lost_rows", PROGRAM).run().unwrap_err();
    let [dead_end, unreachable, "it ran"] = said.lines().collect::<Vec<_>>()[..] else {
        panic!("{said}")
    };
    assert!(dead_end.starts_with("src/main.rs:5:9: warning: "), "{said}");
    assert!(dead_end.contains("no final state can be reached from state `Stuck`"), "{said}");
    assert!(unreachable.starts_with("src/main.rs:6:9: warning: "), "{said}");
    assert!(unreachable.contains("no input leads to state `Island`"), "{said}");
}
