//! A deterministic machine that follows the promising carries and adds up their least weight.
//!
//! A state lists carries that the letters so far can leave, each with the least weight that leads to
//! it, less what has been written. A step is a min-plus product. After it, a carry is dropped if another
//! dominates it, or if it is too far behind. The second is a guess, which the caller must check.
//!
//! Each step writes as much as is certain: the output so far sums to the least weight of any number
//! that begins with the letters so far. That makes the output independent of which carries are
//! dropped, and two states that weigh all inputs alike write the same, so that they can be merged.

use alloc::{vec, vec::Vec};

use super::carries::{Carries, INFINITE, Weight};
use super::dominance::Dominance;
use crate::collect::Collect;
use crate::graph::{Edge, Graph, Interner, Label, Node, StateId, Sym};
use crate::limits::Meter;
use crate::{Error, Limits};

/// A carry, and the weight that has been spent on the way to it but not yet written.
#[derive(Clone, Copy)]
struct Entry {
    carry: usize,
    cost: Weight,
}

impl Entry {
    fn pack(self) -> i64 {
        (i64::from(self.cost) << 32) | self.carry as i64
    }

    fn unpack(packed: i64) -> Self {
        Self { carry: packed as u32 as usize, cost: (packed >> 32) as Weight }
    }
}

/// In the graph, the output letter with the number `n` is the weight `n`.
fn label(weight: Weight) -> Label {
    Label::single(Sym(weight as u32))
}

pub(super) fn weight_of(label: Label) -> Weight {
    label.key() as Weight
}

struct Builder<'a> {
    carries: &'a Carries,
    dominance: &'a Dominance,
    /// How far a carry may be behind the most promising one.
    gap: Weight,
    /// For each state its packed entries, ascending by carry.
    states: Interner<i64>,
    /// By carry; all infinite between steps.
    costs: Vec<Weight>,
    meter: &'a mut Meter,
}

/// The machine whose state `i` starts with the carry `starts[i]`, of which `at_best` counts as written.
/// Its output sums to the weight of some expansion, and it rejects an input for which it knows none.
pub(super) fn determinize(
    carries: &Carries,
    dominance: &Dominance,
    starts: &[usize],
    gap: Weight,
    limits: Limits,
    meter: &mut Meter,
) -> Result<Graph, Error> {
    let (states, costs) = (Interner::new(), vec![INFINITE; carries.len()]);
    let mut builder = Builder { carries, dominance, gap, states, costs, meter };
    let mut graph = Graph::new(limits);
    for &carry in starts {
        let cost = -carries.at_best[carry];
        graph.initial.push(builder.state(&[Entry { carry, cost }])?);
    }
    while graph.len() < builder.states.len() {
        let node = builder.node(graph.len())?;
        graph.push(node);
    }
    Ok(graph)
}

impl Builder<'_> {
    fn node(&mut self, state: usize) -> Result<Node, Error> {
        let Carries { letters, at_end, at_best, .. } = self.carries;
        let entries = self.states.get(state).iter().copied().map(Entry::unpack).collect_vec();
        let prospect = |entry: &Entry| entry.cost + at_best[entry.carry];
        let mut node = Node::default();
        for letter in 0..letters.len() {
            let mut next = self.product(&entries, letter)?;
            let Some(certain) = next.iter().map(prospect).min() else { continue };
            for entry in &mut next {
                entry.cost -= certain;
            }
            next.retain(|entry| prospect(entry) <= self.gap);
            self.drop_dominated(&mut next)?;
            let input = Label::single(Sym::new(letter));
            node.edges.push(Edge { input, output: label(certain), to: self.state(&next)? });
        }
        let can_end = entries.iter().filter(|entry| at_end[entry.carry] != INFINITE);
        node.accept = can_end.map(|entry| entry.cost + at_end[entry.carry]).min().map(label);
        self.meter.store(node.size())?;
        Ok(node)
    }

    /// The cheapest way to each carry that `letter` can leave.
    fn product(&mut self, entries: &[Entry], letter: usize) -> Result<Vec<Entry>, Error> {
        let mut reached = Vec::new();
        for entry in entries {
            let moves = self.carries.moves(entry.carry, letter);
            self.meter.work(32 + 2 * moves.len())?;
            for step in moves {
                if !self.carries.is_live(step.to) {
                    continue;
                }
                let cost = &mut self.costs[step.to];
                if *cost == INFINITE {
                    reached.push(step.to);
                }
                *cost = (entry.cost + step.weight).min(*cost);
            }
        }
        reached.sort_unstable();
        let take = |carry: usize| {
            let cost = core::mem::replace(&mut self.costs[carry], INFINITE);
            Entry { carry, cost }
        };
        Ok(reached.into_iter().map(take).collect_vec())
    }

    /// Entries go one at a time, so that one of two equally good ones stays.
    fn drop_dominated(&mut self, entries: &mut Vec<Entry>) -> Result<(), Error> {
        self.meter.work(entries.len() * entries.len())?;
        for at in (0..entries.len()).rev() {
            let rival = entries[at];
            let does_as_well = |ours: &Entry| {
                ours.carry != rival.carry
                    && ours.cost + self.dominance.bound(ours.carry, rival.carry) <= rival.cost
            };
            if entries.iter().any(does_as_well) {
                entries.remove(at);
            }
        }
        Ok(())
    }

    fn state(&mut self, entries: &[Entry]) -> Result<StateId, Error> {
        let key: Vec<i64> = entries.iter().copied().map(Entry::pack).collect_vec();
        let (number, is_new) = self.states.intern(&key);
        self.meter.work(64)?;
        if is_new {
            self.meter.states(number + 1)?;
            self.meter.store(32 + size_of_val(&key[..]))?;
        }
        Ok(StateId::new(number))
    }
}
