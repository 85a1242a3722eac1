//! SageMath's answers, through the macro.

use std::fmt::Write;

use serde_json::Value;

use crate::model::{Model, Word, cases, get};
use crate::scratch::Scratch;

fn machine(name: &str, case: &Value) -> String {
    let pad = case.get("letter").map(|letter| format!(", pad: {letter}")).unwrap_or_default();
    format!(
        "#[allow(lost_rows)] machine {name}<i8, i8> {{ {}{pad} }}",
        get::<Model>(&case["machine"]).to_table()
    )
}

fn is_refused(case: &Value) -> bool {
    case["error"] == "cycle" || case["trim_states"] == 0
}

#[test]
fn runs_and_padding_agree() {
    let (mut block, mut main) = (String::new(), String::new());
    for (at, case) in
        [cases("run"), cases("pad")].concat().iter().filter(|case| !is_refused(case)).enumerate()
    {
        writeln!(block, "{}", machine(&format!("M{at}"), case)).unwrap();
        if let Some(sage) = case.get("simplified_states") {
            writeln!(block, "machine S{at}<i8, i8> = M{at}.simplify();").unwrap();
            let least = &case["minimal_states"];
            writeln!(
                main,
                "assert!(({least}..={sage}).contains(&S{at}::STATES) && M{at}::STATES <= {});",
                case["trim_states"]
            )
            .unwrap();
        }
        for run in case["runs"].as_array().unwrap() {
            let expected = get::<Option<Word>>(&run["output"])
                .map_or("None".into(), |word| format!("Some(&{word:?})"));
            writeln!(main, "check::<M{at}>(&{}, {expected});", run["input"]).unwrap();
        }
    }
    let check = "fn check<M: fsm::Machine<Input = i8, Output = i8>>(input: &[i8], expected: Option<&[i8]>) {
        let mut output = vec![0; M::max_output_len(input.len())];
        assert_eq!(M::run(input, &mut output).ok().map(|len| &output[..len]), expected);
        print!(\".\");
    }";
    let program = Scratch::new(
        "oracle",
        &format!("fsm::transducer! {{ {block} }}\n{check}\nfn main() {{ {main} }}"),
    );
    assert!(program.succeeds().len() > 600);
}

#[test]
fn padding_cycles_and_empty_languages_are_errors() {
    let refused: Vec<_> =
        [cases("run"), cases("pad")].concat().into_iter().filter(is_refused).collect();
    let lines: Vec<_> =
        refused.iter().enumerate().map(|(at, case)| machine(&format!("M{at}"), case)).collect();
    let errors = Scratch::new(
        "oracle-refused",
        &format!("fn main() {{}} fsm::transducer! {{\n{} }}", lines.join("\n")),
    )
    .run()
    .unwrap_err();
    assert_eq!(refused.len(), 11);
    for (line, case) in (2..).zip(&refused) {
        let reason = if case["error"] == "cycle" { "round a cycle" } else { "accepts nothing" };
        assert!(
            errors.lines().any(|error| error.starts_with(&format!("src/main.rs:{line}:"))
                && error.contains(reason)),
            "{errors}"
        );
    }
}
