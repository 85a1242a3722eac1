//! The proofs cover a kernel's tables and constants. This covers the printed loops that run them.

use std::fmt::Write;

use super::samples::RECODERS;
use super::scratch::Scratch;
use crate::emit::expansion::expansion;
use crate::kernels::Layout;

const TYPES: [&str; 12] =
    ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128", "usize", "isize"];

fn bits(name: &str) -> u32 {
    name[1..].parse().unwrap_or(64)
}

/// Each kernel gets every type of letter, every type that its digits fit, and every layout.
#[test]
#[ignore = "takes minutes; .ci/tools runs it"]
fn printed_loops_agree_with_their_machines() {
    let (mut modules, mut checks) = (String::new(), String::new());
    for (number, sample) in RECODERS.iter().enumerate() {
        let letters = Vec::from_iter(TYPES.into_iter().filter(|ty| bits(ty) >= sample.least_bits));
        let fits = |ty: &&str| ty.starts_with('i') || !sample.has_negative_digits;
        let digits = Vec::from_iter(letters.iter().copied().filter(fits));
        for (turn, letter) in letters.iter().enumerate() {
            let (digit, layout) = (digits[(turn + 1) % digits.len()], Layout::ALL[turn % 4].name());
            let call = sample.call(layout);
            let source = sample.source(&format!("TABLE, {call}"), letter, digit);
            let source = scaled_budget(&source, bits(digit) / 8);
            let code =
                sample.with(&source, |invocation, compilation| expansion(invocation, &compilation));
            let (rows, folds) = (sample.rows, source.contains("fold_carry"));
            let scalars = if rows == 1 { "scalars[0]" } else { "&scalars" };
            writeln!(
                modules,
                "mod m{number}_{letter} {{ {code}
                    pub fn check() {{
                        crate::check::<_, _, _, {rows}>(module_path!(), M::TABLE, {folds}, crate::{layout},
                            |scalars, bits, digits| M::{call}({scalars}, bits, digits).unwrap());
                    }}
                }}"
            )
            .unwrap();
            writeln!(checks, "m{number}_{letter}::check,").unwrap();
        }
    }
    let program = format!(
        "{}\n{modules}\nconst CHECKS: &[fn()] = &[{checks}];",
        include_str!("loops_program.rs")
    );
    let said = Scratch::new("printed-loops", &program).optimised().succeeds();
    assert_eq!(said.lines().count(), checks.lines().count());
}

/// The source with room for tables of digits of so many bytes.
fn scaled_budget(source: &str, bytes: u32) -> String {
    let Some((before, rest)) = source.split_once("table_budget(") else { return source.into() };
    let (budget, after) = rest.split_once(')').unwrap();
    format!("{before}table_budget({}){after}", budget.parse::<u32>().unwrap() * bytes)
}
