//! The stages in their order: parse, build, check, plan. What comes out can be emitted.

use fsm_frontend::build::{self, BuiltDefinition, Evidence, Surroundings, Wanted, Warning};
use fsm_frontend::check;
use fsm_frontend::parse::{Block, Definition, Header};
use fsm_runtime::__private::Collect;
use syn::Error;

use crate::emit::Facts;
use crate::plan::{self, Proved, SpelledMachine, Target};

/// A `machine` whose claims and kernels are proved.
pub struct PlannedMachine<'a> {
    pub definition: &'a Definition,
    pub header: &'a Header,
    pub plan: Proved,
    pub facts: Facts,
    /// Its place among the definitions, and in the evidence.
    pub index: usize,
}

pub struct Compilation<'a> {
    pub block: &'a Block,
    /// By definition; `None` for one that has failed.
    pub definitions: Vec<Option<BuiltDefinition>>,
    /// To be emitted only if there are no errors.
    pub machines: Vec<PlannedMachine<'a>>,
    /// By definition, and then by claim.
    pub evidence: Vec<Evidence>,
    pub errors: Vec<Error>,
    pub warnings: Vec<Warning>,
}

pub fn compile<'a>(
    block: &'a Block,
    surroundings: &Surroundings,
    target: Target,
) -> Result<Compilation<'a>, Wanted> {
    let built = build::build(block, surroundings)?;
    let mut errors = block.errors.clone();
    let definitions =
        built.definitions.into_iter().map(|built| built.map_err(|error| errors.push(error)).ok());
    let definitions = definitions.collect_vec();

    let mut proved = Vec::new();
    for (claim, question) in block.claims.iter().zip(built.questions) {
        (surroundings.progress)(&format!("deciding {}", claim.text()));
        match question.and_then(|question| check::decide(&question).map(|()| question)) {
            Ok(question) => proved.push((claim, question)),
            Err(error) => errors.push(error),
        }
    }

    let mut machines = Vec::new();
    for (index, (definition, finished)) in block.definitions.iter().zip(&definitions).enumerate() {
        let (Some(header), Some(BuiltDefinition { machine, declared: Some(declared), .. })) =
            (&definition.header, finished)
        else {
            continue;
        };
        (surroundings.progress)(&format!("proving the code of {}", definition.name));
        let is_replayed = built.evidence[index].machine_replay.is_some();
        let plan = plan::plan(
            SpelledMachine::new(machine, declared),
            &definition.options,
            target,
            is_replayed,
        );
        match plan.and_then(|plan| Proved::new(plan, &definition.name)) {
            Ok(plan) => {
                let facts = Facts::new(
                    &definition.name,
                    &plan,
                    proved.iter().map(|(claim, question)| (*claim, question)),
                );
                machines.push(PlannedMachine { definition, header, plan, facts, index });
            }
            Err(error) => errors.push(error),
        }
    }
    Ok(Compilation {
        block,
        definitions,
        machines,
        evidence: built.evidence,
        errors,
        warnings: built.warnings,
    })
}
