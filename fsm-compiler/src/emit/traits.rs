//! The traits that a machine implements. Each method calls the inherent one of its name.

use super::has_state;
use super::signatures::Names;
use crate::kernels::Timing;
use crate::plan::{Call, Item, Items, Plan, Target};

/// A trait's method that forwards these arguments.
fn forward(names: &Names, item: Item, arguments: &str) -> String {
    let signature = names.signature(item).unwrap_or_default();
    let signature = signature.strip_prefix("const ").unwrap_or(&signature);
    format!("#[inline]\n{signature} {{ Self::{}({arguments}) }}\n", item.name())
}

/// `computed` is the body of `__computed_step`, if there is one.
pub(super) fn machine(names: &Names, computed: Option<String>) -> String {
    let Names { machine, input, output, .. } = names;
    let forwarded = [
        (Item::New, ""),
        (Item::Step, "self, letter"),
        (Item::Finish, "self"),
        (Item::State, "self"),
        (Item::Resume, "state"),
        (Item::StateName, "self"),
        (Item::Accepts, "input"),
        (Item::Run, "input, output"),
        (Item::Feed, "self, input, output"),
        (Item::MaxOutputLen, "letters"),
    ];
    let mut methods = String::new();
    for &(item, arguments) in &forwarded {
        methods += &forward(names, item, arguments);
    }
    let computed = computed.map(|body| {
        format!("#[inline]\nfn __computed_step(self, letter: {input}) -> Option<(Self, {output})> {{\n{body}\n}}\n")
    });
    format!(
        "#[automatically_derived]
        impl Machine for {machine} {{
            type Input = {input};
            type Output = {output};
            const STATES: usize = Self::STATES;
            const TABLE: &'static Table<{input}, {output}> = Self::TABLE;
            {methods}{}}}",
        computed.unwrap_or_default()
    )
}

pub(super) fn recoder(names: &Names, timing: Timing) -> String {
    let mut methods = String::new();
    for &call in &Call::of_trait(timing) {
        methods += &forward(names, Item::Recode(call), "scalar, bits, digits");
    }
    if timing == Timing::Variable {
        methods += &forward(names, Item::RecodedLen, "bits");
    }
    let name = Item::RecoderTrait(timing).name();
    format!("#[automatically_derived]\nimpl {name} for {} {{\n{methods}}}", names.machine)
}

/// `Default`, and a `Debug` that shows the state's name.
pub(super) fn standard(names: &Names) -> [String; 2] {
    let machine = &names.machine;
    let shown = machine.trim_start_matches("__Fsm_").trim_start_matches("r#");
    [
        format!("impl ::core::default::Default for {machine} {{\nfn default() -> Self {{\nSelf::new()\n}}\n}}"),
        format!(
            "impl ::core::fmt::Debug for {machine} {{
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {{
                    formatter.debug_struct({shown:?}).field(\"state\", &::core::format_args!(\"{{}}\", self.state_name())).finish()
                }}
            }}"
        ),
    ]
}

pub(super) fn print(plan: &Plan, names: &Names, items: &Items) -> Vec<String> {
    let mut all = Vec::new();
    if has_state(items) {
        all.extend(standard(names));
    }
    if names.target == Target::Macro
        && (items.contains(&Item::StateName) || items.contains(&Item::Table))
    {
        all.push(super::runs::state_names(plan));
    }
    for item in items {
        match *item {
            Item::MachineTrait => {
                all.push(machine(
                    names,
                    plan.arms
                        .as_ref()
                        .and_then(|arms| arms.print_computed(&plan.spelled.stepper())),
                ));
            }
            Item::RecoderTrait(timing) => all.push(recoder(names, timing)),
            _ => {}
        }
    }
    all
}
