//! Writing AT&T text.

use alloc::{format, string::String, vec, vec::Vec};
use core::any::type_name;
use core::fmt::Write;
use std::collections::HashSet;

use super::Dialect;
use crate::collect::Collect;
use crate::formats::symbol::{escape, spell};
use crate::graph::{Edge, Graph, Label, Node, StateId, Sym};
use crate::{Error, Letter, NoOutput, Transducer};

/// The letters of a machine as text.
struct Texts {
    inputs: Vec<String>,
    /// An automaton has none. It is written as the transducer that copies its words, which every
    /// tool reads.
    outputs: Option<Vec<String>>,
}

impl Texts {
    fn escaped(&self) -> Self {
        let all = |texts: &Vec<String>| texts.iter().map(|text| escape(text)).collect_vec();
        Self { inputs: all(&self.inputs), outputs: self.outputs.as_ref().map(all) }
    }

    /// The tool's symbols. A letter that `graph` does not use need not have one.
    fn spelled_for(&self, dialect: Dialect, graph: &Graph) -> Result<Self, Error> {
        let side = |texts: &[String], label: fn(&Edge) -> &Label| {
            let mut symbols = vec![String::new(); texts.len()];
            for letter in graph.edges().flat_map(|(_, edge)| graph.word(label(edge))) {
                let (text, symbol) = (&texts[letter.index()], &mut symbols[letter.index()]);
                if symbol.is_empty() {
                    *symbol = dialect.symbol(text).map_err(|why| Error::Att {
                        line: None,
                        reason: format!(
                            "the letter {text:?} cannot be written for {dialect}: {why}"
                        ),
                    })?;
                }
            }
            Ok(symbols)
        };
        let inputs = side(&self.inputs, |edge| &edge.input)?;
        let outputs = self.outputs.as_ref().map(|texts| side(texts, |edge| &edge.output));
        Ok(Self { inputs, outputs: outputs.transpose()? })
    }
}

/// The same machine with exactly one initial state, and without final outputs.
fn simplified(graph: &Graph) -> Graph {
    let mut graph = graph.clone();
    graph.unfold_final_outputs();
    if graph.initial.len() != 1 {
        let edges = graph.initial.iter().map(|&to| Edge::silent(Label::EMPTY, to)).collect_vec();
        graph.initial = vec![graph.push(Node { edges, accept: None })];
    }
    graph
}

/// Writes a [`simplified`] graph.
fn write(graph: &Graph, symbols: &Texts, empty: &str) -> String {
    let start = graph.initial[0];
    let mut text = String::new();
    // A start without lines could not be named, and accepts nothing anyway.
    if graph[start].edges.is_empty() && graph[start].accept.is_none() {
        return text;
    }
    // OpenFST starts at the first line's state and the other tools at state 0, so the start trades
    // places with state 0.
    let traded = |state: StateId| match state {
        StateId(0) => start,
        _ if state == start => StateId(0),
        _ => state,
    };
    let mut fresh = graph.len();
    for number in graph.states() {
        let node = &graph[traded(number)];
        for edge in &node.edges {
            let input = graph.word(&edge.input);
            let (output, outputs) = match &symbols.outputs {
                Some(outputs) => (graph.word(&edge.output), outputs),
                None => (input, &symbols.inputs),
            };
            let steps = input.len().max(output.len()).max(1);
            let mut from = number.index();
            for at in 0..steps {
                let to = if at + 1 == steps { traded(edge.to).index() } else { fresh + at };
                let read = symbol(input.get(at), &symbols.inputs, empty);
                let written = symbol(output.get(at), outputs, empty);
                _ = writeln!(text, "{from}\t{to}\t{read}\t{written}");
                from = to;
            }
            fresh += steps - 1;
        }
        if node.accept.is_some() {
            _ = writeln!(text, "{number}");
        }
    }
    text
}

fn symbol<'a>(letter: Option<&Sym>, symbols: &'a [String], empty: &'a str) -> &'a str {
    letter.map_or(empty, |letter| &symbols[letter.index()])
}

fn symbol_table(symbols: &Texts) -> String {
    let letters = symbols.inputs.iter().chain(symbols.outputs.iter().flatten());
    let mut seen = HashSet::new();
    let mut table = format!("{}\t0\n", Dialect::OpenFst.empty_label());
    for symbol in letters {
        if seen.insert(symbol.as_str()) {
            _ = writeln!(table, "{symbol}\t{}", seen.len());
        }
    }
    table
}

#[cfg_attr(docsrs, doc(cfg(feature = "std")))]
impl<I: Letter, O: Letter> Transducer<I, O> {
    fn texts(&self) -> Texts {
        // A transducer that happens to write nothing is still no automaton.
        let is_automaton = type_name::<O>() == type_name::<NoOutput>();
        let inputs = self.input_alphabet().iter().map(|letter| spell(letter)).collect_vec();
        let outputs = self.output_alphabet().iter().map(|letter| spell(letter)).collect_vec();
        Texts { inputs, outputs: (!is_automaton).then_some(outputs) }
    }

    /// The machine as AT&T text for OpenFST and for [`from_att`](Self::from_att): four columns, with
    /// letters as symbols and `<eps>` as the empty label. For the other tools, use
    /// [`to_att_for`](Self::to_att_for).
    ///
    /// The format has one letter a side on each line, one initial state and no final outputs, so
    /// longer labels, further initial states and final outputs take added states. The start is written
    /// first, and trades numbers with state 0. State names are not kept.
    ///
    /// ```
    /// use fsm_runtime::{Transducer, generators::multiply};
    ///
    /// let triple = multiply(3, 2)?;
    /// assert!(triple.to_att().starts_with("0\t0\t0\t0\n0\t1\t1\t1\n0\n"));
    /// assert!(Transducer::from_att(triple.to_att())?.is_equivalent(&triple)?.holds());
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn to_att(&self) -> String {
        write(&simplified(&self.graph), &self.texts().escaped(), Dialect::OpenFst.empty_label())
    }

    /// Like [`to_att`](Self::to_att), with the tool's own spelling of the empty label and of each
    /// letter. It is an error if the tool has no spelling for a letter that the machine uses.
    ///
    /// ```
    /// use fsm_runtime::{formats::Dialect, generators::word};
    ///
    /// assert_eq!(word([' ']).to_att_for(Dialect::Foma)?, "0\t1\t \t \n1\n");
    /// assert_eq!(word([' ']).to_att_for(Dialect::Hfst)?, "0\t1\t@_SPACE_@\t@_SPACE_@\n1\n");
    /// assert!(word(['\n']).to_att_for(Dialect::Hfst).is_err());
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn to_att_for(&self, dialect: Dialect) -> Result<String, Error> {
        let graph = simplified(&self.graph);
        let symbols = self.texts().spelled_for(dialect, &graph)?;
        Ok(write(&graph, &symbols, dialect.empty_label()))
    }

    /// The symbol table for both sides of [`to_att`](Self::to_att), as OpenFST's `--isymbols` and
    /// `--osymbols` take it. `<eps>` is 0, so the digit 0 gets another number.
    #[must_use]
    pub fn att_symbols(&self) -> String {
        symbol_table(&self.texts().escaped())
    }
}
