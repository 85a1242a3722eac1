//! SVG, on one line and without scripts, fonts or identifiers, so that it can stand inside a page.

use alloc::{format, string::String};

use super::geometry::{Curve, Point, Rect};
use super::label::{Token, plain};
use super::layout::{Align, LINE_HEIGHT, Layout, Medium, Stroke};
use super::spelling::is_mark;
use super::{Picture, grid};

/// Of the 13-pixel fixed-width font, rounded up.
const CHAR_WIDTH: f64 = 8.0;
/// The page is about the text of rustdoc.
pub(super) const MEDIUM: Medium = Medium { width: &width, page: Point { x: 900.0, y: 1000.0 } };
const LINE: &str = r#"fill="none" stroke="currentColor""#;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn width(tokens: &[Token]) -> f64 {
    let places = |c: char| match c {
        _ if is_mark(c) => 0.0,
        '•' | '◌' | ..'\u{1100}' => 1.0,
        // East Asian characters and emoji are among these.
        _ => 2.0,
    };
    CHAR_WIDTH * plain(tokens).chars().map(places).sum::<f64>()
}

fn pair(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, -point.y)
}

fn text(centre: Point, content: &str) -> String {
    format!(r#"<text x="{:.1}" y="{:.1}">{}</text>"#, centre.x, 4.5 - centre.y, escape(content))
}

fn outline(Rect { centre, half }: Rect, rounding: f64) -> String {
    let (x, y, size) = (centre.x - half.x, -centre.y - half.y, half * 2.0);
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="{rounding:.1}" {LINE}/>"#,
        size.x, size.y
    )
}

fn path_data(curves: &[Curve]) -> String {
    let mut data = curves.first().map(|first| format!("M{}", pair(first.0[0]))).unwrap_or_default();
    for Curve([_, first, second, end]) in curves {
        data += &format!("C{} {} {}", pair(*first), pair(*second), pair(*end));
    }
    data
}

impl Picture {
    /// An arrow and its label, as one group.
    fn svg_stroke(&self, stroke: &Stroke) -> String {
        let data = path_data(&stroke.lead) + &path_data(&stroke.path);
        let mut svg = format!(r#"<g><path d="{data}" {LINE}/>"#);
        if let Some(last) = stroke.path.last() {
            let (tip, along) = (last.0[3], last.direction(0.98));
            let [left, right] =
                [3.2, -3.2].map(|side| pair(tip - along * 8.0 + along.left() * side));
            svg += &format!(r#"<path d="M{}L{left} {right}Z"/>"#, pair(tip));
        }
        if !stroke.lead.is_empty() {
            svg += &outline(grid::frame(stroke.label), 2.0);
        }
        let Rect { centre, half } = stroke.label;
        for (row, line) in stroke.lines.iter().enumerate() {
            let tokens = self.letters.tokens(line);
            let slack = half.x - 2.0 - width(&tokens) / 2.0;
            let x = match stroke.align {
                Align::Left => -slack,
                Align::Centre => 0.0,
                Align::Right => slack,
            };
            let y = half.y - (row as f64 + 0.5) * LINE_HEIGHT;
            svg += &text(centre + Point { x, y }, &plain(&tokens));
        }
        svg + "</g>"
    }

    pub(super) fn draw_svg(&self, layout: &Layout) -> String {
        let mut body = String::new();
        for (state, &shape) in self.states.iter().zip(&layout.states) {
            body += &outline(shape, shape.half.y);
            if self.is_doubled(state) {
                body += &outline(shape.grown(-3.0), shape.half.y - 3.0);
            }
            body += &text(shape.centre, &state.name);
        }
        for stroke in &layout.strokes {
            body += &self.svg_stroke(stroke);
        }
        let Rect { centre, half } = layout.bounds();
        let (x, y, size) = (centre.x - half.x, -centre.y - half.y, half * 2.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{:.0}\" height=\"{:.0}\" \
             viewBox=\"{x:.0} {y:.0} {0:.0} {1:.0}\" style=\"max-width:100%;height:auto\">\
             <style>svg:root{{color-scheme:light dark}}</style>\
             <g fill=\"currentColor\" font-family=\"monospace\" font-size=\"13\" text-anchor=\"middle\">{body}</g></svg>",
            size.x, size.y,
        )
    }

    /// The picture as an SVG image, drawn in `currentColor` on no background. As a file of its
    /// own, it follows the reader's light or dark scheme.
    #[must_use]
    pub fn to_svg(&self) -> String {
        self.draw_svg(&self.layout(&MEDIUM))
    }
}
