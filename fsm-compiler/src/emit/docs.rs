//! What is said about a machine: its size, its kernels, the claims proved, its table and its picture.

use fsm_frontend::check::Question;
use fsm_frontend::datum::{Datum, show_letters};
use fsm_frontend::parse::Claim;
use fsm_runtime::__private::{Collect, summary};
use proc_macro2::{Ident, TokenStream, TokenTree};

use crate::kernels::NoRecoder;
use crate::plan::Plan;

/// A longer table is not read.
const MOST_ROWS: usize = 300;
/// A longer one starts folded up.
const MOST_SHOWN: usize = 40;

/// What is known of a machine besides its plan.
#[derive(Default)]
pub struct Facts {
    /// The claims that name it, as they are written. All are true.
    pub claims: Vec<String>,
    /// The factor and the base, if one of them says what number its output is.
    pub identity: Option<(i128, i128)>,
    /// The letters that it writes.
    pub digits: Vec<Datum>,
}

pub(super) fn mentions(tokens: TokenStream, name: &proc_macro2::Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

impl Facts {
    pub fn new<'a>(
        name: &Ident,
        plan: &Plan,
        proved: impl Iterator<Item = (&'a Claim, &'a Question)>,
    ) -> Self {
        let mut facts =
            Self { digits: plan.spelled.machine.output_alphabet().to_vec(), ..Self::default() };
        for (claim, question) in
            proved.filter(|(claim, _)| mentions(claim.call.tokens.clone(), name))
        {
            facts.claims.push(claim.text().replace('\n', " "));
            facts.identity =
                facts.identity.or(question.identity().filter(|_| claim.is_about(name)));
        }
        // In any other base, the claim is not about the scalar whose bits the letters are.
        if let Ok(recoding) = &plan.recoding {
            let radix = 1 << recoding.recoder.letter_bits;
            facts.identity = facts.identity.filter(|&(_, base)| base == radix);
        }
        facts
    }
}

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

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One sentence on the machine's kind and size.
pub(super) fn headline(plan: &Plan) -> String {
    let machine = &plan.spelled.machine;
    let kind = match (&plan.spelled.built.outputs, &plan.spelled.built.named_states) {
        (Some(_), None) => "A minimal transducer",
        (None, None) => "A minimal automaton",
        (Some(_), Some(_)) => "A transducer",
        (None, Some(_)) => "An automaton",
    };
    format!(
        "{kind} with {} and {}.",
        counted(machine.state_count(), "state"),
        counted(machine.transition_count(), "transition")
    )
}

/// A sentence on each kernel.
pub fn notes(plan: &Plan) -> Vec<String> {
    let mut notes = match &plan.recoding {
        Ok(recoding) => recoding.notes(),
        // A machine that reads whole bytes is a codec, of which nobody expects those calls.
        Err(why @ NoRecoder::Partial { .. }) if plan.spelled.built.inputs.letters.len() != 256 => {
            vec![format!("It has no `recode_*` calls, because `{why}`.")]
        }
        Err(_) => Vec::new(),
    };
    let runs =
        plan.blocks.passed.iter().map(|run| format!("`{}`", plan.spelled.state_names[run.state]));
    let runs = runs.collect_vec().join(" and ");
    notes.extend((!runs.is_empty()).then(|| {
        format!("`feed` and `run` take a block of ordinary letters at once in state {runs}.")
    }));
    notes
}

fn table(plan: &Plan) -> String {
    let writes = plan.spelled.built.outputs.is_some();
    let summary = summary::rows(&plan.spelled.machine, MOST_ROWS);
    let row = |row: &summary::Row| {
        let (reads, next) = match &row.next {
            Some(next) => (code(&row.reads), code(next)),
            None => (code(&row.reads), "accepted".into()),
        };
        let written =
            row.writes.as_ref().filter(|_| writes).map(|word| format!("<td>{}</td>", code(word)));
        format!(
            "<tr><td>{}</td><td>{reads}</td><td>{next}</td>{}</tr>",
            code(&row.state),
            written.unwrap_or_default()
        )
    };
    let mut rows: String = summary.rows.iter().map(row).collect();
    if summary.is_cut {
        rows += "<tr><td colspan=\"3\">and more; <code>TABLE</code> has them all</td></tr>";
    }
    let heading = if writes { "<th>Writes</th>" } else { "" };
    let legend = summary.legend.map(|legend| format!("\n\n{legend}")).unwrap_or_default();
    let table =
        format!("<table><tr><th>State</th><th>Reads</th><th>Next</th>{heading}</tr>{rows}</table>");
    match summary.rows.len() > MOST_SHOWN {
        true => format!("<details><summary>Show the table</summary>{table}</details>{legend}"),
        false => format!("<div>{table}</div>{legend}"),
    }
}

/// The rustdoc of the machine's type.
pub(super) fn rustdoc(plan: &Plan, facts: &Facts) -> String {
    let machine = &plan.spelled.machine;
    let mut points = vec![format!("It reads {}.", code(&show_letters(machine.input_alphabet())))];
    points.extend(
        (!facts.digits.is_empty())
            .then(|| format!("It writes {}.", code(&show_letters(&facts.digits)))),
    );
    points.extend(notes(plan));
    points.extend(plan.blocks.bytes.iter().map(|bytes| {
        format!("To read blocks of bytes, it has tables of {} bytes.", bytes.table_bytes)
    }));
    points
        .extend((plan.table_bytes() > 0).then(|| "A table that is not used is not linked.".into()));
    let mut docs = format!("{}\n\n- {}\n", headline(plan), points.join("\n- "));
    if !facts.claims.is_empty() {
        docs += "\n# Proved\n\nThese claims were decided, for all inputs, when this crate was built.\n\n";
        docs += &format!("```text\n{};\n```\n", facts.claims.join(";\n"));
    }
    docs += "\n# Transitions\n\n";
    if let Some(summary::Figure { svg, legend }) = summary::figure(machine) {
        docs += &format!("<div>{svg}</div>\n\n{}\n\n", legend.unwrap_or_default());
    }
    docs + &table(plan)
}
