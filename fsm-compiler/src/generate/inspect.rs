//! The machines of a source file, for the command to show, run and draw.

use std::path::Path;

use fsm_frontend::build::Machine;
use fsm_frontend::datum::Datum;

use super::source::Source;
use super::{Diagnostic, Error, Progress};
use crate::emit::notes;
use crate::pipeline::PlannedMachine;
use crate::plan::{Item, Plan};

/// What has been built of a file.
pub struct Inspection {
    /// In the order of the file. With a false claim, its machines are still here to be looked at.
    pub machines: Vec<Inspected>,
    /// The warnings, or else the errors.
    pub verdict: Result<Vec<Diagnostic>, Error>,
}

/// A `machine` or a `let`.
pub struct Inspected {
    /// As it is written.
    pub name: String,
    /// Its transitions.
    pub machine: Machine,
    /// `None` unless it is a `machine` for which there is code.
    pub declared: Option<Declared>,
}

/// What is known of a `machine` besides its transitions.
pub struct Declared {
    /// The type of the letters that it reads.
    pub input: String,
    /// `None` for an automaton.
    pub output: Option<String>,
    /// The true claims that name it.
    pub claims: Vec<String>,
    /// Whether one of them says what number its output is.
    pub has_identity: bool,
    /// A sentence on each kernel of a generated file.
    pub kernels: Vec<String>,
    /// Of that file's precomposed tables.
    pub table_bytes: usize,
    /// As `#[scalar_bits]` sets them.
    pub scalar_bits: Option<usize>,
    /// Whether it has `#[fold_carry]`.
    pub folds_carry: bool,
}

/// What `#[fold_carry]` makes of a machine's output for so many `letters` of `width` bits.
pub fn fold_carry(digits: &mut Vec<Datum>, letters: usize, width: usize) {
    if let Some(top) = letters.checked_sub(1) {
        let folded = digits.split_off(top);
        let values = folded.iter().rev().filter_map(Datum::number::<i128>);
        digits.push(Datum::int(values.fold(0, |sum, digit| (sum << width) + digit)));
    }
}

fn kernels(plan: &Plan) -> Vec<String> {
    let step = plan.items.contains(&Item::Step).then(|| "`step` is a `match`.".into());
    step.into_iter().chain(notes(plan)).collect()
}

fn declared(PlannedMachine { definition, plan, facts, .. }: &PlannedMachine) -> Declared {
    let built = &plan.spelled.built;
    Declared {
        input: built.inputs.ty.clone(),
        output: built.outputs.as_ref().map(|outputs| outputs.ty.clone()),
        claims: facts.claims.clone(),
        has_identity: facts.identity.is_some(),
        kernels: kernels(plan),
        table_bytes: plan.table_bytes(),
        scalar_bits: definition.options.scalar_bits.map(|(bits, _)| bits),
        folds_carry: definition.options.fold_carry.is_some(),
    }
}

/// Builds the machines and decides the claims, without rustc. Call it [`on_large_stack`](super::on_large_stack).
pub fn inspect(path: &Path, progress: Progress) -> Result<Inspection, Error> {
    let source = Source::load(path)?;
    let block = source.parse()?;
    let compilation = source.compile(&block, progress)?;
    let built = block.definitions.iter().zip(&compilation.definitions).enumerate();
    let machines = built.filter_map(|(index, (definition, built))| {
        let planned = compilation.machines.iter().find(|machine| machine.index == index);
        Some(Inspected {
            name: definition.name.to_string(),
            machine: built.as_ref()?.machine.clone(),
            declared: planned.map(declared),
        })
    });
    Ok(Inspection { machines: machines.collect(), verdict: source.verdict(&compilation) })
}
