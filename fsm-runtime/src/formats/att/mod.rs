//! AT&T text.

mod read;
mod text;
mod write;

pub use read::AttReader;
