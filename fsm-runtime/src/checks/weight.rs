//! Whether an output can have more non-zero digits than its input: a path of negative cost.

use alloc::{format, vec::Vec};

use super::digit::{Digit, DigitTable};
use super::search::{Search, Steps, Trail, Written, first_witness};
use super::witness::{Fault, Finding};
use crate::collect::Collect;
use crate::graph::reach::Adjacency;
use crate::graph::{Graph, Label, StateId, Sym};
use crate::{Error, Limits, Transducer, Verdict};

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub read: Option<Sym>,
    pub written: Label,
    pub cost: i64,
    pub to: usize,
}

#[derive(Clone, Default)]
pub(super) struct Costs {
    pub steps: Vec<Step>,
    /// The cost of ending here, and the final output.
    pub end: Option<(i64, Label)>,
}

/// Bellman-Ford in the order of the inputs: a node is visited again only at a lower cost. If no
/// path is negative, costs are bounded below and this ends. No silent cycle may be negative.
struct Cheapest<'a> {
    nodes: &'a [Costs],
    best: Vec<i64>,
}

impl Search for Cheapest<'_> {
    type Config = (usize, i64);

    fn successors(
        &mut self,
        &(node, cost): &Self::Config,
        next: &mut Steps<Self>,
    ) -> Result<(), Error> {
        // Costs only fall, so a step that does not improve on the best now never will.
        let mut useful =
            self.nodes[node].steps.iter().filter(|step| cost + step.cost < self.best[step.to]);
        useful.try_for_each(|step| {
            next.push(step.read, [step.written, Label::EMPTY], (step.to, cost + step.cost))
        })
    }

    fn admit(&mut self, &(node, cost): &Self::Config) -> bool {
        let better = cost < self.best[node];
        self.best[node] = self.best[node].min(cost);
        better
    }

    fn breaks(&self, &(node, cost): &Self::Config) -> Option<Written> {
        let (end, last) = self.nodes[node].end?;
        (cost + end < 0).then_some([last, Label::EMPTY])
    }
}

pub(super) fn first_negative_path(
    nodes: &[Costs],
    start: &[usize],
    limits: Limits,
) -> Result<Option<Trail>, Error> {
    let mut backwards = Vec::new();
    for (from, node) in (0..).zip(nodes) {
        for step in &node.steps {
            backwards.push((step.to as u32, from));
        }
    }
    let ends = (0..nodes.len()).filter(|&node| nodes[node].end.is_some());
    let live = Adjacency::new(nodes.len(), &backwards).reached_from(ends.collect_vec());
    let best = live.into_iter().map(|live| if live { i64::MAX } else { i64::MIN }).collect_vec();
    first_witness(&mut Cheapest { nodes, best }, start.iter().map(|&node| (node, 0)), limits)
}

fn weight(word: &[Sym], nonzero: &[bool]) -> i64 {
    word.iter().filter(|sym| nonzero[sym.index()]).count() as i64
}

fn heavier_output(
    graph: &Graph,
    read: &[bool],
    written: &[bool],
) -> Result<Option<Finding>, Error> {
    let costs = |state: StateId| Costs {
        steps: (graph[state].edges.iter())
            .map(|edge| Step {
                read: edge.input.letter(),
                written: edge.output,
                cost: weight(graph.word(&edge.input), read)
                    - weight(graph.word(&edge.output), written),
                to: edge.to.index(),
            })
            .collect_vec(),
        end: graph[state].accept.map(|last| (-weight(graph.word(&last), written), last)),
    };
    let start = graph.initial.iter().map(|state| state.index()).collect_vec();
    let nodes = graph.states().map(costs).collect_vec();
    let Some(trail) = first_negative_path(&nodes, &start, graph.limits)? else { return Ok(None) };
    let (output, input) = (trail.output(graph, 0), trail.input);
    let fault = Fault::Numbers(
        format!("has weight {}, but the", weight(&input, read)),
        format!("has weight {}", weight(&output, written)),
    );
    Ok(Some(Finding::new(fault, input, [Some(output), None])))
}

impl Graph {
    pub(super) fn for_weighing(&self) -> Result<Self, Error> {
        let graph = self.searchable().into_owned();
        graph.refuse_silent_cycles()?;
        Ok(graph)
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Digit, O: Digit> Transducer<I, O> {
    /// Whether no accepted input has fewer non-zero letters than its output, final output included.
    pub fn never_increases_weight(&self) -> Result<Verdict<I, O>, Error> {
        let graph = self.graph.for_weighing()?;
        let read = DigitTable::read(&graph, self.reads.letters())?.nonzero();
        let written = DigitTable::written(&graph, self.writes.letters())?.nonzero();
        Ok(self.verdict(heavier_output(&graph, &read, &written)?.as_ref()))
    }
}
