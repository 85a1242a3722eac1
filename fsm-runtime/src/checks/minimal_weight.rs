//! Whether any other expansion of a machine's output has fewer non-zero digits.

use alloc::{collections::VecDeque, format, string::String, vec, vec::Vec};

use num_traits::{ToPrimitive, Zero};

use super::balance::show_numbers;
use super::digit::{Digit, DigitTable, require_base};
use super::search::Trail;
use super::weight::{Costs, Step, first_negative_path};
use super::witness::{Fault, Finding};
use crate::collect::Collect;
use crate::graph::{Graph, Interner, Label, StateId, Sym};
use crate::{Error, Transducer, Verdict};

/// One digit of each row.
type Column = Vec<i64>;

fn is_nonzero(column: &[i64]) -> i64 {
    column.iter().any(|&digit| digit != 0).into()
}

/// Rival expansions of the number that a machine writes. The *carry* is by how much the machine's
/// digits so far exceed the rival's, in units of the next place; it stays bounded.
struct Rivals {
    base: i64,
    /// The residues of the rival's digits modulo the base, and the digits of each.
    classes: Interner<i64>,
    digits: Vec<Vec<Column>>,
    written: Vec<Column>,
    zero: Column,
}

impl Rivals {
    fn residues(&self, column: &[i64]) -> Column {
        column.iter().map(|digit| digit.rem_euclid(self.base)).collect_vec()
    }

    /// Each digit that the rival may put against `written`, and the next carry.
    fn answers(
        &self,
        carry: &[i64],
        written: &[i64],
    ) -> impl Iterator<Item = (&Column, Column)> + use<'_> {
        let owed: Column =
            carry.iter().zip(written).map(|(carry, digit)| carry + digit).collect_vec();
        let class = self.classes.find(&self.residues(&owed));
        let fitting = class.map_or(&[][..], |class| &self.digits[class]);
        fitting.iter().map(move |rival| {
            (rival, owed.iter().zip(rival).map(|(o, r)| (o - r) / self.base).collect_vec())
        })
    }

    /// The number of a node of the product: the state that comes next, or none after the final
    /// output; the carry; and the letters still to be written on the way there.
    fn number(
        known: &mut Interner<i64>,
        state: Option<StateId>,
        carry: &[i64],
        rest: &[i64],
    ) -> usize {
        known.intern(&[&[state.map_or(-1, |state| state.0.into())], carry, rest].concat()).0
    }

    /// The steps from one node of the machine beside every rival, one written digit a step.
    fn expand(&self, graph: &Graph, known: &mut Interner<i64>, node: usize) -> Costs {
        let key = known.get(node).to_vec();
        let state = u32::try_from(key[0]).ok().map(StateId);
        let (carry, rest) = key[1..].split_at(self.zero.len());
        let mut costs = Costs::default();
        if let (Some(state), []) = (state, rest) {
            let edges =
                graph[state].edges.iter().map(|edge| (edge.input, Some(edge.to), edge.output));
            let end = graph[state].accept.map(|last| (Label::EMPTY, None, last));
            for (input, to, output) in edges.chain(end) {
                let rest = graph.word(&output).iter().map(|sym| sym.0.into()).collect_vec();
                let to = Self::number(known, to, carry, &rest);
                costs.steps.push(Step { read: input.letter(), written: output, cost: 0, to });
            }
        } else if rest.is_empty() && carry == self.zero {
            costs.end = Some((0, Label::EMPTY));
        } else {
            let written = rest.first().map_or(&self.zero, |&sym| &self.written[sym as usize]);
            for (rival, carry) in self.answers(carry, written) {
                let to = Self::number(known, state, &carry, rest.get(1..).unwrap_or_default());
                let cost = is_nonzero(rival) - is_nonzero(written);
                costs.steps.push(Step { read: None, written: Label::EMPTY, cost, to });
            }
        }
        costs
    }

    /// The first run that a rival beats. The product grows by one input letter at a time and is
    /// searched now and then, so that a short witness does not need all of it.
    fn first_beaten(&self, graph: &Graph) -> Result<Option<Trail>, Error> {
        let mut meter = graph.limits.meter();
        let mut known = Interner::new();
        let number = |&state| Self::number(&mut known, Some(state), &self.zero, &[]);
        let start = graph.initial.iter().map(number).collect_vec();
        let mut nodes = vec![Costs::default(); known.len()];
        let mut expanded = vec![false; known.len()];
        let (mut open, mut length, mut next_search) = (start.clone(), 0, 256);
        loop {
            let mut after_a_letter = Vec::new();
            while let Some(node) = open.pop() {
                if core::mem::replace(&mut expanded[node], true) {
                    continue;
                }
                let costs = self.expand(graph, &mut known, node);
                meter.states(known.len())?;
                meter.store(112 + size_of_val(&costs.steps[..]) + size_of_val(known.get(node)))?;
                meter.work(64 * costs.steps.len())?;
                for step in &costs.steps {
                    if step.read.is_some() { &mut after_a_letter } else { &mut open }.push(step.to);
                }
                nodes.resize_with(known.len(), Costs::default);
                expanded.resize(known.len(), false);
                nodes[node] = costs;
            }
            // Now the product has every run on at most `length` letters.
            let is_whole = after_a_letter.is_empty();
            if is_whole || nodes.len() >= next_search {
                let trail = first_negative_path(&nodes, &start, graph.limits)?;
                if is_whole || trail.as_ref().is_some_and(|trail| trail.input.len() <= length) {
                    return Ok(trail);
                }
                next_search = 4 * nodes.len();
            }
            (open, length) = (after_a_letter, length + 1);
        }
    }

    /// A lightest rival of `output`, by a search over places and carries that takes zeros first.
    fn lightest(&self, output: &[Sym]) -> Option<Vec<Column>> {
        let mut open = VecDeque::from([(0, self.zero.clone(), None)]);
        // For each place and carry that is settled, the one before it and the digit between.
        let (mut settled, mut links) = (Interner::new(), Vec::<Option<(usize, &Column)>>::new());
        while let Some((place, carry, link)) = open.pop_front() {
            let (number, new) = settled.intern(&[&[place as i64], &carry[..]].concat());
            if !new {
                continue;
            }
            links.push(link);
            if place == output.len() && carry == self.zero {
                let back = core::iter::successors(link, |&(before, _)| links[before])
                    .map(|(_, digit)| digit);
                let mut rival =
                    back.skip_while(|digit| **digit == self.zero).cloned().collect_vec();
                rival.reverse();
                return Some(rival);
            }
            let written = output.get(place).map_or(&self.zero, |sym| &self.written[sym.index()]);
            for (digit, carry) in self.answers(&carry, written) {
                let next = (output.len().min(place + 1), carry, Some((number, digit)));
                if *digit == self.zero { open.push_front(next) } else { open.push_back(next) }
            }
        }
        None
    }

    fn lighter_rival(&self, graph: &Graph) -> Result<Option<Finding>, Error> {
        let Some(trail) = self.first_beaten(graph)? else { return Ok(None) };
        let output = trail.output(graph, 0);
        let rival = self.lightest(&output).ok_or_else(|| {
            Error::invalid(
                "the search for a lighter expansion contradicts itself; please report this",
            )
        })?;
        let ours: i64 = output.iter().map(|sym| is_nonzero(&self.written[sym.index()])).sum();
        let theirs: i64 = rival.iter().map(|column| is_nonzero(column)).sum();
        let show =
            |column: &Column| show_numbers(&column.iter().map(|&digit| digit.into()).collect_vec());
        let rival = rival.iter().map(show).collect::<Vec<String>>().join(", ");
        let after =
            format!("of weight {ours}, but [{rival}] has the same value and weight {theirs}");
        let fault = Fault::Numbers("gives the".into(), after);
        Ok(Some(Finding::new(fault, trail.input, [Some(output), None])))
    }
}

/// Refuses a trim graph in which a non-zero digit can follow a `None` in its row. Elsewhere `None`
/// is as good as zero; there it would move the digit to another place.
fn refuse_gaps<D: Digit>(graph: &Graph, letters: &[D], table: &DigitTable) -> Result<(), Error> {
    // Each output, with the state that it is written from and the one that comes after it.
    let mut words = Vec::new();
    for state in graph.states() {
        for edge in &graph[state].edges {
            words.push((state, graph.word(&edge.output), Some(edge.to)));
        }
        if let Some(last) = graph.final_word(state) {
            words.push((state, last, None));
        }
    }
    for row in 0..table.rows.unwrap_or(0) {
        let digits = table.row(row);
        let digit = |sym: &Sym| digits[sym.index()].as_ref();
        let nonzero = |sym: &Sym| digit(sym).is_some_and(|digit| !digit.is_zero());
        let writes_on = |word: &[Sym]| word.iter().any(nonzero);
        let writing =
            words.iter().filter(|(_, word, _)| writes_on(word)).map(|(from, ..)| from.index());
        let unfinished = graph.predecessors(|_| true).reached_from(writing.collect_vec());
        for &(_, word, to) in &words {
            let Some(gap) = word.iter().position(|sym| digit(sym).is_none()) else {
                continue;
            };
            if writes_on(&word[gap..]) || to.is_some_and(|to| unfinished[to.index()]) {
                return Err(Error::invalid(format!(
                    "a non-zero digit can follow the `None` of {:?}, so the output has no columns to weigh",
                    letters[word[gap].index()]
                )));
            }
        }
    }
    Ok(())
}

/// Digits of up to 32 bits, which keeps every carry far from overflow. `None` counts as zero.
fn columns(table: &DigitTable) -> Result<Vec<Column>, Error> {
    let small = |digit: &Option<num_bigint::BigInt>| match digit {
        None => Ok(0),
        Some(digit) => (digit.to_i32().map(i64::from))
            .ok_or_else(|| Error::DoesNotFit { letter: format!("{digit}"), target: "i32" }),
    };
    let mut columns = Vec::new();
    for rows in table.letters() {
        columns.push(rows.iter().map(small).try_collect_vec()?);
    }
    Ok(columns)
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: crate::Letter, O: Digit> Transducer<I, O> {
    /// Whether no expansion in `base` with the given `digits` and zero, of whatever length, has the
    /// value of one of the machine's outputs and fewer non-zero digits. For tuples, the weight is
    /// the number of columns that are not all zero. A `None` may only come after the last non-zero
    /// digit of its row.
    pub fn has_minimal_weight<D: Digit>(
        &self,
        digits: impl IntoIterator<Item = D>,
        base: i64,
    ) -> Result<Verdict<I, O>, Error> {
        require_base(base)?;
        let graph = self.graph.for_weighing()?;
        let ours = DigitTable::written(&graph, self.writes.letters())?;
        let digits = digits.into_iter().collect_vec();
        let theirs = DigitTable::new(&digits, &vec![true; digits.len()])?;
        let (written, mut allowed) = (columns(&ours)?, columns(&theirs)?);
        let rows = ours.rows.or(theirs.rows).unwrap_or(1);
        if let Some(odd) = allowed.iter().find(|column| column.len() != rows) {
            let reason =
                format!("the machine writes {rows} numbers, but the digits are for {}", odd.len());
            return Err(Error::invalid(reason));
        }
        allowed.push(vec![0; rows]);
        let mut rivals = Rivals {
            base,
            classes: Interner::new(),
            digits: Vec::new(),
            written,
            zero: vec![0; rows],
        };
        for column in allowed {
            let (class, _) = rivals.classes.intern(&rivals.residues(&column));
            rivals.digits.resize(rivals.classes.len(), Vec::new());
            rivals.digits[class].push(column);
        }
        refuse_gaps(&graph, self.writes.letters(), &ours)?;
        Ok(self.verdict(rivals.lighter_rival(&graph)?.as_ref()))
    }
}
