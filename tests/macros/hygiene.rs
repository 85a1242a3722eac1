//! Generated code in hostile surroundings. `tests/consumers` has the crate-wide lints.

#[no_implicit_prelude]
#[allow(dead_code, nonstandard_style, unused_macros, clippy::identity_op)]
mod shadowed {
    pub struct Option;
    pub struct Result;
    pub struct Some;
    pub struct None;
    pub struct Ok;
    pub struct Err;
    pub struct usize;
    pub struct bool;
    pub struct Default;
    pub mod core {}
    pub const N: ::core::primitive::u8 = 0;
    pub const LEN: ::core::primitive::u8 = 0;
    macro_rules! assert {
        () => {};
    }
    macro_rules! panic {
        () => {};
    }

    ::fsm::transducer! {
        const fn letter(carry: u8, bit: u8) -> (u8, [u8; 1]) {
            (bit, [carry])
        }

        #[constant_time]
        pub machine Double<u8, u8> { input: 0..=1, initial: 0, accept: [0], pad: 0, step: letter }
        pub machine Naf<u8, i8> = wnaf(2 + 0);
        assert!(Double.multiplies_by(2, 2));
    }
}

macro_rules! counter {
    ($vis:vis $name:ident, $ty:ty, $letters:expr, $modulus:literal, $row:pat, $accept:expr) => {
        fsm::transducer! {
            const fn count(state: u8, letter: $ty) -> u8 {
                (state + matches!(letter, $row) as u8) % $modulus
            }
            $vis machine $name<$ty> { input: $letters, initial: 0, accept: $accept, step: count }
            machine Table<$ty> { input: $letters, initial: $modulus, accept: all, table: { ($modulus, $row) => _ } }
            assert_eq!($name.state_count(), $modulus);
        }
    };
}

#[test]
fn shadowed_names() {
    assert_eq!(shadowed::Double::recode_le_bytes(&[3]), [0, 1, 1, 0, 0, 0, 0, 0, 0]);
    assert_eq!(shadowed::Naf::recode_le_bytes_vartime(&[3]), [-1, 0, 1, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn inside_a_function_and_from_macro_rules() {
    counter!(pub Thirds, char, 'a'..='c', 3, 'a' | 'b', [0]);
    assert!(Thirds::accepts(&['a', 'c', 'b', 'a']) && !Thirds::accepts(&['a']));
    assert!(Table::accepts(&['b']) && !Table::accepts(&['c']));
}

#[test]
fn a_fragment_keeps_its_grouping() {
    macro_rules! scaled {
        ($sum:expr, $negative:expr, $low:literal) => {
            fsm::transducer! {
                const DOUBLE: i8 = $sum * 2;
                const SIZE: i8 = $negative.abs();
                machine Scale<i8, i8> {
                    input: $low..=$sum,
                    initial: 0,
                    accept: all,
                    table: { (0, $low..=0) => (0, [$sum * 2, $sum]), (0, _) => (0, [DOUBLE, SIZE]) },
                }
            }
        };
    }
    scaled!(1 + 2, -4i8, -1);
    assert_eq!((DOUBLE, SIZE), (6, 4));
    assert_eq!(Scale::iter([-1, 3]).collect::<Result<Vec<_>, _>>().unwrap(), [6, 3, 6, 4]);
}

#[test]
fn a_machine_without_transitions_compiles_cleanly() {
    fsm::transducer! {
        machine Nothing<u8> = empty_word().with_alphabet(0..=1);
    }
    assert!(Nothing::accepts(&[]) && !Nothing::accepts(&[0]));
}

#[test]
fn names_that_generated_code_uses_too() {
    fsm::transducer! {
        #[derive(Clone, Copy, Debug, PartialEq)]
        enum Result { Won, Lost }

        machine Option<Result> { input: all, initial: A, accept: all, table: { (A, Result::Won) => A } }
        machine Table<u8, u8> = multiply(3, 2);
        machine Stop<u8> = word([1]);
    }
    assert!(Option::accepts(&[Result::Won]) && !Option::accepts(&[Result::Lost]));
    assert_eq!(Table::recode_le_bytes_vartime(&[1]), [1, 1, 0, 0, 0, 0, 0, 0, 0, 0]);
    assert!(Stop::accepts(&[1]));
}

#[forbid(unreachable_patterns)]
mod beside_a_module_called_kernels {
    mod kernels {
        #[derive(Clone, Copy)]
        pub enum Event {
            Tick,
        }
    }

    #[allow(dead_code)]
    #[derive(Clone, Copy)]
    enum Mode {
        Idle,
        Busy,
    }
    use Mode::Busy;

    fsm::transducer! {
        machine Clock<kernels::Event> {
            input: [kernels::Event::Tick],
            initial: Mode::Idle,
            accept: [Busy],
            table: { (Mode::Idle, _) => Busy, (_, _) => Mode::Idle },
        }
    }

    #[test]
    fn letters_and_states_keep_their_meaning() {
        assert!(
            Clock::accepts(&[kernels::Event::Tick; 3])
                && !Clock::accepts(&[kernels::Event::Tick; 2])
        );
    }
}
