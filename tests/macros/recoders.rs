//! The standard recoders: proved while this file is built, and checked with big integers when it runs.

use fsm::analysis::{BigInt, BigUint};
use fsm::digits::{
    booth_digit_be_bytes, booth_digit_le_bytes, booth_digit_le_limbs, sign_and_magnitude,
    take_correction,
};
use fsm::{RunErrorKind, transducer};

/// Gives a recoder's digits for the low `bits` bits of a little-endian scalar.
type Recode = fn(&[u8], usize) -> Vec<i32>;

/// Zero, one, all ones, single bits, and random scalars, at the lengths of real curves.
fn scalars() -> Vec<(Vec<u8>, usize)> {
    let (mut rng, one) = (fastrand::Rng::with_seed(1), BigUint::from(1u8));
    let mut all = Vec::new();
    for bits in [0, 1, 8, 64, 128, 255, 256, 384, 521, 528] {
        let ones: BigUint = (&one << bits) - 1u8;
        let patterns = [0x55, 0x77, 0x80, 0x88].map(|byte| vec![byte; 66]);
        let random = (0..12).map(|_| (0..66).map(|_| rng.u8(..)).collect());
        let edges = [
            0u8.into(),
            one.clone(),
            ones.clone(),
            &ones >> 1,
            &ones ^ &one,
            &one << (bits / 2),
            &ones - (&ones >> 1),
        ];
        let numbers = patterns
            .into_iter()
            .chain(random)
            .map(|bytes| BigUint::from_bytes_le(&bytes))
            .chain(edges);
        all.extend(numbers.map(|number: BigUint| ((number & &ones).to_bytes_le(), bits)));
    }
    all
}

fn value(digits: &[i32], digit_bits: usize) -> BigInt {
    digits.iter().rev().fold(BigInt::ZERO, |value, &digit| (value << digit_bits) + digit)
}

fn rebuilds(recode: Recode, digit_bits: usize, factor: i32) {
    for scalar in 0..=u16::MAX {
        let sum = recode(&scalar.to_le_bytes(), 16)
            .iter()
            .rev()
            .fold(0, |value, &digit| (value << digit_bits) + i64::from(digit));
        assert_eq!(sum, i64::from(scalar) * i64::from(factor));
    }
    for (scalar, bits) in scalars() {
        assert_eq!(
            value(&recode(&scalar, bits), digit_bits),
            BigInt::from(BigUint::from_bytes_le(&scalar)) * factor
        );
    }
}

macro_rules! recoder {
    ($machine:ty, $into:ident) => {
        |scalar, bits| {
            let mut digits = vec![1; <$machine>::recoded_len(bits)];
            assert_eq!(<$machine>::$into(scalar, bits, &mut digits), Ok(digits.len()));
            digits.into_iter().map(i32::from).collect()
        }
    };
}

/// A module for each width, with the claims about its machine `M`, and the test.
macro_rules! family {
    ($generator:ident, $into:ident, $attributes:tt, $claims:tt, $($module:ident: $width:literal $digit:ident;)*) => {
        mod $generator {
            $(mod $module {
                proved!($generator, $into, $attributes, $claims, $width, $digit);
            })*
        }
    };
}

macro_rules! proved {
    ($generator:ident, $into:ident, [$($attribute:meta)?], { $($claims:tt)* }, $width:literal, $digit:ident) => {
        fsm::transducer! {
            const W: u32 = $width;
            const RADIX: i32 = 1 << W;

            $(#[$attribute])?
            pub machine M<u8, $digit> = $generator(W);
            assert!(M.is_total());
            $($claims)*
        }

        #[test]
        fn rebuilds_the_scalar() {
            let digit_bits = (M::TABLE.input_alphabet().len()).ilog2() as usize;
            crate::recoders::rebuilds(recoder!(M, $into), digit_bits, 1);
        }
    };
}

family! {
    wnaf, recode_le_bytes_into_vartime, [],
    {
        /// After an odd digit come `W - 1` zeros.
        const fn spaced(zeros_owed: u32, digit: i32) -> Option<u32> {
            match (zeros_owed, digit) {
                (_, 0) => Some(zeros_owed.saturating_sub(1)),
                (0, _) if digit % 2 != 0 => Some(W - 1),
                _ => None,
            }
        }
        machine Shape<i32> { input: 1 - RADIX / 2..RADIX / 2, initial: 0, accept: all, step: spaced }
        assert!(M.preserves_value(2));
        assert!(M.outputs().is_subset(Shape));
        assert_eq!(M.then(weight(-RADIX..RADIX)).expectation(), 1 / (W + 1));
    },
    w2: 2 i8; w3: 3 i8; w4: 4 i8; w5: 5 i8; w6: 6 i8; w7: 7 i8; w8: 8 i8; w12: 12 i16;
}

family! {
    sliding_window, recode_le_bytes_into_vartime, [],
    {
        /// After an odd digit come `W - 1` zeros.
        const fn spaced(zeros_owed: u32, digit: i32) -> Option<u32> {
            match (zeros_owed, digit) {
                (_, 0) => Some(zeros_owed.saturating_sub(1)),
                (0, _) if digit % 2 != 0 => Some(W - 1),
                _ => None,
            }
        }
        machine Shape<i32> { input: 0..RADIX, initial: 0, accept: all, step: spaced }
        assert!(M.preserves_value(2));
        assert!(M.outputs().is_subset(Shape));
        assert_eq!(M.then(weight(-RADIX..RADIX)).expectation(), 1 / (W + 1));
    },
    w1: 1 i8; w2: 2 i8; w3: 3 i8; w4: 4 i8; w5: 5 i8; w6: 6 i8; w7: 7 i8; w8: 8 i16;
}

family! {
    signed_radix, recode_le_bytes_into, [constant_time],
    {
        assert!(M.preserves_value(RADIX));
        assert!(M.outputs().is_subset(any_word(-RADIX / 2..RADIX / 2)));
        assert_eq!(M.then(weight(-RADIX..RADIX + 1)).expectation(), 1 - 1 / RADIX);
    },
    w2: 2 i8; w3: 3 i8; w4: 4 i8; w5: 5 i8; w6: 6 i8; w7: 7 i8; w8: 8 i8;
}

family! {
    booth, recode_le_bytes_into, [constant_time],
    {
        assert!(M.preserves_value(RADIX));
        assert!(M.outputs().is_subset(any_word(-RADIX / 2..=RADIX / 2)));
        assert_eq!(M.then(weight(-RADIX..RADIX + 1)).expectation(), 1 - 1 / RADIX);
    },
    w1: 1 i8; w2: 2 i8; w3: 3 i8; w4: 4 i8; w5: 5 i8; w6: 6 i8; w7: 7 i8; w8: 8 i16;
}

family! {
    regular, recode_le_bytes_into, [constant_time],
    {
        /// All digits but the first are odd, and the last is not negative.
        const fn odd(last: Option<bool>, digit: i32) -> Option<Option<bool>> {
            if last.is_none() || digit % 2 != 0 { Some(Some(digit >= 0)) } else { None }
        }
        machine Shape<i32> { input: -RADIX..RADIX, initial: None, accept: [None, Some(true)], step: odd }
        assert!(M.preserves_value(RADIX));
        assert!(M.outputs().is_subset(Shape));
        assert_eq!(M.then(weight(-RADIX..RADIX)).expectation(), 1);
    },
    w1: 1 i8; w2: 2 i8; w3: 3 i8; w4: 4 i8; w5: 5 i8; w6: 6 i8; w7: 7 i8; w8: 8 i16;
}

transducer! {
    #[constant_time]
    machine ThreeHalves<u8, i8> = three_halves();
    assert!(ThreeHalves.multiplies_by(4, 2));
    assert!(ThreeHalves.outputs().is_subset(any_word(-2..=2)));
    assert_eq!(ThreeHalves.then(weight(-2..=2)).expectation(), 5 / 9);

    const COLUMNS: [(i8, i8); 9] = [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 0), (0, 1), (1, -1), (1, 0), (1, 1)];

    /// Solinas's conditions, on the last column and the number of non-zero ones in a row.
    const fn jointly_sparse(((a, b), run): ((i8, i8), u8), (x, y): (i8, i8)) -> Option<((i8, i8), u8)> {
        let run = if x == 0 && y == 0 { 0 } else { run + 1 };
        let opposite = a * x < 0 || b * y < 0;
        let crowded = (a * x != 0 && (b != 0 || y == 0)) || (b * y != 0 && (a != 0 || x == 0));
        if run > 2 || opposite || crowded { None } else { Some(((x, y), run)) }
    }

    machine Sparse<(i8, i8)> { input: COLUMNS, initial: ((0, 0), 0), accept: all, step: jointly_sparse }
    machine Jsf<(u8, u8), (i8, i8)> = jsf();
    assert!(Jsf.preserves_value(2));
    assert!(Jsf.outputs().is_subset(Sparse));
    assert!(Jsf.has_minimal_weight(COLUMNS, 2));
    assert_eq!(Jsf.then(weight(COLUMNS)).expectation(), 1 / 2);

    machine Naf<u8, i8> = wnaf(2);
    machine Wnaf4<u8, i8> = wnaf(4);
    machine Wnaf7<u8, i8> = wnaf(7);
    machine Wnaf8<u8, i8> = wnaf(8);
    #[constant_time] machine Regular<u8, i8> = regular(4);
    #[constant_time] machine Radix<u16, i16> = signed_radix(12);
    #[constant_time] machine Booth<u16, i16> = booth(11);
}

#[test]
fn the_other_recoders_rebuild_their_scalars() {
    rebuilds(recoder!(ThreeHalves, recode_le_bytes_into), 1, 4);
    rebuilds(recoder!(Radix, recode_le_bytes_into), 12, 1);
    rebuilds(recoder!(Booth, recode_le_bytes_into), 11, 1);
    let (bytes, all) = ((0..=u16::MAX).map(u16::to_le_bytes), scalars());
    let neighbours = all
        .iter()
        .zip(all.iter().skip(1))
        .map(|((a, m), (b, n))| (a.clone(), b.clone(), *m.max(n)));
    for (first, second, bits) in bytes.map(|[a, b]| (vec![a], vec![b], 8)).chain(neighbours) {
        let mut digits = vec![(0, 0); Jsf::recoded_len(bits)];
        Jsf::recode_pair_le_bytes_into_vartime(&first, &second, bits, &mut digits).unwrap();
        let (left, right): (Vec<_>, Vec<_>) =
            digits.iter().map(|&(a, b)| (i32::from(a), i32::from(b))).unzip();
        assert_eq!(
            [value(&left, 1), value(&right, 1)],
            [first, second].map(|scalar| BigUint::from_bytes_le(&scalar).into())
        );
    }
}

#[test]
fn known_digits() {
    assert_eq!(Wnaf4::recode_le_bytes_vartime(&[0xff]), [-1, 0, 0, 0, 0, 0, 0, 0, 1]);
    assert_eq!(Wnaf7::recode_le_bytes_vartime(&[65]), [-63, 0, 0, 0, 0, 0, 0, 1, 0]);
    assert_eq!(Wnaf8::recode_le_bytes_vartime(&[129]), [-127, 0, 0, 0, 0, 0, 0, 0, 1]);
    assert_eq!(Naf::recode_le_bytes_vartime(&[13]), [1, 0, -1, 0, 1, 0, 0, 0, 0, 0]);
    assert_eq!(Naf::recode_le_bytes_vartime(&[3]), [-1, 0, 1, 0, 0, 0, 0, 0, 0]);
    let [little, big]: [[i8; 17]; 2] =
        [Naf::recode_le_bytes_vartime(&[1, 0]), Naf::recode_be_bytes_vartime(&[1, 0])];
    assert_eq!((little[0], big[8]), (1, 1));
    // Solinas's example.
    let joint: [_; 9] = Jsf::recode_pair_be_bytes_vartime(&[53], &[102]);
    assert_eq!(joint[..7], [(-1, 0), (-1, -1), (0, 0), (-1, 1), (0, 0), (0, 1), (1, 1)]);
}

#[test]
fn a_buffer_is_checked_and_cleared() {
    assert_eq!([128, 255, 256, 521].map(Naf::recoded_len), [129, 256, 257, 522]);
    let mut digits = [7; Naf::recoded_len(255) + 3];
    let kind = |result: Result<usize, fsm::RunError>| result.map_err(|error| error.kind());
    assert_eq!(
        kind(Naf::recode_be_bytes_into_vartime(&[1; 32], 255, &mut digits[..255])),
        Err(RunErrorKind::BufferTooSmall)
    );
    assert_eq!(
        kind(Naf::recode_be_bytes_into_vartime(&[0x80; 32], 255, &mut digits)),
        Err(RunErrorKind::ScalarTooLong)
    );
    assert_eq!(
        kind(Regular::recode_le_limbs_into(&[0, 0, 0, 1], 128, &mut digits)),
        Err(RunErrorKind::ScalarTooLong)
    );
    assert_eq!(digits, [7; 259]);
    assert_eq!(Naf::recode_le_limbs_into_vartime(&[1], 255, &mut digits), Ok(256));
    assert!(digits[0] == 1 && digits[1..] == [0; 258]);
}

#[test]
fn an_even_scalar_gets_its_correction() {
    for scalar in 0..=u16::MAX {
        let mut digits: [i8; 4] = Regular::recode_be_bytes(&scalar.to_be_bytes());
        let correction = take_correction(&mut digits);
        assert!(digits.iter().all(|digit| digit % 2 != 0 && digit.abs() < 16));
        assert_eq!(
            (value(&digits.map(i32::from), 4), correction),
            ((scalar | 1).into(), u8::from(scalar % 2 == 0))
        );
    }
}

#[test]
fn signs_and_magnitudes() {
    assert!(
        (i8::MIN..=i8::MAX)
            .all(|digit| sign_and_magnitude(digit) == (u8::from(digit < 0), digit.unsigned_abs()))
    );
    assert_eq!(
        (sign_and_magnitude(i16::MIN), sign_and_magnitude(i32::MIN)),
        ((1, 1 << 15), (1, 1 << 31))
    );
}

#[test]
fn booth_digits_by_index() {
    fn check<const W: usize>() {
        let machine = fsm::generators::booth(W as u32).unwrap();
        let short = (0..=u16::MAX).map(|scalar| scalar.to_le_bytes().to_vec());
        for little in short.chain(scalars().into_iter().map(|(scalar, _)| scalar)) {
            let big: Vec<_> = little.iter().rev().copied().collect();
            let number = BigUint::from_bytes_le(&little);
            let window = |at: usize| {
                (0..W).map(|bit| i32::from(number.bit((at * W + bit) as u64)) << bit).sum::<i32>()
            };
            let (streamed, limbs) = (
                machine.run((0..8 * little.len() / W + 2).map(window)).unwrap(),
                number.to_u64_digits(),
            );
            for (at, digit) in streamed.into_iter().enumerate() {
                let found = [
                    booth_digit_le_bytes::<W>(&little, at),
                    booth_digit_be_bytes::<W>(&big, at),
                    booth_digit_le_limbs::<W>(&limbs, at),
                ];
                assert_eq!(found.map(i32::from), [digit; 3]);
            }
        }
        assert_eq!(booth_digit_le_bytes::<W>(&[255], usize::MAX), 0);
    }
    [
        check::<1>, check::<2>, check::<3>, check::<4>, check::<5>, check::<6>, check::<7>,
        check::<8>,
    ]
    .iter()
    .for_each(|check| check());
}
