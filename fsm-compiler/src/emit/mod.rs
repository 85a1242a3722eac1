//! From a plan to Rust.
//!
//! A machine's methods are printed as text, in the same way for the macro and for a file. [`expansion`]
//! and [`file`] each put that text in its place.

mod attributes;
mod docs;
mod evidence;
pub mod expansion;
#[cfg(feature = "generate")]
pub mod file;
mod recode;
mod runs;
mod signatures;
mod stub;
mod traits;

pub use docs::Facts;
#[cfg(any(test, feature = "generate"))]
pub use docs::notes;

use crate::kernels::{Helpers, Layouts};
use crate::pipeline::PlannedMachine;
use crate::plan::{Item, Items, Plan, Target};
use signatures::Names;

/// What the machines of one block share: the module `kernels`.
pub struct Shared {
    target: Target,
    layouts: Layouts,
    helpers: Helpers,
}

/// A machine's code, apart from its type.
struct MachineCode {
    /// What goes in its `impl` block.
    methods: Vec<String>,
    /// What stands beside that block.
    items: Vec<String>,
}

impl Shared {
    fn new(target: Target, machines: &[PlannedMachine]) -> Self {
        let is_called = |layout| {
            let reads_it =
                |item: &Item| matches!(item, Item::Recode(call) if call.layout == layout);
            machines.iter().any(|machine| machine.plan.items.iter().any(reads_it))
        };
        // The runtime's `Scalar` has them all.
        let layouts = Layouts::that(|layout| target == Target::Macro || is_called(layout));
        Self { target, layouts, helpers: Helpers::default() }
    }

    /// Prints these `items` of the plan, for a type called `name`.
    fn print(&mut self, plan: &Plan, name: &str, items: &Items, facts: &Facts) -> MachineCode {
        let names = Names::of(plan, name, self.target);
        let mut methods = runs::print(plan, &names, items, &mut self.helpers);
        if let Ok(recoding) = &plan.recoding {
            methods.extend(recode::print(recoding, &names, items, facts, self));
        }
        MachineCode { methods, items: traits::print(plan, &names, items) }
    }
}

/// Whether a value of the machine's type is a run in progress. If not, the type only has the recoding calls.
fn has_state(items: &Items) -> bool {
    items.contains(&Item::New)
}
