//! Bringing a machine to read exactly one letter on each transition.

use alloc::{borrow::Cow, vec, vec::Vec};

use crate::graph::{Edge, Graph, Interner, Label, Node, StateId, Sym};
use crate::limits::Meter;
use crate::{Error, Letter, Transducer};

/// Where silent edges lead from one state, and what they write on the way.
type Closure = Vec<(StateId, Vec<Sym>)>;

impl Graph {
    /// Cuts long input labels into letters. Labels that leave one state share the states for
    /// their common proper prefixes, so the output goes on the last piece.
    pub(crate) fn split_inputs(&self) -> Cow<'_, Self> {
        let is_long = |edge: &Edge| !edge.input.is_empty() && edge.input.letter().is_none();
        if self.nodes.iter().all(|node| node.reads_letters() || !node.edges.iter().any(is_long)) {
            return Cow::Borrowed(self);
        }
        let mut graph = self.clone();
        graph.nodes.iter_mut().for_each(|node| node.edges.retain(|edge| !is_long(edge)));
        let mut prefixes = Interner::new();
        for (mut from, edge) in self.edges().filter(|(_, edge)| is_long(edge)) {
            let word = self.word(&edge.input);
            for (at, &letter) in word.iter().enumerate() {
                let input = Label::single(letter);
                if at + 1 == word.len() {
                    graph[from].edges.push(Edge { input, ..*edge });
                    break;
                }
                let (number, new) = prefixes.intern(&[from.0, letter.0]);
                if new {
                    let to = graph.add_state();
                    graph[from].edges.push(Edge { input, output: Label::EMPTY, to });
                }
                from = StateId::new(self.len() + number);
            }
        }
        graph.tidy();
        Cow::Owned(graph)
    }

    /// The states that read or are final among those that `start` reaches silently.
    fn silent_closure(&self, start: StateId, meter: &mut Meter) -> Result<Closure, Error> {
        // Each is the word written, and then the state.
        let mut seen = Interner::new();
        seen.intern(&[Sym(start.0)]);
        let mut closure = Closure::new();
        while closure.len() < seen.len() {
            let mut written = seen.get(closure.len()).to_vec();
            let state = written.pop().map_or(start, |last| StateId(last.0));
            for edge in self[state].reading(Label::EMPTY) {
                let next = [&written, self.word(&edge.output), &[Sym(edge.to.0)]].concat();
                meter.work(32 + next.len())?;
                meter.store(2 * size_of_val(&next[..]))?;
                meter.states(seen.intern(&next).0)?;
            }
            closure.push((state, written));
        }
        let matters = |node: &Node| {
            node.accept.is_some() || node.edges.first().is_some_and(|edge| !edge.input.is_empty())
        };
        closure.retain(|(state, _)| matters(&self[*state]));
        Ok(closure)
    }

    /// An equivalent graph in which every edge reads one letter.
    ///
    /// Silent edges are taken after a letter, not before. That way a state keeps its one final
    /// output, even if the machine has several outputs for one input.
    pub(crate) fn letter_by_letter(&self) -> Result<Cow<'_, Self>, Error> {
        let split = self.split_inputs();
        if split.reads_letters() {
            return Ok(split);
        }
        let source = split.trim();
        source.refuse_silent_cycles()?;
        let mut meter = source.limits.meter();
        let mut graph = source.clone().into_owned();
        let mut closures: Vec<Option<Closure>> = vec![None; source.len()];
        for from in source.states() {
            let mut edges = Vec::new();
            for edge in source[from].edges.iter().filter(|edge| !edge.input.is_empty()) {
                let closure = match &mut closures[edge.to.index()] {
                    Some(known) => known,
                    unknown => unknown.insert(source.silent_closure(edge.to, &mut meter)?),
                };
                for (to, after) in closure {
                    meter.store(size_of::<Edge>() + size_of_val(&after[..]))?;
                    let output = graph.words.join(source.word(&edge.output), after);
                    edges.push(Edge { input: edge.input, output, to: *to });
                }
            }
            graph[from].edges = edges;
        }
        graph.initial.clear();
        for &start in &source.initial {
            for (state, before) in source.silent_closure(start, &mut meter)? {
                let state =
                    if before.is_empty() { state } else { graph.copy_writing(state, &before) };
                meter.store(graph[state].size())?;
                graph.initial.push(state);
            }
        }
        graph.tidy();
        Ok(Cow::Owned(graph.trim().into_owned()))
    }

    /// Adds a copy of `state` that writes `before` ahead of anything else.
    pub(crate) fn copy_writing(&mut self, state: StateId, before: &[Sym]) -> StateId {
        let mut node = self[state].clone();
        for label in node.edges.iter_mut().map(|edge| &mut edge.output).chain(&mut node.accept) {
            let word = [before, self.word(label)].concat();
            *label = self.words.label(&word);
        }
        self.push(node)
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The machine with each transition that reads several letters cut into single ones.
    #[must_use]
    pub fn split_transitions(&self) -> Self {
        self.with_graph(self.graph.split_inputs().into_owned())
    }

    /// An equivalent machine in which every transition reads exactly one letter.
    ///
    /// A cycle that writes without reading is an error if it lies on an accepting path.
    pub fn remove_epsilon(&self) -> Result<Self, Error> {
        Ok(self.with_graph(self.graph.letter_by_letter()?.into_owned()))
    }
}
