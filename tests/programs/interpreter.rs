//! The interpreter against rustc. If they differ on any call, the replay fails the build.

use std::fmt::Write;

use fastrand::Rng;

use crate::scratch::Scratch;

const TYPES: [&str; 12] =
    ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128", "usize", "isize"];

/// Random code that never panics. Many literals and variables have no written type.
struct Writer {
    rng: Rng,
    variables: Vec<(String, &'static str)>,
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// An expression whose type is known without its surroundings, as a receiver or a cast needs.
    fn typed(&mut self, ty: &'static str, depth: u32) -> String {
        format!("same::<{ty}>({})", self.int(ty, depth))
    }

    fn condition(&mut self, depth: u32) -> String {
        let ty = self.pick(&TYPES);
        match self.rng.u8(..5) {
            0 if depth > 0 => format!(
                "({} {} !{})",
                self.condition(depth - 1),
                self.pick(&["&&", "||", "^", "&", "=="]),
                self.condition(depth - 1)
            ),
            1 => format!("matches!({}, ..3 | 7 | 60..=99)", self.typed(ty, depth)),
            _ => format!(
                "({} {} {})",
                self.int(ty, depth),
                self.pick(&["<", "<=", "==", "!=", ">", ">="]),
                self.typed(ty, depth)
            ),
        }
    }

    fn int(&mut self, ty: &'static str, depth: u32) -> String {
        let Some(inner) = depth.checked_sub(1) else {
            let own: Vec<_> = self
                .variables
                .iter()
                .filter(|(_, known)| *known == ty)
                .map(|(name, _)| name.clone())
                .collect();
            return match self.rng.u8(..8) {
                0..3 if !own.is_empty() => own[self.rng.usize(..own.len())].clone(),
                3 => format!("{ty}::{}", self.pick(&["MIN", "MAX"])),
                4 | 5 => format!("{}{}", self.pick(&["", "!"]), self.rng.u8(..100)),
                _ => format!("((x as {ty}).wrapping_mul(!76))"),
            };
        };
        let other = self.pick(&TYPES);
        match self.rng.u8(..12) {
            0 => format!(
                "({} {} {})",
                self.int(ty, inner),
                self.pick(&["&", "|", "^"]),
                self.int(ty, inner)
            ),
            1 => format!(
                "({} {} ({} & 7))",
                self.int(ty, inner),
                self.pick(&["<<", ">>"]),
                self.typed(other, inner)
            ),
            2 => format!(
                "({} {} (({} & 63) + 1))",
                self.int(ty, inner),
                self.pick(&["/", "%"]),
                self.int(ty, inner)
            ),
            3 => format!("({} as {ty})", self.typed(other, inner)),
            4 => format!("({} as {ty})", self.condition(inner)),
            5 => format!(
                "({} as {ty})",
                self.pick(&["!0", "(!0 >> 3)", "(1 << 31)", "(!(!5))", "{ !1 }"])
            ),
            6 => format!(
                "(if {} {{ {} }} else {{ {} }})",
                self.condition(inner),
                self.int(ty, inner),
                self.int(ty, inner)
            ),
            7 => format!(
                "{}.{}_{}({})",
                self.typed(ty, inner),
                self.pick(&["wrapping", "saturating"]),
                self.pick(&["add", "sub", "mul"]),
                self.int(ty, inner)
            ),
            8 => format!(
                "[{}, {}][{} % 2]",
                self.int(ty, inner),
                self.int(ty, inner),
                self.typed("usize", inner)
            ),
            9 => format!(
                "(match ({}, {}) {{ (true, v @ 1..) => v, (_, v) if v % 3 == 0 => !v, _ => {} }})",
                self.condition(inner),
                self.int(ty, inner),
                self.int(ty, inner)
            ),
            _ => {
                // The variable's type comes from its later use.
                let (name, start) = (format!("v{}", self.variables.len()), self.int(ty, inner));
                self.variables.push((name.clone(), ty));
                let (change, operator) = (self.int(ty, inner), self.pick(&["^=", "|=", "&=", "="]));
                self.variables.pop();
                format!(
                    "({{ let (mut {name}, mut n) = ({start}, 0); while n < x % 3 {{ {name} {operator} {change}; {name} >>= n; n += 1; }} {name} }})"
                )
            }
        }
    }
}

fn build(name: &str, block: &str) {
    let same = "const fn same<T>(value: T) -> T { value }";
    let source = format!(
        "#![allow(unused, unstable_name_collisions)]\nfsm::transducer! {{ {same}\n{block} }}\nfn main() {{}}"
    );
    Scratch::new(name, &source).succeeds();
}

#[test]
fn random_bodies() {
    let (mut writer, mut block) =
        (Writer { rng: Rng::with_seed(1), variables: Vec::new() }, String::new());
    for at in 0..300 {
        let ty = TYPES[at % TYPES.len()];
        writeln!(block, "const fn f{at}(x: u8) -> {ty} {{ {} }}\nlet m{at} = map(f{at}, [0..6, 127, 128, 200, 255]);", writer.int(ty, 3)).unwrap();
    }
    build("random-bodies", &block);
}

/// The calls of every `const` method of a type, on `a`, `b`, the `u32` called `n`, and `o` of the other sign.
fn calls(signed: bool) -> Vec<String> {
    let mut calls = Vec::new();
    let mut add = |modes: &[&str], methods: &[&str]| {
        calls.extend(
            modes
                .iter()
                .flat_map(|mode| methods.iter().map(move |method| format!("a.{mode}{method}"))),
        )
    };
    let (all, mixed) = (
        ["wrapping_", "checked_", "overflowing_", "saturating_"],
        if signed {
            ["add_unsigned(o)", "sub_unsigned(o)"]
        } else {
            ["add_signed(o)", "sub_signed(o)"]
        },
    );
    add(&all, &[&["add(b)", "sub(b)", "mul(b)", "div(b | 1)", "pow(n)"][..], &mixed].concat());
    add(
        &all[..3],
        &["rem(b | 1)", "div_euclid(b | 1)", "rem_euclid(b | 1)", "neg()", "shl(n)", "shr(n)"],
    );
    add(
        &["checked_"],
        &["div(b)", "rem(b)", "div_euclid(b)", "rem_euclid(b)", "ilog(b)", "ilog2()", "ilog10()"],
    );
    add(&["unbounded_"], &["shl(n)", "shr(n)"]);
    add(&["strict_"], &["add(0)", "shr(1)"]);
    add(
        &[""],
        &[
            "count_ones()",
            "count_zeros()",
            "leading_zeros()",
            "leading_ones()",
            "trailing_zeros()",
            "trailing_ones()",
            "swap_bytes()",
            "reverse_bits()",
        ],
    );
    add(
        &[""],
        &[
            "rotate_left(n)",
            "rotate_right(n)",
            "midpoint(b)",
            "abs_diff(b)",
            "to_le_bytes()",
            "to_be_bytes()",
            "rem_euclid(7)",
            "div_euclid(7)",
        ],
    );
    if signed {
        add(&all, &["abs()"]);
        add(
            &[""],
            &[
                "saturating_neg()",
                "checked_isqrt()",
                "signum()",
                "is_positive()",
                "is_negative()",
                "unsigned_abs()",
                "cast_unsigned()",
            ],
        );
    } else {
        add(&["checked_"], &["next_power_of_two()", "next_multiple_of(b)", "signed_diff(b)"]);
        add(
            &[""],
            &[
                "isqrt()",
                "div_ceil(b | 1)",
                "is_power_of_two()",
                "is_multiple_of(b)",
                "cast_signed()",
            ],
        );
    }
    calls
}

#[test]
fn every_method_of_every_integer_type() {
    let mut block = String::new();
    for (at, ty) in TYPES.iter().enumerate() {
        let (other, calls) = (TYPES[at ^ 1], calls(at % 2 == 1).join(", "));
        let edges = format!("[0, 1, 2, 10, !0, !2, {ty}::MIN, {ty}::MAX, {ty}::MAX / 2 + 1]");
        let exponents = format!("[0, 1, 2, 7, {ty}::BITS - 1, {ty}::BITS, 131, 1000, u32::MAX]");
        let start = format!(
            "let (a, b, n): ({ty}, {ty}, u32) = ({edges}[x / 9], {edges}[x % 9], {exponents}[x % 9]); let o = b as {other};"
        );
        // A letter of an expression is replayed with whatever type it has: here, a tuple of all results.
        let results = format!("({calls}, {ty}::from_be_bytes(b.to_le_bytes()))");
        let one = format!("{{ let x = at; {start} {results} }}");
        writeln!(block, "let m{ty} = word({{ let mut at = 0; let mut all = [{one}; 81]; while at < 81 {{ all[at] = {one}; at += 1; }} all }});").unwrap();
    }
    build("integer-methods", &block);
}

#[test]
fn a_guard_after_many_alternatives_behind_a_reference() {
    let even: Vec<_> = (0..1500).map(|half| (2 * half).to_string()).collect();
    let block = format!(
        "const fn is_listed(x: u16) -> bool {{ match &x {{ &({}) if x > 2 => true, _ => false }} }}
        let listed = map(is_listed, [2, 3, 4, 2998, 3000]);
        assert_eq!(listed.run([2, 3, 4, 2998, 3000]), [false, false, true, true, false]);",
        even.join(" | ")
    );
    build("many-alternatives", &block);
}
