//! Every way to run a machine gives the same, however its input and output are cut.

use std::fmt::Debug;

use fastrand::Rng;
use fsm::{Machine, RunErrorKind, Stop};

/// Each machine with the default tables and with none.
macro_rules! with_and_without_tables {
    ($($block:tt)*) => {
        pub mod tables {
            fsm::transducer! { $($block)* }
        }
        pub mod no_tables {
            fsm::transducer! { #![table_budget(0)] $($block)* }
        }
    };
}

with_and_without_tables! {
    /// A packed walk with a column for each byte, and a state that copies.
    pub machine Unescape<u8, u8> {
        input: all,
        initial: Plain,
        accept: [Plain => [0xc0, 0xc0]],
        table: {
            (Plain, 0xc0) => (_, []),
            (Plain, 0xdb) => (Escaped, []),
            (Plain, byte) => (_, [byte]),
            (Escaped, 0xdc) => (Plain, [0xc0]),
            (Escaped, 0xdd) => (Plain, [0xdb]),
        },
    }

    /// Words of several lengths, and a state that drops. Its alphabet has gaps, and negative letters.
    pub machine Comments<i8, i8> {
        input: [-30..=-4, 0..=20],
        initial: Code,
        accept: all,
        table: {
            (Code, 3) | (Comment, -30..=-4 | 1..) => (Comment, []),
            (Comment, _) => (Code, [1, 2, 3]),
            (Code, letter) => (_, [letter]),
        },
    }

    /// A filter, which only copies or drops, with a run of each kind and with refusals.
    pub machine Strip<u8, u8> {
        input: 0..=254,
        initial: Text,
        accept: [Text => [0]],
        table: {
            (Text, 0x1b) => (Escape, []),
            (Text, byte) => (_, [byte]),
            (Escape, b'[') => (Sequence, []),
            (Escape, byte @ 0x1b) | (Sequence, byte @ b'\n') => (Text, [byte]),
            (Sequence, 0x40..=0x7e) => (Text, []),
            (Sequence, _) => (_, []),
        },
    }

    /// A filter with as many states as its word has room for, and one with a state too many. After a
    /// negative letter they drop some others.
    const fn skip(due: i8, letter: i8) -> (i8, Option<i8>) {
        match due {
            0 if letter < 0 => (-letter, Some(letter)),
            0 => (0, Some(letter)),
            _ => (due - 1, None),
        }
    }
    pub machine SkipEight<i8, i8> { input: -8..=20, initial: 0, accept: [0], step: skip }
    pub machine SkipNine<i8, i8> { input: -9..=20, initial: 0, accept: [0], step: skip }

    /// A filter without runs, and one with runs that no letter ends.
    pub machine EveryOther<u8, u8> {
        input: 0..=9,
        initial: Keep,
        accept: [Keep],
        table: { (Keep, byte) => (Drop, [byte]), (Drop, _) => (Keep, []) },
    }
    pub machine Body<u8, u8> {
        input: all,
        initial: Head,
        accept: [Kept, Ignored],
        table: {
            (Head, 0..=99) => (Kept, []),
            (Head, 100..=179) => (Ignored, []),
            (Head, _) | (Waiting, 1..) => (Waiting, []),
            (Waiting, _) => (Kept, []),
            (Kept, byte) => (_, [byte]),
            (Ignored, _) => (_, []),
        },
    }

    /// A classed walk: many states, which all have the same targets.
    const fn delay(last: u8, letter: u8) -> Option<(u8, u8)> {
        if last == 7 && letter == 3 { None } else { Some((letter, last)) }
    }
    pub machine Delay<u8, u8> { input: 0..=11, initial: 0, accept: all, step: delay }

    /// A dense walk, with a state that copies.
    const fn count(sum: u8, letter: u8) -> (u8, Option<u8>) {
        match (sum, letter) {
            (0, 2..) => (0, Some(letter)),
            _ => ((sum + letter + 1) % 13, if sum < 6 { Some(sum) } else { None }),
        }
    }
    pub machine Count<u8, u8> { input: 0..=17, initial: 0, accept: [0, 1, 5], step: count }

    /// A word that is too long for the tables.
    pub machine Expand<u8, u8> {
        input: 0..=31,
        initial: Only,
        accept: all,
        table: {
            (_, 9) => (_, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]),
            (_, byte) => (_, [byte]),
        },
    }

    /// An automaton, with a state that no letter leaves.
    pub machine Quoted<u8> {
        input: all,
        initial: Outside,
        accept: [Outside, Rest],
        table: {
            (Outside, b'"') => Inside,
            (Outside, b'#') => Rest,
            (Inside, b'"') => Outside,
            (Outside | Inside, ..0x80) | (Rest, _) => _,
        },
    }

    /// An automaton with a dense walk.
    const fn remainder(so_far: u8, digit: i8) -> u8 {
        (3 * so_far + (digit + 1) as u8) % 13
    }
    pub machine Thirteens<i8> { input: -1..=1, initial: 0, accept: [0, 4, 5], step: remainder }
}

fsm::transducer! {
    machine Wide<u16, u16> {
        input: [250..=300, 65_530..=65_535],
        initial: Even,
        accept: [Even],
        table: {
            (Even, 256) => (Odd, []),
            (Even, letter) => (_, [letter]),
            (Odd, 256) => (Even, [0, 0]),
            (Odd, letter) => (_, [letter - 200]),
        },
    }

    /// Its alphabet runs across the surrogates.
    machine Shout<char, char> {
        input: ['a'..='z', '!', '\u{d7fd}'..='\u{e002}'],
        initial: Calm,
        accept: all,
        table: {
            (Calm, '!') => (Loud, []),
            (Loud, '!') => (Calm, ['ß']),
            (Loud, letter @ 'a'..='z') => (_, [letter.to_ascii_uppercase()]),
            (Calm, letter) => (_, [letter]),
        },
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Signal { Tick, Set(bool) }
    machine Latch<Signal, Signal> {
        input: all,
        initial: Low,
        accept: [Low => [Signal::Tick]],
        table: {
            (Low, Signal::Set(true)) => (High, []),
            (High, Signal::Set(false)) => (Low, [Signal::Tick, Signal::Set(true)]),
            (_, Signal::Tick) => (_, [Signal::Tick]),
        },
    }

    /// Too many patterns for a `match`.
    const fn scramble(last: u8, letter: u8) -> (u8, u8) {
        (letter, last.wrapping_mul(letter) ^ 5)
    }
    machine Large<u8, u8> { input: 0..=34, initial: 0, accept: all, step: scramble }
}

/// What the machine's `TABLE` does with an input, which uses none of the kernels.
pub struct Expected<O: 'static> {
    /// The state and the length of the output before each letter that is read, and after the last.
    pub trace: Vec<(usize, usize)>,
    pub output: Vec<O>,
    /// The final output, or else why there is none.
    pub ending: Result<&'static [O], RunErrorKind>,
}

impl<O: Copy> Expected<O> {
    pub fn of<M: Machine<Input: PartialEq, Output = O>>(input: &[M::Input]) -> Self {
        let (mut state, mut trace, mut output) = (0, vec![(0, 0)], Vec::new());
        for letter in input {
            let Some((next, word)) = look_up::<M>(state, letter) else {
                return Self { trace, output, ending: Err(RunErrorKind::Refused) };
            };
            output.extend(word);
            state = next;
            trace.push((state, output.len()));
        }
        Self { trace, output, ending: M::TABLE.final_output(state).ok_or(RunErrorKind::Unfinished) }
    }

    pub fn read(&self) -> usize {
        self.trace.len() - 1
    }

    /// With the final output, if there is one.
    pub fn all_output(&self) -> Vec<O> {
        [&self.output, self.ending.unwrap_or_default()].concat()
    }
}

fn look_up<M: Machine<Input: PartialEq>>(
    state: usize,
    letter: &M::Input,
) -> Option<(usize, &'static [M::Output])> {
    let place = M::TABLE.input_alphabet().iter().position(|known| known == letter)?;
    M::TABLE.transition(state, place)
}

/// An input that stays in a state for long stretches or for short ones. Half of them have one letter
/// changed, perhaps to one of the `strangers` outside the alphabet.
pub fn random_input<M: Machine>(random: &mut Rng, strangers: &[M::Input]) -> Vec<M::Input> {
    let alphabet = M::TABLE.input_alphabet();
    let (len, stretch) = (random.usize(..900), [1, 8, 50, 300][random.usize(..4)]);
    let (mut input, mut state) = (Vec::new(), 0);
    while input.len() < len {
        let stays = random.usize(..stretch) > 0;
        let mut step = None;
        // Each letter is tried once, from a random place on.
        let start = random.usize(..alphabet.len());
        for place in (start..alphabet.len()).chain(0..start) {
            let Some((next, _)) = M::TABLE.transition(state, place) else { continue };
            step = Some((alphabet[place], next));
            if (next == state) == stays || stretch == 1 {
                break;
            }
        }
        let (letter, next) = step.unwrap();
        input.push(letter);
        state = next;
    }
    if len > 0 && random.bool() {
        let letters = if strangers.is_empty() || random.bool() { alphabet } else { strangers };
        input[random.usize(..len)] = letters[random.usize(..letters.len())];
    }
    input
}

/// Feeds pieces of random lengths into buffers of random lengths, which `blank` fills beforehand.
fn check_feed<M>(
    input: &[M::Input],
    expected: &Expected<M::Output>,
    blank: Option<M::Output>,
    random: &mut Rng,
) where
    M: Machine<Input: PartialEq, Output: PartialEq + Debug>,
{
    let (mut machine, mut start) = (M::new(), 0);
    let [longest_piece, most_room] = [(); 2].map(|()| [20, 100, 2000][random.usize(..3)]);
    while start < input.len() {
        let end = input.len().min(start + random.usize(..longest_piece));
        let room = blank.map_or(0, |_| random.usize(..most_room));
        let mut buffer = Vec::from_iter(blank).repeat(room);
        let fed = machine.feed(&input[start..end], &mut buffer);

        let before = expected.trace[start].1;
        let fits = |read: &usize| expected.trace[*read].1 - before <= room;
        let reached = (start..=end.min(expected.read())).take_while(fits).last().unwrap();
        let stop = match reached {
            _ if reached == end => Stop::InputEnded,
            _ if reached == expected.read() => Stop::Refused,
            _ => Stop::OutputFull,
        };
        let (state, after) = expected.trace[reached];
        assert_eq!((fed.read, fed.written, fed.stop), (reached - start, after - before, stop));
        assert_eq!(machine.state(), state);
        assert_eq!(buffer[..fed.written], expected.output[before..after]);
        assert!(buffer[fed.written..].iter().all(|&letter| Some(letter) == blank));
        if stop == Stop::Refused {
            return;
        }
        start = reached;
    }
    assert_eq!(machine.finish().map_err(|error| error.kind()), expected.ending);
}

fn check_run<M>(
    input: &[M::Input],
    expected: &Expected<M::Output>,
    blank: Option<M::Output>,
    random: &mut Rng,
) where
    M: Machine<Input: PartialEq, Output: PartialEq + Debug>,
{
    let output = expected.all_output();
    for spare in [0, random.usize(..600)] {
        let mut buffer = Vec::from_iter(blank).repeat(output.len() + spare);
        let result = M::run(input, &mut buffer).map_err(|error| (error.kind(), error.position()));
        let ending = expected.ending.map_err(|kind| (kind, Some(expected.read())));
        assert_eq!(result, ending.map(|_| output.len()));
        assert_eq!(buffer[..output.len()], output);
        assert!(buffer[output.len()..].iter().all(|&letter| Some(letter) == blank));
    }
    if !output.is_empty() {
        let mut short = Vec::from_iter(blank).repeat(random.usize(..output.len()));
        assert_eq!(M::run(input, &mut short).unwrap_err().kind(), RunErrorKind::BufferTooSmall);
    }
}

fn check_step_and_iter<M>(input: &[M::Input], expected: &Expected<M::Output>)
where
    M: Machine<Input: PartialEq, Output: PartialEq + Debug>,
{
    let mut machine = M::new();
    for (&letter, pair) in input.iter().zip(expected.trace.windows(2)) {
        assert_eq!(machine.step(letter), Ok(&expected.output[pair[0].1..pair[1].1]));
        assert_eq!(machine.state(), pair[1].0);
    }
    if let Some(&refused) = input.get(expected.read()) {
        assert_eq!(machine.step(refused).unwrap_err().kind(), RunErrorKind::Refused);
        assert_eq!(machine.state(), expected.trace[expected.read()].0);
    }
    let items = M::iter(input.iter().copied())
        .map(|item| item.map_err(|error| (error.kind(), error.position())));
    let error = expected.ending.err().map(|kind| Err((kind, Some(expected.read()))));
    assert!(items.eq(expected.all_output().into_iter().map(Ok).chain(error)));
}

/// `blank` is what buffers hold beforehand; an automaton has no such letter.
fn check<M>(strangers: &[M::Input], blank: Option<M::Output>)
where
    M: Machine<Input: PartialEq, Output: PartialEq + Debug>,
{
    let (mut random, mut accepted) = (Rng::with_seed(13), 0);
    const ROUNDS: usize = 60;
    for _ in 0..ROUNDS {
        let input = random_input::<M>(&mut random, strangers);
        let expected = Expected::of::<M>(&input);
        assert_eq!(M::accepts(&input), expected.ending.is_ok());
        accepted += usize::from(expected.ending.is_ok());
        check_run::<M>(&input, &expected, blank, &mut random);
        check_feed::<M>(&input, &expected, blank, &mut random);
        check_step_and_iter::<M>(&input, &expected);
    }
    assert!((1..ROUNDS).contains(&accepted), "{accepted} inputs are accepted");
}

macro_rules! tests_of_bytes {
    ($($test:ident: $machine:ident, $strangers:expr, $blank:expr;)*) => {$(
        #[test]
        fn $test() {
            check::<tables::$machine>(&$strangers, $blank);
            check::<no_tables::$machine>(&$strangers, $blank);
        }
    )*};
}

tests_of_bytes! {
    a_packed_walk_that_copies: Unescape, [], Some(0xee);
    signed_bytes_that_are_dropped: Comments, [-128, -31, -3, -1, 21, 127], Some(99);
    a_filter_with_runs: Strip, [255], Some(0xee);
    a_filter_that_fills_its_word: SkipEight, [-9, 21], Some(99);
    too_many_states_for_a_filter: SkipNine, [-10, 21], Some(99);
    a_filter_without_runs: EveryOther, [10, 255], Some(0xee);
    runs_that_no_letter_ends: Body, [], Some(0xee);
    a_classed_walk: Delay, [12, 255], Some(0xee);
    a_dense_walk: Count, [18, 255], Some(0xee);
    a_word_too_long_for_the_tables: Expand, [32, 255], Some(0xee);
    an_automaton_that_passes_over_letters: Quoted, [], None;
    an_automaton_with_a_dense_walk: Thirteens, [-2, 2, -128], None;
}

#[test]
fn letters_that_are_no_bytes() {
    // The low byte of a stranger may be that of a letter.
    check::<Wide>(&[0, 249, 301, 506, 65_529], Some(7));
    check::<Shout>(&['`', '{', 'š', '\u{d7fc}', '\u{e003}', char::MAX], Some('?'));
    check::<Latch>(&[], Some(Signal::Set(false)));
}

#[test]
fn a_machine_that_steps_by_its_table() {
    check::<Large>(&[35, 255], Some(0xee));
}

#[test]
fn a_string_is_accepted_as_its_characters_are() {
    let mut random = Rng::with_seed(13);
    for _ in 0..50 {
        let letters = random_input::<Shout>(&mut random, &['é', '€', '😀', '\0']);
        assert_eq!(Shout::accepts_str(&String::from_iter(&letters)), Shout::accepts(&letters));
    }
}

#[test]
fn a_run_may_end_at_any_place_in_a_block() {
    let mut random = Rng::with_seed(13);
    for len in 0..150 {
        let run = Vec::from_iter((0..len).map(|_| random.u8(b'0'..=b'9')));
        let input = [&run[..], b"\x1b[", &run, b"m"].concat().repeat(3);
        let expected = Expected::of::<tables::Strip>(&input);
        assert_eq!(expected.output, run.repeat(3));
        check_run::<tables::Strip>(&input, &expected, Some(0xee), &mut random);
        check_feed::<tables::Strip>(&input, &expected, Some(0xee), &mut random);
    }
}

#[test]
fn feeding_is_const() {
    const FED: (fsm::Fed, [u8; 40]) = {
        let mut output = [0; 40];
        (tables::Unescape::new().feed(&[7; 50], &mut output), output)
    };
    assert_eq!((FED.0.read, FED.0.stop, FED.1), (40, Stop::OutputFull, [7; 40]));
}
