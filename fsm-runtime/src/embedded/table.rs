//! A generated machine as data.

use super::NoOutput;

/// A minimised machine in static memory: the `TABLE` of every generated machine.
///
/// State 0 is the initial one. With the `alloc` feature, `to_transducer` gives an owned copy for
/// analysis and drawing.
#[derive(Debug)]
pub struct Table<I: 'static, O: 'static = NoOutput> {
    pub(crate) parts: Parts<I, O>,
}

/// The fields of a [`Table`], for generated code.
#[derive(Debug)]
pub struct Parts<I: 'static, O: 'static> {
    pub inputs: &'static [I],
    pub outputs: &'static [O],
    /// The distinct output words, end to end. Word `w` is `written[word_bounds[w]..word_bounds[w + 1]]`.
    pub written: &'static [O],
    pub word_bounds: &'static [u32],
    /// State `s` has the edges from `starts[s]` up to `starts[s + 1]`.
    pub starts: &'static [u32],
    /// Each edge is a letter, a target and a word, as little-endian `u32`s. They ascend by letter within a
    /// state.
    pub edges: &'static [u8],
    /// The word that each state writes at the end; no word's number if it is not final.
    pub finals: &'static [u32],
    pub names: &'static [&'static str],
}

/// The bytes of an edge.
const EDGE: usize = 12;

impl<I, O> Parts<I, O> {
    /// The letter, the target and the word of an edge.
    pub(crate) const fn edge(&self, number: usize) -> Option<[usize; 3]> {
        let Some((_, &[a, b, c, d, e, f, g, h, i, j, k, l, ..])) =
            self.edges.split_at_checked(number * EDGE)
        else {
            return None;
        };
        // The replay of a large machine runs this in rustc's evaluator, where a call of `from_le_bytes`
        // costs more than these shifts.
        macro_rules! number {
            ($a:ident $b:ident $c:ident $d:ident) => {
                ($a as u32 | ($b as u32) << 8 | ($c as u32) << 16 | ($d as u32) << 24) as usize
            };
        }
        Some([number!(a b c d), number!(e f g h), number!(i j k l)])
    }

    pub(crate) const fn word(&self, number: usize) -> Option<&'static [O]> {
        let [_, ends @ ..] = self.word_bounds else { return None };
        if number >= ends.len() {
            return None;
        }
        let Some((head, _)) = self.written.split_at_checked(ends[number] as usize) else {
            return None;
        };
        let Some((_, word)) = head.split_at_checked(self.word_bounds[number] as usize) else {
            return None;
        };
        Some(word)
    }
}

impl<I, O> Table<I, O> {
    #[doc(hidden)]
    #[must_use]
    pub const fn from_parts(parts: Parts<I, O>) -> Self {
        Self { parts }
    }

    /// The number of states.
    #[must_use]
    pub const fn state_count(&self) -> usize {
        self.parts.finals.len()
    }

    /// The number of transitions.
    #[must_use]
    pub const fn transition_count(&self) -> usize {
        self.parts.edges.len() / EDGE
    }

    /// The letters that the machine reads, in alphabet order.
    #[must_use]
    pub const fn input_alphabet(&self) -> &'static [I] {
        self.parts.inputs
    }

    /// The letters that the machine writes.
    #[must_use]
    pub const fn output_alphabet(&self) -> &'static [O] {
        self.parts.outputs
    }

    /// The name of a state, or `None` if there is no such state.
    #[must_use]
    pub const fn state_name(&self, state: usize) -> Option<&'static str> {
        if state < self.parts.names.len() { Some(self.parts.names[state]) } else { None }
    }

    /// The final output of a state, or `None` if it is not final.
    #[must_use]
    pub const fn final_output(&self, state: usize) -> Option<&'static [O]> {
        let finals = self.parts.finals;
        if state < finals.len() { self.parts.word(finals[state] as usize) } else { None }
    }

    /// The next state and the output for the letter at `letter` in the
    /// [`input_alphabet`](Self::input_alphabet), or `None` if `state` refuses it.
    #[inline]
    #[must_use]
    pub const fn transition(&self, state: usize, letter: usize) -> Option<(usize, &'static [O])> {
        let starts = self.parts.starts;
        let [_, ends @ ..] = starts else { return None };
        if state >= ends.len() {
            return None;
        }
        let (mut low, mut high) = (starts[state] as usize, ends[state] as usize);
        // In a full row, the letter's number is its position.
        let mut probe = if low < high && letter < high - low { low + letter } else { low };
        while low < high {
            let Some([found, next, word]) = self.parts.edge(probe) else { return None };
            if found == letter {
                let Some(word) = self.parts.word(word) else { return None };
                return Some((next, word));
            }
            if found < letter {
                low = probe + 1
            } else {
                high = probe
            }
            probe = low + (high - low) / 2;
        }
        None
    }
}
