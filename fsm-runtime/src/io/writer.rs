//! A machine in front of a sink of bytes.

use alloc::vec::Vec;
use core::{fmt, ops::Range};
use std::io::{self, ErrorKind, Write};

use super::rejection;
use crate::Machine;

/// The most output that is passed on at once, unless a single word is longer.
const CAPACITY: usize = 8 << 10;

/// Gives a machine the bytes that are written, and passes its output on to a sink at once. Call
/// [`finish`](Self::finish) at the end: dropping a writer does not write the final output.
///
/// `write` gives the number of bytes that the machine has read, and has read none if it fails. So it stops
/// short of a refused byte, and fails if that byte comes first. Output that the sink does not take is held,
/// and the next call passes it on or reports the sink's error.
pub struct Writer<M, W> {
    machine: M,
    sink: W,
    buffer: Vec<u8>,
    /// The part of the buffer that the sink has not taken.
    held: Range<usize>,
    /// An error of the sink that came after bytes were read, so that the same call could not report it.
    failure: Option<io::Error>,
    /// Whether the last call was a `finish` that failed after it had taken the final output.
    is_finishing: bool,
    read: u64,
}

impl<M: Machine<Input = u8, Output = u8>, W: Write> Writer<M, W> {
    /// The run goes on from the state that `machine` is in.
    pub fn new(machine: M, sink: W) -> Self {
        let buffer = alloc::vec![0; CAPACITY];
        Self { machine, sink, buffer, held: 0..0, failure: None, is_finishing: false, read: 0 }
    }

    /// Ends the input, writes the final output and flushes the sink. What is written after that starts a
    /// new run.
    ///
    /// # Errors
    ///
    /// If the state is not final; the run can then go on. Or if the sink fails; a second call then writes
    /// what is left, and nothing twice.
    pub fn finish(&mut self) -> io::Result<()> {
        if !self.is_finishing {
            self.pass_on()?;
            let word = self.machine.finish().map_err(|error| rejection(error, self.read))?;
            self.hold(word);
            (self.machine, self.is_finishing) = (M::new(), true);
        }
        self.flush()?;
        self.is_finishing = false;
        Ok(())
    }

    /// The run so far.
    pub fn machine(&self) -> M {
        self.machine
    }

    /// Goes on with another run, without the final output of this one. Output that is held still comes first.
    pub fn set_machine(&mut self, machine: M) {
        (self.machine, self.is_finishing) = (machine, false);
    }

    /// The number of bytes that the machine has read.
    pub fn position(&self) -> u64 {
        self.read
    }

    /// The sink.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.sink
    }

    /// The run, the output that the sink has not taken, and the sink.
    pub fn into_parts(self) -> (M, Vec<u8>, W) {
        (self.machine, self.buffer[self.held].to_vec(), self.sink)
    }

    /// Nothing else may be held.
    fn hold(&mut self, word: &[u8]) {
        self.buffer.resize(word.len().max(CAPACITY), 0);
        self.held = 0..word.len();
        self.buffer[..word.len()].copy_from_slice(word);
    }

    /// `Ok` once nothing is held.
    fn pass_on(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)?;
        while !self.held.is_empty() {
            match self.sink.write(&self.buffer[self.held.clone()]) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(taken) => self.held.start += taken,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl<M: Machine<Input = u8, Output = u8>, W: Write> Write for Writer<M, W> {
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        self.pass_on()?;
        let Some(&first) = input.first() else { return Ok(0) };
        let fed = self.machine.feed(input, &mut self.buffer);
        self.held = 0..fed.written;
        if fed.read == 0 {
            // The byte is refused, or its word is longer than the buffer.
            let word = self.machine.step(first).map_err(|error| rejection(error, self.read))?;
            self.hold(word);
        }
        let read = fed.read.max(1);
        (self.read, self.is_finishing) = (self.read + read as u64, false);
        // A sink that was not ready may well be by the next call, so that is nothing to report then.
        self.failure = self.pass_on().err().filter(|error| error.kind() != ErrorKind::WouldBlock);
        Ok(read)
    }

    /// Passes on what is held, and flushes the sink. The run goes on.
    fn flush(&mut self) -> io::Result<()> {
        self.pass_on()?;
        self.sink.flush()
    }
}

impl<M: fmt::Debug, W: fmt::Debug> fmt::Debug for Writer<M, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("machine", &self.machine)
            .field("sink", &self.sink)
            .field("held", &self.held.len())
            .field("read", &self.read)
            .finish_non_exhaustive()
    }
}
