//! Finite state transducers that are minimised and proved while your crate builds, and then run
//! without allocating.
//!
//! ```
//! fsm::transducer! {
//!     /// The width-5 non-adjacent form.
//!     machine Wnaf<u8, i8> = wnaf(5);
//!
//!     // Decided for scalars of every length. If it were false, this would not compile.
//!     assert!(Wnaf.preserves_value(2));
//! }
//!
//! let digits: [i8; Wnaf::recoded_len(8)] = Wnaf::recode_le_bytes_vartime(&[0xff]);
//! assert_eq!(digits, [-1, 0, 0, 0, 0, 0, 0, 0, 1]);
//! ```
//!
//! - [`transducer!`] makes machines from tables, `const fn`s and other machines. [`Machine`] is what
//!   they offer, and [`digits`] has what a scalar multiplication needs around them.
//! - `Transducer` and `Automaton` are machines at run time, with the algebra, the proofs and the exact
//!   analysis. `generators` has ready-made ones.
//!
//! | Feature | Adds |
//! |---|---|
//! | none | the macro and its machines: no `std`, no `alloc`, and no other crate in your binary |
//! | `alloc` | `Transducer`, `Automaton`, their algebra and the generators |
//! | `analysis` (default) | counting, moments, and claims about values and weights at run time |
//! | `std` (default) | pictures and AT&T text at run time, and the adapters of `io` |
//!
//! The macro can do everything with any set of features. The package's `docs` folder has a tutorial and
//! the rest of the manual.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(hidden)]
pub use fsm_macros::__expand;
#[doc(inline)]
pub use fsm_runtime::*;

#[doc = include_str!("../docs/macro.md")]
#[macro_export]
macro_rules! transducer {
    ($($block:tt)*) => {
        $crate::__expand! { [$crate::__expand] [$crate] [] { $($block)* } }
    };
}

/// The manual's code runs as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/claims.md")]
    mod claims {}
    #[doc = include_str!("../docs/streams.md")]
    mod streams {}
    #[doc = include_str!("../docs/recoding.md")]
    mod recoding {}
    #[doc = include_str!("../docs/lightest.md")]
    mod lightest {}
    #[doc = include_str!("../docs/replacing.md")]
    mod replacing {}
    #[doc = include_str!("../docs/constant-time.md")]
    mod constant_time {}
    #[doc = include_str!("../docs/analysis.md")]
    mod analysis {}
    #[doc = include_str!("../docs/formats.md")]
    mod formats {}
}
