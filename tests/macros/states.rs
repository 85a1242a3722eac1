//! Named states, claims about shape, and the shorter ways to write alphabets and repetitions.

use crate::output;

#[test]
fn named_states_stay_apart_and_have_their_names() {
    fsm::transducer! {
        #[states(Colour)]
        machine Named<()> { input: all, initial: Red, accept: all, table: { (Red, _) => Green, (Green, _) => Red } }
        machine Merged<()> { input: all, initial: Red, accept: all, table: { (Red, _) => Green, (Green, _) => Red } }
        // Claims about shape see the states as written, even those that are merged.
        assert!(Merged.can_always_reach(Green));
        assert!(Named.is_equivalent(Merged));
    }
    let (mut named, mut merged) = (Named::new(), Merged::new());
    assert!(named.step(()).and(merged.step(())).is_ok());
    assert_eq!((named.current(), Named::at(Colour::Green)), (Colour::Green, Some(named)));
    assert_eq!(format!("{named:?}, {merged:?}"), "Named { state: Green }, Merged { state: Red }");
    assert_eq!((Named::STATES, Merged::STATES), (2, 1));
}

#[test]
fn a_step_functions_states_keep_their_own_type() {
    fsm::transducer! {
        #[derive(Clone, Copy, Debug, PartialEq)]
        enum Link { Down, Trying { attempts: u8 }, Up }

        const fn retry(link: Link, is_answered: bool) -> Link {
            match (link, is_answered) {
                (_, true) => Link::Up,
                (Link::Trying { attempts: 2 }, _) => Link::Down,
                (Link::Trying { attempts }, _) => Link::Trying { attempts: attempts + 1 },
                _ => Link::Trying { attempts: 1 },
            }
        }
        #[states(Link)]
        machine Retry<bool> { input: all, initial: Link::Down, accept: [Link::Up], step: retry }
        assert!(Retry.can_always_reach(Link::Trying { attempts: 2 }));
        assert!(Retry.is_complete());
    }
    let mut link = Retry::at(Link::Trying { attempts: 1 }).unwrap();
    link.step(false).unwrap();
    assert_eq!(link.current(), Link::Trying { attempts: 2 });
    assert_eq!(link.state_name(), "Trying { attempts: 2 }");
    assert_eq!(Retry::at(Link::Trying { attempts: 3 }), None);
}

#[test]
fn all_and_ranges_list_their_letters_in_order() {
    fsm::transducer! {
        machine Every<(bool, Option<i8>)> { input: all, initial: Only, accept: all, table: { (_, _) => _ } }
        machine Listed<(i8, u8)> = any_letter([(-1..=0, [0, 3])]);
    }
    let every = Every::TABLE.input_alphabet();
    assert_eq!((every.len(), &every[..2]), (2 * 257, &[(false, None), (false, Some(-128))][..]));
    assert_eq!(Listed::TABLE.input_alphabet(), [(-1, 0), (-1, 3), (0, 0), (0, 3)]);
}

#[test]
fn repetitions_and_inverses() {
    fsm::transducer! {
        let a = word("a");
        machine Few<char> = a.repeat(2..4).concat(word("b").optional());
        machine Pairs<char> = a.repeat(2).plus();
        assert!(Few.is_finite());
        assert!(!Pairs.is_finite());
        assert!(a.repeat(1..).is_equivalent(a.plus()));
        assert!((Pairs & a.repeat(3)).is_empty());

        const fn upper(letter: char) -> u8 { letter as u8 - 32 }
        machine Lower<u8, char> = map(upper, 'a'..='z').inverse();
    }
    let words = ["", "a", "aa", "aab", "aaab", "aaaa"];
    assert_eq!(words.map(Few::accepts_str), [false, false, true, true, true, false]);
    assert_eq!(words.map(Pairs::accepts_str), [false, false, true, false, false, true]);
    assert_eq!(output::<Lower>(b"OK").unwrap(), ['o', 'k']);
}

#[test]
fn bytes_written_as_characters_may_be_letters_of_a_wider_type() {
    fsm::transducer! {
        machine Hex<u16> = word([0x41, 0x7f]);
        machine Text<u16> { input: 32..=126, initial: Only, accept: all, table: { (_, code) if code == b'a' as u16 => _ } }
    }
    assert!(Hex::accepts(&[65, 127]) && Text::accepts(&[97]) && !Text::accepts(&[98]));
}
