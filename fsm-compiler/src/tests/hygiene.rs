//! A variable of the printed code must not be captured by a constant of the user's.

use std::collections::BTreeSet;
use std::fmt::Write;

use proc_macro2::{TokenStream, TokenTree};

use super::samples::{RECODERS, STREAMS};
use super::scratch::Scratch;
use crate::emit::expansion::expansion;

fn lower_case_words(tokens: TokenStream) -> BTreeSet<String> {
    let mut leaves = Vec::new();
    super::leaves(tokens, &mut leaves);
    let words =
        leaves.iter().filter(|token| matches!(token, TokenTree::Ident(_))).map(ToString::to_string);
    // Keywords are no identifiers.
    words
        .filter(|word| {
            word.starts_with(char::is_lowercase) && syn::parse_str::<syn::Ident>(word).is_ok()
        })
        .collect()
}

/// Stands a constant beside each expansion for every word in it that is not the user's own.
#[test]
#[ignore = "slow; .ci/tools runs it"]
fn no_constant_captures_a_variable() {
    let mut program = String::from("#![allow(warnings)] fn main() {}\n");
    let text = "#[states(Name)] #[exhaustive] machine Bits<bool> { input: all, initial: P, accept: all, table: { (P, _) => P } }
        machine Text<char, char> = identity('a'..='z');
        machine Many<u16> { input: 0..3000, initial: 0, accept: all, table: { (0, n) if n % 2 == 0 => 0 } }";
    for (number, sample) in RECODERS.iter().chain(STREAMS).enumerate() {
        let digit = format!("i{}", sample.least_bits);
        let mut source = sample.source("", "u16", &digit);
        if number == 0 {
            source += text;
        }
        let code =
            sample.with(&source, |invocation, compilation| expansion(invocation, &compilation));
        let own = lower_case_words(source.parse().unwrap());
        let words = lower_case_words(code.clone());
        let constants: String =
            words.difference(&own).map(|word| format!("const {word}: () = ();")).collect();
        writeln!(program, "mod sample{number} {{ {constants}\n{code} }}").unwrap();
    }
    Scratch::new("lower-case-constants", &program).succeeds();
}
