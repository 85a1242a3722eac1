//! How a letter is shown, and its place among the numbers or characters.
//!
//! All that is known of a letter is its `Debug` form, so its value is read back from that.

use alloc::{format, string::String, string::ToString, vec::Vec};
use core::{fmt::Debug, ops::Range};

use crate::formats::symbol::unquote;

/// How a picture shows letters that are integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// As the letter's `Debug` form has it.
    #[default]
    Debug,
    /// As `192`.
    Decimal,
    /// As `0xc0`. A negative number stays decimal.
    Hexadecimal,
    /// As `b'a'` or `b'\n'` where Rust has such a literal, and otherwise in hexadecimal.
    ByteCharacters,
}

impl Notation {
    /// The number in this notation.
    #[doc(hidden)]
    #[must_use]
    pub fn literal(self, value: i128) -> String {
        match (self, u8::try_from(value)) {
            (Self::ByteCharacters, Ok(b'"')) => "b'\"'".into(),
            (Self::ByteCharacters, Ok(byte @ (b'\t' | b'\n' | b'\r' | b' '..=b'~'))) => {
                format!("b'{}'", byte.escape_ascii())
            }
            (Self::ByteCharacters | Self::Hexadecimal, _) if value >= 0 => {
                format!("{value:#04x}")
            }
            _ => value.to_string(),
        }
    }
}

/// Words that have a meaning in a label, so a letter that is spelled like one keeps its quotes.
const RESERVED: [&str; 2] = ["ε", "other"];

/// What a combining mark sits on if it has no letter before it.
pub(super) const DOTTED_CIRCLE: char = '◌';

/// Whether the character is an accent or a like mark that sits on the character before it.
pub(super) fn is_mark(c: char) -> bool {
    let is_invisible = matches!(c, '\u{34f}' | '\u{180b}'..='\u{180f}' | '\u{fe00}'..='\u{fe0f}')
        || c >= '\u{e0000}';
    // The standard library escapes a mark by itself, but not in the middle of a text.
    !c.is_ascii()
        && !is_invisible
        && c.escape_debug().len() > 1
        && format!("a{c}").escape_debug().count() == 2
}

/// The text with everything that is invisible, or would break a line, written as an escape.
pub(super) fn visible(text: &str) -> String {
    let mut shown = String::new();
    let mut has_base = false;
    for c in text.chars() {
        if is_mark(c) {
            if !has_base {
                shown.push(DOTTED_CIRCLE);
            }
            shown.push(c);
            has_base = true;
        } else if matches!(c, ' '..='~') || c.escape_debug().len() == 1 {
            shown.push(c);
            has_base = !matches!(c, ' ' | '\'' | '"');
        } else {
            shown.extend(c.escape_debug());
            has_base = false;
        }
    }
    shown
}

/// A `Debug` form with the escapes of combining marks undone.
fn with_marks(mut debug: &str) -> String {
    let mut text = String::new();
    while let Some((before, escape)) = debug.split_once('\\') {
        text += before;
        let mark = escape.strip_prefix("u{").and_then(|code| {
            let (code, rest) = code.split_once('}')?;
            let c = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
            is_mark(c).then_some((c, rest))
        });
        debug = match (mark, escape.strip_prefix('\\')) {
            (Some((mark, rest)), _) => {
                text.push(mark);
                rest
            }
            (None, Some(rest)) => {
                text += r"\\";
                rest
            }
            (None, None) => {
                text.push('\\');
                escape
            }
        };
    }
    text + debug
}

/// The value of `192`, `0xc0`, `0b11`, `0o17`, `b'a'` or `b'\xc0'`.
fn integer(literal: &str) -> Option<i128> {
    if let Ok(value) = literal.parse() {
        return Some(value);
    }
    if let Some(code) = literal.strip_prefix(r"b'\x") {
        return i128::from_str_radix(code.strip_suffix('\'')?, 16).ok();
    }
    if let Some(quoted) = literal.strip_prefix('b') {
        return character(quoted);
    }
    let (sign, size) = literal.strip_prefix('-').map_or((1, literal), |size| (-1, size));
    let radix = match size.get(..2)? {
        "0x" => 16,
        "0o" => 8,
        "0b" => 2,
        _ => return None,
    };
    i128::from_str_radix(&size[2..], radix).ok()?.checked_mul(sign)
}

/// The code of `'a'` or `"a"`.
fn character(literal: &str) -> Option<i128> {
    Some(u32::from(unquote(literal)?.parse::<char>().ok()?).into())
}

/// Where the innermost field is in a text like `Some(Byte(7))`; otherwise the whole text.
fn innermost(text: &str) -> Range<usize> {
    let mut inner = 0..text.len();
    while text[inner.clone()].ends_with(')') {
        match text[inner.clone()].split_once('(') {
            Some((name, _)) if name.chars().all(|c| c.is_alphanumeric() || c == '_') => {
                inner = inner.start + name.len() + 1..inner.end - 1;
            }
            _ => break,
        }
    }
    inner
}

/// A letter as text.
#[derive(Clone)]
pub(super) struct Spelling {
    /// Quotes stay only where the letter could be taken for punctuation.
    pub text: String,
    /// The number, or the code of the character, that the letter is or wraps.
    pub value: Option<i128>,
    /// Where that value is in `text`.
    literal: Range<usize>,
    /// Whether the letter is or wraps a character or a string.
    pub is_text: bool,
    /// Whether it is a value inside a name, like `Byte(7)`.
    pub is_wrapped: bool,
    /// The first letter of the alphabet from which on all differ from this one only in `value`.
    pub family: usize,
}

impl Spelling {
    pub fn new(letter: &dyn Debug) -> Self {
        let debug = format!("{letter:?}");
        if let Ok(value) = debug.parse() {
            let (value, literal) = (Some(value), 0..debug.len());
            return Self {
                text: debug,
                value,
                literal,
                is_text: false,
                is_wrapped: false,
                family: 0,
            };
        }
        let field = &debug[innermost(&debug)];
        let value = integer(field).or_else(|| character(field));
        let is_plain = |text: &String| {
            !text.is_empty()
                && !RESERVED.contains(&text.as_str())
                && text.chars().all(|c| c.is_alphanumeric() || is_mark(c))
        };
        let text = visible(&unquote(&debug).filter(is_plain).unwrap_or_else(|| with_marks(&debug)));
        Self {
            value,
            literal: innermost(&text),
            is_text: field.starts_with(['\'', '"']),
            is_wrapped: value.is_some() && field.len() < debug.len(),
            family: 0,
            text,
        }
    }

    /// The letters of an alphabet, which `letter` gives by their numbers.
    pub fn of_each<'a>(count: usize, letter: &dyn Fn(usize) -> &'a dyn Debug) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::with_capacity(count);
        for index in 0..count {
            let mut new = Self::new(letter(index));
            new.family = match all.last() {
                Some(previous) if previous.is_akin(&new) => previous.family,
                _ => index,
            };
            all.push(new);
        }
        all
    }

    fn is_akin(&self, other: &Self) -> bool {
        self.value.is_some()
            && other.value.is_some()
            && self.is_text == other.is_text
            && self.is_wrapped == other.is_wrapped
            && (!self.is_wrapped || self.wrapping() == other.wrapping())
    }

    /// Whether the two are one letter, perhaps of two alphabets, and neither is wrapped.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        let is_same = match (self.value, other.value) {
            (Some(own), Some(other)) => own == other,
            (None, None) => self.text == other.text,
            _ => false,
        };
        is_same && self.is_text == other.is_text && !self.is_wrapped && !other.is_wrapped
    }

    /// The text before and after the value.
    pub fn wrapping(&self) -> (&str, &str) {
        (&self.text[..self.literal.start], &self.text[self.literal.end..])
    }

    /// The text between the two halves of the wrapping.
    pub fn literal(&self, notation: Notation) -> String {
        let Some(value) = self.value.filter(|_| !self.is_text && notation != Notation::Debug)
        else {
            return self.text[self.literal.clone()].into();
        };
        notation.literal(value)
    }
}
