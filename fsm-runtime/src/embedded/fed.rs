//! What came of feeding a machine a piece of its input.

/// How far [`feed`](crate::Machine::feed) came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "not all of the input may have been read"]
pub struct Fed {
    /// The letters that were read. The run goes on with the one after them.
    pub read: usize,
    /// The letters that were written, from the start of the buffer.
    pub written: usize,
    /// Why it went no further.
    pub stop: Stop,
}

/// Why [`feed`](crate::Machine::feed) went no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// All of the piece was read.
    InputEnded,
    /// The output of the next letter does not fit the buffer.
    OutputFull,
    /// The machine refuses the next letter.
    Refused,
}

impl Fed {
    #[doc(hidden)]
    pub const fn new(read: usize, written: usize, stop: Stop) -> Self {
        Self { read, written, stop }
    }
}
