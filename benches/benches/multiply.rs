//! A whole variable-time multiplication on secp256k1: the split, the recoding, the table and the sum.

use std::hint::black_box;

use fsm_benches::{Contender, race};
use fsm_curves::{Split, multiply_vartime};
use k256::elliptic_curve::ops::{MulVartime, Reduce};
use k256::{ProjectivePoint, Scalar, U256};

type Multiply = fn(&ProjectivePoint, &Scalar) -> ProjectivePoint;

const BATCHES: usize = 64;
const BATCH_LEN: usize = 16;
const ROUNDS: usize = 30;

fsm::transducer! {
    machine Wnaf<u8, i8> = wnaf(5);
}

/// The digits of k256, but with the second table made as the image of the first. This shows how much
/// of the gain needs no new digits.
fn with_two_wnafs(point: &ProjectivePoint, scalar: &Scalar) -> ProjectivePoint {
    let Split { a, b, turns } = Split::new_vartime(scalar);
    let rows: [[i8; Wnaf::recoded_len(128)]; 2] =
        [a, b].map(|half| Wnaf::recode_le_bytes_vartime(&half.to_le_bytes()));

    let mut odd_multiples = [(0..turns).fold(*point, |point, _| point.endomorphism()); 8];
    let twice = odd_multiples[0].double();
    for at in 1..8 {
        odd_multiples[at] = odd_multiples[at - 1] + twice;
    }
    let tables = [odd_multiples, odd_multiples.map(|multiple| multiple.endomorphism())];

    let is_zero = |&place: &usize| rows.iter().all(|row| row[place] == 0);
    let mut sum = ProjectivePoint::IDENTITY;
    for place in (0..Wnaf::recoded_len(128)).rev().skip_while(is_zero) {
        sum.double_in_place();
        for (row, table) in rows.iter().zip(&tables) {
            let multiple = &table[usize::from(row[place].unsigned_abs() / 2)];
            match row[place] {
                0 => {}
                1.. => sum += multiple,
                _ => sum -= multiple,
            }
        }
    }
    sum
}

fn main() {
    let methods: [(&str, Multiply); 3] = [
        ("eisenstein(3)", multiply_vartime),
        ("two wnaf(5), one table and its image", with_two_wnafs),
        ("k256 mul_vartime", |point, scalar| point.mul_vartime(scalar)),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut random = || Scalar::reduce(&U256::from_le_slice(&[0; 32].map(|_| rng.u8(..))));
    let mut task = || (ProjectivePoint::GENERATOR * random(), random());
    let batches: Vec<_> = (0..BATCHES).map(|_| [(); BATCH_LEN].map(|()| task())).collect();

    // A short round is seldom interrupted, so each batch is timed alone. A round passes through all
    // the batches, so that the processor cannot learn the branches of a few scalars.
    let mut contenders: Vec<Contender> = Vec::new();
    for batch in &batches {
        for (name, multiply) in methods {
            for (point, scalar) in batch {
                assert_eq!(multiply(point, scalar), point * scalar, "{name}");
            }
            let round = move || {
                for (point, scalar) in batch {
                    black_box(multiply(black_box(point), black_box(scalar)));
                }
            };
            contenders.push((name, Box::new(round)));
        }
    }
    let times = race(ROUNDS, &mut contenders);

    let total = |method: usize| times[method..].iter().step_by(methods.len()).sum::<f64>();
    println!("\nOne variable-time multiplication on secp256k1");
    for (method, (name, _)) in methods.iter().enumerate() {
        let micros = 1e6 * total(method) / (BATCHES * BATCH_LEN) as f64;
        println!("  {name:<40} {micros:>10.2} µs {:>8.3}x", total(method) / total(0));
    }
}
