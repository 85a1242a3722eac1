//! The lines of a label, and the tokens that each format sets in its own way.

use alloc::{format, string::String, vec, vec::Vec};

use super::spelling::{Notation, Spelling};
use crate::Transducer;
use crate::collect::Collect;
use crate::graph::Sym;

/// A list of letters goes on in a new line after about this many characters.
const LONGEST_LIST: usize = 18;

/// One of the alternatives that a line reads.
#[derive(Clone)]
pub(super) enum Read {
    Letter(Sym),
    Range(Sym, Sym),
    Word(Vec<Sym>),
    /// Every letter that no other line of the state reads.
    Other,
    /// The end of the input.
    End,
}

/// One letter of the word that a line writes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Letter(Sym),
    /// The letter that was read.
    Copy,
    /// The letter of this [`Spelling::family`] whose value is greater `by` so much.
    Shifted {
        family: usize,
        by: i128,
    },
}

/// Transitions with the same ends that follow the same rule.
#[derive(Clone)]
pub(super) struct Line {
    pub reads: Vec<Read>,
    pub writes: Vec<Part>,
}

pub(super) enum Token<'a> {
    /// A letter, and its text in the chosen notation.
    Letter(&'a Spelling, String),
    /// Characters that belong to a letter.
    Text(&'a str),
    Comma,
    Space,
    /// Between input and output.
    Bar,
    Empty,
    End,
    Other,
    /// The name of the value that was read, and what is added to it.
    Value(char, i128),
}

/// The tokens as plain text.
pub(super) fn plain(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        match token {
            Token::Letter(_, letter) => text += letter,
            Token::Text(part) => text += part,
            Token::Comma => text += ", ",
            Token::Space => text += " ",
            Token::Bar => text += " | ",
            Token::Empty => text += "ε",
            Token::End => text += "$",
            Token::Other => text += "other",
            Token::Value(name, 0) => text.push(*name),
            Token::Value(name, by) => text += &format!("{name}{by:+}"),
        }
    }
    text
}

/// The letters of a machine, and how to show them.
#[derive(Clone)]
pub(super) struct Alphabets {
    pub inputs: Vec<Spelling>,
    pub outputs: Vec<Spelling>,
    pub input_notation: Notation,
    pub output_notation: Notation,
    pub reversed_words: bool,
    /// The name of the value that was read.
    value_name: char,
}

fn letter(spelling: &Spelling, notation: Notation) -> Token<'_> {
    let (before, after) = spelling.wrapping();
    Token::Letter(spelling, [before, &spelling.literal(notation), after].concat())
}

impl Alphabets {
    pub fn of<I: crate::Letter, O: crate::Letter>(machine: &Transducer<I, O>) -> Self {
        let (inputs, outputs) = (machine.input_alphabet(), machine.output_alphabet());
        Self::new(
            Spelling::of_each(inputs.len(), &|at| &inputs[at]),
            Spelling::of_each(outputs.len(), &|at| &outputs[at]),
        )
    }

    fn new(inputs: Vec<Spelling>, outputs: Vec<Spelling>) -> Self {
        // Characters are shown without quotes, so among them an `x` would be taken for a letter.
        let has_text = inputs.iter().chain(&outputs).any(|it| it.is_text || it.text == "x");
        Self {
            inputs,
            outputs,
            input_notation: Notation::Debug,
            output_notation: Notation::Debug,
            reversed_words: false,
            value_name: if has_text { '•' } else { 'x' },
        }
    }

    /// The line as several, if its list of letters is long.
    pub fn wrap(&self, line: Line) -> Vec<Line> {
        let length = |letter: Sym| self.inputs[letter.index()].text.chars().count();
        let (mut lines, mut reads, mut used) = (Vec::new(), Vec::new(), 0);
        for read in line.reads {
            let needed = match read {
                Read::Letter(letter) => length(letter),
                Read::Range(first, last) => length(first) + "..=".len() + length(last),
                _ => 0,
            };
            if used > 0 && used + needed > LONGEST_LIST {
                lines.push(Line { reads, writes: line.writes.clone() });
                (reads, used) = (Vec::new(), 0);
            }
            reads.push(read);
            used += needed + ", ".len();
        }
        lines.push(Line { reads, writes: line.writes });
        lines
    }

    fn word<'a>(&self, mut letters: Vec<Vec<Token<'a>>>) -> Vec<Token<'a>> {
        if self.reversed_words {
            letters.reverse();
        }
        let mut tokens = Vec::new();
        for letter in letters {
            if !tokens.is_empty() {
                tokens.push(Token::Space);
            }
            tokens.extend(letter);
        }
        if tokens.is_empty() { vec![Token::Empty] } else { tokens }
    }

    pub fn reads(&self, line: &Line) -> Vec<Token<'_>> {
        let notation = self.input_notation;
        let input = |sym: &Sym| letter(&self.inputs[sym.index()], notation);
        let mut tokens = Vec::new();
        for read in &line.reads {
            if !tokens.is_empty() {
                tokens.push(Token::Comma);
            }
            match read {
                Read::Letter(sym) => tokens.push(input(sym)),
                Read::Range(first, last) => {
                    let (first, last) = (&self.inputs[first.index()], &self.inputs[last.index()]);
                    let (before, after) = first.wrapping();
                    tokens.extend([
                        Token::Text(before),
                        Token::Letter(first, first.literal(notation)),
                        Token::Text("..="),
                        Token::Letter(last, last.literal(notation)),
                        Token::Text(after),
                    ]);
                }
                Read::Word(word) => {
                    tokens.extend(self.word(word.iter().map(|sym| vec![input(sym)]).collect_vec()));
                }
                Read::Other => tokens.push(Token::Other),
                Read::End => tokens.push(Token::End),
            }
        }
        tokens
    }

    pub fn writes(&self, line: &Line) -> Vec<Token<'_>> {
        let part = |part: &Part| match *part {
            Part::Letter(sym) => vec![letter(&self.outputs[sym.index()], self.output_notation)],
            Part::Copy => vec![Token::Value(self.value_name, 0)],
            Part::Shifted { family, by } => {
                let (before, after) = self.outputs[family].wrapping();
                vec![Token::Text(before), Token::Value(self.value_name, by), Token::Text(after)]
            }
        };
        self.word(line.writes.iter().map(part).collect_vec())
    }

    /// The whole line; an automaton's has only what it reads.
    pub fn tokens(&self, line: &Line) -> Vec<Token<'_>> {
        let mut tokens = self.reads(line);
        if !self.outputs.is_empty() {
            tokens.push(Token::Bar);
            tokens.extend(self.writes(line));
        }
        tokens
    }
}
