//! Pictures of machines, and AT&T text for OpenFST, foma, HFST and lttoolbox.
//!
//! The entry points are methods of [`Transducer`](crate::Transducer): `to_dot`, `to_mermaid`,
//! `to_tikz`, `to_svg`, `picture`, `to_att`, `to_att_for` and `from_att`.

pub(crate) mod att;
mod picture;
mod symbol;

pub use att::{AttReader, Dialect};
pub(crate) use picture::summary;
pub use picture::{Notation, Picture, Side};
pub use symbol::Symbol;
