//! Handing definitions from one block to another.
//!
//! A macro sees only its own tokens. So `#[export]` defines a `macro_rules!` of the item's name, which
//! `use` brings along with the item. A block that needs the item expands to a call of that macro, and
//! that calls the procedural macro again, with the definition added to its imports.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};

use fsm_runtime::__private::{Collect, Numbered};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::{Item, Path};

use crate::build::{Kind, Machine};
use crate::datum::Datum;
use crate::parse::{Block, Definition, Export, Header, Invocation, cfg};
use crate::template;

/// One exported item, as it reaches the block that uses it.
pub struct Import {
    /// How the using block names it.
    pub path: Path,
    pub name: Ident,
    pub payload: Payload,
}

pub enum Payload {
    /// All Rust items of the exporting block, and that block's own imports. The key is the same for
    /// all exports of one block.
    Items {
        key: String,
        items: Vec<Item>,
        imports: Vec<Import>,
    },
    Machine(String),
}

impl Import {
    /// Each import is `[path] name { payload }`.
    pub fn parse_all(tokens: TokenStream) -> Vec<Self> {
        let stream = |token: &TokenTree| {
            if let TokenTree::Group(group) = token { group.stream() } else { token.clone().into() }
        };
        let parse = |[path, name, payload]: &[TokenTree; 3]| {
            let payload = match &stream(payload).into_iter().collect_vec()[..] {
                [text] => Payload::Machine(syn::parse2::<syn::LitStr>(stream(text)).ok()?.value()),
                [key, imports, items] => Payload::Items {
                    key: key.to_string(),
                    items: syn::parse2::<syn::File>(stream(items)).ok()?.items,
                    imports: Self::parse_all(stream(imports)),
                },
                _ => return None,
            };
            Some(Self {
                path: syn::parse2(stream(path)).ok()?,
                name: syn::parse2(stream(name)).ok()?,
                payload,
            })
        };
        let tokens = tokens.into_iter().collect_vec();
        tokens.chunks_exact(3).filter_map(|import| parse(import.try_into().ok()?)).collect_vec()
    }
}

/// The expansion that fetches `path`.
pub fn request(invocation: &Invocation, path: &Path) -> Option<TokenStream> {
    let Invocation { entry, runtime, imports, body } = invocation;
    let name = &path.segments.last()?.ident;
    let message = fsm_interpreter::not_exported(&name.to_string());
    let complaint = quote_spanned!(name.span()=> ::core::compile_error! { #message });
    // If the item has no macro, the inner `use` leaves the outer name in sight, and that explains why.
    Some(template! {
        #[allow(unused_imports, unused_macros)]
        const _: () = {
            macro_rules! __fsm_absent { () => { #complaint }; }
            use __fsm_absent as __fsm_probe;
            {
                use #path as __fsm_probe;
                __fsm_probe! {}
            }
        };
        #path! { [#entry] [#runtime] [#imports] [#path] { #body } }
    })
}

/// The same in every build, and different for different blocks.
fn fingerprint(invocation: &Invocation, name: &Ident) -> u64 {
    let mut hasher = DefaultHasher::new();
    invocation.body.to_string().hash(&mut hasher);
    // Before Rust 1.88, a span tells its place only through `Debug`.
    format!("{:?}", name.span()).hash(&mut hasher);
    hasher.finish()
}

fn carrier(Export { vis, name, cfg }: &Export, key: u64, payload: &TokenStream) -> TokenStream {
    let hidden = format_ident!("__fsm_{}_{key:016x}", name, span = proc_macro2::Span::call_site());
    let public = matches!(vis, syn::Visibility::Public(_)).then(|| quote!(#[macro_export]));
    template! {
        #cfg #public
        #[doc(hidden)]
        #[allow(unused_macros, unused_macro_rules, non_local_definitions, clippy::crate_in_macro_def)]
        macro_rules! #hidden {
            () => {};
            ([$($entry:tt)*] $runtime:tt [$($imports:tt)*] $path:tt $body:tt) => {
                $($entry)*! { [$($entry)*] $runtime [$($imports)* $path #name { #payload }] $body }
            };
        }
        #cfg
        #[doc(hidden)]
        #[allow(unused_imports)]
        #vis use #hidden as #name;
    }
}

/// `use self::NAME;` names an export of the same module, where rustc would find the name twice.
fn is_local_use(item: &Item) -> bool {
    let Item::Use(item) = item else { return false };
    let is_names = |tree: &syn::UseTree| match tree {
        syn::UseTree::Group(group) => {
            group.items.iter().all(|tree| matches!(tree, syn::UseTree::Name(_)))
        }
        _ => matches!(tree, syn::UseTree::Name(_)),
    };
    matches!(&item.tree, syn::UseTree::Path(path) if path.ident == "self" && is_names(&path.tree))
}

/// The block's Rust items, and the macros for those that it exports.
pub fn items(invocation: &Invocation, block: &Block) -> TokenStream {
    let mut output = TokenStream::new();
    for item in block.items.iter().filter(|item| !is_local_use(item)) {
        // An import may be needed by the macro alone.
        let allow = matches!(item, Item::Use(_)).then(|| quote!(#[allow(unused_imports)]));
        output.extend(quote!(#allow #item));
    }
    if let Some(first) = block.exports.first() {
        let (key, imports) = (fingerprint(invocation, &first.name), &invocation.imports);
        let items =
            block.items.iter().filter(|item| !matches!(item, Item::Macro(_) | Item::Mod(_)));
        let payload = quote!(#key [#imports] { #(#items)* });
        for export in &block.exports {
            output.extend(carrier(export, key, &payload));
        }
    }
    output
}

/// The macro for a machine, if it is exported. It holds the finished machine, one record a line.
pub fn machine(
    invocation: &Invocation,
    definition: &Definition,
    header: &Header,
    machine: &Machine,
) -> Option<TokenStream> {
    definition.options.export?;
    let flat = Numbered::new(machine);
    let mut text =
        String::from(if header.output.is_none() { "automaton\n" } else { "transducer\n" });
    for letter in machine.input_alphabet() {
        _ = writeln!(text, "i {letter:?}");
    }
    for letter in machine.output_alphabet() {
        _ = writeln!(text, "o {letter:?}");
    }
    for state in machine.states() {
        _ = writeln!(text, "s {}", machine.state_name(state));
    }
    let word = |word: usize| {
        flat.words[word].iter().map(|letter| format!(" {letter}")).collect::<String>()
    };
    for (state, (moves, last)) in flat.moves.iter().zip(&flat.finals).enumerate() {
        moves.iter().for_each(|step| {
            _ = writeln!(text, "t {state} {} {}{}", step.to, step.letter, word(step.word))
        });
        if let Some(last) = *last {
            _ = writeln!(text, "f {state}{}", word(last));
        }
    }
    let export =
        Export { vis: header.vis.clone(), name: definition.name.clone(), cfg: cfg(&header.attrs) };
    Some(carrier(&export, fingerprint(invocation, &definition.name), &quote!(#text)))
}

/// Reads what [`machine`] wrote.
pub fn read_machine(text: &str) -> Option<(Machine, Kind)> {
    let records = |kind: &'static str| text.lines().filter_map(move |line| line.strip_prefix(kind));
    let letters = |kind| records(kind).map(Datum::from_text).collect_some();
    let (inputs, outputs, names): (_, _, Vec<_>) =
        (letters("i ")?, letters("o ")?, records("s ").collect_vec());
    let numbers = |record: &str| record.split(' ').map(|number| number.parse().ok()).collect_some();
    let word =
        |word: &[usize]| word.iter().map(|&letter| outputs.get(letter).cloned()).collect_some();
    let mut machine = Machine::new(inputs.iter().cloned());
    let states = machine.add_states(names.len()).ok()?;
    machine.set_initial(*states.first()?, true).ok()?;
    for record in records("t ") {
        let [from, to, letter, ref output @ ..] = numbers(record)?[..] else { return None };
        machine
            .add_transition(
                *states.get(from)?,
                *states.get(to)?,
                inputs.get(letter).cloned(),
                word(output)?,
            )
            .ok()?;
    }
    for record in records("f ") {
        let [state, ref output @ ..] = numbers(record)?[..] else { return None };
        machine.set_final(*states.get(state)?, word(output)?).ok()?;
    }
    let kind = if text.starts_with("automaton") { Kind::Automaton } else { Kind::Transducer };
    Some((machine.relabel(|state, _| names[state.index()]), kind))
}
