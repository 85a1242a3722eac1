//! The program whose size is measured.

use core::hint::black_box;

use crate::dalek::constants::ED25519_BASEPOINT_POINT;
use crate::dalek::{EdwardsPoint, Scalar};

#[unsafe(no_mangle)]
extern "C" fn _start() {
    let scalar = Scalar::from_bytes_mod_order(black_box([0; 32]));
    let point = black_box(ED25519_BASEPOINT_POINT);

    // The multiplications of signing and verifying, with radix 16 and the NAF of width 5.
    let product = point * scalar;
    let sum = EdwardsPoint::vartime_double_scalar_mul_basepoint(&scalar, &product, &scalar);
    black_box(sum.compress());

    // Those of batches, with the wider radixes and the NAF of width 8.
    #[cfg(feature = "alloc")]
    {
        use crate::dalek::edwards::VartimeEdwardsPrecomputation;
        use crate::dalek::traits::{VartimeMultiscalarMul, VartimePrecomputedMultiscalarMul};

        let (scalars, points) = ([scalar], [point]);
        let (scalars, points) = black_box((&scalars[..], &points[..]));
        black_box(EdwardsPoint::vartime_multiscalar_mul(scalars, points));
        black_box(VartimeEdwardsPrecomputation::new(points).vartime_multiscalar_mul(scalars));
    }

    // Only a table of this radix uses the last recoder.
    #[cfg(feature = "tables")]
    {
        use crate::dalek::edwards::EdwardsBasepointTableRadix32;
        use crate::dalek::traits::BasepointTable;

        black_box(EdwardsBasepointTableRadix32::create(&point).mul_base(&scalar));
    }
}
