//! A file that stands alone: it needs no crate, and is meant to be read.
//!
//! It has no inner attributes, so that it serves as a module and for `include!` alike.

mod items;
mod kernels;
mod layout;
mod lints;
pub mod support;

use fsm_frontend::build::NamedStates;
use fsm_frontend::parse::{Header, source_text};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::spanned::Spanned;

pub use layout::Listing;

use super::attributes::{deprecates, without_derived};
use super::signatures::number_type;
use super::{Shared, docs, has_state};
use crate::pipeline::{Compilation, PlannedMachine};
use crate::plan::Target;
use support::Support;

/// The file must not change under any project's rustfmt settings, or it could not be compared with a fresh one.
const KEEP_LAYOUT: &str = "#[rustfmt::skip]\n";
const MAY_BE_UNUSED: &str = "#[allow(dead_code)]\n";

pub struct File {
    pub listing: Listing,
    /// The runtime's types of which it has a copy.
    pub support: Vec<&'static Support>,
    /// The attributes by which a `cfg` can switch off a machine, each as its line. They are checked as if on.
    pub switches: Vec<String>,
    /// The Rust items of the source that only served to build the machines, without those attributes.
    pub left_out: Vec<TokenStream>,
}

/// The attributes that decide whether a machine exists.
fn switches(header: &Header) -> Vec<String> {
    header.attrs.iter().filter_map(items::switch).collect()
}

fn switch_lines(header: &Header) -> String {
    switches(header).into_iter().map(|switch| switch + "\n").collect()
}

/// With a space after it, unless it is empty.
fn visibility(header: &Header) -> String {
    match header.vis {
        syn::Visibility::Inherited => String::new(),
        _ => source_text(header.vis.to_token_stream()) + " ",
    }
}

/// The user's attribute, without the traits that every machine derives.
fn attribute(attr: &syn::Attribute) -> String {
    let kept: TokenStream = without_derived(&attr.meta);
    match kept.to_string() == attr.meta.to_token_stream().to_string() {
        true => items::attribute(attr),
        false => format!("#[{}]", source_text(kept)),
    }
}

/// The machine's type, under the user's documentation and the claims.
fn structure(listing: &mut Listing, machine: &PlannedMachine) {
    let PlannedMachine { definition, header, plan, facts, .. } = machine;
    let (own_docs, attrs): (Vec<_>, Vec<_>) =
        header.attrs.iter().partition(|attr| attr.path().is_ident("doc"));
    for attr in &own_docs {
        listing.quote(&attribute(attr), attr.span());
    }
    let mut doc = String::from(if own_docs.is_empty() { "" } else { "///\n" });
    doc += &format!("/// {}", docs::headline(plan));
    if !facts.claims.is_empty() {
        doc += " Proved for all inputs:";
        doc.extend(facts.claims.iter().map(|claim| match claim.contains('`') {
            true => format!("\n/// - `` {claim} ``"),
            false => format!("\n/// - `{claim}`"),
        }));
    }
    listing.code(&doc);
    for attr in attrs {
        listing.quote(&attribute(attr), attr.span());
    }
    let (vis, name) = (visibility(header), &definition.name);
    listing.code(&match has_state(&plan.items) {
        true => format!(
            "{KEEP_LAYOUT}{MAY_BE_UNUSED}#[derive(Clone, Copy, PartialEq, Eq, Hash)]
            {vis}struct {name} {{
                state: {},
            }}",
            number_type(plan.spelled.state_names.len())
        ),
        false => format!(
            "{MAY_BE_UNUSED}#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            {vis}struct {name};"
        ),
    });
}

/// The enum of `#[states(Name)]`, unless the states have a type of their own.
fn state_enum(machine: &PlannedMachine) -> Option<String> {
    let NamedStates { definition, .. } = machine.plan.spelled.built.named_states.as_ref()?;
    let (name, variants) = definition.as_ref()?;
    let is_camel_case = |name: &String| name.starts_with(char::is_uppercase) && !name.contains('_');
    let allow =
        if variants.iter().all(is_camel_case) { "" } else { "#[allow(non_camel_case_types)]\n" };
    let variants: String = variants
        .iter()
        .map(|variant| format!("/// The state `{variant}`.\n{variant},\n"))
        .collect();
    Some(format!(
        "/// The states of [`{}`].
        {}{KEEP_LAYOUT}{MAY_BE_UNUSED}{allow}#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        {}enum {name} {{
            {variants}}}",
        machine.definition.name,
        switch_lines(machine.header),
        visibility(machine.header),
    ))
}

fn machine(machine: &PlannedMachine, shared: &mut Shared) -> Listing {
    let PlannedMachine { definition, header, plan, facts, .. } = machine;
    let mut listing = Listing::default();
    listing.gap();
    structure(&mut listing, machine);
    if let Some(states) = state_enum(machine) {
        listing.gap();
        listing.code(&states);
    }
    let name = &plan.spelled.built.name;
    let code = shared.print(plan, name, &plan.items, facts);
    let mut attributes = switch_lines(header) + KEEP_LAYOUT;
    if header.attrs.iter().any(|attr| deprecates(&attr.meta)) {
        attributes += "#[allow(deprecated)]\n";
    }
    let methods = format!("impl {name} {{\n{}\n}}", code.methods.join("\n\n"));
    listing.gap();
    listing.code(&format!("{attributes}{}{methods}", lints::allowances(&methods)));
    for item in &code.items {
        listing.gap();
        listing.code(&format!("{attributes}{item}"));
    }
    listing.attribute_to(definition.name.span());
    listing
}

/// The whole file, for the source that is called `source_name`. Nothing in it depends on where either
/// file is.
pub fn file(compilation: &Compilation, source_name: &str) -> File {
    let machines = &compilation.machines;
    let shared = &mut Shared::new(Target::File, machines);
    let mut code = Listing::default();
    machines.iter().for_each(|each| code.append(machine(each, shared)));
    let kernels = kernels::items(shared).join("\n\n");
    if !kernels.is_empty() {
        code.gap();
        let module = format!("mod kernels {{\n{kernels}\n}}");
        code.code(&format!("{KEEP_LAYOUT}{}{module}", lints::allowances(&module)));
    }
    let support = support::needed_by(code.text());
    if !support.is_empty() {
        code.gap();
        code.code(&support::print(&support));
    }

    let mut listing = Listing::default();
    listing.code(&format!(
        "// @generated by `fsm generate {}`, version {}. Edit that file, not this one.",
        source_name.escape_debug(),
        env!("CARGO_PKG_VERSION")
    ));
    let (kept, left_out) = items::partition(compilation);
    for item in kept {
        listing.gap();
        items::print(&mut listing, item);
    }
    listing.append(code);
    let switches: Vec<_> = machines.iter().flat_map(|machine| switches(machine.header)).collect();
    let left_out = left_out.into_iter().map(|item| items::without(item, &switches)).collect();
    File { listing, support, switches, left_out }
}
