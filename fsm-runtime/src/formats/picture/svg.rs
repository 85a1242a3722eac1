//! SVG, on one line and without scripts, fonts or identifiers, so that it can stand inside a page.

use alloc::{format, string::String};

use super::Picture;
use super::geometry::{Point, Rect};
use super::layout::LINE_HEIGHT;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// East Asian characters and emoji take two places.
fn width(text: &str) -> usize {
    text.chars().map(|c| 1 + usize::from(c >= '\u{1100}')).sum()
}

fn pair(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, -point.y)
}

fn text(centre: Point, content: &str) -> String {
    format!(r#"<text x="{:.1}" y="{:.1}">{}</text>"#, centre.x, 4.5 - centre.y, escape(content))
}

fn outline(Rect { centre, half }: Rect) -> String {
    let (x, y, size) = (centre.x - half.x, -centre.y - half.y, half * 2.0);
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="{:.1}"/>"#,
        size.x, size.y, half.y
    )
}

impl Picture {
    /// The picture as an SVG image, drawn in `currentColor` on no background. As a file of its
    /// own, it follows the reader's light or dark scheme.
    #[must_use]
    pub fn to_svg(&self) -> String {
        let layout = self.layout(&width);
        let (mut lines, mut solid) = (String::new(), String::new());
        let mut bounds = layout.states.first().copied().unwrap_or_default();
        for (state, &shape) in self.states.iter().zip(&layout.states) {
            lines += &outline(shape);
            if self.is_doubled(state) {
                lines += &outline(Rect { half: shape.half - Point { x: 3.0, y: 3.0 }, ..shape });
            }
            solid += &text(shape.centre, &state.name);
            bounds = bounds.union(shape);
        }
        for stroke in &layout.strokes {
            let [start, first, second, end] = stroke.curve.0.map(pair);
            lines += &format!(r#"<path d="M{start}C{first} {second} {end}"/>"#);
            let (tip, along) = (stroke.curve.0[3], stroke.curve.direction(0.98));
            let [left, right] =
                [3.2, -3.2].map(|side| pair(tip - along * 8.0 + along.left() * side));
            solid += &format!(r#"<path d="M{end}L{left} {right}Z"/>"#);
            for (row, line) in stroke.lines.iter().enumerate() {
                let y = stroke.label.half.y - (row as f64 + 0.5) * LINE_HEIGHT;
                solid += &text(stroke.label.centre + Point { x: 0.0, y }, &self.plain(line));
            }
            bounds = stroke
                .curve
                .samples()
                .fold(bounds.union(stroke.label), |all, point| all.union(Rect::around(point, 2.0)));
        }
        let half = bounds.half + Point { x: 8.0, y: 8.0 };
        let (x, y, size) = (bounds.centre.x - half.x, -bounds.centre.y - half.y, half * 2.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{:.0}\" height=\"{:.0}\" \
             viewBox=\"{x:.0} {y:.0} {0:.0} {1:.0}\" style=\"max-width:100%;height:auto\">\
             <style>svg:root{{color-scheme:light dark}}</style>\
             <g fill=\"none\" stroke=\"currentColor\">{lines}</g>\
             <g fill=\"currentColor\" font-family=\"monospace\" font-size=\"13\" text-anchor=\"middle\">{solid}</g></svg>",
            size.x, size.y,
        )
    }
}
