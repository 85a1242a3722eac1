//! A machine that recodes scalars, as the kernels see it.

use fsm_frontend::build::{Machine, SpelledLetters};
use fsm_frontend::datum::Datum;
use fsm_interpreter::IntTy;
use fsm_runtime::__private::{Collect, Numbered};

use super::printer::{texts, tuple};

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
}

/// The bits of each input letter, if the letters are just all those of `letter_bits` bits a row.
fn codes(alphabet: &[Datum], rows: usize, letter_bits: usize) -> Option<Vec<usize>> {
    if letter_bits == 0 || alphabet.len() != 1 << (letter_bits * rows) {
        return None;
    }
    let mut codes = Vec::new();
    for letter in alphabet {
        let (mut code, mut shift) = (0, 0);
        for part in letter.parts() {
            code |= part.number::<usize>().filter(|part| part >> letter_bits == 0)? << shift;
            shift += letter_bits;
        }
        codes.push(code);
    }
    Some(codes)
}

/// The value of each letter, if all are integers that fit a [`Digit`].
fn values(letters: &[Datum]) -> Option<Vec<Digit>> {
    let mut values = Vec::new();
    for letter in letters {
        values.push(Digit(letter.number()?));
    }
    Some(values)
}

/// Names an input that the machine rejects.
fn rejection(machine: &Machine) -> String {
    let verdict = machine.is_total().ok();
    let witness = verdict.and_then(|verdict| verdict.witness().map(ToString::to_string));
    witness.unwrap_or_else(|| "it rejects some input".into())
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

        let states = numbered.finals.len();
        let (mut steps, mut finals) = (vec![(0, 0); states * letters], Vec::new());
        for state in 0..states {
            let moves = &numbered.moves[state];
            let Some(word) = numbered.finals[state].filter(|_| moves.len() == letters) else {
                return Err(NoRecoder::Partial { rows, witness: rejection(machine) });
            };
            finals.push(word);
            for step in moves {
                steps[state * letters + codes[step.letter]] = (step.to, step.word);
            }
        }

        let mut recoder = Self {
            letter_bits,
            rows,
            states,
            letters,
            letter_types,
            digit_types,
            steps,
            finals,
            words: Vec::new(),
            numbered: None,
        };
        let written = machine.output_alphabet();
        let values = values(written).filter(|_| recoder.digit_types.len() == 1);
        let digits = values.unwrap_or_else(|| recoder.number_digits(written));
        for word in &numbered.words {
            recoder.words.push(word.iter().map(|&letter| digits[letter]).collect_vec());
        }
        Ok(recoder)
    }

    /// Gives zero the number 0, and each other letter one of its own.
    fn number_digits(&mut self, letters: &[Datum]) -> Vec<Digit> {
        let zero = match self.digit_types.len() {
            1 => Datum::int(0),
            parts => Datum::Tuple(vec![Datum::int(0); parts].into()),
        };
        let (mut numbered, mut digits) = (vec![zero], Vec::new());
        for letter in letters {
            if *letter == numbered[0] {
                digits.push(Digit::ZERO);
            } else {
                digits.push(Digit(numbered.len() as i32));
                numbered.push(letter.clone());
            }
        }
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
    pub fn run(&self, letters: &[usize]) -> Vec<Digit> {
        let (mut state, mut digits) = (0, Vec::new());
        for &letter in letters {
            let (to, word) = self.step(state, letter);
            digits.extend_from_slice(word);
            state = to;
        }
        digits.extend_from_slice(self.finish(state));
        digits
    }

    /// The least and the greatest digit of a numeric recoder, zero included.
    pub fn digit_range(&self) -> (i32, i32) {
        let (mut least, mut most) = (0, 0);
        for word in &self.words {
            for &Digit(digit) in word {
                (least, most) = (least.min(digit), most.max(digit));
            }
        }
        (least, most)
    }

    /// What `value as D` is for a numeric recoder's digit type.
    pub fn cast(&self, value: i64) -> Digit {
        Digit(self.digit_types[0].wrap(value.into()) as i32)
    }

    /// The digit with these parts, if the machine has it.
    pub fn digit_of(&self, parts: &[Datum]) -> Option<Digit> {
        let number = self.numbered.as_ref()?.iter().position(|letter| letter.parts() == parts)?;
        Some(Digit(number as i32))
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
        let (bits, mask) = (self.letter_bits, (1 << self.letter_bits) - 1);
        let shown = texts(letters.len(), &|at| {
            tuple(&texts(self.rows, &|row| (letters[at] >> (row * bits) & mask).to_string()))
        });
        format!("[{}]", shown.join(", "))
    }

    pub fn digit_type(&self) -> String {
        tuple(&texts(self.digit_types.len(), &|part| self.digit_types[part].name()))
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
        const UNKNOWN: usize = usize::MAX;
        let mut lags = vec![UNKNOWN; self.states];
        lags[0] = 0;
        // States are numbered breadth first, so each is reached from an earlier one.
        for state in 0..self.states {
            for letter in 0..self.letters {
                let (to, word) = self.step(state, letter);
                let lag = lags[state].checked_add(1)?.checked_sub(word.len())?;
                if lags[to] != UNKNOWN && lags[to] != lag {
                    return None;
                }
                lags[to] = lag;
            }
        }
        Some(lags)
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
