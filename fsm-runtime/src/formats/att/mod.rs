//! AT&T text, in the dialects of OpenFST, foma, HFST and lttoolbox.
//!
//! Reading goes through these stages, and `read` holds the options that steer them:
//!
//! 1. `text` decodes the bytes.
//! 2. `fields` splits the lines into fields.
//! 3. `listing` sorts the lines into arcs and final states, and finds the start.
//! 4. `columns` tells labels from weights.
//! 5. `labels` finds what each label stands for, with the help of `notation` and `table`.
//! 6. `assemble` makes the graph.
//!
//! Where the tools disagree and none is named, a stage looks for evidence in the file. Without any,
//! it fails with the option that settles the matter, which `advice` spells for the caller.

mod advice;
mod assemble;
mod columns;
mod dialect;
mod fields;
mod labels;
mod listing;
mod notation;
mod read;
mod table;
mod text;
#[cfg(feature = "std")]
mod write;

pub use dialect::Dialect;
pub use read::AttReader;
pub use text::decode;

use alloc::string::String;

use crate::Error;

fn fault(line: usize, reason: impl Into<String>) -> Error {
    Error::Att { line: Some(line), reason: reason.into() }
}
