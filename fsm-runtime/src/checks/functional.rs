//! Whether a transducer is a function, and whether a deterministic one computes it.
//!
//! Both follow two paths on one input, as in Béal, Carton, Prieur and Sakarovitch, "Squaring
//! transducers" (2003).

use alloc::vec::Vec;

use super::delay::{Delay, TwoDelays};
use super::search::{Search, Steps, Written, first_witness};
use super::witness::{Fault, Finding};
use crate::collect::Collect;
use crate::graph::{Edge, Graph, Interner, StateId};
use crate::limits::product;
use crate::{Error, Letter, Limit, Transducer, Verdict};

/// Why there is no deterministic machine.
pub(crate) enum Obstacle {
    TwoOutputs(Finding),
    Drift(Finding),
}

type Config = (StateId, StateId, Delay);

fn start(graph: &Graph) -> Result<Vec<Config>, Error> {
    graph.limits.require(Limit::States, product(&[graph.initial.len(); 2]))?;
    let mut pairs = Vec::new();
    for &p in &graph.initial {
        for &q in &graph.initial {
            pairs.push((p, q, Delay::default()));
        }
    }
    Ok(pairs)
}

fn steps<'a>(
    graph: &'a Graph,
    config: &'a Config,
) -> impl Iterator<Item = ([&'a Edge; 2], Config)> {
    let (p, q, delay) = config;
    graph[*p].edges.iter().flat_map(move |ours| {
        graph[*q].reading(ours.input).iter().map(move |theirs| {
            let delay = delay.after(graph.word(&ours.output), graph.word(&theirs.output));
            ([ours, theirs], (ours.to, theirs.to, delay))
        })
    })
}

struct Functional<'a> {
    graph: &'a Graph,
    delays: TwoDelays,
}

impl Search for Functional<'_> {
    type Config = Config;

    fn successors(&mut self, config: &Self::Config, next: &mut Steps<Self>) -> Result<(), Error> {
        for ([ours, theirs], to) in steps(self.graph, config) {
            next.push(Some(ours.letter()), [ours.output, theirs.output], to)?;
        }
        Ok(())
    }

    fn admit(&mut self, (p, q, delay): &Config) -> bool {
        self.delays.admit([p.0, q.0], delay)
    }

    fn breaks(&self, (p, q, delay): &Config) -> Option<Written> {
        let last = [self.graph[*p].accept?, self.graph[*q].accept?];
        (!delay.after(self.graph.word(&last[0]), self.graph.word(&last[1])).is_none())
            .then_some(last)
    }

    fn heap_size((.., delay): &Config) -> usize {
        delay.heap_size()
    }
}

/// A configuration, and the one before it with the two edges between them.
type Visit = (Config, Option<(usize, [Edge; 2])>);

impl Graph {
    fn two_outputs(&self) -> Result<Option<Finding>, Error> {
        let mut search = Functional { graph: self, delays: TwoDelays::new() };
        Ok(first_witness(&mut search, start(self)?, self.limits)?.map(|trail| {
            let mut outputs = [Some(trail.output(self, 0)), Some(trail.output(self, 1))];
            if outputs[0] > outputs[1] {
                outputs.swap(0, 1);
            }
            Finding::new(Fault::TwoOutputs, trail.input, outputs)
        }))
    }

    /// A cycle that changes the delay between two paths. Without one there are finitely many
    /// delays, and with one some path of new configurations meets a pair of states twice.
    fn drift(&self) -> Result<Option<Finding>, Error> {
        let mut meter = self.limits.meter();
        let mut visits: Vec<Visit> = Vec::new();
        for config in start(self)? {
            visits.push((config, None));
        }
        let (mut seen, mut pairs) = (Interner::new(), Interner::new());
        for ((p, q, delay), _) in &visits {
            seen.intern(&delay.key([p.0, q.0]));
            pairs.intern(&[p.0, q.0]);
        }
        let mut done = 0;
        while let Some((config, _)) = visits.get(done).cloned() {
            for ([ours, theirs], next) in steps(self, &config) {
                meter.work(64 + next.2.heap_size())?;
                if !seen.intern(&next.2.key([next.0.0, next.1.0])).1 {
                    continue;
                }
                meter.store(2 * (size_of::<Visit>() + next.2.heap_size()))?;
                let pair = (next.0, next.1);
                visits.push((next, Some((done, [*ours, *theirs]))));
                if pairs.intern(&[pair.0.0, pair.1.0]).1 {
                    continue;
                }
                let back = |&visit: &usize| visits[visit].1.map(|(parent, _)| parent);
                let mut path = core::iter::successors(Some(visits.len() - 1), back).collect_vec();
                path.reverse();
                meter.work(path.len())?;
                let at_pair = |&visit: &usize| (visits[visit].0.0, visits[visit].0.1) == pair;
                if let Some(entry) = path[..path.len() - 1].iter().position(at_pair) {
                    let edges =
                        path.iter().filter_map(|&visit| Some(visits[visit].1?.1)).collect_vec();
                    return Ok(Some(self.drift_finding(&edges, entry)));
                }
            }
            done += 1;
        }
        Ok(None)
    }

    fn drift_finding(&self, edges: &[[Edge; 2]], entry: usize) -> Finding {
        let mut input = edges.iter().map(|[edge, _]| edge.letter()).collect_vec();
        let cycle = input.split_off(entry);
        let written = |side: usize| {
            Some(edges.iter().flat_map(|pair| self.word(&pair[side].output)).copied().collect_vec())
        };
        Finding::new(Fault::Drift, input, [written(0), written(1)]).with_cycle(cycle)
    }

    /// For a trim graph that reads letter by letter.
    pub(crate) fn obstacle(&self) -> Result<Option<Obstacle>, Error> {
        Ok(match self.two_outputs()? {
            Some(finding) => Some(Obstacle::TwoOutputs(finding)),
            None => self.drift()?.map(Obstacle::Drift),
        })
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// Whether no input has two different outputs.
    pub fn is_functional(&self) -> Result<Verdict<I, O>, Error> {
        Ok(self.verdict(self.graph.letter_by_letter()?.trim().two_outputs()?.as_ref()))
    }

    /// Whether some deterministic machine computes the same function, so that
    /// [`determinize`](Self::determinize) can only fail by reaching a limit.
    pub fn is_determinizable(&self) -> Result<Verdict<I, O>, Error> {
        let obstacle = self.graph.letter_by_letter()?.trim().obstacle()?;
        let finding = obstacle.map(|(Obstacle::TwoOutputs(found) | Obstacle::Drift(found))| found);
        Ok(self.verdict(finding.as_ref()))
    }
}
