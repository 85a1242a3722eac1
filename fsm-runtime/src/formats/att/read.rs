//! The reader of AT&T text: its options, and the order of its stages.

use alloc::{format, string::String, vec::Vec};
use std::io::Read;

use super::advice::{Caller, Setting};
use super::assemble::{Spelling, Untyped, assemble};
use super::columns::Columns;
use super::fields::{Separator, WhiteSpace, records, survey};
use super::labels::Labels;
use super::listing::Listing;
use super::notation::Notation;
use super::table::SymbolTable;
use super::text::{decode, without_trailing_spaces};
use super::{Dialect, fault};
use crate::collect::Collect;
use crate::formats::symbol::{self, Symbol};
use crate::graph::Sym;
use crate::machine::Alphabet;
use crate::{Error, Letter, Transducer};

/// Reads AT&T text with chosen options; [`Transducer::from_att`] uses the defaults.
///
/// A line is `from to input [output] [weight]` or `state [weight]`. A weight must be zero, or infinite
/// for an arc that is never taken or a state that is not final. The tools differ in the details, so
/// name the [`dialect`](Self::dialect) if you know it. Without one, the first line's state is the
/// start, `0` is the digit, and text that could mean two machines is an error that names the option
/// to set.
///
/// ```
/// use fsm_runtime::Transducer;
/// use fsm_runtime::formats::{AttReader, Dialect};
///
/// // What foma writes for the rule `a -> b`.
/// let text = "0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\t0\ta\tb\n0\t0\tb\tb\n0\n";
/// let reader = AttReader::new().dialect(Dialect::Foma).alphabet('a'..='z');
/// let rule: Transducer<char, char> = reader.parse(text)?;
/// assert_eq!(rule.run("cab".chars())?, ['c', 'b', 'b']);
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct AttReader {
    max_bytes: u64,
    pub(super) max_state: u32,
    pub(super) dialect: Option<Dialect>,
    pub(super) is_acceptor: bool,
    /// Distinct and ascending.
    pub(super) alphabet: Option<Vec<String>>,
    pub(super) notation: Option<Notation>,
    /// For the inputs and for the outputs.
    pub(super) tables: [Option<SymbolTable>; 2],
    caller: Caller,
}

impl AttReader {
    /// Takes up to 256 MiB and state numbers below 2<sup>23</sup>.
    pub fn new() -> Self {
        Self {
            max_bytes: 1 << 28,
            max_state: (1 << 23) - 1,
            dialect: None,
            is_acceptor: false,
            alphabet: None,
            notation: None,
            tables: [None, None],
            caller: Caller::Library,
        }
    }

    /// The largest file to take.
    pub fn max_bytes(self, max_bytes: u64) -> Self {
        Self { max_bytes, ..self }
    }

    /// The largest state number to take.
    pub fn max_state(self, max_state: u32) -> Self {
        Self { max_state, ..self }
    }

    /// Names the tool that wrote the text.
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Declares that an arc has one label, as `fstcompile --acceptor` does. A number after the label
    /// is then a weight. Read as a transducer, the machine copies the words that it accepts.
    pub fn acceptor(self) -> Self {
        Self { is_acceptor: true, ..self }
    }

    /// Adds letters to the input alphabet. Those that the file does not mention are what foma's and
    /// HFST's `@_IDENTITY_SYMBOL_@` and `@_UNKNOWN_SYMBOL_@` stand for.
    ///
    /// A file does not mention a letter that the machine only forbids, such as `a` in foma's
    /// `[\a]* b`. Leave such letters out, or they will be accepted.
    pub fn alphabet(self, letters: impl IntoIterator<Item = impl Letter>) -> Self {
        self.with_alphabet(letters.into_iter().map(|letter| symbol::spell(&letter)).collect_vec())
    }

    fn with_alphabet(self, mut texts: Vec<String>) -> Self {
        texts.sort_unstable();
        texts.dedup();
        Self { alphabet: Some(texts), ..self }
    }

    /// Labels are OpenFST's numbers, as `fstprint` writes them without symbol tables. The label `0`
    /// is the empty one.
    pub fn numbered_labels(self) -> Self {
        Self { notation: Some(Notation::Numbers), ..self }
    }

    /// Labels are symbols, even those that look like OpenFST's numbers. The label `0` is the digit.
    pub fn symbolic_labels(self) -> Self {
        Self { notation: Some(Notation::Symbols), ..self }
    }

    /// Gives the text of an OpenFST symbol table, for both inputs and outputs. Whatever has the number
    /// 0 is the empty label.
    ///
    /// The labels may be the table's symbols or their numbers. If both fit, as they can when the
    /// symbols are digits, add [`symbolic_labels`](Self::symbolic_labels) or
    /// [`numbered_labels`](Self::numbered_labels). With neither of them and no dialect, such labels are
    /// numbers, or an error if that would give the machine a cycle that reads nothing.
    pub fn symbols(self, table: impl AsRef<[u8]>) -> Result<Self, Error> {
        let table = Some(SymbolTable::parse(table.as_ref())?);
        Ok(Self { tables: [table.clone(), table], ..self })
    }

    /// Like [`symbols`](Self::symbols), for the inputs only: OpenFST's `--isymbols`.
    pub fn input_symbols(mut self, table: impl AsRef<[u8]>) -> Result<Self, Error> {
        self.tables[0] = Some(SymbolTable::parse(table.as_ref())?);
        Ok(self)
    }

    /// Like [`symbols`](Self::symbols), for the outputs only: OpenFST's `--osymbols`.
    pub fn output_symbols(mut self, table: impl AsRef<[u8]>) -> Result<Self, Error> {
        self.tables[1] = Some(SymbolTable::parse(table.as_ref())?);
        Ok(self)
    }

    /// Makes errors spell options as the macro's `from_att` takes them.
    #[doc(hidden)]
    pub fn __for_macro(self) -> Self {
        Self { caller: Caller::Macro, ..self }
    }

    /// Errors then name the options as the `fsm` command has them.
    #[doc(hidden)]
    pub fn __for_command(self) -> Self {
        Self { caller: Caller::Command, ..self }
    }

    pub(super) fn spell(&self, setting: Setting) -> String {
        self.caller.spell(setting)
    }

    /// The bytes of a file or stream, reading no more than one past the size limit.
    pub fn load(&self, source: impl Read) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        source.take(self.max_bytes.saturating_add(1)).read_to_end(&mut bytes).map_err(|error| {
            Error::Att { line: None, reason: format!("cannot read the text: {error}") }
        })?;
        self.check_size(&bytes)?;
        Ok(bytes)
    }

    fn check_size(&self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.len() as u64 <= self.max_bytes {
            return Ok(());
        }
        let reason = format!(
            "the text is larger than the limit of {} bytes; raise it with {}",
            self.max_bytes,
            self.spell(Setting::MaxBytes),
        );
        Err(Error::Att { line: None, reason })
    }

    /// The machine in `text`. For an [`Automaton`](crate::Automaton), each line must write what it
    /// reads; for a transducer, a line with one label copies it.
    pub fn parse<I: Symbol, O: Symbol>(
        &self,
        text: impl AsRef<[u8]>,
    ) -> Result<Transducer<I, O>, Error> {
        self.parse_with(text, I::from_symbol, O::EXISTS.then_some(O::from_symbol))
    }

    /// Like [`parse`](Self::parse), with functions that turn symbols into letters. Without `output`,
    /// the text must be an automaton's.
    pub fn parse_with<I: Letter + Ord, O: Letter + Ord>(
        &self,
        text: impl AsRef<[u8]>,
        mut input: impl FnMut(&str) -> Option<I>,
        mut output: Option<impl FnMut(&str) -> Option<O>>,
    ) -> Result<Transducer<I, O>, Error> {
        self.check_size(text.as_ref())?;
        let text = without_trailing_spaces(decode(text.as_ref())?);
        let wants_automaton = output.is_none();
        let mut output = |text: &str| output.as_mut()?(text);
        let mut read = |separator| {
            let Untyped { graph, inputs, outputs } =
                self.untyped(&text, separator, wants_automaton)?;
            let (reads, input_numbers) = self.letters(&inputs, &mut input, "input")?;
            let (writes, output_numbers) = self.letters(&outputs, &mut output, "output")?;
            let graph = graph.renumber_letters(&input_numbers, &output_numbers).into_owned();
            Ok(Transducer::assemble(graph, reads, writes).sorted(true))
        };
        match self.separator(&text) {
            Ok(separator) => read(separator),
            // Spaces that may be stray are so if the file makes no sense with them.
            Err(doubt) if read(Separator::Tab).is_ok() => Err(doubt),
            Err(_) => read(Separator::BlanksButLoneSpace),
        }
    }

    /// What separates the fields, or the error for a file that does not tell.
    fn separator(&self, text: &str) -> Result<Separator, Error> {
        match self.dialect {
            Some(Dialect::OpenFst) => Ok(Separator::Blanks),
            Some(Dialect::Foma | Dialect::Lttoolbox) => Ok(Separator::Tab),
            Some(Dialect::Hfst) => match survey(text) {
                WhiteSpace::LineBreakSymbols => Ok(Separator::Tab),
                _ => Ok(Separator::Blanks),
            },
            None => match survey(text) {
                WhiteSpace::Separates => Ok(Separator::BlanksButLoneSpace),
                WhiteSpace::LineBreakSymbols | WhiteSpace::InSymbols => Ok(Separator::Tab),
                WhiteSpace::InDoubt { line, symbol } => {
                    let foma = self.spell(Setting::Dialect(Dialect::Foma));
                    let openfst = self.spell(Setting::Dialect(Dialect::OpenFst));
                    let reason = format!(
                        "the spaces in {symbol:?} may belong to the symbol or separate fields; to \
                         keep them use {foma}, and otherwise {openfst}"
                    );
                    Err(fault(line, reason))
                }
            },
        }
    }

    fn untyped(
        &self,
        text: &str,
        separator: Separator,
        wants_automaton: bool,
    ) -> Result<Untyped, Error> {
        let listing = Listing::read(self, &mut records(text, separator))?;
        let columns = Columns::of(self, &listing, wants_automaton)?;
        let labels = Labels::read(self, text, &listing.arcs, columns)?;
        assemble(self, &listing, columns, &labels, wants_automaton)
    }

    /// The alphabet of one side, and the number in it of each spelling.
    fn letters<L: Letter + Ord>(
        &self,
        spellings: &[Spelling],
        parse: &mut dyn FnMut(&str) -> Option<L>,
        side: &str,
    ) -> Result<(Alphabet<L>, Vec<Sym>), Error> {
        let mut alphabet = Alphabet::new([]);
        let mut numbers = Vec::with_capacity(spellings.len());
        for spelling in spellings {
            let letter = parse(&spelling.text).ok_or_else(|| self.not_a_letter(spelling, side))?;
            numbers.push(alphabet.intern(&letter));
        }
        Ok((alphabet, numbers))
    }

    fn not_a_letter(&self, Spelling { text, line }: &Spelling, side: &str) -> Error {
        let mut reason = format!("the symbol {text:?} is not a letter of the {side} type");
        if self.dialect.is_none() && line.is_some() && text.trim_matches([' ', '\t']) != text {
            let openfst = self.spell(Setting::Dialect(Dialect::OpenFst));
            reason += &format!("; if blanks only separate fields, use {openfst}");
        }
        Error::Att { line: *line, reason }
    }
}

impl Default for AttReader {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "std")))]
impl<I: Symbol, O: Symbol> Transducer<I, O> {
    /// The machine in AT&T text, as OpenFST, foma, HFST and lttoolbox write it, in UTF-8 or UTF-16.
    /// See [`AttReader`] for the format and for options.
    pub fn from_att(text: impl AsRef<[u8]>) -> Result<Self, Error> {
        AttReader::new().parse(text)
    }
}
