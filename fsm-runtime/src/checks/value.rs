//! Whether the output is the input times a constant, as numbers.

use alloc::{format, vec, vec::Vec};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::balance::{Balance, Mismatch, Row, Rows, Span, heap_size, show_numbers};
use super::digit::Digit;
use super::search::{Search, Steps, Written, first_witness};
use super::witness::{Fault, Finding};
use crate::collect::Collect;
use crate::graph::{Graph, Label, StateId};
use crate::{Error, Transducer, Verdict};

/// The claim that the first entry of the [`Balance`] is zero at the end.
///
/// A continuation that keeps the claim for some balances keeps it for all their combinations, so a
/// state need only be visited with three of them.
struct Value<'a> {
    graph: &'a Graph,
    row: &'a Row,
    /// For each state, the admitted balances.
    spans: Vec<Span>,
}

impl Search for Value<'_> {
    type Config = (StateId, Balance);

    fn successors(&mut self, from: &Self::Config, next: &mut Steps<Self>) -> Result<(), Error> {
        self.row.push_successors::<Self>(self.graph, from, next)
    }

    fn admit(&mut self, (state, balance): &Self::Config) -> bool {
        self.spans[state.index()].insert(balance)
    }

    fn breaks(&self, (state, balance): &Self::Config) -> Option<Written> {
        let last = self.graph[*state].accept?;
        let [gap, ..] = self.row.after(balance, &[], self.graph.word(&last));
        (!gap.is_zero()).then_some([last, Label::EMPTY])
    }

    fn heap_size((_, balance): &Self::Config) -> usize {
        heap_size(balance)
    }
}

fn wrong_value(graph: &Graph, rows: &Rows, factor: &BigInt) -> Result<Option<Finding>, Error> {
    let mismatch = rows.first_mismatch(graph, &|row| {
        let mut search = Value { graph, row, spans: vec![Span::default(); graph.len()] };
        let at_start = |&state| (state, [BigInt::zero(), factor.clone(), BigInt::one()]);
        first_witness(&mut search, graph.initial.iter().map(at_start), graph.limits)
    })?;
    let Some(Mismatch { input, output, read, written, .. }) = mismatch else { return Ok(None) };
    let mut after_output = format!("is {}", show_numbers(&written));
    if !factor.is_one() {
        let expected = read.iter().map(|number| number * factor).collect_vec();
        after_output += &format!(", not {}", show_numbers(&expected));
    }
    let after_input = format!("is {}, but the", show_numbers(&read[..rows.inputs]));
    Ok(Some(Finding::new(Fault::Numbers(after_input, after_output), input, [Some(output), None])))
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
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
        let graph = self.graph.searchable();
        let rows = Rows::new(&graph, self.reads.letters(), self.writes.letters(), base)?;
        Ok(self.verdict(wrong_value(&graph, &rows, &factor.into())?.as_ref()))
    }
}
