//! The attributes that the user has put on a machine, which go on to its type.

use fsm_runtime::__private::Collect;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;

/// The traits that every machine has.
const DERIVED: [&str; 6] = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"];

/// Whether the attribute is `deprecated`, in any configuration.
pub(super) fn deprecates(meta: &syn::Meta) -> bool {
    match meta {
        syn::Meta::List(list) if list.path.is_ident("cfg_attr") => list
            .parse_args_with(Punctuated::<syn::Meta, syn::Token![,]>::parse_terminated)
            .is_ok_and(|parts| parts.iter().skip(1).any(deprecates)),
        _ => meta.path().is_ident("deprecated"),
    }
}

/// The attribute without those traits in its `derive`s.
pub(super) fn without_derived(meta: &syn::Meta) -> TokenStream {
    let syn::Meta::List(list) = meta else { return meta.to_token_stream() };
    let (path, parts) = (
        &list.path,
        list.parse_args_with(Punctuated::<syn::Meta, syn::Token![,]>::parse_terminated),
    );
    let is_derived = |part: &syn::Meta| {
        part.path().segments.last().is_some_and(|last| {
            last.ident == "Default" || DERIVED.iter().any(|name| last.ident == name)
        })
    };
    let parts: Vec<_> = match parts {
        Ok(parts) if path.is_ident("derive") => parts
            .iter()
            .filter(|part| !is_derived(part))
            .map(ToTokens::to_token_stream)
            .collect_vec(),
        Ok(parts) if path.is_ident("cfg_attr") => parts.iter().map(without_derived).collect_vec(),
        _ => return meta.to_token_stream(),
    };
    quote!(#path(#(#parts),*))
}
