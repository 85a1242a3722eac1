//! The compiler of [`fsm-transducer`](https://docs.rs/fsm-transducer), which has the manual.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate proc_macro;

mod build;
mod check;
mod datum;
mod emit;
mod expand;
mod export;
mod kernels;
mod parse;
mod pipeline;
mod plan;
mod replay;
#[cfg(test)]
mod tests;
mod tokens;

/// What fsm-macros calls. It changes without notice, which is why that crate pins this one's version.
#[doc(hidden)]
pub mod __private {
    pub use crate::expand::{expand, expand_direct};
}
