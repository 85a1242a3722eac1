//! The fixed part of the program that checks a generated file. It reads what the machines do on some
//! inputs, and panics at the first call that does otherwise.
//!
//! Letters are given by their places in the alphabets.

use std::fmt::Debug;

use fsm_runtime::{Fed, RunError, RunErrorKind, Stop};

/// Runs the checks. A panic is reported in the short form of rustc's errors.
pub fn main(checks: fn()) {
    std::panic::set_hook(Box::new(|panic| {
        let payload = panic.payload();
        let message = payload.downcast_ref::<String>().map(String::as_str);
        let message = message.or(payload.downcast_ref::<&str>().copied()).unwrap_or("it panicked");
        let place = panic.location().map(ToString::to_string).unwrap_or_default();
        eprintln!("{place}: error: {message}");
    }));
    // A step function may recurse, and arrays of digits may be long.
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(checks);
    let has_passed = thread.is_ok_and(|thread| thread.join().is_ok());
    std::process::exit(i32::from(!has_passed));
}

/// The numbers in one machine's file.
pub struct Cases {
    machine: &'static str,
    bytes: Vec<u8>,
    at: usize,
}

impl Cases {
    pub fn open(machine: &'static str, path: &str) -> Self {
        Self { machine, bytes: std::fs::read(path).expect("the cases were written"), at: 0 }
    }

    fn number(&mut self) -> usize {
        let (bytes, at) = (&self.bytes[..], self.at);
        self.at += 4;
        u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]) as usize
    }

    fn list<T>(&mut self, mut entry: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.number()).map(|_| entry(self)).collect()
    }

    fn numbers(&mut self) -> Vec<usize> {
        self.list(Self::number)
    }

    fn bytes(&mut self) -> Vec<u8> {
        self.list(|cases| cases.number() as u8)
    }
}

fn expect(agrees: bool, machine: &str, call: &str, input: &dyn Debug) {
    assert!(agrees, "`{machine}::{call}` differs from the machine on {input:?}; please report it");
}

/// An output alphabet.
pub struct Letters<O> {
    all: Vec<O>,
    is_at: Box<dyn Fn(O, usize) -> bool>,
}

impl<O: Copy + 'static> Letters<O> {
    pub fn new(all: &[O], is_at: fn(O, usize) -> bool) -> Self {
        Self { all: all.to_vec(), is_at: Box::new(is_at) }
    }

    pub fn plain(all: &[O]) -> Self
    where
        O: PartialEq,
    {
        let known = all.to_vec();
        Self { all: all.to_vec(), is_at: Box::new(move |letter, place| letter == known[place]) }
    }

    fn spell(&self, word: &[O], places: &[usize]) -> bool {
        word.len() == places.len()
            && word.iter().zip(places).all(|(&letter, &place)| (self.is_at)(letter, place))
    }

    /// It is empty if the machine writes nothing.
    fn buffer(&self, len: usize) -> Vec<O> {
        self.all.last().map_or(Vec::new(), |&letter| vec![letter; len])
    }
}

/// The way between a machine's type and the numbers of its states.
pub struct States<M> {
    pub make: fn(usize) -> M,
    pub number: fn(M) -> usize,
}

struct State {
    name: Vec<u8>,
    ending: Option<Vec<usize>>,
    refused: Vec<usize>,
    /// The letter, the next state and the output.
    moves: Vec<(usize, usize, Vec<usize>)>,
}

struct Word<I> {
    places: Vec<usize>,
    letters: Vec<I>,
    /// How far the machine comes, and what it writes before any final output.
    read: usize,
    state: usize,
    written: Vec<usize>,
}

type Written<O> = Result<&'static [O], RunError>;

/// The cases for the calls that read letters.
pub struct Runs<I, O> {
    machine: &'static str,
    inputs: Vec<I>,
    outputs: Letters<O>,
    states: Vec<State>,
    words: Vec<Word<I>>,
}

impl<I: Copy, O: Copy + 'static> Runs<I, O> {
    pub fn read(cases: &mut Cases, inputs: &[I], outputs: Letters<O>) -> Self {
        let states = cases.list(|cases| State {
            name: cases.bytes(),
            ending: (cases.number() == 1).then_some(cases.numbers()),
            refused: cases.numbers(),
            moves: cases.list(|cases| (cases.number(), cases.number(), cases.numbers())),
        });
        let words = cases.list(|cases| {
            let places = cases.numbers();
            let letters = places.iter().map(|&place| inputs[place]).collect();
            Word {
                places,
                letters,
                read: cases.number(),
                state: cases.number(),
                written: cases.numbers(),
            }
        });
        Self { machine: cases.machine, inputs: inputs.to_vec(), outputs, states, words }
    }

    fn in_each_state(&self, call: &str, mut agrees: impl FnMut(usize, &State) -> bool) {
        for (number, state) in self.states.iter().enumerate() {
            expect(agrees(number, state), self.machine, call, &format_args!("state {number}"));
        }
    }

    fn on_each_word(&self, call: &str, agrees: impl Fn(&Word<I>) -> bool) {
        for word in &self.words {
            expect(
                agrees(word),
                self.machine,
                call,
                &format_args!("the letters at the places {:?}", word.places),
            );
        }
    }

    /// All that the word makes the machine write, or why it is rejected.
    fn result(&self, word: &Word<I>) -> Result<Vec<usize>, RunErrorKind> {
        match &self.states[word.state].ending {
            _ if word.read < word.letters.len() => Err(RunErrorKind::Refused),
            Some(ending) => Ok([&word.written[..], ending].concat()),
            None => Err(RunErrorKind::Unfinished),
        }
    }

    pub fn check_states(&self, count: usize) {
        expect(count == self.states.len(), self.machine, "STATES", &format_args!("their number"));
    }

    pub fn check_new<M>(&self, states: &States<M>, new: fn() -> M) {
        expect(
            (states.number)(new()) == 0,
            self.machine,
            "new",
            &format_args!("the initial state"),
        );
    }

    pub fn check_step<M>(&self, states: &States<M>, step: fn(&mut M, I) -> Written<O>) {
        self.in_each_state("step", |number, state| {
            let take = |letter: usize| {
                let mut machine = (states.make)(number);
                (step(&mut machine, self.inputs[letter]), (states.number)(machine))
            };
            let moves = state.moves.iter().all(|(letter, to, output)| {
                matches!(take(*letter), (Ok(word), next) if next == *to && self.outputs.spell(word, output))
            });
            let refuses = state.refused.iter().all(|&letter| {
                matches!(take(letter), (Err(error), next) if next == number && error.kind() == RunErrorKind::Refused)
            });
            moves && refuses
        });
    }

    pub fn check_finish<M>(&self, states: &States<M>, finish: fn(M) -> Written<O>) {
        self.in_each_state("finish", |number, state| {
            match (finish((states.make)(number)), &state.ending) {
                (Ok(word), Some(ending)) => self.outputs.spell(word, ending),
                (Err(error), None) => error.kind() == RunErrorKind::Unfinished,
                _ => false,
            }
        });
    }

    pub fn check_state<M>(&self, states: &States<M>, state: fn(M) -> usize) {
        self.in_each_state("state", |number, _| state((states.make)(number)) == number);
    }

    pub fn check_resume<M>(&self, states: &States<M>, resume: fn(usize) -> Option<M>) {
        self.in_each_state("resume", |number, _| {
            resume(number).map(states.number) == Some(number) && resume(self.states.len()).is_none()
        });
    }

    pub fn check_state_name<M>(&self, states: &States<M>, name: fn(M) -> &'static str) {
        self.in_each_state("state_name", |number, state| {
            name((states.make)(number)).as_bytes() == state.name
        });
    }

    pub fn check_current<M, S>(
        &self,
        states: &States<M>,
        current: fn(M) -> S,
        is_at: fn(S, usize) -> bool,
    ) {
        self.in_each_state("current", |number, _| is_at(current((states.make)(number)), number));
    }

    pub fn check_at<M, S>(
        &self,
        states: &States<M>,
        at: fn(S) -> Option<M>,
        values: impl IntoIterator<Item = S>,
    ) {
        let mut values = values.into_iter();
        self.in_each_state("at", |number, _| {
            values.next().and_then(at).map(states.number) == Some(number)
        });
    }

    pub fn check_accepts(&self, accepts: fn(&[I]) -> bool) {
        self.on_each_word("accepts", |word| accepts(&word.letters) == self.result(word).is_ok());
    }

    pub fn check_max_output_len(&self, most: fn(usize) -> usize) {
        self.on_each_word("max_output_len", |word| {
            self.result(word).ok().is_none_or(|output| output.len() <= most(word.letters.len()))
        });
    }

    pub fn check_run(&self, run: fn(&[I], &mut [O]) -> Result<usize, RunError>) {
        self.on_each_word("run", |word| match self.result(word) {
            Ok(output) => {
                let mut buffer = self.outputs.buffer(output.len());
                let fits = run(&word.letters, &mut buffer) == Ok(output.len());
                let is_right = fits && self.outputs.spell(&buffer, &output);
                let short =
                    buffer.pop().map(|_| run(&word.letters, &mut buffer).map_err(RunError::kind));
                is_right && short.is_none_or(|short| short == Err(RunErrorKind::BufferTooSmall))
            }
            Err(kind) => run(&word.letters, &mut self.outputs.buffer(word.written.len()))
                .is_err_and(|error| (error.kind(), error.position()) == (kind, Some(word.read))),
        });
    }

    pub fn check_iter(&self, iter: fn(Vec<I>) -> Vec<Result<O, RunError>>) {
        self.on_each_word("iter", |word| {
            let mut items = iter(word.letters.clone());
            let error = items.last().and_then(|item| item.err());
            items.truncate(items.len() - usize::from(error.is_some()));
            let Ok(letters) = items.into_iter().collect::<Result<Vec<_>, _>>() else {
                return false;
            };
            match (self.result(word), error) {
                (Ok(output), None) => self.outputs.spell(&letters, &output),
                (Err(kind), Some(error)) => {
                    (error.kind(), error.position()) == (kind, Some(word.read))
                        && self.outputs.spell(&letters, &word.written)
                }
                _ => false,
            }
        });
    }

    /// Once with room to spare, and once with a buffer that fills up again and again.
    pub fn check_feed<M>(&self, states: &States<M>, feed: fn(&mut M, &[I], &mut [O]) -> Fed) {
        let outputs = self.states.iter().flat_map(|state| &state.moves);
        let longest = outputs.map(|(_, _, output)| output.len()).max().unwrap_or(0);
        let agrees = |word: &Word<I>, room: usize| {
            let (mut machine, mut buffer) = ((states.make)(0), self.outputs.buffer(room));
            let (mut read, mut written) = (0, Vec::new());
            let stop = loop {
                let fed = feed(&mut machine, &word.letters[read..], &mut buffer);
                written.extend_from_slice(&buffer[..fed.written]);
                read += fed.read;
                if fed.stop != Stop::OutputFull || fed.read == 0 {
                    break fed.stop;
                }
            };
            let expected =
                if word.read < word.letters.len() { Stop::Refused } else { Stop::InputEnded };
            (stop, read, (states.number)(machine)) == (expected, word.read, word.state)
                && self.outputs.spell(&written, &word.written)
        };
        self.on_each_word("feed", |word| {
            agrees(word, word.written.len() + 256) && agrees(word, longest + 2)
        });
    }
}

impl<O: Copy + 'static> Runs<char, O> {
    pub fn check_accepts_str(&self, accepts: fn(&str) -> bool) {
        self.on_each_word("accepts_str", |word| {
            accepts(&String::from_iter(&word.letters)) == self.result(word).is_ok()
        });
    }
}

pub fn le_bytes(bytes: &[u8]) -> Vec<u8> {
    bytes.to_vec()
}

pub fn be_bytes(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().rev().copied().collect()
}

fn limb(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |limb, &byte| (limb << 8) | u64::from(byte))
}

pub fn le_limbs(bytes: &[u8]) -> Vec<u64> {
    bytes.chunks(8).map(limb).collect()
}

pub fn le_limbs32(bytes: &[u8]) -> Vec<u32> {
    bytes.chunks(4).map(|bytes| limb(bytes) as u32).collect()
}

pub fn array<U, const LEN: usize>(units: &[U]) -> &[U; LEN] {
    units.try_into().expect("a case of this size")
}

struct Scalar<D> {
    bits: usize,
    /// The little-endian bytes of each scalar, which may have anything from `bits` up.
    rows: Vec<Vec<u8>>,
    /// As many as `recoded_len` says.
    digits: Vec<D>,
}

impl<D> Debug for Scalar<D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} bits of the little-endian bytes {:02x?}", self.bits, self.rows)
    }
}

/// The cases for the calls that recode scalars.
pub struct Scalars<D> {
    machine: &'static str,
    cases: Vec<Scalar<D>>,
    zero: D,
    /// What a buffer holds before a call.
    other: D,
}

impl<D: Copy + PartialEq> Scalars<D> {
    /// The first of the `digits` is zero. This checks `recoded_len`.
    pub fn read(cases: &mut Cases, digits: &[D], recoded_len: fn(usize) -> usize) -> Self {
        let (machine, zero, other) = (cases.machine, digits[0], digits[digits.len() - 1]);
        let cases = cases.list(|cases| {
            let (bits, rows) = (cases.number(), cases.list(Cases::bytes));
            let mut case =
                Scalar { bits, rows, digits: cases.list(|cases| digits[cases.number()]) };
            let len = recoded_len(bits);
            let is_enough = case.digits.iter().skip(len).all(|&digit| digit == zero);
            expect(is_enough, machine, "recoded_len", &case);
            case.digits.resize(len, zero);
            case
        });
        Self { machine, cases, zero, other }
    }

    pub fn check_array<U>(
        &self,
        call: &str,
        layout: fn(&[u8]) -> Vec<U>,
        (size, bits): (usize, usize),
        recode: fn(&[Vec<U>]) -> Vec<D>,
    ) {
        for case in self.cases.iter().filter(|case| (case.rows[0].len(), case.bits) == (size, bits))
        {
            let rows: Vec<_> = case.rows.iter().map(|bytes| layout(bytes)).collect();
            expect(recode(&rows) == case.digits, self.machine, call, case);
        }
    }

    pub fn check_buffer<U>(
        &self,
        call: &str,
        layout: fn(&[u8]) -> Vec<U>,
        recode: impl Fn(&[Vec<U>], usize, &mut [D]) -> Result<usize, RunError>,
    ) {
        for case in &self.cases {
            let recode = |rows: &[Vec<u8>], digits: &mut [D]| {
                let rows: Vec<_> = rows.iter().map(|bytes| layout(bytes)).collect();
                recode(&rows, case.bits, digits).map_err(RunError::kind)
            };
            let mut masked = case.rows.clone();
            for bytes in &mut masked {
                for (at, byte) in bytes.iter_mut().enumerate().skip(case.bits / 8) {
                    *byte &= (1 << case.bits.saturating_sub(8 * at)) - 1;
                }
            }
            let len = case.digits.len();
            let mut buffer = vec![self.other; len + 1];
            let refuses_long = masked == case.rows
                || recode(&case.rows, &mut buffer) == Err(RunErrorKind::ScalarTooLong);
            let refuses_short = len == 0
                || recode(&masked, &mut buffer[..len - 1]) == Err(RunErrorKind::BufferTooSmall);
            let is_right = recode(&masked, &mut buffer) == Ok(len)
                && buffer[..len] == case.digits
                && buffer[len] == self.zero;
            expect(refuses_long && refuses_short && is_right, self.machine, call, case);
        }
    }
}
