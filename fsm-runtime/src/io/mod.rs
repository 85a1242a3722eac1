//! A machine that reads and writes bytes, put around an [`io::Read`] or an [`io::Write`].
//!
//! No error loses a byte, so the run can go on after each. A refused byte gives an error of the kind
//! [`InvalidData`](io::ErrorKind::InvalidData), and an input that ends too early one of the kind
//! [`UnexpectedEof`](io::ErrorKind::UnexpectedEof). Both hold a [`RunError`], whose position is the number
//! of bytes that the machine had read.

mod reader;
mod writer;

use std::io;

pub use reader::Reader;
pub use writer::Writer;

use crate::{RunError, RunErrorKind};

/// The error for a machine that can go no further after `read` bytes.
fn rejection(error: RunError, read: u64) -> io::Error {
    let kind = match error.kind() {
        RunErrorKind::Unfinished => io::ErrorKind::UnexpectedEof,
        _ => io::ErrorKind::InvalidData,
    };
    io::Error::new(kind, usize::try_from(read).map_or(error, |position| error.at(position)))
}
