//! Running a machine on a word.

use alloc::{collections::VecDeque, format, vec, vec::Vec};
use core::borrow::Borrow;

use super::{Letter, Transducer};
use crate::collect::Collect;
use crate::graph::{Graph, Interner, Label, Prefix, PrefixTree, StateId, Sym};
use crate::limits::Meter;
use crate::{Error, Witness};

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct Run<O> {
    /// Whether the whole word was read and the last state is final.
    pub accepted: bool,
    /// The last state.
    pub state: StateId,
    /// How many letters were read.
    pub read: usize,
    /// What was written, with the final output if the word was accepted.
    pub output: Vec<O>,
}

/// Branches by the number of letters that they have read, from `next` on.
struct Waiting<T> {
    next: usize,
    branches: VecDeque<Vec<T>>,
}

impl<T> Waiting<T> {
    fn new(start: Vec<T>) -> Self {
        Self { next: 0, branches: VecDeque::from([start]) }
    }

    /// Adds a branch that has read `ahead` letters more than those popped last.
    fn push(&mut self, ahead: usize, branch: T) {
        while self.branches.len() < ahead {
            self.branches.push_back(Vec::new());
        }
        self.branches[ahead - 1].push(branch);
    }

    fn pop(&mut self) -> Option<(usize, Vec<T>)> {
        self.next += 1;
        Some((self.next - 1, self.branches.pop_front()?))
    }
}

/// Which branches of a run are followed.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    All,
    /// Those that end in a final state, and only enough of them to tell one output from several.
    /// Branches that meet in a state go on alike, so two for each state and position will do.
    TwoAccepted,
}

/// Follows the branches of a run. A branch is a state and what was written on the way there.
struct Branches<'a> {
    graph: &'a Graph,
    wanted: Wanted,
    outputs: PrefixTree,
    /// Found when the first edge is met that writes without reading.
    on_silent_cycle: Option<Vec<bool>>,
    meter: Meter,
    /// The most letters that a branch has read.
    furthest: usize,
}

impl<'a> Branches<'a> {
    fn new(graph: &'a Graph, wanted: Wanted) -> Self {
        let (outputs, meter) = (PrefixTree::new(), graph.limits.meter());
        Self { graph, wanted, outputs, on_silent_cycle: None, meter, furthest: 0 }
    }

    /// The last state and the output, final output left out, of each way to read `word`.
    fn follow(
        &mut self,
        start: &[StateId],
        word: &[Sym],
    ) -> Result<Vec<(StateId, Vec<Sym>)>, Error> {
        let graph = self.graph;
        let mut waiting =
            Waiting::new(start.iter().map(|&state| (state, Prefix::EMPTY)).collect_vec());
        // For each state, the last position at which a branch was there, and how many were.
        let counted = if self.wanted == Wanted::All { 0 } else { graph.len() };
        let mut visits = vec![(0, 0); counted];
        while let Some((at, mut open)) = waiting.pop() {
            self.furthest = at;
            let mut seen = Interner::new();
            while let Some((state, written)) = open.pop() {
                let visit = visits.get_mut(state.index());
                if visit.as_deref() == Some(&(at, 2)) || !seen.intern(&[state.0, written.0]).1 {
                    continue;
                }
                if let Some((position, count)) = visit {
                    *count = if *position == at { *count + 1 } else { 1 };
                    *position = at;
                }
                self.meter.work(16 + graph[state].edges.len())?;
                self.meter.states(seen.len())?;
                for edge in &graph[state].edges {
                    let input = graph.word(&edge.input);
                    if !word[at..].starts_with(input) {
                        continue;
                    }
                    let output = graph.word(&edge.output);
                    let next = (edge.to, self.outputs.extend(written, output, &mut self.meter)?);
                    if !input.is_empty() {
                        waiting.push(input.len(), next);
                        continue;
                    }
                    if !edge.output.is_empty()
                        && self.on_silent_cycle.get_or_insert_with(|| graph.on_silent_cycle())
                            [state.index()]
                    {
                        return Err(Error::SilentCycle { state: graph.name(state) });
                    }
                    open.push(next);
                }
            }
            if at == word.len() {
                return self.spell_ends(&seen);
            }
        }
        Ok(Vec::new())
    }

    /// Spells out the wanted ones among the branches `[state, output]`.
    fn spell_ends(&mut self, ends: &Interner<u32>) -> Result<Vec<(StateId, Vec<Sym>)>, Error> {
        let ends = (0..ends.len()).map(|branch| ends.get(branch));
        let mut ends: Vec<_> = ends.map(|end| (StateId(end[0]), Prefix(end[1]))).collect_vec();
        ends.sort_unstable();
        let mut spelled = Vec::new();
        // The distinct whole outputs, final output included.
        let mut accepted = Vec::new();
        for (state, written) in ends {
            if self.wanted == Wanted::TwoAccepted {
                let Some(last) = self.graph.final_word(state) else { continue };
                let whole = self.outputs.extend(written, last, &mut self.meter)?;
                if accepted.len() == 2 || accepted.contains(&whole) {
                    continue;
                }
                accepted.push(whole);
            }
            spelled.push((state, self.outputs.spell(written, &mut self.meter)?));
        }
        Ok(spelled)
    }
}

impl Graph {
    /// The output for `word`, or two of them if there are several, and how far the furthest branch
    /// came.
    pub fn outputs_for(&self, word: &[Sym]) -> Result<(Vec<Vec<Sym>>, usize), Error> {
        let mut branches = Branches::new(self, Wanted::TwoAccepted);
        let mut outputs = Vec::new();
        for (state, written) in branches.follow(&self.initial, word)? {
            if let Some(last) = self.final_word(state) {
                outputs.push([&written, last].concat());
            }
        }
        // There are at most two to sort.
        if let [first, second] = &mut outputs[..] {
            if first > second {
                core::mem::swap(first, second);
            }
        }
        Ok((outputs, branches.furthest))
    }

    /// The step from `state` on `letter`, or an error if there is a choice.
    fn only_step(
        &self,
        state: StateId,
        letter: Option<Sym>,
    ) -> Result<Option<(StateId, &[Sym])>, Error> {
        let node = &self[state];
        match letter.map_or(&[][..], |letter| node.reading(Label::single(letter))) {
            [] if node.reads_letters() => Ok(None),
            [edge] if node.reads_letters() => Ok(Some((edge.to, self.word(&edge.output)))),
            _ => Err(Error::Nondeterministic { state: self.name(state) }),
        }
    }

    fn only_start(&self) -> Result<StateId, Error> {
        match self.initial[..] {
            [] => Err(Error::NoInitialState),
            [start] => Ok(start),
            [_, second, ..] => Err(Error::Nondeterministic { state: self.name(second) }),
        }
    }
}

/// Stands for a letter outside the alphabet: no edge reads it.
const FOREIGN: Sym = Sym((1 << 31) - 1);

impl<I: Letter, O: Letter> Transducer<I, O> {
    fn syms(&self, word: impl IntoIterator<Item = impl Borrow<I>>) -> Vec<Sym> {
        word.into_iter().map(|letter| self.reads.find(letter.borrow()).unwrap_or(FOREIGN)).collect()
    }

    fn walk(&self, word: &[Sym]) -> Result<Run<O>, Error> {
        let graph = &self.graph;
        let output = Vec::with_capacity(word.len());
        let mut run = Run { accepted: false, state: graph.only_start()?, read: 0, output };
        while let Some((next, output)) = graph.only_step(run.state, word.get(run.read).copied())? {
            run.output.extend(output.iter().map(|&sym| self.writes.letter(sym).clone()));
            (run.state, run.read) = (next, run.read + 1);
        }
        if let Some(last) = graph.final_word(run.state).filter(|_| run.read == word.len()) {
            run.output.extend(self.writes.spell(last));
            run.accepted = true;
        }
        Ok(run)
    }

    /// The output for an accepted word. It is an error if the word is rejected or has two outputs.
    pub fn run(&self, word: impl IntoIterator<Item = impl Borrow<I>>) -> Result<Vec<O>, Error> {
        let word = self.syms(word);
        if let Ok(run) = self.walk(&word) {
            return if run.accepted {
                Ok(run.output)
            } else {
                Err(Error::Rejected { read: run.read })
            };
        }
        let (outputs, read) = self.graph.trim().outputs_for(&word)?;
        let mut outputs = outputs.iter().map(|output| self.writes.spell(output));
        match (outputs.next(), outputs.next()) {
            (None, _) => Err(Error::Rejected { read }),
            (Some(only), None) => Ok(only),
            (Some(first), Some(second)) => {
                let witness = Witness::two_outputs(self.reads.spell(&word), first, second);
                Err(Error::NotFunctional { witness: format!("{witness}") })
            }
        }
    }

    /// Whether some path reads the word and ends in a final state.
    pub fn accepts(&self, word: impl IntoIterator<Item = impl Borrow<I>>) -> bool {
        let (graph, word) = (&self.graph, self.syms(word));
        if let Ok(run) = self.walk(&word) {
            return run.accepted;
        }
        // Outputs play no part, so this needs no limit: each state is met once for each position.
        let mut waiting = Waiting::new(graph.initial.clone());
        let mut met_at = vec![usize::MAX; graph.len()];
        while let Some((at, mut open)) = waiting.pop() {
            while let Some(state) = open.pop() {
                if core::mem::replace(&mut met_at[state.index()], at) == at {
                    continue;
                }
                if at == word.len() && graph[state].accept.is_some() {
                    return true;
                }
                for edge in &graph[state].edges {
                    match graph.word(&edge.input) {
                        [] => open.push(edge.to),
                        input if word[at..].starts_with(input) => {
                            waiting.push(input.len(), edge.to);
                        }
                        _ => {}
                    }
                }
            }
        }
        false
    }

    /// Runs as far as the word goes, accepted or not. It is an error to meet a choice.
    pub fn process(&self, word: impl IntoIterator<Item = impl Borrow<I>>) -> Result<Run<O>, Error> {
        self.walk(&self.syms(word))
    }

    /// Every distinct way to read the whole word from an initial state, accepted or not.
    pub fn branches(
        &self,
        word: impl IntoIterator<Item = impl Borrow<I>>,
    ) -> Result<Vec<Run<O>>, Error> {
        self.branches_from(&self.graph.initial, word)
    }

    /// Like [`branches`](Self::branches), from the given states. For the empty word, these are the
    /// states reached without reading.
    pub fn branches_from(
        &self,
        start: &[StateId],
        word: impl IntoIterator<Item = impl Borrow<I>>,
    ) -> Result<Vec<Run<O>>, Error> {
        start.iter().try_for_each(|&state| self.check(state).map(drop))?;
        let word = self.syms(word);
        let ends = Branches::new(&self.graph, Wanted::All).follow(start, &word)?;
        let runs = ends.into_iter().map(|(state, mut output)| {
            let last = self.graph.final_word(state);
            output.extend_from_slice(last.unwrap_or_default());
            let output = self.writes.spell(&output);
            Run { accepted: last.is_some(), state, read: word.len(), output }
        });
        Ok(runs.collect())
    }

    /// The output, letter by letter, reading no more input than it must; the input may be endless.
    /// A rejection or a choice ends the stream with an error.
    pub fn iter<T: IntoIterator<Item = I>>(&self, input: T) -> Stream<'_, I, O, T::IntoIter> {
        let state = Some(self.graph.only_start());
        Stream { machine: self, input: input.into_iter(), state, pending: &[], read: 0 }
    }
}

/// The iterator of [`Transducer::iter`].
#[must_use = "iterators are lazy"]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct Stream<'a, I, O, T> {
    machine: &'a Transducer<I, O>,
    input: T,
    /// `None` once the input is used up.
    state: Option<Result<StateId, Error>>,
    pending: &'a [Sym],
    read: usize,
}

impl<I: Letter, O: Letter, T: Iterator<Item = I>> Stream<'_, I, O, T> {
    fn advance(&mut self, state: StateId) -> Result<(), Error> {
        let Transducer { graph, reads, .. } = self.machine;
        let letter = self.input.next().map(|letter| reads.find(&letter).unwrap_or(FOREIGN));
        match (graph.only_step(state, letter)?, letter, graph.final_word(state)) {
            (Some((next, output)), ..) => {
                (self.state, self.pending) = (Some(Ok(next)), output);
                self.read += 1;
            }
            (None, None, Some(output)) => self.pending = output,
            _ => return Err(Error::Rejected { read: self.read }),
        }
        Ok(())
    }
}

impl<I: Letter, O: Letter, T: Iterator<Item = I>> Iterator for Stream<'_, I, O, T> {
    type Item = Result<O, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some((&sym, rest)) = self.pending.split_first() {
                self.pending = rest;
                return Some(Ok(self.machine.writes.letter(sym).clone()));
            }
            if let Err(error) = self.state.take()?.and_then(|state| self.advance(state)) {
                return Some(Err(error));
            }
        }
    }
}
