//! The attributes that are not the macro's own: conditions, and those that would be lost.

use fsm_runtime::__private::Collect;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Meta, Result, Token};

/// The condition that an attribute sets for its item to exist, if it sets one.
fn condition(meta: &Meta) -> Option<TokenStream> {
    let list = meta.require_list().ok()?;
    if list.path.is_ident("cfg") {
        let predicate = &list.tokens;
        return Some(quote!(all(#predicate)));
    }
    if !list.path.is_ident("cfg_attr") {
        return None;
    }
    let parts = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?;
    let (applies, inner) =
        (parts.first()?, parts.iter().skip(1).filter_map(condition).collect_vec());
    (!inner.is_empty()).then(|| quote!(any(not(#applies), all(#(#inner),*))))
}

/// What must hold for an item with these attributes to exist, each as a `cfg` predicate.
pub fn conditions(attrs: &[Attribute]) -> Vec<TokenStream> {
    attrs.iter().filter_map(|attr| condition(&attr.meta)).collect_vec()
}

/// The attribute under which an item with these attributes exists; empty if it always does.
pub fn cfg(attrs: &[Attribute]) -> TokenStream {
    let conditions = conditions(attrs);
    quote!(#(#[cfg(#conditions)])*)
}

/// Refuses an attribute inside a machine or a claim, unless it cannot change what they mean.
pub(super) fn refuse_inner(tokens: impl ToTokens) -> Result<()> {
    let mut hash = None;
    for token in tokens.into_token_stream() {
        match (&token, hash.take()) {
            (TokenTree::Punct(punct), _) if punct.as_char() == '#' => hash = Some(token),
            (TokenTree::Punct(punct), earlier) if punct.as_char() == '!' => hash = earlier,
            (TokenTree::Group(group), Some(hash)) if group.delimiter() == Delimiter::Bracket => {
                let name = group.stream().into_iter().next().map(|name| name.to_string());
                if !matches!(name.as_deref(), Some("doc" | "allow" | "rustfmt" | "clippy")) {
                    let message = "the macro cannot honour an attribute inside a machine or a claim; \
                                   put a `#[cfg]` on the whole machine, or on the whole block";
                    return Err(Error::new_spanned(quote!(#hash #group), message));
                }
            }
            (TokenTree::Group(group), _) => refuse_inner(group.stream())?,
            _ => {}
        }
    }
    Ok(())
}
