//! What a generated machine is made of. Nothing here allocates.

#![allow(missing_docs, reason = "for the items that only generated code uses")]

#[warn(missing_docs)]
pub mod digits;
#[warn(missing_docs)]
mod fed;
#[warn(missing_docs)]
mod machine;
pub mod probe;
#[warn(missing_docs)]
mod recoder;
mod run_error;
mod scalar;
pub mod scope;
mod table;
#[warn(missing_docs)]
mod word;

pub use fed::{Fed, Stop};
pub use machine::{Iter, Machine};
pub use recoder::{ConstantTimeRecoder, Recoder};
pub use run_error::{RunError, RunErrorKind};
use scalar::Scalar;
pub use table::{NoOutput, Table};
pub use word::Word;
