//! TikZ, for pdfLaTeX with no package but TikZ itself.

use alloc::{format, string::String, vec::Vec};

use super::Picture;
use super::geometry::Point;
use super::layout::{Kind, PIXELS_PER_CM};

/// pdfLaTeX knows few characters beyond ASCII, so those go by their code points.
fn ascii(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_ascii() { c.into() } else { format!("<U+{:04X}>", u32::from(c)) })
        .collect()
}

/// The typewriter font has every ASCII character at its own code, in any font encoding.
fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        ' ' => r"\ ".into(),
        _ if c.is_ascii_alphanumeric() || "().:;+=/*".contains(c) => c.into(),
        _ => format!(r"\symbol{{{}}}{{}}", u32::from(c)),
    };
    format!(r"\texttt{{{}}}", ascii(text).chars().map(escaped).collect::<String>())
}

fn number(text: &str) -> Option<String> {
    text.parse::<i128>().is_ok().then(|| format!("${text}$"))
}

/// TeX cannot measure more than 5.7 metres.
const WIDEST_CM: f64 = 200.0;

impl Picture {
    fn tex(&self, letter: &str) -> String {
        let overlined = || {
            let size =
                letter.strip_prefix('-').filter(|_| self.overline && number(letter).is_some())?;
            Some(format!(r"$\overline{{{size}}}$"))
        };
        (self.tex_letters.get(letter).cloned())
            .or_else(overlined)
            .or_else(|| number(letter))
            .unwrap_or_else(|| escape(letter))
    }

    /// The picture as a `tikzpicture`, or as a whole document if it is [`standalone`](Self::standalone).
    /// A document that includes it needs `\usepackage{tikz}` and `\usetikzlibrary{automata}`.
    #[must_use]
    pub fn to_tikz(&self) -> String {
        let layout = self.layout(&|text| ascii(&text.replace('ε', "e")).len());
        let reach = layout
            .states
            .iter()
            .map(|state| state.centre.length() / PIXELS_PER_CM)
            .fold(WIDEST_CM, f64::max);
        let at = |point: Point| {
            let Point { x, y } = point * (WIDEST_CM / reach / PIXELS_PER_CM);
            format!(
                "({:.2}, {:.2})",
                (x * 100.0).round() / 100.0 + 0.0,
                (y * 100.0).round() / 100.0 + 0.0
            )
        };
        let mut tikz = String::from(
            "\\begin{tikzpicture}[>=latex, every state/.style={minimum size=9mm, inner sep=0pt}]\n",
        );
        for (index, (state, shape)) in self.states.iter().zip(&layout.states).enumerate() {
            let mut style =
                String::from(if self.is_doubled(state) { "state, accepting" } else { "state" });
            if shape.half.x > shape.half.y {
                style += &format!(
                    ", rectangle, rounded corners=4.4mm, minimum width={:.2}cm",
                    2.0 * shape.half.x / PIXELS_PER_CM
                );
            }
            let name = state
                .tex
                .clone()
                .or_else(|| number(&state.name))
                .unwrap_or_else(|| escape(&state.name));
            tikz += &format!("  \\node[{style}] (s{index}) at {} {{{name}}};\n", at(shape.centre));
        }
        for stroke in &layout.strokes {
            let [mut start, first, second, mut end] = stroke.curve.0.map(at);
            if let Kind::Between(from, to) = stroke.kind {
                (start, end) = (format!("(s{from})"), format!("(s{to})"));
            }
            tikz += &format!("  \\draw[->] {start} .. controls {first} and {second} .. {end};\n");
            let marks = [r"$\varepsilon$", r"$\ldots$", r" $\mid$ ", r"$\mathdollar$"];
            let lines: Vec<_> = stroke
                .lines
                .iter()
                .map(|line| self.typeset(line, marks, |text| self.tex(text)))
                .collect();
            if !lines.is_empty() {
                let label = lines.join("\\\\\n    ");
                tikz += &format!(
                    "  \\node[align=center, inner sep=1pt] at {} {{{label}}};\n",
                    at(stroke.label.centre)
                );
            }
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
