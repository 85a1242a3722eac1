//! From a machine to Rust.
//!
//! Everything but the machine's type sits in an anonymous constant, so its helpers take no names from
//! the user. Paths are absolute, and tables are `static`, so each is in the binary once or not at all.

mod bytes;
mod constant_time;
mod docs;
mod evidence;
mod methods;
mod recode;
mod step;
mod stub;
mod table;
mod tuned;

use fsm_runtime::__private::plan::Flat;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Result, punctuated::Punctuated};

pub use evidence::{confirmations, replays, warning};
pub use stub::stub;

use crate::build::{BuiltMachine, Machine, SpelledLetters};
use crate::parse::{Claim, Definition, Header, Options, cfg};
use crate::tokens::{parse, primitive};
use fsm_interpreter::generated;

/// The names that generated code has for its own.
pub const RESERVED: &[&str] = &[];

/// A machine, with the tokens that every part of its code needs.
struct Subject<'a> {
    machine: &'a Machine,
    flat: Flat,
    reads: &'a SpelledLetters,
    writes: Option<&'a SpelledLetters>,
    options: &'a Options,
    name: Ident,
    runtime: &'a TokenStream,
    /// The runtime's hidden module.
    private: TokenStream,
    input: TokenStream,
    output: TokenStream,
    /// The type of a state's number.
    state: TokenStream,
    inputs: Vec<TokenStream>,
    outputs: Vec<TokenStream>,
    /// For each of `flat.words`, a reference to it.
    words: Vec<TokenStream>,
}

/// What one feature adds to a machine's code.
#[derive(Default)]
struct Code {
    items: TokenStream,
    methods: TokenStream,
    /// The size of its precomposed tables.
    bytes: usize,
    /// Sentences for the machine's documentation.
    notes: Vec<String>,
}

impl Code {
    fn add(&mut self, other: Self) {
        self.items.extend(other.items);
        self.methods.extend(other.methods);
        self.bytes += other.bytes;
        self.notes.extend(other.notes);
    }
}

impl<'a> Subject<'a> {
    fn new(
        runtime: &'a TokenStream,
        definition: &'a Definition,
        machine: &'a Machine,
        built: &'a BuiltMachine,
    ) -> Result<Self> {
        let flat = Flat::new(machine);
        let (reads, writes) = (&built.inputs, built.outputs.as_ref());
        let inputs: Vec<_> = reads.letters.iter().map(|letter| parse(letter)).collect();
        let outputs: Vec<_> =
            writes.iter().flat_map(|all| &all.letters).map(|letter| parse(letter)).collect();
        let word = |word: &Vec<usize>| {
            let letters = word.iter().map(|&letter| &outputs[letter]);
            quote!(&[#(#letters),*])
        };
        Ok(Self {
            machine,
            words: flat.words.iter().map(word).collect(),
            flat,
            reads,
            writes,
            options: &definition.options,
            name: generated(&definition.name),
            runtime,
            private: quote!(#runtime::__private),
            input: parse(&reads.ty),
            output: writes.map_or_else(|| quote!(#runtime::NoOutput), |all| parse(&all.ty)),
            state: primitive(match machine.state_count() {
                ..=0x100 => "u8",
                0x101..=0x1_0000 => "u16",
                _ => "u32",
            }),
            inputs,
            outputs,
        })
    }
}

/// The traits that every machine derives.
const DERIVED: [&str; 6] = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"];

/// Whether the attribute is `deprecated`, in any configuration.
fn deprecates(meta: &syn::Meta) -> bool {
    match meta {
        syn::Meta::List(list) if list.path.is_ident("cfg_attr") => list
            .parse_args_with(Punctuated::<syn::Meta, syn::Token![,]>::parse_terminated)
            .is_ok_and(|parts| parts.iter().skip(1).any(deprecates)),
        _ => meta.path().is_ident("deprecated"),
    }
}

/// The attribute without those traits in its `derive`s.
fn without_derived(meta: &syn::Meta) -> TokenStream {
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
        Ok(parts) if path.is_ident("derive") => {
            parts.iter().filter(|part| !is_derived(part)).map(ToTokens::to_token_stream).collect()
        }
        Ok(parts) if path.is_ident("cfg_attr") => parts.iter().map(without_derived).collect(),
        _ => return meta.to_token_stream(),
    };
    quote!(#path(#(#parts),*))
}

pub fn machine(
    runtime: &TokenStream,
    definition: &Definition,
    header: &Header,
    machine: &Machine,
    built: &BuiltMachine,
    proved: &[Claim],
) -> Result<TokenStream> {
    let subject = Subject::new(runtime, definition, machine, built)?;

    let mut code = table::table(&subject);
    code.add(step::step(&subject));
    code.add(recode::recode(&subject)?);
    let budget = subject.options.table_budget.unwrap_or(40 << 10).saturating_sub(code.bytes);
    let (bytewise, starts) = bytes::bytewise(&subject, budget);
    code.add(bytewise);
    let longest = methods::growth(&subject, &subject.flat.max_output_len());
    code.add(methods::methods(&subject, &starts, &longest));
    for crate::build::Alias { name, path } in &built.aliases {
        let name = parse(name);
        code.items.extend(quote!(use #path as #name;));
    }
    Ok(assemble(&subject, definition, header, &code, &docs::docs(&subject, &code, proved)))
}

fn assemble(
    subject: &Subject,
    definition: &Definition,
    header: &Header,
    code: &Code,
    docs: &str,
) -> TokenStream {
    let (Subject { name, state, .. }, Code { items, methods, .. }) = (subject, code);
    let (vis, declared, cfgs) = (&header.vis, &definition.name, cfg(&header.attrs));
    let attrs = header.attrs.iter().map(|attr| without_derived(&attr.meta));
    let deprecated = header
        .attrs
        .iter()
        .any(|attr| deprecates(&attr.meta))
        .then(|| quote!(#[allow(deprecated)]));
    // The generated code names the types that aliases stand for, so the aliases are used here.
    let (input, output) = (&header.input, header.output.iter());
    quote! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #(#[#attrs])*
        #[doc = ""]
        #[doc = #docs]
        #vis struct #declared {
            state: #state,
        }

        #cfgs
        #deprecated
        const _: () = {
            impl #name {
                #methods
            }
            #items
            let _: ::core::option::Option<(#name, #input, #(#output)*)> = ::core::option::Option::None;
        };
    }
}
