//! Recoders that are built directly on the graph.
//!
//! The macro runs the generators unoptimised, and a recoder of width 16 has over 100,000 transitions.
//! So states and digits are found in arrays here, where [`Transducer::from_fn`] would search for them.

use alloc::{string::String, vec, vec::Vec};

use crate::graph::{Edge, Graph, Label, Node, StateId, Sym};
use crate::machine::Alphabet;
use crate::{Error, Limits, Transducer};

/// What a recoder does with one letter.
pub(super) struct Step {
    /// The key of the next state.
    pub to: usize,
    /// It writes this many letters: the `digit`, and then zeros.
    pub written: usize,
    pub digit: i32,
}

/// A total step function whose states are known by small keys. It starts at key 0, owes nothing
/// there, and gets back there by reading zeros.
pub(super) struct Recoder<'a> {
    /// It reads `0..letters`.
    pub letters: i32,
    /// All that it writes, ascending; zero is among them.
    pub digits: Vec<i32>,
    /// All keys are below this.
    pub keys: usize,
    pub step: &'a dyn Fn(usize, i32) -> Step,
    pub name: &'a dyn Fn(usize) -> String,
}

impl Recoder<'_> {
    /// The machine, with its states numbered breadth first.
    pub fn build(self) -> Result<Transducer<i32, i32>, Error> {
        let lowest = self.digits[0];
        let mut syms = vec![Sym(0); (self.digits[self.digits.len() - 1] - lowest) as usize + 1];
        for (index, digit) in self.digits.iter().enumerate() {
            syms[(digit - lowest) as usize] = Sym::new(index);
        }
        let sym = |digit: i32| syms[(digit - lowest) as usize];

        let mut graph = Graph::new(Limits::new());
        let (mut found, mut states) = (vec![0], vec![None; self.keys]);
        states[0] = Some(StateId(0));
        let mut word = Vec::new();
        while let Some(&key) = found.get(graph.len()) {
            let mut edges = Vec::with_capacity(self.letters as usize);
            for letter in 0..self.letters {
                let Step { to, written, digit } = (self.step)(key, letter);
                let to = *states[to].get_or_insert_with(|| {
                    found.push(to);
                    StateId::new(found.len() - 1)
                });
                word.clear();
                word.push(sym(digit));
                word.resize(written, sym(0));
                let input = Label::single(Sym(letter as u32));
                edges.push(Edge { input, output: graph.words.label(&word), to });
            }
            let state = graph.push(Node { edges, accept: (key == 0).then_some(Label::EMPTY) });
            graph.set_name(state, Some(&(self.name)(key)));
        }
        graph.initial.push(StateId(0));
        Transducer::assemble(graph, Alphabet::new(0..self.letters), Alphabet::new(self.digits))
            .pad(0)
    }
}
