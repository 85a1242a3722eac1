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
    /// The distinct output words. Each is a slice of its own, since a replay reads them in rustc's evaluator,
    /// where splitting a slice costs more than all the rest of a step. The numbers after the last of them
    /// stand for the words of one letter, in the order of `outputs`.
    pub words: &'static [&'static [O]],
    /// State `s` has the edges from `starts[s]` up to `starts[s + 1]`.
    pub starts: &'static [u32],
    /// Each edge's letter, target and word. The letters ascend within a state.
    pub letters: Planes,
    pub targets: Planes,
    pub writes: Planes,
    /// The word that each state writes at the end; no word's number if it is not final.
    pub finals: &'static [u32],
    pub names: &'static [&'static str],
}

/// A list of numbers: first the highest byte of each, then the next byte of each, and so on. Small numbers
/// take little room, and rustc reads a byte string many times faster than an array.
type Planes = &'static [&'static [u8]];

#[inline(always)]
const fn number(mut planes: Planes, at: usize) -> usize {
    let mut number = 0;
    while let [plane, lower @ ..] = planes {
        number = number << 8 | if at < plane.len() { plane[at] as usize } else { 0 };
        planes = lower;
    }
    number
}

impl<I, O> Parts<I, O> {
    /// The letter, the target and the word of an edge.
    #[cfg(feature = "alloc")]
    pub(crate) fn edge(&self, at: usize) -> [usize; 3] {
        [self.letters, self.targets, self.writes].map(|planes| number(planes, at))
    }

    #[inline]
    pub(crate) const fn word(&self, number: usize) -> Option<&'static [O]> {
        let listed = self.words.len();
        if number < listed {
            Some(self.words[number])
        } else if number - listed < self.outputs.len() {
            Some(core::slice::from_ref(&self.outputs[number - listed]))
        } else {
            None
        }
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
        if let [.., end] = self.parts.starts { *end as usize } else { 0 }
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
        // No letter stands later in its row than in the alphabet, and in a full row it stands just there.
        if low < high && letter < high - low {
            high = low + letter + 1;
        }
        let mut probe = if high > 0 { high - 1 } else { 0 };
        while low < high {
            let found = number(self.parts.letters, probe);
            if found == letter {
                let Some(word) = self.parts.word(number(self.parts.writes, probe)) else {
                    return None;
                };
                return Some((number(self.parts.targets, probe), word));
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
