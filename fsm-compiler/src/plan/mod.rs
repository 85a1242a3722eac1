//! Choosing a machine's items and kernels. A plan is emitted only as a [`Proved`].

mod items;
mod proof;
mod recoding;

use std::rc::Rc;

use fsm_frontend::build::{BuiltMachine, Machine};
use fsm_frontend::parse::Options;
use fsm_interpreter::suggest::did_you_mean;
use fsm_runtime::__private::{Collect, Numbered};
use syn::{Error, Result};

pub use items::{Call, Group, Item, Items};
pub use proof::Proved;
pub use recoding::Recoding;

use crate::kernels::arms::Arms;
use crate::kernels::blocks::Blocks;
use crate::kernels::length::{Length, Lengths};
use crate::kernels::{NoRecoder, Recoder, Stepper, Timing};

/// rustc's time grows faster than a `match` does, so a machine that needs more patterns than this looks
/// its steps up in its `TABLE`.
const MOST_PATTERNS: usize = 1024;

/// Where the code goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    /// The expansion of the macro, which may use the runtime.
    Macro,
    /// A file that stands alone, and that people read.
    File,
}

impl Target {
    fn default_budget(self) -> usize {
        if self == Self::Macro { 40 << 10 } else { 0 }
    }
}

/// A machine with its letters as source text, and its transitions as numbers.
pub struct SpelledMachine {
    pub machine: Machine,
    pub built: Rc<BuiltMachine>,
    pub numbered: Numbered,
    pub state_names: Vec<String>,
}

pub struct Plan {
    pub spelled: SpelledMachine,
    pub items: Items,
    /// `None` if `step` is not needed, or looks into `TABLE`.
    pub arms: Option<Arms>,
    pub blocks: Blocks,
    pub max_output_len: Option<Length>,
    pub recoding: std::result::Result<Recoding, NoRecoder>,
}

impl SpelledMachine {
    pub fn new(machine: &Machine, built: &Rc<BuiltMachine>) -> Self {
        let state_names = machine.states().map(|state| machine.state_name(state)).collect_vec();
        Self {
            machine: machine.clone(),
            built: built.clone(),
            numbered: Numbered::new(machine),
            state_names,
        }
    }

    pub fn stepper(&self) -> Stepper<'_> {
        let (inputs, outputs) = (&self.built.inputs, self.built.outputs.as_ref());
        Stepper {
            numbered: &self.numbered,
            inputs: self.machine.input_alphabet(),
            outputs: self.machine.output_alphabet(),
            input_texts: &inputs.letters,
            output_texts: outputs.map_or(&[], |outputs| &outputs.letters),
            input_type: &inputs.ty,
            output_type: outputs.map_or("NoOutput", |outputs| &outputs.ty),
            output_size: outputs.and_then(|outputs| outputs.size),
            state_names: &self.state_names,
        }
    }

    pub fn recoder(&self) -> std::result::Result<Recoder, NoRecoder> {
        Recoder::new(&self.machine, &self.numbered, &self.built.inputs, self.built.outputs.as_ref())
    }
}

impl Plan {
    /// The bytes of all precomposed tables.
    pub fn table_bytes(&self) -> usize {
        let of_bytes = self.blocks.bytes.as_ref().map_or(0, |bytes| bytes.table_bytes);
        of_bytes + self.recoding.as_ref().map_or(0, Recoding::table_bytes)
    }
}

/// Why the machine cannot have the item, if it cannot.
fn obstacle(
    item: Item,
    spelled: &SpelledMachine,
    recoder: &std::result::Result<Recoder, NoRecoder>,
    options: &Options,
    target: Target,
) -> Option<String> {
    let (timing, group) = match item {
        _ if item.needs_runtime() && target == Target::File => {
            return Some("it needs fsm-runtime, which a generated file does without".into());
        }
        Item::AcceptsStr if spelled.built.inputs.ty != "char" => {
            return Some("it is for `char` letters".into());
        }
        Item::Current | Item::At if options.states.is_none() => {
            return Some("it needs `#[states(..)]`".into());
        }
        Item::RecodedLen => (Timing::Variable, None),
        Item::Recode(call) => (call.timing, Some(call.group)),
        Item::RecoderTrait(timing) => (timing, Some(Group::Single)),
        _ => return None,
    };
    match recoder {
        Err(why) => Some(format!("it is for machines that recode every scalar, but {why}")),
        Ok(recoder) if group.is_some_and(|group| !Group::of(recoder.rows).contains(&group)) => {
            Some(format!(
                "this machine recodes {} at once",
                ["one scalar", "two scalars", "three scalars", "four scalars"][recoder.rows - 1]
            ))
        }
        Ok(_) if timing == Timing::Constant && options.constant_time.is_none() => {
            Some("it needs `#[constant_time]`".into())
        }
        Ok(_) => None,
    }
}

fn choose_items(
    options: &Options,
    target: Target,
    obstacle: &dyn Fn(Item) -> Option<String>,
) -> Result<Items> {
    let (all, mut items) = (Item::all(), Items::default());
    let Some(only) = &options.only else {
        for &item in &all {
            if obstacle(item).is_none() {
                items.insert(item);
            }
        }
        return Ok(items);
    };
    for name in only {
        let Some(&item) = all.iter().find(|item| *name == item.name()) else {
            let offered =
                all.iter().filter(|&&item| obstacle(item).is_none()).map(|item| item.name());
            let hint = did_you_mean(&name.to_string(), offered);
            let hint = if hint.is_empty() {
                "; name its methods, constants or traits, such as `step`".into()
            } else {
                hint
            };
            return Err(Error::new(name.span(), format!("a machine has no item `{name}`{hint}")));
        };
        if let Some(obstacle) = obstacle(item) {
            return Err(Error::new(
                name.span(),
                format!("this machine has no `{name}`: {obstacle}"),
            ));
        }
        item.add_to(&mut items, target == Target::Macro);
    }
    Ok(items)
}

/// With `is_replayed`, there is a `step` for the replay even if the machine is to have none.
pub fn plan(
    spelled: SpelledMachine,
    options: &Options,
    target: Target,
    is_replayed: bool,
) -> Result<Plan> {
    let (recoder, has_runtime) = (spelled.recoder(), target == Target::Macro);
    recoding::check_attributes(&recoder, options)?;
    let mut items =
        choose_items(options, target, &|item| obstacle(item, &spelled, &recoder, options, target))?;
    let stepper = spelled.stepper();

    // Recoding takes what it needs first, unless the machine reads whole bytes.
    let mut budget = options.table_budget.unwrap_or(target.default_budget());
    let blocks = |items: &Items, budget| {
        Blocks::recognise(
            &stepper,
            items.contains(&Item::Accepts),
            items.contains(&Item::Feed),
            budget,
        )
    };
    let early = (stepper.inputs.len() == 256).then(|| blocks(&items, budget));
    budget -= early
        .as_ref()
        .and_then(|blocks| blocks.bytes.as_ref())
        .map_or(0, |bytes| bytes.table_bytes);
    let recoding = match recoder {
        Ok(recoder) => Ok(Recoding::new(recoder, &spelled.numbered, options, &items, budget)?),
        Err(why) => Err(why),
    };
    if let Ok(recoding) = &recoding {
        budget = budget.saturating_sub(recoding.variable_time_bytes());
        if recoding.needs_step() {
            Item::Step.add_to(&mut items, has_runtime);
            Item::Finish.add_to(&mut items, has_runtime);
        }
    }
    let blocks = early.unwrap_or_else(|| blocks(&items, budget));

    let steps = items.contains(&Item::Step) || items.contains(&Item::Finish);
    let most_patterns = if has_runtime { MOST_PATTERNS } else { usize::MAX };
    let arms = (steps || is_replayed).then(|| Arms::recognise(&stepper, most_patterns)).flatten();
    if steps && arms.is_none() {
        items.insert(Item::Table);
    }
    let max_output_len = items
        .contains(&Item::MaxOutputLen)
        .then(|| Length::new(Lengths::of_runs(&spelled.numbered)));
    Ok(Plan { spelled, items, arms, blocks, max_output_len, recoding })
}
