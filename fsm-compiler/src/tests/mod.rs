//! Tests that need the expansion as text. The others use the macro as a program does.

mod hygiene;
mod loops;
pub mod samples;
#[path = "../../../tests/support/scratch.rs"]
pub mod scratch;

use fastrand::Rng;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use scratch::Scratch;

/// On a stack as large as rustc's.
fn expand(block: &str) -> String {
    let work = || {
        let block: TokenStream = block.parse().unwrap();
        crate::expand::expand(quote!([] [::fsm_runtime] [] { #block })).to_string()
    };
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work).unwrap();
        thread.join().unwrap_or_else(|_| panic!("the macro panicked on:\n{block}"))
    })
}

const TRIPLE: &str = "
    const fn triple(carry: u8, bit: u8) -> (u8, u8) { ((3 * bit + carry) / 2, (3 * bit + carry) % 2) }
    machine Triple<u8, u8> { input: 0..=1, initial: 0, accept: [0], pad: 0, step: triple }
";

/// Each fault is a name, a piece of the expansion, and what to put in its place.
fn each_fails_the_replay(block: &str, states: &str, faults: &[(&str, &str, &str)]) {
    let expansion = expand(block);
    let build = |source: &str| {
        Scratch::new(
            &format!("tampered-{}", block.len()),
            &format!(
                "#![allow(warnings)] {source} fn main() {{ print!(\"{{}}\", Triple::STATES); }}"
            ),
        )
    };
    assert_eq!(build(&expansion).succeeds(), states);
    for (what, right, wrong) in faults {
        assert_eq!(expansion.matches(right).count(), 1, "{what} in {expansion}");
        let complaints = build(&expansion.replace(right, wrong)).run().unwrap_err();
        assert!(
            complaints.contains("differs from that of the macro's interpreter"),
            "{what}: {complaints}"
        );
    }
}

#[test]
fn a_wrong_entry_fails_the_build() {
    let faults = [
        ("a digit of `step`", "1 => (2 , & [0])", "1 => (2 , & [1])"),
        ("a target of `step`", "1 => (2 , & [0])", "1 => (1 , & [0])"),
        ("a missing arm of `step`", "1 => (2 , & [0]) ,", ""),
        ("a final output of `finish`", "2 => Ok (& [0 , 1])", "2 => Ok (& [1 , 1])"),
        ("an entry of `TABLE`", "words : & [& [] , & [0]", "words : & [& [] , & [1]"),
        (
            "what the interpreter found",
            r#"= b"\0\x01\0\x02\x01\x02""#,
            r#"= b"\0\x01\0\x01\x01\x02""#,
        ),
        ("the function", "(3 * bit + carry) % 2", "(3 * bit + carry) % 4"),
    ];
    each_fails_the_replay(TRIPLE, "3", &faults);
}

#[test]
fn a_wrong_entry_fails_the_build_of_a_machine_that_steps_by_its_table() {
    let block = TRIPLE.replace("3 * bit", "401 * bit as u16").replace("carry: u8", "carry: u16");
    let block = block.replace("(u8, u8)", "(u16, u16)").replace("<u8, u8>", "<u8, u16>");
    assert!(expand(&block).contains("Self :: TABLE . transition"));
    let faults = [
        ("a word", "words : & [& [] , & [0]", "words : & [& [] , & [1]"),
        ("a letter", r#"letters : & [b"\0\x01"#, r#"letters : & [b"\0\0"#),
        ("a padded final output", "finals : & [0 , 3 ,", "finals : & [0 , 4 ,"),
    ];
    each_fails_the_replay(&block, "401", &faults);
}

/// Of so sparse a table, the replay takes only some letters.
#[test]
fn a_wrong_ending_of_a_sparse_padded_table_fails_the_build() {
    let block = "machine Triple<u16, u8> {
        input: 0..=9999, initial: 0, accept: [0], pad: 7,
        table: { (0, 1) => (1, [0]), (1, 2) => (2, [0]), (1, 7) => (0, [1]), (2, 3) => (0, [0]) }
    }";
    let faults = [
        ("a padded final output", "1 => Ok (& [1])", "1 => Ok (& [0])"),
        ("a state that refuses the padding", "1 => Ok (& [1])", "1 | 2 => Ok (& [1])"),
    ];
    each_fails_the_replay(block, "3", &faults);
}

/// The blocks of the test programs.
fn corpus() -> Vec<TokenStream> {
    let sources = [
        include_str!("../../../tests/acceptance/machines.rs"),
        include_str!("../../../tests/acceptance/proofs.rs"),
        include_str!("../../../tests/macros/tables.rs"),
        include_str!("../../../tests/macros/functions.rs"),
        include_str!("../../../tests/macros/expressions.rs"),
    ];
    let blocks = |source: &str| {
        let items = syn::parse_file(source).unwrap().items.into_iter();
        items.filter_map(|item| {
            if let syn::Item::Macro(call) = item {
                call.mac.path.is_ident("transducer").then_some(call.mac.tokens)
            } else {
                None
            }
        })
    };
    let own = "
        const fn f(x: u8) -> i8 {
            let (mut a, [b, c @ ..]) = ([x; 3], *b\"abc\");
            let p = &mut a;
            'l: while let Some(v) = p[0].checked_sub(b) { p[0] = v; if v > c[1] { break 'l; } }
            match (a, x as char) { ([0, .., z], 'a'..='f') if z % 2 == 0 => -1, _ => (a[2] >> 1) as i8 }
        }
        #[constant_time] #[export] #[table_budget(900)] pub machine M<u8, i8> = map(f, 0..4).then(identity(-1..=1));
        #[constant_time] machine R<u8, i8> = booth(2);
    ";
    sources
        .into_iter()
        .flat_map(blocks)
        .chain([own.parse().unwrap(), TRIPLE.parse().unwrap()])
        .collect()
}

#[test]
fn expansions_are_reproducible() {
    for block in corpus().iter().map(ToString::to_string) {
        assert_eq!(expand(&block), expand(&block));
    }
}

fn leaves(tokens: TokenStream, all: &mut Vec<TokenTree>) {
    for token in tokens {
        all.push(token.clone());
        if let TokenTree::Group(group) = token {
            leaves(group.stream(), all);
        }
    }
}

/// Drops, repeats or replaces the token that `countdown` others come before.
fn mutate(
    tokens: TokenStream,
    countdown: &mut usize,
    rng: &mut Rng,
    pool: &[TokenTree],
) -> TokenStream {
    let mut change = |token: TokenTree| {
        *countdown = countdown.wrapping_sub(1);
        // A token of the same kind more often gets past the parser.
        let alike = pool
            .iter()
            .filter(|other| std::mem::discriminant(*other) == std::mem::discriminant(&token));
        match (token.clone(), *countdown == usize::MAX) {
            (TokenTree::Group(group), false) => vec![
                Group::new(group.delimiter(), mutate(group.stream(), countdown, rng, pool)).into(),
            ],
            (_, false) => vec![token],
            _ => match rng.u8(..8) {
                0 => vec![],
                1 => vec![token.clone(), token],
                2 => vec![pool[rng.usize(..pool.len())].clone()],
                _ => Vec::from_iter(rng.choice(alike.collect::<Vec<_>>()).cloned()),
            },
        }
    };
    tokens.into_iter().flat_map(&mut change).collect()
}

#[test]
fn mutated_input_never_panics_or_hangs() {
    let rounds = std::env::var("FSM_MUTATIONS").map_or(600, |rounds| rounds.parse().unwrap());
    let (corpus, rng, mut pool) = (corpus(), &mut Rng::with_seed(rounds), Vec::new());
    let extremes = "0 18446744073709551615 340282366920938463463374607431768211456 1e9 '\\u{10ffff}' r#type Self self _ u128 () [] {}";
    corpus
        .iter()
        .cloned()
        .chain(vec![extremes.parse().unwrap(); 20])
        .for_each(|block| leaves(block, &mut pool));
    let mut refused = 0;
    for round in 0..rounds {
        let mut block = corpus[round as usize % corpus.len()].clone();
        for _ in 0..rng.usize(1..=3) {
            let mut own = Vec::new();
            leaves(block.clone(), &mut own);
            let mut countdown = rng.usize(..own.len());
            let pool = if rng.bool() { &own } else { &pool };
            block = mutate(block, &mut countdown, rng, pool);
        }
        // Printing may glue tokens into a comment or an unknown prefix.
        let text = format!(
            "#![limits(states = 500, letters = 300, steps = 200_000, work = 1_000_000)] #![table_budget(1000)] {block}"
        );
        if text.parse::<TokenStream>().is_ok() {
            refused += u64::from(expand(&text).contains("compile_error"));
        }
    }
    assert!(refused > rounds / 2 && refused < rounds, "{refused}");
}

#[test]
fn deep_nesting_is_refused() {
    let nested = |open: &str, close: &str, depth| {
        format!("const X: i32 = {}1{}; let m = word([X]);", open.repeat(depth), close.repeat(depth))
    };
    assert!(!expand(&nested("(", ")", 80)).contains("compile_error"));
    for block in [
        nested("(", ")", 200),
        nested("- ", "", 5000),
        "type A = [A; 1]; machine M<A> = word([]);".into(),
    ] {
        assert!(expand(&block).contains("nested"));
    }
}
