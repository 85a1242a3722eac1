//! TikZ, for pdfLaTeX with no package but TikZ itself.

use alloc::{format, string::String};

use super::geometry::{Curve, Point, Rect};
use super::label::{Token, plain};
use super::layout::{Align, Layout, Medium, PIXELS_PER_CM, RADIUS, Stroke, shrinkage};
use super::spelling::DOTTED_CIRCLE;
use super::{Picture, State, grid};
use crate::collect::Collect;

/// The text of LaTeX's `article` without a paragraph's indentation, in centimetres.
const PAGE: (f64, f64) = (11.5, 19.0);
/// TeX cannot measure more than 5.7 metres.
const LARGEST_CM: f64 = 200.0;
/// TikZ overflows when it looks for the border of a node that is scaled by much less than this.
const LEAST_ANCHORED_SCALE: f64 = 0.1;
/// The widths of a typewriter character and of a digit at 10 points, in pixels.
const CHAR_WIDTH: f64 = 7.0;
const DIGIT_WIDTH: f64 = 6.7;

/// The command for a combining mark, if the typewriter font has that accent.
fn accent(mark: char) -> Option<char> {
    let marks = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{308}\u{30a}\u{30c}\u{327}";
    marks.chars().zip("`'^~=u\"rvc".chars()).find(|pair| pair.0 == mark).map(|pair| pair.1)
}

/// The code that sets a text in the typewriter font, and how many characters wide that is.
fn typewriter(text: &str) -> (String, usize) {
    let (mut code, mut width) = (String::new(), 0);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let takes_accent = c.is_ascii_alphabetic() || c == DOTTED_CIRCLE;
        width += 1;
        match (c, chars.peek().filter(|_| takes_accent).and_then(|&mark| accent(mark))) {
            (_, Some(accent)) => {
                chars.next();
                code += &format!(r"\{accent}{{{}}}", if c == DOTTED_CIRCLE { '~' } else { c });
            }
            (' ', _) => code += r"\ ",
            _ if c.is_ascii_alphanumeric() || "().:;+=/*".contains(c) => code.push(c),
            ('À'..='ÿ', _) if !"ÐÞðþ×÷".contains(c) => code.push(c),
            // The font has every ASCII character at its own code, in any font encoding.
            _ if c.is_ascii() => code += &format!(r"\symbol{{{}}}{{}}", u32::from(c)),
            // pdfLaTeX knows few other characters, so they go by their code points.
            _ => {
                let point = format!("U+{:04X}", u32::from(c));
                code += &format!(r"\symbol{{60}}{{}}{point}\symbol{{62}}{{}}");
                width += point.len() + 1;
            }
        }
    }
    (if code.is_empty() { code } else { format!(r"\texttt{{{code}}}") }, width)
}

/// The code for a text and its width in pixels. A number is set as mathematics.
fn set_text(text: &str, overline: bool) -> (String, f64) {
    if text.parse::<i128>().is_err() {
        let (code, width) = typewriter(text);
        return (code, width as f64 * CHAR_WIDTH);
    }
    let width = text.len() as f64 * DIGIT_WIDTH;
    match text.strip_prefix('-') {
        Some(size) if overline => (format!(r"$\overline{{{size}}}$"), width - DIGIT_WIDTH),
        Some(_) => (format!("${text}$"), width + 4.0),
        None => (format!("${text}$"), width),
    }
}

/// Turns pixels into the centimetres of a picture that is shrunk by some factor.
#[derive(Clone, Copy)]
struct Scale {
    factor: f64,
    /// The point that goes to (0, 0).
    origin: Point,
}

impl Scale {
    fn point(self, point: Point) -> String {
        let Point { x, y } = (point - self.origin) * (self.factor / PIXELS_PER_CM);
        // Adding zero takes the sign off a negative zero.
        let [x, y] = [x, y].map(|length| (length * 100.0).round() / 100.0 + 0.0);
        format!("({x:.2}, {y:.2})")
    }

    /// A path along the curves. An end that has the name of a node goes to that node's border.
    fn path(self, curves: &[Curve], start: Option<String>, mut end: Option<String>) -> String {
        let mut path = start.unwrap_or_else(|| self.point(curves[0].0[0]));
        for (at, curve) in curves.iter().enumerate() {
            let [_, first, second, last] = curve.0.map(|point| self.point(point));
            let last = end.take_if(|_| at + 1 == curves.len()).unwrap_or(last);
            path += &format!(" .. controls {first} and {second} .. {last}");
        }
        path
    }
}

impl Picture {
    /// The code for some tokens, and their width in pixels.
    fn tex(&self, tokens: &[Token]) -> (String, f64) {
        let (mut line, mut total) = (String::new(), 0.0);
        for token in tokens {
            let (code, width) = match token {
                Token::Letter(spelling, text) => {
                    let (code, width) = set_text(text, self.overline);
                    // The end of a range like `Byte(0..=9)` is only part of a letter.
                    let is_whole = !spelling.is_wrapped || text.ends_with(')');
                    let given = self.tex_letters.get(&spelling.text).filter(|_| is_whole);
                    (given.cloned().unwrap_or(code), width)
                }
                Token::Text(text) => set_text(text, false),
                Token::Comma => (", ".into(), 8.2),
                Token::Space => (" ".into(), 4.5),
                Token::Bar => (r" $\mid$ ".into(), 12.6),
                Token::Empty => (r"$\varepsilon$".into(), 6.2),
                Token::End => (r"$\mathdollar$".into(), DIGIT_WIDTH),
                Token::Other => (r"\textit{other}".into(), 30.0),
                Token::Value(_, by) => {
                    let text = plain(core::slice::from_ref(token));
                    let width = text.chars().count() as f64 * DIGIT_WIDTH;
                    let sign = if *by == 0 { 1.0 } else { 10.5 };
                    (format!("${}$", text.replace('•', r"{\bullet}")), width + sign)
                }
            };
            line += &code;
            total += width;
        }
        (line, total)
    }

    fn tikz_state(&self, number: usize, state: &State, shape: Rect, scale: Scale) -> String {
        let mut style =
            String::from(if self.is_doubled(state) { "state, accepting" } else { "state" });
        if shape.half.x > shape.half.y {
            // A node's scale leaves its corners as they are.
            style += &format!(
                ", rectangle, rounded corners={:.3}mm, minimum width={:.2}cm",
                4.45 * scale.factor,
                2.0 * shape.half.x / PIXELS_PER_CM
            );
        }
        let name = state.tex.clone().unwrap_or_else(|| set_text(&state.name, false).0);
        format!("  \\node[{style}] (s{number}) at {} {{{name}}};\n", scale.point(shape.centre))
    }

    fn tikz_stroke(&self, stroke: &Stroke, layout: &Layout, scale: Scale) -> String {
        // TikZ finds the border of a circle, even if a name has widened it. It takes a box with round
        // ends for a rectangle, so an arrow goes to the point that the layout has found on that.
        let node = |state: usize| {
            let is_circle = layout.states[state].half.x <= RADIUS;
            (is_circle && scale.factor >= LEAST_ANCHORED_SCALE).then(|| format!("(s{state})"))
        };
        let [mut start, end] = stroke.kind.ends().map(|state| state.and_then(node));
        let mut tikz = String::new();
        if !stroke.lead.is_empty() {
            let Rect { centre, half } = grid::frame(stroke.label);
            let lead = scale.path(&stroke.lead, start.take(), None);
            let [low, high] = [centre - half, centre + half].map(|corner| scale.point(corner));
            tikz += &format!("  \\draw {lead} {low} rectangle {high};\n");
        }
        tikz += &format!("  \\draw[->, overlay] {};\n", scale.path(&stroke.path, start, end));
        if !stroke.lines.is_empty() {
            let lines = stroke
                .lines
                .iter()
                .map(|line| self.tex(&self.letters.tokens(line)).0)
                .collect_vec();
            // A label that is wider than foreseen grows away from its arrow.
            let Rect { centre, half } = stroke.label;
            let (style, x) = match stroke.align {
                Align::Left => ("align=left, anchor=west", -half.x),
                Align::Centre => ("align=center", 0.0),
                Align::Right => ("align=right, anchor=east", half.x),
            };
            tikz += &format!(
                "  \\node[{style}, inner sep=1pt] at {} {{{}}};\n",
                scale.point(centre + Point { x, y: 0.0 }),
                lines.join("\\\\\n    ")
            );
        }
        tikz
    }

    /// The picture as a `tikzpicture`, or as a whole document if it is [`standalone`](Self::standalone).
    /// A document that includes it needs `\usepackage{tikz}` and `\usetikzlibrary{automata}`.
    /// It is shrunk to [`fit`](Self::fit) a page.
    #[must_use]
    pub fn to_tikz(&self) -> String {
        let is_placed = self.states.iter().any(|state| state.position.is_some());
        let (x, y) = self.page.unwrap_or(if is_placed { (LARGEST_CM, LARGEST_CM) } else { PAGE });
        let page = Point { x: x.min(LARGEST_CM), y: y.min(LARGEST_CM) } * PIXELS_PER_CM;
        let layout = self.layout(&Medium { width: &|tokens| self.tex(tokens).1, page });
        let bounds = layout.bounds();
        let factor = shrinkage(bounds.half * 2.0, page);
        let is_far_out = bounds.centre.length() * factor > LARGEST_CM * PIXELS_PER_CM;
        let scale =
            Scale { factor, origin: if is_far_out { bounds.centre } else { Point::default() } };

        let mut tikz = String::from(
            "\\begin{tikzpicture}[>=latex, every state/.style={minimum size=9mm, inner sep=0pt}",
        );
        if factor < 1.0 {
            let factor = factor.max(0.001);
            tikz += &format!(", every node/.style={{scale={factor:.3}}}");
            tikz += &format!(", line width={:.3}pt", 0.4 * factor.sqrt());
        }
        tikz += "]\n";
        // TikZ would count the curves' control points as part of the picture.
        let [low, high] = [bounds.centre - bounds.half, bounds.centre + bounds.half];
        tikz += &format!("  \\path {} rectangle {};\n", scale.point(low), scale.point(high));
        for (number, state) in self.states.iter().enumerate() {
            tikz += &self.tikz_state(number, state, layout.states[number], scale);
        }
        for stroke in &layout.strokes {
            tikz += &self.tikz_stroke(stroke, &layout, scale);
        }
        tikz += "\\end{tikzpicture}\n";
        if !self.standalone {
            return tikz;
        }
        // The page is cropped by hand, because the `standalone` class is not part of a basic installation.
        format!(
            "\\documentclass{{article}}\n\\usepackage{{tikz}}\n\\usetikzlibrary{{automata}}\n\\begin{{document}}\n\
             \\setbox0=\\hbox{{%\n{tikz}}}\n\\hoffset=\\dimexpr 2mm-1in\\relax \\voffset=\\hoffset\n\
             \\pdfpagewidth=\\dimexpr\\wd0+4mm\\relax \\pdfpageheight=\\dimexpr\\ht0+\\dp0+4mm\\relax\n\
             \\shipout\\box0\n\\end{{document}}\n"
        )
    }
}
