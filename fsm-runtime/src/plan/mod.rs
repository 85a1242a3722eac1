//! Planning, at build time, the tables that the [`kernels`](crate::kernels) run on.
//!
//! Every plan is derived from a minimal machine's transitions alone. Output letters appear as their
//! numbers in the machine's output alphabet.

#![allow(missing_docs, reason = "fields are those of the kernel of the same name")]

mod bytes;
mod constant_time;
mod growth;
mod recoder;
mod schedule;
mod stride;
mod window;

pub use bytes::{BytesPlan, WalkPlan};
pub use constant_time::{ConstantTime, FormPlan, PhasePlan, ScanPlan, SlicedPlan};
pub use growth::GrowthPlan;
pub use recoder::{Recoder, Slot, Tuned};
pub use schedule::Uneven;
pub use stride::StridePlan;
pub use window::WindowPlan;

use alloc::{vec, vec::Vec};

use crate::compact::Map;
use crate::graph::Label;
use crate::{Letter, Transducer};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// The letter's place in the input alphabet.
    pub letter: usize,
    pub to: usize,
    /// An index into [`Flat::words`].
    pub word: usize,
}

/// A deterministic machine that starts in state 0, as plain numbers.
pub struct Flat {
    /// For each state, ascending by letter.
    pub moves: Vec<Vec<Move>>,
    pub finals: Vec<Option<usize>>,
    /// The distinct output words, the empty one first.
    pub words: Vec<Vec<usize>>,
}

impl Flat {
    pub fn new<I: Letter, O: Letter>(machine: &Transducer<I, O>) -> Self {
        let graph = &machine.graph;
        let mut words = vec![Vec::new()];
        let mut numbers = Map::from_iter([(Label::EMPTY, 0)]);
        let mut number = |label: Label| {
            *numbers.or_insert(label, |_| {
                words.push(graph.word(&label).iter().map(|sym| sym.index()).collect());
                words.len() - 1
            })
        };
        let (mut moves, mut finals) = (Vec::new(), Vec::new());
        for node in &graph.nodes {
            let row = node.edges.iter();
            moves.push(
                row.map(|e| Move {
                    letter: e.letter().index(),
                    to: e.to.index(),
                    word: number(e.output),
                })
                .collect(),
            );
            finals.push(node.accept.map(&mut number));
        }
        Self { moves, finals, words }
    }

    /// The letters of a state that have the same target and word, by their first.
    pub fn bundles(&self, state: usize) -> Vec<((usize, usize), Vec<usize>)> {
        let mut alike = Map::default();
        for step in &self.moves[state] {
            alike.or_insert((step.to, step.word), |_| Vec::new()).push(step.letter);
        }
        alike.entries().to_vec()
    }

    pub fn step(&self, state: usize, letter: usize) -> Option<Move> {
        let row = &self.moves[state];
        row.binary_search_by_key(&letter, |step| step.letter).ok().map(|at| row[at])
    }
}

/// Which states of a machine matter.
pub struct Reach {
    /// The numbers of the reachable states, in the order in which every emitted machine has them.
    pub breadth_first: Vec<usize>,
    pub is_reachable: Vec<bool>,
    /// Whether a final state can be reached from each state.
    pub is_live: Vec<bool>,
}

impl Reach {
    pub fn of<I, O>(machine: &Transducer<I, O>) -> Self {
        let graph = &machine.graph;
        let breadth_first = graph.breadth_first().into_iter().map(crate::StateId::index).collect();
        Self { breadth_first, is_reachable: graph.reachable(), is_live: graph.live() }
    }
}
