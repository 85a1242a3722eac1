//! What rustc is asked to check, so that the macro's own reading of Rust need not be trusted.
//!
//! A *replay* has rustc compute again what the interpreter computed; a difference is a compile error and
//! never a wrong machine. A *confirmation* is a small item that compiles only if something that the macro
//! had to guess about a name from outside the block is true.
//!
//! This code stands beside the user's own tokens. So its paths are absolute, and its names start with
//! `__fsm`, where no constant of the user's can capture them.

mod calls;
pub mod confirm;
mod machine;
mod values;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

pub use calls::{Call, Calls, argument, calls};
pub use machine::{Source, machine, moves_to};
pub use values::Writer;

use crate::template;
use crate::tokens::{primitive, quietly_at};

/// rustc complains about a constant that takes two million steps. A step of the interpreter is less
/// than one of rustc's, bar the loops inside `core`.
const STEPS_A_CHUNK: u64 = 250_000;
/// About what checking one case adds.
const OVERHEAD: u64 = 100;

#[derive(Clone)]
pub struct Replay {
    /// Defines `const fn __fsm_agree(first: usize, end: usize) -> bool`, for a range of cases.
    items: TokenStream,
    /// For a machine: the items that check its `TABLE` as well, and those that stand in for them.
    table: Option<[TokenStream; 2]>,
    /// The interpreter's steps for each case.
    costs: Vec<u64>,
    span: Span,
}

impl Replay {
    /// The items, and a function that panics unless a range of cases agrees.
    fn functions(&self, checks_table: bool) -> TokenStream {
        let message = "rustc's result differs from that of the macro's interpreter, so the machine is not trusted; \
                       unless this depends on `usize`'s width, a `cfg` or a shadowed name, please report it";
        let fail = quote_spanned!(quietly_at(self.span)=> ::core::panic!(#message));
        let (items, usize) = (&self.items, primitive("usize"));
        let table =
            self.table.as_ref().map(|[with, without]| if checks_table { with } else { without });
        template! {
            #items
            #table
            const fn __fsm_replay(__fsm_first: #usize, __fsm_end: #usize) {
                if !__fsm_agree(__fsm_first, __fsm_end) {
                    #fail
                }
            }
        }
    }

    /// An item that compiles only if all cases agree.
    pub fn at_compile_time(&self, checks_table: bool) -> TokenStream {
        let mut calls = TokenStream::new();
        let (mut start, mut total) = (0usize, 0);
        for (case, cost) in self.costs.iter().enumerate() {
            total += cost + OVERHEAD;
            let end = case + 1;
            if self.costs.get(end).is_none_or(|next| total + next + OVERHEAD > STEPS_A_CHUNK) {
                let patience =
                    (total > STEPS_A_CHUNK).then(|| quote!(#[allow(long_running_const_eval)]));
                calls.extend(template!(#patience const _: () = __fsm_replay(#start, #end);));
                (start, total) = (end, 0);
            }
        }
        let functions = self.functions(checks_table);
        // Rust 1.85 would call a step function dead if only a `const _` used it. A trait's constant counts.
        let keep_alive = template! {
            trait __FsmUses { const REPLAY: (); }
            impl __FsmUses for () { const REPLAY: () = __fsm_replay(0, 0); }
        };
        template!(const _: () = { #functions #calls #keep_alive };)
    }

    /// A statement that panics unless all cases agree.
    pub fn at_run_time(&self, checks_table: bool) -> TokenStream {
        let (functions, cases) = (self.functions(checks_table), self.costs.len());
        template!({ #functions __fsm_replay(0, #cases); })
    }
}
