//! Transducers for sequences that are defined by recursions on the digits of the index.

use alloc::{format, vec, vec::Vec};

use crate::collect::Collect;
use crate::graph::Interner;
use crate::machine::Exploration;
use crate::{Error, Letter, Transducer};

/// The rule f(*q*<sup>*K*</sup> *n* + *r*) = *t* followed by f(*q*<sup>*k*</sup> *n* + *s*), for
/// [`recursion`]. It holds for all *n* for which neither argument is negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule<O> {
    left: (u32, i64),
    right: (u32, i64),
    output: Vec<O>,
}

impl<O> Rule<O> {
    /// The rule with `left` = (*K*, *r*), `right` = (*k*, *s*) and `output` = *t*. *K* must exceed *k*.
    pub fn new(left: (u32, i64), right: (u32, i64), output: impl IntoIterator<Item = O>) -> Self {
        Self { left, right, output: output.into_iter().collect_vec() }
    }
}

/// The most residue classes that the rules may distinguish.
const MOST_CLASSES: i128 = 1 << 20;

/// The most rules that are applied to find one value.
const LONGEST_DERIVATION: usize = 1 << 12;

struct Recursion<O> {
    base: i128,
    rules: Vec<Rule<O>>,
    /// The rule for each residue modulo the largest power of the base that a rule mentions.
    by_residue: Vec<usize>,
    /// The arguments that have initial values, and those values.
    given: Interner<u64>,
    values: Vec<Vec<O>>,
}

impl<O: Letter> Recursion<O> {
    fn classify(base: i128, rules: &[Rule<O>]) -> Result<Vec<usize>, Error> {
        if let Some(rule) = rules.iter().find(|rule| rule.left.0 <= rule.right.0) {
            return Err(Error::invalid(format!("{rule:?} does not lower the power of the base")));
        }
        let depth = rules.iter().map(|rule| rule.left.0).max().unwrap_or(0);
        let modulus = (base.checked_pow(depth).filter(|&modulus| modulus <= MOST_CLASSES))
            .ok_or_else(|| {
                Error::invalid(format!("rules modulo {base}^{depth} make over 2^20 classes"))
            })?;
        let class = |residue: i128| {
            let applies = |&at: &usize| {
                (residue - i128::from(rules[at].left.1)) % base.pow(rules[at].left.0) == 0
            };
            match (0..rules.len()).filter(applies).collect_vec()[..] {
                [only] => Ok(only),
                [] => Err(Error::invalid(format!("no rule covers {residue} modulo {modulus}"))),
                _ => Err(Error::invalid(format!("two rules cover {residue} modulo {modulus}"))),
            }
        };
        (0..modulus).map(class).try_collect_vec()
    }

    /// The rule for `argument`, and the argument on its right side.
    fn apply(&self, argument: i128) -> (&Rule<O>, i128) {
        let rule = &self.rules
            [self.by_residue[argument.rem_euclid(self.by_residue.len() as i128) as usize]];
        let n = (argument - i128::from(rule.left.1)) / self.base.pow(rule.left.0);
        (rule, n * self.base.pow(rule.right.0) + i128::from(rule.right.1))
    }

    /// Applies the rules that hold for all of f(*q*<sup>`level`</sup> *n* + `carry`), *n* ≥ 0.
    fn reduce(&self, (mut carry, mut level): (i128, u32)) -> ((i128, u32), Vec<O>) {
        let mut output = Vec::new();
        loop {
            let (rule, next) = self.apply(carry);
            if rule.left.0 > level || next < 0 {
                return ((carry, level), output);
            }
            output.extend_from_slice(&rule.output);
            (carry, level) = (next, level - rule.left.0 + rule.right.0);
        }
    }

    /// f(`start`). Marks the initial value that it rests on in `needed`.
    fn evaluate(&self, start: i128, needed: &mut [bool]) -> Result<Vec<O>, Error> {
        let mut path: Vec<(i128, &[O])> = Vec::new();
        let mut argument = start;
        // The rules lead from every argument to a negative one or round a cycle.
        let cycle = loop {
            if let Some(again) = path.iter().position(|&(earlier, _)| earlier == argument) {
                break again;
            }
            if path.len() > LONGEST_DERIVATION {
                return Err(Error::invalid(format!(
                    "the rules need over {LONGEST_DERIVATION} steps to bring f({start}) to an initial value"
                )));
            }
            let (rule, next) = self.apply(argument);
            path.push((argument, if next < 0 { &[] } else { &rule.output }));
            argument = if next < 0 { argument } else { next };
        };
        let ends = &path[cycle..];
        let arguments = ends.iter().map(|&(argument, _)| argument).collect_vec();
        if ends.iter().any(|(_, output)| !output.is_empty()) {
            return Err(Error::invalid(format!(
                "the rules conflict: they write on the cycle {arguments:?}"
            )));
        }
        let mut given = arguments
            .iter()
            .filter_map(|&argument| self.given.find(&[u64::try_from(argument).ok()?]));
        let place = given.next().ok_or_else(|| {
            Error::invalid(format!("an initial value is missing for one of {arguments:?}"))
        })?;
        if let Some(twin) = given.next() {
            return Err(self.superfluous(twin));
        }
        needed[place] = true;
        let mut word = Vec::new();
        for (_, output) in &path {
            word.extend_from_slice(output);
        }
        word.extend_from_slice(&self.values[place]);
        Ok(word)
    }

    /// The error for the initial value at `place`.
    fn superfluous(&self, place: usize) -> Error {
        let argument = self.given.get(place)[0];
        Error::invalid(format!(
            "the initial value for {argument} is superfluous: the rules determine it"
        ))
    }
}

/// The transducer that reads the digits of *n* in `base` and writes f(*n*), a word; for a sequence of
/// numbers, take the sum of the output.
///
/// Exactly one rule must cover each residue class. `initial_values` gives f where the rules leave
/// it open. Missing, superfluous and conflicting rules and values are errors.
///
/// ```
/// use fsm_runtime::generators::{Rule, recursion};
///
/// // The number of ones: f(2n) = f(n), f(2n + 1) = f(n) + 1, f(0) = 0.
/// let rules = [Rule::new((1, 0), (0, 0), []), Rule::new((1, 1), (0, 0), [1])];
/// let ones = recursion(2, rules, [(0, vec![])])?;
/// assert_eq!(ones.run([1, 0, 1, 1])?, [1, 1, 1]);
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
pub fn recursion<O: Letter + Ord>(
    base: i32,
    rules: impl IntoIterator<Item = Rule<O>>,
    initial_values: impl IntoIterator<Item = (u64, Vec<O>)>,
) -> Result<Transducer<i32, O>, Error> {
    if !(2..=1 << 16).contains(&base) {
        return Err(Error::invalid(format!("the base must be from 2 to 65536, not {base}")));
    }
    let rules = rules.into_iter().collect_vec();
    let (mut given, mut values) = (Interner::new(), Vec::new());
    for (argument, value) in initial_values {
        let (_, is_new) = given.intern(&[argument]);
        if !is_new {
            return Err(Error::invalid(format!("there are two initial values for {argument}")));
        }
        values.push(value);
    }
    let by_residue = Recursion::classify(base.into(), &rules)?;
    let f = Recursion { base: base.into(), rules, by_residue, given, values };

    // The state (carry, level) stands for f(base^level n + carry), where n is the unread input.
    let step = |&(carry, level): &(i128, u32), &digit: &i32| {
        let place =
            f.base.checked_pow(level).filter(|&place| place < 1 << 80).ok_or_else(|| {
                let argument = format!("{carry} modulo ever higher powers of {base}");
                Error::invalid(format!(
                    "no rule applies to {argument}: its right side would be negative"
                ))
            })?;
        Ok::<_, Error>(Some(f.reduce((carry + place * i128::from(digit), level + 1))))
    };
    let Exploration { mut machine, states, .. } =
        Exploration::run(Transducer::new(0..base), [(0, 0)], step, |_| 0)
            .map_err(|stopped| stopped.cause.with_fixed_limits())?;
    let mut needed = vec![false; f.values.len()];
    for (state, &(carry, level)) in machine.graph.states().zip(&states) {
        machine.graph.set_name(state, Some(&format!("({carry}, {level})")));
        machine.accept(state, f.evaluate(carry, &mut needed)?);
    }
    match needed.iter().position(|is_needed| !is_needed) {
        Some(place) => Err(f.superfluous(place)),
        None => Ok(machine.sorted(false)),
    }
}
