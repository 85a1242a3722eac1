//! Making tokens.

use std::fmt::{Display, Write};

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub fn primitive(name: &str) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    quote!(::core::primitive::#name)
}

pub fn number(value: impl TryInto<i128>) -> Literal {
    Literal::i128_unsuffixed(value.try_into().unwrap_or(i128::MAX))
}

/// Code that the compiler has printed, as tokens. rustc's lexer makes them, which is many times quicker
/// than making them one by one from here.
pub fn parse(code: &str) -> TokenStream {
    let tokens = if proc_macro::is_available() {
        code.parse::<proc_macro::TokenStream>().ok().map(Into::into)
    } else {
        code.parse().ok()
    };
    tokens.unwrap_or_else(
        || quote!(::core::compile_error!("fsm printed broken code; please report it");),
    )
}

/// An array of numbers, or of arrays of them.
pub fn array(items: impl IntoIterator<Item = impl Display>) -> TokenStream {
    let mut text = String::new();
    for item in items {
        _ = write!(text, "{item},");
    }
    parse(&format!("[{text}]"))
}

/// `[a, b, c]`
pub fn bracketed(items: &[TokenStream]) -> TokenStream {
    quote!([#(#items),*])
}

/// `(a, b, c,)`, which is a tuple however many items there are.
pub fn tuple(items: &[TokenStream]) -> TokenStream {
    quote!((#(#items,)*))
}

/// The user's place, as macro output: errors point there, and lints stay quiet.
pub fn quietly_at(span: Span) -> Span {
    span.resolved_at(Span::call_site())
}
