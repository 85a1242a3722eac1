//! The macro's expansion: the pipeline, and what stands in for its result if it fails.

use std::path::PathBuf;

use proc_macro2::TokenStream;
use quote::quote;

use crate::build::{self, Surroundings, Wanted};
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
    let folder = &PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let runtime = &invocation.runtime;
    let surroundings = Surroundings {
        runtime: Some(runtime),
        imports: &invocation.imports,
        folder,
        progress: &|_| {},
    };
    let built = match build::build(&block, &surroundings) {
        Ok(built) => built,
        // The expansion starts over once the item has been handed in.
        Err(Wanted(path)) => return export::request(&invocation, &path).unwrap_or_default(),
    };
    let mut errors = block.errors.clone();
    errors.extend(built.definitions.iter().filter_map(|built| built.as_ref().err().cloned()));
    for question in &built.questions {
        errors.extend(question.as_ref().map_err(Clone::clone).and_then(check::decide).err());
    }

    let mut output = export::items(&invocation, &block);
    output.extend(built.evidence.iter().map(emit::confirmations));
    let mut code = TokenStream::new();
    for (index, evidence) in built.evidence.iter().enumerate() {
        let mut machine = TokenStream::new();
        if let Some((definition, Ok(built))) =
            block.definitions.get(index).zip(built.definitions.get(index))
        {
            if let Some((header, declared)) =
                definition.header.as_ref().zip(built.declared.as_ref())
            {
                output.extend(export::machine(&invocation, definition, header, &built.machine));
                match emit::machine(
                    runtime,
                    definition,
                    header,
                    &built.machine,
                    declared,
                    &block.claims,
                ) {
                    Ok(tokens) => code.extend(tokens),
                    Err(error) => errors.push(error),
                }
                let name = fsm_interpreter::generated(&definition.name);
                machine = quote! {
                    #[allow(deprecated)]
                    type __FsmMachine = #name;
                    type __FsmOutput = <__FsmMachine as #runtime::Machine>::Output;
                    const __FSM_DATA: ::core::option::Option<&#runtime::Table<<__FsmMachine as #runtime::Machine>::Input, __FsmOutput>> = ::core::option::Option::Some(__FsmMachine::TABLE);
                };
            }
        }
        code.extend(emit::replays(evidence, &machine, None));
    }
    code.extend(built.warnings.iter().map(emit::warning));
    let Some(first) = errors.first() else { return quote!(#output #code) };
    let machines = block
        .definitions
        .iter()
        .filter_map(|definition| Some((definition, definition.header.as_ref()?)));
    output.extend(
        machines.map(|(definition, header)| emit::stub(runtime, definition, header, first)),
    );
    let errors = errors.into_iter().map(syn::Error::into_compile_error);
    quote!(#(#errors)* #output)
}
