//! From the text of an argument to a machine's letters.

use fsm_compiler::__private::{Datum, Inspected, show_letters};
use fsm_runtime::analysis::BigUint;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Reading {
    /// Letters as Rust writes them, between commas or spaces
    Word,
    /// Characters, or the bytes of their UTF-8
    String,
    /// A decimal or 0x number, read from its lowest bit; several have commas between them
    Scalar,
}

/// The text of a character, or of a longer symbol of AT&T text.
pub fn symbol(letter: &Datum) -> Option<String> {
    match letter {
        Datum::Char(letter) => Some(letter.to_string()),
        Datum::Text(text) => Some(text.to_string()),
        _ => None,
    }
}

pub fn are_symbols(letters: &[Datum]) -> bool {
    letters.iter().all(|letter| symbol(letter).is_some())
}

/// Letters that are all the values of `width` bits of each of `rows` scalars.
#[derive(Clone, Copy)]
pub struct Bits {
    pub width: u64,
    rows: usize,
}

impl Bits {
    pub fn of(alphabet: &[Datum]) -> Option<Self> {
        let rows = alphabet.first()?.parts().len();
        let width =
            (alphabet.len().ilog2() as usize).checked_div(rows).filter(|&width| width > 0)?;
        let fits = |part: &Datum| part.number::<u64>().is_some_and(|part| part >> width == 0);
        let is_whole = alphabet.len() == 1 << (width * rows)
            && alphabet.iter().flat_map(Datum::parts).all(fits);
        is_whole.then_some(Self { width: width as u64, rows })
    }

    /// The scalars in the text.
    pub fn scalars(self, text: &str) -> Result<Vec<BigUint>, String> {
        let scalars = split(text).into_iter().map(scalar).collect::<Result<Vec<_>, _>>()?;
        match self.rows {
            rows if rows == scalars.len() => Ok(scalars),
            1 => Err("expected one scalar, such as `255` or `0xff`, or a word in brackets".into()),
            rows => {
                Err(format!("this machine reads {rows} scalars at once; put commas between them"))
            }
        }
    }

    /// The letters of the scalars' low `bits` bits, the least significant first.
    pub fn letters(self, scalars: &[BigUint], bits: u64) -> Vec<Datum> {
        let letter = |index: u64| {
            let part = |scalar: &BigUint| {
                let bits =
                    (0..self.width).map(|at| u64::from(scalar.bit(index * self.width + at)) << at);
                Datum::int(bits.sum::<u64>())
            };
            if let [only] = scalars {
                part(only)
            } else {
                Datum::Tuple(scalars.iter().map(part).collect())
            }
        };
        (0..bits.div_ceil(self.width)).map(letter).collect()
    }
}

fn scalar(text: &str) -> Result<BigUint, String> {
    let (digits, radix, name) = match text.get(..2) {
        Some("0x" | "0X") => (&text[2..], 16, "hexadecimal"),
        Some("0b") => (&text[2..], 2, "binary"),
        _ => (text, 10, "decimal"),
    };
    let digits = digits.replace('_', "");
    if let Some(bad) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        return Err(format!(
            "{bad:?} is not a {name} digit\na scalar is a whole number from 0 up, such as `255` or `0xff`; a word goes in brackets"
        ));
    }
    BigUint::parse_bytes(digits.as_bytes(), radix).ok_or_else(|| format!("`{text}` has no digits"))
}

/// The pieces between commas and spaces that are in no bracket and no quote.
fn split(text: &str) -> Vec<&str> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0usize, false, false);
    let is_separator = |letter: char| {
        match letter {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' if is_quoted => is_escaped = true,
            '\'' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => return depth == 0 && (letter == ',' || letter.is_whitespace()),
        }
        false
    };
    text.split(is_separator).filter(|piece| !piece.is_empty()).collect()
}

fn stranger(letter: &str, alphabet: &[Datum]) -> String {
    format!("`{letter}` is not a letter of this machine\nit reads {}", show_letters(alphabet))
}

pub fn word(text: &str, alphabet: &[Datum]) -> Result<Vec<Datum>, String> {
    let text = text.trim();
    let inner = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let letter = |piece: &str| {
        let written = Datum::from_text(piece).filter(|letter| alphabet.contains(letter));
        let named = || {
            alphabet.iter().find(|letter| symbol(letter).is_some_and(|text| text == piece)).cloned()
        };
        written.or_else(named).ok_or_else(|| stranger(piece, alphabet))
    };
    split(inner).into_iter().map(letter).collect()
}

/// Where several symbols fit, it takes the longest.
pub fn string(mut text: &str, alphabet: &[Datum]) -> Result<Vec<Datum>, String> {
    if !are_symbols(alphabet) {
        let letter = |byte: u8| {
            let letter = Some(Datum::int(byte)).filter(|letter| alphabet.contains(letter));
            letter.ok_or_else(|| stranger(&format!("b'{}'", byte.escape_ascii()), alphabet))
        };
        return text.bytes().map(letter).collect();
    }
    let symbols = alphabet.iter().filter_map(|letter| Some((symbol(letter)?, letter)));
    let mut symbols: Vec<_> = symbols.filter(|(symbol, _)| !symbol.is_empty()).collect();
    symbols.sort_by_key(|(symbol, _)| std::cmp::Reverse(symbol.len()));
    let mut letters = Vec::new();
    while let Some(first) = text.chars().next() {
        let found =
            symbols.iter().find_map(|(symbol, letter)| Some((text.strip_prefix(symbol)?, *letter)));
        let (rest, letter) = found.ok_or_else(|| stranger(&format!("{first:?}"), alphabet))?;
        letters.push(letter.clone());
        text = rest;
    }
    Ok(letters)
}

/// Whether the machine reads bytes that include printable ones, and is not evidently about numbers.
fn reads_text(Inspected { machine, declared, .. }: &Inspected) -> bool {
    let is_negative = |letter: &Datum| letter.number::<i128>().is_some_and(|number| number < 0);
    let is_printable =
        |letter: &Datum| letter.number::<u8>().is_some_and(|byte| byte.is_ascii_graphic());
    declared.as_ref().is_some_and(|declared| declared.input == "u8" && !declared.has_identity)
        && machine.input_alphabet().iter().any(is_printable)
        && !machine.output_alphabet().iter().any(is_negative)
}

impl Reading {
    /// How the text is most likely meant.
    pub fn guess(text: &str, inspected: &Inspected) -> Self {
        let (alphabet, text) = (inspected.machine.input_alphabet(), text.trim_start());
        match Bits::of(alphabet) {
            _ if are_symbols(alphabet) => Self::String,
            _ if text.starts_with('[') => Self::Word,
            _ if reads_text(inspected) => Self::String,
            _ if text.is_empty() || text.starts_with('(') => Self::Word,
            Some(bits) if bits.rows > 1 || split(text).len() == 1 => Self::Scalar,
            _ => Self::Word,
        }
    }
}
