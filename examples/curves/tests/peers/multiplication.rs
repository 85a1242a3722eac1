//! The multiplication with Eisenstein digits agrees with k256.

use fsm_curves::{Split, multiply_vartime};
use k256::elliptic_curve::PrimeField;
use k256::elliptic_curve::ops::Reduce;
use k256::{ProjectivePoint, Scalar, U256};

const G: ProjectivePoint = ProjectivePoint::GENERATOR;

fn lambda() -> Scalar {
    let hex = "5363ad4cc05c30e0a5261c028812645a122e22ea20816678df02967c1b23bd72";
    let lambda = Scalar::reduce(&U256::from_be_hex(hex));
    assert_eq!(G * lambda, G.endomorphism());
    lambda
}

fn random_scalars(seed: u64) -> impl Iterator<Item = Scalar> {
    let mut rng = fastrand::Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        Scalar::reduce(&U256::from_le_slice(&[0; 32].map(|_| rng.u8(..))))
    })
}

/// Every scalar a + bλ whose halves are among `sizes` or their negatives.
fn from_halves(sizes: &[u128]) -> Vec<Scalar> {
    let lambda = lambda();
    let halves: Vec<_> =
        sizes.iter().map(|&size| Scalar::from(size)).flat_map(|half| [half, -half]).collect();
    halves.iter().flat_map(|a| halves.iter().map(move |b| a + b * &lambda)).collect()
}

/// The scalars around those where a quotient is rounded the other way, which have the longest halves.
fn corners() -> Vec<Scalar> {
    let lambda = lambda();
    let middles = from_halves(&[0, 1]).into_iter().map(|unit| unit * Scalar::TWO_INV);
    let p = Scalar::from(0x3086_d221_a7d4_6bcd_e86c_90e4_9284_eb15_u128 / 2);
    let q = Scalar::from(0xe443_7ed6_010e_8828_6f54_7fa9_0abf_e4c3_u128 / 2);
    let far = (p - q * lambda) * (Scalar::ONE - lambda.square());
    let steps = from_halves(&[0, 1, 2]);
    let around = |corner: Scalar| steps.iter().map(move |step| corner + step);
    middles.chain([far, -far]).flat_map(around).collect()
}

fn check(point: ProjectivePoint, scalar: Scalar) {
    assert_eq!(multiply_vartime(&point, &scalar), point * scalar, "{scalar:?}");
}

#[test]
fn the_halves_make_up_the_scalar() {
    let lambda = lambda();
    let mut longest = 0;
    for scalar in random_scalars(1).take(2000).chain(corners()) {
        let Split { a, b, turns } = Split::new_vartime(&scalar);
        assert!(turns < 3);
        let sum = Scalar::from(a) + Scalar::from(b) * lambda;
        assert_eq!((0..turns).fold(sum, |sum, _| sum * lambda), scalar);
        longest = longest.max(a).max(b);
    }
    // The corners reach the bound P/2 + Q.
    assert_eq!(longest >> 64, 0xfc86_e7e6_d4f8_be0f);
}

#[test]
fn random_scalars_and_points() {
    let mut point = G;
    for scalar in random_scalars(2).take(40) {
        check(point, scalar);
        point = point.double() + G;
    }
}

#[test]
fn edge_scalars() {
    let lambda = lambda();
    let named = [Scalar::ZERO, Scalar::ONE, lambda, lambda.square(), Scalar::TWO_INV];
    for scalar in named {
        for point in [G, ProjectivePoint::IDENTITY] {
            check(point, scalar);
            check(point, -scalar);
        }
    }
}

#[test]
fn halves_of_either_sign_or_zero() {
    for scalar in from_halves(&[0, 1, u128::MAX >> 3, u128::MAX]) {
        check(G, scalar);
    }
}

#[test]
fn the_longest_halves() {
    let mut corners = corners();
    corners.sort_by_cached_key(|scalar| {
        let Split { a, b, .. } = Split::new_vartime(scalar);
        a.max(b)
    });
    for &scalar in corners.iter().rev().take(8) {
        check(G, scalar);
    }
}

/// Halves from -7 to 7 meet every residue modulo 8, and so every entry of the table.
#[test]
fn every_digit() {
    let multiples: Vec<_> = std::iter::successors(Some(G * -Scalar::from(7u32)), |p| Some(p + &G))
        .zip(0..15u32)
        .map(|(point, above)| (Scalar::from(above) - Scalar::from(7u32), point))
        .collect();
    let lambda = lambda();
    for (a, a_times) in &multiples {
        for (b, b_times) in &multiples {
            let product = multiply_vartime(&G, &(a + b * &lambda));
            assert_eq!(product, b_times.endomorphism() + a_times, "{a:?} and {b:?}");
        }
    }
}
