//! Variable-time recoding: a kernel on precomposed tables, and `step` for what that leaves.

use fsm_runtime::__private::plan::{Slot, StridePlan, Tuned, WindowPlan};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::recode::{Recoding, Timing, entries};
use super::{Code, Subject};
use crate::tokens::{array, primitive};

fn digit_table(recoding: &Recoding, digits: &[Slot], width: usize) -> TokenStream {
    let (output, count) = (&recoding.subject.output, digits.len() / width);
    let entry = |entry: &[Slot]| {
        format!(
            "[{}]",
            entry.iter().map(|&slot| recoding.digit(slot)).collect::<Vec<_>>().join(",")
        )
    };
    let entries = array(digits.chunks(width).map(entry));
    quote!(static __FSM_DIGITS: [[#output; #width]; #count] = #entries;)
}

/// Goes on from the `Progress` in `at`.
fn letter_by_letter(recoding: &Recoding) -> TokenStream {
    let Recoding { subject: Subject { name, private, state, .. }, letter_bits, .. } = recoding;
    let parts = recoding.rows.iter().enumerate().map(|(row, int)| {
        let ty = primitive(&int.name());
        quote!(scalars[#row].letter(at.read, #letter_bits) as #ty)
    });
    quote! {
        let mut machine = #name { state: at.state as #state };
        while at.written < len {
            let ended = at.read >= letters;
            let word = if ended { machine.finish() } else { machine.step((#(#parts),*)) };
            // No letter is refused, and a digit that does not fit is zero.
            let ::core::result::Result::Ok(word) = word else { break };
            #private::put(digits, at.written, word);
            if ended {
                break;
            }
            at.read += 1;
            at.written += word.len();
        }
    }
}

pub(super) fn variable_time(recoding: &Recoding) -> Code {
    let Recoding { subject: Subject { private, output, options, writes, .. }, letter_bits, .. } =
        recoding;
    let [usize, u8, u16, u64] = ["usize", "u8", "u16", "u64"].map(primitive);
    let tuned = recoding.plan.tuned(
        options.table_budget.unwrap_or(40 << 10),
        writes.and_then(|all| all.size).unwrap_or(1),
    );
    let (rest, count) =
        (letter_by_letter(recoding), quote!(let letters = bits.div_ceil(#letter_bits);));
    let (tables, body, note) = match &tuned {
        None => (
            quote!(),
            quote!(#count let mut at = #private::Progress::START; #rest),
            "one letter a step".into(),
        ),
        Some(Tuned::Window(WindowPlan {
            stride,
            width,
            window_bits,
            next,
            digits,
            spacing,
            ..
        })) => {
            let (digits, rows, next) =
                (digit_table(recoding, digits, *width), next.len(), array(next));
            let tables = quote! {
                #digits
                static __FSM_NEXT: [#u64; #rows] = #next;
                const __FSM_KERNEL: #private::Window<#output, #width> = #private::Window {
                    letter_bits: #letter_bits,
                    stride: #stride,
                    window_bits: #window_bits,
                    next: &__FSM_NEXT,
                    digits: &__FSM_DIGITS,
                    spacing: #spacing,
                };
            };
            let note =
                format!("{} bits a step, from a window of {window_bits}", stride * letter_bits);
            (tables, quote!(let _ = bits; __FSM_KERNEL.recode(scalars[0], len, digits);), note)
        }
        Some(Tuned::Stride(StridePlan { stride, width, next, lens, digits, .. })) => {
            let (digits, entries, next, lens) =
                (digit_table(recoding, digits, *width), next.len(), array(next), array(lens));
            let tables = quote! {
                #digits
                static __FSM_NEXT: [#u16; #entries] = #next;
                static __FSM_LENS: [#u8; #entries] = #lens;
                const __FSM_KERNEL: #private::Stride<#output, #width> = #private::Stride {
                    letter_bits: #letter_bits,
                    stride: #stride,
                    next: &__FSM_NEXT,
                    lens: &__FSM_LENS,
                    digits: &__FSM_DIGITS,
                };
            };
            (
                tables,
                quote!(#count let mut at = __FSM_KERNEL.recode(scalars, letters, digits); #rest),
                format!("{} bits a step", stride * letter_bits),
            )
        }
    };
    let zero = &recoding.zero;
    let by_value = matches!(tuned, Some(Tuned::Window(_)))
        .then(|| quote!(__FSM_KERNEL.recoded(scalars[0], len, #zero)));
    let (core, rows) = (format_ident!("__fsm_recode_vartime"), recoding.rows.len());
    Code {
        items: quote! {
            #tables
            #[inline(always)]
            const fn #core(scalars: [#private::Scalar<'_>; #rows], bits: #usize, len: #usize, digits: &mut [#output]) {
                #body
            }
        },
        methods: entries(recoding.subject, (rows, zero), &core, by_value, Timing::Variable),
        bytes: tuned.as_ref().map_or(0, Tuned::bytes),
        notes: vec![format!(
            "Variable-time recoding takes {note}; its tables have {} bytes.",
            tuned.as_ref().map_or(0, Tuned::bytes)
        )],
    }
}
