// The peer for `run`. `squeeze.rs` is made from this file by
// `re2c --lang rust --no-generation-date --no-version -i squeeze.re -o squeeze.rs`.

/// Lower-cases letters, and turns each run of white space into one space and of digits into one `#`.
///
/// # Safety
///
/// `input` must end with a zero byte, and `output` must be at least as long.
pub unsafe fn squeeze(input: &[u8], output: &mut [u8]) -> usize {
    let (mut cursor, mut written) = (0, 0);
    'next: loop {
        let start = cursor;
        macro_rules! write {
            ($byte:expr) => {{
                unsafe { *output.get_unchecked_mut(written) = $byte };
                written += 1;
                continue 'next;
            }};
        }
        /*!re2c
            re2c:define:YYCTYPE = u8;
            re2c:define:YYPEEK = "*input.get_unchecked(cursor)";
            re2c:define:YYSKIP = "cursor += 1;";
            re2c:yyfill:enable = 0;

            [\x00]   { return written; }
            [ \t\n]+ { write!(b' ') }
            [0-9]+   { write!(b'#') }
            [A-Z]    { write!(*input.get_unchecked(start) | 0x20) }
            *        { write!(*input.get_unchecked(start)) }
        */
    }
}
