//! The program that checks a generated file.
//!
//! It includes the file, and beside it has the source's other items, the replays and the checks of the
//! calls. Its crate root stands in for the runtime.

use fsm_runtime::__private::sources;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

use super::Source;
use crate::emit::expansion::{exhaustive, replayed};
use crate::emit::file::{File, Listing, support};
use crate::pipeline::Compilation;
use crate::plan::Target;

/// The name of the file's copy.
pub const GENERATED: &str = "generated.rs";

/// Prints tokens, with a new line for each that comes from the source. The line of an error then tells its place.
struct Tracer<'a> {
    source: &'a Source,
    listing: &'a mut Listing,
    line: String,
    origin: Option<std::ops::Range<usize>>,
    is_joined: bool,
}

impl Tracer<'_> {
    fn end_line(&mut self) {
        // A string literal may have line breaks of its own.
        for line in std::mem::take(&mut self.line).split('\n') {
            self.listing.line(line, self.origin.clone());
        }
    }

    fn word(&mut self, text: &str, span: Span) {
        if !std::mem::take(&mut self.is_joined) {
            let origin = self.source.locate(span);
            if origin != self.origin {
                self.end_line();
                self.origin = origin;
            }
            self.line.push(' ');
        }
        self.line += text;
    }

    fn tokens(&mut self, tokens: TokenStream) {
        for token in tokens {
            let TokenTree::Group(group) = &token else {
                self.word(&token.to_string(), token.span());
                self.is_joined =
                    matches!(token, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint);
                continue;
            };
            let (open, close) = match group.delimiter() {
                Delimiter::Brace => ("{", "}"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::None => ("", ""),
            };
            self.word(open, group.span());
            self.tokens(group.stream());
            self.word(close, group.span_close());
        }
    }
}

/// The runtime's types. Those that the file has are taken from there.
fn runtime(file: &File) -> String {
    let mut text = format!(
        "extern crate self as fsm;
        extern crate self as fsm_runtime;
        mod word {{\n{}\n}}
        pub use word::Word;
        pub mod prelude {{ pub use crate::Word; }}
        pub mod __private {{ pub mod scope {{ pub use crate::{{NoOutput, RunError, RunErrorKind}}; }} }}\n",
        sources::WORD
    );
    for (index, each) in support::ALL.iter().enumerate() {
        let types = each.types.join(", ");
        text += &match file.support.iter().any(|own| own.types == each.types) {
            true => format!("pub use machines::{{{types}}};\n"),
            false => format!(
                "mod support{index} {{\n{}\n}}\npub use support{index}::{{{types}}};\n",
                each.source
            ),
        };
    }
    text
}

/// The confirmations, and a function that runs all replays.
fn evidence(compilation: &Compilation) -> TokenStream {
    let (mut items, mut replays) = (TokenStream::new(), TokenStream::new());
    for (index, evidence) in compilation.evidence.iter().enumerate() {
        items.extend(evidence.confirmations.iter().cloned());
        let machine = compilation.machines.iter().find(|machine| machine.index == index);
        items.extend(machine.and_then(|machine| {
            Some(exhaustive(&machine.plan, machine.header, machine.definition.options.exhaustive?))
        }));
        let subject = machine.filter(|_| evidence.machine_replay.is_some());
        let subject =
            subject.map(|machine| replayed(&quote!(crate), machine, false, Target::File).0);
        let all = evidence.replays.iter().chain(&evidence.machine_replay);
        let all = all.map(|replay| replay.at_run_time(false));
        replays.extend(quote!({ #subject #(#all)* }));
    }
    quote!(#items pub fn __fsm_replays() { #replays })
}

/// Each of the `checks` is a block that checks the calls of one machine.
pub fn main(source: &Source, compilation: &Compilation, file: &File, checks: &[String]) -> Listing {
    let mut listing = Listing::default();
    let head = format!(
        "{}
        mod driver;
        fn main() {{
            driver::main(|| {{ machines::__fsm_replays(); machines::__fsm_calls() }});
        }}
        mod machines {{
            use crate::prelude::*;
            include!({GENERATED:?});
            pub fn __fsm_calls() {{
                use crate::driver as __fsm;
                {}
            }}",
        runtime(file),
        checks.join("\n")
    );
    head.lines().for_each(|line| listing.line(line, None));
    let mut tracer = Tracer {
        source,
        listing: &mut listing,
        line: String::new(),
        origin: None,
        is_joined: false,
    };
    file.left_out.iter().for_each(|item| tracer.tokens(item.clone()));
    tracer.tokens(evidence(compilation));
    tracer.end_line();
    listing.line("}", None);
    listing
}
