//! The owned machine: a [`Graph`] and the letters behind its numbers.

mod alphabet;
mod edit;
mod explore;
mod inspect;
mod language;
#[cfg(feature = "__compiler")]
mod numbered;
mod order;
mod run;

use alloc::{borrow::Cow, boxed::Box, collections::BTreeMap, string::ToString, vec::Vec};
use core::fmt;

pub(crate) use alphabet::Alphabet;
pub use alphabet::Letter;
pub use explore::Exploration;
pub use inspect::Transition;
pub use language::Language;
pub use run::{Run, Stream};
#[cfg(feature = "__compiler")]
pub use {
    explore::Stopped,
    numbered::{Move, Numbered, Reach},
};

use crate::graph::{Edge, Graph, Node, StateId, Sym};
use crate::{Error, Limits, NoOutput, Table};

/// A finite state machine that reads words of `I` and writes words of `O`.
///
/// It may be nondeterministic: it can have several initial states, and a transition can read and
/// write any number of letters. A final state has a final output, written when the input ends.
/// Operations leave their operands alone and return a new machine.
///
/// ```
/// use fsm_runtime::{Transducer, generators};
///
/// // Multiplies a binary number by three; the state is the carry.
/// let step = |&carry: &i32, &bit: &i32| Some(((3 * bit + carry) / 2, [(3 * bit + carry) % 2]));
/// let triple = Transducer::from_fn(0..=1, 0, step, |&carry| (carry == 0).then_some([]))?.pad(0)?;
/// assert_eq!(triple.run([0, 1, 1, 1])?, [0, 1, 0, 1, 0, 1]);
///
/// let nine = triple.then(&triple)?;
/// assert_eq!(nine.run([1])?, [1, 0, 0, 1]);
/// assert!(!nine.is_equivalent(&generators::identity(0..=1))?.holds());
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[derive(Clone)]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct Transducer<I, O> {
    pub(crate) graph: Graph,
    pub(crate) reads: Alphabet<I>,
    pub(crate) writes: Alphabet<O>,
    /// The named states among the first `indexed`; filled when states are added by name.
    by_name: BTreeMap<Box<str>, StateId>,
    indexed: usize,
}

/// A machine that only accepts or rejects: a [`Transducer`] that has nothing to write.
///
/// ```
/// use fsm_runtime::generators::{empty_word, word};
///
/// let blocks = word([0]).union(&word([1, 0])).star();
/// let no_adjacent_ones = blocks.concat(&word([1]).union(&empty_word())).minimize()?;
/// assert_eq!(no_adjacent_ones.state_count(), 2);
/// assert!(no_adjacent_ones.accepts([1, 0, 1]) && !no_adjacent_ones.accepts([0, 1, 1]));
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub type Automaton<L> = Transducer<L, NoOutput>;

/// Two graphs over the same alphabets.
pub(crate) struct Aligned<'a, I, O> {
    pub left: Cow<'a, Graph>,
    pub right: Cow<'a, Graph>,
    pub reads: Alphabet<I>,
    pub writes: Alphabet<O>,
}

impl<I, O> Transducer<I, O> {
    pub(crate) fn assemble(graph: Graph, reads: Alphabet<I>, writes: Alphabet<O>) -> Self {
        Self { graph, reads, writes, by_name: BTreeMap::new(), indexed: 0 }
    }

    /// The same machine with other [`Limits`], which every machine made from it inherits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.graph.limits = limits;
        self
    }

    pub(crate) fn check(&self, state: StateId) -> Result<StateId, Error> {
        if state.index() < self.graph.len() {
            Ok(state)
        } else {
            Err(Error::UnknownState { state: state.to_string() })
        }
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// Another graph over this machine's alphabets.
    pub(crate) fn with_graph(&self, graph: Graph) -> Self {
        Self::assemble(graph, self.reads.clone(), self.writes.clone())
    }

    pub(crate) fn align<'a>(&'a self, other: &'a Self) -> Aligned<'a, I, O> {
        let (reads, our_inputs, their_inputs) = self.reads.merge(&other.reads);
        let (writes, our_outputs, their_outputs) = self.writes.merge(&other.writes);
        Aligned {
            left: self.graph.renumber_letters(&our_inputs, &our_outputs),
            right: other.graph.renumber_letters(&their_inputs, &their_outputs),
            reads,
            writes,
        }
    }

    pub(crate) fn input_sym(&self, letter: &I) -> Result<Sym, Error> {
        let unknown = || Error::UnknownLetter { letter: alloc::format!("{letter:?}") };
        self.reads.find(letter).ok_or_else(unknown)
    }

    /// Puts the output alphabet in ascending order, and the input alphabet too if asked.
    pub(crate) fn sorted(mut self, inputs_too: bool) -> Self {
        let inputs = if inputs_too { self.reads.sort() } else { self.reads.identity() };
        if let Cow::Owned(graph) = self.graph.renumber_letters(&inputs, &self.writes.sort()) {
            self.graph = graph;
        }
        self
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
impl<I: Letter, O: Letter> Table<I, O> {
    /// An owned copy of the machine, with the same state numbers and names.
    #[must_use]
    pub fn to_transducer(&self) -> Transducer<I, O> {
        let mut graph = Graph::new(Limits::new());
        let mut writes = Alphabet::from_distinct(self.output_alphabet().to_vec());
        let mut labels = Vec::new();
        while let Some(word) = self.parts.word(labels.len()) {
            labels.push(graph.words.label(&writes.intern_all(word.iter().cloned())));
        }
        for state in 0..self.state_count() {
            let row = self.parts.starts[state] as usize..self.parts.starts[state + 1] as usize;
            let edges = row.map(|edge| self.parts.edge(edge)).map(|[letter, to, word]| Edge {
                input: graph.words.label(&[Sym::new(letter)]),
                output: labels[word],
                to: StateId::new(to),
            });
            let accept = labels.get(self.parts.finals[state] as usize).copied();
            let node = Node { edges: edges.collect(), accept };
            let id = graph.push(node);
            graph.set_name(id, self.state_name(state));
        }
        graph.initial.push(StateId(0));
        Transducer::assemble(graph, Alphabet::from_distinct(self.input_alphabet().to_vec()), writes)
    }

    /// The automaton that accepts the same inputs.
    #[must_use]
    pub fn to_automaton(&self) -> Automaton<I> {
        self.to_transducer().inputs()
    }
}

/// Lists the transitions, one a line.
impl<I: Letter, O: Letter> fmt::Debug for Transducer<I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = &self.graph;
        let initial: Vec<_> = graph.initial.iter().map(|&state| graph.name(state)).collect();
        write!(f, "{} states, initial: {}", graph.len(), initial.join(", "))?;
        for t in self.transitions() {
            let (from, to) = (graph.name(t.from), graph.name(t.to));
            write!(f, "\n({from}, {:?}) => ({to}, {:?})", t.input, t.output)?;
        }
        for state in self.states() {
            if let Some(output) = self.final_output(state) {
                write!(f, "\nfinal {} => {output:?}", graph.name(state))?;
            }
        }
        Ok(())
    }
}

/// Equal machines have the same states in the same order, with the same names, flags and
/// transitions; letters that no transition uses, and limits, do not count. To compare behaviour, use
/// [`Transducer::is_equivalent`].
impl<I: Letter, O: Letter> PartialEq for Transducer<I, O> {
    fn eq(&self, other: &Self) -> bool {
        let Aligned { left, right, .. } = self.align(other);
        // Compiled only where it is used.
        #[inline]
        fn row(graph: &Graph, state: StateId) -> impl PartialEq {
            let mut edges: Vec<_> = (graph[state].edges.iter())
                .map(|edge| (graph.word(&edge.input), graph.word(&edge.output), edge.to))
                .collect();
            edges.sort_unstable();
            (graph.name(state), graph.final_word(state), edges)
        }
        left.len() == right.len()
            && left.initial == right.initial
            && left.states().all(|state| row(&left, state) == row(&right, state))
    }
}

impl<I: Letter, O: Letter> Eq for Transducer<I, O> {}
