//! Machines around sources and sinks that are slow, short and faulty.

use std::io::{self, BufRead, ErrorKind, Read, Write};

use fastrand::Rng;
use fsm::io::{Reader, Writer};
use fsm::{Machine, RunError, RunErrorKind};

use crate::streams::tables::{Count, Expand, Unescape};
use crate::streams::{Expected, random_input};

const FAULTS: [ErrorKind; 3] = [ErrorKind::Interrupted, ErrorKind::WouldBlock, ErrorKind::TimedOut];

/// Moves a few bytes at a time, and fails one call in three.
struct Flaky<T> {
    inner: T,
    random: Rng,
    timeouts: usize,
}

impl<T> Flaky<T> {
    fn new(inner: T, random: &mut Rng) -> Self {
        Self { inner, random: random.fork(), timeouts: 0 }
    }

    /// How many of these bytes it will move.
    fn allow(&mut self, len: usize) -> io::Result<usize> {
        match FAULTS.get(self.random.usize(..9)) {
            Some(&fault) => {
                self.timeouts += usize::from(fault == ErrorKind::TimedOut);
                Err(fault.into())
            }
            None => Ok(len.min(self.random.usize(1..80))),
        }
    }
}

impl<T: Read> Read for Flaky<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.allow(buffer.len())?;
        self.inner.read(&mut buffer[..len])
    }
}

impl<T: Write> Write for Flaky<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.allow(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.allow(0).map(drop)
    }
}

/// Repeats a call until it succeeds or the machine objects, and counts the timeouts that it reports.
fn persist<T>(
    timeouts: &mut usize,
    mut call: impl FnMut() -> io::Result<T>,
) -> Result<T, RunError> {
    loop {
        match call() {
            Ok(value) => return Ok(value),
            Err(error) if FAULTS.contains(&error.kind()) => {
                *timeouts += usize::from(error.kind() == ErrorKind::TimedOut);
            }
            Err(error) => return Err(error.downcast().unwrap()),
        }
    }
}

fn assert_ends_as(expected: &Expected<u8>, result: Result<(), RunError>) {
    let ending = expected.ending.map(drop).map_err(|kind| (kind, Some(expected.read())));
    assert_eq!(result.map_err(|error| (error.kind(), error.position())), ending);
}

fn check_reader<M: Machine<Input = u8, Output = u8>>(input: &[u8], random: &mut Rng) {
    let mut reader = Reader::new(M::new(), Flaky::new(input, random));
    let (mut output, mut timeouts, most_room) = (Vec::new(), 0, [2, 30, 500][random.usize(..3)]);
    let result = loop {
        let mut buffer = vec![0; random.usize(1..=most_room)];
        match persist(&mut timeouts, || reader.read(&mut buffer)) {
            Ok(len @ 1..) => output.extend(&buffer[..len]),
            end => break end.map(drop),
        }
    };
    let expected = Expected::of::<M>(input);
    assert_ends_as(&expected, result);
    assert_eq!((output, reader.position()), (expected.all_output(), expected.read() as u64));
    let (machine, held, source) = reader.into_parts();
    assert_eq!((machine.state(), held), (expected.trace[expected.read()].0, &[][..]));
    assert_eq!([source.buffer(), source.get_ref().inner].concat(), input[expected.read()..]);
    assert_eq!(timeouts, source.get_ref().timeouts);
}

fn check_writer<M: Machine<Input = u8, Output = u8>>(input: &[u8], random: &mut Rng) {
    let mut writer = Writer::new(M::new(), Flaky::new(Vec::new(), random));
    let (mut rest, mut timeouts) = (input, 0);
    let result = loop {
        if rest.is_empty() {
            break persist(&mut timeouts, || writer.finish());
        }
        let piece = &rest[..random.usize(1..=rest.len().min(200))];
        match persist(&mut timeouts, || writer.write(piece)) {
            Ok(read) => rest = &rest[read..],
            Err(error) => break Err(error),
        }
    };
    let expected = Expected::of::<M>(input);
    assert_ends_as(&expected, result);
    assert_eq!((rest, writer.position()), (&input[expected.read()..], expected.read() as u64));
    let (_, held, sink) = writer.into_parts();
    assert_eq!((sink.inner, held), (expected.all_output(), Vec::new()));
    assert_eq!(timeouts, sink.timeouts);
}

fn check<M: Machine<Input = u8, Output = u8>>() {
    let mut random = Rng::with_seed(13);
    for _ in 0..40 {
        let input = random_input::<M>(&mut random, &[0xdb, 0xff]);
        check_reader::<M>(&input, &mut random);
        check_writer::<M>(&input, &mut random);
    }
}

#[test]
fn no_fault_loses_a_byte_or_goes_unreported() {
    check::<Unescape>();
    check::<Count>();
    check::<Expand>();
}

#[test]
fn a_reader_goes_on_after_a_refusal() {
    let mut reader = Reader::new(Unescape::new(), &[1, 0xdb, 9, 0xdc, 0xdb, 8][..]);
    let mut output = Vec::new();
    for _ in 0..2 {
        let error = reader.read_to_end(&mut output).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidData);
        assert_eq!(error.to_string(), "the machine refuses the letter at position 2");
    }
    reader.get_mut().consume(1);
    assert!(reader.read_to_end(&mut output).is_err());
    reader.set_machine(Unescape::new());
    assert_eq!(reader.read(&mut []).unwrap(), 0);
    reader.read_to_end(&mut output).unwrap();
    assert_eq!(output, [1, 0xc0, 8, 0xc0, 0xc0]);
    assert_eq!(reader.read(&mut [0; 4]).unwrap(), 0);
}

#[test]
fn a_reader_goes_on_if_its_source_grows() {
    let mut reader = Reader::new(Unescape::new(), std::collections::VecDeque::from([0xdb]));
    assert_eq!(reader.read(&mut [0]).unwrap_err().kind(), ErrorKind::UnexpectedEof);
    reader.get_mut().get_mut().push_back(0xdd);
    let mut output = [0; 2];
    reader.read_exact(&mut output).unwrap();
    assert_eq!((output, reader.into_parts().1), ([0xdb, 0xc0], &[0xc0][..]));
}

#[test]
fn a_writer_goes_on_after_an_early_finish_and_starts_anew_after_a_good_one() {
    let mut writer = Writer::new(Unescape::new(), Vec::new());
    writer.write_all(&[0xdb]).unwrap();
    let error = writer.finish().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEof);
    assert_eq!(error.downcast::<RunError>().unwrap().kind(), RunErrorKind::Unfinished);
    assert_eq!(writer.write(&[1]).unwrap_err().kind(), ErrorKind::InvalidData);
    writer.write_all(&[0xdd]).unwrap();
    writer.finish().unwrap();
    writer.finish().unwrap();
    assert_eq!(*writer.get_mut(), [0xdb, 0xc0, 0xc0, 0xc0, 0xc0]);
}

#[test]
fn a_writer_holds_what_a_full_sink_does_not_take() {
    let mut room = [0; 2];
    let mut writer = Writer::new(Unescape::new(), &mut room[..]);
    assert_eq!(writer.write(&[1, 2, 3]).unwrap(), 3);
    assert_eq!(writer.write(&[4]).unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!((writer.position(), writer.into_parts().1), (3, vec![3]));
    assert_eq!(room, [1, 2]);
}

#[test]
fn a_word_may_be_longer_than_a_writers_buffer() {
    fsm::transducer! {
        const fn flood(_: (), byte: u8) -> ((), [u8; 8200]) { ((), [byte; 8200]) }
        machine Flood<u8, u8> { input: [5], initial: (), accept: all, step: flood }
    }
    let mut writer = Writer::new(Flood::new(), Vec::new());
    writer.write_all(&[5; 3]).unwrap();
    assert_eq!(*writer.get_mut(), [5; 3 * 8200]);
}
