//! A machine as states and labelled arrows, ready for any picture format.

mod dot;
mod geometry;
mod layout;
mod mermaid;
mod placement;
mod svg;
mod tikz;

use alloc::{borrow::ToOwned, collections::BTreeMap, format, string::String, vec, vec::Vec};
use core::fmt::Debug;

use super::symbol::unquote;
use crate::graph::{Graph, StateId, Sym};
use crate::{Letter, Transducer};

/// Where a loop or an arrow sits on its state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Side {
    /// To the right.
    Right,
    /// Above.
    Above,
    /// To the left.
    Left,
    /// Below.
    Below,
    /// At this many degrees, counter-clockwise from the right.
    Angle(f64),
}

/// Part of a label.
#[derive(Clone)]
pub(super) enum Piece {
    Letter(String),
    Word(Vec<String>),
    Comma,
    /// Between the ends of a range.
    Through,
    /// Between input and output.
    Bar,
    /// The end of the input.
    End,
}

pub(super) type Line = Vec<Piece>;

#[derive(Clone)]
pub(super) struct State {
    pub name: String,
    pub initial: bool,
    pub final_output: Option<Vec<String>>,
    pub tex: Option<String>,
    pub position: Option<(f64, f64)>,
    pub loop_side: Option<Side>,
    pub initial_side: Option<Side>,
    pub final_side: Option<Side>,
}

/// All transitions from one state to another.
#[derive(Clone)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<Line>,
}

/// A drawing of a machine, from [`Transducer::picture`]. What is not set is chosen so that labels
/// stay clear of each other. A state that the machine lacks is ignored.
///
/// ```
/// use fsm_runtime::formats::Side;
///
/// let triple = fsm_runtime::generators::multiply(3, 2)?;
/// let mut picture = triple.picture().standalone(true);
/// for state in triple.states() {
///     picture = picture.at(state, 3.0 * state.index() as f64, 0.0).final_side(state, Side::Below);
/// }
/// assert!(picture.to_tikz().starts_with(r"\documentclass"));
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Picture {
    pub(super) states: Vec<State>,
    /// Ascending by their ends.
    pub(super) arrows: Vec<Arrow>,
    pub(super) writes: bool,
    pub(super) final_arrows: bool,
    pub(super) reversed_words: bool,
    pub(super) overline: bool,
    pub(super) standalone: bool,
    pub(super) tex_letters: BTreeMap<String, String>,
}

/// The text with everything that is invisible, or would break a line, written as an escape.
fn visible(text: &str) -> String {
    let shown = |c: char| {
        if matches!(c, '\\' | '"' | '\'') { c.into() } else { format!("{}", c.escape_debug()) }
    };
    text.chars().map(shown).collect()
}

/// Quotes stay only where a letter could be taken for punctuation.
fn shown(letter: &dyn Debug) -> String {
    let debug = format!("{letter:?}");
    let plain = unquote(&debug)
        .filter(|text| !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() && c != 'ε'));
    visible(&plain.unwrap_or(debug))
}

/// A letter's place among the integers or characters.
fn ordinal(letter: &dyn Debug) -> Option<i128> {
    let debug = format!("{letter:?}");
    debug.parse().ok().or_else(|| Some(u32::from(unquote(&debug)?.parse::<char>().ok()?).into()))
}

/// A list of letters, wrapped after this many.
const LETTERS_A_LINE: usize = 6;

/// The letters, with each run of three or more consecutive ones as a range.
fn ranges(letters: &[Sym], inputs: &[(String, Option<i128>)]) -> Vec<Line> {
    let follows = |a: &Sym, b: &Sym| {
        inputs[a.index()]
            .1
            .zip(inputs[b.index()].1)
            .is_some_and(|(a, b)| a.checked_add(1) == Some(b))
    };
    let letter = |sym: &Sym| Piece::Letter(inputs[sym.index()].0.clone());
    let items = letters.chunk_by(follows).flat_map(|run| match run {
        [first, _, .., last] => vec![vec![letter(first), Piece::Through, letter(last)]],
        short => short.iter().map(|sym| vec![letter(sym)]).collect(),
    });
    items
        .collect::<Vec<_>>()
        .chunks(LETTERS_A_LINE)
        .map(|items| items.join(&Piece::Comma))
        .collect()
}

impl Picture {
    fn new(graph: &Graph, inputs: &[(String, Option<i128>)], outputs: &[String]) -> Self {
        let writes = !outputs.is_empty();
        let written =
            |word: &[Sym]| word.iter().map(|sym| outputs[sym.index()].clone()).collect::<Vec<_>>();
        let mut arrows = Vec::new();
        for from in graph.states() {
            // By target, and then by output, each in the place of its first letter.
            let mut edges = graph[from].edges.clone();
            let mut firsts = BTreeMap::new();
            for edge in &edges {
                firsts.entry((edge.to, edge.output)).or_insert(edge.input);
            }
            edges.sort_by_key(|edge| {
                (edge.to, firsts.get(&(edge.to, edge.output)).copied(), edge.output)
            });
            for edges in edges.chunk_by(|a, b| a.to == b.to) {
                let (to, mut lines) = (edges[0].to, Vec::new());
                for alike in edges.chunk_by(|a, b| a.output == b.output) {
                    let letters: Vec<_> =
                        alike.iter().filter_map(|edge| edge.input.letter()).collect();
                    let words = alike[letters.len()..].iter().map(|edge| {
                        vec![Piece::Word(
                            graph
                                .word(&edge.input)
                                .iter()
                                .map(|sym| inputs[sym.index()].0.clone())
                                .collect(),
                        )]
                    });
                    for mut line in ranges(&letters, inputs).into_iter().chain(words) {
                        if writes {
                            line.extend([
                                Piece::Bar,
                                Piece::Word(written(graph.word(&alike[0].output))),
                            ]);
                        }
                        lines.push(line);
                    }
                }
                arrows.push(Arrow { from: from.index(), to: to.index(), lines });
            }
        }
        let states = graph.states().map(|state| State {
            name: visible(&graph.name(state)),
            initial: graph.initial.binary_search(&state).is_ok(),
            final_output: graph.final_word(state).map(written),
            tex: None,
            position: None,
            loop_side: None,
            initial_side: None,
            final_side: None,
        });
        Self {
            states: states.collect(),
            arrows,
            writes,
            final_arrows: false,
            reversed_words: false,
            overline: true,
            standalone: false,
            tex_letters: BTreeMap::new(),
        }
    }

    fn with_state(mut self, state: StateId, change: impl FnOnce(&mut State)) -> Self {
        if let Some(state) = self.states.get_mut(state.index()) {
            change(state);
        }
        self
    }

    /// Places a state, in centimetres, with `y` upwards.
    pub fn at(self, state: StateId, x: f64, y: f64) -> Self {
        self.with_state(state, |state| {
            state.position = (x.is_finite() && y.is_finite()).then_some((x, y))
        })
    }

    /// Where a state's loop goes.
    pub fn loop_side(self, state: StateId, side: Side) -> Self {
        self.with_state(state, |state| state.loop_side = Some(side))
    }

    /// Where the arrow into an initial state comes from.
    pub fn initial_side(self, state: StateId, side: Side) -> Self {
        self.with_state(state, |state| state.initial_side = Some(side))
    }

    /// Where the arrow out of a final state goes.
    pub fn final_side(self, state: StateId, side: Side) -> Self {
        self.with_state(state, |state| state.final_side = Some(side))
    }

    /// Marks every final state by an arrow that leaves it. By default a final state has a double
    /// outline, and an arrow only if it has a final output.
    pub fn final_arrows(self, final_arrows: bool) -> Self {
        Self { final_arrows, ..self }
    }

    /// Shows words last letter first, as numbers are usually written. Off by default.
    pub fn reversed_words(self, reversed_words: bool) -> Self {
        Self { reversed_words, ..self }
    }

    /// TikZ: sets −1 as an overlined 1. On by default.
    pub fn overline_negatives(self, overline: bool) -> Self {
        Self { overline, ..self }
    }

    /// TikZ: writes a whole LaTeX document, cropped to the picture. Off by default.
    pub fn standalone(self, standalone: bool) -> Self {
        Self { standalone, ..self }
    }

    /// TikZ: sets a state's name by this LaTeX code, which is not escaped.
    pub fn tex_state(self, state: StateId, tex: &str) -> Self {
        self.with_state(state, |state| state.tex = Some(tex.into()))
    }

    /// TikZ: sets a letter by this LaTeX code, which is not escaped.
    pub fn tex_letter(mut self, letter: &impl Letter, tex: &str) -> Self {
        self.tex_letters.insert(shown(letter), tex.into());
        self
    }

    /// The label of the arrow that leaves a final state, if it has such an arrow.
    pub(super) fn exit(&self, state: &State) -> Option<Line> {
        let word =
            state.final_output.as_ref().filter(|word| self.final_arrows || !word.is_empty())?;
        Some(if self.writes {
            vec![Piece::End, Piece::Bar, Piece::Word(word.clone())]
        } else {
            vec![]
        })
    }

    pub(super) fn is_doubled(&self, state: &State) -> bool {
        state.final_output.is_some() && !self.final_arrows
    }

    /// A line in some notation: `marks` are the empty word, a range's dots, the bar and the end.
    pub(super) fn typeset(
        &self,
        line: &Line,
        marks: [&str; 4],
        letter: impl Fn(&str) -> String,
    ) -> String {
        let [empty, through, bar, end] = marks;
        let pieces = line.iter().map(|piece| match piece {
            Piece::Letter(text) => letter(text),
            Piece::Word(word) if word.is_empty() => empty.into(),
            Piece::Word(word) => {
                let mut letters: Vec<_> = word.iter().map(|text| letter(text)).collect();
                if self.reversed_words {
                    letters.reverse();
                }
                letters.join(" ")
            }
            Piece::Comma => ", ".into(),
            Piece::Through => through.into(),
            Piece::Bar => bar.into(),
            Piece::End => end.into(),
        });
        pieces.collect()
    }

    pub(super) fn plain(&self, line: &Line) -> String {
        self.typeset(line, ["ε", "..", " | ", "$"], str::to_owned)
    }
}

impl Debug for Picture {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Picture").field("states", &self.states.len()).finish_non_exhaustive()
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// A drawing whose positions and style can be set.
    pub fn picture(&self) -> Picture {
        let inputs: Vec<_> =
            self.input_alphabet().iter().map(|letter| (shown(letter), ordinal(letter))).collect();
        Picture::new(
            &self.graph,
            &inputs,
            &self.output_alphabet().iter().map(|l| shown(l)).collect::<Vec<_>>(),
        )
    }

    /// The machine in Graphviz's DOT language.
    #[must_use]
    pub fn to_dot(&self) -> String {
        self.picture().to_dot()
    }

    /// The machine as a Mermaid flowchart.
    #[must_use]
    pub fn to_mermaid(&self) -> String {
        self.picture().to_mermaid()
    }

    /// The machine as a `tikzpicture`, for a document that loads TikZ's `automata` library.
    #[must_use]
    pub fn to_tikz(&self) -> String {
        self.picture().to_tikz()
    }

    /// The machine as an SVG image, in the colour of the text around it.
    #[must_use]
    pub fn to_svg(&self) -> String {
        self.picture().to_svg()
    }
}
