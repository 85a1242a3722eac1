//! The machine as data.

use quote::quote;

use super::{Code, Subject};
use crate::tokens::{array, number, primitive};

pub(super) fn table(subject: &Subject) -> Code {
    let Subject { machine, flat, runtime, private, input, output, inputs, outputs, words, .. } =
        subject;
    let (usize, str, states) =
        (primitive("usize"), primitive("str"), number(machine.state_count()));
    let names = array(machine.states().map(|state| format!("{:?}", machine.state_name(state))));
    let ends = flat.moves.iter().scan(0, |end, row| {
        *end += row.len();
        Some(*end)
    });
    let starts = array([0].into_iter().chain(ends));
    let edges = array(
        flat.moves
            .iter()
            .flatten()
            .map(|step| format!("[{},{},{}]", step.letter, step.to, step.word)),
    );
    let finals = array(flat.finals.iter().map(|word| word.unwrap_or(u32::MAX as usize)));
    Code {
        items: quote! {
            static __FSM_NAMES: [&#str; #states] = #names;
            static __FSM_TABLE: #runtime::Table<#input, #output> = #runtime::Table::from_parts(#private::Parts {
                inputs: &[#(#inputs),*],
                outputs: &[#(#outputs),*],
                words: &[#(#words),*],
                starts: &#starts,
                edges: &#edges,
                finals: &#finals,
                names: &__FSM_NAMES,
            });
        },
        methods: quote! {
            /// The number of states.
            pub const STATES: #usize = #states;

            /// The minimised machine as data.
            pub const TABLE: &'static #runtime::Table<#input, #output> = &__FSM_TABLE;
        },
        ..Code::default()
    }
}
