//! Equivalence, inclusion and totality.

use alloc::{vec, vec::Vec};

use super::delay::{Delay, TwoDelays};
use super::search::{Search, Steps, Written, first_witness};
use super::witness::{Fault, Finding, verdict};
use crate::graph::{Edge, Graph, Label, Node, StateId, Sym};
use crate::{Error, Letter, Transducer, Verdict};

/// Finds an input that `left` accepts and for which `right` does not give the same output.
///
/// Both are trim, no label of `left` has several letters, and `right` is deterministic.
struct Inclusion<'a> {
    left: &'a Graph,
    right: &'a Graph,
    delays: TwoDelays,
}

impl Search for Inclusion<'_> {
    /// The right state is `None` once that machine has rejected.
    type Config = (StateId, Option<StateId>, Delay);

    fn successors(
        &self,
        (p, q, delay): &Self::Config,
        next: &mut Steps<Self>,
    ) -> Result<(), Error> {
        for ours in &self.left[*p].edges {
            let theirs = q.and_then(|q| match ours.input.letter() {
                Some(letter) => self.right[q].step(letter).copied(),
                None => Some(Edge::silent(Label::EMPTY, q)),
            });
            let delay = theirs.map_or_else(Delay::default, |theirs| {
                delay.after(self.left.word(&ours.output), self.right.word(&theirs.output))
            });
            let to = (ours.to, theirs.map(|edge| edge.to), delay);
            next.push(ours.input.letter(), [ours.output, Label::EMPTY], to)?;
        }
        Ok(())
    }

    fn admit(&mut self, (p, q, delay): &Self::Config) -> bool {
        self.delays.admit([p.0, q.map_or(u32::MAX, |q| q.0)], delay)
    }

    fn breaks(&self, (p, q, delay): &Self::Config) -> Option<Written> {
        let ours = self.left[*p].accept?;
        let theirs = q.and_then(|q| self.right.final_word(q));
        let matched =
            theirs.is_some_and(|theirs| delay.after(self.left.word(&ours), theirs).is_none());
        (!matched).then_some([ours, Label::EMPTY])
    }

    fn heap_size((.., delay): &Self::Config) -> usize {
        delay.heap_size()
    }
}

/// An input, and an output of the left machine that the right one does not give for it.
struct Excess {
    input: Vec<Sym>,
    output: Vec<Sym>,
}

fn first_excess(left: &Graph, right: &Graph) -> Result<Option<Excess>, Error> {
    let (left, right) = (left.split_inputs(), right.trim());
    let left = left.trim();
    let start = left.initial.iter().map(|&p| (p, right.initial.first().copied(), Delay::default()));
    let mut search = Inclusion { left: &left, right: &right, delays: TwoDelays::new() };
    let trail = first_witness(&mut search, start, left.limits)?;
    Ok(trail.map(|trail| Excess { output: trail.output(&left, 0), input: trail.input }))
}

fn only_output(deterministic: &Graph, input: &[Sym]) -> Result<Option<Vec<Sym>>, Error> {
    Ok(deterministic.outputs_for(input)?.0.pop())
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// Both machines over the same alphabets.
    fn beside(&self, other: &Self) -> [Self; 2] {
        let both = self.align(other);
        [both.left, both.right].map(|graph| {
            Self::assemble(graph.into_owned(), both.reads.clone(), both.writes.clone())
        })
    }

    /// Whether both machines accept the same words and write the same for each, whatever their
    /// timing. A nondeterministic machine is determinised first.
    ///
    /// ```
    /// use fsm_runtime::generators::word;
    ///
    /// let verdict = word([1]).star().is_equivalent(&word([1, 1]).star())?;
    /// assert_eq!(verdict.witness().unwrap().input(), [1]);
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn is_equivalent(&self, other: &Self) -> Result<Verdict<I, O>, Error> {
        let [ours, theirs] = self.beside(other);
        let left = ours.graph.deterministic(ours.spelling())?;
        let right = theirs.graph.deterministic(theirs.spelling())?;
        let inputs = [first_excess(&left, &right)?, first_excess(&right, &left)?];
        let inputs = inputs.into_iter().flatten().map(|excess| excess.input);
        let Some(input) = inputs.min_by(|a, b| (a.len(), a).cmp(&(b.len(), b))) else {
            return Ok(ours.verdict(None));
        };
        let outputs = [only_output(&left, &input)?, only_output(&right, &input)?];
        Ok(ours.verdict(Some(&Finding::new(Fault::Differs, input, outputs))))
    }

    /// Whether `other` accepts every word that this machine accepts, and writes the same for it.
    /// `other` is determinised first.
    pub fn is_subset(&self, other: &Self) -> Result<Verdict<I, O>, Error> {
        let [ours, theirs] = self.beside(other);
        let right = theirs.graph.deterministic(theirs.spelling())?;
        let Some(Excess { input, output }) = first_excess(&ours.graph, &right)? else {
            return Ok(ours.verdict(None));
        };
        let outputs = [Some(output), only_output(&right, &input)?];
        Ok(ours.verdict(Some(&Finding::new(Fault::Differs, input, outputs))))
    }

    /// Whether the machine accepts every word over its input alphabet.
    pub fn is_total(&self) -> Result<Verdict<I, O>, Error> {
        let mut everything = Graph::new(self.graph.limits);
        let stay = |sym| Edge { input: Label::single(sym), output: Label::EMPTY, to: StateId(0) };
        let edges = self.reads.identity().into_iter().map(stay).collect();
        everything.initial = vec![everything.push(Node { edges, accept: Some(Label::EMPTY) })];
        let inputs = self.graph.without_outputs();
        let excess = first_excess(&everything, &*inputs.deterministic(self.spelling())?)?;
        let finding =
            excess.map(|excess| Finding::new(Fault::Rejected, excess.input, [None, None]));
        Ok(verdict(finding.as_ref(), &self.reads, &self.writes))
    }
}
