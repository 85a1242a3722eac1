//! Variable-time multiplication on secp256k1 with fewer additions than k256's own. The method is in
//! this package's `src/lib.rs`, and `cargo bench --bench multiply` times it.

use fsm_curves::{Split, multiply_vartime};
use k256::elliptic_curve::ops::Reduce;
use k256::elliptic_curve::point::AffineCoordinates;
use k256::{ProjectivePoint, Scalar, U256};
use sha2::{Digest, Sha256};

fn main() {
    let scalar = Scalar::reduce(&Sha256::digest("a public scalar"));
    let Split { a, b, turns } = Split::new_vartime(&scalar);
    println!("k = (a + bλ) · λ^{turns}");
    println!("k = {}\na = {a:032X}\nb = {b:032X}", U256::from(scalar));

    let product = multiply_vartime(&ProjectivePoint::GENERATOR, &scalar);
    assert_eq!(product, ProjectivePoint::GENERATOR * scalar);
    println!("kG has x = {}, as k256 says", U256::from_be_slice(&product.to_affine().x()));
}
