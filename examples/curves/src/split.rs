//! The split of Gallant, Lambert and Vanstone: a scalar as two halves of 128 bits.
//!
//! The Eisenstein integer π = `P` − `Q`ω sends every point to the identity, and its norm
//! `P`² + `PQ` + `Q`² is the order *n* of the group. So a scalar *k* acts as its remainder by π does.
//! The quotient is *k*/π = *k*(`P` + `Q` + `Q`ω)/*n*, which is (*k*`P`/*n*) − (*k*`Q`/*n*)ω².

use k256::elliptic_curve::Curve;
use k256::elliptic_curve::bigint::{U128, U512};
use k256::{Scalar, Secp256k1, U256};

const P: U256 = U256::from_u128(0x3086_d221_a7d4_6bcd_e86c_90e4_9284_eb15);
const Q: U256 = U256::from_u128(0xe443_7ed6_010e_8828_6f54_7fa9_0abf_e4c3);

/// A number below 2¹²⁸, divided by the order of the group, to 384 binary places.
struct Fraction(U256);

impl Fraction {
    const fn of_order(numerator: U256) -> Self {
        let shifted = numerator.resize::<{ U512::LIMBS }>().shl_vartime(384);
        Self(shifted.wrapping_div_vartime(Secp256k1::ORDER.as_nz_ref()).resize())
    }

    /// The product with `factor`, within 1/2 + 2⁻¹²⁸.
    fn times_rounded(&self, factor: &U256) -> U256 {
        let (_, high) = self.0.widening_mul(factor);
        high.shr_vartime(127).wrapping_add(&U256::ONE).shr_vartime(1)
    }
}

/// A scalar as (`a` + `b`λ) · λ<sup>`turns`</sup>.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub a: u128,
    pub b: u128,
    /// From 0 to 2. The factor takes the place of the halves' signs, as a recoder reads none.
    pub turns: u8,
}

impl Split {
    /// Splits `scalar`, in a time that depends on it.
    pub fn new_vartime(scalar: &Scalar) -> Self {
        let k = U256::from(scalar);
        let x = const { Fraction::of_order(P) }.times_rounded(&k);
        let y = const { Fraction::of_order(Q) }.times_rounded(&k);

        // The remainder k - (x - yω²)π, in two's complement.
        let p_plus_q = P.wrapping_add(&Q);
        let mut a = k.wrapping_sub(&x.wrapping_mul(&P)).wrapping_sub(&y.wrapping_mul(&p_plus_q));
        let mut b = x.wrapping_mul(&Q).wrapping_sub(&y.wrapping_mul(&P));

        // The numbers without a negative half fill a third of the plane, and a division by ω turns
        // the plane by a third.
        let is_negative = |half: &U256| half.bit_vartime(255);
        let mut turns = 0;
        while is_negative(&a) || is_negative(&b) {
            (a, b) = (b.wrapping_sub(&a), a.wrapping_neg());
            turns += 1;
        }

        // After any turn, a half is the two rounding errors times two of P, Q and P + Q. That is at
        // most about P/2 + Q, which is below 0.99 · 2¹²⁸.
        let narrow = |half: U256| u128::from(half.resize::<{ U128::LIMBS }>());
        Self { a: narrow(a), b: narrow(b), turns }
    }
}
