//! The compiler of [`fsm-transducer`](https://docs.rs/fsm-transducer), which has the manual.
//!
//! It does for a test or a build script what the command `fsm generate` does: from a file that holds what
//! a `transducer!` block holds, it makes one Rust file that needs no crate. This test fails with a diff
//! if a checked-in file is stale or has been edited:
//!
//! ```no_run
//! # #[cfg(feature = "generate")]
//! fsm_compiler::check("src/recoders.fsm", "src/recoders.rs").unwrap();
//! ```
//!
//! `generate` writes the file. Both need the feature `generate`, which is on by default.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod emit;
mod expand;
#[cfg(feature = "generate")]
mod generate;
mod kernels;
mod pipeline;
mod plan;
#[cfg(test)]
mod tests;

#[cfg(feature = "generate")]
pub use generate::{Error, Generated, check, generate};

/// What fsm-macros and fsm-cli call. It changes without notice, which is why they pin this crate's version.
#[doc(hidden)]
pub mod __private {
    pub use crate::expand::{expand, expand_direct};
    #[cfg(feature = "generate")]
    pub use {
        crate::generate::{
            Declared, Destination, Diagnostic, Inspected, Inspection, Progress, fold_carry,
            generate_to, inspect, on_large_stack, write,
        },
        fsm_frontend::build::Machine,
        fsm_frontend::datum::{Datum, show_letters},
    };
}
