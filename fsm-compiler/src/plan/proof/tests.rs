//! Tampers with every kind of plan, entry by entry.
//!
//! A change that the proof refuses is undone, and one that it lets pass is kept. What is left is printed,
//! built and run beside the untouched machine. So no change of behaviour can have passed.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use quote::quote;

use super::{Plan, Proved, prove};
use crate::build::Surroundings;
use crate::emit::expansion::expansion;
use crate::kernels::tampering::{Entry, entries};
use crate::parse::{Block, Invocation};
use crate::pipeline::compile;
use crate::plan::Target;
use crate::tests::scratch::Scratch;

/// Each case has a phrase from the description of the kernel that it is there for, how to compare it, and
/// a machine `M`.
const CASES: [(&str, &str, &str); 19] = [
    ("one wide addition;", "recodes", "#[only(recode_le_limbs_into_vartime)] machine M<u8, i8> = signed_radix(3);"),
    ("one wide addition;", "recodes", "#[only(recode_le_limbs_into_vartime)] #[fold_carry] machine M<u8, i8> = signed_radix(4);"),
    ("a sum of bits", "recodes", "#[only(recode_le_limbs_into_vartime)] #[table_budget(0)] machine M<u8, i8> = regular(3);"),
    ("window of 4 bits at a time", "recodes", "#[only(recode_le_limbs_into_vartime)] #[table_budget(0)] machine M<u8, i8> = wnaf(4);"),
    ("window of 4 bits at a time", "recodes", "#[only(recode_le_limbs_into_vartime)] #[table_budget(0)] machine M<u8, i8> = fractional_window(5);"),
    ("bits at a time, and skips the zeros between; it has 16 bytes", "recodes", "
        const fn twice(digit: i8) -> i8 { 2 * digit }
        #[only(recode_le_limbs_into_vartime)] #[table_budget(0)] machine M<u8, i8> = wnaf(3).then(map(twice, -3..=3));"),
    ("eight places a step", "recodes", "#[only(recode_le_limbs_into_vartime)] machine M<u8, i8> = sliding_window(2);"),
    ("from a window", "recodes", "
        const fn triple(carry: u8, bit: u8) -> (u8, i8) { ((3 * bit + carry) / 2, ((3 * bit + carry) % 2) as i8) }
        #[only(recode_le_limbs_into_vartime)] #[table_budget(500)]
        machine M<u8, i8> { input: 0..=1, initial: 0, accept: [0], pad: 0, step: triple }"),
    ("bits a step;", "recodes", "
        #[only(recode_le_limbs_into_vartime)] #[table_budget(300)]
        machine M<u8, i8> { input: 0..=1, initial: A, accept: all, table: {
            (A, 0) => (A, []), (A, 1) => (B, [1]), (B, 0) => (A, [2, 3]), (B, 1) => (B, [0]) } }"),
    ("one letter at a time", "recodes", "
        #[only(recode_le_limbs_into_vartime)] #[table_budget(0)]
        machine M<u8, i8> { input: 0..=1, initial: A, accept: all, table: {
            (A, 0) => (B, [1]), (A, 1) => (B, [2, 3]), (B, _) => (C, []), (C, _) => (D, []), (D, _) => (C, []) } }"),
    ("bit slices", "recodes_secrets", "#[only(recode_le_limbs_into)] #[constant_time] machine M<u8, i8> = wnaf(2);"),
    ("masked scan", "recodes_secrets", "
        #[only(recode_le_limbs_into)] #[constant_time]
        machine M<u8, i8> { input: 0..=1, initial: A, accept: all, table: {
            (A, 0) => (B, []), (A, 1) => (C, []), (B, 0) => (D, [1, 2]), (B, 1) => (A, [3, 4]), (C, _) => (D, [5, 0]), (D, _) => (C, []) } }"),
    ("each scalar but the first", "recodes_pairs", "#[only(recode_pair_le_limbs_into_vartime)] #[table_budget(0)] machine M<(u8, u8), (i8, i8)> = sign_aligned();"),
    ("from a window", "recodes_pairs", "#[only(recode_pair_le_limbs_into_vartime)] #[table_budget(2000)] machine M<(u8, u8), (i8, i8)> = jsf();"),
    ("take a block", "runs", "
        const fn escape(state: bool, byte: u8) -> Option<(bool, Option<u8>)> {
            match (state, byte) {
                (false, 27) => Some((true, None)),
                (false, _) => Some((false, Some(byte))),
                (true, 0..=20) => Some((false, Some(byte + 100))),
                (true, _) => None,
            }
        }
        machine M<u8, u8> { input: 0..=254, initial: false, accept: [false], step: escape }"),
    ("take a block", "runs", "
        const fn comment(state: bool, byte: u8) -> (bool, Option<u8>) {
            match (state, byte) { (false, 3) | (true, 5..) => (true, None), _ => (false, Some(byte)) }
        }
        #[table_budget(0)] machine M<u8, u8> { input: 0..=40, initial: false, accept: all, step: comment }"),
    ("", "runs", "
        const fn sum(state: u8, byte: u8) -> (u8, u8) { ((state + byte) % 12, state) }
        machine M<u8, u8> { input: 0..=2, initial: 0, accept: [0, 1, 5], step: sum }"),
    ("", "runs", "
        const fn delay(last: u8, byte: u8) -> (u8, u8) { (byte, last) }
        machine M<u8, u8> { input: 0..=11, initial: 0, accept: all, step: delay }"),
    ("", "runs", "
        const fn beat(state: u8, _: u8) -> (u8, Option<u8>) { ((state + 1) % 7, if state < 3 { Some(state) } else { None }) }
        machine M<u8, u8> { input: 0..=2, initial: 0, accept: all, step: beat }"),
];

fn entries(plan: &mut Plan) -> Vec<&mut dyn Entry> {
    let mut all = plan.blocks.entries();
    all.extend(plan.arms.iter_mut().flat_map(|arms| arms.entries()));
    all.extend(plan.max_output_len.iter_mut().flat_map(|length| length.entries()));
    if let Ok(recoding) = &mut plan.recoding {
        let kernels = recoding.variable_time.iter_mut().chain(&mut recoding.constant_time);
        all.extend(kernels.flat_map(|kernel| kernel.entries()));
        all.extend(recoding.recoded_len.iter_mut().flat_map(|length| length.entries()));
        all.extend(recoding.fold.iter_mut().flat_map(|fold| fold.entries()));
        all.extend(recoding.idle.iter_mut().flat_map(|idle| entries![idle.lead, idle.period]));
    }
    all
}

/// Gives the number of changes that were refused.
fn tamper(Proved(plan): &mut Proved, rng: &mut Rng) -> usize {
    let mut refused = 0;
    for place in 0..entries(plan).len() {
        for bit in BTreeSet::from([0, rng.u32(..64)]) {
            entries(plan)[place].flip(bit);
            if prove(plan).is_err() {
                entries(plan)[place].flip(bit);
                refused += 1;
            }
        }
    }
    refused
}

#[test]
fn no_change_of_behaviour_passes_the_proof() {
    let (mut modules, mut main) = (String::new(), String::new());
    for (case, (kernel, comparison, source)) in CASES.into_iter().enumerate() {
        let block: proc_macro2::TokenStream = source.parse().unwrap();
        let invocation = Invocation::parse(quote!([] [::fsm_runtime] [] { #block })).unwrap();
        let surroundings = Surroundings {
            runtime: Some(&invocation.runtime),
            imports: &invocation.imports,
            folder: ".".as_ref(),
            progress: &|_| {},
        };
        let block = Block::parse(block);
        let mut compilation = compile(&block, &surroundings, Target::Macro).ok().unwrap();
        assert!(compilation.errors.is_empty(), "{source}: {:?}", compilation.errors);
        let notes = crate::emit::notes(&compilation.machines[0].plan).concat();
        assert!(notes.contains(kernel), "{source}: {notes}");

        let untouched = expansion(&invocation, &compilation);
        let refused = tamper(&mut compilation.machines[0].plan, &mut Rng::with_seed(case as u64));
        assert!(refused > 0, "{source}");
        // Without its replay, which would be a second line of defence.
        compilation.evidence.clear();
        let tampered = expansion(&invocation, &compilation);
        writeln!(
            modules,
            "mod untouched{case} {{ {untouched} }}\nmod tampered{case} {{ {tampered} }}"
        )
        .unwrap();
        writeln!(main, "{comparison}!(untouched{case}, tampered{case});").unwrap();
    }
    let modules = modules.replace("struct M", "pub struct M");
    let program = format!(
        "#![allow(warnings)]\n{}\n{modules}\nfn main() {{\n{main}}}",
        include_str!("compare.rs")
    );
    Scratch::new("tampered-plans", &program).succeeds();
}
