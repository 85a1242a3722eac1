//! The macro's output.
//!
//! Everything but the machines' types sits in an anonymous constant, so that it takes no names from the
//! user. A glob import there gives the printed code's plain names their meaning, whatever the user's
//! module has. Tables are `static`, so each is in the binary once or not at all.

use fsm_frontend::build::{Alias, NamedStates};
use fsm_frontend::export;
use fsm_frontend::parse::{Definition, Header, Invocation, cfg};
use fsm_frontend::template;
use fsm_frontend::tokens::{parse, primitive};
use fsm_runtime::__private::Collect;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::attributes::{deprecates, without_derived};
use super::signatures::number_type;
use super::{Facts, MachineCode, Shared, docs, evidence, has_state, stub};
use crate::kernels::{Source, arms};
use crate::pipeline::{Compilation, PlannedMachine};
use crate::plan::{Item, Items, Plan, Target};

/// The machine's type. `number` is the type of its state, if it has one.
pub(super) fn structure(
    definition: &Definition,
    header: &Header,
    number: Option<&str>,
    docs: &str,
) -> TokenStream {
    let (vis, name) = (&header.vis, &definition.name);
    let mut attrs = TokenStream::new();
    for attr in &header.attrs {
        let meta = without_derived(&attr.meta);
        attrs.extend(quote!(#[#meta]));
    }
    let (derived, fields) = match number.map(primitive) {
        Some(number) => (quote!(), quote!({ state: #number })),
        None => (template!(#[derive(::core::fmt::Debug, ::core::default::Default)]), quote!(;)),
    };
    template! {
        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #derived
        #attrs
        #[doc = ""]
        #[doc = #docs]
        #vis struct #name #fields
    }
}

/// The enum of `#[states(Name)]`.
pub(super) fn state_enum(
    machine: &Definition,
    header: &Header,
    name: &syn::Ident,
    variants: &[String],
) -> TokenStream {
    let (vis, cfg) = (&header.vis, cfg(&header.attrs));
    let doc = format!("The states of [`{}`].", machine.name);
    let mut text = String::new();
    for variant in variants {
        text += &format!("#[doc = \"The state `{variant}`.\"] {variant},");
    }
    let variants = parse(&text);
    template! {
        #cfg
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #vis enum #name { #variants }
    }
}

fn alias_items(aliases: &[&Alias]) -> TokenStream {
    let mut items = TokenStream::new();
    for alias in aliases {
        items.extend(alias.item());
    }
    items
}

/// The `impl` blocks of the type `name`, where printed names have their meaning.
pub(super) fn scoped(
    runtime: &TokenStream,
    aliases: &[&Alias],
    name: &str,
    code: &MachineCode,
) -> TokenStream {
    let text =
        format!("impl {name} {{\n{}\n}}\n{}", code.methods.join("\n"), code.items.join("\n"));
    let aliases = alias_items(aliases);
    let kernels = text.contains("kernels::").then(|| {
        quote!(
            use __fsm_kernels as kernels;
        )
    });
    let code = parse(&text);
    template! {
        const _: () = {
            #aliases
            const _: () = {
                use #runtime::__private::scope::*;
                #kernels
                #code
            };
        };
    }
}

/// The module that printed code knows as `kernels`. A module sees none of the user's names.
fn kernels(runtime: &TokenStream, shared: &Shared) -> TokenStream {
    let (mut text, mut import) = (String::new(), None);
    for (_, source) in shared.helpers.all() {
        match source {
            Source::Runtime => {
                import = Some(template!(pub(super) use #runtime::__private::kernels::*;));
            }
            Source::Text(own) => text += &format!("{own}\n"),
        }
    }
    let items = parse(&text);
    template!(mod __fsm_kernels { use ::core::prelude::v1::*; #import #items })
}

/// A `match` that compiles only if the alphabet has every value of its type.
pub fn exhaustive(plan: &Plan, header: &Header, span: Span) -> TokenStream {
    let aliases = alias_items(&plan.spelled.built.aliases.iter().collect_vec());
    let (input, letter) = (&header.input, format_ident!("__fsm_letter", span = span));
    let arms = parse(&arms::print_all_letters(&plan.spelled.stepper(), "{}"));
    let check = quote_spanned!(span=> const _: fn(#input) = |#letter| match #letter { #arms };);
    template!(const _: () = { #aliases use ::core::option::Option::{None, Some}; #check };)
}

/// What a machine's replay runs against: `__FsmMachine`, and whether its `TABLE` needs a check of its own.
/// Where the machine itself or its `step` may be absent, it is a private copy.
pub fn replayed(
    runtime: &TokenStream,
    machine: &PlannedMachine,
    needs_copy: bool,
    target: Target,
) -> (TokenStream, bool) {
    let PlannedMachine { plan, definition, .. } = machine;
    let mut items = plan.items.clone();
    let name = fsm_interpreter::generated(&definition.name);
    let mut code = quote!(type __FsmMachine = #name;);
    if needs_copy || !items.contains(&Item::Step) || !items.contains(&Item::Finish) {
        items = Items::default();
        items.insert(Item::Step);
        items.insert(Item::Finish);
        if plan.arms.is_none() {
            items.insert(Item::Table);
        }
        let shared = &mut Shared::new(target, &[]);
        let copy = shared.print(plan, "__FsmMachine", &items, &Facts::default());
        let own = &plan.spelled.built;
        let aliases = own.aliases.iter().filter(|alias| alias.name != own.name).collect_vec();
        let (methods, kernels) =
            (scoped(runtime, &aliases, "__FsmMachine", &copy), kernels(runtime, shared));
        let number = primitive(number_type(plan.spelled.state_names.len()));
        code = template! {
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            struct __FsmMachine { state: #number }
            const _: () = { #kernels #methods };
        };
    }
    // Without arms, `step` looks into the `TABLE`, so the check of `step` covers that.
    let checks_table = items.contains(&Item::Table) && plan.arms.is_some();
    (template!(#code type __FsmNoOutput = #runtime::NoOutput;), checks_table)
}

fn allow_deprecated(header: &Header) -> Option<TokenStream> {
    header.attrs.iter().any(|attr| deprecates(&attr.meta)).then(|| quote!(#[allow(deprecated)]))
}

fn machines(runtime: &TokenStream, machines: &[PlannedMachine]) -> TokenStream {
    let shared = &mut Shared::new(Target::Macro, machines);
    let (mut types, mut impls) = (TokenStream::new(), TokenStream::new());
    for PlannedMachine { definition, header, plan, facts, .. } in machines {
        let built = &plan.spelled.built;
        let number = has_state(&plan.items).then(|| number_type(plan.spelled.state_names.len()));
        let mut docs = docs::rustdoc(plan, facts);
        if definition.options.replays_in_test {
            docs += "\n\nIts replay is a test, so run `cargo test` before relying on it.";
        }
        types.extend(structure(definition, header, number, &docs));
        if let Some(NamedStates { definition: Some((name, variants)), .. }) = &built.named_states {
            types.extend(state_enum(definition, header, name, variants));
        }
        let mut code = shared.print(plan, &built.name, &plan.items, facts);
        if definition.options.only.is_none() {
            stub::add_refusals(plan, &definition.name, &mut code);
        }
        let scoped = scoped(runtime, &built.aliases.iter().collect_vec(), &built.name, &code);
        let exhaustive = definition.options.exhaustive.map(|span| exhaustive(plan, header, span));
        let (cfg, allow) = (cfg(&header.attrs), allow_deprecated(header));
        impls.extend(template!(#cfg #allow const _: () = { #scoped #exhaustive };));
    }
    let kernels = kernels(runtime, shared);
    template!(#types const _: () = { #kernels #impls };)
}

pub fn expansion(invocation: &Invocation, compilation: &Compilation) -> TokenStream {
    let Compilation { block, definitions, errors, .. } = compilation;
    let runtime = &invocation.runtime;
    let mut output = export::items(invocation, block);
    for (definition, built) in block.definitions.iter().zip(definitions) {
        if let Some((header, built)) = definition.header.as_ref().zip(built.as_ref()) {
            output.extend(
                export::machine(invocation, definition, header, &built.machine).unwrap_or_default(),
            );
        }
    }
    for evidence in &compilation.evidence {
        output.extend(evidence::confirmations(evidence));
    }
    // After any error the expansion stays small, so that rustc ends soon.
    if !errors.is_empty() {
        let stubs = stub::stubs(runtime, block, errors);
        return quote!(#stubs #output);
    }
    output.extend(machines(runtime, &compilation.machines));
    for (index, evidence) in compilation.evidence.iter().enumerate() {
        let machine = compilation.machines.iter().find(|machine| machine.index == index);
        let subject = machine.filter(|_| evidence.machine_replay.is_some());
        let items = subject
            .map(|machine| replayed(runtime, machine, evidence.outlives_machine, Target::Macro));
        let test = machine
            .map(|machine| machine.definition)
            .filter(|definition| definition.options.replays_in_test);
        let replays = evidence::replays(
            evidence,
            &items.unwrap_or_default(),
            test.map(|definition| &definition.name),
        );
        let allow = machine
            .filter(|_| !replays.is_empty())
            .and_then(|machine| allow_deprecated(machine.header));
        output.extend(quote!(#allow #replays));
    }
    for warning in &compilation.warnings {
        output.extend(evidence::warning(warning));
    }
    output
}
