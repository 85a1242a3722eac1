//! The Rust that the interpreter takes. rustc replays every call while this file is built, and each
//! test compares the machine with the function once more.

#![allow(clippy::all, reason = "the forms are the point")]

use fsm::{Word, transducer};

use crate::output;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outside {
    Up,
    Down,
}

/// A test for each function of a byte.
macro_rules! functions {
    ({ $($shared:item)* } $(fn $name:ident($byte:ident) $body:block)*) => {
        transducer! {
            $($shared)*
            $(
                const fn $name($byte: u8) -> i64 $body
                #[allow(non_camel_case_types)]
                machine $name<u8, i64> = map($name, 0..=255);
            )*
        }

        mod agree {
            $(#[test]
            fn $name() {
                let bytes = Vec::from_iter(0..=255);
                assert_eq!(crate::output::<super::$name>(&bytes), Some(bytes.into_iter().map(super::$name).collect()));
            })*
        }
    };
}

functions! {
    {
        use core::cmp::Ordering;
        use Shape::*;

        #[derive(Clone, Copy)]
        enum Shape { Dot, Line(u8), Box { width: u8, height: u8 } }

        #[derive(Clone, Copy)]
        #[repr(i8)]
        enum Level { Low = -2, Middle, High = 1 << 4 }

        struct Stack<T, const N: usize> { items: [Option<T>; N], len: usize }

        impl<T: Copy, const N: usize> Stack<T, N> {
            const EMPTY: Self = Self { items: [None; N], len: 0 };
            const CAPACITY: usize = N;

            const fn push(&mut self, item: T) -> &mut Self {
                if self.len < Self::CAPACITY {
                    self.items[self.len] = Some(item);
                    self.len += 1;
                }
                self
            }

            const fn pop(&mut self) -> Option<T> {
                let Some(top) = self.len.checked_sub(1) else { return None };
                self.len = top;
                self.items[top].take()
            }
        }

        struct Metres(u16);
        type Table<T> = [T; SIZE * 2];
        const SIZE: usize = 4;
        static PRIMES: &[u8] = &[2, 3, 5, 7];
        const SQUARES: Table<u16> = {
            let (mut table, mut at) = ([0; _], 0);
            while at < table.len() {
                table[at] = (at * at) as _;
                at += 1;
            }
            table
        };

        const fn shape(byte: u8) -> Shape {
            match byte % 3 { 0 => Dot, 1 => Line(byte), _ => Shape::Box { height: byte >> 4, width: byte & 15 } }
        }

        const fn gcd(a: u32, b: u32) -> u32 {
            if b == 0 { a } else { gcd(b, a % b) }
        }

        const fn sum(mut rest: &[u8]) -> i64 {
            let mut total = 0;
            while let [first, others @ ..] = rest {
                (total, rest) = (total * 3 + *first as i64, others);
            }
            total
        }

        const fn bump([first, .., last]: &mut [u8; 4], by: &u8) {
            *first = first.wrapping_add(*by);
            core::mem::swap(first, last);
        }

        const fn pick<T: Copy, const SECOND: bool>((a, b): (T, T)) -> T {
            if SECOND { b } else { a }
        }
    }

    fn inferred_widths(byte) {
        let mut mask = 0;
        mask = !mask;
        let late = 1 << 7;
        let wide = 1 << 40;
        let both: (u8, u64) = (mask ^ late ^ byte, wide);
        both.0 as i64 + both.1 as i64 + !0 as u16 as i64 + (!0 >> 1) as i64 + (-1 >> 70u8 % 32) as i64
    }

    fn casts(byte) {
        let signed = byte as i8;
        (signed as u32 >> 20) as i64 + (signed as u128 >> 120) as i64 + (byte as char as u32 + (byte > 9) as u32) as i64
            + [Level::Low, Level::Middle, Level::High][byte as usize % 3] as u8 as i64 + Ordering::Less.reverse() as i64
            + (97 as char).len_utf8() as i64 + signed as i64 % -7 + (i128::MIN / (byte as i128 + 1) >> 100) as i64
    }

    fn patterns(byte) {
        const SEVEN: u8 = 7;
        let shape_value = match shape(byte) {
            Dot => 0,
            Line(n @ (1..=9 | 250..)) => n as i64,
            Line(n) | Box { width: n, .. } | Box { height: n, .. } if n % 2 == 0 => -(n as i64),
            Box { ref width, height: SEVEN } => *width as i64,
            _ => 1000,
        };
        let pair = match &(byte % 4, Some(byte as i8)) {
            (0, Some(..=-1)) => 1,
            &(x, Some(y @ i8::MIN..0)) => x as i64 * y as i64,
            (x, ..) => *x as i64,
        };
        let text = match [byte, b'b'].as_slice() {
            b"ab" => 5,
            [b'A'..=b'Z', ..] | [.., 0] => 6,
            _ => 7,
        };
        shape_value + pair + text + matches!(byte as char, c @ ('a' | 'e') if c != 'e') as i64
    }

    fn control_flow(byte) {
        let mut count = 0;
        let found = 'outer: loop {
            let mut inner = 0;
            'inner: while inner < 5 {
                inner += 1;
                count += inner;
                if count % 7 == 0 { continue 'outer } else if count > byte as i64 { break 'outer count }
                if inner == 3 { continue 'inner; }
            }
        };
        let early = 'block: {
            if byte & 1 == 1 && byte / (byte & 1) > 4 || byte == 0 { break 'block 1; }
            2
        };
        let deferred;
        if let Line(n) = shape(byte) && n > 100 { deferred = n } else { deferred = 0 }
        if byte == 200 { return -1; }
        found * early + deferred as i64 + gcd(byte as u32, 36) as i64
    }

    fn references(byte) {
        let mut bytes = [byte, 1, 2, 3];
        bump(&mut bytes, &&9);
        let (front, back) = bytes.split_at_mut(1);
        back[1] = front[0];
        back.reverse();
        let [_, middle @ .., last] = &mut bytes;
        middle[0] ^= *last;
        middle.swap(0, 1);
        let mut maybe = (Some(byte), Metres(1));
        if let (Some(ref mut inner), Metres(ref mut length)) = maybe { *inner /= 2; *length += *inner as u16; }
        let copy = bytes;
        bytes[0] = core::mem::replace(&mut bytes[3], 0);
        sum(&bytes) + sum(copy.split_at(2).1) + maybe.0.unwrap() as i64 + maybe.1.0 as i64
    }

    fn generics(byte) {
        let mut stack = Stack::<_, 2>::EMPTY;
        stack.push(byte).push(PRIMES[byte as usize % PRIMES.len()]).push(0);
        let top = Stack::pop(&mut stack).expect("two were pushed");
        let rest = Stack { len: 1, ..stack }.pop().is_some();
        pick::<_, true>((0, top)) as i64 + pick::<u16, { SIZE > 9 }>((SQUARES[top as usize], 0)) as i64 + rest as i64
    }

    fn library(byte) {
        const fn nested(text: &str) -> usize { text.as_bytes().len() + size_of::<u32>() }
        assert!(byte as u32 <= u8::MAX as u32, "{}", "never");
        let letter = byte as char;
        let digit = match letter.to_digit(16) { Some(digit) => digit, None if letter.is_whitespace() => 20, None => 21 };
        let checked: Result<u8, ()> = if byte.is_ascii_punctuation() { Err(()) } else { Ok(byte.to_ascii_uppercase()) };
        let number = match checked { Ok(value) => value, Err(()) if checked.is_err() => 0, Err(_) => unreachable!() };
        digit as i64 + number as i64 + nested("é") as i64 + u16::from_be_bytes([byte, 1]).to_le_bytes()[1] as i64
            + char::from_digit(digit, 36).unwrap() as i64 + <u8>::count_ones(byte) as i64 + const { u32::BITS } as i64
    }
}

transducer! {
    /// Not `Copy`, and it holds a `Word`.
    enum Buffer {
        Empty,
        Holding { letters: Word<char, 2>, since: &'static str },
    }

    const fn delay(buffer: Buffer, letter: char) -> Option<(Buffer, &'static [char])> {
        let (mut letters, since) = match buffer {
            Buffer::Empty => (Word::new(), "start"),
            Buffer::Holding { letters, since } => (letters, since),
        };
        match (letters.as_slice(), letter) {
            (['a', 'b'], 'c') => Some((Buffer::Empty, &['!', '?'])),
            ([_, _], _) => None,
            _ => {
                letters.push(letter);
                Some((Buffer::Holding { letters, since }, &[]))
            }
        }
    }

    const fn flush(buffer: Buffer) -> Option<Word<char, 2>> {
        if let Buffer::Holding { letters, .. } = buffer { Some(letters) } else { Some(Word::new()) }
    }

    machine Delay<char, char> { input: "abc", initial: Buffer::Empty, finish: flush, step: delay }

    struct Height(i8);

    impl Height {
        const fn step(self, direction: Outside) -> Option<Self> {
            match direction {
                Outside::Up if self.0 < 2 => Some(Self(self.0 + 1)),
                Outside::Down if self.0 > 0 => Some(Self(self.0 - 1)),
                _ => None,
            }
        }

        const fn is_level(self) -> bool {
            self.0 == 0
        }
    }

    machine Balanced<Outside> { input: [Outside::Up, Outside::Down], initial: Height(0), finish: Height::is_level, step: Height::step }

    const fn echo(last: Outside, flag: bool) -> (Outside, [Outside; 2]) {
        (if flag { Outside::Up } else { Outside::Down }, [last; 2])
    }

    machine Echo<bool, Outside> { input: false..=true, initial: Outside::Up, accept: [Outside::Up, Outside::Down => [Outside::Up]], step: echo }

    const fn optional((): (), letter: u8) -> ((), Option<u8>) {
        ((), letter.checked_sub(1))
    }

    machine Skips<u8, u8> { input: 0..3, initial: (), accept: all, step: optional }
    machine Keeps<u8, Option<u8>> { input: 0..3, initial: (), accept: all, step: optional }

    const fn remainder(state: u16, letter: char) -> u16 {
        ((state as u32 * 7 + letter as u32) % 211) as u16
    }

    /// Too large for a `match`.
    machine Large<char> { input: ['\u{d7fc}'..='\u{e002}', 'a'], initial: 0, accept: [0], step: remainder }
}

#[test]
fn states_of_any_shape() {
    assert_eq!(output::<Delay>(&['a', 'b', 'c', 'c']).unwrap(), ['!', '?', 'c']);
    assert!(!Delay::accepts(&['a', 'a', 'c']));
    let mut run = Delay::new();
    run.step('b').unwrap();
    assert_eq!(run.state_name(), r#"Holding { letters: ['b'], since: "start" }"#);
}

#[test]
fn methods_as_steps_and_enums_from_outside() {
    use Outside::*;
    assert!(
        Balanced::accepts(&[Up, Up, Down, Down])
            && !Balanced::accepts(&[Up])
            && !Balanced::accepts(&[Down, Up])
    );
    assert_eq!(output::<Echo>(&[false, false]).unwrap(), [Up, Up, Down, Down, Up]);
}

#[test]
fn the_output_type_decides_what_an_option_means() {
    assert_eq!(output::<Skips>(&[0, 2]).unwrap(), [1]);
    assert_eq!(output::<Keeps>(&[0, 2]).unwrap(), [None, Some(1)]);
}

#[test]
fn a_large_machine_steps_by_its_table() {
    let (mut run, mut state) = (Large::new(), 0);
    for letter in Large::TABLE.input_alphabet().iter().cycle().take(3000) {
        state = remainder(state, *letter);
        assert!(
            run.step(*letter).is_ok()
                && run.state_name() == state.to_string()
                && run.finish().is_ok() == (state == 0)
        );
    }
    assert!(run.step('b').is_err());
}

#[test]
fn generic_parameters_take_their_defaults() {
    fsm::transducer! {
        type Pair<A = u8, B = A> = (A, B);
        struct Shift<const N: u8 = 3>;
        impl<const N: u8> Shift<N> {
            const BY: u8 = N;
        }
        const fn add(state: u8, letter: u8) -> Pair {
            (state, letter + <Shift>::BY + Shift::<10>::BY)
        }
        machine Add<u8, u8> { input: 0..2, initial: 0, accept: all, step: add }
    }
    assert_eq!(Add::new().step(1), Ok(&[14][..]));
}

#[test]
fn a_table_of_many_output_letters_has_words_of_every_length() {
    transducer! {
        const fn spread(last: u16, letter: u16) -> (u16, Word<u16, 2>) {
            let mut word = Word::new();
            if letter % 3 > 0 { word.push(1000 - letter); }
            if letter % 3 > 1 { word.push(last); }
            (letter % 2, word)
        }
        const fn end(last: u16) -> Option<[u16; 1]> { if last == 0 { None } else { Some([2000]) } }
        machine Spread<u16, u16> { input: 0..=999, initial: 0, finish: end, step: spread }
    }
    assert_eq!(Spread::TABLE.output_alphabet().len(), 669);
    assert_eq!(output::<Spread>(&[3, 4, 5]).unwrap(), [996, 995, 0, 2000]);
    assert_eq!(Spread::TABLE.final_output(0), None);
    #[cfg(feature = "alloc")]
    assert_eq!(Spread::TABLE.to_transducer().run([3, 4, 5]).unwrap(), [996, 995, 0, 2000]);
}
