//! Equivalence, inclusion and totality.

use alloc::{vec, vec::Vec};

use super::delay::{Delay, TwoDelays};
use super::search::{Search, Steps, Trail, Written, first_witness};
use super::witness::{Fault, Finding};
use crate::algebra::{Determinizable, OnDemand};
use crate::collect::Collect;
use crate::graph::{Edge, Graph, Label, Node, StateId, Sym};
use crate::{Error, Letter, Limit, Transducer, Verdict};

/// Each state of the left machine keeps this many sets to compare new ones with. With no bound, many
/// sets of which none includes another would take quadratic time.
const MOST_COMPARED: usize = 32;

/// The claim that `right` gives every output of `left`. It follows one path of `left`, which is
/// [searchable](Graph::searchable), and all paths of `right`.
struct Inclusion<'a> {
    left: &'a Graph,
    right: OnDemand<'a>,
    delays: TwoDelays,
    /// For each left state, the smallest right sets that were admitted with no delay, and their sizes.
    smallest: Vec<Vec<(usize, StateId)>>,
}

impl<'a> Inclusion<'a> {
    fn new(left: &'a Graph, right: &'a Determinizable<'_>) -> Self {
        let right = OnDemand::new(right);
        let smallest = vec![Vec::new(); if right.has_sets() { left.len() } else { 0 }];
        Self { left, right, delays: TwoDelays::new(), smallest }
    }

    fn admit(&mut self, Position { left, right, delay, .. }: &Position) -> bool {
        let pair = [left.0, right.map_or(u32::MAX, |state| state.0)];
        let Some(set) = right.filter(|_| self.right.has_sets() && delay.is_none()) else {
            return self.delays.admit(pair, delay);
        };
        // What a set fails to match, each part of it fails to match too.
        let smallest = &mut self.smallest[left.index()];
        let is_covered = smallest.iter().any(|&(_, earlier)| self.right.includes(set, earlier));
        if is_covered || !self.delays.admit(pair, delay) {
            return false;
        }
        let entry = (self.right.size(set), set);
        smallest.insert(smallest.partition_point(|other| *other < entry), entry);
        smallest.truncate(MOST_COMPARED);
        true
    }
}

/// Where both machines of one inclusion are after some input.
struct Position {
    inclusion: usize,
    left: StateId,
    /// `None` once that machine has rejected.
    right: Option<StateId>,
    delay: Delay,
}

/// Inclusions that are searched together, so that a short witness of one need not wait for another.
struct Inclusions<'a>(Vec<Inclusion<'a>>);

impl Search for Inclusions<'_> {
    type Config = Position;

    fn successors(&mut self, from: &Position, next: &mut Steps<Self>) -> Result<(), Error> {
        let Inclusion { left, right, .. } = &mut self.0[from.inclusion];
        for ours in &left[from.left].edges {
            let theirs = match (from.right, ours.input.letter()) {
                (Some(state), Some(letter)) => right.step(state, letter)?,
                (state, _) => state.map(|state| (state, &[][..])),
            };
            let delay = theirs.map_or_else(Delay::default, |(_, written)| {
                from.delay.after(left.word(&ours.output), written)
            });
            let right = theirs.map(|(state, _)| state);
            let to = Position { inclusion: from.inclusion, left: ours.to, right, delay };
            next.push(ours.input.letter(), [ours.output, Label::EMPTY], to)?;
        }
        Ok(())
    }

    fn admit(&mut self, position: &Position) -> bool {
        self.0[position.inclusion].admit(position)
    }

    fn breaks(&self, position: &Position) -> Option<Written> {
        let Inclusion { left, right, .. } = &self.0[position.inclusion];
        let ours = left[position.left].accept?;
        let theirs = position.right.and_then(|state| right.final_output(state));
        let matched =
            theirs.is_some_and(|theirs| position.delay.after(left.word(&ours), &theirs).is_none());
        (!matched).then_some([ours, Label::EMPTY])
    }

    fn heap_size(position: &Position) -> usize {
        position.delay.heap_size()
    }
}

/// A run of a left machine whose output the right one does not give, on the first such input.
fn first_excess(inclusions: Vec<Inclusion<'_>>) -> Result<Option<Trail>, Error> {
    let limits = inclusions[0].left.limits;
    let mut start = Vec::new();
    for (inclusion, Inclusion { left, right, .. }) in inclusions.iter().enumerate() {
        let at = |&left| Position { inclusion, left, right: right.start, delay: Delay::default() };
        start.extend(left.initial.iter().map(at));
    }
    first_witness(&mut Inclusions(inclusions), start, limits)
}

fn only_output(function: &Determinizable<'_>, input: &[Sym]) -> Result<Option<Vec<Sym>>, Error> {
    Ok(function.graph().outputs_for(input)?.0.pop())
}

fn first_difference(
    left: &Determinizable<'_>,
    right: &Determinizable<'_>,
) -> Result<Option<Finding>, Error> {
    let both_ways = |left: &Determinizable<'_>, right: &Determinizable<'_>| {
        first_excess(vec![Inclusion::new(left.graph(), right), Inclusion::new(right.graph(), left)])
    };
    let has_choices = !left.graph().is_deterministic() || !right.graph().is_deterministic();
    let trail = match both_ways(left, right) {
        // The search meets a set once for each of its members. Where it needs nearly all sets, the
        // whole deterministic forms can fit the limits although the search does not.
        Err(Error::LimitExceeded { limit: Limit::Memory | Limit::Work, .. }) if has_choices => {
            both_ways(&left.determinized()?, &right.determinized()?)
        }
        result => result,
    };
    let Some(Trail { input, .. }) = trail? else { return Ok(None) };
    let outputs = [only_output(left, &input)?, only_output(right, &input)?];
    Ok(Some(Finding::new(Fault::Differs, input, outputs)))
}

fn first_outside(left: &Graph, right: &Determinizable<'_>) -> Result<Option<Finding>, Error> {
    let left = left.searchable();
    let Some(trail) = first_excess(vec![Inclusion::new(&left, right)])? else { return Ok(None) };
    let outputs = [Some(trail.output(&left, 0)), only_output(right, &trail.input)?];
    Ok(Some(Finding::new(Fault::Differs, trail.input, outputs)))
}

fn first_rejected(
    automaton: &Determinizable<'_>,
    letters: usize,
) -> Result<Option<Finding>, Error> {
    let mut everything = Graph::new(automaton.graph().limits);
    let stay = |sym| Edge { input: Label::single(sym), output: Label::EMPTY, to: StateId(0) };
    let edges = (0..letters).map(Sym::new).map(stay).collect_vec();
    everything.initial = vec![everything.push(Node { edges, accept: Some(Label::EMPTY) })];
    let trail = first_excess(vec![Inclusion::new(&everything, automaton)])?;
    Ok(trail.map(|trail| Finding::new(Fault::Rejected, trail.input, [None, None])))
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
    /// timing. Each must have a deterministic form, which is built only as far as the search goes.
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
        let left = Determinizable::new(&ours.graph, ours.spelling())?;
        let right = Determinizable::new(&theirs.graph, theirs.spelling())?;
        Ok(ours.verdict(first_difference(&left, &right)?.as_ref()))
    }

    /// Whether `other` accepts every word that this machine accepts, and writes the same for it.
    /// `other` must have a deterministic form, which is built only as far as the search goes.
    pub fn is_subset(&self, other: &Self) -> Result<Verdict<I, O>, Error> {
        let [ours, theirs] = self.beside(other);
        let right = Determinizable::new(&theirs.graph, theirs.spelling())?;
        Ok(ours.verdict(first_outside(&ours.graph, &right)?.as_ref()))
    }

    /// Whether the machine accepts every word over its input alphabet.
    pub fn is_total(&self) -> Result<Verdict<I, O>, Error> {
        let inputs = self.graph.without_outputs();
        let inputs = Determinizable::new(&inputs, self.spelling())?;
        Ok(self.verdict(first_rejected(&inputs, self.reads.len())?.as_ref()))
    }
}
