//! Pictures of machines, and AT&T text for OpenFST, foma, HFST and lttoolbox.
//!
//! The entry points are methods of [`Transducer`](crate::Transducer): `to_dot`, `to_mermaid`,
//! `to_tikz`, `to_svg`, `picture`, `to_att`, `to_att_for` and `from_att`.

mod att;
mod dot;
mod geometry;
mod layout;
mod mermaid;
mod picture;
mod placement;
mod svg;
mod symbol;
mod tikz;

pub use att::{AttReader, Dialect};
pub use picture::{Picture, Side};
pub use symbol::Symbol;
