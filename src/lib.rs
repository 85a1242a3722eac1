//! Finite state machines that are minimised and proved while your crate builds, and then run without
//! allocating. A *transducer* is such a machine that writes as it reads.
//!
//! ```
//! fsm::transducer! {
//!     /// Puts a backslash before each quote and each backslash.
//!     machine Escape<char, char> {
//!         input: ' '..='~',
//!         initial: Text,
//!         accept: all,
//!         table: {
//!             (Text, c @ ('"' | '\\')) => (Text, ['\\', c]),
//!             (Text, c) => (Text, [c]),
//!         },
//!     }
//!
//!     // No two texts are escaped alike. If there were two, of any length, this would not compile.
//!     assert!(Escape.inverse().is_functional());
//! }
//!
//! let escaped: Result<String, _> = Escape::iter(r#"a "b""#.chars()).collect();
//! assert_eq!(escaped.unwrap(), r#"a \"b\""#);
//! ```
//!
//! Start with the [tutorial](manual::tutorial). The [`manual`] has all the other pages.
//!
//! - [`transducer!`] makes machines from tables, `const fn`s and other machines. [`Machine`] and
//!   [`Recoder`] offer them to generic code, and [`digits`] has what a scalar multiplication needs
//!   around them.
//! - `Transducer` and `Automaton` are machines at run time, with the algebra, the proofs and the exact
//!   analysis. `generators` has ready-made ones.
//!
//! | Feature | Adds |
//! |---|---|
//! | none | the macro and its machines: no `std`, no `alloc`, and no other crate in your binary |
//! | `alloc` | `Transducer`, `Automaton`, their algebra and the generators |
//! | `analysis` (default) | counting, moments, `lightest`, and claims about values and weights at run time |
//! | `std` (default) | pictures and AT&T text at run time, and the adapters of `io` |
//!
//! The macro can do everything with any set of features.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[doc(hidden)]
pub use fsm_macros::__expand;
#[doc(inline)]
pub use fsm_runtime::*;

/// Turns transition tables, `const fn`s and other machines into minimal machines, and proves claims
/// about them, while the crate builds.
///
#[cfg_attr(all(doc, not(doctest)), doc = fsm_macros::__manual_page!("macro.md"))]
#[macro_export]
macro_rules! transducer {
    ($($block:tt)*) => {
        $crate::__expand! { [$crate::__expand] [$crate] [] { $($block)* } }
    };
}

/// The manual. Start with the [`tutorial`](manual::tutorial); the macro's reference is at [`transducer!`].
///
/// | To | Read |
/// |---|---|
/// | prove that decoding undoes encoding | [a round trip](manual::streams#a-round-trip) |
/// | prove a rule about order | [X never before Y](manual::streams#x-never-before-y) |
/// | read input as it arrives | [feeding pieces](manual::streams#feeding-pieces) |
/// | read text in any language | [text as UTF-8 bytes](manual::streams#text-as-utf-8-bytes) |
/// | change a curve library | [replacing a library's recoder](manual::replacing) |
/// | fit a microcontroller | [small flash](manual::replacing#for-small-flash) |
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    #[doc = fsm_macros::__manual_page!("analysis.md")]
    pub mod analysis {}
    #[doc = fsm_macros::__manual_page!("architecture.md")]
    pub mod architecture {}
    #[doc = fsm_macros::__manual_page!("claims.md")]
    pub mod claims {}
    #[doc = fsm_macros::__manual_page!("command.md")]
    pub mod command {}
    #[doc = fsm_macros::__manual_page!("constant-time.md")]
    pub mod constant_time {}
    #[doc = fsm_macros::__manual_page!("formats.md")]
    pub mod formats {}
    #[doc = fsm_macros::__manual_page!("lightest.md")]
    pub mod lightest {}
    #[doc = fsm_macros::__manual_page!("performance.md")]
    pub mod performance {}
    #[doc = fsm_macros::__manual_page!("recoding.md")]
    pub mod recoding {}
    #[doc = fsm_macros::__manual_page!("replacing.md")]
    pub mod replacing {}
    #[doc = fsm_macros::__manual_page!("streams.md")]
    pub mod streams {}
    #[doc = fsm_macros::__manual_page!("tutorial.md")]
    pub mod tutorial {}
}

/// The manual's code runs as tests. That of `command.md` is among the tests of fsm-cli.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/macro.md")]
    mod reference {}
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
