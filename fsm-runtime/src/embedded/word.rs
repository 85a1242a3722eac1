//! A short word on the stack.

use core::{fmt, hash, ops};

/// A word of at most `N` letters, for a `const fn` that writes a varying number of them.
///
/// ```
/// const TWO: fsm_runtime::Word<i8, 4> = {
///     let mut word = fsm_runtime::Word::new();
///     word.push(0);
///     word.push(1);
///     word
/// };
/// assert_eq!(TWO.as_slice(), [0, 1]);
/// ```
#[derive(Clone, Copy)]
pub struct Word<T, const N: usize> {
    /// The first letter fills the unused places, so that `T` needs no default value.
    letters: Option<[T; N]>,
    len: usize,
}

impl<T: Copy, const N: usize> Word<T, N> {
    /// The empty word.
    #[must_use]
    pub const fn new() -> Self {
        Self { letters: None, len: 0 }
    }

    /// Adds a letter at the end.
    ///
    /// # Panics
    ///
    /// If the word has `N` letters already. In a step function, that is a compile error.
    pub const fn push(&mut self, letter: T) {
        assert!(self.len < N, "the `Word` is full");
        match &mut self.letters {
            Some(letters) => letters[self.len] = letter,
            None => self.letters = Some([letter; N]),
        }
        self.len += 1;
    }

    /// The letters.
    #[must_use]
    pub const fn as_slice(&self) -> &[T] {
        match &self.letters {
            Some(letters) => letters.split_at(self.len).0,
            None => &[],
        }
    }

    /// The number of letters.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no letters.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }
}

impl<T: Copy, const N: usize> Default for Word<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Copy, const N: usize> ops::Deref for Word<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T: Copy + fmt::Debug, const N: usize> fmt::Debug for Word<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}

impl<T: Copy + PartialEq, const N: usize> PartialEq for Word<T, N> {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl<T: Copy + Eq, const N: usize> Eq for Word<T, N> {}

impl<T: Copy + hash::Hash, const N: usize> hash::Hash for Word<T, N> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.as_slice().hash(state);
    }
}
