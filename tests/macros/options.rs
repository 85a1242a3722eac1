//! The attributes that choose what is emitted and when it is checked.

use fsm::RunErrorKind;

fsm::transducer! {
    const fn triple(carry: u8, bit: u8) -> (u8, u8) {
        ((3 * bit + carry) / 2, (3 * bit + carry) % 2)
    }

    #[replay_in_test]
    machine Triple<u8, u8> { input: 0..=1, initial: 0, accept: [0], pad: 0, step: triple }

    /// Writes its first two bits, and then whether their number is odd.
    machine Bounded<u8, u8> {
        input: 0..=1,
        initial: First,
        accept: [First, Second, Even => [0, 7], Odd => [0, 9]],
        table: {
            (First, bit) => (Second, [bit]), (Second, bit) => (Even, [bit]),
            (Even, _) => (Odd, []), (Odd, _) => (Even, []),
        },
    }
}

#[test]
fn a_replay_can_be_a_test() {
    fsm_replay_Triple();
    assert_eq!(Triple::recode_le_bytes_vartime(&[3]), [1, 0, 0, 1, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn recoding_stops_when_the_scalar_ends() {
    for (bits, last) in [(usize::MAX, 9), (usize::MAX - 1, 7), (1001, 9), (8, 7)] {
        let mut digits = [5; 5];
        assert_eq!(Bounded::recode_le_bytes_into_vartime(&[0b110], bits, &mut digits), Ok(4));
        assert_eq!(digits, [0, 1, 0, last, 0]);
    }
    let refused = Triple::recode_le_bytes_into_vartime(&[3], usize::MAX, &mut [0; 300]);
    assert_eq!(refused.unwrap_err().kind(), RunErrorKind::BufferTooSmall);
}
