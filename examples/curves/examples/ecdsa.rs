//! Verifies an ECDSA signature on secp256k1, with both multiplications in one pass over the joint
//! sparse form.

use k256::ecdsa::signature::{Signer, Verifier};
use k256::ecdsa::{Signature, SigningKey, VerifyingKey};
use k256::elliptic_curve::PrimeField;
use k256::elliptic_curve::ops::Reduce;
use k256::elliptic_curve::point::AffineCoordinates;
use k256::{ProjectivePoint, Scalar};
use sha2::{Digest, Sha256};

fsm::transducer! {
    machine Jsf<(u8, u8), (i8, i8)> = jsf();
    assert!(Jsf.preserves_value(2));
}

/// `m * p + n * q`, with an addition for only half of the doublings.
fn double_multiply_vartime(
    m: &Scalar,
    p: ProjectivePoint,
    n: &Scalar,
    q: ProjectivePoint,
) -> ProjectivePoint {
    let digits: [(i8, i8); Jsf::recoded_len(256)] =
        Jsf::recode_pair_be_bytes_vartime::<32, _>(&m.to_repr().into(), &n.to_repr().into());
    // For the digits (0, 1), (1, -1), (1, 0) and (1, 1).
    let table = [q, p - q, p, p + q];
    digits.iter().rev().fold(ProjectivePoint::IDENTITY, |sum, &(a, b)| match 3 * a + b {
        0 => sum.double(),
        code @ 1.. => sum.double() + table[usize::from(code.unsigned_abs() - 1)],
        code => sum.double() - table[usize::from(code.unsigned_abs() - 1)],
    })
}

fn verify(key: &VerifyingKey, message: &[u8], signature: &Signature) -> bool {
    let (r, s) = signature.split_scalars();
    let Some(inverse) = Scalar::invert(&s).into_option() else { return false };
    let hash = Scalar::reduce(&Sha256::digest(message));
    let point = double_multiply_vartime(
        &(hash * inverse),
        ProjectivePoint::GENERATOR,
        &(*r * inverse),
        key.as_affine().into(),
    );
    point != ProjectivePoint::IDENTITY && Scalar::reduce(&point.to_affine().x()) == *r
}

fn main() -> Result<(), k256::ecdsa::Error> {
    for seed in 1..=4 {
        let signer = SigningKey::from_slice(&Sha256::digest([seed]))?;
        let (key, signature): (_, Signature) =
            (signer.verifying_key(), signer.sign(b"attack at dawn"));
        for (message, genuine) in [(b"attack at dawn", true), (b"attack at dusk", false)] {
            assert_eq!(
                [verify(key, message, &signature), key.verify(message, &signature).is_ok()],
                [genuine; 2]
            );
        }
    }
    println!("verification through the joint sparse form agrees with k256");
    Ok(())
}
