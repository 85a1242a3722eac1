//! `fsm show`.

use std::path::PathBuf;

use fsm_compiler::__private::{Datum, Inspected, Machine, show_letters};
use fsm_compiler::Error;
use fsm_runtime::__private::summary;
use fsm_runtime::{Digit, Limits};

use crate::machines::{Machines, is_automaton};
use crate::{att, terminal};

/// The steps that finding a density may take: a few seconds.
const DENSITY_WORK: u64 = 1 << 28;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file that holds what a `transducer!` block holds, or AT&T text
    file: PathBuf,
    /// The machine to describe [default: all]
    machine: Option<String>,
    /// List the transitions too
    #[arg(long)]
    transitions: bool,
    #[command(flatten)]
    att: att::Options,
}

/// 1 for a digit that is not zero in some row, and `None` for a letter that is no digit.
fn weight(letter: &Datum) -> Option<u8> {
    Some(letter.rows()?.iter().flatten().any(|row| *row != 0.into()).into())
}

/// `None` unless the machine writes digits.
fn density(machine: &Machine) -> Option<String> {
    machine.output_alphabet().first()?;
    let weights = machine.try_map(|letter| weight(letter).ok_or(())).ok()?;
    Some(match weights.with_limits(Limits::new().work(DENSITY_WORK)).output_moments() {
        Ok(moments) => format!(
            "{} non-zero digits for each random letter read, with a variance of {}",
            moments.expectation, moments.variance
        ),
        Err(fsm_runtime::Error::LimitExceeded { .. }) => {
            "not computed: the machine is too large".into()
        }
        Err(error) => format!("not computed: {error}"),
    })
}

fn transitions(machine: &Machine) -> Vec<String> {
    let summary = summary::rows(machine, usize::MAX);
    let heading = ["state", "reads", "next", "writes"].map(String::from);
    let cells = summary.rows.into_iter().map(|row| {
        [
            row.state,
            row.reads,
            row.next.unwrap_or_else(|| "accepted".into()),
            row.writes.unwrap_or_default(),
        ]
    });
    let mut rows = Vec::from_iter(std::iter::once(heading).chain(cells));
    if machine.output_alphabet().is_empty() {
        rows[0][3].clear();
    }
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(40)
    };
    let [first, second, third] = [0, 1, 2].map(width);
    let line = |[state, reads, next, writes]: &[String; 4]| {
        format!("{state:first$}  {reads:second$}  {next:third$}  {writes}").trim_end().into()
    };
    rows.iter().map(line).chain(summary.legend).collect()
}

fn describe(inspected: &Inspected, with_transitions: bool) -> String {
    let Inspected { name, machine, declared } = inspected;
    let mut text = match declared {
        Some(declared) => {
            let output = declared.output.as_ref().map(|output| format!(", {output}"));
            format!("{name}<{}{}>\n", declared.input, output.unwrap_or_default())
        }
        None => format!("{name}\n"),
    };
    let mut field = |mut label: &str, lines: &[String]| {
        for line in lines {
            text += &format!("  {:13}{line}\n", std::mem::take(&mut label));
        }
    };
    let choices = if machine.is_deterministic() { "" } else { ", not deterministic" };
    field("states", &[machine.state_count().to_string()]);
    field("transitions", &[format!("{}{choices}", machine.transition_count())]);
    field("reads", &[show_letters(machine.input_alphabet())]);
    if !is_automaton(inspected) {
        field("writes", &[show_letters(machine.output_alphabet())]);
    }
    let density =
        terminal::with_status(&format!("finding the density of {name}"), || density(machine));
    field("density", density.as_slice());
    if let Some(declared) = declared {
        let no_claims = ["none".into()];
        field("claims", if declared.claims.is_empty() { &no_claims } else { &declared.claims });
        field("kernel", &declared.kernels);
        field("tables", &[format!("{} bytes", declared.table_bytes)]);
    }
    if with_transitions {
        field("rows", &transitions(machine));
    }
    text
}

pub fn show(Arguments { file, machine, transitions, att }: &Arguments) -> Result<(), Error> {
    let machines = Machines::load(file, att, "")?;
    let chosen = match machine {
        None if !machines.all().is_empty() => machines.all(),
        name => std::slice::from_ref(machines.choose(name.as_deref())?),
    };
    machines.conclude(chosen.iter().enumerate().try_for_each(|(index, machine)| {
        let gap = if index > 0 { "\n" } else { "" };
        terminal::print(&format!("{gap}{}", describe(machine, *transitions)))
    }))
}
