//! Machines that run side by side on one input.

use alloc::{vec, vec::Vec};

use crate::graph::{Edge, Graph, Interner, Label, Node, StateId, Sym, Words};
use crate::limits::product;
use crate::machine::{Aligned, Alphabet};
use crate::{Error, Letter, Limit, Transducer, Transition};

/// The reachable pairs of states of two graphs, and the graph being built on them.
pub(super) struct Pairs {
    known: Interner<u32>,
    pub words: Words,
}

impl Pairs {
    pub fn state(&mut self, left: StateId, right: StateId) -> StateId {
        StateId::new(self.known.intern(&[left.0, right.0]).0)
    }

    /// A final state without edges that belongs to no pair.
    pub fn end(&mut self) -> StateId {
        StateId::new(self.known.intern(&[]).0)
    }

    /// Asks `expand` for the node of each reachable pair.
    pub fn build(
        left: &Graph,
        right: &Graph,
        mut expand: impl FnMut(&mut Self, StateId, StateId) -> Result<Node, Error>,
    ) -> Result<Graph, Error> {
        let mut meter = left.limits.meter();
        left.limits.require(Limit::States, product(&[left.initial.len(), right.initial.len()]))?;
        let mut this = Self { known: Interner::new(), words: Words::new() };
        let mut graph = Graph::new(left.limits);
        for &p in &left.initial {
            for &q in &right.initial {
                graph.initial.push(this.state(p, q));
            }
        }
        while graph.len() < this.known.len() {
            let mut node = match *this.known.get(graph.len()) {
                [p, q] => expand(&mut this, StateId(p), StateId(q))?,
                _ => Node { edges: Vec::new(), accept: Some(Label::EMPTY) },
            };
            node.tidy();
            let mut written = 0;
            for edge in &node.edges {
                written += this.words.get(&edge.output).len();
            }
            meter.states(this.known.len())?;
            meter.store(32 + node.size() + written * size_of::<Sym>())?;
            meter.work(16 * (1 + node.edges.len()) + written)?;
            graph.push(node);
        }
        graph.words = this.words;
        graph.name_pairs(left, right, &this.known);
        Ok(graph)
    }
}

/// Both graphs on the same letters. `combine` makes one output of two, or drops the step.
fn in_step(
    left: &Graph,
    right: &Graph,
    mut combine: impl FnMut(&mut Words, &[Sym], &[Sym]) -> Option<Label>,
) -> Result<Graph, Error> {
    let (left, right) = (left.letter_by_letter()?, right.letter_by_letter()?);
    Pairs::build(&left, &right, |pairs, p, q| {
        let mut node = Node { edges: Vec::with_capacity(left[p].edges.len()), accept: None };
        if let (Some(ours), Some(theirs)) = (left.final_word(p), right.final_word(q)) {
            node.accept = combine(&mut pairs.words, ours, theirs);
        }
        for ours in &left[p].edges {
            for theirs in right[q].reading(ours.input) {
                let words = (left.word(&ours.output), right.word(&theirs.output));
                if let Some(output) = combine(&mut pairs.words, words.0, words.1) {
                    node.edges.push(Edge {
                        input: ours.input,
                        output,
                        to: pairs.state(ours.to, theirs.to),
                    });
                }
            }
            left.limits.meter().store(node.size())?;
        }
        Ok(node)
    })
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// For automata, the words that both accept. For transducers, the runs on which both write the
    /// same at every step.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        let Aligned { left, right, reads, writes } = self.align(other);
        let graph = in_step(&left, &right, |words, ours, theirs| {
            (ours == theirs).then(|| words.label(ours))
        })?;
        Ok(Self::assemble(graph, reads, writes))
    }

    /// Both machines on one input. Each step pairs their outputs letter by letter, and so does the
    /// end; the shorter output is filled up with `None`.
    #[allow(clippy::type_complexity, reason = "an alias would hide the letter type")]
    pub fn product<P: Letter + Ord>(
        &self,
        other: &Transducer<I, P>,
    ) -> Result<Transducer<I, (Option<O>, Option<P>)>, Error>
    where
        O: Ord,
    {
        let (reads, ours, theirs) = self.reads.merge(&other.reads);
        let left = self.graph.renumber_letters(&ours, &self.writes.identity());
        let right = other.graph.renumber_letters(&theirs, &other.writes.identity());
        let mut writes = Alphabet::new([]);
        let graph = in_step(&left, &right, |words, ours, theirs| {
            let zipped = (0..ours.len().max(theirs.len())).map(|at| {
                let first = ours.get(at).map(|&sym| self.writes.letter(sym).clone());
                (first, theirs.get(at).map(|&sym| other.writes.letter(sym).clone()))
            });
            Some(words.label(&writes.intern_all(zipped)))
        })?;
        Ok(Transducer::assemble(graph, reads, writes).sorted(false))
    }

    /// The most general product, on the reachable pairs of states. `step` gives the input and output
    /// for a pair of transitions, or `None` to leave it out; `finish` does so for a pair of final
    /// outputs.
    pub fn product_with<J: Letter, P: Letter, K: Letter + Ord, Q: Letter + Ord>(
        &self,
        other: &Transducer<J, P>,
        mut step: impl FnMut(&Transition<I, O>, &Transition<J, P>) -> Option<(Vec<K>, Vec<Q>)>,
        mut finish: impl FnMut(&[O], &[P]) -> Option<Vec<Q>>,
    ) -> Result<Transducer<K, Q>, Error> {
        let (mut reads, mut writes) = (Alphabet::new([]), Alphabet::new([]));
        let graph = Pairs::build(&self.graph, &other.graph, |pairs, p, q| {
            let last =
                self.final_output(p).zip(other.final_output(q)).and_then(|(a, b)| finish(&a, &b));
            let accept = last.map(|word| pairs.words.label(&writes.intern_all(word)));
            let mut edges = vec![];
            let mut meter = self.graph.limits.meter();
            for ours in self.transitions_from(p) {
                for theirs in other.transitions_from(q) {
                    meter.work(16)?;
                    if let Some((input, output)) = step(&ours, &theirs) {
                        meter.store(
                            size_of::<Edge>() + size_of_val(&input[..]) + size_of_val(&output[..]),
                        )?;
                        let input = pairs.words.label(&reads.intern_all(input));
                        let output = pairs.words.label(&writes.intern_all(output));
                        edges.push(Edge { input, output, to: pairs.state(ours.to, theirs.to) });
                    }
                }
            }
            Ok(Node { edges, accept })
        })?;
        Ok(Transducer::assemble(graph, reads, writes).sorted(true))
    }
}
