//! A small machine for each kernel, and for each form that its printed code can take.

use fsm_frontend::build::Surroundings;
use fsm_frontend::parse::{Block, Invocation};
use quote::quote;

use crate::pipeline::{Compilation, compile};
use crate::plan::Target;

pub struct Sample {
    /// A phrase from the description of the kernel that it is there for.
    pub kernel: &'static str,
    /// The scalars that it recodes at once; 0 for a machine on bytes.
    pub rows: usize,
    pub has_negative_digits: bool,
    /// The bits that its letters and digits need.
    pub least_bits: u32,
    /// Defines `M`. `ONLY` stands for an attribute, and `L` and `D` for the types of letters and digits.
    source: &'static str,
}

const fn sample(kernel: &'static str, rows: usize, source: &'static str) -> Sample {
    Sample { kernel, rows, has_negative_digits: false, least_bits: 8, source }
}

const fn signed(kernel: &'static str, rows: usize, source: &'static str) -> Sample {
    Sample { has_negative_digits: true, ..sample(kernel, rows, source) }
}

pub const RECODERS: &[Sample] = &[
    signed("one wide addition;", 1, "#[constant_time] ONLY machine M<L, D> = signed_radix(3);"),
    signed("one wide addition;", 1, "#[fold_carry] ONLY machine M<L, D> = signed_radix(4);"),
    sample(
        "one wide addition;",
        1,
        "const fn add(carry: bool, letter: L) -> (bool, D) {
            let sum = letter as u8 + 21 + carry as u8;
            (sum >= 32, (sum % 32 + 3) as D)
        }
        #[constant_time] ONLY
        machine M<L, D> { input: 0..32, initial: true, accept: [false => [7], true => [2, 1]], step: add }",
    ),
    Sample {
        least_bits: 16,
        ..signed("one wide addition;", 1, "#[constant_time] ONLY machine M<L, D> = signed_radix(9);")
    },
    signed("a sum of bits", 1, "#[constant_time] ONLY machine M<L, D> = regular(3);"),
    sample("a sum of bits", 1, "#[constant_time] ONLY machine M<L, D> = multiply(2, 4);"),
    sample("bit slices", 1, "#[constant_time] ONLY machine M<L, D> = multiply(3, 4);"),
    signed(
        "bit slices",
        1,
        "#[constant_time] ONLY machine M<L, D> { input: 0..=1, initial: I, accept: [0], pad: 0, table: {
            (I, 0) => (0, []), (I, 1) => (1, []), (0, 0) => (0, [0]), (0, 1) => (1, [0]),
            (1, 0) => (0, [1]), (1, 1) => (2, [-1]), (2, 0) => (1, [0]), (2, 1) => (2, [0]),
        } }",
    ),
    sample(
        "masked scan",
        1,
        "#[constant_time] ONLY machine M<L, D> { input: 0..=1, initial: P, accept: all, table: {
            (P, 0) => (Q, []), (P, 1) => (R, []), (Q, 0) => (S, [1, 2]), (Q, 1) => (P, [3, 4]),
            (R, _) => (S, [5, 0]), (S, _) => (R, []),
        } }",
    ),
    signed("4 bits at a time", 1, "#[table_budget(0)] ONLY machine M<L, D> = wnaf(4);"),
    sample("3 bits at a time", 1, "#[table_budget(0)] ONLY machine M<L, D> = sliding_window(3);"),
    signed("4 bits at a time", 1, "#[table_budget(0)] ONLY machine M<L, D> = fractional_window(5);"),
    sample(
        "3 bits at a time",
        1,
        "const fn thrice(digit: D) -> D { 3 * digit }
        #[table_budget(0)] ONLY machine M<L, D> = sliding_window(3).then(map(thrice, 0..8));",
    ),
    sample("eight places a step", 1, "ONLY machine M<L, D> = sliding_window(2);"),
    signed("eight places a step", 1, "ONLY machine M<L, D> = wnaf(3);"),
    sample("from a window", 1, "#[table_budget(900)] ONLY machine M<L, D> = multiply(7, 2);"),
    sample(
        "bits a step;",
        1,
        "#[table_budget(600)] ONLY machine M<L, D> { input: 0..=1, initial: P, accept: all, table: {
            (P, 0) => (P, []), (P, 1) => (Q, [1]), (Q, 0) => (P, [2, 3]), (Q, 1) => (Q, [0]),
        } }",
    ),
    // Its digits end after the first letter, however long the scalar is.
    sample(
        "one letter at a time",
        1,
        "#[table_budget(0)] ONLY machine M<L, D> { input: 0..4, initial: P, accept: all, table: {
            (P, 0) => (Q, [1]), (P, _) => (R, [2, 3]), (Q, _) => (R, []), (R, 0) => (Q, [0]), (R, _) => (R, []),
        } }",
    ),
    signed("but the first", 2, "#[constant_time] ONLY machine M<(L, L), (D, D)> = sign_aligned();"),
    signed(
        "but the first",
        4,
        "#[constant_time] ONLY machine M<(L, L, L, L), (D, D, D, D)> = sign_aligned::<4>();",
    ),
    sample(
        "from a window",
        2,
        "const fn sum(carry: u8, (a, b): (L, L)) -> (u8, (D, D)) {
            let sum = carry + a as u8 + b as u8;
            (sum / 2, ((sum % 2) as D, carry as D))
        }
        #[table_budget(2000)] ONLY
        machine M<(L, L), (D, D)> { input: [(0..=1, 0..=1)], initial: 0, accept: [0], pad: (0, 0), step: sum }",
    ),
    sample(
        "bits a step;",
        2,
        "#[table_budget(1200)] ONLY machine M<(L, L), D> { input: [(0..=1, 0..=1)], initial: P, accept: all, table: {
            (P, (0, _)) => (P, []), (P, (1, _)) => (Q, [1]), (Q, (_, 0)) => (P, [2, 3]), (Q, (_, 1)) => (Q, [0]),
        } }",
    ),
    sample(
        "masked scan",
        2,
        "#[constant_time] ONLY machine M<(L, L), (D, D)> { input: [(0..=1, 0..=1)], initial: P, accept: all, table: {
            (P, (0, _)) => (P, [(0, 1)]), (P, (1, _)) => (Q, [(1, 0)]),
            (Q, (_, 0)) => (P, [(2, 3)]), (Q, (_, 1)) => (Q, [(0, 0)]),
        } }",
    ),
];

pub const STREAMS: &[Sample] = &[
    sample(
        "take a block",
        0,
        "const fn escape(escaped: bool, byte: u8) -> Option<(bool, Option<u8>)> {
            match (escaped, byte) {
                (false, 27) => Some((true, None)),
                (false, _) => Some((false, Some(byte))),
                (true, 0..=20) => Some((false, Some(byte + 100))),
                (true, _) => None,
            }
        }
        machine M<u8, u8> { input: 0..=254, initial: false, accept: [false], step: escape }",
    ),
    sample(
        "take a block",
        0,
        "const fn comment(inside: bool, byte: u8) -> (bool, Option<u8>) {
            match (inside, byte) { (false, 3) | (true, 5..) => (true, None), _ => (false, Some(byte)) }
        }
        #[table_budget(0)] machine M<u8, u8> { input: 0..=40, initial: false, accept: all, step: comment }",
    ),
    sample(
        "take a block",
        0,
        "const fn strip(place: u8, byte: u8) -> Option<(u8, Option<u8>)> {
            match (place, byte) {
                (0, 27) => Some((1, None)),
                (0, _) | (2, 0..=3) => Some((0, Some(byte))),
                (1, 0..=20) | (2, _) => Some((2, None)),
                _ => None,
            }
        }
        machine M<u8, u8> { input: 0..=254, initial: 0, accept: [0], step: strip }",
    ),
    sample(
        "take a block",
        0,
        "const fn skip(due: u8, byte: u8) -> (u8, Option<u8>) {
            match (due, byte) { (0, ..5) => (byte, None), (0, _) => (0, Some(byte)), _ => (due - 1, None) }
        }
        #[table_budget(0)] machine M<u8, u8> { input: 0..=40, initial: 0, accept: [0], step: skip }",
    ),
    sample(
        "",
        0,
        "const fn add(total: u8, byte: u8) -> (u8, u8) { ((total + byte) % 12, total) }
        machine M<u8, u8> { input: 0..=2, initial: 0, accept: [0, 1, 5], step: add }",
    ),
    sample(
        "",
        0,
        "const fn delay(held: u8, byte: u8) -> (u8, u8) { (byte, held) }
        machine M<u8, u8> { input: 0..=11, initial: 0, accept: all, step: delay }",
    ),
    sample(
        "",
        0,
        "const fn beat(phase: u8, _: u8) -> (u8, Option<u8>) {
            ((phase + 1) % 7, if phase < 3 { Some(phase) } else { None })
        }
        machine M<u8, u8> { input: 0..=2, initial: 0, accept: all, step: beat }",
    ),
];

impl Sample {
    /// The name of its call into a buffer.
    pub fn call(&self, layout: &str) -> String {
        let group = if self.rows == 1 { "" } else { "rows_" };
        let timing = if self.source.contains("constant_time") { "" } else { "_vartime" };
        format!("recode_{group}{layout}_into{timing}")
    }

    /// With all its items if `only` is empty.
    pub fn source(&self, only: &str, letter: &str, digit: &str) -> String {
        let only = if only.is_empty() { String::new() } else { format!("#[only({only})]") };
        let typed = |piece: &str| piece.replace('L', letter).replace('D', digit);
        Vec::from_iter(self.source.split("ONLY").map(typed)).join(&only)
    }

    /// Compiles it, checks that it has its kernel, and hands it on.
    pub fn with<T>(&self, source: &str, work: impl FnOnce(&Invocation, Compilation) -> T) -> T {
        let block: proc_macro2::TokenStream = source.parse().unwrap();
        let invocation = Invocation::parse(quote!([] [::fsm_runtime] [] { #block })).unwrap();
        let surroundings = Surroundings {
            runtime: Some(&invocation.runtime),
            imports: &invocation.imports,
            folder: ".".as_ref(),
            progress: &|_| {},
        };
        let block = Block::parse(block);
        let compilation = compile(&block, &surroundings, Target::Macro).ok().unwrap();
        assert!(compilation.errors.is_empty(), "{source}: {:?}", compilation.errors);
        let notes = crate::emit::notes(&compilation.machines[0].plan).concat();
        assert!(notes.contains(self.kernel), "{source}: {notes}");
        work(&invocation, compilation)
    }
}
