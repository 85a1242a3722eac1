//! A machine for its rustdoc and for the command line: a table, a picture if that is small enough,
//! and a legend for each.

use alloc::{format, string::String, vec::Vec};

use super::label::{Alphabets, Line, Read, Token, plain};
use super::merge::{fixed, merge};
use super::placement::MOST_STATES;
use super::spelling::visible;
use super::{Picture, svg};
use crate::collect::Collect;
use crate::graph::Graph;
use crate::{Letter, Transducer};

/// In pixels. A page of rustdoc shrinks a picture of this width to about two thirds.
const WIDEST: f64 = 1450.0;
const TALLEST: f64 = 1300.0;
/// More lines of labels than this are not read, so they are not even laid out.
const MOST_LINES: usize = 150;

/// Merged transitions, or the end of the input in a final state. The fields are plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The state's name.
    pub state: String,
    /// Letters and ranges, or `$` for the end of the input.
    pub reads: String,
    /// The next state's name. It is `None` at the end of the input, where the word is accepted.
    pub next: Option<String>,
    /// `None` in every row of an automaton.
    pub writes: Option<String>,
}

/// The first rows of a machine's table.
#[derive(Clone, Debug)]
pub struct Rows {
    /// In the order of the states.
    pub rows: Vec<Row>,
    /// Whether there are further rows.
    pub is_cut: bool,
    /// A sentence of Markdown on the notation in these rows, if they have any.
    pub legend: Option<String>,
}

/// A picture that is small enough to read.
#[derive(Clone, Debug)]
pub struct Figure {
    /// The same as `to_svg` gives.
    pub svg: String,
    /// A sentence of Markdown on the notation in the picture, if it has any.
    pub legend: Option<String>,
}

/// The clauses that explain the notation seen so far, each in its own place.
#[derive(Default)]
struct Legend([Option<String>; 7]);

impl Legend {
    fn note(&mut self, tokens: &[Token]) {
        for token in tokens {
            let (place, meaning) = match token {
                Token::Bar => (1, "separates what is read from what is written"),
                Token::Empty => (2, "stands for no letters"),
                Token::End => (3, "is the end of the input"),
                Token::Value(..) => (4, "is the value that was read"),
                Token::Other => (5, "is any letter that the state has no other transition for"),
                _ => continue,
            };
            self.0[place].get_or_insert_with(|| match token {
                Token::Value(name, _) => format!("`{name}` {meaning}"),
                _ => format!("`{}` {meaning}", plain(core::slice::from_ref(token)).trim()),
            });
        }
    }

    fn sentence(self) -> Option<String> {
        let mut clauses = self.0.into_iter().flatten().collect_vec();
        let last = clauses.pop()?;
        let start = if clauses.is_empty() { String::new() } else { clauses.join(", ") + ", and " };
        Some(format!("Here {start}{last}."))
    }
}

/// A sentence of Markdown on the notation in a picture's labels and states, if it has any.
#[must_use]
pub fn legend(picture: &Picture) -> Option<String> {
    legend_of(picture).sentence()
}

fn legend_of(picture: &Picture) -> Legend {
    let mut legend = Legend::default();
    for line in picture.arrows.iter().flat_map(|arrow| &arrow.lines) {
        legend.note(&picture.letters.tokens(line));
    }
    for state in &picture.states {
        if picture.is_doubled(state) {
            legend.0[0] = Some("a double outline marks a state where the input may end".into());
        }
        for line in picture.exit(state).unwrap_or_default() {
            legend.note(&picture.letters.tokens(&line));
        }
    }
    legend
}

/// The first `most` rows of the table. The states after them are not looked at.
pub fn rows<I: Letter, O: Letter>(machine: &Transducer<I, O>, most: usize) -> Rows {
    rows_of(&machine.graph, &Alphabets::of(machine), most)
}

fn rows_of(graph: &Graph, letters: &Alphabets, most: usize) -> Rows {
    let (mut rows, mut legend) = (Vec::new(), Legend::default());
    let mut text = |tokens: Vec<Token>| {
        legend.note(&tokens);
        plain(&tokens)
    };
    for state in graph.states() {
        let moves = merge(graph, state, letters).into_iter().map(|(to, line)| (Some(to), line));
        let end = graph
            .final_word(state)
            .map(|word| (None, Line { reads: [Read::End].into(), writes: fixed(word) }));
        for (to, line) in moves.chain(end) {
            if rows.len() == most {
                return Rows { rows, is_cut: true, legend: legend.sentence() };
            }
            rows.push(Row {
                state: visible(&graph.name(state)),
                reads: text(letters.reads(&line)),
                next: to.map(|to| visible(&graph.name(to))),
                writes: (!letters.outputs.is_empty()).then(|| text(letters.writes(&line))),
            });
        }
    }
    Rows { rows, is_cut: false, legend: legend.sentence() }
}

/// The machine's picture, unless it is empty or too large to read.
pub fn figure<I: Letter, O: Letter>(machine: &Transducer<I, O>) -> Option<Figure> {
    // Most large machines are refused here, before even their letters are spelled.
    if !(1..=MOST_STATES).contains(&machine.graph.len()) {
        return None;
    }
    figure_of(&machine.graph, Alphabets::of(machine))
}

fn figure_of(graph: &Graph, letters: Alphabets) -> Option<Figure> {
    let picture = Picture::new(graph, letters, MOST_LINES);
    if picture.states.len() < graph.len() {
        return None;
    }
    let layout = picture.layout(&svg::MEDIUM);
    let size = layout.size();
    if size.x > WIDEST || size.y > TALLEST {
        return None;
    }
    let mut legend = legend_of(&picture);
    if layout.strokes.iter().any(|stroke| !stroke.lead.is_empty()) {
        let grid = "an arrow leaves a state on the diagonal sideways and turns through its label";
        legend.0[6] = Some(grid.into());
    }
    Some(Figure { svg: picture.draw_svg(&layout), legend: legend.sentence() })
}
