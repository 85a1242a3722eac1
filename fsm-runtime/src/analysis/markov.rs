//! Markov chains whose transitions write.

use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};
use core::fmt::{self, Display};

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::chain::{Chain, Finals, Move, weights};
use super::solve::Vector;
use crate::graph::{Label, StateId};
use crate::{Error, Letter, Transducer, Transition};

/// The probability of each target and output, for one state.
type Row = BTreeMap<(StateId, Label), BigRational>;

/// A machine whose transitions are taken at random. Transitions with the same ends and the same
/// output are one, with the sum of their probabilities.
///
/// ```
/// use fsm_runtime::analysis::fraction;
/// use fsm_runtime::generators::count_occurrences;
///
/// // A fair coin takes six throws, on average, to show heads twice in a row.
/// let coin = [fraction(1, 2).unwrap(), fraction(1, 2).unwrap()];
/// let chain = count_occurrences("HH".chars(), ['H', 'T']).markov_chain(&coin)?;
/// let time = chain.waiting_time(|&found| found == 1)?.unwrap();
/// assert_eq!(time.expectation.to_string(), "6");
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct MarkovChain<O> {
    /// Each transition reads its probability.
    machine: Transducer<BigRational, O>,
}

/// The number of steps up to and including the first that writes a wanted letter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WaitingTime {
    /// Its mean.
    pub expectation: BigRational,
    /// Its variance.
    pub variance: BigRational,
}

impl<O: Letter + Ord> MarkovChain<O> {
    /// A chain from its initial state and transitions `(from, to, probability, output)`. It is an
    /// error if the probabilities that leave a state do not add up to 1.
    pub fn new<S: Display>(
        initial: S,
        transitions: impl IntoIterator<Item = (S, S, BigRational, Vec<O>)>,
    ) -> Result<Self, Error> {
        let mut frame = Transducer::new([]);
        frame.graph.initial = vec![frame.add_state(initial)];
        let mut rows = vec![Row::new()];
        for (from, to, probability, output) in transitions {
            if probability.is_negative() {
                return Err(Error::invalid(format!("the probability {probability} is negative")));
            }
            let (from, to) = (frame.add_state(from), frame.add_state(to));
            rows.resize(frame.state_count(), Row::new());
            *rows[from.index()].entry((to, frame.edge(to, [], output).output)).or_default() +=
                probability;
        }
        for (state, row) in frame.states().zip(&rows) {
            let total: BigRational = row.values().sum();
            if !total.is_one() {
                let state = frame.state_name(state);
                return Err(Error::invalid(format!(
                    "the probabilities at `{state}` add up to {total}, not 1"
                )));
            }
        }
        Ok(Self::from_rows(frame, rows))
    }
}

impl<O: Letter> MarkovChain<O> {
    /// Replaces the edges of `machine`, whose words the rows refer to.
    fn from_rows(mut machine: Transducer<BigRational, O>, rows: Vec<Row>) -> Self {
        for (from, row) in machine.states().zip(rows) {
            machine.graph[from].edges.clear();
            for ((to, output), probability) in row.into_iter().filter(|(_, p)| !p.is_zero()) {
                let edge = crate::graph::Edge { output, ..machine.edge(to, [probability], []) };
                machine.graph.add_edge(from, edge);
            }
        }
        Self { machine }
    }

    fn row(&self, state: StateId, target: impl Fn(StateId) -> StateId) -> Row {
        let mut row = Row::new();
        for edge in &self.machine.graph[state].edges {
            *row.entry((target(edge.to), edge.output)).or_default() +=
                self.machine.reads.letter(edge.letter());
        }
        row
    }

    /// The moves whose output `keep` approves.
    fn chain(&self, keep: impl Fn(&Label) -> bool) -> Chain {
        let graph = &self.machine.graph;
        let Vector { entries, scale } = weights(self.machine.input_alphabet());
        let moves = graph.edges().filter(|(_, edge)| keep(&edge.output)).map(|(from, edge)| Move {
            from: from.index(),
            to: edge.to.index(),
            weight: entries[edge.letter().index()].clone(),
        });
        Chain { states: graph.len(), moves: moves.collect(), scale, limits: graph.limits }
    }

    /// The number of states.
    #[must_use]
    pub fn state_count(&self) -> usize {
        self.machine.state_count()
    }

    /// The name of a state.
    #[must_use]
    pub fn state_name(&self, state: StateId) -> String {
        self.machine.state_name(state)
    }

    /// All transitions. The input of each is one letter, its probability.
    pub fn transitions(&self) -> impl Iterator<Item = Transition<BigRational, O>> {
        self.machine.transitions()
    }

    /// How often each state is visited in the long run. There must be one final component.
    pub fn stationary_distribution(&self) -> Result<Vec<BigRational>, Error> {
        let chain = self.chain(|_| true);
        Ok(chain.stationary(chain.root(&self.machine.graph)?)?.to_fractions())
    }

    /// The time until a letter is written that is `wanted`, or `None` if that may never happen.
    pub fn waiting_time(&self, wanted: impl Fn(&O) -> bool) -> Result<Option<WaitingTime>, Error> {
        let Transducer { graph, writes, .. } = &self.machine;
        let is_quiet =
            |output: &Label| !graph.word(output).iter().any(|&sym| wanted(writes.letter(sym)));
        let start = graph.initial[0].index();
        let quiet = self.chain(is_quiet);
        let reached = quiet.successors().reached_from(alloc::vec![start]);
        let ends =
            graph.edges().filter(|(_, edge)| !is_quiet(&edge.output)).map(|(from, _)| from.index());
        let can_end =
            graph.predecessors(|edge| is_quiet(&edge.output)).reached_from(ends.collect());
        if reached.iter().zip(can_end).any(|(&reached, can_end)| reached && !can_end) {
            return Ok(None);
        }
        let system = quiet.system(|state| !reached[state], false)?;
        let mean = system.solve(&Vector {
            entries: vec![quiet.scale.clone(); graph.len()],
            scale: One::one(),
        })?;
        // T = 1 + T', so T² = 2T - 1 + T'².
        let entries =
            mean.entries.iter().map(|entry| (entry * 2 - &mean.scale) * &quiet.scale).collect();
        let square =
            system.solve(&Vector { entries, scale: mean.scale.clone() })?.get(start).rational();
        let expectation = mean.get(start).rational();
        Ok(Some(WaitingTime { variance: square - &expectation * &expectation, expectation }))
    }

    /// Merges the states from which each output and each merged target is equally likely.
    pub fn simplify(&self) -> Result<Self, Error> {
        let graph = &self.machine.graph;
        let mut meter = graph.limits.meter();
        let mut classes = vec![Some(StateId(0)); graph.len()];
        let mut count = 1;
        loop {
            meter.work(256 * graph.edge_count())?;
            let class = |state: StateId| classes[state.index()].unwrap_or(state);
            let (mut known, mut kept, mut rows) = (BTreeMap::new(), Vec::new(), Vec::new());
            let refined = graph.states().map(|state| {
                let number = known
                    .entry((class(state), self.row(state, class)))
                    .or_insert_with_key(|(_, row)| {
                        rows.push(row.clone());
                        kept.push(state);
                        StateId::new(kept.len() - 1)
                    });
                Some(*number)
            });
            classes = refined.collect();
            if core::mem::replace(&mut count, kept.len()) == kept.len() {
                return Ok(Self::from_rows(
                    self.machine.with_graph(graph.rebuild(&kept, &classes)),
                    rows,
                ));
            }
        }
    }
}

impl<O: Letter> fmt::Debug for MarkovChain<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.machine.fmt(f)
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The chain on the reachable states when letters are drawn independently, with the given
    /// probabilities in alphabet order. The machine must be deterministic and complete.
    pub fn markov_chain(&self, probabilities: &[BigRational]) -> Result<MarkovChain<O>, Error> {
        let graph = self.random(Some(weights(probabilities)), Finals::Ignored)?.graph;
        let mut rows = vec![Row::new(); graph.len()];
        for (from, edge) in graph.edges() {
            *rows[from.index()].entry((edge.to, edge.output)).or_default() +=
                &probabilities[edge.letter().index()];
        }
        let frame =
            Transducer::assemble(graph, crate::machine::Alphabet::new([]), self.writes.clone());
        Ok(MarkovChain::from_rows(frame, rows))
    }
}
