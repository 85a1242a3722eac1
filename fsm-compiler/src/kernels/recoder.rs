//! A machine that recodes scalars, as the kernels see it.

use std::collections::BTreeMap;

use fsm_interpreter::IntTy;
use fsm_runtime::__private::Numbered;

use crate::build::{Machine, SpelledLetters};
use crate::datum::Datum;

/// The most scalars that are recoded at once.
const MOST_ROWS: usize = 4;

/// An output letter. It is the letter's own value if the recoder [`is_numeric`](Recoder::is_numeric), and
/// otherwise a number for it. Zero is always a digit, even if the machine never writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Digit(pub i32);

impl Digit {
    pub const ZERO: Self = Self(0);
}

/// Why a machine has no `recode_*` calls.
pub enum NoRecoder {
    /// It does not read bits and write integers, for this reason.
    Letters(&'static str),
    /// It would have them, for so many scalars at once, but rejects some input.
    Partial { rows: usize, witness: String },
}

impl std::fmt::Display for NoRecoder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Letters(reason) => reason,
            Self::Partial { witness, .. } => witness,
        })
    }
}

/// A machine that accepts every word of letters made of `letter_bits` bits of each of `rows` scalars.
/// A letter is known by those bits, with the first scalar's lowest.
pub struct Recoder {
    pub letter_bits: usize,
    pub rows: usize,
    pub states: usize,
    pub letters: usize,
    /// The type of each scalar's letters, and of each part of a digit.
    pub letter_types: Vec<IntTy>,
    pub digit_types: Vec<IntTy>,
    /// The target and the word for `state * letters + letter`.
    steps: Vec<(usize, usize)>,
    finals: Vec<usize>,
    words: Vec<Vec<Digit>>,
    /// The letter that each digit stands for, unless digits are values.
    numbered: Option<Vec<Datum>>,
    numbers: BTreeMap<Datum, Digit>,
}

/// The bits of each input letter, if the letters are just all those of `letter_bits` bits a row.
fn codes(alphabet: &[Datum], rows: usize, letter_bits: usize) -> Option<Vec<usize>> {
    let code = |letter: &Datum| {
        let mut parts = letter.parts().iter().rev();
        parts.try_fold(0, |code, part| {
            let part = part.number::<usize>().filter(|part| part >> letter_bits == 0)?;
            Some(code << letter_bits | part)
        })
    };
    let is_whole = letter_bits > 0 && alphabet.len() == 1 << (letter_bits * rows);
    alphabet.iter().map(code).collect::<Option<_>>().filter(|_| is_whole)
}

impl Recoder {
    pub fn new(
        machine: &Machine,
        numbered: &Numbered,
        inputs: &SpelledLetters,
        outputs: Option<&SpelledLetters>,
    ) -> Result<Self, NoRecoder> {
        let few =
            |types: &Option<Vec<IntTy>>| types.clone().filter(|types| types.len() <= MOST_ROWS);
        let digit_types = outputs.and_then(|outputs| few(&outputs.integers));
        let digit_types = digit_types.ok_or(NoRecoder::Letters("it does not write integers"))?;
        let not_bits = || NoRecoder::Letters("its alphabet is not `0..2^k`");
        let letter_types = few(&inputs.integers).ok_or_else(not_bits)?;
        let (rows, letters) = (letter_types.len(), machine.input_alphabet().len());
        let letter_bits = letters.checked_ilog2().ok_or_else(not_bits)? as usize / rows;
        let codes = codes(machine.input_alphabet(), rows, letter_bits).ok_or_else(not_bits)?;

        let is_complete = numbered.moves.iter().all(|moves| moves.len() == letters);
        let finals = numbered.finals.iter().copied().collect::<Option<Vec<_>>>();
        let Some(finals) = finals.filter(|_| is_complete) else {
            let verdict = machine.is_total().ok();
            let witness = verdict.and_then(|verdict| verdict.witness().map(ToString::to_string));
            let witness = witness.unwrap_or_else(|| "it rejects some input".into());
            return Err(NoRecoder::Partial { rows, witness });
        };
        let mut steps = vec![(0, 0); finals.len() * letters];
        for (row, moves) in steps.chunks_mut(letters).zip(&numbered.moves) {
            for step in moves {
                row[codes[step.letter]] = (step.to, step.word);
            }
        }

        let written = machine.output_alphabet();
        let values: Option<Vec<_>> =
            written.iter().map(|letter| letter.number().map(Digit)).collect();
        let mut recoder = Self {
            letter_bits,
            rows,
            states: finals.len(),
            letters,
            letter_types,
            digit_types,
            steps,
            finals,
            words: Vec::new(),
            numbered: None,
            numbers: BTreeMap::new(),
        };
        let values = values.filter(|_| recoder.digit_types.len() == 1);
        let digits = values.unwrap_or_else(|| recoder.number_digits(written));
        let spell = |word: &Vec<usize>| word.iter().map(|&letter| digits[letter]).collect();
        recoder.words = numbered.words.iter().map(spell).collect();
        Ok(recoder)
    }

    /// Gives zero the number 0, and each other letter one of its own.
    fn number_digits(&mut self, letters: &[Datum]) -> Vec<Digit> {
        let zero = match self.digit_types.len() {
            1 => Datum::int(0),
            parts => Datum::Tuple(vec![Datum::int(0); parts].into()),
        };
        let mut numbered = Vec::new();
        let mut number = |letter: &Datum| {
            *self.numbers.entry(letter.clone()).or_insert_with(|| {
                numbered.push(letter.clone());
                Digit(numbered.len() as i32 - 1)
            })
        };
        number(&zero);
        let digits = letters.iter().map(number).collect();
        self.numbered = Some(numbered);
        digits
    }

    /// Whether it recodes one scalar into integers that fit `i32`, so that a kernel can compute them.
    pub fn is_numeric(&self) -> bool {
        self.numbered.is_none() && self.rows == 1
    }

    pub fn step(&self, state: usize, letter: usize) -> (usize, &[Digit]) {
        let (to, word) = self.steps[state * self.letters + letter];
        (to, &self.words[word])
    }

    pub fn finish(&self, state: usize) -> &[Digit] {
        &self.words[self.finals[state]]
    }

    /// All digits that the machine writes for these letters.
    pub fn run(&self, letters: impl IntoIterator<Item = usize>) -> Vec<Digit> {
        let (mut state, mut digits) = (0, Vec::new());
        for letter in letters {
            let (to, word) = self.step(state, letter);
            digits.extend_from_slice(word);
            state = to;
        }
        digits.extend_from_slice(self.finish(state));
        digits
    }

    /// The least and the greatest digit of a numeric recoder, zero included.
    pub fn digit_range(&self) -> (i32, i32) {
        let digits = self.words.iter().flatten();
        digits.fold((0, 0), |(least, most), digit| (digit.0.min(least), digit.0.max(most)))
    }

    /// What `value as D` is for a numeric recoder's digit type.
    pub fn cast(&self, value: i64) -> Digit {
        Digit(self.digit_types[0].wrap(value.into()) as i32)
    }

    /// The digit with these parts, if the machine has it.
    pub fn digit_of(&self, parts: &[i64]) -> Option<Digit> {
        self.numbers
            .get(&Datum::Tuple(parts.iter().map(|&part| Datum::int(part)).collect()))
            .copied()
    }

    /// The letter that a digit stands for.
    pub fn letter_of(&self, digit: Digit) -> Datum {
        match &self.numbered {
            Some(letters) => letters[digit.0 as usize].clone(),
            None => Datum::int(digit.0),
        }
    }

    /// The digit as source text.
    pub fn spell(&self, digit: Digit) -> String {
        if self.numbered.is_some() {
            format!("{:?}", self.letter_of(digit))
        } else {
            digit.0.to_string()
        }
    }

    /// Some letters as the machine's alphabet has them.
    pub fn show_input(&self, letters: &[usize]) -> String {
        let letter = |&letter: &usize| {
            let row = |row: usize| {
                Datum::int(
                    (letter >> (row * self.letter_bits) & ((1 << self.letter_bits) - 1)) as i64,
                )
            };
            if self.rows == 1 { row(0) } else { Datum::Tuple((0..self.rows).map(row).collect()) }
        };
        format!("{:?}", Vec::from_iter(letters.iter().map(letter)))
    }

    pub fn digit_type(&self) -> String {
        let names: Vec<_> = self.digit_types.iter().map(|ty| ty.name()).collect();
        if let [only] = &names[..] { only.clone() } else { format!("({})", names.join(", ")) }
    }

    pub fn digit_size(&self) -> usize {
        let widest = self.digit_types.iter().map(|ty| ty.bits as usize / 8).max().unwrap_or(1);
        widest * self.digit_types.len()
    }

    /// The letter at place `at` of a table's index, which has `row_bits` bits of each scalar in turn.
    pub fn letter_in(&self, index: usize, row_bits: usize, at: usize) -> usize {
        let (bits, mut letter) = (self.letter_bits, 0);
        for row in 0..self.rows {
            letter |= (index >> (row * row_bits + at * bits) & ((1 << bits) - 1)) << (row * bits);
        }
        letter
    }

    /// The inverse of [`letter_in`](Self::letter_in): what that letter adds to the index.
    pub fn in_index(&self, letter: usize, row_bits: usize, at: usize) -> usize {
        let (bits, mut index) = (self.letter_bits, 0);
        for row in 0..self.rows {
            index |= (letter >> (row * bits) & ((1 << bits) - 1)) << (row * row_bits + at * bits);
        }
        index
    }

    /// For each state, the letters read less the digits written, if that depends on the state alone and
    /// is never negative.
    pub fn lags(&self) -> Option<Vec<usize>> {
        let mut lags = vec![None; self.states];
        lags[0] = Some(0usize);
        // States are numbered breadth first, so each is reached from an earlier one.
        for state in 0..self.states {
            for letter in 0..self.letters {
                let (to, word) = self.step(state, letter);
                let lag = (lags[state]? + 1).checked_sub(word.len())?;
                if *lags[to].get_or_insert(lag) != lag {
                    return None;
                }
            }
        }
        lags.into_iter().collect()
    }

    /// Whether ending the input writes the same digits as going on with zeros.
    pub fn ends_as_with_zeros(&self) -> bool {
        (0..self.states).all(|state| {
            let (to, word) = self.step(state, 0);
            same_but_for_zeros(self.finish(state), &[word, self.finish(to)].concat())
        })
    }

    /// How many letters a scalar of the size that kernels are compared on has.
    pub fn typical_letters(&self) -> usize {
        256usize.div_ceil(self.letter_bits)
    }
}

/// Whether two lists of digits are equal once each is filled up with zeros.
pub fn same_but_for_zeros(left: &[Digit], right: &[Digit]) -> bool {
    let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
    let (head, rest) = long.split_at(short.len());
    head == short && rest.iter().all(|&digit| digit == Digit::ZERO)
}
