//! The automaton of valid UTF-8, which the `long_input` benchmark times too.

fsm::transducer! {
    pub machine Utf8<u8> {
        input: 0..=255,
        initial: Start,
        accept: [Start],
        table: {
            (Start, 0..=0x7f) => Start,
            (Start, 0xc2..=0xdf) => One,
            (Start, 0xe0) => NotOverlong2,
            (Start, 0xed) => NotSurrogate,
            (Start, 0xe1..=0xef) => Two,
            (Start, 0xf0) => NotOverlong3,
            (Start, 0xf1..=0xf3) => Three,
            (Start, 0xf4) => NotTooLarge,
            (One, 0x80..=0xbf) => Start,
            (Two, 0x80..=0xbf) | (NotOverlong2, 0xa0..=0xbf) | (NotSurrogate, 0x80..=0x9f) => One,
            (Three, 0x80..=0xbf) | (NotOverlong3, 0x90..=0xbf) | (NotTooLarge, 0x80..=0x8f) => Two,
        },
    }
    assert_eq!(Utf8.state_count(), 8);
}
