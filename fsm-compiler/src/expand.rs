//! The entry for the macro.

use std::path::PathBuf;

use fsm_frontend::build::{Surroundings, Wanted};
use fsm_frontend::export;
use fsm_frontend::parse::{Block, Invocation};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::expansion;
use crate::pipeline;
use crate::plan::Target;

/// Expands a block for a crate that depends on fsm-macros and fsm-runtime under those names.
pub fn expand_direct(block: TokenStream) -> TokenStream {
    expand(quote!([::fsm_macros::__expand] [::fsm_runtime] [] { #block }))
}

/// Takes the macro's own path, the runtime's path, the imports received so far, and the block.
pub fn expand(input: TokenStream) -> TokenStream {
    let invocation = match Invocation::parse(input) {
        Ok(invocation) => invocation,
        Err(error) => return error.into_compile_error(),
    };
    let block = Block::parse(invocation.body.clone());
    let folder = &PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let runtime = &invocation.runtime;
    let surroundings = Surroundings {
        runtime: Some(runtime),
        imports: &invocation.imports,
        folder,
        progress: &|_| {},
    };
    match pipeline::compile(&block, &surroundings, Target::Macro) {
        Ok(compilation) => expansion::expansion(&invocation, &compilation),
        // The expansion starts over once the item has been handed in.
        Err(Wanted(path)) => export::request(&invocation, &path).unwrap_or_default(),
    }
}
