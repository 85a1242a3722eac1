//! Placing the checks that rustc is to make, and the warnings.

use fsm_frontend::build::{Evidence, Warning};
use fsm_frontend::template;
use fsm_frontend::tokens::quietly_at;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The small checks, which are made even if the block has failed: one may name the cause.
pub fn confirmations(evidence: &Evidence) -> TokenStream {
    let Evidence { cfg, confirmations, .. } = evidence;
    quote!(#(#cfg #confirmations)*)
}

/// The replays of one definition or claim. `machine` has the items that a machine's replay needs, and says
/// whether to check their `TABLE`. With a `test` name, the replays go into a test.
pub fn replays(
    evidence: &Evidence,
    (machine, checks_table): &(TokenStream, bool),
    test: Option<&Ident>,
) -> TokenStream {
    let (cfg, all) = (&evidence.cfg, evidence.replays.iter().chain(&evidence.machine_replay));
    let mut replays = TokenStream::new();
    for replay in all {
        replays.extend(match test {
            Some(_) => replay.at_run_time(*checks_table),
            None => replay.at_compile_time(*checks_table),
        });
    }
    let Some(name) = test else {
        if replays.is_empty() {
            return replays;
        }
        return template!(#cfg const _: () = { #machine #replays };);
    };
    let name = format_ident!("fsm_replay_{}", name, span = proc_macro2::Span::call_site());
    template! {
        #cfg
        // It is there in every build, so that the functions which it calls count as used.
        #[cfg_attr(test, ::core::prelude::v1::test)]
        #[allow(dead_code, non_snake_case)]
        fn #name() { #machine #replays }
    }
}

/// A macro can only warn by using something deprecated. The lint levels keep it a warning under
/// `-D warnings`, since such a program has always compiled.
pub fn warning(Warning { span, message }: &Warning) -> TokenStream {
    let used = quote_spanned!(*span=> lost_row);
    let item = quote_spanned!(quietly_at(*span)=> fn lost_row() {});
    template! {
        #[warn(warnings, deprecated)]
        const _: fn() = { #[deprecated = #message] #item #used };
    }
}
