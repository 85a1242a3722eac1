//! What the machines read. Each input is too long for the branch predictor to learn.

use std::ops::Range;

use fastrand::Rng;

use crate::machines::{END, ESC};

pub const LEN: usize = 1 << 20;

/// Adds pieces until the input is long enough.
fn pieces(mut add: impl FnMut(&mut Vec<u8>, &mut Rng)) -> Vec<u8> {
    let (mut input, mut random) = (Vec::new(), Rng::with_seed(1));
    while input.len() < LEN {
        add(&mut input, &mut random);
    }
    input
}

pub fn random_bytes() -> Vec<u8> {
    pieces(|input, random| input.push(random.u8(..)))
}

pub fn slip_of_random_bytes() -> Vec<u8> {
    pieces(|input, random| match random.u8(..) {
        END => input.extend([ESC, 0xdc]),
        ESC => input.extend([ESC, 0xdd]),
        byte => input.push(byte),
    })
}

/// SLIP with `gaps` plain bytes between its escapes.
pub fn slip_with_gaps(gaps: Range<usize>) -> Vec<u8> {
    pieces(|input, random| {
        input.extend((0..random.usize(gaps.clone())).map(|_| random.u8(..END)));
        input.extend([ESC, random.u8(0xdc..=0xdd)]);
    })
}

pub fn ascii() -> Vec<u8> {
    pieces(|input, random| input.push(random.u8(b' '..=b'~')))
}

/// Characters of one to four bytes, about equally many of each.
pub fn mixed_text() -> Vec<u8> {
    pieces(|input, random| {
        let most = ['\x7f', '\u{7ff}', '\u{ffff}', char::MAX][random.usize(..4)];
        input.extend(random.char(..=most).encode_utf8(&mut [0; 4]).bytes());
    })
}

/// Text with `gaps` ASCII characters between its others.
pub fn text_with_gaps(gaps: Range<usize>) -> Vec<u8> {
    pieces(|input, random| {
        input.extend((0..random.usize(gaps.clone())).map(|_| random.u8(b' '..=b'~')));
        input.extend("é".bytes());
    })
}

/// Text with `gaps` characters between its changes of colour.
pub fn coloured_text(gaps: Range<usize>) -> Vec<u8> {
    pieces(|input, random| {
        input.extend((0..random.usize(gaps.clone())).map(|_| random.u8(b' '..=b'~')));
        input.extend(["\x1b[0m", "\x1b[32m", "\x1b[1;31m"][random.usize(..3)].bytes());
    })
}
