//! Building a machine state by state, and changing one.

use alloc::{string::ToString, vec::Vec};
use core::fmt::Display;

use super::{Alphabet, Automaton, Letter, Transducer};
use crate::collect::Collect;
use crate::graph::{Edge, Graph, Label, Node, StateId};
use crate::{Error, Limit, Limits};

impl<I: Letter + Ord, O: Letter + Ord> Transducer<I, O> {
    /// A machine without states. Letters that transitions use later join the `alphabet` at its end.
    pub fn new(alphabet: impl IntoIterator<Item = I>) -> Self {
        Self::assemble(Graph::new(Limits::new()), Alphabet::new(alphabet), Alphabet::new([]))
    }

    /// A machine from transitions `(from, to, input, output)`, initial states, and final states
    /// with their outputs. States are told apart by their printed names. The alphabets are the
    /// letters in use, in ascending order. A state with several final outputs keeps the first, and
    /// writes the others on the way to one added final state.
    ///
    /// ```
    /// use fsm_runtime::Transducer;
    ///
    /// let swap = Transducer::from_transitions(
    ///     [("even", "odd", vec!['a'], vec![]), ("odd", "even", vec!['b'], vec!['b', 'a'])],
    ///     ["even"],
    ///     [("even", vec![]), ("odd", vec!['a'])],
    /// );
    /// assert_eq!(swap.run("aba".chars())?, ['b', 'a', 'a']);
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn from_transitions<S: Display, R: IntoIterator<Item = I>, W: IntoIterator<Item = O>>(
        transitions: impl IntoIterator<Item = (S, S, R, W)>,
        initial: impl IntoIterator<Item = S>,
        finals: impl IntoIterator<Item = (S, impl IntoIterator<Item = O>)>,
    ) -> Self {
        let mut machine = Self::new([]);
        machine.graph.initial =
            initial.into_iter().map(|name| machine.add_state(name)).collect_vec();
        for (from, to, input, output) in transitions {
            let (from, to) = (machine.add_state(from), machine.add_state(to));
            let edge = machine.edge(to, input, output);
            machine.graph[from].edges.push(edge);
        }
        let finals = finals
            .into_iter()
            .map(|(name, output)| (machine.add_state(name), output))
            .collect_vec();
        let mut end = None;
        for (state, output) in finals {
            let output = machine.graph.words.label(&machine.writes.intern_all(output));
            if *machine.graph[state].accept.get_or_insert(output) != output {
                let last =
                    || machine.graph.push(Node { edges: Vec::new(), accept: Some(Label::EMPTY) });
                let edge = Edge::silent(output, *end.get_or_insert_with(last));
                machine.graph[state].edges.push(edge);
            }
        }
        machine.graph.tidy();
        machine.sorted(true)
    }
}

impl<L: Letter + Ord> Automaton<L> {
    /// An automaton from arcs `(from, to, input)`, initial states and final states, like
    /// [`from_transitions`](Self::from_transitions).
    pub fn from_arcs<S: Display, R: IntoIterator<Item = L>>(
        arcs: impl IntoIterator<Item = (S, S, R)>,
        initial: impl IntoIterator<Item = S>,
        finals: impl IntoIterator<Item = S>,
    ) -> Self {
        let transitions = arcs.into_iter().map(|(from, to, input)| (from, to, input, []));
        Self::from_transitions(transitions, initial, finals.into_iter().map(|state| (state, [])))
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    pub(crate) fn edge(
        &mut self,
        to: StateId,
        input: impl IntoIterator<Item = I>,
        output: impl IntoIterator<Item = O>,
    ) -> Edge {
        let input = self.graph.words.label(&self.reads.intern_all(input));
        let output = self.graph.words.label(&self.writes.intern_all(output));
        Edge { input, output, to }
    }

    pub(crate) fn accept(&mut self, state: StateId, output: impl IntoIterator<Item = O>) {
        self.graph[state].accept = Some(self.graph.words.label(&self.writes.intern_all(output)));
    }

    /// The state called `name`, which is added if there is none.
    pub fn add_state(&mut self, name: impl Display) -> StateId {
        for state in (self.indexed..self.graph.len()).map(StateId::new) {
            if let Some(known) = self.graph.given_name(state) {
                self.by_name.entry(known.into()).or_insert(state);
            }
        }
        self.indexed = self.graph.len();
        let name = name.to_string();
        self.state(&name).unwrap_or_else(|| {
            let state = self.graph.add_state();
            self.graph.set_name(state, Some(&name));
            state
        })
    }

    /// Adds `count` states that go by their numbers.
    pub fn add_states(&mut self, count: usize) -> Result<Vec<StateId>, Error> {
        self.graph.limits.require(Limit::States, self.graph.len().saturating_add(count) as u64)?;
        Ok((0..count).map(|_| self.graph.add_state()).collect_vec())
    }

    /// The first state called `name`. A state without a name goes by its number.
    #[must_use]
    pub fn state(&self, name: &str) -> Option<StateId> {
        let mut unindexed = (self.indexed..self.graph.len()).map(StateId::new);
        (self.by_name.get(name).copied())
            .or_else(|| unindexed.find(|&state| self.graph.given_name(state) == Some(name)))
            .or_else(|| {
                let state = StateId(name.parse().ok()?);
                let exists = state.index() < self.graph.len();
                (exists && self.graph.name(state) == name).then_some(state)
            })
    }

    /// Adds a transition, and says whether it is new: a repeated one is left out.
    pub fn add_transition(
        &mut self,
        from: StateId,
        to: StateId,
        input: impl IntoIterator<Item = I>,
        output: impl IntoIterator<Item = O>,
    ) -> Result<bool, Error> {
        let (from, to) = (self.check(from)?, self.check(to)?);
        let edge = self.edge(to, input, output);
        Ok(self.graph.add_edge(from, edge))
    }

    /// Asks `labels` for the `(input, output)` of the transitions between each pair of states.
    pub fn add_transitions_from_fn<T: IntoIterator<Item = (Vec<I>, Vec<O>)>>(
        &mut self,
        mut labels: impl FnMut(StateId, StateId) -> T,
    ) {
        for from in self.graph.states() {
            for to in self.graph.states() {
                for (input, output) in labels(from, to) {
                    let edge = self.edge(to, input, output);
                    self.graph.add_edge(from, edge);
                }
            }
        }
    }

    /// Removes a transition, and says whether it was there.
    pub fn remove_transition(
        &mut self,
        from: StateId,
        to: StateId,
        input: &[I],
        output: &[O],
    ) -> bool {
        let same =
            |t: super::Transition<I, O>| t.to == to && t.input == input && t.output == output;
        let found = self.transitions_from(from).position(same);
        found.map(|place| self.graph[from].edges.remove(place)).is_some()
    }

    /// Removes a state with its transitions. Each later state's number goes down by one.
    pub fn remove_state(&mut self, state: StateId) -> Result<(), Error> {
        self.check(state)?;
        let kept = self.graph.states().filter(|&other| other != state).collect_vec();
        *self = self.with_graph(self.graph.select(&kept));
        Ok(())
    }

    /// Makes a state initial, or not.
    pub fn set_initial(&mut self, state: StateId, initial: bool) -> Result<(), Error> {
        match (self.graph.initial.binary_search(&self.check(state)?), initial) {
            (Err(place), true) => self.graph.initial.insert(place, state),
            (Ok(place), false) => drop(self.graph.initial.remove(place)),
            _ => {}
        }
        Ok(())
    }

    /// Makes a state final, with the given final output.
    pub fn set_final(
        &mut self,
        state: StateId,
        output: impl IntoIterator<Item = O>,
    ) -> Result<(), Error> {
        self.accept(self.check(state)?, output);
        Ok(())
    }

    /// Makes a state non-final.
    pub fn unset_final(&mut self, state: StateId) -> Result<(), Error> {
        self.check(state)?;
        self.graph[state].accept = None;
        Ok(())
    }

    /// The machine with each state renamed by `name`, which is given its number and present name.
    #[must_use]
    pub fn relabel<S: Display>(&self, mut name: impl FnMut(StateId, &str) -> S) -> Self {
        let mut graph = self.graph.clone();
        for state in graph.states() {
            graph.set_name(state, Some(&name(state, &self.graph.name(state)).to_string()));
        }
        self.with_graph(graph)
    }

    /// The machine with every state going by its number.
    #[must_use]
    pub fn unlabeled(&self) -> Self {
        self.with_graph(Graph { names: Vec::new(), ..self.graph.clone() })
    }
}
