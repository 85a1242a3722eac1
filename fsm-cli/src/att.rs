//! A machine from a file of AT&T text.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use fsm_compiler::__private::{Datum, Diagnostic, Machine};
use fsm_compiler::Error;
use fsm_runtime::formats::{AttReader, Dialect, Symbol};

#[derive(clap::Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "For AT&T text")]
pub struct Options {
    /// The tool whose text this is
    #[arg(long, value_parser = dialects())]
    pub dialect: Option<Dialect>,
    /// A line has one label, and the machine is an automaton
    #[arg(long)]
    acceptor: bool,
    /// The characters that "any other symbol" stands for, such as `a..=z0..=9_`
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    alphabet: Option<String>,
    /// Labels are numbers, and 0 is the empty one
    #[arg(long, conflicts_with = "symbolic_labels")]
    numbered_labels: bool,
    /// Labels are symbols, even if they look like numbers
    #[arg(long)]
    symbolic_labels: bool,
    /// OpenFST's symbol table for both sides
    #[arg(long, value_name = "FILE", conflicts_with_all = ["input_symbols", "output_symbols"])]
    symbols: Option<PathBuf>,
    /// The symbol table for the input side
    #[arg(long, value_name = "FILE")]
    input_symbols: Option<PathBuf>,
    /// The symbol table for the output side
    #[arg(long, value_name = "FILE")]
    output_symbols: Option<PathBuf>,
    /// Read a file of up to so many bytes
    #[arg(long, value_name = "N")]
    max_bytes: Option<u64>,
}

pub fn dialects() -> impl TypedValueParser<Value = Dialect> {
    let names = Dialect::ALL.iter().map(|dialect| dialect.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Dialect>())
}

/// By its name, or else by its first character: no source file starts with a digit.
pub fn is_att(path: &Path) -> bool {
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("att")) {
        return true;
    }
    let mut start = Vec::new();
    // A pipe can be read only once.
    if path.is_file() {
        _ = File::open(path).and_then(|file| file.take(256).read_to_end(&mut start));
    }
    start.into_iter().find(u8::is_ascii_graphic).is_some_and(|first| first.is_ascii_digit())
}

/// The characters of a text, in which `a..=z` stands for a range.
fn characters(text: &str) -> Vec<char> {
    let (all, mut letters) = (Vec::from_iter(text.chars()), Vec::new());
    let mut rest = &all[..];
    while let [first, later @ ..] = rest {
        let (last, later) = match later {
            ['.', '.', '=', last, later @ ..] => (last, later),
            _ => (first, later),
        };
        letters.extend(*first..=*last);
        rest = later;
    }
    letters
}

/// Reads a file, and shows an error of `parse` at its line.
fn read<T>(
    path: &Path,
    reader: &AttReader,
    parse: impl FnOnce(&[u8]) -> Result<T, fsm_runtime::Error>,
) -> Result<T, Error> {
    let shown = path.display().to_string();
    let unreadable = |why: String| Error::new(format!("cannot read `{shown}`: {why}"));
    let file = File::open(path).map_err(|error| unreadable(error.to_string()))?;
    let bytes = reader.load(file).map_err(|error| unreadable(error.to_string()))?;
    parse(&bytes).map_err(|error| match (&error, fsm_runtime::__private::decode(&bytes)) {
        (fsm_runtime::Error::Att { line: Some(line), reason, .. }, Ok(text)) => {
            Error::from_iter([Diagnostic::error(reason).at_line(shown.clone(), &text, *line)])
        }
        _ => unreadable(error.to_string()),
    })
}

/// A number, if the symbol is just how that is written.
fn number(symbol: &str) -> Option<Datum> {
    symbol.parse::<i128>().ok().filter(|number| number.to_string() == symbol).map(Datum::int)
}

fn letter(symbol: &str, is_numeric: bool) -> Option<Datum> {
    match char::from_symbol(symbol) {
        _ if is_numeric => number(symbol),
        Some(letter) => Some(Datum::Char(letter)),
        None => Some(Datum::Text(symbol.into())),
    }
}

impl Options {
    fn reader(&self) -> Result<AttReader, Error> {
        let mut reader = AttReader::new().__for_command();
        if let Some(bytes) = self.max_bytes {
            reader = reader.max_bytes(bytes);
        }
        if let Some(dialect) = self.dialect {
            reader = reader.dialect(dialect);
        }
        if self.acceptor {
            reader = reader.acceptor();
        }
        if self.numbered_labels {
            reader = reader.numbered_labels();
        }
        if self.symbolic_labels {
            reader = reader.symbolic_labels();
        }
        if let Some(path) = self.symbols.as_ref() {
            reader = read(path, &reader, |table| reader.clone().symbols(table))?;
        }
        if let Some(path) = self.input_symbols.as_ref() {
            reader = read(path, &reader, |table| reader.clone().input_symbols(table))?;
        }
        if let Some(path) = self.output_symbols.as_ref() {
            reader = read(path, &reader, |table| reader.clone().output_symbols(table))?;
        }
        Ok(reader)
    }

    /// Each side has numbers if all its symbols are numbers, and otherwise characters and longer symbols.
    /// If the text needs an alphabet and is given none, it has the characters of `input`.
    pub fn load(&self, path: &Path, input: &str) -> Result<Machine, Error> {
        let reader = self.reader()?;
        read(path, &reader, |bytes| {
            let parse = |reader: &AttReader, [reads_numbers, writes_numbers]: [bool; 2]| {
                let output =
                    (!self.acceptor).then_some(|symbol: &str| letter(symbol, writes_numbers));
                reader.parse_with(bytes, |symbol| letter(symbol, reads_numbers), output)
            };
            if let Some(alphabet) = &self.alphabet {
                return parse(&reader.clone().alphabet(characters(alphabet)), [false; 2]);
            }
            let machine = match parse(&reader, [false; 2]) {
                Err(_) if !input.is_empty() => {
                    return parse(&reader.clone().alphabet(input.chars()), [false; 2]);
                }
                machine => machine?,
            };
            let are_numbers =
                [machine.input_alphabet(), machine.output_alphabet()].map(|letters| {
                    letters.iter().all(|letter| {
                        crate::input::symbol(letter).is_some_and(|text| number(&text).is_some())
                    })
                });
            if machine.transition_count() > 0 && are_numbers.contains(&true) {
                parse(&reader, are_numbers)
            } else {
                Ok(machine)
            }
        })
    }
}
