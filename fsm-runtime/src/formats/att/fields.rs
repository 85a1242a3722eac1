//! From text to the fields of its lines.
//!
//! OpenFST and HFST split at runs of blanks. foma and lttoolbox split at single tabs and write every
//! symbol as it is, so a symbol may hold spaces, or be a tab or a line break.

use alloc::{boxed::Box, vec::Vec};

use super::listing::Weight;

/// One more than any line may have, which is enough to refuse it.
const MOST_FIELDS_KEPT: usize = 6;
const BYTE_ORDER_MARK: char = '\u{feff}';
const DOS_END_OF_FILE: char = '\u{1a}';

/// A line that is not blank.
pub(super) struct Record<'a> {
    pub line: usize,
    pub fields: Vec<&'a str>,
}

#[derive(Clone, Copy)]
pub(super) enum Separator {
    /// Any run of spaces and tabs.
    Blanks,
    /// The same, but one space between tabs is a label.
    BlanksButLoneSpace,
    /// One tab. A line without any is split at spaces.
    Tab,
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

pub(super) fn records(
    text: &str,
    separator: Separator,
) -> Box<dyn Iterator<Item = Record<'_>> + '_> {
    let text = text.trim_end_matches(DOS_END_OF_FILE);
    let keeps_lone_space = match separator {
        Separator::Tab => return Box::new(TabSeparated::new(text).map(without_padding)),
        Separator::Blanks => false,
        Separator::BlanksButLoneSpace => true,
    };
    Box::new((1..).zip(lines(text)).filter_map(move |(line, text)| {
        let fields = split_at_blanks(text.trim_start_matches(BYTE_ORDER_MARK), keeps_lone_space);
        (!fields.is_empty()).then_some(Record { line, fields })
    }))
}

fn split_at_blanks(line: &str, keeps_lone_space: bool) -> Vec<&str> {
    let mut fields = Vec::with_capacity(MOST_FIELDS_KEPT);
    for (column, part) in line.split('\t').enumerate() {
        if keeps_lone_space && part == " " && column == fields.len() && is_label(column) {
            fields.push(part);
        } else {
            let room = MOST_FIELDS_KEPT - fields.len();
            fields.extend(part.split(' ').filter(|field| !field.is_empty()).take(room));
        }
    }
    fields
}

fn is_label(column: usize) -> bool {
    matches!(column, 2 | 3)
}

/// Drops the spaces around numbers, and the empty fields at the end.
fn without_padding(mut record: Record<'_>) -> Record<'_> {
    if let [line] = record.fields[..] {
        record.fields = split_at_blanks(line, false);
    }
    for (column, field) in record.fields.iter_mut().enumerate() {
        if !is_label(column) {
            *field = field.trim_matches(' ');
        }
    }
    while record.fields.last() == Some(&"") {
        record.fields.pop();
    }
    record
}

/// Splits at single tabs, and keeps empty fields.
struct TabSeparated<'a> {
    rest: &'a str,
    line: usize,
    /// If lines end in a bare newline, a return can be a symbol.
    has_unix_lines: bool,
}

impl<'a> TabSeparated<'a> {
    fn new(text: &'a str) -> Self {
        let has_unix_lines = text.match_indices('\n').any(|(at, _)| !text[..at].ends_with('\r'));
        Self { rest: text, line: 1, has_unix_lines }
    }

    /// Whether the next character is a whole symbol, although it could end a field.
    fn is_at_control_symbol(&self, column: usize) -> bool {
        match (column, self.rest.as_bytes()) {
            (2 | 3, [b'\t' | b'\n', b'\t', ..]) => true,
            (3, [b'\t'] | [b'\t', b'\n' | b'\r', ..] | [b'\n', b'\n', ..]) => true,
            (2 | 3, [b'\r', b'\t', ..]) | (3, [b'\r', b'\n', ..]) => self.has_unix_lines,
            _ => false,
        }
    }

    fn field(&mut self, column: usize) -> &'a str {
        let length = if self.is_at_control_symbol(column) {
            1
        } else {
            let end = self.rest.bytes().position(|byte| matches!(byte, b'\t' | b'\n' | b'\r'));
            end.unwrap_or(self.rest.len())
        };
        let (field, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.line += usize::from(field == "\n");
        field
    }

    fn record(&mut self) -> Record<'a> {
        self.rest = self.rest.trim_start_matches(BYTE_ORDER_MARK);
        let line = self.line;
        let mut fields = Vec::with_capacity(MOST_FIELDS_KEPT);
        fields.push(self.field(0));
        while let Some(rest) = self.rest.strip_prefix('\t') {
            self.rest = rest;
            // Only a line with a target has labels; tabs after a final state are padding.
            let has_target = fields.get(1).is_some_and(|target| !target.is_empty());
            let field = self.field(if has_target { fields.len() } else { 1 });
            if fields.len() < MOST_FIELDS_KEPT {
                fields.push(field);
            } else if !field.is_empty() {
                fields[MOST_FIELDS_KEPT - 1] = field;
            }
        }
        let after_returns = self.rest.trim_start_matches('\r');
        if let Some(rest) = after_returns.strip_prefix('\n') {
            self.line += 1;
            self.rest = rest;
        } else {
            self.line += self.rest.len() - after_returns.len();
            self.rest = after_returns;
        }
        Record { line, fields }
    }
}

impl<'a> Iterator for TabSeparated<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        while !self.rest.is_empty() {
            let record = self.record();
            if record.fields.iter().any(|field| !field.trim_matches(' ').is_empty()) {
                return Some(record);
            }
        }
        None
    }
}

/// What the white space within a file's labels is, going by the file alone.
#[derive(Clone, Copy)]
pub(super) enum WhiteSpace<'a> {
    /// There is none, or the file is not laid out as a tool would write it.
    Separates,
    /// Line breaks are symbols, and no symbol has a space or a tab.
    LineBreakSymbols,
    /// It belongs to the symbols.
    InSymbols,
    /// It may belong to this symbol, or be stray.
    InDoubt { line: usize, symbol: &'a str },
}

pub(super) fn survey(text: &str) -> WhiteSpace<'_> {
    if ![" ", "\t\t", "\t\n", "\t\r"].iter().any(|mark| text.contains(mark)) {
        return WhiteSpace::Separates;
    }
    let (mut has_blanks, mut has_line_breaks, mut doubt) = (false, false, None);
    let mut arc_width = None;
    for Record { line, fields } in TabSeparated::new(text.trim_end_matches(DOS_END_OF_FILE)) {
        let is_bare = |field: &&str| !field.is_empty() && !field.contains(' ');
        let labels = match fields[..] {
            [_] | [_, _] if fields.iter().all(is_bare) => continue,
            [_, _, input, output] => [input, output],
            // lttoolbox ends an arc with a tab.
            [_, _, input, output, weight] | [_, _, input, output, weight, ""]
                if Weight::parse(weight).is_some() =>
            {
                [input, output]
            }
            _ => return WhiteSpace::Separates,
        };
        let is_regular = *arc_width.get_or_insert(fields.len()) == fields.len()
            && fields[..2].iter().all(is_bare)
            && !labels.contains(&"");
        if !is_regular {
            return WhiteSpace::Separates;
        }
        for symbol in labels {
            if matches!(symbol, "\n" | "\r") {
                has_line_breaks = true;
            } else if may_be_stray(symbol) {
                doubt.get_or_insert(WhiteSpace::InDoubt { line, symbol });
            } else if symbol.contains([' ', '\t']) {
                has_blanks = true;
            }
        }
    }
    match doubt {
        _ if has_blanks => WhiteSpace::InSymbols,
        Some(doubt) => doubt,
        None if has_line_breaks => WhiteSpace::LineBreakSymbols,
        None => WhiteSpace::Separates,
    }
}

/// Whether a person could have typed these spaces without meaning them: after a symbol, to align a
/// number, or before a weight.
fn may_be_stray(symbol: &str) -> bool {
    let Some((_, last)) = symbol.rsplit_once(' ') else { return false };
    let is_blank = symbol.trim_matches(' ').is_empty();
    !is_blank && (last.is_empty() || Weight::parse(last).is_some())
}
