//! Bringing a machine to read exactly one letter on each transition.

use alloc::{borrow::Cow, vec, vec::Vec};

use crate::collect::Collect;
use crate::graph::{Edge, Graph, Interner, Label, Prefix, PrefixTree, StateId, Sym};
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
        for node in &mut graph.nodes {
            node.edges.retain(|edge| !is_long(edge));
        }
        let mut prefixes = Interner::new();
        for (mut from, edge) in self.edges() {
            if !is_long(edge) {
                continue;
            }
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
        let mut outputs = PrefixTree::new();
        // Each is a state, and what was written on the way there.
        let mut seen = Interner::new();
        seen.intern(&[start.0, Prefix::EMPTY.0]);
        let mut closure = Closure::new();
        let mut done = 0;
        while done < seen.len() {
            let (state, written) = (StateId(seen.get(done)[0]), Prefix(seen.get(done)[1]));
            let node = &self[state];
            for edge in node.reading(Label::EMPTY) {
                let word = self.word(&edge.output);
                meter.work(32 + word.len())?;
                meter.store(8)?;
                let longer = outputs.extend(written, word, meter)?;
                meter.states(seen.intern(&[edge.to.0, longer.0]).0)?;
            }
            let reads = node.edges.first().is_some_and(|edge| !edge.input.is_empty());
            if reads || node.accept.is_some() {
                closure.push((state, outputs.spell(written, meter)?));
            }
            done += 1;
        }
        Ok(closure)
    }

    /// Makes one edge of each chain of silent edges that has no way in or out but at its ends, which
    /// is how AT&T text writes a long output. The graph must be trim, and stays so.
    fn join_silent_chains(&self) -> Option<Self> {
        if self.reads_letters() {
            return None;
        }
        let mut ways_in = vec![0usize; self.len()];
        for (_, edge) in self.edges() {
            ways_in[edge.to.index()] += 1;
        }
        for state in &self.initial {
            ways_in[state.index()] = usize::MAX;
        }
        let is_link = |state: StateId| {
            ways_in[state.index()] == 1
                && self[state].accept.is_none()
                && matches!(self[state].edges[..], [only] if only.input.is_empty())
        };
        let kept = self.states().filter(|&state| !is_link(state)).collect_vec();
        if kept.len() == self.len() {
            return None;
        }
        let mut graph = self.clone();
        for &state in &kept {
            // Errors name states, and the numbers are about to change.
            graph.set_name(state, Some(&self.name(state)));
            for edge in graph.nodes[state.index()].edges.iter_mut().filter(|edge| is_link(edge.to))
            {
                let mut written = self.word(&edge.output).to_vec();
                while is_link(edge.to) {
                    let link = &self[edge.to].edges[0];
                    written.extend_from_slice(self.word(&link.output));
                    edge.to = link.to;
                }
                edge.output = graph.words.label(&written);
            }
        }
        Some(graph.select(&kept))
    }

    /// An equivalent graph for a search: it is trim, no edge reads several letters, and no output is
    /// spread over a chain of states, each of which would have to remember all that came before.
    pub(crate) fn searchable(&self) -> Cow<'_, Self> {
        let trim = match self.split_inputs() {
            Cow::Borrowed(graph) => graph.trim(),
            Cow::Owned(graph) => Cow::Owned(graph.trim().into_owned()),
        };
        trim.join_silent_chains().map_or(trim, Cow::Owned)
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
