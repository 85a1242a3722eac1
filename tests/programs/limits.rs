//! Builds that are large, endless, or depend on a file.

use crate::scratch::Scratch;

#[test]
#[ignore = "slow; .ci/tools runs it"]
fn fifty_thousand_states_build() {
    let source = "fsm::transducer! {
        const fn count(state: u16, _: ()) -> u16 { (state + 1) % 50_000 }
        machine Ring<()> { input: [()], initial: 0, accept: [0], step: count }
    }
    fn main() { print!(\"{:?}\", (Ring::STATES, size_of::<Ring>(), Ring::accepts(&[(); 100_000]), Ring::accepts(&[(); 25_000]))); }";
    assert_eq!(Scratch::new("many-states", source).succeeds(), "(50000, 2, true, false)");
}

#[test]
fn the_papers_speed_example_builds() {
    let forbidden: Vec<_> = (1..15)
        .map(|zeros| format!("contains_word(\"o{}o\", \"oz\")", "z".repeat(zeros)))
        .collect();
    let source = format!(
        "fsm::transducer! {{ machine M<char> = !({}); }} fn main() {{ print!(\"{{}}\", M::STATES); }}",
        forbidden.join(" | ")
    );
    assert_eq!(Scratch::new("speed-example", &source).succeeds(), "16");
}

#[test]
#[ignore = "slow; .ci/tools runs it"]
fn runaways_stop_at_the_default_limits() {
    let source = format!(
        "#![allow(warnings)] fn main() {{}} fsm::transducer! {{
            const fn count(state: u64, _: u8) -> u64 {{ state + 1 }}
            const fn spin(state: u64, _: u8) -> u64 {{ loop {{}} }}
            const fn dive(state: u64, letter: u8) -> u64 {{ 1 + dive(state, letter) }}
            const fn hoard(state: u64, _: u8) -> u64 {{ [state; 1 << 40][0] }}
            machine A<u8> {{ input: [0], initial: 0, accept: all, step: count }}
            machine B<u8> {{ input: [0], initial: 0, accept: all, step: spin }}
            machine C<u8> {{ input: [0], initial: 0, accept: all, step: dive }}
            #[limits(depth = 10_000_000)]
            machine D<u8> {{ input: [0], initial: 0, accept: all, step: dive }}
            machine E<u8> {{ input: [0], initial: 0, accept: all, step: hoard }}
            machine F<u128> = any_word(0..=u128::MAX);
            machine G<u8> = any_word(0..=1).concat(word([1])){};
        }}",
        ".concat(any_letter(0..=1))".repeat(40),
    );
    let errors = Scratch::new("runaways", &source).run().unwrap_err();
    let count = |text: &str| errors.matches(text).count();
    let found = [
        "limits(states",
        "limits(steps",
        "limits(depth",
        "2^128 or more letters",
        "nested too deeply",
    ]
    .map(count);
    assert_eq!(found, [2, 2, 1, 1, 1], "{errors}");
}

#[test]
fn a_changed_file_is_read_again() {
    let program = Scratch::new(
        "file",
        "fsm::transducer! { machine M<char> = from_att(\"words.att\"); } fn main() { print!(\"{}\", M::STATES); }",
    );
    for (text, states) in [("0 1 a\n1\n", "2"), ("0 1 a\n1 2 b\n2\n", "3")] {
        std::fs::write(program.folder.join("words.att"), text).unwrap();
        assert_eq!(program.succeeds(), states);
    }
}
