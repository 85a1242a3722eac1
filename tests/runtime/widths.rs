//! The recoders at every width, against their definitions as step functions.

use fastrand::Rng;
use fsm::Transducer;
use fsm::generators::{booth, signed_radix, sliding_window, wnaf};

use crate::model::{random_word, value};

fn defined<S: Copy + Ord + std::fmt::Debug>(
    letters: i32,
    rest: S,
    step: impl Fn(S, i32) -> (S, Vec<i32>),
) -> Transducer<i32, i32> {
    let finish = |&state: &S| (state == rest).then_some([]);
    let machine =
        Transducer::from_fn(0..letters, rest, |&state, &letter| Some(step(state, letter)), finish);
    machine.unwrap().pad(0).unwrap()
}

fn sliding(width: u32, largest: i32) -> Transducer<i32, i32> {
    defined(2, (0, 0), |(low, bits): (i32, u32), bit| match low + (bit << bits) {
        even if even % 2 == 0 => ((even / 2, 0), vec![0]),
        odd if bits + 1 < width => ((odd, bits + 1), vec![]),
        odd => {
            let carry = i32::from(odd > largest);
            ((carry, 0), [vec![odd - (carry << width)], vec![0; width as usize - 1]].concat())
        }
    })
}

#[test]
fn the_recoders_have_the_states_names_and_alphabets_of_their_definitions() {
    for width in 1..=10 {
        let (radix, half) = (1 << width, 1 << (width - 1));
        let windows = |carries: &dyn Fn(i32, i32) -> bool| {
            defined(radix, 0, |carry, window| {
                let next = i32::from(carries(window, carry));
                (next, vec![window + carry - next * radix])
            })
        };
        let mut pairs = vec![
            (sliding_window(width), sliding(width, radix)),
            (booth(width), windows(&|window, _| window >= half)),
        ];
        if width > 1 {
            pairs.push((wnaf(width), sliding(width, half)));
            pairs.push((signed_radix(width), windows(&|window, carry| window + carry >= half)));
        }
        for (made, expected) in pairs {
            let made = made.unwrap();
            assert_eq!(made, expected);
            assert_eq!(made.input_alphabet(), expected.input_alphabet());
            assert_eq!(made.output_alphabet(), expected.output_alphabet());
        }
    }
}

#[test]
fn the_widest_recoders_keep_the_value() {
    let rng = &mut Rng::with_seed(51);
    for (recoder, base, letters) in
        [(wnaf as fn(_) -> _, 2, 90), (signed_radix, 1 << 16, 6), (booth, 1 << 16, 6)]
    {
        let machine = recoder(16).unwrap();
        for _ in 0..200 {
            let input = random_word(rng, machine.input_alphabet(), 0..=letters);
            let output = machine.run(&input).unwrap();
            assert_eq!(value(&output, base), value(&input, base));
            assert!(output.iter().all(|digit| digit.abs() <= 1 << 15));
        }
        assert!(recoder(17).unwrap_err().to_string().ends_with("to 16, not 17"));
    }
}
