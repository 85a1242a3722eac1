//! From the bytes of a file to its text, however it was saved.

use alloc::{borrow::Cow, string::String, vec::Vec};

use super::fault;
use super::fields::lines;
use crate::Error;

/// How the compiled machines of OpenFST, HFST, lttoolbox and foma (which uses gzip) begin.
const BINARY_MARKS: [&[u8]; 4] = [b"\xd6\xfd\xb2\x7e", b"HFST\0", b"LTTB\0", b"\x1f\x8b"];

/// The line on which `text` ends.
fn last_line(text: &str) -> usize {
    lines(text).count()
}

/// Stops at the first unit that is no character.
fn push_units(text: &mut String, units: &[u32], is_utf16: bool) -> Option<()> {
    if is_utf16 {
        for c in char::decode_utf16(units.iter().map(|&unit| unit as u16)) {
            text.push(c.ok()?);
        }
    } else {
        for &unit in units {
            text.push(char::from_u32(unit)?);
        }
    }
    Some(())
}

/// Reads code units of `N` bytes.
fn wide<const N: usize>(bytes: &[u8], unit: fn([u8; N]) -> u32) -> Result<String, Error> {
    let (mut units, mut rest) = (Vec::new(), bytes);
    while let Some((first, later)) = rest.split_first_chunk() {
        units.push(unit(*first));
        rest = later;
    }
    let mut text = String::new();
    if push_units(&mut text, &units, N == 2).is_some() && rest.is_empty() {
        return Ok(text);
    }
    Err(fault(last_line(&text), alloc::format!("the text is not valid UTF-{}", 8 * N)))
}

/// A file starts with an ASCII character, so zero bytes give the encoding away even without a mark.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    Ok(match bytes {
        _ if BINARY_MARKS.iter().any(|mark| bytes.starts_with(mark)) => {
            let reason = "this is a binary file; make text of it with `fstprint`, \
                          `hfst-fst2txt`, `lt-print` or foma's `write att`";
            return Err(Error::Att { line: None, reason: reason.into() });
        }
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => wide(bytes, u32::from_le_bytes)?.into(),
        [0, 0, ..] => wide(bytes, u32::from_be_bytes)?.into(),
        [0xff, 0xfe, ..] | [_, 0, ..] => {
            wide(bytes, |unit| u16::from_le_bytes(unit).into())?.into()
        }
        [0xfe, 0xff, ..] | [0, _, ..] => {
            wide(bytes, |unit| u16::from_be_bytes(unit).into())?.into()
        }
        _ => (core::str::from_utf8(bytes).map(Cow::Borrowed)).map_err(|error| {
            let line = last_line(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]));
            fault(line, "the text is neither UTF-8 nor UTF-16; save it as UTF-8")
        })?,
    })
}

/// A space after a final state shows that lines have been padded. Otherwise it may end a symbol.
pub(super) fn without_trailing_spaces(text: Cow<'_, str>) -> Cow<'_, str> {
    let is_padded_state = |line: &str| {
        let state = line.trim_end_matches(' ');
        state.len() < line.len() && state.parse::<u32>().is_ok()
    };
    if !text.contains(' ') || !lines(&text).any(is_padded_state) {
        return text;
    }
    let mut trimmed = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let body = line.trim_end_matches(['\r', '\n']);
        let kept = body.trim_end_matches(' ');
        trimmed += kept;
        let output_is_space =
            kept != body && kept.ends_with('\t') && kept.matches('\t').count() == 3;
        if output_is_space {
            trimmed.push(' ');
        }
        trimmed += &line[body.len()..];
    }
    trimmed.into()
}
