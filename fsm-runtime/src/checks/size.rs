//! Whether a machine accepts no input at all, or only finitely many.

use alloc::{vec, vec::Vec};

use super::witness::{Fault, Finding};
use crate::graph::{Edge, Graph, StateId, Sym};
use crate::{Error, Letter, Transducer, Verdict};

fn first_accepted(graph: &Graph) -> Result<Option<Finding>, Error> {
    let graph = graph.searchable();
    let route = graph.route(&graph.initial, &|state| graph[state].accept.is_some())?;
    Ok(route.map(|(_, trail)| {
        let output = trail.output(&graph, 0);
        Finding::new(Fault::Accepted, trail.input, [Some(output), None])
    }))
}

/// The first non-empty input that leads from `state` back to it.
fn first_cycle(graph: &Graph, state: StateId) -> Result<Option<Vec<Sym>>, Error> {
    // In two copies of the graph, a path is in the second as soon as it has read a letter.
    let second = |state: StateId| StateId::new(graph.len() + state.index());
    let mut doubled = graph.clone();
    doubled.nodes.extend_from_slice(&graph.nodes);
    for (index, node) in doubled.nodes.iter_mut().enumerate() {
        let has_read = |edge: &&mut Edge| index >= graph.len() || !edge.input.is_empty();
        for edge in node.edges.iter_mut().filter(has_read) {
            edge.to = second(edge.to);
        }
    }
    Ok(doubled.route(&[state], &|end| end == second(state))?.map(|(_, trail)| trail.input))
}

fn endless_inputs(graph: &Graph) -> Result<Option<Finding>, Error> {
    let graph = graph.searchable();
    let component = graph.successors(|_| true).components();
    // Whether each component has a cycle that reads.
    let mut is_endless = vec![false; graph.len()];
    for (from, edge) in graph.edges() {
        is_endless[component[from.index()]] |=
            !edge.input.is_empty() && component[from.index()] == component[edge.to.index()];
    }
    let on_a_cycle = |state: StateId| is_endless[component[state.index()]];
    let Some((state, way_in)) = graph.route(&graph.initial, &on_a_cycle)? else { return Ok(None) };
    let cycle = first_cycle(&graph, state)?;
    let way_out = graph.route(&[state], &|end| graph[end].accept.is_some())?;
    Ok(cycle.zip(way_out).map(|(cycle, (_, way_out))| {
        Finding::new(Fault::Endless, way_in.input, [None, None])
            .with_cycle(cycle)
            .with_suffix(way_out.input)
    }))
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// Whether the machine accepts no input. The witness is the first input that it accepts.
    pub fn is_empty(&self) -> Result<Verdict<I, O>, Error> {
        Ok(self.verdict(first_accepted(&self.graph)?.as_ref()))
    }

    /// Whether the machine accepts only finitely many inputs. The witness is the shortest way to a
    /// cycle, the cycle, and a way from there to a final state.
    ///
    /// ```
    /// use fsm_runtime::generators::word;
    ///
    /// let laugh = word(['a']).concat(&word(['h', 'a']).star()).concat(&word(['!']));
    /// assert_eq!(
    ///     laugh.is_finite()?.witness().unwrap().to_string(),
    ///     "input ['a'] followed by any number of ['h', 'a'] and then ['!'] is accepted",
    /// );
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn is_finite(&self) -> Result<Verdict<I, O>, Error> {
        Ok(self.verdict(endless_inputs(&self.graph)?.as_ref()))
    }
}
