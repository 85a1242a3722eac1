//! The parts of `core` that a `const fn` commonly uses, in the Rust that the interpreter reads.
//!
//! Each part is parsed when it is first needed. `native!(name, args)` is a [`Native`](super::ir::Native).

use super::items::AdtId;
use super::ty::Head;
use super::{IntTy, Program, ScopeId};

pub const SCOPE: ScopeId = ScopeId(0);
pub const OPTION: AdtId = AdtId(0);
pub const RESULT: AdtId = AdtId(1);
pub const ORDERING: AdtId = AdtId(2);
pub const WORD: AdtId = AdtId(3);

/// A `Word` has the same values as a slice.
pub const TYPES: &str = "
    enum Option<T> { None, Some(T) }
    enum Result<T, E> { Ok(T), Err(E) }
    enum Ordering { Less = -1, Equal, Greater }
    struct Word<T, const N: usize>;
    use Option::{None, Some};
    use Result::{Err, Ok};
";

pub const FUNCTIONS: &str = "
    const fn swap<T>(a: &mut T, b: &mut T) { *b = replace(a, *b); }
    const fn replace<T>(place: &mut T, new: T) -> T { let old = *place; *place = new; old }
    const fn identity<T>(value: T) -> T { value }
    const fn black_box<T>(value: T) -> T { value }
    const fn from_u32(code: u32) -> Option<char> { char::from_u32(code) }
    const fn from_digit(digit: u32, radix: u32) -> Option<char> { char::from_digit(digit, radix) }
";

const OPTION_METHODS: &str = r#"
    impl<T> Option<T> {
        const fn is_some(&self) -> bool { matches!(self, Some(_)) }
        const fn is_none(&self) -> bool { matches!(self, None) }
        const fn unwrap(self) -> T { self.expect("called `Option::unwrap()` on a `None` value") }
        const fn expect(self, text: &str) -> T { match self { Some(x) => x, None => panic!("{}", text) } }
        const fn as_ref(&self) -> Option<&T> { native!(retype, self) }
        const fn as_mut(&mut self) -> Option<&mut T> { match self { Some(x) => Some(x), None => None } }
        const fn as_slice(&self) -> &[T] { match *self { Some(x) => &[x], None => &[] } }
        const fn take(&mut self) -> Self { let old = *self; *self = None; old }
        const fn replace(&mut self, new: T) -> Self { let old = *self; *self = Some(new); old }
    }
    impl<T> Option<&T> { const fn copied(self) -> Option<T> { native!(retype, self) } }
    impl<T> Option<&mut T> { const fn copied(self) -> Option<T> { match self { Some(x) => Some(*x), None => None } } }
    impl<T> Option<Option<T>> { const fn flatten(self) -> Option<T> { match self { Some(x) => x, None => None } } }
"#;

const RESULT_METHODS: &str = "
    impl<T, E> Result<T, E> {
        const fn is_ok(&self) -> bool { matches!(self, Ok(_)) }
        const fn is_err(&self) -> bool { matches!(self, Err(_)) }
        const fn as_ref(&self) -> Result<&T, &E> { native!(retype, self) }
    }
";

const ORDERING_METHODS: &str = "
    impl Ordering {
        const fn is_eq(self) -> bool { self as i8 == 0 }
        const fn is_ne(self) -> bool { self as i8 != 0 }
        const fn is_lt(self) -> bool { (self as i8) < 0 }
        const fn is_le(self) -> bool { self as i8 <= 0 }
        const fn is_gt(self) -> bool { self as i8 > 0 }
        const fn is_ge(self) -> bool { self as i8 >= 0 }
        const fn then(self, other: Self) -> Self { if self.is_eq() { other } else { self } }
        const fn reverse(self) -> Self { [Self::Greater, Self::Equal, Self::Less][(self as i8 + 1) as usize] }
    }
";

const WORD_METHODS: &str = r#"
    impl<T, const N: usize> Word<T, N> {
        const fn new() -> Self { native!(retype, [0; 0]) }
        const fn as_slice(&self) -> &[T] { native!(retype, self) }
        const fn len(&self) -> usize { native!(len, self) }
        const fn is_empty(&self) -> bool { self.len() == 0 }
        const fn push(&mut self, letter: T) {
            if native!(len, *self) == N { panic!("the `Word` is full; raise its capacity") }
            *self = native!(append, *self, letter);
        }
    }
"#;

const SLICE_METHODS: &str = r#"
    impl<T> [T] {
        const fn len(&self) -> usize { native!(len, self) }
        const fn is_empty(&self) -> bool { self.len() == 0 }
        const fn as_slice(&self) -> &[T] { self }
        const fn as_mut_slice(&mut self) -> &mut [T] { self }
        const fn first(&self) -> Option<&T> { if let [x, ..] = self { Some(x) } else { None } }
        const fn last(&self) -> Option<&T> { if let [.., x] = self { Some(x) } else { None } }
        const fn first_mut(&mut self) -> Option<&mut T> { if let [x, ..] = self { Some(x) } else { None } }
        const fn last_mut(&mut self) -> Option<&mut T> { if let [.., x] = self { Some(x) } else { None } }
        const fn split_first(&self) -> Option<(&T, &[T])> { if let [x, r @ ..] = self { Some((x, r)) } else { None } }
        const fn split_last(&self) -> Option<(&T, &[T])> { if let [r @ .., x] = self { Some((x, r)) } else { None } }
        const fn split_first_mut(&mut self) -> Option<(&mut T, &mut [T])> { if let [x, r @ ..] = self { Some((x, r)) } else { None } }
        const fn split_last_mut(&mut self) -> Option<(&mut T, &mut [T])> { if let [r @ .., x] = self { Some((x, r)) } else { None } }
        const fn split_at(&self, at: usize) -> (&[T], &[T]) { self.split_at_checked(at).expect("mid > len") }
        const fn split_at_mut(&mut self, at: usize) -> (&mut [T], &mut [T]) { self.split_at_mut_checked(at).expect("mid > len") }
        const fn split_at_checked(&self, at: usize) -> Option<(&[T], &[T])> {
            if at > self.len() { None } else { Some((native!(part, self, 0, at), native!(part, self, at, self.len()))) }
        }
        const fn split_at_mut_checked(&mut self, at: usize) -> Option<(&mut [T], &mut [T])> {
            if at > self.len() { None } else { Some((native!(part, self, 0, at), native!(part, self, at, self.len()))) }
        }
        const fn first_chunk<const N: usize>(&self) -> Option<&[T; N]> {
            if N > self.len() { None } else { Some(native!(part, self, 0, N)) }
        }
        const fn last_chunk<const N: usize>(&self) -> Option<&[T; N]> {
            if N > self.len() { None } else { Some(native!(part, self, self.len() - N, self.len())) }
        }
        const fn split_first_chunk<const N: usize>(&self) -> Option<(&[T; N], &[T])> { native!(retype, self.split_at_checked(N)) }
        const fn swap(&mut self, a: usize, b: usize) { (self[a], self[b]) = (self[b], self[a]); }
        const fn reverse(&mut self) {
            let mut at = 0;
            while at < self.len() / 2 { self.swap(at, self.len() - 1 - at); at += 1; }
        }
        const fn copy_from_slice(&mut self, source: &[T]) {
            assert!(self.len() == source.len(), "the slices differ in length");
            *self = *source;
        }
    }
"#;

const STR_METHODS: &str = "
    impl str {
        const fn as_bytes(&self) -> &[u8] { native!(retype, self) }
        const fn len(&self) -> usize { native!(len, self) }
        const fn is_empty(&self) -> bool { self.len() == 0 }
    }
";

/// What `u8` and `char` share, followed by what they do not.
macro_rules! with_ascii_methods {
    ($ty:literal, $own:literal) => {
        concat!("impl ", $ty, "{
            const fn is_ascii(&self) -> bool { (*self as u32) < 128 }
            const fn is_ascii_digit(&self) -> bool { matches!(*self as u32, 48..=57) }
            const fn is_ascii_uppercase(&self) -> bool { matches!(*self as u32, 65..=90) }
            const fn is_ascii_lowercase(&self) -> bool { matches!(*self as u32, 97..=122) }
            const fn is_ascii_alphabetic(&self) -> bool { self.is_ascii_uppercase() || self.is_ascii_lowercase() }
            const fn is_ascii_alphanumeric(&self) -> bool { self.is_ascii_alphabetic() || self.is_ascii_digit() }
            const fn is_ascii_hexdigit(&self) -> bool { matches!(*self as u32, 48..=57 | 65..=70 | 97..=102) }
            const fn is_ascii_graphic(&self) -> bool { matches!(*self as u32, 33..=126) }
            const fn is_ascii_punctuation(&self) -> bool { self.is_ascii_graphic() && !self.is_ascii_alphanumeric() }
            const fn is_ascii_whitespace(&self) -> bool { matches!(*self as u32, 9 | 10 | 12 | 13 | 32) }
            const fn is_ascii_control(&self) -> bool { matches!(*self as u32, 0..=31 | 127) }
            const fn to_ascii_uppercase(&self) -> Self { if self.is_ascii_lowercase() { (*self as u8 - 32) as Self } else { *self } }
            const fn to_ascii_lowercase(&self) -> Self { if self.is_ascii_uppercase() { (*self as u8 + 32) as Self } else { *self } }
            const fn make_ascii_uppercase(&mut self) { *self = self.to_ascii_uppercase(); }
            const fn make_ascii_lowercase(&mut self) { *self = self.to_ascii_lowercase(); }
            const fn eq_ignore_ascii_case(&self, other: &Self) -> bool { self.to_ascii_lowercase() == other.to_ascii_lowercase() }",
            $own, "}")
    };
}

const U8_METHODS: &str = with_ascii_methods!("u8", "");

const CHAR_METHODS: &str = with_ascii_methods!(
    "char",
    r#"
    const MIN: char = '\0';
    const MAX: char = '\u{10ffff}';
    const REPLACEMENT_CHARACTER: char = '\u{fffd}';
    const fn from_u32(code: u32) -> Option<char> {
        if matches!(code, 0..0xd800 | 0xe000..=0x10ffff) { Some(native!(retype, code)) } else { None }
    }
    const fn from_digit(digit: u32, radix: u32) -> Option<char> {
        assert!(radix <= 36, "the radix is above 36");
        if digit >= radix { None } else { char::from_u32(digit + if digit < 10 { 48 } else { 87 }) }
    }
    const fn to_digit(self, radix: u32) -> Option<u32> {
        assert!(radix >= 2 && radix <= 36, "the radix is not from 2 to 36");
        let digit = match self.to_ascii_lowercase() { c @ '0'..='9' => c as u32 - 48, c @ 'a'..='z' => c as u32 - 87, _ => 36 };
        if digit < radix { Some(digit) } else { None }
    }
    const fn is_digit(self, radix: u32) -> bool { self.to_digit(radix).is_some() }
    const fn len_utf8(self) -> usize { match self as u32 { 0..0x80 => 1, 0x80..0x800 => 2, 0x800..0x10000 => 3, _ => 4 } }
    const fn len_utf16(self) -> usize { if (self as u32) < 0x10000 { 1 } else { 2 } }
    const fn is_whitespace(self) -> bool {
        matches!(self as u32, 9..=13 | 32 | 0x85 | 0xa0 | 0x1680 | 0x2000..=0x200a | 0x2028 | 0x2029 | 0x202f | 0x205f | 0x3000)
    }
"#
);

impl Program {
    pub(super) fn load(&mut self, source: &'static str) {
        if !self.loaded.contains(&source) {
            self.loaded.push(source);
            let file: syn::File = syn::parse_str(source).expect("the prelude is valid Rust");
            for item in &file.items {
                self.declare(SCOPE, item);
            }
        }
    }

    pub(super) fn load_methods(&mut self, head: Head) {
        self.load(match head {
            Head::Adt(OPTION) => OPTION_METHODS,
            Head::Adt(RESULT) => RESULT_METHODS,
            Head::Adt(ORDERING) => ORDERING_METHODS,
            Head::Adt(WORD) => WORD_METHODS,
            Head::Slice => SLICE_METHODS,
            Head::Str => STR_METHODS,
            Head::Char => CHAR_METHODS,
            Head::Int(IntTy::U8) => U8_METHODS,
            _ => return,
        });
    }
}
