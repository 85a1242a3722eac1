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
        if state < self.parts.finals.len() { self.word(self.parts.finals[state]) } else { None }
    }

    /// The next state and the output for the letter at `letter` in the
    /// [`input_alphabet`](Self::input_alphabet), or `None` if `state` refuses it.
    #[must_use]
    pub const fn transition(&self, state: usize, letter: usize) -> Option<(usize, &'static [O])> {
        let mut row = self.row(state);
        // In a full row, the letter's number is its position.
        let mut probe = letter;
        while !row.is_empty() {
            let Some((before, [[found, next, word], after @ ..])) = row.split_at_checked(probe)
            else {
                probe = row.len() / 2;
                continue;
            };
            if *found as usize == letter {
                let Some(word) = self.word(*word) else { break };
                return Some((*next as usize, word));
            }
            row = if (*found as usize) < letter { after } else { before };
            probe = row.len() / 2;
        }
        None
    }

    const fn word(&self, number: u32) -> Option<&'static [O]> {
        if (number as u64) < self.parts.words.len() as u64 {
            Some(self.parts.words[number as usize])
        } else {
            None
        }
    }

    pub(crate) const fn row(&self, state: usize) -> &'static [[u32; 3]] {
        if let Some((_, [start, end, ..])) = self.parts.starts.split_at_checked(state)
            && let Some((edges, _)) = self.parts.edges.split_at_checked(*end as usize)
            && let Some((_, row)) = edges.split_at_checked(*start as usize)
        {
            return row;
        }
        &[]
    }
}
