//! Variable-time multiplication on secp256k1 with a width-5 NAF. For public scalars only.

use fsm::digits::nonzero_from_top_vartime;
use k256::elliptic_curve::PrimeField;
use k256::{ProjectivePoint, Scalar};

fsm::transducer! {
    machine Wnaf<u8, i8> = wnaf(5);
    assert!(Wnaf.preserves_value(2));
}

fn multiply_vartime(point: ProjectivePoint, scalar: &Scalar) -> ProjectivePoint {
    let mut odd_multiples = [point; 8];
    for at in 1..8 {
        odd_multiples[at] = odd_multiples[at - 1] + point.double();
    }
    let digits: [i8; Wnaf::recoded_len(256)] =
        Wnaf::recode_be_bytes_vartime::<32, _>(&scalar.to_repr().into());
    let doubled = |sum: ProjectivePoint, times: usize| (0..times).fold(sum, |sum, _| sum.double());
    let (mut sum, mut last) = (ProjectivePoint::IDENTITY, None);
    for (place, digit) in nonzero_from_top_vartime(&digits) {
        let multiple = odd_multiples[usize::from(digit.unsigned_abs() / 2)];
        sum = doubled(sum, last.map_or(0, |last| last - place))
            + if digit < 0 { -multiple } else { multiple };
        last = Some(place);
    }
    doubled(sum, last.unwrap_or(0))
}

fn main() {
    let point = ProjectivePoint::GENERATOR.double();
    // Repeated squaring soon gives scalars of full length; -1 needs the 257th digit.
    let large =
        std::iter::successors(Some(Scalar::from(3u32)), |scalar| Some(scalar.square())).take(16);
    for scalar in large.chain([Scalar::ZERO, Scalar::ONE, -Scalar::ONE]) {
        assert_eq!(multiply_vartime(point, &scalar), point * scalar);
    }
    println!("wNAF multiplication agrees with k256");
}
