//! What a generated machine is made of. Nothing here allocates.

#![allow(missing_docs, reason = "for the items that only generated code uses")]

#[warn(missing_docs)]
pub mod digits;
#[warn(missing_docs)]
mod fed;
pub mod kernels;
#[warn(missing_docs)]
mod machine;
mod no_output;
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
use kernels::Scalar;
pub use machine::{Iter, Machine};
pub use no_output::NoOutput;
pub use recoder::{ConstantTimeRecoder, Recoder};
pub use run_error::{RunError, RunErrorKind};
pub use table::Table;
pub use word::Word;

/// The source of what a generated file has its own copy of, and of `Word`, which its replay needs.
#[cfg(feature = "__compiler")]
pub mod sources {
    pub const FED: &str = include_str!("fed.rs");
    pub const KERNELS: &str = include_str!("kernels.rs");
    pub const NO_OUTPUT: &str = include_str!("no_output.rs");
    pub const RUN_ERROR: &str = include_str!("run_error.rs");
    pub const WORD: &str = include_str!("word.rs");
}
