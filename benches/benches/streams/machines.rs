//! The machines that are timed.

fsm::transducer! {
    pub const END: u8 = 0xc0;
    pub const ESC: u8 = 0xdb;

    /// Decodes SLIP frames, and drops the bytes that end them.
    pub machine Slip<u8, u8> {
        input: 0..=255,
        initial: Plain,
        accept: [Plain],
        table: {
            (Plain, END) => (_, []),
            (Plain, ESC) => (Escaped, []),
            (Plain, byte) => (_, [byte]),
            (Escaped, 0xdc) => (Plain, [END]),
            (Escaped, 0xdd) => (Plain, [ESC]),
        },
    }

    /// Drops a terminal's escape sequences.
    pub machine StripAnsi<u8, u8> {
        input: 0..=255,
        initial: Text,
        accept: all,
        table: {
            (Text, 0x1b) => (Escape, []),
            (Text, byte) => (_, [byte]),
            (Escape, b'[') => (Sequence, []),
            (Escape, _) | (Sequence, 0x40..=0x7e) => (Text, []),
            (Sequence, _) => (_, []),
        },
    }

    pub const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    const fn digit(value: u8) -> u8 {
        DIGITS[value as usize % 64]
    }

    /// The state is the place in a group of three bytes, and the bits that are left over.
    const fn encode((place, left): (u8, u8), byte: u8) -> ((u8, u8), fsm::Word<u8, 2>) {
        let (next, first) = match place {
            0 => ((1, byte & 3), byte >> 2),
            1 => ((2, byte & 15), (left << 4) | (byte >> 4)),
            _ => ((0, 0), (left << 2) | (byte >> 6)),
        };
        let mut word = fsm::Word::new();
        word.push(digit(first));
        if place == 2 {
            word.push(digit(byte));
        }
        (next, word)
    }

    const fn padding((place, left): (u8, u8)) -> Option<fsm::Word<u8, 3>> {
        let mut word = fsm::Word::new();
        if place > 0 {
            word.push(digit(left << (6 - 2 * place)));
            word.push(b'=');
        }
        if place == 1 {
            word.push(b'=');
        }
        Some(word)
    }

    pub machine ToBase64<u8, u8> { input: 0..=255, initial: (0, 0), step: encode, finish: padding }

    /// Places 4 and 5 are within the padding and after it.
    const fn decode((place, left): (u8, u8), letter: u8) -> Option<((u8, u8), Option<u8>)> {
        let value = match (letter, place, left) {
            (b'=', 2, 0) => return Some(((4, 0), None)),
            (b'=', 3 | 4, 0) => return Some(((5, 0), None)),
            (b'A'..=b'Z', 0..=3, _) => letter - b'A',
            (b'a'..=b'z', 0..=3, _) => letter - b'a' + 26,
            (b'0'..=b'9', 0..=3, _) => letter - b'0' + 52,
            (b'+', 0..=3, _) => 62,
            (b'/', 0..=3, _) => 63,
            _ => return None,
        };
        Some(match place {
            0 => ((1, value), None),
            1 => ((2, value & 15), Some((left << 2) | (value >> 4))),
            2 => ((3, value & 3), Some((left << 4) | (value >> 2))),
            _ => ((0, 0), Some((left << 6) | value)),
        })
    }

    pub machine FromBase64<u8, u8> {
        input: [b'A'..=b'Z', b'a'..=b'z', b'0'..=b'9', b'+', b'/', b'='],
        initial: (0, 0),
        accept: [(0, 0), (5, 0)],
        step: decode,
    }
}
