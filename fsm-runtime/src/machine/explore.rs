//! Finding the reachable states of a transition function.

use alloc::{collections::BTreeMap, format, vec::Vec};
use core::fmt::Debug;

use super::{Letter, Transducer};
use crate::collect::Collect;
use crate::graph::{Edge, Label, StateId, Sym};
use crate::limits::product;
use crate::{Error, Limit, Limits};

/// The steps that one call of a transition function is charged.
const STEP_COST: usize = 16;

/// A machine, and the value behind each of its states.
pub struct Exploration<S, I, O> {
    /// Its states have no names, and none is final.
    pub machine: Transducer<I, O>,
    /// By state number.
    pub states: Vec<S>,
    /// The state and letter from which each state was first reached.
    parents: Vec<Option<(StateId, Sym)>>,
}

/// Where an exploration ended early.
#[cfg_attr(not(feature = "__compiler"), allow(dead_code, reason = "the macro reports the place"))]
pub struct Stopped<S, I, E> {
    /// What the transition function said, or the limit that was hit.
    pub cause: E,
    /// The state at hand.
    pub state: S,
    /// The shortest input that leads to `state`, and then the letter at hand.
    pub input: Vec<I>,
}

impl<S: Clone + Ord, I: Letter + Ord, O: Letter + Ord> Exploration<S, I, O> {
    /// Calls `step` for each reachable state and each letter, breadth first. `meet` is told of each
    /// new state, and gives the bytes that it holds.
    pub fn run<E: From<Error>, T, W>(
        mut machine: Transducer<I, O>,
        initial: impl IntoIterator<Item = S>,
        mut step: impl FnMut(&S, &I) -> Result<T, E>,
        mut meet: impl FnMut(&S) -> usize,
    ) -> Result<Self, Stopped<S, I, E>>
    where
        T: IntoIterator<Item = (S, W)>,
        W: IntoIterator<Item = O>,
    {
        let mut meter = machine.graph.limits.meter();
        let (mut states, mut numbers) = (Vec::new(), BTreeMap::new());
        for state in initial {
            numbers.entry(state).or_insert_with_key(|state| {
                meet(state);
                states.push(state.clone());
                machine.graph.add_state()
            });
        }
        machine.graph.initial = machine.graph.states().collect_vec();
        let mut found = Self { parents: alloc::vec![None; states.len()], machine, states };

        let mut from = StateId(0);
        while from.index() < found.states.len() {
            for sym in (0..found.machine.reads.len()).map(Sym::new) {
                let mut follow = || -> Result<(), E> {
                    let Self { machine, states, parents } = &mut found;
                    meter.work(STEP_COST)?;
                    for (next, output) in step(&states[from.index()], machine.reads.letter(sym))? {
                        let mut held = 0;
                        let to = *numbers.entry(next).or_insert_with_key(|next| {
                            // The state is kept twice: by its number, and as the key to that number.
                            held = 2 * size_of::<S>() + meet(next);
                            states.push(next.clone());
                            parents.push(Some((from, sym)));
                            machine.graph.add_state()
                        });
                        let output = machine.writes.intern_all(output);
                        meter.states(states.len())?;
                        meter.store(held + size_of::<Edge>() + size_of_val(&output[..]))?;
                        let output = machine.graph.words.label(&output);
                        machine.graph[from].edges.push(Edge {
                            input: Label::single(sym),
                            output,
                            to,
                        });
                    }
                    Ok(())
                };
                if let Err(cause) = follow() {
                    let mut input = found.input_to(from);
                    input.push(found.machine.reads.letter(sym).clone());
                    return Err(Stopped {
                        cause,
                        state: found.states[from.index()].clone(),
                        input,
                    });
                }
            }
            found.machine.graph[from].tidy();
            from.0 += 1;
        }
        Ok(found)
    }

    /// The shortest input that leads to `state`.
    pub fn input_to(&self, mut state: StateId) -> Vec<I> {
        let mut word = Vec::new();
        while let Some(&Some((parent, sym))) = self.parents.get(state.index()) {
            word.push(self.machine.reads.letter(sym).clone());
            state = parent;
        }
        word.reverse();
        word
    }
}

impl<I: Letter + Ord, O: Letter + Ord> Transducer<I, O> {
    /// The machine of a transition function, on the states that `initial` reaches.
    ///
    /// `step` gives the next states with their outputs: an `Option` for a deterministic machine, a
    /// `Vec` for any other. `finish` gives the final output of a final state. Each state is named
    /// by its `Debug` form. See [`Transducer`] for an example. The default [`Limits`] apply;
    /// [`explore`](Self::explore) takes others.
    pub fn from_fn<S, T, W, F>(
        alphabet: impl IntoIterator<Item = I>,
        initial: S,
        step: impl FnMut(&S, &I) -> T,
        finish: impl FnMut(&S) -> Option<F>,
    ) -> Result<Self, Error>
    where
        S: Clone + Ord + Debug,
        T: IntoIterator<Item = (S, W)>,
        W: IntoIterator<Item = O>,
        F: IntoIterator<Item = O>,
    {
        Ok(Self::explore(alphabet, [initial], step, finish, Limits::new())?.0)
    }

    /// Like [`from_fn`](Self::from_fn), with several initial states and chosen limits. Also gives
    /// the value behind each state, by state number.
    pub fn explore<S, T, W, F>(
        alphabet: impl IntoIterator<Item = I>,
        initial: impl IntoIterator<Item = S>,
        mut step: impl FnMut(&S, &I) -> T,
        mut finish: impl FnMut(&S) -> Option<F>,
        limits: Limits,
    ) -> Result<(Self, Vec<S>), Error>
    where
        S: Clone + Ord + Debug,
        T: IntoIterator<Item = (S, W)>,
        W: IntoIterator<Item = O>,
        F: IntoIterator<Item = O>,
    {
        // A range knows its length, and may be far too long to list.
        let alphabet = alphabet.into_iter();
        limits.require(Limit::Work, product(&[alphabet.size_hint().0, STEP_COST]))?;
        limits.require(Limit::Memory, product(&[alphabet.size_hint().0, size_of::<I>()]))?;
        let empty = Self::new(alphabet).with_limits(limits);
        let mut names = Vec::new();
        // What a state holds on the heap is unknown, so its name stands in for it.
        let name = |state: &S| {
            let name = format!("{state:?}");
            let size = 2 * name.len();
            names.push(name);
            size
        };
        let step = |state: &S, letter: &I| Ok::<_, Error>(step(state, letter));
        let Exploration { mut machine, states, .. } =
            Exploration::run(empty, initial, step, name).map_err(|stopped| stopped.cause)?;
        for id in machine.graph.states() {
            machine.graph.set_name(id, Some(&names[id.index()]));
            if let Some(output) = finish(&states[id.index()]) {
                machine.accept(id, output);
            }
        }
        Ok((machine.sorted(false), states))
    }
}
