//! Machines from the macro, used as a program uses them.

mod att;
mod expressions;
mod front_end;
mod functions;
mod hygiene;
mod interface;
mod io;
mod once_wrong;
mod options;
mod recoders;
mod reuse;
mod rows;
mod saved_runs;
mod states;
mod streams;
mod tables;

/// The whole output, from `iter`.
fn output<M: fsm::Machine>(input: &[M::Input]) -> Option<Vec<M::Output>> {
    M::iter(input.iter().copied()).collect::<Result<_, _>>().ok()
}
