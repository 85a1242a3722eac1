//! Lines of code, laid out for reading.

use std::ops::Range;

use proc_macro2::Span;

const INDENT: &str = "    ";
/// Longer lines are broken where that is easily done.
const WIDTH: usize = 120;

/// The macro's absolute paths guard against names that a file does not have.
const SHORTER: [(&str, &str); 4] = [
    ("::core::assert!", "assert!"),
    ("::core::format_args!", "format_args!"),
    ("::core::default::", ""),
    ("::core::", "core::"),
];

/// Text that remembers which of its lines come from the source, so that rustc's errors can be shown there.
#[derive(Default)]
pub struct Listing {
    text: String,
    /// By line: its bytes in the source.
    origins: Vec<Option<Range<usize>>>,
}

/// The places after `, ` and before `| ` that are in no literal and no comment, each with the number of
/// brackets that are open there.
fn breaks(line: &str) -> Vec<(usize, usize)> {
    let (mut places, mut depth) = (Vec::new(), 0usize);
    let mut letters = line.char_indices();
    while let Some((at, letter)) = letters.next() {
        let rest = &line[at + letter.len_utf8()..];
        // A lifetime has no closing quote.
        let is_char = || rest.starts_with('\\') || rest.chars().nth(1) == Some('\'');
        match letter {
            '"' | '\'' if letter == '"' || is_char() => {
                while let Some((_, inner)) = letters.next().filter(|&(_, inner)| inner != letter) {
                    if inner == '\\' {
                        letters.next();
                    }
                }
            }
            '/' if rest.starts_with('/') => break,
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ',' if rest.starts_with(' ') => places.push((at + 2, depth)),
            ' ' if ["| ", "|| ", "&& ", "^ "].iter().any(|sign| rest.starts_with(sign)) => {
                places.push((at + 1, depth));
            }
            _ => {}
        }
    }
    places
}

/// The line in pieces of at most `room` bytes, as far as it can be broken.
fn pieces(line: &str, room: usize) -> Vec<&str> {
    if line.len() <= room {
        return vec![line];
    }
    let (places, mut pieces, mut start) = (breaks(line), Vec::new(), 0);
    let mut ahead = &places[..];
    let room = room.saturating_sub(INDENT.len());
    while line.len() - start > room && !ahead.is_empty() {
        let fitting = ahead.partition_point(|&(at, _)| at <= start + room).max(1);
        // Of the places that leave the line half full, the last one among the fewest brackets.
        let rank = |index: &usize| (ahead[*index].0 < start + room / 2, ahead[*index].1);
        let best = (0..fitting).rev().min_by_key(rank).unwrap_or(0);
        pieces.push(line[start..ahead[best].0].trim_end());
        (start, ahead) = (ahead[best].0, &ahead[best + 1..]);
    }
    pieces.push(&line[start..]);
    pieces
}

/// A comment in lines of at most `room` bytes. Code in backticks stays on one line if it fits.
fn comment_lines(marker: &str, text: &str, room: usize) -> Vec<String> {
    let is_unfinished = |word: &str| {
        word == "-" || word.matches('`').count() % 2 == 1 && word.len() < room - INDENT.len() * 4
    };
    let mut words: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match words.last_mut() {
            // At the start of a line, Markdown would find a meaning in a lone sign.
            Some(last) if is_unfinished(last) || !word.contains(char::is_alphanumeric) => {
                *last += &format!(" {word}");
            }
            _ => words.push(word.into()),
        }
    }
    let hanging = if text.starts_with("- ") { "  " } else { "" };
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= room => *line += &format!(" {word}"),
            Some(_) => lines.push(format!("{marker} {hanging}{word}")),
            None => lines.push(format!("{marker} {word}")),
        }
    }
    lines
}

impl Listing {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the line of this number, from 1, stands in the source.
    pub fn origin(&self, line: usize) -> Option<Range<usize>> {
        self.origins.get(line.checked_sub(1)?)?.clone()
    }

    /// Adds one line as it is.
    pub fn line(&mut self, line: &str, origin: Option<Range<usize>>) {
        self.text += line;
        self.text.push('\n');
        self.origins.push(origin);
    }

    /// A copy in which these lines are empty.
    pub fn without(&self, lines: &[String]) -> Self {
        let kept = |line| if lines.iter().any(|other| other == line) { "" } else { line };
        let text = self.text.lines().flat_map(|line| [kept(line), "\n"]).collect();
        Self { text, origins: self.origins.clone() }
    }

    pub(super) fn gap(&mut self) {
        self.line("", None);
    }

    /// Has the lines that come from no particular place in the source count as coming from `span`.
    pub(super) fn attribute_to(&mut self, span: Span) {
        self.origins.iter_mut().for_each(|origin| _ = origin.get_or_insert(span.byte_range()));
    }

    pub(super) fn append(&mut self, other: Self) {
        self.text += &other.text;
        self.origins.extend(other.origins);
    }

    /// Adds text that stands at `span` in the source, as it is.
    pub(super) fn quote(&mut self, text: &str, span: Span) {
        let Range { mut start, end } = span.byte_range();
        for line in text.lines() {
            let indent = line.len() - line.trim_start().len();
            self.line(line, Some((start + indent).min(end)..(start + line.len()).min(end)));
            start += line.len() + 1;
        }
    }

    /// Adds printed code, indented by the brackets that open and close at the ends of its lines.
    pub(super) fn code(&mut self, code: &str) {
        let mut depth = 0usize;
        for line in code.lines().map(str::trim) {
            let line = SHORTER
                .iter()
                .fold(line.to_string(), |line, (long, short)| line.replace(long, short));
            depth = depth.saturating_sub(usize::from(line.starts_with(['}', ']', ')'])));
            let is_continued = line.starts_with(['.', '|', '^']) || line.starts_with("&&");
            let indent = INDENT.repeat(depth + usize::from(is_continued));
            let room = WIDTH.saturating_sub(indent.len()).max(WIDTH / 2);
            match line.split_once(' ') {
                None if line.is_empty() => self.gap(),
                Some((marker @ ("//" | "///"), text)) => {
                    for line in comment_lines(marker, text, room) {
                        self.line(&format!("{indent}{line}"), None);
                    }
                }
                // A switch is known by its one line, and clippy wants a `;` in a block of several.
                _ if line.starts_with("#[cfg(") || line.starts_with("const { ") => {
                    self.line(&format!("{indent}{line}"), None)
                }
                _ => {
                    for (at, piece) in pieces(&line, room).into_iter().enumerate() {
                        let hanging = if at > 0 { INDENT } else { "" };
                        self.line(&format!("{indent}{hanging}{piece}"), None);
                    }
                    depth += usize::from(line.ends_with(['{', '[', '(']));
                }
            }
        }
    }
}
