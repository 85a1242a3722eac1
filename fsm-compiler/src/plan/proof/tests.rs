//! Tampers with every kind of plan, entry by entry.
//!
//! A change that the proof refuses is undone, and one that it lets pass is kept. What is left is printed,
//! built and run beside the untouched machine. So no change of behaviour can have passed.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use super::{Plan, Proved, prove};
use crate::emit::expansion::expansion;
use crate::kernels::tampering::{Entry, entries};
use crate::tests::samples::{RECODERS, STREAMS, Sample};
use crate::tests::scratch::Scratch;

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
    let count = entries(plan).len();
    for place in 0..count {
        // Each entry of a large plan is changed in one way, and each of a small one in several.
        let ways = if count > 200 { 1 } else { 4 };
        for bit in BTreeSet::from_iter((0..ways).map(|_| rng.u32(..64))) {
            entries(plan)[place].flip(bit);
            if prove(plan).is_err() {
                entries(plan)[place].flip(bit);
                refused += 1;
            }
        }
    }
    refused
}

fn no_change_of_behaviour_passes(name: &str, samples: &[Sample]) {
    let (mut modules, mut main) = (String::new(), String::new());
    for (number, sample) in samples.iter().enumerate() {
        let call = sample.call("le_limbs");
        let source = sample.source(&call, "u16", &format!("i{}", sample.least_bits));
        sample.with(&source, |invocation, mut compilation| {
            // Without the replay, which would be a second line of defence.
            compilation.evidence.clear();
            let untouched = expansion(invocation, &compilation);
            let refused =
                tamper(&mut compilation.machines[0].plan, &mut Rng::with_seed(number as u64));
            assert!(refused > 0, "{source}");
            let tampered = expansion(invocation, &compilation);
            writeln!(modules, "mod untouched{number} {{ {untouched} }}").unwrap();
            writeln!(modules, "mod tampered{number} {{ {tampered} }}").unwrap();
        });
        let machines = format!("untouched{number}, tampered{number}");
        main += &match sample.rows {
            0 => format!("runs!({machines});\n"),
            1 => format!("recodes!({machines}, {call}, |scalar| &scalar);\n"),
            _ => format!(
                "recodes!({machines}, {call}, |scalar| &rows(&scalar).each_ref().map(|row| &row[..]));\n"
            ),
        };
    }
    let modules = modules.replace("struct M", "pub struct M");
    let comparisons = include_str!("compare.rs");
    let program = format!("#![allow(warnings)]\n{comparisons}\n{modules}\nfn main() {{\n{main}}}");
    Scratch::new(name, &program).succeeds();
}

#[test]
#[ignore = "slow; .ci/tools runs it"]
fn recoders() {
    no_change_of_behaviour_passes("tampered-recoders", RECODERS);
}

#[test]
#[ignore = "slow; .ci/tools runs it"]
fn streams() {
    no_change_of_behaviour_passes("tampered-streams", STREAMS);
}
