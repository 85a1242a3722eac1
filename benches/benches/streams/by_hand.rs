//! The loops that one would write without a library.

use crate::machines::{END, ESC};

/// Gives the number of bytes written.
pub fn slip(input: &[u8], output: &mut [u8]) -> Option<usize> {
    let (mut written, mut is_escaped) = (0, false);
    for &byte in input {
        let decoded = match (is_escaped, byte) {
            (false, END) => continue,
            (false, ESC) => {
                is_escaped = true;
                continue;
            }
            (false, _) => byte,
            (true, 0xdc) => END,
            (true, 0xdd) => ESC,
            (true, _) => return None,
        };
        *output.get_mut(written)? = decoded;
        (written, is_escaped) = (written + 1, false);
    }
    (!is_escaped).then_some(written)
}

/// Gives the number of bytes written.
pub fn strip_ansi(input: &[u8], output: &mut [u8]) -> Option<usize> {
    let (mut bytes, mut written) = (input.iter(), 0);
    while let Some(&byte) = bytes.next() {
        if byte != 0x1b {
            *output.get_mut(written)? = byte;
            written += 1;
        } else if bytes.next() == Some(&b'[') {
            bytes.find(|byte| (0x40..=0x7e).contains(*byte));
        }
    }
    Some(written)
}
