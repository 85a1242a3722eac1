//! From the bytes of a file to the fields of its lines, however it was saved.

use alloc::{borrow::Cow, string::String, vec::Vec};

use crate::Error;

pub(super) fn fault(line: usize, reason: impl Into<String>) -> Error {
    Error::Att { line: Some(line), reason: reason.into() }
}

/// The line on which `text` ends.
fn last_line(text: &str) -> usize {
    lines(text).count()
}

/// Reads code units of `N` bytes.
fn wide<const N: usize>(bytes: &[u8], unit: fn([u8; N]) -> u32) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks::<N>();
    let units = units.iter().copied().map(unit);
    let chars: Vec<_> = match N {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    let text: String = chars.iter().map_while(|&c| c).collect();
    if rest.is_empty() && !chars.contains(&None) {
        return Ok(text);
    }
    Err(fault(last_line(&text), alloc::format!("the text is not valid UTF-{}", 8 * N)))
}

/// A file starts with an ASCII character, so zero bytes give the encoding away even without a mark.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    Ok(match bytes {
        [0xd6, 0xfd, 0xb2, 0x7e, ..] | [b'H', b'F', b'S', b'T', 0, ..] | [0x1f, 0x8b, ..] => {
            let reason = "this is a binary file; make text of it with `fstprint`, `hfst-fst2txt` or foma's `write att`";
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
        _ => (str::from_utf8(bytes).map(Cow::Borrowed)).map_err(|error| {
            let line = last_line(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]));
            fault(line, "the text is neither UTF-8 nor UTF-16; save it as UTF-8")
        })?,
    })
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// Each line that is not blank, with its number and its fields.
pub(super) fn records(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let text = text.trim_end_matches('\u{1a}');
    (1..).zip(lines(text)).filter_map(|(number, line)| {
        let line = line.trim_start_matches('\u{feff}');
        let mut fields = Vec::with_capacity(5);
        for (column, part) in line.split('\t').enumerate() {
            // foma writes the space symbol as it is, between tabs.
            if part == " " && column == fields.len() && matches!(column, 2 | 3) {
                fields.push(part);
            } else {
                fields.extend(part.split(' ').filter(|field| !field.is_empty()));
            }
        }
        (!fields.is_empty()).then_some((number, fields))
    })
}
