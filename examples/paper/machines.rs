//! The machines of "Automata in SageMath", built as the paper builds them.

use fsm::generators::{contains_word, empty_word, identity, map, weight, word};
use fsm::{Automaton, Error, Transducer};

pub type Digits = Transducer<i32, i32>;
pub type Pair = (Option<i32>, Option<i32>);

/// (0 + 10 + -10)* (1 + -1 + ε).
pub fn naf_expression() -> Automaton<i32> {
    let (one, zero, minus_one) = (word([1]), word([0]), word([-1]));
    let blocks = zero.union(&one.concat(&zero)).union(&minus_one.concat(&zero));
    blocks.star().concat(&one.union(&minus_one).union(&empty_word()))
}

/// The words with two non-zero digits in a row, one automaton for each such pair.
pub fn adjacent() -> [Automaton<i32>; 4] {
    [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(|pair| contains_word(pair, -1..=1))
}

/// The NAF from a list of transitions. Only the state without a carry is final.
pub fn naf_listed() -> Digits {
    let rows = [
        ("I", "0", 0, None),
        ("I", "1", 1, None),
        ("0", "0", 0, Some(0)),
        ("0", "1", 1, Some(0)),
        ("1", "0", 0, Some(1)),
        ("1", "2", 1, Some(-1)),
        ("2", "1", 0, Some(0)),
        ("2", "2", 1, Some(0)),
    ];
    Transducer::from_transitions(
        rows.map(|(from, to, read, write)| (from, to, [read], write)),
        ["I"],
        [("0", [])],
    )
}

/// The NAF of an expansion with the given digits, from a transition function.
pub fn naf_of(digits: impl IntoIterator<Item = i32>) -> Result<Digits, Error> {
    let step = |&carry: &Option<i32>, &read: &i32| {
        let Some(carry) = carry else { return Some((Some(read), None)) };
        let value = 2 * read + carry;
        let write = if value % 2 == 0 { 0 } else { 2 - value.rem_euclid(4) };
        Some((Some((value - write) / 2), Some(write)))
    };
    let machine =
        Transducer::from_fn(digits, None, step, |&carry| (carry == Some(0)).then_some([]))?;
    machine
        .relabel(|_, name| name.replace("None", "I").replace("Some(", "").replace(')', ""))
        .pad(0)
}

pub fn triple() -> Result<Digits, Error> {
    let step = |&carry: &i32, &read: &i32| Some(((3 * read + carry) / 2, [(3 * read + carry) % 2]));
    Transducer::from_fn(0..=1, 0, step, |&carry| (carry == 0).then_some([]))?.pad(0)
}

/// Subtracts pairs of digits, either of which may be missing.
pub fn minus() -> Transducer<Pair, i32> {
    let digits = [None, Some(-1), Some(0), Some(1)];
    map(
        |(left, right): &Pair| left.unwrap_or(0) - right.unwrap_or(0),
        digits.into_iter().flat_map(|a| digits.map(|b| (a, b))),
    )
}

/// The NAF of 2n, as 3n - n.
pub fn naf_by_subtraction() -> Result<Digits, Error> {
    triple()?.product(&identity(0..=1))?.then(&minus())
}

/// The 3/2-1/2 form, the paper's `T`.
pub fn three_halves() -> Result<Digits, Error> {
    let naf = naf_by_subtraction()?;
    Ok(triple()?.then(&naf)?.product(&naf)?.then(&minus())?.unlabeled())
}

/// Its weight, the paper's `W`.
pub fn three_halves_weight() -> Result<Digits, Error> {
    three_halves()?.then(&weight(-2..=2))
}

/// The words with two ones that have 1 to 14 zeros between them.
pub fn speed_example() -> Automaton<char> {
    let factor = |zeros| contains_word(format!("o{}o", "z".repeat(zeros)).chars(), ['o', 'z']);
    (2..15).map(factor).fold(factor(1), |all, next| all.union(&next))
}

pub fn weight_of(word: &[i32]) -> i64 {
    word.iter().filter(|&&digit| digit != 0).count() as i64
}
