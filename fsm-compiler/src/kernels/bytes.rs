//! For one-byte letters: tables by which a block of them is read without a branch for each.
//!
//! A *cursor* stands for a state, or for a refusal. Bytes that every state treats alike share a *column*,
//! and a cursor's *row* plus a byte's column is the *entry* that has the step's output.

use std::collections::BTreeMap;

use super::printer::{Helpers, list};
use super::{Stepper, WrongStep};

/// States or classes that are packed into one word take six bits each, and each is known by the position
/// of its field. A step is then a single shift, and no load has to wait for the step before it.
const FIELD: usize = 6;
const MOST_PACKED: usize = 10;
/// The field after a refusal. Every word is negative, so that this shifts to itself.
const REFUSED: usize = 63;
/// The longest word that is written without a branch.
const WIDEST: usize = 16;

/// How the next cursor is found.
enum Walk {
    /// The cursor is a state's field, which is also its row. This has a word for each byte.
    Packed(Vec<i64>),
    /// The cursor is a row, and this has the next one for each entry. The last row is for refusals.
    Dense(Vec<usize>),
    /// States with the same targets form a class, and the cursor is its field and a row. Only the field
    /// waits for the step before.
    Classed {
        fields: Vec<i64>,
        /// The field of each state.
        of_state: Vec<usize>,
        /// For each field, where its class's next rows start in `rows`.
        starts: Vec<usize>,
        rows: Vec<usize>,
    },
}

/// A field and a row; a walk uses one or both.
type Cursor = (usize, usize);

pub struct Bytes {
    walk: Walk,
    /// By byte.
    columns: Vec<usize>,
    /// The distance between the rows of two states.
    spacing: usize,
    /// The number of each entry's word; empty if the machine writes nothing or they do not fit.
    written: Vec<usize>,
    /// The letters that each of those words is filled up to.
    pub width: usize,
    pub table_bytes: usize,
}

/// The letter that each byte stands for.
fn letters_by_byte(machine: &Stepper) -> Option<[Option<usize>; 256]> {
    let mut letters = [None; 256];
    for (letter, code) in
        machine.codes().filter(|_| machine.code_bits() == Some(8))?.into_iter().enumerate()
    {
        letters[code as usize] = Some(letter);
    }
    Some(letters)
}

/// Numbers the distinct items in the order of their first appearance, and gives those places.
fn classify<T: Ord>(items: impl Iterator<Item = T>) -> (Vec<usize>, Vec<usize>) {
    let (mut numbers, mut firsts) = (BTreeMap::new(), Vec::new());
    let number = |(place, item)| {
        *numbers.entry(item).or_insert_with(|| {
            firsts.push(place);
            firsts.len() - 1
        })
    };
    (items.enumerate().map(number).collect(), firsts)
}

impl Bytes {
    /// With `writes`, it has the outputs too if they fit the budget.
    pub fn recognise(machine: &Stepper, writes: bool, budget: usize) -> Option<Self> {
        let (numbered, letters) = (machine.numbered, letters_by_byte(machine)?);
        let states = numbered.moves.len();
        if 2 * states + 512 > budget {
            return None;
        }
        let behaviour = |letter: &Option<usize>| {
            let step = |letter, state| {
                numbered.step(state, letter).map(|step| [state, step.to, step.word])
            };
            Vec::from_iter(
                letter
                    .iter()
                    .flat_map(|&letter| (0..states).filter_map(move |state| step(letter, state))),
            )
        };
        let (kinds, first_bytes) = classify(letters.iter().map(behaviour));
        let count = first_bytes.len();
        if (states + 1) * count > 1 << 16 {
            return None;
        }
        let step = |state: usize, kind: usize| numbered.step(state, letters[first_bytes[kind]]?);
        let target = |state, kind| step(state, kind).map_or(states, |step| step.to);
        // For each byte, a word with the next field of each of the `members`.
        let pack = |members: &[usize], field_of: &dyn Fn(usize) -> usize| {
            let field =
                |state, kind| step(state, kind).map_or(REFUSED, |step| field_of(step.to)) as i64;
            let word = |&kind: &usize| {
                (0..)
                    .zip(members)
                    .fold(i64::MIN, |word, (at, &state)| word | field(state, kind) << (at * FIELD))
            };
            kinds.iter().map(word).collect()
        };
        let next_rows = |state| (0..count).map(move |kind| target(state, kind) * count);
        let refusals = std::iter::repeat_n(states * count, count);

        let is_packed = states <= MOST_PACKED;
        let (classes, members) =
            classify((0..states).map(|state| Vec::from_iter(next_rows(state))));
        let (walk, walk_bytes) = if is_packed {
            (Walk::Packed(pack(&Vec::from_iter(0..states), &|state| state * FIELD)), 8 * 256)
        } else if members.len() <= MOST_PACKED {
            let start = |field: usize| {
                count
                    * if field % FIELD == 0 {
                        members.len().min(field / FIELD)
                    } else {
                        members.len()
                    }
            };
            let rows =
                Vec::from_iter(members.iter().flat_map(|&state| next_rows(state)).chain(refusals));
            let bytes = 8 * 256 + states + 2 * (64 + rows.len());
            let (fields, starts) =
                (pack(&members, &|state| classes[state] * FIELD), (0..64).map(start).collect());
            (
                Walk::Classed {
                    fields,
                    of_state: classes.iter().map(|class| class * FIELD).collect(),
                    starts,
                    rows,
                },
                bytes,
            )
        } else {
            (
                Walk::Dense((0..states).flat_map(next_rows).chain(refusals).collect()),
                2 * (states + 1) * count,
            )
        };
        // Packed rows are `FIELD` apart, so that many columns share each run of 70 entries.
        let column =
            |kind: usize| if is_packed { kind / FIELD * (64 + FIELD) + kind % FIELD } else { kind };
        let (spacing, entries) =
            if is_packed { (FIELD, column(count - 1) + 64) } else { (count, (states + 1) * count) };
        let longest = numbered
            .moves
            .iter()
            .flatten()
            .map(|step| numbered.words[step.word].len())
            .max()
            .unwrap_or(0);
        let columns = kinds.iter().map(|&kind| column(kind)).collect();
        let mut plan = Self {
            walk,
            columns,
            spacing,
            written: Vec::new(),
            width: longest.next_power_of_two(),
            table_bytes: 512 + walk_bytes,
        };

        let size = machine.output_size.map(|size| entries * (plan.width + 1) * size.max(1));
        if let Some(size) = size.filter(|size| {
            writes && (1..=WIDEST).contains(&longest) && plan.table_bytes + size <= budget
        }) {
            plan.table_bytes += size;
            plan.written.resize(entries, 0);
            for (state, kind) in
                (0..states).flat_map(|state| (0..count).map(move |kind| (state, kind)))
            {
                plan.written[state * spacing + column(kind)] =
                    step(state, kind).map_or(0, |step| step.word);
            }
        }
        (plan.table_bytes <= budget).then_some(plan)
    }

    pub fn writes(&self) -> bool {
        !self.written.is_empty()
    }

    /// The cursor of a state. The number of states stands for a refusal.
    fn cursor(&self, state: usize, states: usize) -> Option<Cursor> {
        let row = state * self.spacing;
        Some(match &self.walk {
            Walk::Packed(_) => (if state == states { REFUSED } else { row }, 0),
            Walk::Dense(_) => (0, row),
            Walk::Classed { .. } if state == states => (REFUSED, row),
            Walk::Classed { of_state, .. } => (*of_state.get(state)?, row),
        })
    }

    /// What the printed function gives: the next cursor, and the entry.
    fn walk(&self, (field, row): Cursor, byte: usize) -> Option<(Cursor, usize)> {
        let column = self.columns[byte];
        let shifted = |words: &[i64]| (words[byte] >> (field & 63) & 63) as usize;
        Some(match &self.walk {
            Walk::Packed(words) => ((shifted(words), 0), field + column),
            Walk::Dense(next) => ((0, *next.get(row + column)?), row + column),
            Walk::Classed { fields, starts, rows, .. } => {
                ((shifted(fields), *rows.get(starts[field & 63] + column)?), row + column)
            }
        })
    }

    /// `Ok` if each byte takes each state's cursor to that of the machine's next state, with its output,
    /// and a refusal stays one.
    pub fn prove(&self, machine: &Stepper) -> Result<(), WrongStep> {
        let (numbered, states) = (machine.numbered, machine.numbered.moves.len());
        let letters =
            letters_by_byte(machine).filter(|_| self.spacing > 0).ok_or(WrongStep { state: 0 })?;
        // A dense walk knows a byte only by its column, so one byte outside the alphabet speaks for others.
        let is_dense = matches!(self.walk, Walk::Dense(_));
        let kinds = (0..256).map(|byte| {
            if is_dense && letters[byte].is_none() { Err(self.columns[byte]) } else { Ok(byte) }
        });
        let (_, bytes) = classify(kinds);
        for state in 0..=states {
            let cursor = self.cursor(state, states).ok_or(WrongStep { state })?;
            for &byte in &bytes {
                let step = letters[byte]
                    .filter(|_| state < states)
                    .and_then(|letter| numbered.step(state, letter));
                let (next, entry) = self.walk(cursor, byte).ok_or(WrongStep { state })?;
                let arrives =
                    Some(next) == self.cursor(step.map_or(states, |step| step.to), states);
                let writes = step.is_none_or(|step| {
                    let fits = numbered.words[step.word].len() <= self.width;
                    !self.writes() || (self.written.get(entry) == Some(&step.word) && fits)
                });
                if !arrives || !writes {
                    return Err(WrongStep { state });
                }
            }
        }
        Ok(())
    }

    pub fn print(&self, machine: &Stepper, stem: &str, helpers: &mut Helpers) -> PrintedWalk {
        let (states, spacing) = (machine.numbered.moves.len(), self.spacing);
        let refused_row = states * spacing;
        let fields = |words: &[i64]| {
            format!(
                "// For each byte, the next field in each field of six bits. Field 63 is a refusal, and stays one.
                static FIELDS: [u64; 256] = {};",
                list(words.iter().map(|word| format!("{word:#x}")))
            )
        };
        let shift = "(FIELDS[byte as usize] as i64).wrapping_shr(field as u32)";
        let next_row = |table: &str, at: &str, len: usize| {
            format!("if {at} < {len} {{ {table}[{at}] as usize }} else {{ {refused_row} }}")
        };
        let (cursor, body, enter) = match &self.walk {
            Walk::Packed(words) => (
                "i64",
                format!(
                    "{}\nlet field = cursor;\n({shift}, (field & 63) as usize + column)",
                    fields(words)
                ),
                format!("{FIELD} * self.state as i64"),
            ),
            Walk::Dense(next) => (
                "usize",
                format!(
                    "static NEXT_ROW: [u16; {}] = {};\nlet entry = cursor + column;\n({}, entry)",
                    next.len(),
                    list(next),
                    next_row("NEXT_ROW", "entry", next.len())
                ),
                format!("{spacing} * self.state as usize"),
            ),
            Walk::Classed { fields: words, of_state, starts, rows } => (
                "(i64, usize)",
                format!(
                    "{}
                    // States with the same targets share a field, and their part of the next rows.
                    static STARTS: [u16; 64] = {};
                    static NEXT_ROW: [u16; {}] = {};
                    let (field, row) = cursor;
                    let at = STARTS[(field & 63) as usize] as usize + column;
                    (({shift}, {}), row + column)",
                    fields(words),
                    list(starts),
                    rows.len(),
                    list(rows),
                    next_row("NEXT_ROW", "at", rows.len()),
                ),
                format!(
                    "{{\nstatic FIELD_OF: [u8; {states}] = {};\n(FIELD_OF[self.state as usize % {states}] as i64, {spacing} * self.state as usize)\n}}",
                    list(of_state)
                ),
            ),
        };
        let name = helpers.define(&format!("{stem}_walk"), |name| {
            format!(
                "/// Reads one byte. Gives the next cursor, which stands for a state, and the entry of the output.
                #[inline(always)]
                pub(super) const fn {name}(cursor: {cursor}, byte: u8) -> ({cursor}, usize) {{
                    // Bytes that every state treats alike share a column.
                    static COLUMNS: [u16; 256] = {};
                    let column = COLUMNS[byte as usize] as usize;
                    {body}
                }}",
                list(&self.columns)
            )
        });
        let (row, refused) = match self.walk {
            Walk::Packed(_) => ("($ & 63) as usize", REFUSED),
            Walk::Dense(_) => ("$", refused_row),
            Walk::Classed { .. } => ("$.1", refused_row),
        };
        PrintedWalk { function: format!("kernels::{name}"), enter, row, refused, spacing }
    }

    /// The table of each entry's word, filled up with any letter, and its length.
    pub fn print_written(&self, machine: &Stepper) -> String {
        let words = machine.numbered.words.iter().map(|word| {
            let letters =
                (0..self.width).map(|at| &machine.output_texts[*word.get(at).unwrap_or(&0)][..]);
            format!(
                "([{}], {})",
                letters.collect::<Vec<_>>().join(", "),
                word.len().min(self.width)
            )
        });
        let words: Vec<_> = words.collect();
        let (ty, width, len) = (machine.output_type, self.width, self.written.len());
        format!(
            "static WRITTEN: [([{ty}; {width}], u8); {len}] = {};",
            list(self.written.iter().map(|&word| &words[word]))
        )
    }

    #[cfg(test)]
    pub fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        use super::tampering::entries;
        let mut all = entries![self.columns, self.spacing, self.written, self.width];
        all.extend(match &mut self.walk {
            Walk::Packed(words) => entries![*words],
            Walk::Dense(next) => entries![*next],
            Walk::Classed { fields, of_state, starts, rows } => {
                entries![*fields, *of_state, *starts, *rows]
            }
        });
        all
    }
}

/// How printed code uses a walk.
pub struct PrintedWalk {
    pub function: String,
    /// The cursor of `self.state`.
    pub enter: String,
    /// A cursor's row, with `$` for the cursor.
    row: &'static str,
    refused: usize,
    spacing: usize,
}

impl PrintedWalk {
    pub fn is_in(&self, cursor: &str, state: usize) -> String {
        format!("{} == {}", self.row.replace('$', cursor), state * self.spacing)
    }

    pub fn is_refusal(&self, cursor: &str) -> String {
        format!("{} == {}", self.row.replace('$', cursor), self.refused)
    }

    pub fn state(&self, cursor: &str) -> String {
        format!("({} / {}) as _", self.row.replace('$', cursor), self.spacing)
    }
}
