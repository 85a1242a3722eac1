//! Constant-time recoding.

use fsm_runtime::__private::Term;
use fsm_runtime::__private::plan::{
    ConstantTime, FormPlan, PhasePlan, ScanPlan, SlicedPlan, Slot, Uneven,
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::recode::{Recoding, Timing, entries};
use super::{Code, Subject};
use crate::tokens::{array, number, primitive};

fn phase(private: &TokenStream, PhasePlan { step, finish }: &PhasePlan) -> TokenStream {
    let form = |FormPlan { constant, terms }: &FormPlan| {
        let terms = terms.iter().map(|Term { rotation, mask, negative }| quote!(#private::Term { rotation: #rotation, mask: #mask, negative: #negative }));
        quote!(#private::Form { constant: #constant, terms: &[#(#terms),*] })
    };
    let (step, finish) = (step.iter().map(form), finish.iter().map(form));
    quote!(#private::Phase { step: &[#(#step),*], finish: &[#(#finish),*] })
}

fn scan(
    recoding: &Recoding,
    ScanPlan { next, digits, finals, schedule, repeat }: &ScanPlan,
) -> TokenStream {
    let Recoding { subject: Subject { private, output, .. }, letter_bits, .. } = recoding;
    let columns = |name: &str, columns: &[Vec<Slot>]| {
        let (name, count, len) =
            (format_ident!("{name}"), columns.len(), columns.first().map_or(0, Vec::len));
        let (data, places) = (
            columns.iter().map(|column| array(column.iter().map(|&slot| recoding.digit(slot)))),
            0..count,
        );
        (
            quote!(static #name: [[#output; #len]; #count] = [#(#data),*];),
            quote!(&[#(&#name[#places]),*]),
        )
    };
    let ((digit_table, digits), (final_table, finals)) =
        (columns("__FSM_SCAN_DIGITS", digits), columns("__FSM_SCAN_FINALS", finals));
    let (i32, entries, next, schedule) =
        (primitive("i32"), next.len(), array(next), array(schedule));
    quote! {
        #digit_table
        #final_table
        static __FSM_SCAN_NEXT: [#i32; #entries] = #next;
        const __FSM_SCAN: #private::Scan<#output> = #private::Scan {
            letter_bits: #letter_bits,
            next: &__FSM_SCAN_NEXT,
            digits: #digits,
            finals: #finals,
            schedule: &#schedule,
            repeat: #repeat,
        };
    }
}

/// The code, or why there can be none.
pub(super) fn constant_time(recoding: &Recoding) -> Result<Code, String> {
    let Recoding { subject: Subject { machine, private, output, writes, .. }, letter_bits, .. } =
        recoding;
    if recoding.rows.len() != 1
        || writes.and_then(|all| all.integers.as_ref()).is_none_or(|rows| rows.len() != 1)
    {
        return Err(
            "`#[constant_time]` is for machines that read and write single integers, not pairs"
                .into(),
        );
    }
    let values: Option<Vec<i32>> =
        machine.output_alphabet().iter().map(|digit| digit.number()).collect();
    let plan = recoding.plan.constant_time(values.as_deref()).map_err(|Uneven { inputs: [first, second], written }| {
        format!(
            "this machine cannot be constant time: where its digits go depends on the scalar\n\
             after input {first:?} it has written {} of them, but after {second:?} it has written {}",
            written[0], written[1],
        )
    })?;
    let (items, call, method) = match &plan {
        ConstantTime::Addition { addend, offset, first_carry, finals } => {
            let (addend, first_carry) = (number(*addend), number(*first_carry));
            let finals =
                array(finals.iter().map(|pair| {
                    format!("[{},{}]", recoding.digit(pair[0]), recoding.digit(pair[1]))
                }));
            let kernel = quote! {
                const __FSM_ADDITION: #private::Addition<#output, #letter_bits> =
                    #private::Addition { addend: #addend, offset: #offset, first_carry: #first_carry, finals: &#finals };
            };
            (kernel, quote!(__FSM_ADDITION.recode(scalar, letters, digits)), "one wide addition")
        }
        ConstantTime::Affine { first, later } => {
            let (first, later) =
                (first.iter().map(|plan| phase(private, plan)), phase(private, later));
            let kernel = quote! {
                const __FSM_AFFINE: #private::Affine = #private::Affine { letter_bits: #letter_bits, first: &[#(#first),*], later: #later };
            };
            (
                kernel,
                quote!(__FSM_AFFINE.recode(scalar, letters, digits)),
                "a sum of bits for each digit",
            )
        }
        ConstantTime::Sliced(plan, SlicedPlan { first, rows, steps, offset }) => {
            let (scan, states, rows) = (scan(recoding, plan), rows.len(), array(rows));
            let steps =
                steps.iter().map(|steps| array(steps.iter().map(|step| format!("{step:?}"))));
            let kernel = quote! {
                #scan
                const __FSM_SLICED: #private::Sliced<#states> =
                    #private::Sliced { letter_bits: #letter_bits, first: #first, rows: #rows, steps: [#(&#steps),*], offset: #offset };
            };
            (
                kernel,
                quote!(__FSM_SCAN.recode_sliced(&__FSM_SLICED, scalar, letters, digits)),
                "a prefix scan over bit slices",
            )
        }
        ConstantTime::Scan(plan) => (
            scan(recoding, plan),
            quote!(__FSM_SCAN.recode(scalar, letters, digits)),
            "a masked scan of its whole table at each letter",
        ),
    };
    let (usize, core) = (primitive("usize"), format_ident!("__fsm_recode"));
    Ok(Code {
        items: quote! {
            #items
            #[inline(always)]
            fn #core([scalar]: [#private::Scalar<'_>; 1], bits: #usize, _: #usize, digits: &mut [#output]) {
                let letters = bits.div_ceil(#letter_bits);
                #call;
            }
        },
        methods: entries(recoding.subject, (1, &recoding.zero), &core, None, Timing::Constant),
        bytes: 0,
        notes: vec![format!("Constant-time recoding is {method}.")],
    })
}
