//! Recoding 256-bit scalars: our machines, published crates, and hand-written code.

mod by_hand;
mod heat;
mod machines;

use std::hint::black_box;

use ark_ff::{BigInt, BigInteger};
use fsm::Machine;
use fsm_benches::report;
use heat::{Heat, NANOSECONDS, ROUNDS, SCALARS, Scalar, cold, timed};
use k256::elliptic_curve::PrimeField;
use machines::*;
use primeorder::Radix16Decomposition;
use wnaf::array::typenum::{U2, U5, U8, U65};
use wnaf::{WindowSize, WnafScalar};

/// The wNAF loop of curve25519-dalek, which the build script lifts from its source.
#[allow(clippy::all, reason = "it is not our code")]
mod dalek {
    pub struct Scalar {
        pub bytes: [u8; 32],
    }

    include!(concat!(env!("OUT_DIR"), "/dalek.rs"));
}

fn dalek<const W: usize>(&bytes: &Scalar) -> [i8; 256] {
    dalek::Scalar { bytes }.non_adjacent_form(W)
}

/// The `wnaf` crate shows its digits only through `Debug`.
fn debug_digits(recoded: impl std::fmt::Debug) -> Vec<i8> {
    let text = format!("{recoded:?}");
    text[text.find('[').unwrap() + 1..text.find(']').unwrap()]
        .split(", ")
        .map(|digit| digit.parse().unwrap())
        .collect()
}

fn wnaf_heat<
    'a,
    const W: usize,
    Width: WindowSize + std::fmt::Debug,
    M: Machine<Input = u8, Output = i8>,
>(
    scalars: &'a [Scalar],
    ours: impl Fn(&Scalar) -> [i8; 257] + 'a,
    bare: impl Fn(&Scalar) -> [i8; 257] + 'a,
) -> Heat<'a> {
    let owned = M::TABLE.to_transducer();
    // ark-ff loses the top carry without a spare limb.
    let wide = |scalar: &Scalar| {
        BigInt::<5>(std::array::from_fn(|at| {
            scalar.as_chunks().0.get(at).map_or(0, |c| u64::from_le_bytes(*c))
        }))
    };
    Heat::new(scalars)
        .with("fsm", ours)
        .with_reader(
            "wnaf crate",
            |scalar| WnafScalar::<k256::Scalar, Width>::from_le_bytes(scalar),
            debug_digits,
        )
        .with_reader(
            "ark-ff",
            move |scalar| wide(scalar).find_wnaf(W).unwrap(),
            |digits| digits.iter().map(|&d| d as i8).collect(),
        )
        .with("curve25519-dalek", dalek::<W>)
        .with("by hand: trailing_zeros", by_hand::skipping::<W>)
        .with("fsm, table_budget(0)", bare)
        .with("fsm, run-time Transducer", move |scalar| {
            owned.run((0..256).map(|bit| scalar[bit / 8] >> (bit % 8) & 1)).unwrap()
        })
}

fn wnafs(scalars: &[Scalar]) {
    wnaf_heat::<2, U2, Naf>(scalars, Naf::recode_le_bytes_vartime, Bare2::recode_le_bytes_vartime)
        .with("by hand: 3n XOR n", by_hand::triple_xor)
        .with("fsm, constant time (bit slices)", NafSliced::recode_le_bytes::<32, 257>)
        .run::<257>("NAF");
    wnaf_heat::<5, U5, Wnaf5>(
        scalars,
        Wnaf5::recode_le_bytes_vartime,
        Bare5::recode_le_bytes_vartime,
    )
    .run::<257>("wNAF-5");
    wnaf_heat::<8, U8, Wnaf8>(
        scalars,
        Wnaf8::recode_le_bytes_vartime,
        Bare8::recode_le_bytes_vartime,
    )
    .run::<257>("wNAF-8");
}

fn without_tables(scalars: &[Scalar]) {
    macro_rules! widths {
        ($($width:literal $machine:ident),*) => {$(
            Heat::new(scalars)
                .with("fsm, table_budget(0)", $machine::recode_le_bytes_vartime::<32, 257>)
                .with("by hand: trailing_zeros", by_hand::skipping::<$width>)
                .run::<257>(concat!("wNAF-", $width, " without tables"));
        )*};
    }
    widths!(2 Bare2, 3 Bare3, 4 Bare4, 5 Bare5, 6 Bare6, 7 Bare7, 8 Bare8);
}

fn cold_caches(scalars: &[Scalar]) {
    macro_rules! widths {
        ($($width:literal $default:ident $bare:ident),*) => {$(
            cold(concat!("wNAF-", $width, " from cold caches"), &scalars[..1000], &[
                ("fsm", |scalar| _ = black_box(&$default::recode_le_bytes_vartime::<32, 257>(scalar))),
                ("fsm, table_budget(0)", |scalar| _ = black_box(&$bare::recode_le_bytes_vartime::<32, 257>(scalar))),
                ("curve25519-dalek", |scalar| _ = black_box(&dalek::<$width>(scalar))),
                ("by hand: trailing_zeros", |scalar| _ = black_box(&by_hand::skipping::<$width>(scalar))),
                ("floor: the clock, and writing digits", |scalar| _ = black_box(&by_hand::floor::<257>(scalar))),
            ]);
        )*};
    }
    widths!(2 Naf Bare2, 5 Wnaf5 Bare5, 8 Wnaf8 Bare8);
}

fn signed_radices(scalars: &[Scalar], elements: &[k256::Scalar]) {
    let mut heat = Heat::new(scalars)
        .with("fsm", Radix16::recode_le_bytes::<32, 65>)
        .with("by hand: carry loop", by_hand::carry_loop::<4, 65>)
        .with("by hand: one wide addition", by_hand::wide_addition_16)
        .with("fsm, variable time", Radix16::recode_le_bytes_vartime::<32, 65>);
    // primeorder takes a field element, so ours is also timed with the conversion to bytes.
    let from_element =
        |element: &k256::Scalar| Radix16::recode_be_bytes::<32, 65>(&element.to_repr().into());
    let theirs = Radix16Decomposition::<U65>::new::<k256::Scalar>;
    heat.check("fsm", elements.iter().map(|element| from_element(element).into()));
    heat.check(
        "primeorder",
        elements.iter().map(theirs).map(|digits| (0..65).map(|at| digits[at]).collect()),
    );
    heat.contenders.extend([
        timed("fsm, from a k256::Scalar", elements, from_element),
        timed("primeorder", elements, theirs),
    ]);
    heat.run::<65>("Signed radix 16, constant time");
    Heat::new(scalars)
        .with("fsm", Radix32::recode_le_bytes::<32, 52>)
        .with("by hand: carry loop", by_hand::carry_loop::<5, 52>)
        .with("by hand: one wide addition", by_hand::wide_addition_32)
        .run::<52>("Signed radix 32, constant time");
}

/// The bits of one scalar, shared among two or four, of which the first is odd.
fn rows<const LIMBS: usize, const ROWS: usize>(scalar: &Scalar) -> [[u64; LIMBS]; ROWS] {
    let limb = |at: usize| u64::from_le_bytes(scalar.as_chunks().0[at]) | u64::from(at == 0);
    std::array::from_fn(|row| std::array::from_fn(|at| limb(row * LIMBS + at)))
}

fn sign_aligned(scalars: &[Scalar]) {
    let pairs: Vec<_> = scalars.iter().map(rows::<2, 2>).collect();
    let ours = Aligned2::recode_rows_le_limbs::<2, 129>;
    let theirs = by_hand::sign_aligned::<2, 2, 129>;
    assert!(pairs.iter().all(|pair| ours(pair).map(<[i8; 2]>::from) == theirs(pair)));
    let contenders = vec![timed("fsm", &pairs, ours), timed("by hand", &pairs, theirs)];
    report(
        "Sign-aligned columns of two 128-bit scalars, constant time",
        NANOSECONDS,
        ROUNDS,
        contenders,
    );

    let fours: Vec<_> = scalars.iter().map(rows::<1, 4>).collect();
    let ours = Aligned4::recode_rows_le_limbs::<1, 65>;
    let theirs = by_hand::sign_aligned::<1, 4, 65>;
    assert!(fours.iter().all(|four| ours(four).map(<[i8; 4]>::from) == theirs(four)));
    let contenders = vec![timed("fsm", &fours, ours), timed("by hand", &fours, theirs)];
    report(
        "Sign-aligned columns of four 64-bit scalars, constant time",
        NANOSECONDS,
        ROUNDS,
        contenders,
    );
}

fn others(scalars: &[Scalar]) {
    let pairs: Vec<_> = scalars.iter().copied().zip(scalars.iter().copied().rev()).collect();
    let halves: Vec<_> = scalars.iter().map(rows::<2, 2>).collect();
    let three_halves = ThreeHalves::recode_le_bytes::<32, { ThreeHalves::recoded_len(256) }>;
    let contenders = vec![
        timed("booth(5), constant time", scalars, Booth5::recode_le_bytes::<32, 52>),
        timed("regular(5), constant time", scalars, Regular5::recode_le_bytes::<32, 52>),
        timed("three_halves(), constant time (scan)", scalars, three_halves),
        timed("sliding_window(5)", scalars, Sliding5::recode_le_bytes_vartime::<32, 256>),
        timed("fractional_window(11)", scalars, Fractional11::recode_le_bytes_vartime::<32, 257>),
        timed("jsf(), two scalars", &pairs, |(first, second)| {
            Jsf::recode_pair_le_bytes_vartime::<32, 257>(first, second)
        }),
        timed(
            "eisenstein(3), two of 128 bits",
            &halves,
            Eisenstein3::recode_rows_le_limbs_vartime::<2, { Eisenstein3::recoded_len(128) }>,
        ),
    ];
    report("Other recoders", NANOSECONDS, ROUNDS, contenders);
}

/// For scale: what the digits are used for.
fn multiplications(scalars: &[Scalar], elements: &[k256::Scalar]) {
    let (few, point) = (&elements[..256], black_box(k256::ProjectivePoint::GENERATOR.double()));
    let edwards = black_box(curve25519_dalek::constants::ED25519_BASEPOINT_POINT);
    let whole = vec![
        timed("k256", few, |element| point * element),
        timed("curve25519-dalek", &scalars[..256], |scalar| {
            edwards * curve25519_dalek::Scalar::from_bytes_mod_order(*scalar)
        }),
    ];
    report("A whole scalar multiplication", (1e9 / 256.0, "ns"), ROUNDS, whole);
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    // curve25519-dalek needs the top bit clear.
    let mut scalar = || std::array::from_fn(|at| random.u8(..) >> u8::from(at == 31));
    let scalars: Vec<Scalar> = (0..SCALARS).map(|_| scalar()).collect();
    assert_eq!(scalars.iter().collect::<std::collections::BTreeSet<_>>().len(), SCALARS);
    let field_element = |scalar: &Scalar| {
        k256::Scalar::from_repr(std::array::from_fn(|at| scalar[31 - at]).into()).unwrap()
    };
    let elements: Vec<_> = scalars.iter().map(field_element).collect();
    println!(
        "{SCALARS} random scalars, best of {ROUNDS} rounds; time a scalar, and its ratio to the first row"
    );

    wnafs(&scalars);
    without_tables(&scalars);
    cold_caches(&scalars);
    signed_radices(&scalars, &elements);
    sign_aligned(&scalars);
    others(&scalars);
    multiplications(&scalars, &elements);
}
