//! Every algorithm of [`fsm-transducer`](https://docs.rs/fsm-transducer), which re-exports this
//! crate together with the `transducer!` macro, and has the manual.
//!
//! | Feature | Adds |
//! |---|---|
//! | none | what generated code needs: [`Table`], [`Word`], [`Machine`], [`RunError`], [`digits`] |
//! | `alloc` | owned machines, their algebra and generators |
//! | `analysis` | counting, moments, and claims about values and weights, in big numbers |
//! | `std` | pictures, AT&T text, and machines around readers and writers |

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
// rustdoc does not carry a private module's `cfg` into fsm-transducer, and users do not know the hidden
// features. So the items in such modules name their feature themselves.
#![cfg_attr(
    docsrs,
    feature(doc_cfg),
    doc(auto_cfg(hide(feature = "__exact", feature = "__formats")))
)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "__formats")]
extern crate std;

mod embedded;

pub use embedded::{
    ConstantTimeRecoder, Fed, Iter, Machine, NoOutput, Recoder, RunError, RunErrorKind, Stop,
    Table, Word, digits,
};

#[cfg(feature = "alloc")]
pub use {
    algebra::Repetitions,
    checks::{Verdict, Witness},
    error::Error,
    graph::StateId,
    limits::{Limit, Limits},
    machine::{Automaton, Language, Letter, Run, Stream, Transducer, Transition},
};

#[cfg(feature = "alloc")]
mod algebra;
#[cfg(feature = "__exact")]
#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
#[cfg_attr(
    not(feature = "analysis"),
    allow(dead_code, reason = "some parts serve only the other analyses")
)]
pub mod analysis;
#[cfg(feature = "alloc")]
mod checks;
#[cfg(feature = "alloc")]
mod collect;
#[cfg(feature = "alloc")]
mod error;
#[cfg(feature = "__formats")]
#[cfg_attr(docsrs, doc(cfg(feature = "std")))]
#[cfg_attr(
    not(feature = "std"),
    allow(dead_code, reason = "some parts serve only the other formats")
)]
pub mod formats;
#[cfg(feature = "alloc")]
pub mod generators;
#[cfg(feature = "alloc")]
mod graph;
#[cfg(feature = "std")]
pub mod io;
#[cfg(feature = "alloc")]
mod limits;
#[cfg(feature = "alloc")]
mod machine;

#[cfg(feature = "__exact")]
pub use checks::Digit;

/// What the macro and its output call. It changes without notice, which is why the macro crate
/// pins this crate's version.
#[doc(hidden)]
pub mod __private {
    pub use crate::embedded::{kernels, probe, scope};
    #[cfg(feature = "__formats")]
    pub use crate::formats::att::decode;
    #[cfg(feature = "__formats")]
    pub mod summary {
        pub use crate::formats::summary::*;
    }
    #[cfg(feature = "__exact")]
    pub use crate::{
        analysis::quotient::Quotient,
        analysis::rates::{covariance, expectation, variance},
        generators::lightest::{least_weight_of_rows, lightest_of_rows},
    };
    #[cfg(feature = "__compiler")]
    pub use crate::{
        collect::Collect,
        embedded::sources,
        generators::{rows::Rows, sign_aligned::sign_aligned_rows},
        graph::Interner,
        machine::{Exploration, Move, Numbered, Reach, Stopped},
    };
}
