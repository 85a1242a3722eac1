//! A generated machine as data.

/// The output letter of an automaton. There is none, so an automaton's outputs are all empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NoOutput {}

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
    /// The distinct output words.
    pub words: &'static [&'static [O]],
    /// State `s` has `edges[starts[s]..starts[s + 1]]`.
    pub starts: &'static [u32],
    /// `[letter, target, word]`, ascending by letter within a state.
    pub edges: &'static [[u32; 3]],
    /// The word that each state writes at the end; no word's number if it is not final.
    pub finals: &'static [u32],
    pub names: &'static [&'static str],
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
        self.parts.edges.len()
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
        let Parts { finals, words, .. } = self.parts;
        if state < finals.len() && (finals[state] as usize) < words.len() {
            Some(words[finals[state] as usize])
        } else {
            None
        }
    }

    /// The next state and the output for the letter at `letter` in the
    /// [`input_alphabet`](Self::input_alphabet), or `None` if `state` refuses it.
    #[must_use]
    pub const fn transition(&self, state: usize, letter: usize) -> Option<(usize, &'static [O])> {
        // The replay of a large machine runs this in rustc's evaluator, where each call of a slice method
        // costs more than all the rest.
        let Parts { starts, edges, words, .. } = self.parts;
        let [_, ends @ ..] = starts else { return None };
        if state >= ends.len() {
            return None;
        }
        let (mut low, mut high) = (starts[state] as usize, ends[state] as usize);
        // In a full row, the letter's number is its position.
        let mut probe = if low < high && letter < high - low { low + letter } else { low };
        while low < high && probe < edges.len() {
            let [found, next, word] = edges[probe];
            if found as usize == letter {
                return if (word as usize) < words.len() {
                    Some((next as usize, words[word as usize]))
                } else {
                    None
                };
            }
            if (found as usize) < letter {
                low = probe + 1
            } else {
                high = probe
            }
            probe = low + (high - low) / 2;
        }
        None
    }
}
