//! A machine behind a source of bytes.

use std::io::{self, BufRead, BufReader, Read};

use super::rejection;
use crate::Machine;

/// Reads from a source, and gives what a machine makes of that. The final output comes when the source
/// ends.
///
/// All the output before a refused byte is given first. That byte then stays unread, and each call fails
/// until you take it out through [`get_mut`](Self::get_mut) or go on with another state through
/// [`set_machine`](Self::set_machine). Errors of the source are passed on as they are.
#[derive(Debug)]
pub struct Reader<M, R> {
    machine: M,
    source: BufReader<R>,
    /// The rest of a word that did not fit the caller's buffer.
    held: &'static [u8],
    has_ended: bool,
    read: u64,
}

impl<M: Machine<Input = u8, Output = u8>, R: Read> Reader<M, R> {
    /// The run goes on from the state that `machine` is in. The source is read through a buffer.
    pub fn new(machine: M, source: R) -> Self {
        Self { machine, source: BufReader::new(source), held: &[], has_ended: false, read: 0 }
    }

    /// The run so far.
    pub fn machine(&self) -> M {
        self.machine
    }

    /// Goes on with another run, such as a new one for the next frame. Output that is due still comes first.
    pub fn set_machine(&mut self, machine: M) {
        (self.machine, self.has_ended) = (machine, false);
    }

    /// The number of bytes that the machine has read.
    pub fn position(&self) -> u64 {
        self.read
    }

    /// The input that the machine has not read.
    pub fn get_mut(&mut self) -> &mut BufReader<R> {
        &mut self.source
    }

    /// The run, the output that it has written but that was not yet given, and the input that it has not read.
    pub fn into_parts(self) -> (M, &'static [u8], BufReader<R>) {
        (self.machine, self.held, self.source)
    }

    fn consume(&mut self, count: usize) {
        self.source.consume(count);
        self.read += count as u64;
    }
}

impl<M: Machine<Input = u8, Output = u8>, R: Read> Read for Reader<M, R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        // To give nothing would mean the end, so this goes on until the machine writes.
        while self.held.is_empty() && !self.has_ended && !output.is_empty() {
            let input = self.source.fill_buf()?;
            let Some(&first) = input.first() else {
                self.held = self.machine.finish().map_err(|error| rejection(error, self.read))?;
                self.has_ended = true;
                break;
            };
            let fed = self.machine.feed(input, output);
            if fed.read == 0 {
                // The byte is refused, or its word is longer than the buffer.
                self.held =
                    self.machine.step(first).map_err(|error| rejection(error, self.read))?;
            }
            self.consume(fed.read.max(1));
            if fed.written > 0 {
                return Ok(fed.written);
            }
        }
        self.held.read(output)
    }
}
