//! For one-byte letters: tables by which a block of them is read without a branch for each.
//!
//! A *cursor* stands for a state, or for a refusal. Bytes that every state treats alike share a *column*,
//! and a cursor's *row* plus a byte's column is the *entry* that has the step's output.

use fsm_runtime::__private::{Collect, Move, Numbered};

use super::classes::Classes;
use super::printer::{Helpers, list, table, texts, word_literal};
use super::{Stepper, WrongStep};

/// States or classes that are packed into one word take six bits each, and each is known by the position
/// of its field. A step is then a single shift, and no load has to wait for the step before it.
const FIELD: usize = 6;
/// A filter's fields have one more bit, at the top, which is set if the byte is copied.
const FILTER_FIELD: usize = FIELD + 1;
/// The field after a refusal. Every word is negative, so that this shifts to itself.
const REFUSED: usize = 63;
/// The longest word that is written without a branch.
const WIDEST: usize = 16;

/// How the next cursor is found.
enum Walk {
    /// The cursor is a state's field, which is also its row. This has a word for each byte.
    Packed(Vec<i64>),
    /// Likewise, for a machine that only copies or drops each byte. It needs no table of outputs: the entry
    /// is the top bit of the field, and is the number of bytes written.
    Filter(Vec<i64>),
    /// The cursor is a row, and this has the next one for each entry. The last row is for refusals.
    Dense(Vec<usize>),
    /// States with the same targets form a class, and the cursor is its field and a row. Only the field
    /// waits for the step before, and only the field tells of a refusal.
    Classed {
        fields: Vec<i64>,
        /// The field of each state.
        of_state: Vec<usize>,
        /// The next row is at the field plus `stride` times the byte.
        rows: Vec<usize>,
        stride: usize,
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
    /// The number of each entry's word; empty for a filter, or if the machine writes nothing or they do not fit.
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

/// Whether a word has room for so many fields of this width, below its sign.
fn fit_a_word(fields: usize, width: usize) -> bool {
    fields * width <= REFUSED
}

/// The distances between two columns at which the first `fields` fields of one fall into the gaps between
/// those of the others.
fn strides(fields: usize) -> impl Iterator<Item = usize> {
    (1..=16).filter(move |stride| (1..fields).all(|apart| apart * FIELD % stride != 0))
}

/// The distance between the columns, if each byte has its own and they are evenly spaced from zero.
fn even_step(columns: &[usize]) -> Option<usize> {
    let step = columns[1];
    (step > 0 && columns.iter().enumerate().all(|(byte, &column)| column == byte * step))
        .then_some(step)
}

/// The machine by bytes. Those that every state treats alike are of one *kind*.
struct ByKind<'a> {
    numbered: &'a Numbered,
    /// The kind of each byte.
    kinds: Vec<usize>,
    /// A letter of each kind; `None` for the bytes that are no letters.
    letters: Vec<Option<usize>>,
}

impl<'a> ByKind<'a> {
    fn new(machine: &Stepper<'a>) -> Option<Self> {
        let (numbered, letters) = (machine.numbered, letters_by_byte(machine)?);
        let (mut kinds, mut behaviour) = (Classes::new(), Vec::new());
        for letter in letters {
            behaviour.clear();
            for state in 0..numbered.moves.len() {
                if let Some(step) = letter.and_then(|letter| numbered.step(state, letter)) {
                    behaviour.extend_from_slice(&[state as u64, step.to as u64, step.word as u64]);
                }
            }
            kinds.add(&behaviour);
        }
        let letters = kinds.firsts.iter().map(|&byte| letters[byte]).collect_vec();
        Some(Self { numbered, kinds: kinds.of_item, letters })
    }

    fn states(&self) -> usize {
        self.numbered.moves.len()
    }

    fn step(&self, state: usize, kind: usize) -> Option<Move> {
        self.numbered.step(state, self.letters[kind]?)
    }

    /// The next row for each kind, where a row has an entry for each kind and refusals have the last one.
    fn next_rows(&self, state: usize) -> Vec<usize> {
        let target = |kind| self.step(state, kind).map_or(self.states(), |step| step.to);
        (0..self.letters.len()).map(|kind| target(kind) * self.letters.len()).collect_vec()
    }

    /// For each byte, a word with the next field of each of the `members`.
    fn pack(&self, members: &[usize], field_of: &[usize]) -> Vec<i64> {
        let word = |&kind: &usize| {
            let mut word = i64::MIN;
            for (place, &state) in members.iter().enumerate() {
                let field = self.step(state, kind).map_or(REFUSED, |step| field_of[step.to]);
                word |= (field as i64) << (place * FIELD);
            }
            word
        };
        self.kinds.iter().map(word).collect_vec()
    }

    fn filter(&self, machine: &Stepper) -> Option<Bytes> {
        if !fit_a_word(self.states(), FILTER_FIELD) || machine.longest_word() != 1 {
            return None;
        }
        let mut words = vec![i64::MIN; 256];
        for (word, letter) in words.iter_mut().zip(letters_by_byte(machine)?) {
            for state in 0..self.states() {
                let field = match letter.and_then(|letter| self.numbered.step(state, letter)) {
                    None => REFUSED,
                    Some(step) if machine.drops(step) => step.to * FILTER_FIELD,
                    Some(step) if machine.copies(step) => (step.to * FILTER_FIELD) | (1 << FIELD),
                    Some(_) => return None,
                };
                *word |= (field as i64) << (state * FILTER_FIELD);
            }
        }
        Some(Bytes::new(Walk::Filter(words), Vec::from_iter(0..256), FILTER_FIELD))
    }

    fn packed(&self) -> Option<Bytes> {
        if !fit_a_word(self.states(), FIELD) {
            return None;
        }
        let states = Vec::from_iter(0..self.states());
        let fields = states.iter().map(|state| state * FIELD).collect_vec();
        // Where few bytes would share a column, each gets its own, which spares a look-up.
        let columns =
            if self.letters.len() > 128 { Vec::from_iter(0..256) } else { self.kinds.clone() };
        let stride = strides(states.len()).next()?;
        let columns = columns.iter().map(|column| column * stride).collect_vec();
        Some(Bytes::new(Walk::Packed(self.pack(&states, &fields)), columns, FIELD))
    }

    fn classed(&self) -> Option<Bytes> {
        let mut classes = Classes::new();
        for state in 0..self.states() {
            classes.add(&Vec::from_iter(self.next_rows(state).iter().map(|&row| row as u64)));
        }
        let members = classes.firsts;
        if !fit_a_word(members.len(), FIELD) {
            return None;
        }
        // This walk has the most to do for a byte, and a power of two spares it a multiplication.
        let stride = strides(members.len()).min_by_key(|stride| !stride.is_power_of_two())?;
        let mut rows = vec![0; 255 * stride + REFUSED + 1];
        for (class, &state) in members.iter().enumerate() {
            let next_rows = self.next_rows(state);
            for (byte, &kind) in self.kinds.iter().enumerate() {
                rows[class * FIELD + byte * stride] = next_rows[kind];
            }
        }
        let of_state = classes.of_item.iter().map(|class| class * FIELD).collect_vec();
        let walk = Walk::Classed { fields: self.pack(&members, &of_state), of_state, rows, stride };
        Some(Bytes::new(walk, self.kinds.clone(), self.letters.len()))
    }

    fn dense(&self) -> Option<Bytes> {
        let spacing = self.letters.len();
        let mut next = Vec::new();
        for state in 0..self.states() {
            next.extend_from_slice(&self.next_rows(state));
        }
        next.resize(next.len() + spacing, self.states() * spacing);
        Some(Bytes::new(Walk::Dense(next), self.kinds.clone(), spacing))
    }
}

impl Bytes {
    fn new(walk: Walk, columns: Vec<usize>, spacing: usize) -> Self {
        let walk_bytes = match &walk {
            Walk::Packed(words) | Walk::Filter(words) => 8 * words.len(),
            Walk::Dense(next) => 2 * next.len(),
            Walk::Classed { fields, of_state, rows, .. } => {
                8 * fields.len() + of_state.len() + 2 * rows.len()
            }
        };
        let table_bytes =
            walk_bytes + if even_step(&columns).is_some() { 0 } else { 2 * columns.len() };
        Self { walk, columns, spacing, written: Vec::new(), width: 1, table_bytes }
    }

    /// The fastest walk that fits the budget. With `writes`, one that has the outputs too comes first.
    pub fn recognise(machine: &Stepper, writes: bool, budget: usize) -> Option<Self> {
        // No walk is smaller than this.
        if 2 * machine.numbered.moves.len() + 512 > budget {
            return None;
        }
        let by_kind = ByKind::new(machine)?;
        // Rows and columns are printed as `u16`s.
        if (by_kind.states() + 1) * by_kind.letters.len() > 1 << 16 {
            return None;
        }
        let filter = if writes { by_kind.filter(machine) } else { None };
        if let Some(filter) = filter.filter(|filter| filter.table_bytes <= budget) {
            return Some(filter);
        }
        let mut without_outputs = None;
        for walk in [ByKind::packed, ByKind::classed, ByKind::dense] {
            let Some(mut plan) = walk(&by_kind).filter(|plan| plan.table_bytes <= budget) else {
                continue;
            };
            if !writes || plan.add_outputs(machine, &by_kind, budget) {
                return Some(plan);
            }
            without_outputs = without_outputs.or(Some(plan));
        }
        without_outputs
    }

    /// Gives `false`, and changes nothing, if the machine writes nothing or its outputs do not fit.
    fn add_outputs(&mut self, machine: &Stepper, by_kind: &ByKind, budget: usize) -> bool {
        let (states, longest) = (by_kind.states(), machine.longest_word());
        let Some(letter_bytes) = machine.output_size.filter(|_| (1..=WIDEST).contains(&longest))
        else {
            return false;
        };
        let width = longest.next_power_of_two();
        // With room for every field, the compiler may see that no entry lies outside the table.
        let last_row =
            if let Walk::Packed(_) = self.walk { REFUSED } else { (states - 1) * self.spacing };
        let entries = last_row + self.columns.iter().max().unwrap_or(&0) + 1;
        let table_bytes = self.table_bytes + entries * (width + 1) * letter_bytes.max(1);
        if table_bytes > budget {
            return false;
        }
        (self.width, self.table_bytes) = (width, table_bytes);
        self.written = vec![0; entries];
        for state in 0..states {
            for (&column, &kind) in self.columns.iter().zip(&by_kind.kinds) {
                let word = by_kind.step(state, kind).map_or(0, |step| step.word);
                self.written[state * self.spacing + column] = word;
            }
        }
        true
    }

    pub fn is_filter(&self) -> bool {
        matches!(self.walk, Walk::Filter(_))
    }

    pub fn writes(&self) -> bool {
        self.is_filter() || !self.written.is_empty()
    }

    /// Whether printed code writes the step's word when it comes to this entry.
    fn writes_word_of(&self, step: Move, entry: usize, machine: &Stepper) -> bool {
        match self.is_filter() {
            true if entry == 0 => machine.drops(step),
            true => machine.copies(step),
            false => {
                let fits = machine.numbered.words[step.word].len() <= self.width;
                self.written.get(entry) == Some(&step.word) && fits
            }
        }
    }

    /// The cursor of a state. The number of states stands for a refusal.
    fn cursor(&self, state: usize, states: usize) -> Option<Cursor> {
        let row = state * self.spacing;
        Some(match &self.walk {
            Walk::Packed(_) | Walk::Filter(_) => (if state == states { REFUSED } else { row }, 0),
            Walk::Dense(_) => (0, row),
            Walk::Classed { .. } if state == states => (REFUSED, 0),
            Walk::Classed { of_state, .. } => (*of_state.get(state)?, row),
        })
    }

    /// What the printed function gives: the next cursor, and the entry.
    fn walk(&self, (field, row): Cursor, byte: usize) -> Option<(Cursor, usize)> {
        let column = self.columns[byte];
        let shifted = |words: &[i64]| (words[byte] >> (field & 63) & 63) as usize;
        Some(match &self.walk {
            Walk::Packed(words) => ((shifted(words), 0), field + column),
            Walk::Filter(words) => {
                ((shifted(words), 0), (words[byte] >> (field & 63) >> FIELD & 1) as usize)
            }
            Walk::Dense(next) => ((0, *next.get(row + column)?), row + column),
            Walk::Classed { fields, rows, stride, .. } => {
                let (next, next_row) = (shifted(fields), *rows.get((field & 63) + byte * stride)?);
                // After a refusal the row means nothing, and leads to no other field.
                ((next, if next == REFUSED { 0 } else { next_row }), row + column)
            }
        })
    }

    /// `Ok` if each byte takes each state's cursor to that of the machine's next state, with its output,
    /// and a refusal stays one.
    pub fn prove(&self, machine: &Stepper) -> Result<(), WrongStep> {
        let (numbered, states) = (machine.numbered, machine.numbered.moves.len());
        let letters =
            letters_by_byte(machine).filter(|_| self.spacing > 0).ok_or(WrongStep { state: 0 })?;
        // Even an entry that no step leads to is printed.
        if self.written.iter().any(|&word| word >= numbered.words.len()) {
            return Err(WrongStep { state: 0 });
        }
        // A dense walk knows a byte only by its column, so one byte outside the alphabet speaks for others.
        let is_dense = matches!(self.walk, Walk::Dense(_));
        let mut bytes = Classes::new();
        for (byte, letter) in letters.iter().enumerate() {
            let column = self.columns[byte] as u64;
            match is_dense && letter.is_none() {
                true => bytes.add(&[column]),
                false => bytes.add(&[column, byte as u64]),
            };
        }
        for state in 0..=states {
            let cursor = self.cursor(state, states).ok_or(WrongStep { state })?;
            for &byte in &bytes.firsts {
                let step = letters[byte]
                    .filter(|_| state < states)
                    .and_then(|letter| numbered.step(state, letter));
                let (next, entry) = self.walk(cursor, byte).ok_or(WrongStep { state })?;
                let arrives =
                    Some(next) == self.cursor(step.map_or(states, |step| step.to), states);
                let writes = !self.writes()
                    || step.is_none_or(|step| self.writes_word_of(step, entry, machine));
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
        let column = match even_step(&self.columns) {
            Some(step) => format!("let column = {};", times(step, "byte as usize")),
            None => format!(
                "// Bytes that every state treats alike share a column.
                static COLUMNS: [u16; 256] = {};
                let column = COLUMNS[byte as usize] as usize;",
                table(&texts(256, &|byte| self.columns[byte].to_string()), helpers)
            ),
        };
        let mut fields = |words: &[i64], bits: &str| {
            format!(
                "// For each byte, the next field in each field of {bits} bits. Field 63 is a refusal, and stays one.
                static FIELDS: [u64; 256] = {};",
                table(&texts(256, &|byte| word_literal(words[byte] as u64)), helpers)
            )
        };
        let shift = "(FIELDS[byte as usize] as i64).wrapping_shr(field as u32)";
        let row_of_state = times(spacing, "self.state as usize");
        let (cursor, tables, body, enter) = match &self.walk {
            Walk::Packed(words) => (
                "i64",
                fields(words, "six"),
                format!("{column}\nlet field = cursor & 63;\n({shift}, field as usize + column)"),
                times(spacing, "self.state as i64"),
            ),
            Walk::Filter(words) => (
                "i64",
                fields(words, "seven"),
                format!(
                    "let field = cursor & 63;
                    let next = {shift};
                    // The top bit of a field says whether the byte is copied.
                    (next, (next >> {FIELD}) as usize & 1)"
                ),
                times(spacing, "self.state as i64"),
            ),
            Walk::Dense(next) => (
                "usize",
                format!("static NEXT_ROW: [u16; {}] = {};", next.len(), list(next)),
                format!(
                    "{column}
                    let entry = cursor + column;
                    (if entry < NEXT_ROW.len() {{ NEXT_ROW[entry] as usize }} else {{ {refused_row} }}, entry)"
                ),
                row_of_state,
            ),
            Walk::Classed { fields: words, of_state, rows, stride } => (
                "(i64, usize)",
                format!(
                    "{}
                    // States with the same targets share a field, and so their next rows.
                    static NEXT_ROW: [u16; {}] = {};",
                    fields(words, "six"),
                    rows.len(),
                    list(rows),
                ),
                format!(
                    "{column}
                    let (field, row) = (cursor.0 & 63, cursor.1);
                    let next_row = NEXT_ROW[field as usize + {}] as usize;
                    (({shift}, next_row), row + column)",
                    times(*stride, "byte as usize")
                ),
                format!(
                    "{{\nstatic FIELD_OF: [u8; {states}] = {};\n(FIELD_OF[self.state as usize % {states}] as i64, {row_of_state})\n}}",
                    list(of_state)
                ),
            ),
        };
        let second =
            if self.is_filter() { "number of bytes written" } else { "entry of the output" };
        let name = helpers.define(&format!("{stem}_walk"), |name| {
            format!(
                "/// Reads one byte. Gives the next cursor, which stands for a state, and the {second}.
                #[inline(always)]
                pub(super) const fn {name}(cursor: {cursor}, byte: u8) -> ({cursor}, usize) {{
                    {tables}
                    {body}
                }}"
            )
        });
        let (row, refusal) = match self.walk {
            Walk::Packed(_) | Walk::Filter(_) => {
                ("$.rem_euclid(64)", format!("$ & 63 == {REFUSED}"))
            }
            Walk::Dense(_) => ("$", format!("$ == {refused_row}")),
            Walk::Classed { .. } => ("$.1", format!("$.0 & 63 == {REFUSED}")),
        };
        PrintedWalk { function: format!("kernels::{name}"), enter, row, refusal, spacing }
    }

    /// The table of each entry's word, filled up with any letter, and its length.
    pub fn print_written(&self, machine: &Stepper) -> String {
        let words = machine.numbered.words.iter().map(|word| {
            let letters =
                (0..self.width).map(|at| &machine.output_texts[*word.get(at).unwrap_or(&0)][..]);
            format!("([{}], {})", letters.collect_vec().join(", "), word.len().min(self.width))
        });
        let words = words.collect_vec();
        let (ty, width, len) = (machine.output_type, self.width, self.written.len());
        format!(
            "// For each entry: its word, filled up to `WIDTH` with any letter, and its length.
            static WRITTEN: [([{ty}; {width}], u8); {len}] = {};
            const WIDTH: usize = {width};
            ",
            list(self.written.iter().map(|&word| &words[word]))
        )
    }

    #[cfg(test)]
    pub fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        use super::tampering::entries;
        let mut all = entries![self.columns, self.spacing, self.written, self.width];
        all.extend(match &mut self.walk {
            Walk::Packed(words) | Walk::Filter(words) => entries![*words],
            Walk::Dense(next) => entries![*next],
            Walk::Classed { fields, of_state, rows, stride } => {
                entries![*fields, *of_state, *rows, *stride]
            }
        });
        all
    }
}

fn times(factor: usize, value: &str) -> String {
    if factor == 1 { value.into() } else { format!("{factor} * {value}") }
}

/// How printed code uses a walk.
pub struct PrintedWalk {
    pub function: String,
    /// The cursor of `self.state`.
    pub enter: String,
    /// A cursor's row, with `$` for the cursor.
    row: &'static str,
    /// The condition that it is a refusal, likewise.
    refusal: String,
    spacing: usize,
}

impl PrintedWalk {
    pub fn is_in(&self, cursor: &str, state: usize) -> String {
        format!("{} == {}", self.row.replace('$', cursor), state * self.spacing)
    }

    pub fn is_refusal(&self, cursor: &str) -> String {
        self.refusal.replace('$', cursor)
    }

    pub fn state(&self, cursor: &str) -> String {
        match (self.row.replace('$', cursor), self.spacing) {
            (row, 1) => format!("{row} as _"),
            (row, spacing) => format!("({row} / {spacing}) as _"),
        }
    }
}
