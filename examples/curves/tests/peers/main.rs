//! Our digits equal those of other crates that have the same recoding, and so do our products.

mod multiplication;

use ark_ff::{BigInt, BigInteger};
use k256::elliptic_curve::PrimeField;
use primeorder::Radix16Decomposition;
use primeorder::array::typenum::U65;

fn scalars() -> Vec<[u64; 4]> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut limb = || [0, u64::MAX, rng.u64(..), rng.u64(..)][rng.usize(..4)];
    (0..500).map(|_| [(); 4].map(|()| limb())).collect()
}

macro_rules! widths {
    ($($name:ident: $width:literal),*) => {$(
        #[test]
        fn $name() {
            fsm::transducer! { machine Wnaf<u8, i8> = wnaf($width); }
            for [a, b, c, d] in scalars() {
                // ark-ff loses the top carry without a spare limb.
                let mut theirs = BigInt([a, b, c, d, 0]).find_wnaf($width).unwrap();
                theirs.resize(257, 0);
                assert_eq!(Wnaf::recode_le_limbs_vartime::<4, 257>(&[a, b, c, d]).map(i64::from)[..], theirs);
            }
        }
    )*};
}
widths!(wnaf_2: 2, wnaf_3: 3, wnaf_4: 4, wnaf_5: 5, wnaf_6: 6, wnaf_7: 7, wnaf_8: 8);

#[test]
fn radix_16() {
    fsm::transducer! { #[constant_time] machine Radix<u8, i8> = signed_radix(4); }
    let bytes =
        |limbs: [u64; 4]| <[u8; 32]>::try_from(limbs.map(u64::to_be_bytes).as_flattened()).unwrap();
    let elements: Vec<_> = scalars()
        .into_iter()
        .filter_map(|limbs| k256::Scalar::from_repr(bytes(limbs).into()).into_option())
        .collect();
    assert!(elements.len() > 400);
    for element in elements {
        let theirs = Radix16Decomposition::<U65>::new(&element);
        assert_eq!(
            Radix::recode_be_bytes::<32, 65>(&element.to_repr().into()),
            std::array::from_fn(|at| theirs[at])
        );
    }
}
