//! Names, types and attributes that the macro must read as Rust does. `tests/ui` has those it refuses.

use crate::output;

mod a {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Kind {
        Start,
        Left,
    }
}

mod b {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Kind {
        Start,
        Right,
    }
}

#[test]
fn two_enums_of_one_name_stay_apart() {
    fsm::transducer! {
        machine Swap<a::Kind, b::Kind> {
            input: [a::Kind::Start, a::Kind::Left],
            initial: a::Kind::Start,
            accept: [a::Kind::Start],
            table: {
                (a::Kind::Start, a::Kind::Left) => (b::Kind::Start, [b::Kind::Right]),
                (b::Kind::Start, a::Kind::Start) => (a::Kind::Start, [b::Kind::Start]),
            },
        }
        assert!(!Swap.accepts([a::Kind::Left]));
    }
    let written = output::<Swap>(&[a::Kind::Left, a::Kind::Start]);
    assert_eq!(written.unwrap(), [b::Kind::Right, b::Kind::Start]);
    assert_eq!(Swap::resume(1).unwrap().state_name(), "b::Kind::Start");
}

#[test]
fn one_enum_may_go_by_several_names() {
    mod again {
        pub use crate::front_end::a::Kind;
    }
    use a::Kind::Left;
    type Alias = a::Kind;
    fsm::transducer! {
        machine Once<a::Kind> {
            input: [a::Kind::Start, again::Kind::Left],
            initial: Left,
            accept: [a::Kind::Start],
            table: { (a::Kind::Left, again::Kind::Left) => a::Kind::Start },
        }
        assert!(Once.accepts([Alias::Left]));
    }
    assert!(Once::accepts(&[Left]) && !Once::accepts(&[]));
}

#[test]
fn a_name_beside_numbers_is_a_state_unless_it_is_a_constant() {
    #[allow(unused_imports)]
    use b::Kind::Start;
    #[allow(dead_code)]
    struct Done;
    #[allow(dead_code)]
    fn idle() {}
    fsm::transducer! {
        machine Chain<u8> {
            input: [0],
            initial: I,
            accept: [Ok],
            table: { (I, 0) => 0, (0, 0) => Start, (Start, 0) => Done, (Done, 0) => idle, (idle, 0) => Ok },
        }
    }
    assert_eq!((Chain::STATES, Chain::accepts(&[0; 5])), (6, true));
}

#[test]
fn a_string_is_a_word_of_characters() {
    fsm::transducer! {
        const AMPERSAND: &str = "&amp;";
        const fn name(state: (), digit: u8) -> ((), &'static str) { (state, if digit == 0 { "nül" } else { "" }) }
        const fn stop(_: ()) -> Option<&'static str> { Some(".") }

        machine Escape<char, char> {
            input: ' '..='~', initial: A, accept: all,
            table: { (A, '<') => (A, "&lt;"), (A, '&') => (A, AMPERSAND), (A, c) => (A, [c]) },
        }
        machine Spell<u8, char> { input: 0..=1, initial: (), finish: stop, step: name }
    }
    assert_eq!(Escape::iter("a<b&".chars()).collect::<Result<String, _>>().unwrap(), "a&lt;b&amp;");
    assert_eq!(Spell::iter([0, 1]).collect::<Result<String, _>>().unwrap(), "nül.");
}

#[test]
fn a_disabled_machine_still_serves_others() {
    fsm::transducer! {
        const fn flip(state: u8, bit: u8) -> (u8, u8) { (state, 1 - bit) }
        #[cfg(any())]
        machine Inner<u8, u8> { input: 0..=1, initial: 0, accept: all, step: flip }
        machine Outer<u8, u8> = Inner;

        // Here the function is absent too, and so is all that rests on it.
        #[cfg(any())]
        const fn absent(state: u8, _: u8) -> u8 { state }
        #[cfg(any())]
        machine Absent<u8> { input: 0..=1, initial: 0, accept: all, step: absent }
        assert!(Absent.is_total());
    }
    assert_eq!(output::<Outer>(&[0, 1]).unwrap(), [1, 0]);
}

#[test]
fn alphabets_from_types_and_from_ranges_inside_letters() {
    fsm::transducer! {
        #[derive(Clone, Copy, Debug, PartialEq)]
        enum Key { Digit(bool), Move { left: bool, far: Option<bool> }, Enter }

        machine All<(Key, i8)> { input: all, initial: A, accept: all, table: { (A, _) => A } }
        machine Few<Key> = any_word([Key::Move { far: Some([true]), left: false..=true }, Key::Enter]);
        machine Grid<(i8, Option<u8>)> = any_word([(-1..=0, [None, Some(3..5)])]);
        machine Arrays<(u8, [u8; 2])> { input: [(0..2, [7, 9])], initial: A, accept: all, table: { (A, _) => A } }
    }
    let all = All::TABLE.input_alphabet();
    assert_eq!(
        (all.len(), all[0], all[9 * 256 - 1]),
        (9 * 256, (Key::Digit(false), -128), (Key::Enter, 127))
    );
    let moves = [false, true].map(|left| Key::Move { left, far: Some(true) });
    assert_eq!(Few::TABLE.input_alphabet(), [moves[0], moves[1], Key::Enter]);
    assert_eq!(
        Grid::TABLE.input_alphabet()[..4],
        [(-1, None), (-1, Some(3)), (-1, Some(4)), (0, None)]
    );
    assert_eq!(Arrays::TABLE.input_alphabet(), [(0, [7, 9]), (1, [7, 9])]);
}
