//! The replay of a constant, or of a function of one argument.

use fsm_interpreter::{Ty, Value};
use fsm_runtime::__private::Collect;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Result;

use super::{Replay, Writer};
use crate::template;
use crate::tokens::{bracketed, primitive};

/// One result of the interpreter.
pub struct Call {
    pub argument: Value,
    pub result: Value,
    /// The steps that it took.
    pub cost: u64,
}

/// An expression in the variable [`argument`], and what the interpreter made of it.
pub struct Calls {
    pub code: TokenStream,
    pub takes: Ty,
    pub gives: Ty,
    pub cases: Vec<Call>,
    pub span: Span,
}

/// The variable of a replayed expression.
pub fn argument() -> Ident {
    Ident::new("__fsm_argument", Span::call_site())
}

pub fn calls(writer: &mut Writer, calls: &Calls) -> Result<Replay> {
    let Calls { code, takes, gives, cases, span } = calls;
    let mut pairs = Vec::new();
    for Call { argument, result, .. } in cases {
        let (argument, result) = (writer.value(argument, takes)?, writer.value(result, gives)?);
        pairs.push(quote!((#argument, #result)));
    }
    let given = writer.copy(takes, &quote!((*__fsm_given)), 0)?;
    let same = writer.same(gives, &quote!(__fsm_found), &quote!((*__fsm_expected)), 0)?;
    let (takes, gives, argument) = (writer.ty(takes), writer.ty(gives), argument());
    let [usize, bool] = ["usize", "bool"].map(primitive);
    let pairs = bracketed(&pairs);
    let items = template! {
        const __FSM_CASES: &[(#takes, #gives)] = &#pairs;
        const fn __fsm_real(#argument: #takes) -> #gives {
            #code
        }
        const fn __fsm_agree(mut __fsm_case: #usize, __fsm_end: #usize) -> #bool {
            while __fsm_case < __fsm_end {
                let (__fsm_given, __fsm_expected) = &__FSM_CASES[__fsm_case];
                let __fsm_found = __fsm_real(#given);
                let true = #same else { return false };
                __fsm_case += 1;
            }
            true
        }
    };
    Ok(Replay {
        items,
        table: None,
        costs: cases.iter().map(|case| case.cost).collect_vec(),
        span: *span,
    })
}
