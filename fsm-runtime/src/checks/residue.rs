//! Whether an input of `n` digits and its output are equal modulo `base^n`.
//!
//! Divide the [`Balance`] by its second entry. The claim is that the first entry is then an integer at
//! the end. Each way to go on from a state to the end is a linear function of this vector, so if it
//! gives an integer for some vectors, it does for all their combinations with integer coefficients. A
//! state is therefore visited only with vectors that enlarge its lattice.
//!
//! That alone need not end: if the output falls ever further behind, the third entry becomes an ever
//! smaller fraction. So each vector is first reduced to what the ways on from its state can see of it,
//! its values under a basis of their functions. If the claim holds, these values have bounded
//! denominators, and a lattice of such vectors can grow only finitely often.

use alloc::{collections::VecDeque, format, vec, vec::Vec};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::balance::{Balance, Mismatch, Row, Rows, Span, heap_size, show_numbers};
use super::digit::Digit;
use super::search::{Search, Steps, Written, first_witness};
use super::witness::{Fault, Finding};
use crate::collect::Collect;
use crate::graph::{Graph, Label, StateId};
use crate::{Error, Transducer, Verdict};

/// For each state, the span of the functions that give the first entry at the end from the balance there.
fn continuations(graph: &Graph, row: &Row) -> Result<Vec<Span>, Error> {
    let mut meter = graph.limits.meter();
    let incoming = graph.incoming();
    let mut spans = vec![Span::default(); graph.len()];
    let mut queue = VecDeque::new();
    for state in graph.states() {
        if let Some(last) = graph.final_word(state) {
            let function = [BigInt::one(), BigInt::zero(), -row.output(last).0];
            spans[state.index()].insert(&function);
            queue.push_back((state, function));
        }
    }
    while let Some((state, [gap, reading, writing])) = queue.pop_front() {
        for &(from, edge) in &incoming[state.index()] {
            if spans[from.index()].is_full() {
                continue;
            }
            let (x, n) = row.input(graph.word(&edge.input));
            let (y, m) = row.output(graph.word(&edge.output));
            let earlier = [gap.clone(), &gap * x + &reading * n, &writing * m - &gap * y];
            meter.work(64 + heap_size(&earlier))?;
            if spans[from.index()].insert(&earlier) {
                meter.store(2 * (size_of::<Balance>() + heap_size(&earlier)))?;
                queue.push_back((from, earlier));
            }
        }
    }
    Ok(spans)
}

/// The combinations, with integer coefficients, of some vectors of fractions.
#[derive(Clone)]
struct Lattice {
    /// The numerators of a basis. Vector `i` is zero before entry `i`, and all zero if it is there too.
    basis: [[BigInt; 3]; 3],
    /// Positive, and common to all.
    denominator: BigInt,
}

impl Lattice {
    fn new() -> Self {
        Self { basis: Default::default(), denominator: BigInt::one() }
    }

    /// Adds a vector, and says whether the lattice has grown. Denominators are powers of one base.
    fn insert(&mut self, mut vector: [BigInt; 3], denominator: BigInt) -> bool {
        if denominator > self.denominator {
            let factor = &denominator / &self.denominator;
            for entry in self.basis.as_flattened_mut() {
                *entry *= &factor;
            }
            self.denominator = denominator;
        } else if denominator < self.denominator {
            let factor = &self.denominator / denominator;
            for entry in &mut vector {
                *entry *= &factor;
            }
        }
        let mut has_grown = false;
        for (at, known) in self.basis.iter_mut().enumerate() {
            // Euclid's algorithm on this entry, with the later ones carried along.
            while !vector[at].is_zero() {
                if !known[at].is_zero() {
                    let times = &vector[at] / &known[at];
                    for later in at..3 {
                        vector[later] -= &times * &known[later];
                    }
                }
                if !vector[at].is_zero() {
                    core::mem::swap(known, &mut vector);
                    has_grown = true;
                }
            }
        }
        has_grown
    }
}

struct Residue<'a> {
    graph: &'a Graph,
    row: &'a Row,
    continuations: Vec<Span>,
    /// For each state, what its continuations see of the admitted balances.
    lattices: Vec<Lattice>,
    /// For each state, the balance that came last. Most machines bring the same one again and again.
    latest: Vec<Balance>,
}

impl Search for Residue<'_> {
    type Config = (StateId, Balance);

    fn successors(&mut self, from: &Self::Config, next: &mut Steps<Self>) -> Result<(), Error> {
        self.row.push_successors::<Self>(self.graph, from, next)
    }

    fn admit(&mut self, (state, balance): &Self::Config) -> bool {
        if self.latest[state.index()] == *balance {
            return false;
        }
        self.latest[state.index()].clone_from(balance);
        let mut seen: [BigInt; 3] = Default::default();
        for (value, function) in seen.iter_mut().zip(self.continuations[state.index()].basis()) {
            *value = function.iter().zip(balance).map(|(a, b)| a * b).sum();
        }
        // A lattice has the negative of each of its vectors, so the sign does not matter.
        self.lattices[state.index()].insert(seen, balance[1].abs())
    }

    fn breaks(&self, (state, balance): &Self::Config) -> Option<Written> {
        let last = self.graph[*state].accept?;
        let [gap, modulus, _] = self.row.after(balance, &[], self.graph.word(&last));
        (!gap.is_multiple_of(&modulus)).then_some([last, Label::EMPTY])
    }

    fn heap_size((_, balance): &Self::Config) -> usize {
        heap_size(balance)
    }
}

fn wrong_residue(graph: &Graph, rows: &Rows) -> Result<Option<Finding>, Error> {
    let mismatch = rows.first_mismatch(graph, &|row| {
        let mut search = Residue {
            graph,
            row,
            continuations: continuations(graph, row)?,
            lattices: vec![Lattice::new(); graph.len()],
            latest: vec![Balance::default(); graph.len()],
        };
        let at_start = |&state| (state, [BigInt::zero(), BigInt::one(), BigInt::one()]);
        first_witness(&mut search, graph.initial.iter().map(at_start), graph.limits)
    })?;
    let Some(Mismatch { input, output, read, written, moduli }) = mismatch else { return Ok(None) };
    let moduli = moduli[..rows.inputs].iter().map(BigInt::abs).collect_vec();
    let fault = Fault::Numbers(
        format!("is {}, but the", show_numbers(&read[..rows.inputs])),
        format!("is {}, which differs modulo {}", show_numbers(&written), show_numbers(&moduli)),
    );
    Ok(Some(Finding::new(fault, input, [Some(output), None])))
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Digit, O: Digit> Transducer<I, O> {
    /// Whether every accepted input of *n* digits and its output are equal modulo `base`<sup>*n*</sup>.
    /// This is [`preserves_value`](Self::preserves_value) for a machine that drops its last carry.
    /// Tuples are compared row by row, as there.
    ///
    /// ```
    /// use fsm_runtime::Transducer;
    ///
    /// // Octal digits from -4 to 3, with no digit for the last carry.
    /// let step = |&carry: &i32, &digit: &i32| {
    ///     let next = i32::from(digit + carry >= 4);
    ///     Some((next, [digit + carry - 8 * next]))
    /// };
    /// let balanced = Transducer::from_fn(0..8, 0, step, |_| Some([]))?;
    /// assert!(balanced.preserves_residue(8)?.holds() && !balanced.preserves_value(8)?.holds());
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn preserves_residue(&self, base: i64) -> Result<Verdict<I, O>, Error> {
        let graph = self.graph.searchable();
        let rows = Rows::new(&graph, self.reads.letters(), self.writes.letters(), base)?;
        Ok(self.verdict(wrong_residue(&graph, &rows)?.as_ref()))
    }
}
