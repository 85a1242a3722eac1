//! Fractional windows, Eisenstein digits and sign-aligned columns, each proved and compared with its
//! definition.

use std::collections::BTreeSet;

use fsm::digits::take_correction;
use fsm::generators::{
    eisenstein, fractional_window, least_weight, sign_aligned, weight, weight_with, wnaf,
};
use fsm::{Digit, Transducer};

fn bits(number: i32, count: usize) -> impl Iterator<Item = i32> {
    (0..count).map(move |place| (number >> place) & 1)
}

fn without_top_zeros<D: Default + PartialEq>(mut digits: Vec<D>) -> Vec<D> {
    while digits.last() == Some(&D::default()) {
        digits.pop();
    }
    digits
}

/// The mean and the variance of the weight, for each letter.
fn weight_moments<D: Digit + Ord + Default>(recoder: &Transducer<D, D>) -> [String; 2] {
    let weights = recoder.then(&weight(recoder.output_alphabet().to_vec())).unwrap();
    [weights.expectation().unwrap().to_string(), weights.variance().unwrap().to_string()]
}

fn signed_residue(number: i32, modulus: i32) -> i32 {
    (number + modulus / 2).rem_euclid(modulus) - modulus / 2
}

#[test]
fn fractional_windows_follow_their_definition() {
    for largest in (1..=33).chain([100, 2047]) {
        let recoder = fractional_window(largest as u32).unwrap();
        let width = (1..).find(|width| 1 << (width - 1) > largest).unwrap();
        for number in (0..300).chain([0x7fff, 0x5a5b, 0x4801]) {
            let (mut rest, mut expected) = (number, Vec::new());
            while rest != 0 {
                let digit = match signed_residue(rest, 1 << width) {
                    _ if rest % 2 == 0 => 0,
                    wide if wide.abs() <= largest => wide,
                    _ => signed_residue(rest, 1 << (width - 1)),
                };
                expected.push(digit);
                rest = (rest - digit) / 2;
            }
            let found = without_top_zeros(recoder.run(bits(number, 15)).unwrap());
            assert_eq!(found, expected, "{number} with digits up to {largest}");
        }
    }
}

#[test]
fn fractional_windows_are_proved() {
    for largest in (1..=25i32).step_by(2) {
        let recoder = fractional_window(largest as u32).unwrap();
        let mut digits: Vec<i32> = (-largest..=largest).step_by(2).chain([0]).collect();
        digits.sort();
        assert_eq!(recoder.output_alphabet(), digits);
        assert!(recoder.is_total().unwrap().holds());
        assert!(recoder.preserves_value(2).unwrap().holds());
        assert!(recoder.has_minimal_weight(digits.clone(), 2).unwrap().holds());

        let (width, positive) = (i64::from(largest.ilog2()) + 2, i64::from(largest + 1) / 2);
        let scale = 1 << width;
        let density = fsm::analysis::fraction(scale, (width - 1) * scale + 8 * positive).unwrap();
        assert_eq!(weight_moments(&recoder)[0], density.to_string());
        assert_eq!(least_weight(digits, 2).unwrap().expectation().unwrap(), density);
    }
    assert_eq!(weight_moments(&fractional_window(5).unwrap()), ["2/9", "2/81"]);
    assert_eq!(weight_moments(&fractional_window(9).unwrap()), ["4/21", "20/1323"]);
    for w in 2..=6 {
        let whole = fractional_window((1 << (w - 1)) - 1).unwrap();
        assert!(whole.is_equivalent(&wnaf(w).unwrap()).unwrap().holds());
    }
}

/// The six multiples of `a + b ω` by a unit.
fn orbit(start: (i32, i32)) -> impl Iterator<Item = (i32, i32)> {
    std::iter::successors(Some(start), |&(a, b)| Some((a - b, a))).take(6)
}

#[test]
fn eisenstein_digits_are_proved() {
    let moments = [["3/7", "12/343"], ["3/10", "3/250"], ["3/13", "12/2197"]];
    for (w, moments) in (2..=4).zip(moments) {
        let recoder = eisenstein(w).unwrap();
        assert!(recoder.is_total().unwrap().holds());
        assert!(recoder.preserves_value(2).unwrap().holds());
        assert_eq!(weight_moments(&recoder), moments);

        // One digit for each residue that is not even, closed under the units, and of least norm.
        let modulus = 1 << w;
        let mut digits = BTreeSet::from_iter(recoder.output_alphabet().iter().copied());
        assert!(digits.remove(&(0, 0)));
        let residue = |&(a, b): &(i32, i32)| (a.rem_euclid(modulus), b.rem_euclid(modulus));
        assert_eq!(digits.len() as i32, 3 * modulus * modulus / 4);
        assert_eq!(digits.iter().map(residue).collect::<BTreeSet<_>>().len(), digits.len());
        let norm = |a: i32, b: i32| a * a - a * b + b * b;
        for &(a, b) in &digits {
            assert!(a % 2 != 0 || b % 2 != 0);
            assert!(orbit((a, b)).all(|turned| digits.contains(&turned)));
            assert!(orbit((modulus, 0)).all(|(x, y)| norm(a, b) <= norm(a + x, b + y)));
        }

        // Each digit is followed by w - 1 zeros.
        let weights = recoder.then(&weight_with((0, 0), recoder.output_alphabet().to_vec()));
        let window = fsm::generators::word((0..w).map(|place| i32::from(place == 0)));
        let spaced = window.union(&fsm::generators::word([0])).star();
        assert!(weights.unwrap().outputs().is_subset(&spaced).unwrap().holds());
    }
}

#[test]
fn eisenstein_digits_of_width_three_need_eight_points() {
    let recoder = eisenstein(3).unwrap();
    let points = [(1, 0), (1, -1), (2, -1), (1, -2), (3, 0), (3, -1), (1, -3), (2, -3)];
    let expected: BTreeSet<_> = points.into_iter().flat_map(orbit).chain([(0, 0)]).collect();
    assert_eq!(recoder.output_alphabet(), Vec::from_iter(expected));

    let columns = recoder.run(bits(53, 8).zip(bits(102, 8))).unwrap();
    assert_eq!([columns[0], columns[3], columns[6]], [(-3, -2), (-1, -3), (1, 2)]);
}

/// GLV-SAC for scalars of `length` bits, with the correction in the first digit.
fn aligned_by_hand<const N: usize>(mut scalars: [i32; N], length: usize) -> Vec<[i32; N]> {
    let first = scalars[0];
    let mut columns = Vec::new();
    for place in 0..=length {
        let sign = if place == length || (first >> (place + 1)) & 1 == 1 { 1 } else { -1 };
        let mut column = [sign; N];
        for row in 1..N {
            column[row] = sign * (scalars[row] % 2);
            scalars[row] = (scalars[row] - column[row]) / 2;
        }
        columns.push(column);
    }
    columns[0][0] -= 1 - first % 2;
    columns
}

fn prove_sign_aligned<const N: usize>() {
    let recoder = sign_aligned::<N>().unwrap();
    assert!(recoder.is_total().unwrap().holds());
    assert!(recoder.preserves_value(2).unwrap().holds());
    assert_eq!(recoder.run([[0; N]; 0]).unwrap().len(), 0);

    // The first letter writes nothing, each later one a column, and the end two.
    let start = recoder.initial_states()[0];
    for step in recoder.transitions() {
        assert_ne!(step.to, start);
        assert_eq!(step.output.len(), usize::from(step.from != start));
    }
    for state in recoder.states().filter(|&state| state != start) {
        assert_eq!(recoder.final_output(state).unwrap().len(), 2);
    }

    // Only the lowest column can be out of line.
    let is_aligned = |column: &[i32; N]| {
        column[0].abs() == 1 && column.iter().all(|&digit| digit == 0 || digit == column[0])
    };
    let columns = recoder.output_alphabet().iter().copied();
    let later = fsm::generators::any_word(columns.clone().filter(is_aligned));
    let shape = fsm::generators::any_letter(columns).concat(&later);
    let shape = shape.union(&fsm::generators::empty_word());
    assert!(recoder.outputs().is_subset(&shape).unwrap().holds());
    for row in 0..N {
        let density = recoder.map(|column| column[row].abs()).expectation().unwrap();
        assert_eq!(density.to_string(), if row == 0 { "1" } else { "1/2" });
    }

    let mut random = fastrand::Rng::with_seed(N as u64);
    for _ in 0..500 {
        let length = random.usize(1..=12);
        let scalars = [0; N].map(|_| random.i32(0..1 << length));
        let letters = (0..length).map(|place| scalars.map(|scalar| (scalar >> place) & 1));
        let mut columns = recoder.run(letters).unwrap();
        assert_eq!(columns, aligned_by_hand(scalars, length));

        assert_eq!(i32::from(take_correction(&mut columns)), 1 - scalars[0] % 2);
        assert!(columns.iter().all(is_aligned));
        let first = columns.iter().rev().fold(0, |value, column| 2 * value + column[0]);
        assert_eq!(first, scalars[0] | 1);
    }
}

#[test]
fn sign_aligned_columns_are_proved() {
    prove_sign_aligned::<2>();
    prove_sign_aligned::<3>();
    prove_sign_aligned::<4>();
}

#[test]
fn a_correction_changes_only_the_first_digit_of_a_tuple() {
    let mut triples = [(-2i8, -1, 0), (1, 0, 0)];
    assert_eq!((take_correction(&mut triples), triples), (1, [(-1, -1, 0), (1, 0, 0)]));
    let mut quadruples = [(1i16, 0, 1, 0)];
    assert_eq!((take_correction(&mut quadruples), quadruples), (0, [(1, 0, 1, 0)]));
    assert_eq!(take_correction::<(i8, i8)>(&mut []), 0);
}

#[test]
fn arguments_out_of_range_are_refused() {
    let refusals = [
        (fractional_window(0).unwrap_err(), "from 1 to 32767, not 0"),
        (fractional_window(32768).unwrap_err(), "from 1 to 32767, not 32768"),
        (eisenstein(1).unwrap_err(), "from 2 to 4, not 1"),
        (eisenstein(5).unwrap_err(), "from 2 to 4, not 5"),
        (sign_aligned::<1>().unwrap_err(), "2 to 4 scalars, not 1"),
        (sign_aligned::<5>().unwrap_err(), "2 to 4 scalars, not 5"),
    ];
    for (error, expected) in refusals {
        assert!(error.to_string().ends_with(expected), "{error}");
    }
}
