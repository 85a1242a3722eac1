//! The Rust items of the source: which of them the file has, and how they are copied.
//!
//! It has those that a caller can name, the types of the machines' letters and states, and whatever these
//! mention. A private step function has done its work once the machine is built.

use std::collections::BTreeSet;

use fsm_frontend::parse::{conditions, source_text};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Item, UseTree, Visibility, spanned::Spanned};

use super::{KEEP_LAYOUT, Listing, MAY_BE_UNUSED};
use crate::pipeline::Compilation;

type Names = BTreeSet<String>;

/// With its comments and its layout.
fn as_written(syntax: &impl ToTokens) -> String {
    syntax.span().source_text().unwrap_or_else(|| source_text(syntax.to_token_stream()))
}

/// The line of a plain `#[cfg]` that has the attribute's effect on whether its item exists, if it has one.
pub(super) fn switch(attr: &Attribute) -> Option<String> {
    let condition = conditions(std::slice::from_ref(attr)).pop()?;
    let predicate = match &attr.meta {
        syn::Meta::List(list) if list.path.is_ident("cfg") => list.tokens.clone(),
        _ => condition,
    };
    Some(format!("#[cfg({})]", source_text(predicate).replace("=\"", " = \"")))
}

/// As it is written, except that a `#[cfg]` is always the same one line.
pub(super) fn attribute(attr: &Attribute) -> String {
    switch(attr).filter(|_| attr.path().is_ident("cfg")).unwrap_or_else(|| as_written(attr))
}

/// The item without those of its attributes that are among the `switches`.
pub(super) fn without(item: &Item, switches: &[String]) -> TokenStream {
    let (mut attrs, rest) = split(item);
    attrs.retain(|attr| switch(attr).is_none_or(|switch| !switches.contains(&switch)));
    quote::quote!(#(#attrs)* #rest)
}

fn add_words(names: &mut Names, tokens: TokenStream) {
    for token in tokens {
        match token {
            TokenTree::Ident(word) => _ = names.insert(word.to_string()),
            TokenTree::Group(group) => add_words(names, group.stream()),
            _ => {}
        }
    }
}

/// An item's outer attributes, and the rest of it.
fn split(item: &Item) -> (Vec<Attribute>, TokenStream) {
    let parser = |input: ParseStream| Ok((input.call(Attribute::parse_outer)?, input.parse()?));
    parser.parse2(item.to_token_stream()).unwrap_or_else(|_| (Vec::new(), item.to_token_stream()))
}

fn is_visible(item: &Item) -> bool {
    let parser = |input: ParseStream| Ok((input.parse()?, input.parse::<TokenStream>()?));
    parser.parse2(split(item).1).is_ok_and(|(vis, _)| !matches!(vis, Visibility::Inherited))
}

/// Whether the import brings one of the `names`. A glob does if it is of an enum that the file has.
fn imports(tree: &UseTree, names: &Names) -> bool {
    let has = |name: &syn::Ident| names.contains(&name.to_string());
    match tree {
        UseTree::Path(path) => match &*path.tree {
            UseTree::Glob(_) => has(&path.ident),
            UseTree::Group(group) if has(&path.ident) && group.items.iter().any(is_self) => true,
            rest => imports(rest, names),
        },
        UseTree::Name(name) => name.ident != "self" && has(&name.ident),
        UseTree::Rename(rename) => has(&rename.rename),
        UseTree::Group(group) => group.items.iter().any(|tree| imports(tree, names)),
        UseTree::Glob(_) => false,
    }
}

fn is_self(tree: &UseTree) -> bool {
    matches!(tree, UseTree::Name(name) if name.ident == "self")
}

/// Whether code that mentions the `names` needs the item.
fn is_needed(item: &Item, names: &Names) -> bool {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Mod(item) => &item.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Union(item) => &item.ident,
        Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => name,
        Item::Use(item) => return imports(&item.tree, names),
        Item::Impl(item) => {
            let mut subject = Names::new();
            add_words(&mut subject, item.self_ty.to_token_stream());
            return !subject.is_disjoint(names);
        }
        _ => return true,
    };
    names.contains(&name.to_string())
}

/// The items that the file has, and the others.
pub(super) fn partition<'a>(compilation: &Compilation<'a>) -> (Vec<&'a Item>, Vec<&'a Item>) {
    let mut names = Names::new();
    for machine in &compilation.machines {
        let built = &machine.plan.spelled.built;
        let types = [
            Some(&built.name),
            Some(&built.inputs.ty),
            built.outputs.as_ref().map(|outputs| &outputs.ty),
            built.named_states.as_ref().map(|states| &states.ty),
        ];
        for ty in types.into_iter().flatten() {
            add_words(&mut names, fsm_frontend::tokens::parse(ty));
        }
    }
    let items = &compilation.block.items;
    let mut is_kept: Vec<_> = items.iter().map(is_visible).collect();
    let mut fresh: Vec<_> = (0..items.len()).filter(|&index| is_kept[index]).collect();
    loop {
        fresh.iter().for_each(|&index| add_words(&mut names, items[index].to_token_stream()));
        fresh = (0..items.len())
            .filter(|&index| !is_kept[index] && is_needed(&items[index], &names))
            .collect();
        if fresh.is_empty() {
            break;
        }
        fresh.iter().for_each(|&index| is_kept[index] = true);
    }
    let mut is_kept = is_kept.into_iter();
    items.iter().partition(|_| is_kept.next() == Some(true))
}

pub(super) fn print(listing: &mut Listing, item: &Item) {
    // The attributes go one by one, since `#[export]` has been taken from among them.
    let (attrs, rest) = split(item);
    for attr in &attrs {
        listing.quote(&attribute(attr), attr.span());
    }
    listing.code(KEEP_LAYOUT);
    listing.code(match item {
        Item::Use(_) => "#[allow(unused_imports)]",
        Item::Macro(_) => "",
        _ => MAY_BE_UNUSED,
    });
    listing.quote(&as_written(&rest), rest.span());
}
