//! Floating-point results have their stated precision, or are an error.

use fastrand::Rng;
use fsm::{Automaton, Error, Limits};

use crate::model::Model;

/// Arcs are `(from, to, letter)`.
fn automaton(states: usize, arcs: impl IntoIterator<Item = (usize, usize, i32)>) -> Automaton<i32> {
    let transitions = arcs.into_iter().map(|(from, to, letter)| (from, to, vec![letter], vec![]));
    let finals = (0..states).map(|state| (state, vec![])).collect();
    let transitions = transitions.collect();
    Model { alphabet: vec![0, 1, 2], states, initial: vec![0], finals, transitions }.automaton()
}

/// Two parts of equal growth, joined both ways by paths of `len` letters. The shares of the first
/// three states tend to 1/2, 1/3 and 1/6.
fn bottleneck(len: usize) -> Automaton<i32> {
    let mut arcs = vec![(0, 0, 0), (0, 0, 1), (1, 1, 0), (1, 2, 1), (2, 1, 0), (2, 1, 1)];
    for (from, to, first) in [(0, 1, 3), (1, 0, 3 + len - 1)] {
        arcs.push((from, first, 2));
        arcs.extend((first..first + len - 2).map(|state| (state, state + 1, 0)));
        arcs.push((first + len - 2, to, 0));
    }
    automaton(3 + 2 * (len - 1), arcs)
}

#[test]
fn a_bottleneck_gives_the_right_shares_or_an_error() {
    for len in [16, 24, 32, 40, 44, 50, 60, 100, 200] {
        let chain = match bottleneck(len).shannon_parry() {
            Err(Error::Imprecise { .. }) if len > 44 => continue,
            result => result.unwrap(),
        };
        // The paths themselves have about this share.
        let off_the_limit = 2.0 * len as f64 * 0.5f64.powi(len as i32);
        for (found, share) in chain.stationary.iter().zip([2.0, 3.0, 6.0]) {
            assert!((found - 1.0 / share).abs() < off_the_limit + 1e-12, "{len}: {found}");
        }
    }
    let error = bottleneck(200).shannon_parry().unwrap_err();
    assert!(error.to_string().starts_with("a precision of 1e-12 is out of reach"));
}

#[test]
fn a_long_counter_has_the_shares_of_its_closed_form() {
    // Up, down or stay. The eigenvector is a sine wave, and power iteration would take n² rounds.
    let states = 300;
    let moves = (1..states).flat_map(|state| [(state - 1, state, 0), (state, state - 1, 1)]);
    let counter = automaton(states, moves.chain((0..states).map(|state| (state, state, 2))));
    let chain = counter.with_limits(Limits::new().work(1 << 24)).shannon_parry().unwrap();
    let angle = std::f64::consts::PI / (states + 1) as f64;
    assert!((chain.growth_rate / (1.0 + 2.0 * angle.cos()) - 1.0).abs() < 1e-13);
    for (state, found) in chain.stationary.iter().enumerate() {
        let share = 2.0 * (angle * (state + 1) as f64).sin().powi(2) / (states + 1) as f64;
        assert!((found - share).abs() < 1e-12);
    }
}

#[test]
fn a_random_automaton_has_a_stationary_chain() {
    // Too well connected for elimination.
    let (rng, states) = (&mut Rng::with_seed(5), 1500);
    let mut arcs: Vec<_> = (0..states).map(|state| (state, (state + 1) % states, 0)).collect();
    for from in 0..states {
        arcs.extend((1..=rng.i32(0..=2)).map(|letter| (from, rng.usize(..states), letter)));
    }
    let automaton = automaton(states, arcs);
    let chain = automaton.shannon_parry().unwrap();
    let (mut after_a_step, mut entropy) = (vec![0.0; states], 0.0);
    for (step, probability) in automaton.transitions().zip(&chain.probabilities) {
        let flow = chain.stationary[step.from.index()] * probability;
        after_a_step[step.to.index()] += flow;
        entropy -= flow * probability.ln();
    }
    assert!(after_a_step.iter().zip(&chain.stationary).all(|(a, b)| (a - b).abs() < 1e-14));
    assert!((entropy - chain.growth_rate.ln()).abs() < 1e-12);
}
