//! All that is proved of a plan before it is printed.

use std::ops::Deref;

use proc_macro2::Ident;
use syn::{Error, Result};

use super::{Plan, Recoding};
use crate::kernels::{self, Mismatch, WrongStep};

/// A plan each of whose parts has been decided to do what the machine does, for all inputs.
pub struct Proved(Plan);

/// A part of a plan that differs from the machine, and where.
struct Difference(String);

impl Proved {
    pub fn new(plan: Plan, name: &Ident) -> Result<Self> {
        match prove(&plan) {
            Ok(()) => Ok(Self(plan)),
            // No input of the user's should lead here.
            Err(Difference(part)) => Err(Error::new(
                name.span(),
                format!(
                    "the code for {part} would differ from `{name}`, so none is emitted; \
                     this is a fault of fsm, please report it"
                ),
            )),
        }
    }
}

impl Deref for Proved {
    type Target = Plan;

    fn deref(&self) -> &Plan {
        &self.0
    }
}

fn require(holds: bool, part: &str) -> std::result::Result<(), Difference> {
    if holds { Ok(()) } else { Err(Difference(part.into())) }
}

fn prove(plan: &Plan) -> std::result::Result<(), Difference> {
    let stepper = plan.spelled.stepper();
    let in_state = |part: &str, WrongStep { state }| {
        let name = stepper.state_names.get(state).map_or("?", String::as_str);
        Difference(format!("{part} in state {name}"))
    };
    if let Some(arms) = &plan.arms {
        arms.prove(&stepper).map_err(|wrong| in_state("`step`", wrong))?;
    }
    plan.blocks.prove(&stepper).map_err(|wrong| in_state("reading blocks", wrong))?;
    require(plan.max_output_len.iter().all(|length| length.is_true()), "`max_output_len`")?;
    plan.recoding.iter().try_for_each(prove_recoding)
}

fn prove_recoding(recoding: &Recoding) -> std::result::Result<(), Difference> {
    let Recoding { recoder, recoded_len, variable_time, constant_time, fold, idle, scalar_bits: _ } =
        recoding;
    let on_input = |part: &str, Mismatch(input)| {
        Difference(format!("{part} on the input {}", recoder.show_input(&input)))
    };
    require(recoded_len.iter().all(|length| length.is_true()), "`recoded_len`")?;
    require(idle.iter().all(|idle| idle.is_true(recoder)), "the zeros past a scalar's end")?;
    if let Some(fold) = fold {
        fold.prove(recoder).map_err(|wrong| on_input("the top digit", wrong))?;
    }
    for kernel in variable_time.iter().chain(constant_time) {
        kernels::prove(recoder, kernel.meaning()).map_err(|wrong| on_input("recoding", wrong))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests;
