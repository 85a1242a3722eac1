//! Constant-time multiplication on Ed25519 with signed radix 16.

use curve25519_dalek::constants::ED25519_BASEPOINT_POINT;
use curve25519_dalek::traits::Identity;
use curve25519_dalek::{EdwardsPoint, Scalar};
use fsm::digits::sign_and_magnitude;
use subtle::{ConditionallyNegatable, ConditionallySelectable, ConstantTimeEq};

fsm::transducer! {
    #[constant_time]
    machine Radix16<u8, i8> = signed_radix(4);
    assert!(Radix16.preserves_value(16));
    assert!(Radix16.outputs().is_subset(any_word(-8..8)));
}

/// `digit` times the point. It reads every multiple, so that no address depends on the digit.
fn look_up(multiples: &[EdwardsPoint; 8], digit: i8) -> EdwardsPoint {
    let (sign, magnitude) = sign_and_magnitude(digit);
    let mut found = EdwardsPoint::identity();
    for (factor, multiple) in (1u8..).zip(multiples) {
        found.conditional_assign(multiple, factor.ct_eq(&magnitude));
    }
    found.conditional_negate(sign.into());
    found
}

fn multiply(point: EdwardsPoint, scalar: &Scalar) -> EdwardsPoint {
    let mut multiples = [point; 8];
    for at in 1..8 {
        multiples[at] = multiples[at - 1] + point;
    }
    let digits: [i8; Radix16::recoded_len(256)] = Radix16::recode_le_bytes(scalar.as_bytes());
    let times_16 = |sum: EdwardsPoint| (0..4).fold(sum, |sum, _| sum + sum);
    digits
        .iter()
        .rev()
        .fold(EdwardsPoint::identity(), |sum, &digit| times_16(sum) + look_up(&multiples, digit))
}

fn main() {
    let point = ED25519_BASEPOINT_POINT + ED25519_BASEPOINT_POINT;
    let large =
        std::iter::successors(Some(Scalar::from(3u8)), |scalar| Some(scalar * scalar)).take(12);
    for scalar in large.chain([Scalar::ZERO, Scalar::ONE, -Scalar::ONE]) {
        assert_eq!(multiply(point, &scalar), point * scalar);
    }
    println!("fixed-window multiplication agrees with curve25519-dalek");
}
