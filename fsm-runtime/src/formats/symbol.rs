//! Letters as text, and as the symbols of AT&T text.

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt::Debug;

use crate::collect::Collect;
use crate::{Letter, NoOutput};

/// The spellings of the empty label: OpenFST's two, foma's and HFST's two, and the textbook's.
const EMPTY_LABELS: [&str; 5] = ["<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε"];

/// What symbol tables for OpenFST call the character that they cannot hold.
pub(super) const SPACE_BY_NAME: &str = "<space>";

/// What a Rust character or string literal stands for.
pub(super) fn unquote(literal: &str) -> Option<String> {
    let inner = ['\'', '"']
        .into_iter()
        .find_map(|quote| literal.strip_prefix(quote)?.strip_suffix(quote))?;
    let (mut text, mut chars) = (String::new(), inner.chars());
    while let Some(c) = chars.next() {
        text.push(match if c == '\\' { (true, chars.next()?) } else { (false, c) } {
            (true, 'n') => '\n',
            (true, 'r') => '\r',
            (true, 't') => '\t',
            (true, '0') => '\0',
            (true, 'u') => {
                chars.next();
                let (code, rest) = chars.as_str().split_once('}').unwrap_or((chars.as_str(), ""));
                chars = rest.chars();
                char::from_u32(u32::from_str_radix(code, 16).ok()?)?
            }
            (_, c) => c,
        });
    }
    Some(text)
}

/// A letter's `Debug` form, without the quotes of a character or string, and without the spaces
/// after the commas between its parts.
pub(super) fn spell(letter: &dyn Debug) -> String {
    let debug = format!("{letter:?}");
    if let Some(text) = unquote(&debug) {
        return text;
    }
    let mut quotes = Quotes::default();
    let mut text = String::new();
    for c in debug.chars() {
        let is_quoted = quotes.covers(c);
        if is_quoted || c != ' ' || !text.ends_with(',') {
            text.push(c);
        }
    }
    text
}

/// Follows the character and string literals in a `Debug` form.
#[derive(Default)]
struct Quotes {
    open: Option<char>,
    after_backslash: bool,
}

impl Quotes {
    /// Takes the next character, and tells whether it belongs to a literal.
    fn covers(&mut self, c: char) -> bool {
        match self.open {
            Some(_) if self.after_backslash => self.after_backslash = false,
            Some(_) if c == '\\' => self.after_backslash = true,
            Some(quote) if c == quote => self.open = None,
            Some(_) => {}
            None if matches!(c, '\'' | '"') => self.open = Some(c),
            None => return false,
        }
        true
    }
}

/// The symbol for a text. Whatever would break a line into other fields, or mean something else, is
/// written as `@_..._@`.
pub(super) fn escape(text: &str) -> String {
    if text.is_empty() {
        return "@_NOTHING_@".into();
    }
    let reserved = EMPTY_LABELS.contains(&text);
    // A fraction in the fourth column would be read as a weight.
    let numeric = text.parse::<f64>().is_ok();
    let pieces = text.chars().map(|c| match c {
        ' ' => "@_SPACE_@".into(),
        '\t' => "@_TAB_@".into(),
        _ if reserved
            || c.is_whitespace()
            || c.is_control()
            || (c == '.' && numeric)
            || c == '\u{feff}'
            || (c == '@' && text.len() > 1) =>
        {
            format!("@_U+{:04X}_@", u32::from(c))
        }
        _ => String::from(c),
    });
    pieces.collect()
}

/// The text that a symbol stands for.
pub(super) fn unescape(mut symbol: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = symbol.split_once("@_") {
        text += before;
        let escape = after.split_once("_@").and_then(|(name, rest)| {
            let meaning = match name {
                "SPACE" => Some(' '),
                "TAB" => Some('\t'),
                "COLON" => Some(':'),
                "NOTHING" => None,
                _ => Some(char::from_u32(u32::from_str_radix(name.strip_prefix("U+")?, 16).ok()?)?),
            };
            Some((meaning, rest))
        });
        match escape {
            Some((meaning, _)) => text.extend(meaning),
            None => text += "@_",
        }
        symbol = escape.map_or(after, |(_, rest)| rest);
    }
    text + symbol
}

/// A letter that can be read from AT&T text. It is written as its `Debug` form, without the quotes
/// of a character or string and without spaces after commas.
pub trait Symbol: Letter + Ord {
    /// False only for [`NoOutput`], which asks for an automaton.
    #[doc(hidden)]
    const EXISTS: bool = true;

    /// The letter that `text` stands for, if any.
    fn from_symbol(text: &str) -> Option<Self>;
}

macro_rules! parsed {
    ($($ty:ty)*) => {$(
        impl Symbol for $ty {
            // Compiled only where it is used.
            #[inline]
            fn from_symbol(text: &str) -> Option<Self> {
                text.parse().ok()
            }
        }
    )*};
}
parsed!(bool String u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl Symbol for char {
    fn from_symbol(text: &str) -> Option<Self> {
        if text == SPACE_BY_NAME { Some(' ') } else { text.parse().ok() }
    }
}

impl Symbol for NoOutput {
    const EXISTS: bool = false;

    fn from_symbol(_: &str) -> Option<Self> {
        None
    }
}

/// The parts between `open` and `)`, split at the commas that are not inside brackets or quotes.
fn parts<'a>(text: &'a str, open: &str) -> Option<Vec<&'a str>> {
    let inner = text.strip_prefix(open)?.strip_suffix(')')?;
    let mut quotes = Quotes::default();
    let mut depth = 0usize;
    let mut ends = vec![];
    for (at, c) in inner.char_indices().filter(|&(_, c)| !quotes.covers(c)) {
        match c {
            '(' => depth += 1,
            ')' => depth = depth.checked_sub(1)?,
            ',' if depth == 0 => ends.push(at),
            _ => {}
        }
    }
    let starts = [0].into_iter().chain(ends.iter().map(|end| end + 1));
    Some(
        starts
            .zip(ends.iter().copied().chain([inner.len()]))
            .map(|(start, end)| &inner[start..end])
            .collect_vec(),
    )
}

fn part<S: Symbol>(text: &str) -> Option<S> {
    S::from_symbol(unquote(text).as_deref().unwrap_or(text))
}

impl<S: Symbol> Symbol for Option<S> {
    fn from_symbol(text: &str) -> Option<Self> {
        if text == "None" {
            return Some(None);
        }
        let [inner] = parts(text, "Some(")?[..] else { return None };
        part(inner).map(Some)
    }
}

impl<A: Symbol, B: Symbol> Symbol for (A, B) {
    fn from_symbol(text: &str) -> Option<Self> {
        let [first, second] = parts(text, "(")?[..] else { return None };
        Some((part(first)?, part(second)?))
    }
}
