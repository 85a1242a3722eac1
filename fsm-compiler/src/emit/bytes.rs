//! The tables for long inputs of one-byte letters.

use fsm_runtime::__private::plan::{BytesPlan, WalkPlan};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Code, Subject};
use crate::tokens::{array, number, primitive};

/// The `Progress` from which `accepts` and `run` go on letter by letter.
pub(super) struct Starts {
    pub skip: TokenStream,
    pub run: TokenStream,
}

pub(super) fn bytewise(subject: &Subject, budget: usize) -> (Code, Starts) {
    let Subject { flat, private, output, writes, .. } = subject;
    let mut starts =
        Starts { skip: quote!(#private::Progress::START), run: quote!(#private::Progress::START) };
    let Some([int @ fsm_interpreter::IntTy { bits: 8, .. }]) = subject.reads.integers.as_deref()
    else {
        return (Code::default(), starts);
    };
    let mut by_byte = [None; 256];
    for (place, letter) in subject.machine.input_alphabet().iter().enumerate() {
        by_byte[letter.number::<i16>().unwrap_or(0) as u8 as usize] = Some(place);
    }
    let plan = flat.bytewise(&by_byte, writes.and_then(|all| all.size), budget);
    let Some(BytesPlan { walk, columns, outputs, width, bytes }) = plan else {
        return (Code::default(), starts);
    };

    let [u8, u16, i64] = ["u8", "u16", "i64"].map(primitive);
    let (element, len, steps, walk) = match walk {
        WalkPlan::Packed(rows) => (i64, 256, array(rows), quote!(Packed(&__FSM_WALK))),
        WalkPlan::Dense { next, width } => (
            u16.clone(),
            next.len(),
            array(next),
            quote!(Dense { next: &__FSM_WALK, width: #width }),
        ),
    };
    let padded = |word: &Vec<usize>| {
        let (letters, len) = (
            (0..width).filter_map(|at| subject.outputs.get(*word.get(at).unwrap_or(&0))),
            number(word.len().min(width)),
        );
        quote!(([#(#letters),*], #len))
    };
    let (entries, count) = if outputs.is_empty() {
        (Vec::new(), 0)
    } else {
        (flat.words.iter().map(padded).collect(), outputs.len())
    };
    let (entries, columns) = (outputs.iter().map(|&word| &entries[word]), array(columns));
    let items = quote! {
        static __FSM_WALK: [#element; #len] = #steps;
        static __FSM_COLUMNS: [#u16; 256] = #columns;
        static __FSM_OUTPUTS: [([#output; #width], #u8); #count] = [#(#entries),*];
        const __FSM_BYTES: #private::Bytes<#output, #width> =
            #private::Bytes { walk: #private::Walk::#walk, columns: &__FSM_COLUMNS, outputs: &__FSM_OUTPUTS };
    };
    let (skip, run) = (format_ident!("skip_{}", int.name()), format_ident!("run_{}", int.name()));
    starts.skip = quote!(__FSM_BYTES.#skip(input));
    if count > 0 {
        starts.run = quote!(__FSM_BYTES.#run(input, output));
    }
    (Code { items, bytes, ..Code::default() }, starts)
}
