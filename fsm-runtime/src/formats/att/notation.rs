//! Whether labels are symbols, or OpenFST's numbers for them.

use alloc::{format, vec::Vec};
use std::collections::HashMap;

use super::advice::Setting;
use super::listing::{Arc, State};
use super::table::{self, SymbolTable};
use super::{AttReader, Dialect, fault};
use crate::Error;
use crate::collect::Collect;

/// Whether a file's labels are OpenFST's numbers, or symbols.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Notation {
    Numbers,
    Symbols,
}

/// A label, and the line that first has it.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    pub label: &'a str,
    pub line: usize,
}

/// The inputs or the outputs of a file.
pub(super) struct Column<'a> {
    pub uses: Vec<Use<'a>>,
    pub table: Option<&'a SymbolTable>,
}

pub(super) fn number(label: &str) -> Option<u64> {
    label.parse().ok()
}

/// The notation of the inputs and of the outputs.
pub(super) fn notations(
    reader: &AttReader,
    arcs: &[Arc],
    sides: &[Column; 2],
) -> Result<[Notation; 2], Error> {
    if let Some(notation) = reader.notation {
        return Ok([notation; 2]);
    }
    let are_numbers = |side: &Column| side.uses.iter().all(|used| number(used.label).is_some());
    if sides.iter().all(|side| side.table.is_none()) {
        if reader.dialect == Some(Dialect::OpenFst) && sides.iter().all(are_numbers) {
            refuse_zero(reader, sides)?;
        }
        return Ok([Notation::Symbols; 2]);
    }
    let with_table = notation_with_tables(reader, arcs, sides)?;
    Ok(sides.each_ref().map(|side| match side.table {
        Some(_) => with_table,
        // OpenFST takes and prints numbers on a side that has no table.
        None if are_numbers(side) => Notation::Numbers,
        None => Notation::Symbols,
    }))
}

/// `fstprint` writes `0` for the empty label if it has no table, and for the digit if it has one.
fn refuse_zero(reader: &AttReader, sides: &[Column; 2]) -> Result<(), Error> {
    let mut lines = Vec::new();
    for side in sides {
        for used in &side.uses {
            if number(used.label) == Some(table::EMPTY) {
                lines.push(used.line);
            }
        }
    }
    let Some(&line) = lines.iter().min() else { return Ok(()) };
    let numbered = reader.spell(Setting::NumberedLabels);
    let symbolic = reader.spell(Setting::SymbolicLabels);
    let reason = format!(
        "`0` may be the empty label or the digit; for the empty label use {numbered}, and for the \
         digit {symbolic}"
    );
    Err(fault(line, reason))
}

/// The notation in which the tables know every label.
fn notation_with_tables(
    reader: &AttReader,
    arcs: &[Arc],
    sides: &[Column; 2],
) -> Result<Notation, Error> {
    let (mut all_symbols, mut all_numbers, mut all_digits) = (true, true, true);
    let mut differing = None;
    for side in sides {
        let Some(table) = side.table else { continue };
        for &used in &side.uses {
            let as_symbol = table.number(used.label);
            let as_number = number(used.label);
            all_symbols &= as_symbol.is_some();
            all_digits &= as_number.is_some();
            all_numbers &=
                as_number.is_some_and(|n| n == table::EMPTY || table.symbol(n).is_some());
            if as_symbol != as_number {
                differing.get_or_insert(used);
            }
        }
    }
    match differing {
        Some(Use { label, line }) if all_symbols && all_numbers => {
            // Programs rely on numbers being the default with one table and no dialect. But a cycle
            // of zeros is usual for digits, and hardly ever meant as a cycle that reads nothing.
            let has_default = reader.dialect.is_none() && reader.tables[0] == reader.tables[1];
            if has_default && !has_cycle_of_zeros(arcs) {
                return Ok(Notation::Numbers);
            }
            let numbered = reader.spell(Setting::NumberedLabels);
            let symbolic = reader.spell(Setting::SymbolicLabels);
            let reason = format!(
                "the label `{label}` may be a symbol of the table or the number of another; for \
                 symbols use {symbolic}, and for numbers {numbered}"
            );
            Err(fault(line, reason))
        }
        _ if all_digits && !all_symbols => Ok(Notation::Numbers),
        _ => Ok(Notation::Symbols),
    }
}

/// Whether some arcs whose input is `0` form a cycle.
fn has_cycle_of_zeros(arcs: &[Arc]) -> bool {
    #[derive(Default)]
    struct Node {
        incoming: usize,
        targets: Vec<State>,
    }
    let mut nodes = HashMap::<State, Node>::new();
    for arc in arcs.iter().filter(|arc| arc.fields[0] == "0") {
        nodes.entry(arc.from).or_default().targets.push(arc.to);
        nodes.entry(arc.to).or_default().incoming += 1;
    }
    // States that nothing leads to are removed, until only cycles and what follows them are left.
    let sources = nodes.iter().filter(|(_, node)| node.incoming == 0);
    let mut removable: Vec<State> = sources.map(|(&state, _)| state).collect_vec();
    while let Some(state) = removable.pop() {
        for target in nodes.remove(&state).unwrap_or_default().targets {
            let node = nodes.entry(target).or_default();
            node.incoming -= 1;
            if node.incoming == 0 {
                removable.push(target);
            }
        }
    }
    !nodes.is_empty()
}
