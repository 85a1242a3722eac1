//! Final outputs from reading padding up to a final state.

use alloc::{vec, vec::Vec};

use crate::graph::{Graph, Label, StateId, Sym};
use crate::limits::product;
use crate::{Error, Letter, Limit, Transducer};

#[derive(Clone, Copy)]
enum Progress {
    Unvisited,
    OnPath,
    Done(Option<Label>),
}

fn pad(graph: &Graph, padding: &[Sym]) -> Result<Graph, Error> {
    let mut result = graph.clone();
    let mut meter = graph.limits.meter();
    let table_size = product(&[graph.len(), padding.len(), size_of::<Progress>()]);
    graph.limits.require(Limit::Memory, table_size)?;
    meter.store(table_size as usize)?;
    // One entry for each state and position in the padding.
    let mut progress = vec![Progress::Unvisited; graph.len() * padding.len()];
    for start in graph.states() {
        let (mut state, mut phase) = (start, 0);
        let mut path = Vec::new();
        let mut output = loop {
            let slot = state.index() * padding.len() + phase;
            match progress[slot] {
                _ if graph[state].accept.is_some() => break graph[state].accept,
                Progress::Done(output) => break output,
                Progress::OnPath => return Err(Error::PaddingCycle { state: graph.name(state) }),
                Progress::Unvisited => progress[slot] = Progress::OnPath,
            }
            let step = padding_step(graph, state, padding[phase])?;
            path.push((slot, step.map_or(Label::EMPTY, |(output, _)| output)));
            let Some((_, next)) = step else { break None };
            (state, phase) = (next, (phase + 1) % padding.len());
        };
        for (slot, written) in path.into_iter().rev() {
            if let Some(rest) = output {
                let word = [graph.word(&written), result.word(&rest)].concat();
                meter.store(size_of_val(&word[..]))?;
                output = Some(result.words.label(&word));
            }
            progress[slot] = Progress::Done(output);
        }
        result[start].accept = output;
    }
    Ok(result)
}

fn padding_step(
    graph: &Graph,
    state: StateId,
    letter: Sym,
) -> Result<Option<(Label, StateId)>, Error> {
    match graph[state].reading(Label::single(letter)) {
        edges @ ([] | [_]) if graph[state].reads_letters() => {
            Ok(edges.first().map(|edge| (edge.output, edge.to)))
        }
        _ => Err(Error::Nondeterministic { state: graph.name(state) }),
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// Makes each state final from which `letter`, read again and again, leads to a final state.
    /// What is written on the way becomes its final output. This is how a carry gets written.
    ///
    /// A state whose way breaks off stays non-final; a way that runs in a cycle is an error.
    pub fn pad(&self, letter: I) -> Result<Self, Error> {
        self.pad_with([letter])
    }

    /// Like [`pad`](Self::pad), reading `letters` in turn and then from their start again.
    pub fn pad_with(&self, letters: impl IntoIterator<Item = I>) -> Result<Self, Error> {
        let mut padding = Vec::new();
        for letter in letters {
            padding.push(self.input_sym(&letter)?);
        }
        if padding.is_empty() {
            return Err(Error::invalid("padding needs at least one letter"));
        }
        Ok(self.with_graph(pad(&self.graph, &padding)?))
    }
}
