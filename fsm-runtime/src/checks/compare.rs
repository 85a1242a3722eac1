//! Equivalence, inclusion and totality.

use alloc::{vec, vec::Vec};

use super::delay::{Delay, TwoDelays};
use super::search::{Search, first_witness};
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
        &mut self,
        (p, q, delay): &Self::Config,
        next: &mut Vec<(Option<Sym>, Self::Config)>,
    ) {
        for ours in &self.left[*p].edges {
            let theirs = q.and_then(|q| match ours.input.letter() {
                Some(letter) => self.right[q].step(letter).copied(),
                None => Some(Edge::silent(Label::EMPTY, q)),
            });
            let delay = theirs.map_or_else(Delay::default, |theirs| {
                delay.after(self.left.word(&ours.output), self.right.word(&theirs.output))
            });
            next.push((ours.input.letter(), (ours.to, theirs.map(|edge| edge.to), delay)));
        }
    }

    fn admit(&mut self, (p, q, delay): &Self::Config) -> bool {
        self.delays.admit([p.0, q.map_or(u32::MAX, |q| q.0)], delay)
    }

    fn breaks(&mut self, (p, q, delay): &Self::Config) -> bool {
        let theirs = q.and_then(|q| self.right.final_word(q));
        let matched = |ours| theirs.is_some_and(|theirs| delay.after(ours, theirs).is_none());
        self.left.final_word(*p).is_some_and(|ours| !matched(ours))
    }

    fn heap_size((.., delay): &Self::Config) -> usize {
        delay.heap_size()
    }
}

fn first_excess(left: &Graph, right: &Graph) -> Result<Option<Vec<Sym>>, Error> {
    let (left, right) = (left.split_inputs(), right.trim());
    let left = left.trim();
    let start = left.initial.iter().map(|&p| (p, right.initial.first().copied(), Delay::default()));
    let mut search = Inclusion { left: &left, right: &right, delays: TwoDelays::new() };
    first_witness(&mut search, start.collect(), left.limits)
}

fn difference(left: &Graph, right: &Graph, input: Vec<Sym>) -> Result<Finding, Error> {
    let theirs = right.trim().outputs_for(&input)?.0.pop();
    let ours =
        left.trim().outputs_for(&input)?.0.into_iter().find(|ours| Some(ours) != theirs.as_ref());
    Ok(Finding::new(Fault::Differs, input, [ours, theirs]))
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
        let first = inputs.into_iter().flatten().min_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        let finding = first.map(|input| difference(&left, &right, input)).transpose()?;
        Ok(ours.verdict(finding.as_ref()))
    }

    /// Whether `other` accepts every word that this machine accepts, and writes the same for it.
    /// `other` is determinised first.
    pub fn is_subset(&self, other: &Self) -> Result<Verdict<I, O>, Error> {
        let [ours, theirs] = self.beside(other);
        let right = theirs.graph.deterministic(theirs.spelling())?;
        let input = first_excess(&ours.graph, &right)?;
        let finding = input.map(|input| difference(&ours.graph, &right, input)).transpose()?;
        Ok(ours.verdict(finding.as_ref()))
    }

    /// Whether the machine accepts every word over its input alphabet.
    pub fn is_total(&self) -> Result<Verdict<I, O>, Error> {
        let mut everything = Graph::new(self.graph.limits);
        let stay = |sym| Edge { input: Label::single(sym), output: Label::EMPTY, to: StateId(0) };
        let edges = self.reads.identity().into_iter().map(stay).collect();
        everything.initial = vec![everything.push(Node { edges, accept: Some(Label::EMPTY) })];
        let inputs = self.graph.without_outputs();
        let input = first_excess(&everything, &*inputs.deterministic(self.spelling())?)?;
        let finding = input.map(|input| Finding::new(Fault::Rejected, input, [None, None]));
        Ok(verdict(finding.as_ref(), &self.reads, &self.writes))
    }
}
