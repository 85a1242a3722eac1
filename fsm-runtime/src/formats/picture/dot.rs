//! Graphviz's DOT.

use alloc::{format, string::String};

use super::Picture;
use crate::collect::Collect;

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

impl Picture {
    /// The picture in Graphviz's DOT language. Graphviz chooses the positions.
    #[must_use]
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph {\n    rankdir=LR;\n");
        for (number, state) in self.states.iter().enumerate() {
            let shape = if state.name.chars().count() <= 3 { "circle" } else { "ellipse" };
            let outlines = 1 + u8::from(self.is_doubled(state));
            dot += &format!(
                "    s{number} [label=\"{}\", shape={shape}, peripheries={outlines}];\n",
                escape(&state.name)
            );
            if state.initial {
                dot += &format!(
                    "    in{number} [shape=point, style=invis];\n    in{number} -> s{number};\n"
                );
            }
            if let Some(lines) = self.exit(state) {
                let label = lines.first().map(|line| self.plain(line)).unwrap_or_default();
                dot += &format!("    out{number} [shape=point, style=invis];\n");
                dot += &format!("    s{number} -> out{number} [label=\"{}\"];\n", escape(&label));
            }
        }
        for arrow in &self.arrows {
            // Graphviz limits the length of one quoted string, but not of a sum of them.
            let lines = arrow.lines.iter().map(|line| escape(&self.plain(line))).collect_vec();
            let parts = lines.chunks(16).map(|lines| lines.join(r"\n")).collect_vec();
            dot += &format!(
                "    s{} -> s{} [label=\"{}\"];\n",
                arrow.from,
                arrow.to,
                parts.join("\\n\" + \"")
            );
        }
        dot + "}\n"
    }
}
