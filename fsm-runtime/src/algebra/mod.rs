//! Operations that make a machine from others, one kind to a file.

mod compose;
mod determinize;
mod letters;
mod minimize;
mod on_demand;
mod pad;
mod partition;
mod parts;
mod product;
mod rational;
mod repeat;
mod residues;
mod silent;
mod simplify;
mod subsets;

pub(crate) use on_demand::{Determinizable, OnDemand};
pub use repeat::Repetitions;
