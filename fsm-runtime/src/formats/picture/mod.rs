//! A machine as states and labelled arrows, ready for any picture format.

#[cfg(feature = "std")]
mod dot;
mod geometry;
mod grid;
mod label;
mod layout;
mod merge;
#[cfg(feature = "std")]
mod mermaid;
mod placement;
mod routing;
mod spelling;
pub(crate) mod summary;
mod svg;
#[cfg(feature = "std")]
mod tikz;

use alloc::{collections::BTreeMap, string::String, vec, vec::Vec};
use core::fmt::Debug;

use label::{Alphabets, Line, Part, Read};
pub use spelling::Notation;
use spelling::{Spelling, visible};

use crate::graph::{Graph, StateId};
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

#[derive(Clone)]
struct State {
    name: String,
    initial: bool,
    final_output: Option<Vec<Part>>,
    tex: Option<String>,
    position: Option<(f64, f64)>,
    loop_side: Option<Side>,
    initial_side: Option<Side>,
    final_side: Option<Side>,
}

/// All transitions from one state to another.
#[derive(Clone)]
struct Arrow {
    from: usize,
    to: usize,
    lines: Vec<Line>,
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
    states: Vec<State>,
    /// Ascending by their ends.
    arrows: Vec<Arrow>,
    letters: Alphabets,
    final_arrows: bool,
    overline: bool,
    standalone: bool,
    /// The width and height, in centimetres, that the user has asked TikZ to stay within.
    page: Option<(f64, f64)>,
    tex_letters: BTreeMap<String, String>,
}

impl Picture {
    /// Stops before the state that would bring the lines of the labels above `most_lines`.
    fn new(graph: &Graph, letters: Alphabets, most_lines: usize) -> Self {
        let (mut states, mut arrows, mut line_count) = (Vec::new(), Vec::new(), 0);
        for from in graph.states() {
            let mut leaving: Vec<Arrow> = Vec::new();
            for (to, line) in merge::merge(graph, from, &letters) {
                let lines = letters.wrap(line);
                line_count += lines.len();
                let (from, to) = (from.index(), to.index());
                match leaving.binary_search_by_key(&to, |arrow| arrow.to) {
                    Ok(at) => leaving[at].lines.extend(lines),
                    Err(at) => leaving.insert(at, Arrow { from, to, lines }),
                }
            }
            if line_count > most_lines {
                break;
            }
            arrows.append(&mut leaving);
            states.push(State {
                name: visible(&graph.name(from)),
                initial: graph.initial.binary_search(&from).is_ok(),
                final_output: graph.final_word(from).map(merge::fixed),
                tex: None,
                position: None,
                loop_side: None,
                initial_side: None,
                final_side: None,
            });
        }
        Self {
            states,
            arrows,
            letters,
            final_arrows: false,
            overline: true,
            standalone: false,
            page: None,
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
    pub fn reversed_words(mut self, reversed_words: bool) -> Self {
        self.letters.reversed_words = reversed_words;
        self
    }

    /// How to show the integers that the machine reads.
    ///
    /// ```
    /// use fsm_runtime::{formats::Notation, generators::identity};
    ///
    /// let picture = identity(b'a'..=b'z').picture().input_notation(Notation::ByteCharacters);
    /// assert!(picture.to_dot().contains("b'a'..=b'z' | x"));
    /// ```
    pub fn input_notation(mut self, notation: Notation) -> Self {
        self.letters.input_notation = notation;
        self
    }

    /// How to show the integers that the machine writes.
    pub fn output_notation(mut self, notation: Notation) -> Self {
        self.letters.output_notation = notation;
        self
    }

    /// TikZ: shrinks the picture, if need be, to this width and height in centimetres. The default
    /// is 11.5 by 19, which suits LaTeX's `article`, unless states are placed with [`at`](Self::at).
    /// A size that is not positive is ignored.
    pub fn fit(self, width: f64, height: f64) -> Self {
        let page = (width > 0.0 && height > 0.0).then_some((width, height));
        Self { page: page.or(self.page), ..self }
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
        self.tex_letters.insert(Spelling::new(letter).text, tex.into());
        self
    }

    /// The label of the arrow that leaves a final state, if it has such an arrow.
    fn exit(&self, state: &State) -> Option<Vec<Line>> {
        let word =
            state.final_output.as_ref().filter(|word| self.final_arrows || !word.is_empty())?;
        let line = Line { reads: vec![Read::End], writes: word.clone() };
        Some(if self.letters.outputs.is_empty() { vec![] } else { vec![line] })
    }

    fn is_doubled(&self, state: &State) -> bool {
        state.final_output.is_some() && !self.final_arrows
    }

    fn plain(&self, line: &Line) -> String {
        label::plain(&self.letters.tokens(line))
    }
}

impl Debug for Picture {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Picture").field("states", &self.states.len()).finish_non_exhaustive()
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "std")))]
impl<I: Letter, O: Letter> Transducer<I, O> {
    /// A drawing whose positions and style can be set.
    pub fn picture(&self) -> Picture {
        Picture::new(&self.graph, Alphabets::of(self), usize::MAX)
    }

    /// The machine in Graphviz's DOT language.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn to_dot(&self) -> String {
        self.picture().to_dot()
    }

    /// The machine as a Mermaid flowchart.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn to_mermaid(&self) -> String {
        self.picture().to_mermaid()
    }

    /// The machine as a `tikzpicture`, for a document that loads TikZ's `automata` library.
    #[cfg(feature = "std")]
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
