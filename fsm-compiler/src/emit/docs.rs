//! What a machine's rustdoc says about it: its facts, the claims proved, its table and its picture.

use std::fmt::Write;

use proc_macro2::{TokenStream, TokenTree};

use super::{Code, Subject};
use crate::datum::{Datum, show_letters};
use crate::parse::Claim;

/// A larger picture is not readable, and a longer table is not read.
const MOST_DRAWN: (usize, usize) = (10, 30);
const MOST_ROWS: usize = 300;

/// Text that neither HTML nor Markdown finds a meaning in.
fn code(text: &str) -> String {
    let escaped = |c: char| {
        if c.is_ascii_alphanumeric() || " ,.-()=".contains(c) {
            c.into()
        } else {
            format!("&#{};", u32::from(c))
        }
    };
    format!("<code>{}</code>", text.chars().map(escaped).collect::<String>())
}

fn mentions(tokens: TokenStream, name: &proc_macro2::Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

fn table(Subject { machine, flat, writes, .. }: &Subject) -> String {
    let names: Vec<_> = machine.states().take(MOST_ROWS * 8).collect();
    let name = |state: usize| {
        code(
            &names.get(state).map_or_else(|| state.to_string(), |&state| machine.state_name(state)),
        )
    };
    let written = |word: usize| {
        let word: Vec<&Datum> =
            flat.words[word].iter().map(|&letter| &machine.output_alphabet()[letter]).collect();
        writes
            .as_ref()
            .map(|_| format!("<td>{}</td>", code(&format!("{word:?}"))))
            .unwrap_or_default()
    };
    let mut rows = Vec::new();
    for state in 0..flat.moves.len() {
        let alike = flat.bundles(state);
        for ((to, word), read) in alike {
            let read =
                code(&show_letters(read.iter().map(|&letter| &machine.input_alphabet()[letter])));
            rows.push(format!(
                "<td>{}</td><td>{read}</td><td>{}</td>{}",
                name(state),
                name(to),
                written(word)
            ));
        }
        rows.extend(flat.finals[state].map(|word| {
            format!("<td>{}</td><td>the end</td><td>accepted</td>{}", name(state), written(word))
        }));
        if rows.len() > MOST_ROWS {
            rows.truncate(MOST_ROWS);
            rows.push("<td colspan=\"3\">and more; <code>TABLE</code> has them all</td>".into());
            break;
        }
    }
    let heading = if writes.is_some() { "<th>Writes</th>" } else { "" };
    let table = format!(
        "<table><tr><th>State</th><th>Reads</th><th>Next</th>{heading}</tr><tr>{}</tr></table>",
        rows.join("</tr><tr>")
    );
    if rows.len() > 40 {
        format!("<details><summary>Show the table</summary>{table}</details>")
    } else {
        format!("<div>{table}</div>")
    }
}

pub(super) fn docs(subject: &Subject, emitted: &Code, proved: &[Claim]) -> String {
    let Subject { machine, writes, name, .. } = subject;
    let (states, transitions) = (machine.state_count(), machine.transition_count());
    let kind = if writes.is_some() { "transducer" } else { "automaton" };
    let plural = |count: usize| if count == 1 { "" } else { "s" };
    let mut docs = format!(
        "A minimal {kind} with {states} state{} and {transitions} transition{}.\n\n",
        plural(states),
        plural(transitions)
    );
    let mut line = |text: String| _ = writeln!(docs, "{text}");
    line(format!("- It reads {}.", code(&show_letters(machine.input_alphabet()))));
    if !machine.output_alphabet().is_empty() {
        line(format!("- It writes {}.", code(&show_letters(machine.output_alphabet()))));
    }
    emitted.notes.iter().for_each(|note| line(format!("- {note}")));
    line(format!(
        "- All its precomposed tables have {} bytes. A table that is not used is not linked.",
        emitted.bytes
    ));

    let own: Vec<_> =
        proved.iter().filter(|claim| mentions(claim.call.tokens.clone(), name)).collect();
    if !own.is_empty() {
        line("\n# Proved\n\nThese claims were decided, for all inputs, when this crate was built.\n\n```text".into());
        own.iter().for_each(|claim| line(claim.text().replace('\n', " ") + ";"));
        line("```".into());
    }
    line("\n# Transitions\n".into());
    let arrows = (0..states).map(|state| subject.flat.bundles(state).len());
    if states <= MOST_DRAWN.0 && arrows.sum::<usize>() <= MOST_DRAWN.1 && transitions <= 4096 {
        line(format!("<div>{}</div>\n", machine.to_svg()));
    }
    line(table(subject));
    docs
}
