//! Exports between blocks and modules. `tests/consumers` has them between crates.

use crate::output;

mod base {
    fsm::transducer! {
        #[export]
        pub const RADIX: u8 = 1 << HIDDEN;
        const HIDDEN: u8 = 2;

        #[export]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Sign {
            Minus = -1,
            Plus = 1,
        }

        impl Sign {
            pub const fn flipped(self) -> Self {
                if let Self::Minus = self { Self::Plus } else { Self::Minus }
            }
        }

        #[export]
        pub(crate) machine Signs<u8, Sign> { input: 0..=1, initial: A, accept: [A => [Sign::Plus]], table: { (A, 0) => (A, [Sign::Minus]), (A, 1) => (A, []) } }
    }
}

mod middle {
    fsm::transducer! {
        use super::base::RADIX;

        /// Not the `HIDDEN` of the other block.
        const HIDDEN: u8 = 1;

        pub struct Carry(pub u8);

        #[export]
        pub const START: Carry = Carry(HIDDEN);

        #[export]
        pub const fn increment(Carry(carry): Carry, digit: u8) -> (Carry, u8) {
            (Carry((carry + digit) / RADIX), (carry + digit) % RADIX)
        }
    }
}

fsm::transducer! {
    #[export]
    const LOCAL: u32 = 3;
}

fsm::transducer! {
    use self::LOCAL;
    use base::{Sign, Signs as Renamed};
    use middle::{START, increment};

    const fn negated(sign: Sign) -> i8 {
        sign.flipped() as i8
    }

    machine Successor<u8, u8> { input: 0..base::RADIX, initial: START, accept: [START => [1]], step: increment }
    machine Numbers<u8, i8> = Renamed.map(negated);
    machine Wnaf<u8, i8> = wnaf(LOCAL);
    assert!(Renamed.is_equivalent(base::Signs));
}

#[test]
fn constants_functions_enums_and_machines() {
    assert_eq!(output::<Successor>(&[3, 3]).unwrap(), [0, 0, 1]);
    assert_eq!(output::<Numbers>(&[0, 1]).unwrap(), [1, -1]);
    assert_eq!((Wnaf::STATES, base::Signs::STATES), (5, 1));
}

mod variants {
    mod home {
        fsm::transducer! {
            #[export]
            #[derive(Clone, Copy)]
            pub enum Side { Left, Right }
        }
    }

    fsm::transducer! {
        use home::Side;
        use Side::*;

        machine Leftmost<Side> { input: [Left, Right], initial: 0, accept: all, table: { (0, Left) => 0 } }
    }

    #[test]
    fn a_glob_of_an_exported_enum_names_its_variants() {
        assert!(Leftmost::accepts(&[Left]) && !Leftmost::accepts(&[Right]));
    }
}
