//! Timing recoders whose digits have been compared.

use std::hint::black_box;
use std::time::Instant;

use fsm_benches::{Contender, report};

use crate::by_hand;

pub const SCALARS: usize = 16_384;
pub const ROUNDS: usize = 25;
pub const NANOSECONDS: (f64, &str) = (1e9 / SCALARS as f64, "ns");

pub type Scalar = [u8; 32];

/// Each contender is one call for each scalar, as it would be in a library.
pub fn timed<'a, S, R>(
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
pub struct Heat<'a> {
    scalars: &'a [Scalar],
    expected: Vec<Vec<i8>>,
    pub contenders: Vec<Contender<'a>>,
}

impl<'a> Heat<'a> {
    pub fn new(scalars: &'a [Scalar]) -> Self {
        Self { scalars, expected: Vec::new(), contenders: Vec::new() }
    }

    pub fn check(&mut self, name: &str, results: impl Iterator<Item = Vec<i8>>) {
        let trim = |mut digits: Vec<i8>| {
            while digits.pop_if(|top| *top == 0).is_some() {}
            digits
        };
        let results: Vec<_> = results.map(trim).collect();
        assert!(self.expected.is_empty() || self.expected == results, "{name} gives other digits");
        self.expected = results;
    }

    pub fn with_reader<R>(
        mut self,
        name: &'static str,
        recode: impl Fn(&Scalar) -> R + 'a,
        digits: impl Fn(R) -> Vec<i8>,
    ) -> Self {
        self.check(name, self.scalars.iter().map(&recode).map(digits));
        self.contenders.push(timed(name, self.scalars, recode));
        self
    }

    pub fn with<R: Into<Vec<i8>>>(
        self,
        name: &'static str,
        recode: impl Fn(&Scalar) -> R + 'a,
    ) -> Self {
        self.with_reader(name, recode, R::into)
    }

    pub fn run<const N: usize>(mut self, title: &str) {
        self.contenders.push(timed(
            "floor: read the scalar, write digits",
            self.scalars,
            by_hand::floor::<N>,
        ));
        report(title, NANOSECONDS, ROUNDS, self.contenders);
    }
}

/// A name and a recoder, whose digits are dropped.
pub type Cold = (&'static str, fn(&Scalar));

/// Times single calls, each after enough other reads to push its tables out of the first two caches.
/// Prints the medians, which include reading the clock.
pub fn cold(title: &str, scalars: &[Scalar], contenders: &[Cold]) {
    let others = vec![1u8; 2 << 20];
    let mut times = vec![Vec::new(); contenders.len()];
    for scalar in scalars {
        for (times, (_, recode)) in times.iter_mut().zip(contenders) {
            black_box(black_box(&others).iter().step_by(64).fold(0, |all, byte| all ^ byte));
            let scalar = black_box(*scalar);
            let start = Instant::now();
            black_box(recode)(&scalar);
            times.push(start.elapsed());
        }
    }
    let median = |mut times: Vec<std::time::Duration>| {
        times.sort_unstable();
        times[times.len() / 2].as_secs_f64() * 1e9
    };
    let medians: Vec<_> = times.into_iter().map(median).collect();
    println!("\n{title}");
    for ((name, _), time) in contenders.iter().zip(&medians) {
        println!("  {name:<40} {time:>10.2} ns {:>8.2}x", time / medians[0]);
    }
}
