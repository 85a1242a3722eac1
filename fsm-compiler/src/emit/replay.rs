//! Const assertions in which rustc does again what the interpreter did, so that a disagreement is a
//! compile error and never a wrong machine.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Result, spanned::Spanned};

use super::Subject;
use super::literal::{Writer, array, primitive};
use crate::build::{Builder, Emission, Explored, Replay};
use fsm_interpreter::Head;

/// rustc complains about a constant that takes two million steps. A step of the interpreter is less
/// than one of rustc's, bar the loops inside `core`.
const STEPS_A_CHUNK: u64 = 250_000;
/// About what checking one case adds.
const OVERHEAD: u64 = 100;

/// Calls `__fsm_agrees` for each case, in as many constants as the `costs` call for.
fn chunks(costs: impl IntoIterator<Item = u64>, span: Span) -> TokenStream {
    let mut ranges = Vec::<(usize, usize, u64)>::new();
    for (case, cost) in costs.into_iter().map(|cost| cost + OVERHEAD).enumerate() {
        match ranges.last_mut() {
            Some((_, end, total)) if *total + cost <= STEPS_A_CHUNK => {
                (*end, *total) = (case + 1, *total + cost)
            }
            _ => ranges.push((case, case + 1, cost)),
        }
    }
    let message = "rustc's result differs from that of the macro's interpreter, so the machine is not trusted; \
                   unless this depends on `usize`'s width or on a shadowed name, please report it";
    let fail = quote_spanned!(span.resolved_at(Span::call_site())=> ::core::panic!(#message));
    let calls = ranges.into_iter().map(|(start, end, total)| {
        let patience = (total > STEPS_A_CHUNK).then(|| quote!(#[allow(long_running_const_eval)]));
        quote!(#patience const _: () = __fsm_replay(#start, #end);)
    });
    let usize = primitive("usize");
    quote! {
        const fn __fsm_replay(mut case: #usize, end: #usize) {
            while case < end {
                if !__fsm_agrees(case) {
                    #fail
                }
                case += 1;
            }
        }
        #(#calls)*
    }
}

fn calls(
    writer: &mut Writer,
    Replay { code, param, types: [from, to], cases, cfgs, span }: &Replay,
) -> Result<TokenStream> {
    let case = |(argument, result, _): &(_, _, u64)| {
        let (argument, result) = (writer.value(argument, from)?, writer.value(result, to)?);
        Ok(quote!((#argument, #result)))
    };
    let values = cases.iter().map(case).collect::<Result<Vec<_>>>()?;
    let (argument, same) = (
        writer.copy(from, &quote!((*given)), 0)?,
        writer.same(to, &quote!(real), &quote!((*expected)), 0)?,
    );
    let (from, to, chunks) =
        (writer.ty(from), writer.ty(to), chunks(cases.iter().map(|case| case.2), *span));
    let [usize, bool] = ["usize", "bool"].map(primitive);
    Ok(quote! {
        #(#cfgs)*
        const _: () = {
            const __FSM_CASES: &[(#from, #to)] = &[#(#values),*];
            const fn __fsm_real(#param: #from) -> #to {
                #code
            }
            const fn __fsm_agrees(case: #usize) -> #bool {
                let (given, expected) = &__FSM_CASES[case];
                let real = __fsm_real(#argument);
                #same
            }
            #chunks
        };
    })
}

/// The replay of all constants and of the functions of one argument.
pub fn replays(builder: &mut Builder) -> Result<TokenStream> {
    let writer = &mut Writer { program: &mut builder.program, runtime: builder.runtime };
    let replays = builder.replays.iter().map(|replay| calls(writer, replay));
    replays.chain(builder.mentions.drain(..).map(Ok)).collect()
}

const NONE: usize = u32::MAX as usize;

/// For each explored state and each letter, the real function must give the explored next state. And
/// from the state that it was merged into, the emitted machine must write the same and keep in step.
pub(super) fn step_function(
    writer: &mut Writer,
    subject: &Subject,
    explored: &Explored,
) -> Result<TokenStream> {
    let Explored {
        step,
        state: ty,
        result: result_ty,
        emission,
        partial,
        states,
        transitions,
        costs,
    } = explored;
    let Subject { name, input, output, inputs, .. } = subject;
    // States are numbered breadth first, so one that is not dead is reached from an earlier such state.
    let mut merged = vec![NONE; states.len()];
    merged[0] = 0;
    for (state, moves) in transitions.moves.iter().enumerate() {
        for step in moves {
            let emitted = (merged[state] != NONE)
                .then(|| subject.flat.step(merged[state], step.letter))
                .flatten();
            emitted.iter().for_each(|emitted| merged[step.to] = emitted.to);
        }
    }
    let letters = inputs.len();
    let next =
        array((0..costs.len()).map(|case| {
            transitions.step(case / letters, case % letters).map_or(NONE, |step| step.to)
        }));
    let (merged, values) = (
        array(merged),
        states.iter().map(|state| writer.value(state, ty)).collect::<Result<Vec<_>>>()?,
    );

    let (option, result) = (quote!(::core::option::Option), quote!(::core::result::Result));
    let [usize, u32, bool] = ["usize", "u32", "bool"].map(primitive);
    let real = writer
        .copy(ty, &quote!(__FSM_STATES[from]), 0)
        .map(|state| quote!(__fsm_real(#state, letter)))?;
    let (state, call) = (writer.ty(ty), quote!(#step(__fsm_state, __fsm_letter)));
    let result_ty = writer.ty(result_ty);
    let real = if *partial { real } else { quote!(#option::Some(#real)) };
    let (pattern, word) = match emission {
        Emission::Nothing => (quote!(next), quote!(&[])),
        Emission::Letter => (quote!((next, word)), quote!(&[word])),
        Emission::Array => (quote!((next, word)), quote!(&word)),
        Emission::Reference => (quote!((next, word)), quote!(word)),
        Emission::Optional | Emission::Word => (quote!((next, word)), quote!(word.as_slice())),
    };
    let same_state = writer.same(ty, &quote!(next), &quote!(__FSM_STATES[to as #usize]), 0)?;
    let same_word = match &subject.letters.output {
        Some(letter) => writer.same(
            &Head::Slice.of([letter.clone()]),
            &quote!((*left)),
            &quote!((*right)),
            0,
        )?,
        None => quote!(left.len() == right.len()),
    };
    // A large machine's `step` is its table, which then needs no check of its own.
    let table = subject.is_matched().then(|| {
        quote! {
            && match (#name::TABLE.transition(merged as #usize, place), stepped) {
                (#option::Some((state, listed)), #result::Ok(written)) => state == machine.state() && __fsm_same_word(listed, written),
                (listed, stepped) => listed.is_none() && stepped.is_err(),
            }
        }
    });
    let chunks = chunks(costs.iter().copied(), step.span());
    Ok(quote! {
        const __FSM_STATES: &[#state] = &[#(#values),*];
        const __FSM_LETTERS: &[#input] = &[#(#inputs),*];
        const __FSM_TARGETS: &[#u32] = &#next;
        const __FSM_MERGED: &[#u32] = &#merged;
        const fn __fsm_real(__fsm_state: #state, __fsm_letter: #input) -> #result_ty {
            #call
        }
        const fn __fsm_same_word(left: &[#output], right: &[#output]) -> #bool {
            #same_word
        }
        const fn __fsm_agrees(case: #usize) -> #bool {
            let letters = #letters;
            let (from, place, to) = (case / letters, case % letters, __FSM_TARGETS[case]);
            let (letter, merged) = (__FSM_LETTERS[place], __FSM_MERGED[from]);
            let mut machine = #name { state: merged as _ };
            let stepped = machine.step(letter);
            let #option::Some(#pattern) = #real else {
                return to == #u32::MAX && (merged == #u32::MAX || stepped.is_err());
            };
            to != #u32::MAX && #same_state && (merged == #u32::MAX || {
                (match stepped {
                    #result::Ok(written) => machine.state as #u32 == __FSM_MERGED[to as #usize] && __fsm_same_word(written, #word),
                    #result::Err(_) => __FSM_MERGED[to as #usize] == #u32::MAX,
                }) #table
            })
        }
        #chunks
    })
}
