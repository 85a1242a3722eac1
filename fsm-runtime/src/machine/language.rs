//! Listing the words that a machine accepts.
//!
//! For each length that has a word, a depth-first search follows the set of states along a prefix.
//! No deterministic machine is built. The search notes where it found nothing, so it enters no dead
//! end twice, and a word costs at most its length times the size of the machine.

use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};

use super::{Alphabet, Letter, Transducer};
use crate::graph::{Graph, Interner, Label, StateId, Sym};
use crate::limits::Meter;
use crate::{Error, Limits};

/// The bytes that one entry of [`Words::dead_ends`] takes.
const DEAD_END_SIZE: usize = 48;

/// The search's place after one prefix of the word at hand.
struct Frame {
    states: Vec<StateId>,
    /// The last letter that was tried from here.
    letter: Option<Sym>,
    has_led_to_a_word: bool,
}

impl Frame {
    fn size(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.states[..])
    }
}

/// The words of a trim automaton whose edges read at most one letter.
struct Words {
    graph: Graph,
    longest: usize,
    /// For each state, the fewest letters that lead to a final state.
    distances: Vec<usize>,
    /// The length of the words at hand; `None` before the first.
    length: Option<usize>,
    /// The states that words of that length lead to.
    frontier: Vec<StateId>,
    path: Vec<Frame>,
    /// The bytes that `path` holds.
    path_size: usize,
    /// States, each with a number of letters in which it cannot reach a final state.
    dead_ends: Interner<usize>,
    /// All false between uses.
    marked: Vec<bool>,
}

fn distances_to_the_end(graph: &Graph) -> Vec<usize> {
    let silently = graph.predecessors(|edge| edge.input.is_empty());
    let by_a_letter = graph.predecessors(|edge| !edge.input.is_empty());
    let mut distances = vec![usize::MAX; graph.len()];
    let finals = graph.states().filter(|&state| graph[state].accept.is_some());
    let mut queue: VecDeque<_> = finals.map(|state| (state.index(), 0)).collect();
    while let Some((state, distance)) = queue.pop_front() {
        if distance < distances[state] {
            distances[state] = distance;
            silently.of(state).iter().for_each(|&from| queue.push_front((from as usize, distance)));
            queue.extend(by_a_letter.of(state).iter().map(|&from| (from as usize, distance + 1)));
        }
    }
    distances
}

impl Words {
    fn new(machine: &Graph, longest: usize) -> Self {
        let graph = machine.without_outputs().searchable().into_owned();
        Self {
            longest,
            distances: distances_to_the_end(&graph),
            length: None,
            frontier: Vec::new(),
            path: Vec::new(),
            path_size: 0,
            dead_ends: Interner::new(),
            marked: vec![false; graph.len()],
            graph,
        }
    }

    /// The given states and those that silent edges lead to, each once.
    fn closure(&mut self, mut open: Vec<StateId>) -> Vec<StateId> {
        if matches!(open[..], [only] if self.graph[only].reads_letters()) {
            return open;
        }
        let mut states = Vec::new();
        while let Some(state) = open.pop() {
            if !core::mem::replace(&mut self.marked[state.index()], true) {
                states.push(state);
                open.extend(self.graph[state].reading(Label::EMPTY).iter().map(|edge| edge.to));
            }
        }
        states.iter().for_each(|state| self.marked[state.index()] = false);
        states
    }

    /// Goes on to those of `states` that may reach a final state in exactly `left` letters, if any.
    fn enter(&mut self, states: Vec<StateId>, left: usize) {
        let mut states = self.closure(states);
        states.retain(|&state| {
            self.distances[state.index()] <= left
                && self.dead_ends.find(&[state.index(), left]).is_none()
        });
        if !states.is_empty() {
            let frame = Frame { states, letter: None, has_led_to_a_word: false };
            self.path_size += frame.size();
            self.path.push(frame);
        }
    }

    /// Goes back by one letter, from where `left` letters were still to come.
    fn leave(&mut self, left: usize) {
        let Some(frame) = self.path.pop() else { return };
        self.path_size -= frame.size();
        // With no letter left, only states that can end were entered.
        if frame.has_led_to_a_word || left == 0 {
            self.path.last_mut().into_iter().for_each(|parent| parent.has_led_to_a_word = true);
        } else {
            for state in frame.states {
                self.dead_ends.intern(&[state.index(), left]);
            }
        }
    }

    /// Starts on the words that are one letter longer, and says whether there can be any more.
    fn lengthen(&mut self, meter: &mut Meter) -> Result<bool, Error> {
        let (length, reached) = match self.length {
            None => (0, self.graph.initial.clone()),
            Some(length) if length == self.longest || self.frontier.is_empty() => return Ok(false),
            Some(length) => {
                let mut reached = Vec::new();
                for &state in &self.frontier {
                    for edge in self.graph[state].edges.iter().filter(|edge| !edge.input.is_empty())
                    {
                        reached.push(edge.to);
                    }
                }
                (length + 1, reached)
            }
        };
        meter.work(16 * (self.frontier.len() + reached.len()))?;
        self.length = Some(length);
        self.frontier = self.closure(reached);
        self.dead_ends = Interner::new();
        if self.frontier.iter().any(|&state| self.graph[state].accept.is_some()) {
            self.enter(self.graph.initial.clone(), length);
        }
        Ok(true)
    }

    /// The first letter after the one tried last that a state of `frame` can read.
    fn next_letter(&self, frame: &Frame) -> Option<Sym> {
        let tried = frame.letter.map(Label::single);
        let first_untried = |&state: &StateId| {
            let edges = &self.graph[state].edges;
            edges.get(edges.partition_point(|edge| Some(edge.input) <= tried))?.input.letter()
        };
        frame.states.iter().filter_map(first_untried).min()
    }

    /// The next word. After an error, the search can go on where it stopped.
    fn next(&mut self, limits: Limits) -> Result<Option<Vec<Sym>>, Error> {
        let mut meter = limits.meter();
        loop {
            limits.meter().store(self.path_size + DEAD_END_SIZE * self.dead_ends.len())?;
            let (Some(frame), Some(length)) = (self.path.last(), self.length) else {
                if self.lengthen(&mut meter)? {
                    continue;
                }
                return Ok(None);
            };
            meter.work(32 * frame.states.len())?;
            let read = self.path.len() - 1;
            let left = length - read;
            if left == 0 {
                self.leave(left);
                return Ok(Some(self.path.iter().filter_map(|frame| frame.letter).collect()));
            }
            let Some(letter) = self.next_letter(frame) else {
                self.leave(left);
                continue;
            };
            let mut targets = Vec::new();
            for &state in &frame.states {
                for edge in self.graph[state].reading(Label::single(letter)) {
                    targets.push(edge.to);
                }
            }
            self.path[read].letter = Some(letter);
            self.enter(targets, left - 1);
        }
    }
}

/// The iterator of [`Transducer::language`].
#[must_use = "iterators are lazy"]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct Language<L> {
    words: Words,
    letters: Alphabet<L>,
    /// The first word, until it is handed out.
    first: Option<Vec<Sym>>,
}

impl<L: Letter> Language<L> {
    /// Like `next`, but it is an error if finding this one word goes past the machine's [`Limits`].
    /// No word is lost by the error: `next` still gives it.
    pub fn try_next(&mut self) -> Result<Option<Vec<L>>, Error> {
        self.next_within(self.words.graph.limits)
    }

    fn next_within(&mut self, limits: Limits) -> Result<Option<Vec<L>>, Error> {
        let word = match self.first.take() {
            None => self.words.next(limits)?,
            first => first,
        };
        Ok(word.map(|word| self.letters.spell(&word)))
    }
}

impl<L: Letter> Iterator for Language<L> {
    type Item = Vec<L>;

    fn next(&mut self) -> Option<Vec<L>> {
        // An iterator cannot report a limit, and to end early would pass for a shorter language.
        self.next_within(Limits::new().memory(u64::MAX).work(u64::MAX)).unwrap_or_default()
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The accepted inputs of at most `longest` letters, each once: by length, and then in alphabet
    /// order. They are found lazily, so `longest` may be `usize::MAX`. The machine is not
    /// determinised, and a word costs at most its length times the size of the machine.
    ///
    /// It is an error if finding the first word goes past the machine's [`Limits`].
    /// [`Language::try_next`] holds each further word to them too.
    pub fn language(&self, longest: usize) -> Result<Language<I>, Error> {
        let mut words = Words::new(&self.graph, longest);
        let first = words.next(self.graph.limits)?;
        Ok(Language { words, letters: self.reads.clone(), first })
    }
}
