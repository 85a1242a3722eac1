//! A deterministic machine as plain numbers, for the compiler.

#![allow(missing_docs, reason = "hidden from users")]

use alloc::{vec, vec::Vec};

use crate::collect::Collect;
use crate::graph::{Interner, Label};
use crate::{Letter, Transducer};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// The letter's place in the input alphabet.
    pub letter: usize,
    pub to: usize,
    /// An index into [`Numbered::words`].
    pub word: usize,
}

/// A deterministic machine that starts in state 0, as plain numbers.
pub struct Numbered {
    /// For each state, ascending by letter.
    pub moves: Vec<Vec<Move>>,
    pub finals: Vec<Option<usize>>,
    /// The distinct output words, the empty one first.
    pub words: Vec<Vec<usize>>,
}

impl Numbered {
    pub fn new<I: Letter, O: Letter>(machine: &Transducer<I, O>) -> Self {
        let graph = &machine.graph;
        let mut words = vec![Vec::new()];
        let mut numbers = Interner::new();
        numbers.intern(&[Label::EMPTY.key()]);
        let mut number = |label: Label| {
            let (number, is_new) = numbers.intern(&[label.key()]);
            if is_new {
                words.push(graph.word(&label).iter().map(|sym| sym.index()).collect_vec());
            }
            number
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
                .collect_vec(),
            );
            finals.push(node.accept.map(&mut number));
        }
        Self { moves, finals, words }
    }

    pub fn step(&self, state: usize, letter: usize) -> Option<Move> {
        let row = &self.moves[state];
        // In a full row, a letter's number is its position.
        if letter < row.len() && row[letter].letter == letter {
            return Some(row[letter]);
        }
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
        let breadth_first =
            graph.breadth_first().into_iter().map(crate::StateId::index).collect_vec();
        Self { breadth_first, is_reachable: graph.reachable(), is_live: graph.live() }
    }
}
