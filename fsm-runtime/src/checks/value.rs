//! Whether the output is the input times a constant, as numbers.

use alloc::{format, string::String, vec, vec::Vec};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::digit::{Digit, DigitTable, require_base};
use super::search::{Search, Steps, Written, first_witness};
use super::witness::{Fault, Finding};
use crate::graph::{Graph, Label, StateId, Sym};
use crate::{Error, Transducer, Verdict};

/// After reading the number `x` in `n` digits and writing `y` in `m`, this is
/// `[factor·x - y, factor·base^n, base^m]`, up to a common factor. The claim is that the first
/// entry is zero at the end.
///
/// A step is a linear map of this vector. So a continuation that keeps the claim for some vectors
/// keeps it for all their combinations, and a state need only be visited with three of them.
type Balance = [BigInt; 3];

/// One row of the digits of a word: its value, and the base to the number of digits.
fn numeral(word: &[Sym], digits: &[Option<BigInt>], base: &BigInt) -> (BigInt, BigInt) {
    let (mut value, mut scale) = (BigInt::zero(), BigInt::one());
    for digit in word.iter().filter_map(|sym| digits[sym.index()].as_ref()) {
        if !digit.is_zero() {
            value += digit * &scale;
        }
        scale *= base;
    }
    (value, scale)
}

struct Value<'a> {
    graph: &'a Graph,
    /// One row of each letter's digits.
    read: Vec<Option<BigInt>>,
    written: Vec<Option<BigInt>>,
    base: BigInt,
    /// For each state, the admitted vectors in echelon form.
    spans: Vec<Vec<Balance>>,
}

impl Value<'_> {
    fn after(&self, [gap, reading, writing]: &Balance, input: &[Sym], output: &[Sym]) -> Balance {
        let (x, n) = numeral(input, &self.read, &self.base);
        let (y, m) = numeral(output, &self.written, &self.base);
        let gap = gap + reading * x - writing * y;
        if n == m && gap.is_multiple_of(&n) {
            return [gap / n, reading.clone(), writing.clone()];
        }
        let mut next = [gap, reading * n, writing * m];
        while next.iter().all(|entry| entry.is_multiple_of(&self.base)) {
            next.iter_mut().for_each(|entry| *entry /= &self.base);
        }
        next
    }
}

impl Search for Value<'_> {
    type Config = (StateId, Balance);

    fn successors(
        &mut self,
        (state, balance): &Self::Config,
        next: &mut Steps<Self>,
    ) -> Result<(), Error> {
        for edge in &self.graph[*state].edges {
            let balance =
                self.after(balance, self.graph.word(&edge.input), self.graph.word(&edge.output));
            next.push(edge.input.letter(), [edge.output, Label::EMPTY], (edge.to, balance))?;
        }
        Ok(())
    }

    fn admit(&mut self, (state, balance): &Self::Config) -> bool {
        let span = &mut self.spans[state.index()];
        if span.len() == 3 || span.first() == Some(balance) {
            return false;
        }
        let mut rest = balance.clone();
        for known in span.iter() {
            if let Some(pivot) = known.iter().position(|entry| !entry.is_zero()) {
                rest = [0, 1, 2].map(|at| &rest[at] * &known[pivot] - &known[at] * &rest[pivot]);
            }
        }
        let independent = rest.iter().any(|entry| !entry.is_zero());
        span.extend(independent.then_some(rest));
        independent
    }

    fn breaks(&self, (state, balance): &Self::Config) -> Option<Written> {
        let last = self.graph[*state].accept?;
        (!self.after(balance, &[], self.graph.word(&last))[0].is_zero())
            .then_some([last, Label::EMPTY])
    }

    fn heap_size((_, balance): &Self::Config) -> usize {
        balance.iter().map(|entry| entry.bits() as usize / 8).sum()
    }
}

pub(super) fn show_numbers(numbers: &[BigInt]) -> String {
    let list = numbers.iter().map(|number| format!("{number}")).collect::<Vec<_>>().join(", ");
    if numbers.len() == 1 { list } else { format!("({list})") }
}

fn wrong_value(
    graph: &Graph,
    [read, written]: [DigitTable; 2],
    factor: &BigInt,
    base: &BigInt,
) -> Result<Option<Finding>, Error> {
    let inputs = read.rows.unwrap_or(1);
    let rows = written.rows.unwrap_or(inputs);
    if inputs == 0 || rows == 0 || (inputs != rows && inputs != 1) {
        return Err(Error::invalid(format!(
            "the machine reads {inputs} numbers but writes {rows}"
        )));
    }
    graph.refuse_silent_cycles()?;
    let mut witnesses = Vec::new();
    for at in 0..rows {
        let spans = vec![Vec::new(); graph.len()];
        let mut search = Value {
            graph,
            read: read.row(at),
            written: written.row(at),
            base: base.clone(),
            spans,
        };
        let start = graph
            .initial
            .iter()
            .map(|&state| (state, [BigInt::zero(), factor.clone(), BigInt::one()]));
        witnesses.extend(first_witness(&mut search, start, graph.limits)?);
    }
    let first = witnesses.into_iter().min_by_key(|trail| (trail.input.len(), trail.input.clone()));
    let Some(trail) = first else { return Ok(None) };
    let (output, input) = (trail.output(graph, 0), trail.input);
    let values = |word: &[Sym], table: &DigitTable| {
        (0..rows).map(|at| numeral(word, &table.row(at), base).0).collect()
    };
    let given: Vec<BigInt> = values(&input, &read);
    let expected: Vec<_> = given.iter().map(|number| number * factor).collect();
    let found: Vec<_> = values(&output, &written);
    let mut after_output = format!("is {}", show_numbers(&found));
    if !factor.is_one() {
        after_output += &format!(", not {}", show_numbers(&expected));
    }
    let after_input = format!("is {}, but the", show_numbers(&given[..inputs]));
    Ok(Some(Finding::new(Fault::Numbers(after_input, after_output), input, [Some(output), None])))
}

impl<I: Digit, O: Digit> Transducer<I, O> {
    /// Whether, for every accepted input, input and output are the same number in `base`. Digits are
    /// least significant first, and the final output counts.
    ///
    /// ```
    /// use fsm_runtime::generators::{multiply, wnaf};
    ///
    /// assert!(wnaf(5)?.preserves_value(2)?.holds());
    /// let verdict = multiply(3, 10)?.preserves_value(10)?;
    /// assert_eq!(verdict.witness().unwrap().to_string(), "input [1] is 1, but the output [3] is 3");
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn preserves_value(&self, base: i64) -> Result<Verdict<I, O>, Error> {
        self.multiplies_by(1, base)
    }

    /// Whether, for every accepted input, the output is `factor` times the input, in `base`.
    ///
    /// Letters that are tuples are compared row by row. If only the output's are, each of its rows
    /// is compared with the input.
    pub fn multiplies_by(
        &self,
        factor: impl Into<BigInt>,
        base: i64,
    ) -> Result<Verdict<I, O>, Error> {
        require_base(base)?;
        let graph = self.graph.searchable();
        let tables = [
            DigitTable::read(&graph, self.reads.letters())?,
            DigitTable::written(&graph, self.writes.letters())?,
        ];
        Ok(self.verdict(wrong_value(&graph, tables, &factor.into(), &base.into())?.as_ref()))
    }
}
