//! The `transducer!` macro of [`fsm-transducer`](https://docs.rs/fsm-transducer), which has the manual.
//!
//! Depend on that crate, or on this one together with `fsm-runtime` of the same version.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate proc_macro;

mod build;
mod check;
mod datum;
mod emit;
mod evaluate;
mod expand;
mod export;
mod parse;
mod suggest;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;
use proc_macro2::TokenStream as Tokens;

/// Turns transition tables and `const fn`s into minimal machines, and proves claims about them.
///
/// This is the entry for crates that depend on `fsm-runtime` under that name.
#[proc_macro]
pub fn transducer(input: TokenStream) -> TokenStream {
    let input = Tokens::from(input);
    __expand(quote::quote!([::fsm_macros::__expand] [::fsm_runtime] [] { #input }).into())
}

/// Takes its own path, the runtime's path, the imports received so far, and the block.
#[doc(hidden)]
#[proc_macro]
pub fn __expand(input: TokenStream) -> TokenStream {
    expand::expand(input.into()).into()
}
