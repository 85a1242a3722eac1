//! The first input that leads to a wanted state, or that writes a wanted output.

use alloc::{vec, vec::Vec};
use core::borrow::Borrow;

use super::search::{Search, Steps, Trail, Written, first_witness};
use crate::collect::Collect;
use crate::graph::{Graph, Interner, Label, StateId, Sym};
use crate::{Error, Letter, Transducer};

struct Route<'a> {
    graph: &'a Graph,
    is_wanted: &'a dyn Fn(StateId) -> bool,
    seen: Vec<bool>,
    /// The state that was admitted last, which is the wanted one when the search succeeds.
    last: StateId,
}

impl Search for Route<'_> {
    type Config = StateId;

    fn successors(&mut self, &state: &StateId, next: &mut Steps<Self>) -> Result<(), Error> {
        let mut unseen = self.graph[state].edges.iter().filter(|edge| !self.seen[edge.to.index()]);
        unseen.try_for_each(|edge| {
            next.push(edge.input.letter(), [edge.output, Label::EMPTY], edge.to)
        })
    }

    fn admit(&mut self, &state: &StateId) -> bool {
        self.last = state;
        !core::mem::replace(&mut self.seen[state.index()], true)
    }

    fn breaks(&self, &state: &StateId) -> Option<Written> {
        (self.is_wanted)(state)
            .then(|| [self.graph[state].accept.unwrap_or(Label::EMPTY), Label::EMPTY])
    }
}

impl Graph {
    /// A wanted state, and a run to it on the first input that leads from `start` to any. No edge
    /// may read several letters.
    pub(super) fn route(
        &self,
        start: &[StateId],
        is_wanted: &dyn Fn(StateId) -> bool,
    ) -> Result<Option<(StateId, Trail)>, Error> {
        let mut search =
            Route { graph: self, is_wanted, seen: vec![false; self.len()], last: StateId(0) };
        let trail = first_witness(&mut search, start.iter().copied(), self.limits)?;
        Ok(trail.map(|trail| (search.last, trail)))
    }
}

struct Preimage<'a> {
    graph: &'a Graph,
    output: &'a [Sym],
    seen: Interner<u64>,
}

impl Search for Preimage<'_> {
    /// A state, and how much of the output has been written.
    type Config = (StateId, usize);

    fn successors(
        &mut self,
        &(state, done): &Self::Config,
        next: &mut Steps<Self>,
    ) -> Result<(), Error> {
        for edge in &self.graph[state].edges {
            let word = self.graph.word(&edge.output);
            if self.output[done..].starts_with(word) {
                next.push(edge.input.letter(), [Label::EMPTY; 2], (edge.to, done + word.len()))?;
            }
        }
        Ok(())
    }

    fn admit(&mut self, &(state, done): &Self::Config) -> bool {
        self.seen.intern(&[state.0.into(), done as u64]).1
    }

    fn breaks(&self, &(state, done): &Self::Config) -> Option<Written> {
        (self.graph.final_word(state)? == &self.output[done..]).then_some([Label::EMPTY; 2])
    }
}

fn first_preimage(graph: &Graph, output: &[Sym]) -> Result<Option<Vec<Sym>>, Error> {
    let graph = &*graph.searchable();
    let mut search = Preimage { graph, output, seen: Interner::new() };
    let start = graph.initial.iter().map(|&state| (state, 0));
    Ok(first_witness(&mut search, start, graph.limits)?.map(|trail| trail.input))
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The shortest accepted input for which the machine writes `output`, final output included; the
    /// first in alphabet order among those. `None` if the machine never writes it.
    ///
    /// This turns the witness of a claim about [`outputs`](Self::outputs) into an input.
    ///
    /// ```
    /// use fsm_runtime::generators::multiply;
    ///
    /// let triple = multiply(3, 10)?;
    /// assert_eq!(triple.input_writing([1, 5])?, Some(vec![7, 1]));
    /// assert_eq!(triple.input_writing([2, 5])?, None);
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn input_writing(
        &self,
        output: impl IntoIterator<Item = impl Borrow<O>>,
    ) -> Result<Option<Vec<I>>, Error> {
        let output =
            output.into_iter().map(|letter| self.writes.find(letter.borrow())).collect_some();
        let Some(output) = output else { return Ok(None) };
        Ok(first_preimage(&self.graph, &output)?.map(|input| self.reads.spell(&input)))
    }
}
