//! Ready-made machines. The `transducer!` macro knows them under the same names.
//!
//! Numbers are read and written least significant digit first. Machines over numbers have `i32`
//! letters; [`cast`](crate::Transducer::cast) gives them other types.

mod arithmetic;
mod automata;
mod direct;
#[cfg(feature = "__exact")]
pub(crate) mod lightest;
mod recoders;
mod recursion;
pub(crate) mod rows;
pub(crate) mod sign_aligned;
mod transducers;
mod windows;

pub use arithmetic::{gray_code, multiply};
pub use automata::{any_letter, any_word, contains_word, empty_word, word};
#[cfg(feature = "__exact")]
pub use lightest::{Column, least_weight, least_weight_within, lightest, lightest_within};
pub use recoders::{booth, jsf, regular, signed_radix, sliding_window, three_halves, wnaf};
pub use recursion::{Rule, recursion};
pub use sign_aligned::sign_aligned;
pub use transducers::{
    abs, add, all, any, count_occurrences, identity, map, operator, sub, wait, weight, weight_with,
};
pub use windows::{eisenstein, fractional_window};

use crate::{Error, Letter, Limit, Limits, Transducer};

/// Refuses a machine that is known to be too large for the default limits, which generators use.
fn require_size(states: u64, transitions: u64, bytes_per_transition: u64) -> Result<(), Error> {
    let require =
        |limit, needed| Limits::new().require(limit, needed).map_err(Error::with_fixed_limits);
    require(Limit::States, states)?;
    require(Limit::Memory, transitions.saturating_mul(bytes_per_transition))
}

/// The machine of a total step function on numbered states, starting at 0.
fn numbered<I: Letter + Ord, O: Letter + Ord, W: IntoIterator<Item = O>>(
    alphabet: impl IntoIterator<Item = I>,
    states: usize,
    mut step: impl FnMut(usize, &I) -> Option<(usize, W)>,
    is_final: impl Fn(usize) -> bool,
) -> Transducer<I, O> {
    let mut machine = Transducer::new(alphabet);
    let letters = machine.input_alphabet().to_vec();
    for from in 0..states {
        let state = machine.graph.add_state();
        for letter in &letters {
            if let Some((to, output)) = step(from, letter) {
                let edge = machine.edge(crate::StateId::new(to), [letter.clone()], output);
                machine.graph[state].edges.push(edge);
            }
        }
        if is_final(from) {
            machine.accept(state, []);
        }
    }
    machine.graph.initial.push(crate::StateId::new(0));
    machine.sorted(false)
}
