//! What a generated machine is made of. Nothing here allocates.

#![allow(missing_docs, reason = "for the items that only generated code uses")]

#[warn(missing_docs)]
pub mod digits;
mod growth;
#[warn(missing_docs)]
mod machine;
pub mod probe;
mod run_error;
mod scalar;
mod table;
#[warn(missing_docs)]
mod word;

pub use growth::Growth;
pub use machine::{Iter, Machine};
pub use run_error::{RunError, RunErrorKind, error};
pub use scalar::Scalar;
pub use table::{NoOutput, Parts, Table};
pub use word::Word;
