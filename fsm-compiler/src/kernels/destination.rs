//! Where a printed loop writes its digits.
//!
//! rustc builds an array where the caller wants it only if the array is never borrowed. Otherwise it makes a
//! copy, which takes a third of the fastest kernels' time. So these print their loop once for each kind of
//! call, and the one for arrays only indexes.

/// What the variable `digits` is. It starts as zeros, and has room for every digit that is not zero.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    /// An array of `N`, which the function gives.
    Array,
    /// A slice of the caller's.
    Buffer,
}

impl Destination {
    /// An expression for its length.
    pub(super) fn len(self) -> &'static str {
        if self == Self::Array { "N" } else { "digits.len()" }
    }

    /// The statement that ends the function early.
    pub(super) fn leave(self) -> &'static str {
        if self == Self::Array { "return digits;" } else { "return;" }
    }

    /// The statements that store as much of the array `word` at `place` as fits.
    pub(super) fn store(self, place: &str, word: &str) -> String {
        match self {
            Self::Array => format!(
                "let (word, mut done) = ({word}, 0);
                while done < word.len() && {place} + done < N {{
                    digits[{place} + done] = word[done];
                    done += 1;
                }}"
            ),
            Self::Buffer => format!("put_block(digits, {place}, &{word});"),
        }
    }

    /// A loop that goes on while there is `room` from `place` on. Its `body` stores with
    /// [`store_in_block`](Self::store_in_block).
    pub(super) fn each_block(self, room: usize, body: &str) -> String {
        match self {
            Self::Array => format!("while place + {room} <= N {{\n{body}\n}}"),
            Self::Buffer => format!(
                "while let Some((_, free)) = digits.split_at_mut_checked(place) {{
                    let Some(block) = free.first_chunk_mut::<{room}>() else {{ break }};
                    {body}
                }}"
            ),
        }
    }

    /// The statements that store the array `word` at `place + at`, in such a loop.
    pub(super) fn store_in_block(self, word: &str) -> String {
        match self {
            Self::Array => self.store("place + at", word),
            Self::Buffer => format!("put_block(block, at, &{word});"),
        }
    }
}
