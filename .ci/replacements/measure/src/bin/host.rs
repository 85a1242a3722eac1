//! With `digits` it checks that both versions give the same digits, with `time` it races them, and with
//! `count` it only runs them, for callgrind.

#[path = "../subjects.rs"]
mod subjects;

use std::hint::black_box;
use std::time::{Duration, Instant};

use subjects::{SUBJECTS, Subject};

/// More scalars than a processor can learn the branches of.
const SCALARS: usize = 4096;

/// dalek's scalars have 255 bits.
fn scalar(mut byte: impl FnMut() -> u8) -> [u8; 32] {
    let mut bytes = [(); 32].map(|()| byte());
    bytes[31] &= 0x7f;
    bytes
}

fn run(subject: Subject, scalars: &[[u8; 32]]) -> Duration {
    let (mut digits, start) = ([0; 256], Instant::now());
    for scalar in scalars {
        black_box(subject)(scalar, &mut digits);
    }
    start.elapsed()
}

fn compare_digits(random: &[[u8; 32]]) {
    let repeated = (0..=u8::MAX).map(|byte| scalar(|| byte));
    for scalar in repeated.chain(random.iter().copied()) {
        for (name, versions) in SUBJECTS {
            let [original, replaced] = versions.map(|subject| {
                let mut digits = [0; 256];
                subject(&scalar, &mut digits);
                digits
            });
            assert_eq!(original, replaced, "{name} of {scalar:02x?}");
        }
    }
}

fn race(scalars: &[[u8; 32]]) {
    for (name, versions) in SUBJECTS {
        let mut best = [Duration::MAX; 2];
        for _ in 0..50 {
            for (best, subject) in best.iter_mut().zip(versions) {
                *best = run(subject, scalars).min(*best);
            }
        }
        let [original, replaced] = best.map(|time| 1e9 * time.as_secs_f64() / SCALARS as f64);
        println!("  {name:<12} {original:>8.1} {replaced:>8.1} {:>7.3}", replaced / original);
    }
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let scalars: Vec<_> = (0..SCALARS).map(|_| scalar(|| rng.u8(..))).collect();
    match std::env::args().nth(1).as_deref() {
        Some("digits") => compare_digits(&scalars),
        Some("time") => race(&scalars),
        Some("count") => {
            for subject in SUBJECTS.into_iter().flat_map(|(_, versions)| versions) {
                run(subject, &scalars);
            }
        }
        _ => panic!("expected `digits`, `time` or `count`"),
    }
}
