//! Feeding one machine's output to another.

use alloc::{vec, vec::Vec};

use super::product::Pairs;
use crate::graph::{Edge, Graph, Label, Node, StateId, Sym};
use crate::limits::Meter;
use crate::{Error, Letter, Transducer};

/// Runs the second machine of a composition on what the first writes in one step.
struct Feeder<'a> {
    second: &'a Graph,
    /// The second machine's number for each letter that the first writes.
    letters: &'a [Option<Sym>],
    meter: Meter,
    written: Vec<Sym>,
}

impl Feeder<'_> {
    fn edges(&self, state: StateId, letter: Sym) -> &[Edge] {
        self.letters[letter.index()]
            .map_or(&[], |sym| self.second[state].reading(Label::single(sym)))
    }

    /// Reports the last state and the output of each way to read `word` from `state`.
    fn feed(
        &mut self,
        mut state: StateId,
        word: &[Sym],
        mut found: impl FnMut(StateId, &[Sym]),
    ) -> Result<(), Error> {
        self.written.clear();
        self.meter.work(word.len())?;
        for (at, &letter) in word.iter().enumerate() {
            match *self.edges(state, letter) {
                [] => return Ok(()),
                [edge] => {
                    self.written.extend_from_slice(self.second.word(&edge.output));
                    state = edge.to;
                }
                _ => {
                    self.branch(state, &word[at..])?
                        .iter()
                        .for_each(|(to, output)| found(*to, output));
                    return Ok(());
                }
            }
        }
        found(state, &self.written);
        Ok(())
    }

    fn branch(&mut self, state: StateId, word: &[Sym]) -> Result<Vec<(StateId, Vec<Sym>)>, Error> {
        let mut branches = vec![(state, self.written.clone())];
        for &letter in word {
            let mut next = Vec::new();
            for (state, written) in &branches {
                for edge in self.edges(*state, letter) {
                    next.push((edge.to, [written, self.second.word(&edge.output)].concat()));
                }
                self.meter.states(next.len())?;
                self.meter.work(32 + written.len())?;
            }
            next.sort_unstable();
            next.dedup();
            branches = next;
        }
        Ok(branches)
    }
}

fn compose(first: &Graph, second: &Graph, letters: &[Option<Sym>]) -> Result<Graph, Error> {
    let second = &*second.letter_by_letter()?;
    let mut feeder = Feeder { second, letters, meter: first.limits.meter(), written: Vec::new() };
    Pairs::build(first, second, |pairs, p, q| {
        let mut node = Node { edges: Vec::with_capacity(first[p].edges.len()), accept: None };
        for edge in &first[p].edges {
            let input = pairs.words.import(&first.words, edge.input);
            feeder.feed(q, first.word(&edge.output), |state, written| {
                let output = pairs.words.label(written);
                node.edges.push(Edge { input, output, to: pairs.state(edge.to, state) });
            })?;
        }
        if let Some(word) = first.final_word(p) {
            feeder.feed(q, word, |state, written| {
                let Some(last) = second.final_word(state) else { return };
                let output = pairs.words.join(written, last);
                // A state has room for one final output; any other takes a silent edge.
                if *node.accept.get_or_insert(output) != output {
                    node.edges.push(Edge::silent(output, pairs.end()));
                }
            })?;
        }
        Ok(node)
    })
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The composition: `next` reads what this machine writes, final output included. A word is
    /// accepted if both accept. Two deterministic machines give a deterministic one.
    pub fn then<P: Letter>(&self, next: &Transducer<O, P>) -> Result<Transducer<I, P>, Error> {
        let mut letters = Vec::new();
        for letter in self.writes.letters() {
            letters.push(next.reads.find(letter));
        }
        let graph = compose(&self.graph, &next.graph, &letters)?;
        Ok(Transducer::assemble(graph, self.reads.clone(), next.writes.clone()))
    }
}
