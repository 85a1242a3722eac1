//! The `transducer!` macro of [`fsm-transducer`](https://docs.rs/fsm-transducer), which has the manual.
//!
//! Depend on that crate, or on this one together with `fsm-runtime` of the same version.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod manual;

use proc_macro::{Literal, TokenStream, TokenTree};

/// Turns transition tables and `const fn`s into minimal machines, and proves claims about them.
///
/// This is the entry for crates that depend on `fsm-runtime` under that name.
#[proc_macro]
pub fn transducer(input: TokenStream) -> TokenStream {
    fsm_compiler::__private::expand_direct(input.into()).into()
}

/// Takes its own path, the runtime's path, the imports received so far, and the block.
#[doc(hidden)]
#[proc_macro]
pub fn __expand(input: TokenStream) -> TokenStream {
    fsm_compiler::__private::expand(input.into()).into()
}

/// Takes the name of a file in the calling crate's `docs` folder, and gives its text for rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn __manual_page(name: TokenStream) -> TokenStream {
    let page = manual::page(name.to_string().trim_matches('"'));
    TokenTree::from(Literal::string(&page)).into()
}
