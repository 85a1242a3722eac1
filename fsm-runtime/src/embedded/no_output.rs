//! What an automaton writes.

/// The output letter of an automaton. There is none, so an automaton's outputs are all empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NoOutput {}
