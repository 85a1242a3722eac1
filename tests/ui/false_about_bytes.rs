fsm::transducer! {
    const END: u8 = 0xc0;
    const ESC: u8 = 0xdb;

    // It forgets to escape `ESC`.
    machine Encode<u8, u8> {
        input: all,
        initial: Open,
        accept: all,
        table: { (Open, END) => (_, [ESC, 0xdc]), (Open, byte) => (_, [byte]) },
    }
    machine Decode<u8, u8> {
        input: all,
        initial: Plain,
        accept: [Plain],
        table: { (Plain, ESC) => (Escaped, []), (Plain, byte) => (_, [byte]), (Escaped, 0xdc) => (Plain, [END]) },
    }
    assert!(Encode.then(Decode).is_equivalent(identity(0..=255)));
    assert!(Decode.is_complete());

    machine Shout<u8, u8> {
        input: b'a'..=b'z',
        initial: Text,
        accept: all,
        table: { (Text, byte) => (_, [byte.to_ascii_uppercase()]) },
    }
    assert!(Shout.outputs().is_subset(!contains_word(b"NO", b'A'..=b'Z')));
}

fn main() {}
