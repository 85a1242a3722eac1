//! The pipeline: parse, evaluate and build, check, emit.

use proc_macro2::TokenStream;
use quote::quote;

use crate::build::Builder;
use crate::parse::{Block, Invocation};
use crate::{check, emit, export};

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
    let mut builder = Builder::new(&invocation, &block);
    let mut errors = block.errors.clone();

    // Each stage may find that it needs an item from elsewhere. The expansion then starts over with it.
    macro_rules! fetch_wanted {
        () => {
            if let Some(request) =
                builder.program.wanted.take().and_then(|path| export::request(&invocation, &path))
            {
                return request;
            }
        };
    }
    for export in &block.exports {
        builder.program.reach(builder.scope, &export.name);
        fetch_wanted!();
    }
    let mut built = Vec::new();
    for index in 0..block.definitions.len() {
        built.push(builder.definition(index));
        fetch_wanted!();
    }
    let (mut proved, mut refuted) = (Vec::new(), Vec::new());
    for claim in &block.claims {
        match check::decide(&mut builder, claim) {
            Ok(()) => proved.push(claim),
            Err(error) => refuted.push(error),
        }
        builder.check_variants();
        fetch_wanted!();
    }

    let mut output = export::items(&invocation, &block);
    for (definition, built) in block.definitions.iter().zip(built) {
        let Some(header) = &definition.header else {
            errors.extend(built.err());
            continue;
        };
        let emitted = built.and_then(|built| {
            let mut tokens = emit::machine(&mut builder, definition, header, &built, &proved)?;
            tokens.extend(export::machine(&invocation, definition, header, &built));
            Ok(tokens)
        });
        output.extend(emitted.unwrap_or_else(|error| {
            let stub = emit::stub(&invocation.runtime, definition, header, &error);
            errors.push(error);
            stub
        }));
    }
    match emit::replays(&mut builder) {
        Ok(replays) => output.extend(replays),
        Err(error) => errors.push(error),
    }
    let errors = errors.into_iter().chain(refuted).map(syn::Error::into_compile_error);
    quote!(#(#errors)* #output)
}
