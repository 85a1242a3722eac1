//! Mermaid flowcharts.

use alloc::{format, string::String};

use super::Picture;
use super::spelling::is_mark;
use crate::collect::Collect;

/// Mermaid reads HTML, Markdown, formulas and icons in a label, so punctuation goes in as entities.
fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        _ if c.is_alphanumeric() || is_mark(c) || matches!(c, ' ' | ',' | '-' | '(' | ')') => {
            c.into()
        }
        _ => format!("#{};", u32::from(c)),
    };
    if text.is_empty() { " ".into() } else { text.chars().map(escaped).collect() }
}

impl Picture {
    /// The picture as a Mermaid flowchart. Mermaid chooses the positions.
    #[must_use]
    pub fn to_mermaid(&self) -> String {
        let mut chart = String::from("flowchart LR\n    classDef outside fill:none,stroke:none\n");
        for (number, state) in self.states.iter().enumerate() {
            let (open, close) = if self.is_doubled(state) { ("(((", ")))") } else { ("((", "))") };
            chart += &format!("    s{number}{open}\"{}\"{close}\n", escape(&state.name));
            if state.initial {
                chart += &format!("    in{number}[\" \"]:::outside --> s{number}\n");
            }
            if let Some(lines) = self.exit(state) {
                let label = lines.first().map(|line| self.plain(line)).unwrap_or_default();
                chart += &format!(
                    "    s{number} -->|\"{}\"| out{number}[\" \"]:::outside\n",
                    escape(&label)
                );
            }
        }
        for arrow in &self.arrows {
            let lines = arrow.lines.iter().map(|line| escape(&self.plain(line))).collect_vec();
            chart +=
                &format!("    s{} -->|\"{}\"| s{}\n", arrow.from, lines.join("<br>"), arrow.to);
        }
        chart
    }
}
