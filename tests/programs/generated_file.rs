//! `from_att` with files that a build script writes, and with the advice in its errors.

use crate::scratch::Scratch;

const BUILD_SCRIPT: &str = r#"fn main() {
    let folder = std::env::var("OUT_DIR").unwrap();
    std::fs::write(format!("{folder}/m.att"), "0 1 1 0\n1 2 2\n2\n").unwrap();
    std::fs::write(format!("{folder}/m.syms"), "<eps> 0\na 1\nb 2\n").unwrap();
}"#;

fn program(option: &str) -> Scratch {
    let main = format!(
        r#"fsm::transducer! {{
            machine M<char, char> = from_att(
                concat!(env!("OUT_DIR"), "/m.att"),
                symbols(::core::concat!(::core::env!("OUT_DIR"), "/m.syms")),
                {option}
            );
        }}
        fn main() {{
            print!("{{}}", M::iter("ab".chars()).collect::<Result<String, _>>().unwrap());
        }}"#
    );
    let program = Scratch::new("generated_file", &main);
    std::fs::write(program.folder.join("build.rs"), BUILD_SCRIPT).unwrap();
    program
}

#[test]
fn an_ambiguous_file_is_read_once_the_advice_is_followed() {
    let complaint = program("").run().unwrap_err();
    assert!(complaint.contains("m.att: line 2: "), "{complaint}");
    assert!(complaint.contains("`from_att(.., acceptor)`"), "{complaint}");
    assert_eq!(program("acceptor").succeeds(), "ab");
}
