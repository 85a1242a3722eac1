//! From the bytes of a file to its text, however it was saved.

use alloc::{borrow::Cow, string::String, vec::Vec};

use super::fault;
use super::fields::lines;
use crate::Error;
use crate::collect::Collect;

/// How the compiled machines of OpenFST, HFST, lttoolbox and foma (which uses gzip) begin.
const BINARY_MARKS: [&[u8]; 4] = [b"\xd6\xfd\xb2\x7e", b"HFST\0", b"LTTB\0", b"\x1f\x8b"];

/// The line on which `text` ends.
fn last_line(text: &str) -> usize {
    lines(text).count()
}

/// Reads code units of `N` bytes.
fn wide<const N: usize>(bytes: &[u8], unit: fn([u8; N]) -> u32) -> Result<String, Error> {
    let chunks = bytes.chunks_exact(N);
    let rest = chunks.remainder();
    let units = chunks.map(|chunk| unit(core::array::from_fn(|at| chunk[at])));
    let chars: Vec<_> = match N {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect_vec(),
        _ => units.map(char::from_u32).collect_vec(),
    };
    let text: String = chars.iter().map_while(|&c| c).collect();
    if rest.is_empty() && !chars.contains(&None) {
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
