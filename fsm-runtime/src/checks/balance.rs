//! Input and output as numbers: what the claims about values and about residues have in common.

use alloc::{format, string::String, vec::Vec};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::digit::{Digit, DigitTable, require_base};
use super::search::{Search, Steps, Trail};
use crate::Error;
use crate::collect::Collect;
use crate::graph::{Graph, Label, StateId, Sym};

/// After reading the number `x` in `n` digits and writing `y` in `m`, this is
/// `[factor·x - y, factor·base^n, base^m]`, up to a common factor. A step is a linear map of it.
pub(super) type Balance = [BigInt; 3];

pub(super) fn heap_size(balance: &Balance) -> usize {
    balance.iter().map(|entry| entry.bits() as usize / 8).sum()
}

/// Linearly independent vectors, in echelon form.
#[derive(Clone, Default)]
pub(super) struct Span(Vec<[BigInt; 3]>);

impl Span {
    pub fn basis(&self) -> &[[BigInt; 3]] {
        &self.0
    }

    pub fn is_full(&self) -> bool {
        self.0.len() == 3
    }

    /// Adds a vector unless it is a rational combination of the others, and says whether it did.
    pub fn insert(&mut self, vector: &[BigInt; 3]) -> bool {
        if self.is_full() || self.0.first() == Some(vector) {
            return false;
        }
        let mut rest = vector.clone();
        for known in &self.0 {
            if let Some(pivot) = known.iter().position(|entry| !entry.is_zero()) {
                rest = [0, 1, 2].map(|at| &rest[at] * &known[pivot] - &known[at] * &rest[pivot]);
            }
        }
        let independent = rest.iter().any(|entry| !entry.is_zero());
        self.0.extend(independent.then_some(rest));
        independent
    }
}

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

/// One of the numbers that a machine reads, and the one that it writes for it.
pub(super) struct Row {
    read: Vec<Option<BigInt>>,
    written: Vec<Option<BigInt>>,
    base: BigInt,
}

impl Row {
    /// The steps of a search that keeps a state and its balance.
    pub fn push_successors<S: Search<Config = (StateId, Balance)>>(
        &self,
        graph: &Graph,
        (state, balance): &S::Config,
        next: &mut Steps<S>,
    ) -> Result<(), Error> {
        for edge in &graph[*state].edges {
            let balance = self.after(balance, graph.word(&edge.input), graph.word(&edge.output));
            next.push(edge.input.letter(), [edge.output, Label::EMPTY], (edge.to, balance))?;
        }
        Ok(())
    }

    /// The value of an input, and the base to its number of digits.
    pub fn input(&self, word: &[Sym]) -> (BigInt, BigInt) {
        numeral(word, &self.read, &self.base)
    }

    /// The same for an output.
    pub fn output(&self, word: &[Sym]) -> (BigInt, BigInt) {
        numeral(word, &self.written, &self.base)
    }

    pub fn after(
        &self,
        [gap, reading, writing]: &Balance,
        input: &[Sym],
        output: &[Sym],
    ) -> Balance {
        let (x, n) = self.input(input);
        let (y, m) = self.output(output);
        let gap = gap + reading * x - writing * y;
        if n == m && gap.is_multiple_of(&n) {
            return [gap / n, reading.clone(), writing.clone()];
        }
        let mut next = [gap, reading * n, writing * m];
        while next.iter().all(|entry| entry.is_multiple_of(&self.base)) {
            for entry in &mut next {
                *entry /= &self.base;
            }
        }
        next
    }
}

/// A run that breaks a claim, with the numbers in each row.
pub(super) struct Mismatch {
    pub input: Vec<Sym>,
    pub output: Vec<Sym>,
    pub read: Vec<BigInt>,
    pub written: Vec<BigInt>,
    /// The base to the number of digits read.
    pub moduli: Vec<BigInt>,
}

/// All the numbers that a machine reads and writes.
pub(super) struct Rows {
    rows: Vec<Row>,
    /// How many are read: one for each row, or one for all.
    pub inputs: usize,
}

impl Rows {
    pub fn new<I: Digit, O: Digit>(
        graph: &Graph,
        reads: &[I],
        writes: &[O],
        base: i64,
    ) -> Result<Self, Error> {
        require_base(base)?;
        Self::paired(&DigitTable::read(graph, reads)?, &DigitTable::written(graph, writes)?, base)
    }

    fn paired(read: &DigitTable, written: &DigitTable, base: i64) -> Result<Self, Error> {
        let inputs = read.rows.unwrap_or(1);
        let outputs = written.rows.unwrap_or(inputs);
        if inputs == 0 || outputs == 0 || (inputs != outputs && inputs != 1) {
            return Err(Error::invalid(format!(
                "the machine reads {inputs} numbers but writes {outputs}"
            )));
        }
        let row = |at| Row { read: read.row(at), written: written.row(at), base: base.into() };
        Ok(Self { rows: (0..outputs).map(row).collect_vec(), inputs })
    }

    /// Searches each row of a [searchable](Graph::searchable) graph, and takes the first input found.
    pub fn first_mismatch(
        &self,
        graph: &Graph,
        search: &dyn Fn(&Row) -> Result<Option<Trail>, Error>,
    ) -> Result<Option<Mismatch>, Error> {
        graph.refuse_silent_cycles()?;
        let mut first: Option<Trail> = None;
        for row in &self.rows {
            let Some(trail) = search(row)? else { continue };
            let is_earlier = |first: &Trail| {
                (trail.input.len(), &trail.input) < (first.input.len(), &first.input)
            };
            if first.as_ref().is_none_or(is_earlier) {
                first = Some(trail);
            }
        }
        let Some(trail) = first else { return Ok(None) };
        let (output, input) = (trail.output(graph, 0), trail.input);
        let (mut read, mut written, mut moduli) = (Vec::new(), Vec::new(), Vec::new());
        for row in &self.rows {
            let (value, modulus) = row.input(&input);
            read.push(value);
            moduli.push(modulus);
            written.push(row.output(&output).0);
        }
        Ok(Some(Mismatch { input, output, read, written, moduli }))
    }
}

pub(super) fn show_numbers(numbers: &[BigInt]) -> String {
    let list = numbers.iter().map(|number| format!("{number}")).collect_vec().join(", ");
    if numbers.len() == 1 { list } else { format!("({list})") }
}
