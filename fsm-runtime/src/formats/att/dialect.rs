//! The tools that exchange AT&T text, and how each spells a symbol.

use alloc::{format, string::String};
use core::{fmt, str::FromStr};

use crate::Error;
use crate::formats::symbol;

/// The tool that wrote some AT&T text, or that is to read it.
///
/// ```
/// use fsm_runtime::formats::Dialect;
///
/// assert_eq!("hfst".parse(), Ok(Dialect::Hfst));
/// assert_eq!(Dialect::OpenFst.to_string(), "openfst");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// `fstprint` and `fstcompile`. The first line's state is the start, and a symbol table names the
    /// empty label, usually `<eps>`.
    OpenFst,
    /// foma's `write att` and `read att`. State 0 is the start, `@0@` is the empty label, and symbols
    /// stand as they are between single tabs.
    Foma,
    /// `hfst-fst2txt` and `hfst-txt2fst`. State 0 is the start, `@0@` is the empty label, and a space
    /// is `@_SPACE_@`.
    Hfst,
    /// `lt-print` and `lt-comp`. The machine is the union of the sections between lines of `--`, and
    /// the empty label is `ε` unless the file has HFST's spellings.
    Lttoolbox,
}

pub(super) const OPENFST_EMPTY: [&str; 2] = ["<eps>", "<epsilon>"];
/// foma's too.
pub(super) const HFST_EMPTY: [&str; 2] = ["@0@", "@_EPSILON_SYMBOL_@"];
pub(super) const LTTOOLBOX_EMPTY: &str = "ε";
pub(super) const IDENTITY: &str = "@_IDENTITY_SYMBOL_@";
pub(super) const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";
pub(super) const SPACE: &str = "@_SPACE_@";
pub(super) const TAB: &str = "@_TAB_@";
const COLON: &str = "@_COLON_@";

/// Both tools read lines into buffers of a fixed size, and garble what does not fit.
const LONGEST_IN_FOMA: usize = 499;
const LONGEST_IN_HFST: usize = 99;

pub(super) fn is_flag_diacritic(symbol: &str) -> bool {
    matches!(
        symbol.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
    )
}

fn is_reserved_in_foma_and_hfst(symbol: &str) -> bool {
    HFST_EMPTY.contains(&symbol)
        || [IDENTITY, UNKNOWN].contains(&symbol)
        || is_flag_diacritic(symbol)
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[Self::OpenFst, Self::Foma, Self::Hfst, Self::Lttoolbox];

    /// The name in lower case, as [`Display`](fmt::Display), [`FromStr`] and the macro have it.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::OpenFst => "openfst",
            Self::Foma => "foma",
            Self::Hfst => "hfst",
            Self::Lttoolbox => "lttoolbox",
        }
    }

    /// The empty label to write.
    pub(super) fn empty_label(self) -> &'static str {
        match self {
            Self::OpenFst => OPENFST_EMPTY[0],
            // `lt-comp` takes this with or without `-H`, and `ε` only without.
            Self::Foma | Self::Hfst | Self::Lttoolbox => HFST_EMPTY[0],
        }
    }

    /// The text that a symbol stands for.
    pub(super) fn text(self, symbol: &str) -> String {
        match (self, symbol) {
            (Self::OpenFst, _) => symbol::unescape(symbol),
            (Self::Hfst, _) => symbol.replace(SPACE, " ").replace(TAB, "\t").replace(COLON, ":"),
            (Self::Lttoolbox, SPACE) => " ".into(),
            (Self::Lttoolbox, TAB) => "\t".into(),
            (Self::Lttoolbox | Self::Foma, _) => symbol.into(),
        }
    }

    /// The symbol that the tool reads as `text`, or why there is none.
    pub(super) fn symbol(self, text: &str) -> Result<String, &'static str> {
        match self {
            // OpenFST gives no symbol a meaning, so it carries our escapes along.
            Self::OpenFst => Ok(symbol::escape(text)),
            _ if text.is_empty() => Err("a symbol cannot be empty"),
            _ if text.contains('\n') => Err("it has no spelling for a newline"),
            _ if text.contains('\0') => Err("it has no spelling for a null character"),
            _ if text.contains('\r') && text != "\r" => Err("a return would end the line"),
            _ if is_reserved_in_foma_and_hfst(text) => Err("that symbol has a meaning of its own"),
            Self::Foma => foma_symbol(text),
            Self::Hfst => hfst_symbol(text),
            Self::Lttoolbox => lttoolbox_symbol(text),
        }
    }
}

fn foma_symbol(text: &str) -> Result<String, &'static str> {
    if text.contains('\t') {
        return Err("it cannot read a tab");
    }
    if text.len() > LONGEST_IN_FOMA {
        return Err("the symbol is too long");
    }
    Ok(text.into())
}

fn hfst_symbol(text: &str) -> Result<String, &'static str> {
    if text.contains(['\r', '\u{b}', '\u{c}']) {
        return Err("it has no spelling for white space other than a space or a tab");
    }
    let symbol = text.replace(' ', SPACE).replace('\t', TAB);
    if Dialect::Hfst.text(&symbol) != text || text.contains(HFST_EMPTY[1]) {
        return Err("it would take a part of the symbol for an escape");
    }
    if symbol.len() > LONGEST_IN_HFST {
        return Err("the symbol is too long");
    }
    Ok(symbol)
}

fn lttoolbox_symbol(text: &str) -> Result<String, &'static str> {
    let is_tag = text.len() > 2 && text.starts_with('<') && text.ends_with('>');
    match text {
        LTTOOLBOX_EMPTY => Err("that is its empty label; write for hfst, and use `lt-comp -H`"),
        "\t" => Ok(TAB.into()),
        "\u{ffff}" => Err("it takes that character for the end of the file"),
        _ if text.contains('\t') => Err("it cannot read a tab within a symbol"),
        _ if is_tag || text.chars().count() == 1 => Ok(text.into()),
        _ => Err("a symbol is one character or a `<tag>`"),
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes a dialect's [`name`](Dialect::name), in either case.
impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|dialect| dialect.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            Error::invalid(format!(
                "there is no dialect `{name}`; there are `openfst`, `foma`, `hfst` and `lttoolbox`"
            ))
        })
    }
}
