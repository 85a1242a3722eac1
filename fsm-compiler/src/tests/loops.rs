//! The proofs cover a kernel's tables and constants. This covers the printed loops that run them.

use std::fmt::Write;

use super::samples::RECODERS;
use super::scratch::Scratch;
use crate::emit::expansion::expansion;
use crate::kernels::Layout;

const TYPES: [&str; 12] =
    ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128", "usize", "isize"];

/// The kernels that print a second loop, for the calls that give arrays.
const LOOPS_FOR_ARRAYS: [&str; 3] = ["bits at a time", "eight places a step", "from a window"];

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
            let (digit, layout) = (digits[(turn + 1) % digits.len()], Layout::ALL[turn % 4]);
            let (layout, unit_bits) = (layout.name(), layout.unit_bits());
            let call = sample.call(layout);
            let array_call = call.replace("_into", "");
            let source = sample.source(&format!("TABLE, {call}, {array_call}"), letter, digit);
            let source = scaled_budget(&source, bits(digit) / 8);
            let code =
                sample.with(&source, |invocation, compilation| expansion(invocation, &compilation));
            let (rows, folds) = (sample.rows, source.contains("fold_carry"));
            let scalars = if rows == 1 { "scalars[0]" } else { "&scalars" };
            let module = format!("m{number}_{letter}");
            writeln!(modules, "mod {module} {{ {code}").unwrap();
            let mut add = |name: &str, stored_bits: &str, recode: &str| {
                writeln!(
                    modules,
                    "pub fn {name}() {{
                        crate::check::<_, _, _, {rows}>(\"{module} {name}\", M::TABLE, {folds},
                            crate::{layout}, {stored_bits}, |scalars, bits, digits| {recode});
                    }}"
                )
                .unwrap();
                writeln!(checks, "{module}::{name},").unwrap();
            };
            add("buffer", "|bits| bits", &format!("M::{call}({scalars}, bits, digits).unwrap()"));
            if LOOPS_FOR_ARRAYS.iter().any(|kernel| sample.kernel.contains(kernel)) {
                add("array", "crate::array_bits", &through_arrays(&array_call, rows, unit_bits));
            }
            modules += "}\n";
        }
    }
    let program = format!(
        "{}\n{modules}\nconst CHECKS: &[fn()] = &[{checks}];",
        include_str!("loops_program.rs")
    );
    let said = Scratch::new("printed-loops", &program).optimised().succeeds();
    assert_eq!(said.lines().count(), checks.lines().count());
}

/// An expression that makes the array call for each size that `array_bits` gives.
fn through_arrays(call: &str, rows: usize, unit_bits: usize) -> String {
    let scalars = if rows == 1 { "&crate::arrays(scalars)[0]" } else { "&crate::arrays(scalars)" };
    let arms = [64, 192, 704].map(|bits| {
        let sizes = format!("{}, {{ M::recoded_len({bits}) }}", bits / unit_bits);
        format!("{bits} => crate::copy(&M::{call}::<{sizes}>({scalars}), digits),")
    });
    format!("match crate::array_bits(bits) {{ {} _ => unreachable!() }}", arms.concat())
}

/// The source with room for tables of digits of so many bytes.
fn scaled_budget(source: &str, bytes: u32) -> String {
    let Some((before, rest)) = source.split_once("table_budget(") else { return source.into() };
    let (budget, after) = rest.split_once(')').unwrap();
    format!("{before}table_budget({}){after}", budget.parse::<u32>().unwrap() * bytes)
}
