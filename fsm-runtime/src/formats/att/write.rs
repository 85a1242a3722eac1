//! Writing AT&T text.

use alloc::{format, string::String, vec::Vec};
use core::fmt::Write;

use crate::compact::Map;
use crate::formats::symbol::encode;
use crate::graph::{Edge, Graph, Label};
use crate::{Letter, Transducer};

fn write(graph: &Graph, inputs: &[String], outputs: &[String]) -> String {
    let mut graph = graph.clone();
    graph.unfold_final_outputs();
    let start = match graph.initial[..] {
        [only] => only,
        _ => {
            let edges = graph.initial.iter().map(|&to| Edge::silent(Label::EMPTY, to)).collect();
            graph.push(crate::graph::Node { edges, accept: None })
        }
    };
    // The first line names the start, so a start without lines is the empty machine.
    let mut text = String::new();
    if graph[start].edges.is_empty() && graph[start].accept.is_none() {
        return text;
    }
    let mut fresh = graph.len();
    for state in [start].into_iter().chain(graph.states().filter(|&state| state != start)) {
        for edge in &graph[state].edges {
            let input = graph.word(&edge.input);
            // An automaton is written as the transducer that copies its words, which every tool reads.
            let (output, outputs) = if outputs.is_empty() {
                (input, inputs)
            } else {
                (graph.word(&edge.output), outputs)
            };
            let (mut from, steps) = (state.index(), input.len().max(output.len()).max(1));
            for at in 0..steps {
                let to = if at + 1 == steps { edge.to.index() } else { fresh + at };
                let read = input.get(at).map_or("<eps>", |sym| &inputs[sym.index()]);
                let written = output.get(at).map_or("<eps>", |sym| &outputs[sym.index()]);
                _ = writeln!(text, "{from}\t{to}\t{read}\t{written}");
                from = to;
            }
            fresh += steps - 1;
        }
        if graph[state].accept.is_some() {
            _ = writeln!(text, "{state}");
        }
    }
    text
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    fn symbols(&self) -> [Vec<String>; 2] {
        let inputs = self.input_alphabet().iter().map(|letter| encode(letter)).collect();
        [inputs, self.output_alphabet().iter().map(|letter| encode(letter)).collect()]
    }

    /// The machine as AT&T text, in four columns, with letters as symbols and `<eps>` as the empty label.
    ///
    /// The format has one letter a side on each line, one initial state and no final outputs, so
    /// longer labels, further initial states and final outputs take added states. State names are
    /// not kept.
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
        let [inputs, mut outputs] = self.symbols();
        // A transducer that happens to write nothing is still no automaton.
        if outputs.is_empty()
            && core::any::type_name::<O>() != core::any::type_name::<crate::NoOutput>()
        {
            outputs.push(String::new());
        }
        write(&self.graph, &inputs, &outputs)
    }

    /// The symbol table for both sides of [`to_att`](Self::to_att), as OpenFST's `--isymbols` and
    /// `--osymbols` take it. `<eps>` is 0, so the digit 0 gets another number.
    #[must_use]
    pub fn att_symbols(&self) -> String {
        let mut seen = Map::default();
        let symbols = [String::from("<eps>")].into_iter().chain(self.symbols().concat());
        let distinct = symbols.filter(|symbol| seen.insert_new(symbol.clone(), ()));
        distinct.enumerate().map(|(number, symbol)| format!("{symbol}\t{number}\n")).collect()
    }
}
