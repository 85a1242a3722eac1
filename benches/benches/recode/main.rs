//! Recoding 256-bit scalars: our machines, published crates, and hand-written code.

mod by_hand;

use std::hint::black_box;

use ark_ff::{BigInt, BigInteger};
use fsm::{Machine, Word, transducer};
use fsm_benches::{Contender, report};
use k256::elliptic_curve::PrimeField;
use primeorder::Radix16Decomposition;
use wnaf::array::typenum::{U2, U5, U8, U65};
use wnaf::{WindowSize, WnafScalar};

transducer! {
    machine Naf<u8, i8> {
        input: 0..=1,
        initial: I,
        accept: [0],
        pad: 0,
        table: {
            (I, 0) => (0, []), (I, 1) => (1, []),
            (0, 0) => (0, [0]), (0, 1) => (1, [0]),
            (1, 0) => (0, [1]), (1, 1) => (2, [-1]),
            (2, 0) => (1, [0]), (2, 1) => (2, [0]),
        },
    }

    const fn slide<const W: u32>((value, bits): (i32, u32), bit: u8) -> ((i32, u32), Word<i8, 8>) {
        let (value, mut digits) = (value + ((bit as i32) << bits), Word::new());
        if value % 2 == 1 && bits + 1 < W {
            return ((value, bits + 1), digits);
        }
        let digit = if value % 2 == 0 { 0 } else if value > 1 << (W - 1) { value - (1 << W) } else { value };
        digits.push(digit as i8);
        while digit != 0 && digits.len() < W as usize {
            digits.push(0);
        }
        (((value - digit) >> digits.len(), 0), digits)
    }

    machine Wnaf5<u8, i8> { input: 0..=1, initial: (0, 0), accept: [(0, 0)], pad: 0, step: slide::<5> }
    machine Wnaf8<u8, i8> = wnaf(8);

    #[table_budget(0)] machine NafMatch<u8, i8> = Naf;
    #[table_budget(0)] machine Wnaf5Match<u8, i8> = Wnaf5;
    #[table_budget(0)] machine Wnaf8Match<u8, i8> = Wnaf8;

    #[constant_time] machine Radix16<u8, i8> = signed_radix(4);
    #[constant_time] machine Radix32<u8, i8> = signed_radix(5);
    #[constant_time] machine Booth5<u8, i8> = booth(5);
    #[constant_time] machine Regular5<u8, i8> = regular(5);
    #[constant_time] machine NafSliced<u8, i8> = Naf;
    #[constant_time] machine ThreeHalves<u8, i8> = three_halves();
    machine Jsf<(u8, u8), (i8, i8)> = jsf();
}

const SCALARS: usize = 16_384;
const ROUNDS: usize = 25;
const NANOSECONDS: (f64, &str) = (1e9 / SCALARS as f64, "ns");

type Scalar = [u8; 32];

/// Each contender is one call for each scalar, as it would be in a library.
fn timed<'a, S, R>(
    name: &'static str,
    scalars: &'a [S],
    recode: impl Fn(&S) -> R + 'a,
) -> Contender<'a> {
    #[inline(never)]
    fn call<S, R>(recode: &impl Fn(&S) -> R, scalar: &S) -> R {
        recode(scalar)
    }
    (
        name,
        Box::new(move || {
            scalars.iter().for_each(|scalar| _ = black_box(&call(&recode, black_box(scalar))))
        }),
    )
}

/// A race whose contenders must all give the first one's digits.
struct Heat<'a> {
    scalars: &'a [Scalar],
    expected: Vec<Vec<i8>>,
    contenders: Vec<Contender<'a>>,
}

impl<'a> Heat<'a> {
    fn new(scalars: &'a [Scalar]) -> Self {
        Self { scalars, expected: Vec::new(), contenders: Vec::new() }
    }

    fn check(&mut self, name: &str, results: impl Iterator<Item = Vec<i8>>) {
        let trim = |mut digits: Vec<i8>| {
            while digits.pop_if(|top| *top == 0).is_some() {}
            digits
        };
        let results: Vec<_> = results.map(trim).collect();
        assert!(self.expected.is_empty() || self.expected == results, "{name} gives other digits");
        self.expected = results;
    }

    fn with_reader<R>(
        mut self,
        name: &'static str,
        recode: impl Fn(&Scalar) -> R + 'a,
        digits: impl Fn(R) -> Vec<i8>,
    ) -> Self {
        self.check(name, self.scalars.iter().map(&recode).map(digits));
        self.contenders.push(timed(name, self.scalars, recode));
        self
    }

    fn with<R: Into<Vec<i8>>>(
        self,
        name: &'static str,
        recode: impl Fn(&Scalar) -> R + 'a,
    ) -> Self {
        self.with_reader(name, recode, R::into)
    }

    fn run<const N: usize>(mut self, title: &str) {
        self.contenders.push(timed(
            "floor: read the scalar, write digits",
            self.scalars,
            by_hand::floor::<N>,
        ));
        report(title, NANOSECONDS, ROUNDS, self.contenders);
    }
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
    untuned: impl Fn(&Scalar) -> [i8; 257] + 'a,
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
        .with("by hand: trailing_zeros", by_hand::skipping::<W>)
        .with("fsm, table_budget(0)", untuned)
        .with("fsm, run-time Transducer", move |scalar| {
            owned.run((0..256).map(|bit| scalar[bit / 8] >> (bit % 8) & 1)).unwrap()
        })
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let scalars: Vec<Scalar> =
        (0..SCALARS).map(|_| std::array::from_fn(|_| random.u8(..))).collect();
    assert_eq!(scalars.iter().collect::<std::collections::BTreeSet<_>>().len(), SCALARS);
    println!(
        "{SCALARS} random 256-bit scalars, best of {ROUNDS} rounds; time a scalar, and its ratio to the first row"
    );

    wnaf_heat::<2, U2, Naf>(
        &scalars,
        Naf::recode_le_bytes_vartime,
        NafMatch::recode_le_bytes_vartime,
    )
    .with("by hand: 3n XOR n", by_hand::triple_xor)
    .with("fsm, constant time (bit slices)", NafSliced::recode_le_bytes::<32, 257>)
    .run::<257>("NAF");
    wnaf_heat::<5, U5, Wnaf5>(
        &scalars,
        Wnaf5::recode_le_bytes_vartime,
        Wnaf5Match::recode_le_bytes_vartime,
    )
    .run::<257>("wNAF-5");
    wnaf_heat::<8, U8, Wnaf8>(
        &scalars,
        Wnaf8::recode_le_bytes_vartime,
        Wnaf8Match::recode_le_bytes_vartime,
    )
    .run::<257>("wNAF-8");

    let field_element = |scalar: &Scalar| {
        k256::Scalar::from_repr(std::array::from_fn(|at| scalar[31 - at]).into()).unwrap()
    };
    let elements: Vec<_> = scalars.iter().map(field_element).collect();
    let mut heat = Heat::new(&scalars)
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
        timed("fsm, from a k256::Scalar", &elements, from_element),
        timed("primeorder", &elements, theirs),
    ]);
    heat.run::<65>("Signed radix 16, constant time");
    Heat::new(&scalars)
        .with("fsm", Radix32::recode_le_bytes::<32, 52>)
        .with("by hand: carry loop", by_hand::carry_loop::<5, 52>)
        .with("by hand: one wide addition", by_hand::wide_addition_32)
        .run::<52>("Signed radix 32, constant time");

    let others = vec![
        timed("booth(5), constant time", &scalars, Booth5::recode_le_bytes::<32, 52>),
        timed("regular(5), constant time", &scalars, Regular5::recode_le_bytes::<32, 52>),
        timed(
            "three_halves(), constant time (scan)",
            &scalars,
            ThreeHalves::recode_le_bytes::<32, { ThreeHalves::recoded_len(256) }>,
        ),
        timed("jsf(), two scalars", scalars.as_chunks().0, |[a, b]: &[Scalar; 2]| {
            [
                Jsf::recode_pair_le_bytes_vartime::<32, 257>(a, b),
                Jsf::recode_pair_le_bytes_vartime(b, a),
            ]
        }),
    ];
    report("Other recoders", NANOSECONDS, ROUNDS, others);

    // For scale: what the digits are used for.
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
