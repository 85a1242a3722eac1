use fsm::transducer;

use crate::output;

mod elsewhere {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Signal {
        Low = -1,
        Off = 0,
        High = 7,
    }
}
use elsewhere::Signal;

transducer! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    enum Key {
        Digit(u8),
        Move { left: bool },
        Enter,
    }

    enum Mode {
        Idle,
        Busy,
    }

    const LIMIT: i8 = 2 * 2;
    const START: u8 = 5;
    const GREETING: &[u8] = b"hi";

    machine Literals<i16, u128> {
        input: [3, -1, 0b100, 5i16, 0x7fff],
        initial: 0,
        accept: [0 => [u128::MAX]],
        table: { (0, 3 | -1) => (0, [1u128]), (0, 0b100..6) => (0, [2; 3]), (0, i16::MAX) => (0, []) },
    }

    #[exhaustive]
    machine Foreign<Signal, elsewhere::Signal> {
        input: [Signal::Low, Signal::Off, elsewhere::Signal::High],
        initial: Mode::Idle,
        accept: [Mode::Idle],
        table: {
            (Mode::Idle, Signal::High) => (Mode::Busy, [Signal::Low]),
            (Mode::Busy, Signal::Off) => (Mode::Idle, [Signal::High, Signal::Off]),
            (_, _) => (_, []),
        },
    }

    machine Subset<Signal> { input: [Signal::Low], initial: A, accept: all, table: { (A, _) => A } }

    machine Keys<Key, (char, Option<bool>)> {
        input: [Key::Digit(0), Key::Digit(9), Key::Move { left: true }, Key::Move { left: false }, Key::Enter],
        initial: (Empty, 0),
        accept: [(Done, 1) => [('$', None)]],
        table: {
            ((Empty, _), Key::Digit(digit)) => ((Empty, 1), [((b'0' + digit) as char, None)]),
            ((Empty, 1..), Key::Move { left }) => (_, [('m', Some(left))]),
            ((Empty, 1), Key::Enter) => ((Done, 1), []),
        },
    }

    machine Guarded<i8, u8> {
        input: -LIMIT..=LIMIT,
        initial: START,
        accept: [5],
        table: {
            (5, LIMIT) => (START, GREETING),
            (START, n) if n % 2 != 0 => (5, [n.unsigned_abs()]),
            (0..=9, ..0) => (5, *b"-"),
        },
    }

    machine Identifier<char> {
        input: ['a'..='z', '0'..='9', '_', 'é'],
        initial: first,
        accept: [rest],
        table: { (first, '0'..='9') => Trap, (_, _) if true => rest, },
    }

    machine Pairs<(bool, Option<u8>), bool> {
        input: [(false, None), (true, None), (true, Some(1))],
        initial: -1,
        finish: is_negative,
        table: { (-1, (true, Some(_))) => (1, [true]), (_, (flag, None)) => (-1, [!flag]) },
    }

    const fn is_negative(state: i8) -> Option<[bool; 2]> {
        if state < 0 { Some([true; 2]) } else { None }
    }

    #[allow(lost_rows)]
    machine Trimmed<u8> {
        input: b"ab",
        initial: S1,
        accept: [S1, Unreachable],
        table: { (S1, b'a') => S1, (S1, b'b') => S2, (S2, _) => Dead, (Unreachable, _) => S1 },
    }
}

#[test]
fn integer_literals_of_every_spelling() {
    assert_eq!(output::<Literals>(&[3, 5, -1, 32767]).unwrap(), [1, 2, 2, 2, 1, u128::MAX]);
    assert_eq!(output::<Literals>(&[0]), None);
}

#[test]
fn enums_from_elsewhere() {
    use Signal::*;
    assert_eq!(output::<Foreign>(&[Low, High, High, Off]).unwrap(), [Low, High, Off]);
    assert_eq!((Foreign::new().state_name(), Foreign::accepts(&[High])), ("Idle", false));
    assert_eq!(Foreign::TABLE.to_transducer().run([High, Off]).unwrap(), [Low, High, Off]);
    assert!(Subset::accepts(&[Low]) && !Subset::accepts(&[Off]));
}

#[test]
fn enums_with_data_and_tuple_states() {
    let keys = [Key::Digit(9), Key::Move { left: true }, Key::Enter];
    assert_eq!(output::<Keys>(&keys).unwrap(), [('9', None), ('m', Some(true)), ('$', None)]);
    assert!(!Keys::accepts(&keys[1..]) && !Keys::accepts(&[Key::Digit(1), Key::Enter]));
    assert_eq!(
        output::<Pairs>(&[(true, Some(1)), (true, None)]).unwrap(),
        [true, false, true, true]
    );
    assert!(!Pairs::accepts(&[(true, Some(1))]));
}

#[test]
fn the_first_matching_row_wins() {
    assert_eq!(output::<Guarded>(&[4, -3, -2, 1]).unwrap(), b"hi\x03-\x01");
    assert!(!Guarded::accepts(&[2]));
    assert!(
        Identifier::accepts(&['é', '1'])
            && !Identifier::accepts(&['1'])
            && !Identifier::accepts(&['A'])
    );
}

#[test]
fn dead_and_unreachable_states_are_trimmed() {
    assert_eq!((Trimmed::STATES, Trimmed::TABLE.transition_count()), (1, 1));
    assert!(Trimmed::new().step(b'b').is_err());
}
