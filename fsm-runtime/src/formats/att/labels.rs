//! What each label stands for: a letter, the empty word, or any other letter.

use alloc::{format, string::String, vec::Vec};
use std::collections::HashMap;

use super::advice::Setting;
use super::columns::Columns;
use super::dialect::{
    HFST_EMPTY, IDENTITY, LTTOOLBOX_EMPTY, OPENFST_EMPTY, SPACE, TAB, UNKNOWN, is_flag_diacritic,
};
use super::listing::Arc;
use super::notation::{Column, Notation, Use, notations, number};
use super::table::{self, SymbolTable};
use super::{AttReader, Dialect, fault};
use crate::Error;
use crate::collect::Collect;

#[derive(Clone, PartialEq)]
pub(super) enum Meaning {
    Empty,
    Letter(String),
    /// foma's and HFST's "any other letter, copied".
    Same,
    /// Their "any other letter".
    Any,
}

/// The labels of a file.
pub(super) struct Labels {
    /// What the distinct inputs and the distinct outputs stand for.
    pub meanings: [Vec<Meaning>; 2],
    /// For each arc, the places of its input and its output in `meanings`.
    pub of_arcs: Vec<[usize; 2]>,
}

impl Labels {
    pub fn read(
        reader: &AttReader,
        text: &str,
        arcs: &[Arc],
        columns: Columns,
    ) -> Result<Self, Error> {
        let [inputs, outputs] = reader.tables.each_ref().map(Option::as_ref);
        let tables = if columns == Columns::OneLabel || reader.is_acceptor {
            [inputs.or(outputs); 2]
        } else {
            [inputs, outputs]
        };
        let mut sides = tables.map(|table| Column { uses: Vec::new(), table });
        let mut places = [HashMap::new(), HashMap::new()];
        let mut of_arcs = Vec::with_capacity(arcs.len());
        for arc in arcs {
            let labels = columns.labels(arc);
            of_arcs.push([0, 1].map(|side| {
                let uses = &mut sides[side].uses;
                *places[side].entry(labels[side]).or_insert_with(|| {
                    uses.push(Use { label: labels[side], line: arc.line });
                    uses.len() - 1
                })
            }));
        }

        let notations = notations(reader, arcs, &sides)?;
        let mut spelled = Vec::new();
        for (side, notation) in sides.iter().zip(notations) {
            if side.table.is_none() && notation == Notation::Symbols {
                spelled.extend(&side.uses);
            }
        }
        let empty = empty_labels(reader, text, &spelled)?;
        let [inputs, outputs] = [0, 1].map(|side| {
            let Column { uses, table } = &sides[side];
            let meaning = |&used: &Use| match symbol(used, notations[side], *table, &empty)? {
                Some(symbol) => meaning(reader, used.line, symbol),
                None => Ok(Meaning::Empty),
            };
            uses.iter().map(meaning).try_collect_vec()
        });
        Ok(Self { meanings: [inputs?, outputs?], of_arcs })
    }
}

/// The spellings of the empty label, given all symbols that no table explains.
fn empty_labels(reader: &AttReader, text: &str, uses: &[Use]) -> Result<Vec<&'static str>, Error> {
    let find = |symbols: &[&str]| uses.iter().find(|used| symbols.contains(&used.label));
    let dialect = |dialect| reader.spell(Setting::Dialect(dialect));
    // Whoever writes these does not spell the empty label `ε`.
    let has_hfst_spellings = find(&HFST_EMPTY).is_some()
        || find(&[IDENTITY, UNKNOWN]).is_some()
        || uses.iter().any(|used| used.label.contains(SPACE) || used.label.contains(TAB));

    match (reader.dialect, find(&OPENFST_EMPTY), find(&HFST_EMPTY)) {
        (Some(Dialect::Lttoolbox), ..) if !has_hfst_spellings => {
            return Ok([LTTOOLBOX_EMPTY].into());
        }
        (Some(Dialect::Foma | Dialect::Hfst | Dialect::Lttoolbox), ..) => {
            return Ok(HFST_EMPTY.into());
        }
        (None, Some(one), Some(other)) => {
            let reason = format!(
                "either `{}` or `{}` is the empty label; name the dialect, as in {} for the first \
                 or {} for the second",
                one.label,
                other.label,
                dialect(Dialect::OpenFst),
                dialect(Dialect::Hfst),
            );
            return Err(fault(one.line.max(other.line), reason));
        }
        (_, Some(_), _) => return Ok(OPENFST_EMPTY.into()),
        _ if has_hfst_spellings => return Ok(HFST_EMPTY.into()),
        _ => {}
    }

    let Some(epsilon) = find(&[LTTOOLBOX_EMPTY]) else { return Ok(Vec::new()) };
    let is_greek = |c| matches!(c, '\u{370}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}');
    let has_greek =
        uses.iter().any(|used| used.label != epsilon.label && used.label.contains(is_greek));
    // lttoolbox prints the same weight as HFST, but with a tab after it.
    let has_hfst_weights = text.contains("\t0.000000") && !text.contains("\t0.000000\t");
    let advice = match reader.dialect {
        None if !has_greek && !has_hfst_weights => return Ok([LTTOOLBOX_EMPTY].into()),
        None => format!(
            "name the dialect, as in {} for the empty label or {} for the letter",
            dialect(Dialect::Lttoolbox),
            dialect(Dialect::Foma),
        ),
        Some(_) if has_greek => return Ok(Vec::new()),
        Some(_) => format!("give the symbol table with {}", reader.spell(Setting::Symbols)),
    };
    Err(fault(epsilon.line, format!("`ε` may be the empty label or a letter; {advice}")))
}

/// The symbol that a label is or refers to; `None` for the empty label.
fn symbol<'a>(
    Use { label, line }: Use<'a>,
    notation: Notation,
    table: Option<&'a SymbolTable>,
    empty: &[&str],
) -> Result<Option<&'a str>, Error> {
    let unknown = || fault(line, format!("the label {label:.40} is not in the symbol table"));
    match (notation, table) {
        (Notation::Symbols, None) => Ok((!empty.contains(&label)).then_some(label)),
        (Notation::Symbols, Some(table)) => {
            let number = table.number(label).ok_or_else(unknown)?;
            Ok((number != table::EMPTY).then_some(label))
        }
        (Notation::Numbers, _) => match (number(label), table) {
            (None, _) => Err(fault(line, format!("the label `{label:.40}` is not a number"))),
            (Some(table::EMPTY), _) => Ok(None),
            (Some(_), None) => Ok(Some(label)),
            (Some(number), Some(table)) => table.symbol(number).map(Some).ok_or_else(unknown),
        },
    }
}

fn meaning(reader: &AttReader, line: usize, symbol: &str) -> Result<Meaning, Error> {
    match symbol {
        IDENTITY | UNKNOWN if reader.alphabet.is_none() => {
            let alphabet = reader.spell(Setting::Alphabet);
            let reason = format!(
                "`{symbol}` stands for any other letter, so give an alphabet, as in {alphabet}"
            );
            Err(fault(line, reason))
        }
        _ if symbol.contains('\0') => Err(fault(line, "a label holds a null character")),
        IDENTITY => Ok(Meaning::Same),
        UNKNOWN => Ok(Meaning::Any),
        _ if is_flag_diacritic(symbol) => Err(fault(
            line,
            format!("`{symbol}` is a flag diacritic; run foma's `eliminate flags` first"),
        )),
        // Text of no named dialect has the escapes that we write for OpenFST.
        _ => Ok(Meaning::Letter(reader.dialect.unwrap_or(Dialect::OpenFst).text(symbol))),
    }
}
