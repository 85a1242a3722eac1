//! From arcs and the meanings of their labels to a graph.

use alloc::{format, string::String, vec, vec::Vec};
use std::collections::{HashMap, HashSet};

use super::columns::Columns;
use super::labels::{Labels, Meaning};
use super::listing::{Listing, State};
use super::{AttReader, fault};
use crate::collect::Collect;
use crate::formats::symbol::SPACE_BY_NAME;
use crate::graph::{Edge, Graph, Label, StateId, Sym};
use crate::{Error, Limits};

/// A letter that has no type yet.
pub(super) struct Spelling {
    pub text: String,
    /// The line that first has it; none for a letter of the caller's alphabet.
    pub line: Option<usize>,
}

/// A machine whose letters are still text.
pub(super) struct Untyped {
    pub graph: Graph,
    pub inputs: Vec<Spelling>,
    pub outputs: Vec<Spelling>,
}

/// The distinct letters of one side.
#[derive(Default)]
struct Letters<'a> {
    numbers: HashMap<&'a str, Sym>,
    spellings: Vec<Spelling>,
}

impl<'a> Letters<'a> {
    fn label(&mut self, letter: Option<&'a str>, line: Option<usize>) -> Label {
        let Some(text) = letter else { return Label::EMPTY };
        Label::single(*self.numbers.entry(text).or_insert_with(|| {
            self.spellings.push(Spelling { text: text.into(), line });
            Sym::new(self.spellings.len() - 1)
        }))
    }
}

/// The file's states, in ascending order.
struct States {
    all: Vec<State>,
    /// Whether each state's place is its number.
    are_dense: bool,
}

impl States {
    fn of(listing: &Listing) -> Self {
        let mut all = listing.starts.clone();
        for arc in &listing.arcs {
            all.extend_from_slice(&[arc.from, arc.to]);
        }
        for &(state, is_final) in &listing.finals {
            if is_final {
                all.push(state);
            }
        }
        all.sort_unstable();
        all.dedup();
        let are_dense = all
            .last()
            .is_none_or(|last| last.section == 0 && last.number as usize + 1 == all.len());
        Self { all, are_dense }
    }

    fn id(&self, state: State) -> StateId {
        if self.are_dense {
            StateId(state.number)
        } else {
            StateId::new(self.all.partition_point(|&other| other < state))
        }
    }

    /// A graph without edges. A state whose place is not its number is named after the number.
    fn graph(&self, listing: &Listing) -> Graph {
        let mut graph = Graph::new(Limits::new());
        for State { section, number } in &self.all {
            let state = graph.add_state();
            if *section > 0 {
                graph.set_name(state, Some(&format!("{number} of section {}", section + 1)));
            } else if !self.are_dense {
                graph.set_name(state, Some(&format!("{number}")));
            }
        }
        for &start in &listing.starts {
            graph.initial.push(self.id(start));
        }
        for &(state, is_final) in &listing.finals {
            if self.all.binary_search(&state).is_ok() {
                graph[self.id(state)].accept = is_final.then_some(Label::EMPTY);
            }
        }
        graph
    }
}

/// The letters of the caller's alphabet that the file does not mention.
fn other_letters<'a>(alphabet: &'a [String], labels: &Labels) -> Vec<&'a str> {
    let mut mentioned = HashSet::new();
    for meaning in labels.meanings.iter().flatten() {
        if let Meaning::Letter(letter) = meaning {
            mentioned.insert(letter.as_str());
        }
    }
    let are_characters = alphabet.iter().all(|letter| letter.chars().count() == 1);
    if are_characters && mentioned.contains(SPACE_BY_NAME) {
        mentioned.insert(" ");
    }
    alphabet.iter().map(String::as_str).filter(|letter| !mentioned.contains(letter)).collect_vec()
}

/// The letters that a label stands for; `None` is the empty label.
fn choices<'a>(meaning: &'a Meaning, others: &[&'a str]) -> Vec<Option<&'a str>> {
    match meaning {
        Meaning::Empty => vec![None],
        Meaning::Letter(letter) => vec![Some(letter)],
        Meaning::Same | Meaning::Any => others.iter().copied().map(Some).collect_vec(),
    }
}

pub(super) fn assemble(
    reader: &AttReader,
    listing: &Listing,
    columns: Columns,
    labels: &Labels,
    wants_automaton: bool,
) -> Result<Untyped, Error> {
    let states = States::of(listing);
    let mut graph = states.graph(listing);
    let mut meter = graph.limits.meter();
    let (mut inputs, mut outputs) = (Letters::default(), Letters::default());
    let alphabet = reader.alphabet.as_deref().unwrap_or_default();
    for letter in alphabet {
        inputs.label(Some(letter), None);
    }
    let others = other_letters(alphabet, labels);

    for (arc, &[input, output]) in listing.arcs.iter().zip(&labels.of_arcs) {
        let is_usable = columns.is_usable(arc)?;
        let (read, written) = (&labels.meanings[0][input], &labels.meanings[1][output]);
        let copies = wants_automaton
            || reader.is_acceptor
            || columns == Columns::OneLabel
            || [read, written].contains(&&Meaning::Same);
        if copies && read != written {
            return Err(fault(arc.line, "this line must write what it reads"));
        }
        let must_differ = !copies && *read == Meaning::Any && *written == Meaning::Any;
        for input in choices(read, &others) {
            for output in if copies { vec![input] } else { choices(written, &others) } {
                meter.store(4 * size_of::<Edge>())?;
                if must_differ && input == output {
                    continue;
                }
                let edge = Edge {
                    input: inputs.label(input, Some(arc.line)),
                    output: outputs.label(output.filter(|_| !wants_automaton), Some(arc.line)),
                    to: states.id(arc.to),
                };
                if is_usable {
                    graph[states.id(arc.from)].edges.push(edge);
                }
            }
        }
    }
    graph.tidy();
    Ok(Untyped { graph, inputs: inputs.spellings, outputs: outputs.spellings })
}
