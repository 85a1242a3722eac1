//! What stands in for a machine that failed to build, so that its uses raise no further errors.

use fsm_runtime::__private::plan::Flat;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::bytes::Starts;
use super::recode::{Timing, entries};
use super::{Code, Subject, assemble, methods};
use crate::build::{Machine, SpelledLetters};
use crate::parse::{Definition, Header};
use crate::tokens::primitive;
use fsm_interpreter::generated;

/// A type with every method that the machine might have had. All end in a function whose body is the
/// error, which rustc shows once; it says nothing more about constants that depend on that function.
pub fn stub(
    runtime: &TokenStream,
    definition: &Definition,
    header: &Header,
    error: &syn::Error,
) -> TokenStream {
    let (machine, letters) = (
        Machine::new([]),
        SpelledLetters { ty: String::new(), letters: Vec::new(), integers: None, size: None },
    );
    let subject = Subject {
        flat: Flat::new(&machine),
        machine: &machine,
        reads: &letters,
        writes: None,
        options: &definition.options,
        name: generated(&definition.name),
        runtime,
        private: quote!(#runtime::__private),
        input: header.input.to_token_stream(),
        output: header
            .output
            .as_ref()
            .map_or_else(|| quote!(#runtime::NoOutput), ToTokens::to_token_stream),
        state: primitive("u8"),
        inputs: Vec::new(),
        outputs: Vec::new(),
        words: Vec::new(),
    };
    let Subject { private, input, output, .. } = &subject;
    let (usize, str, error) = (
        primitive("usize"),
        primitive("str"),
        error.into_iter().next().map(|first| first.into_compile_error()),
    );
    let (failed, core) = (quote!(__fsm_failed()), format_ident!("__fsm_recode"));
    let written = quote!(::core::result::Result<&'static [#output], #runtime::RunError>);
    let mut code = Code {
        items: quote! {
            const fn __fsm_failed<T>() -> T {
                #error
                ::core::panic!()
            }
            const __FSM_NAMES: [&#str; 1] = #failed;
            const fn #core<const ROWS: #usize>(_: [#private::Scalar<'_>; ROWS], _: #usize, _: #usize, _: &mut [#output]) {}
        },
        methods: quote! {
            pub const STATES: #usize = #failed;
            pub const TABLE: &'static #runtime::Table<#input, #output> = #failed;
            pub const fn step(&mut self, _: #input) -> #written { #failed }
            pub const fn finish(self) -> #written { #failed }
            pub const fn recoded_len(_: #usize) -> #usize { #failed }
        },
        ..Code::default()
    };
    let start = quote!(#private::Progress::START);
    code.add(methods::methods(
        &subject,
        &Starts { skip: start.clone(), run: start },
        &quote!(__fsm_failed::<#private::Growth<'_>>()),
    ));
    for (rows, timing) in [(1, Timing::Variable), (2, Timing::Variable), (1, Timing::Constant)] {
        code.methods.extend(entries(
            &subject,
            (rows, &failed),
            &core,
            Some(failed.clone()),
            timing,
        ));
    }
    assemble(&subject, definition, header, &code, "This machine failed to build.")
}
