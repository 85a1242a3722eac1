//! The `transducer!` macro of [`fsm-transducer`](https://docs.rs/fsm-transducer), which has the manual.
//!
//! Depend on that crate, or on this one together with `fsm-runtime` of the same version.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

use proc_macro::TokenStream;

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
