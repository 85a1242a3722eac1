//! A machine that reads letter by letter, as the kernels for `step`, `feed` and `accepts` see it.

use fsm_frontend::datum::Datum;
use fsm_runtime::__private::{Collect, Move, Numbered};

pub struct Stepper<'a> {
    pub numbered: &'a Numbered,
    /// The alphabets, and their letters and types as source text.
    pub inputs: &'a [Datum],
    pub outputs: &'a [Datum],
    pub input_texts: &'a [String],
    pub output_texts: &'a [String],
    pub input_type: &'a str,
    pub output_type: &'a str,
    /// The bytes of an output letter, if that is known.
    pub output_size: Option<usize>,
    pub state_names: &'a [String],
}

/// A kernel does not do in this state what the machine does.
#[derive(Clone, Copy, Debug)]
pub struct WrongStep {
    pub state: usize,
}

impl Stepper<'_> {
    /// A reference to the word with this number.
    pub fn word(&self, word: usize) -> String {
        let letters =
            self.numbered.words[word].iter().map(|&letter| &self.output_texts[letter][..]);
        format!("&[{}]", letters.collect_vec().join(", "))
    }

    /// Whether the step writes just the letter that it reads.
    pub fn copies(&self, step: Move) -> bool {
        let [only] = self.numbered.words[step.word][..] else { return false };
        self.input_type == self.output_type && self.outputs[only] == self.inputs[step.letter]
    }

    /// Whether the step writes nothing.
    pub fn drops(&self, step: Move) -> bool {
        self.numbered.words[step.word].is_empty()
    }

    /// The most letters that a step writes.
    pub fn longest_word(&self) -> usize {
        let mut longest = 0;
        for moves in &self.numbered.moves {
            for step in moves {
                longest = longest.max(self.numbered.words[step.word].len());
            }
        }
        longest
    }

    /// The bits of the unsigned type that an input letter can be cast to, if it is a small integer or a
    /// character.
    pub fn code_bits(&self) -> Option<u32> {
        match self.input_type {
            "u8" | "i8" => Some(8),
            "u16" | "i16" => Some(16),
            "u32" | "i32" | "char" => Some(32),
            _ => None,
        }
    }

    /// Each input letter, cast to that type.
    pub fn codes(&self) -> Option<Vec<u32>> {
        let mask = u32::MAX >> (32 - self.code_bits()?);
        let code = |letter: &Datum| match letter {
            Datum::Char(letter) => Some(*letter as u32),
            _ => Some(letter.number::<i64>()? as u32 & mask),
        };
        self.inputs.iter().map(code).collect_some()
    }
}
