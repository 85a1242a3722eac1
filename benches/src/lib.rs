//! The harness of the benchmarks. Contenders take turns, so that a noisy moment hits them alike, and
//! each is judged by its best round.

use std::time::Instant;

/// A name, and one round of work.
pub type Contender<'a> = (&'static str, Box<dyn FnMut() + 'a>);

/// The seconds that each contender's best round took.
pub fn race(rounds: usize, contenders: &mut [Contender]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    for _ in 0..rounds {
        for (best, (_, round)) in best.iter_mut().zip(&mut *contenders) {
            let start = Instant::now();
            round();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

/// Races the contenders and prints each time, multiplied by `scale`, and its ratio to the first one's.
pub fn report(
    title: &str,
    (scale, unit): (f64, &str),
    rounds: usize,
    mut contenders: Vec<Contender>,
) -> Vec<f64> {
    let times = race(rounds, &mut contenders);
    println!("\n{title}");
    for ((name, _), time) in contenders.iter().zip(&times) {
        println!("  {name:<40} {:>10.2} {unit} {:>8.2}x", time * scale, time / times[0]);
    }
    times
}
