//! Reading AT&T text.

use alloc::{format, string::String, vec, vec::Vec};
use std::io::Read;

use super::text::{decode, fault, records};
use crate::compact::{Map, distinct};
use crate::formats::symbol::{self, EMPTY_LABELS, Symbol};
use crate::graph::{Edge, Graph, Label, StateId, Sym};
use crate::machine::Alphabet;
use crate::{Error, Letter, Limits, Transducer};

/// Reads AT&T text with chosen options; [`Transducer::from_att`] uses the defaults.
///
/// A line is `from to input [output] [weight]` or `state [weight]`, and the first line's state is
/// the initial one. Weights must be zero. Labels are symbols, so `0` is the digit, unless
/// [`numbered_labels`](Self::numbered_labels) or [`symbols`](Self::symbols) says otherwise.
///
/// ```
/// use fsm_runtime::{Transducer, formats::AttReader};
///
/// // What foma writes for the rule `a -> b`.
/// let text = "0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\t0\ta\tb\n0\t0\tb\tb\n0\n";
/// let rule: Transducer<char, char> = AttReader::new().alphabet('a'..='z').parse(text)?;
/// assert_eq!(rule.run("cab".chars())?, ['c', 'b', 'b']);
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct AttReader {
    max_bytes: u64,
    max_state: u32,
    alphabet: Option<Vec<String>>,
    labels: Labels,
}

#[derive(Clone, Debug)]
enum Labels {
    Symbols,
    Numbers,
    Table(Map<u64, String>),
}

/// What a field in a label's column stands for.
#[derive(Clone, PartialEq)]
enum Meaning {
    Empty,
    Letter(String),
    /// foma's and HFST's "any other letter, copied".
    Same,
    /// Their "any other letter".
    Any,
}

struct Line<'a> {
    number: usize,
    from: u32,
    /// The target and the fields after it; `None` for a final state.
    arc: Option<(u32, Vec<&'a str>)>,
}

fn weight(field: &str) -> Option<f64> {
    field.parse().ok().filter(|weight: &f64| !weight.is_nan())
}

fn require_neutral(line: usize, field: &str) -> Result<(), Error> {
    match weight(field) {
        Some(0.0) => Ok(()),
        Some(_) => Err(fault(
            line,
            format!("the weight {field} is not zero, and these machines have no weights"),
        )),
        None => Err(fault(line, format!("`{field}` stands where a weight belongs"))),
    }
}

/// Whether the file has one label a line. Four fields are two labels or a label and a weight, and only
/// the other lines can tell which.
fn has_one_label(lines: &[Line], wants_automaton: bool) -> bool {
    let arcs = || lines.iter().filter_map(|line| Some(&line.arc.as_ref()?.1[..]));
    let pairs = || arcs().filter(|fields| fields.len() == 2);
    let may_be_weights =
        arcs().all(|fields| fields.len() < 3) && pairs().all(|pair| weight(pair[1]).is_some());
    may_be_weights
        && (arcs().any(|fields| fields.len() == 1)
            || (wants_automaton && pairs().any(|pair| pair[0] != pair[1]))
            || pairs().all(|pair| pair[1].contains('.')))
}

/// The distinct letters of one side, each with the line that first has it.
#[derive(Default)]
struct Side {
    numbers: Map<String, Sym>,
    letters: Vec<(String, usize)>,
}

impl Side {
    fn label(&mut self, letter: Option<&String>, line: usize) -> Label {
        let Some(letter) = letter else { return Label::EMPTY };
        Label::single(self.numbers.get(letter).copied().unwrap_or_else(|| {
            let sym = Sym::new(self.letters.len());
            self.letters.push((letter.clone(), line));
            self.numbers.insert_new(letter.clone(), sym);
            sym
        }))
    }

    fn parse<L: Letter + Ord>(
        &self,
        mut parse: impl FnMut(&str) -> Option<L>,
        side: &str,
    ) -> Result<(Alphabet<L>, Vec<Sym>), Error> {
        let mut alphabet = Alphabet::new([]);
        let numbers = self.letters.iter().map(|(text, line)| match parse(text) {
            Some(letter) => Ok(alphabet.intern(&letter)),
            None => Err(Error::Att {
                line: Some(*line).filter(|&line| line > 0),
                reason: format!("the symbol {text:?} is not a letter of the {side} type"),
            }),
        });
        let numbers = numbers.collect::<Result<_, _>>()?;
        Ok((alphabet, numbers))
    }
}

impl AttReader {
    /// Takes up to 256 MiB and state numbers below 2<sup>23</sup>.
    pub fn new() -> Self {
        Self {
            max_bytes: 1 << 28,
            max_state: (1 << 23) - 1,
            alphabet: None,
            labels: Labels::Symbols,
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

    /// Adds letters to the input alphabet. Those that the file does not mention are what foma's and
    /// HFST's `@_IDENTITY_SYMBOL_@` and `@_UNKNOWN_SYMBOL_@` stand for.
    pub fn alphabet(self, letters: impl IntoIterator<Item = impl Letter>) -> Self {
        let texts = letters.into_iter().map(|letter| symbol::decode(&symbol::encode(&letter)));
        Self { alphabet: Some(texts.collect()), ..self }
    }

    /// For what `fstprint` writes without symbol tables: the label `0` is the empty one.
    pub fn numbered_labels(self) -> Self {
        Self { labels: Labels::Numbers, ..self }
    }

    /// Labels are numbers, to be looked up in an OpenFST symbol table; `0` is the empty one.
    pub fn symbols(self, table: impl AsRef<[u8]>) -> Result<Self, Error> {
        let mut symbols = Map::default();
        for (line, fields) in records(&decode(table.as_ref())?) {
            let entry = if let [symbol, number] = fields[..] {
                number.parse().ok().zip(Some(symbol))
            } else {
                None
            };
            let (number, symbol) = entry
                .ok_or_else(|| fault(line, "a symbol table's line is a symbol and a number"))?;
            if !symbols.insert_new(number, String::from(symbol)) {
                return Err(fault(line, format!("the symbol table has the number {number} twice")));
            }
        }
        Ok(Self { labels: Labels::Table(symbols), ..self })
    }

    /// The bytes of a file or stream, reading no more than one past the size limit.
    pub fn load(&self, source: impl Read) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        (source.take(self.max_bytes.saturating_add(1)).read_to_end(&mut bytes)).map_err(
            |error| Error::Att { line: None, reason: format!("cannot read the text: {error}") },
        )?;
        self.check_size(&bytes).map(|()| bytes)
    }

    fn check_size(&self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.len() as u64 <= self.max_bytes {
            return Ok(());
        }
        Err(Error::Att {
            line: None,
            reason: format!("the text is larger than the limit of {} bytes", self.max_bytes),
        })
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
        input: impl FnMut(&str) -> Option<I>,
        mut output: Option<impl FnMut(&str) -> Option<O>>,
    ) -> Result<Transducer<I, O>, Error> {
        self.check_size(text.as_ref())?;
        let (graph, [inputs, outputs]) = self.graph(&decode(text.as_ref())?, output.is_none())?;
        let (reads, input_numbers) = inputs.parse(input, "input")?;
        let (writes, output_numbers) = outputs.parse(|text| output.as_mut()?(text), "output")?;
        let graph = graph.renumber_letters(&input_numbers, &output_numbers).into_owned();
        Ok(Transducer::assemble(graph, reads, writes).sorted(true))
    }

    fn state(&self, line: usize, field: &str) -> Result<u32, Error> {
        if field == "--" {
            return Err(fault(line, "a second machine starts here; keep one machine to a file"));
        }
        if !field.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(fault(
                line,
                format!("{:?} is not a state number", field.chars().take(40).collect::<String>()),
            ));
        }
        (field.parse().ok().filter(|&state| state <= self.max_state)).ok_or_else(|| {
            fault(
                line,
                format!("the state number {field:.40} is above the limit of {}", self.max_state),
            )
        })
    }

    /// The lines, and the state of the first.
    fn lines<'a>(&self, text: &'a str) -> Result<(Vec<Line<'a>>, Option<u32>), Error> {
        let (mut lines, mut start) = (Vec::new(), None);
        let mut meter = Limits::new().meter();
        for (number, mut fields) in records(text) {
            meter.store(2 * size_of::<Line>() + size_of_val(&fields[1..]))?;
            let from = self.state(number, fields[0])?;
            start.get_or_insert(from);
            let arc = match fields[..] {
                // OpenFST lists a state that has no arcs and is not final with the weight "never".
                [_, last] if weight(last) == Some(f64::INFINITY) => continue,
                [_] => None,
                [_, last] => require_neutral(number, last).map(|()| None)?,
                _ if fields.len() > 5 => {
                    return Err(fault(number, "a line has at most five fields"));
                }
                _ => Some((self.state(number, fields[1])?, fields.split_off(2))),
            };
            lines.push(Line { number, from, arc });
        }
        Ok((lines, start))
    }

    fn meaning(&self, line: usize, field: &str) -> Result<Meaning, Error> {
        let number = || {
            field.parse().map_err(|_| fault(line, format!("the label `{field}` is not a number")))
        };
        let symbol = match &self.labels {
            Labels::Symbols => field,
            _ if number()? == 0 => return Ok(Meaning::Empty),
            Labels::Numbers => field,
            Labels::Table(table) => (table.get(&number()?)).ok_or_else(|| {
                fault(line, format!("the label {field} is not in the symbol table"))
            })?,
        };
        match symbol {
            "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@" if self.alphabet.is_none() => Err(fault(
                line,
                format!("`{symbol}` stands for any other letter, so give an alphabet"),
            )),
            "@_IDENTITY_SYMBOL_@" => Ok(Meaning::Same),
            "@_UNKNOWN_SYMBOL_@" => Ok(Meaning::Any),
            _ if EMPTY_LABELS.contains(&symbol) => Ok(Meaning::Empty),
            _ if matches!(
                symbol.as_bytes(),
                [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
            ) =>
            {
                Err(fault(
                    line,
                    format!("`{symbol}` is a flag diacritic; run foma's `eliminate flags` first"),
                ))
            }
            _ => Ok(Meaning::Letter(symbol::decode(symbol))),
        }
    }

    fn graph(&self, text: &str, wants_automaton: bool) -> Result<(Graph, [Side; 2]), Error> {
        let (lines, start) = self.lines(text)?;
        let labels = if has_one_label(&lines, wants_automaton) { 1 } else { 2 };
        let mut meanings = Map::default();
        let mut numbers: Vec<_> = start.into_iter().collect();
        for Line { number, from, arc } in &lines {
            numbers.push(*from);
            let Some((to, fields)) = arc else { continue };
            numbers.push(*to);
            fields.iter().skip(labels).try_for_each(|field| require_neutral(*number, field))?;
            for field in fields.iter().take(labels) {
                if meanings.get(field).is_none() {
                    meanings.insert_new(*field, self.meaning(*number, field)?);
                }
            }
        }
        let numbers = distinct(numbers);
        let dense = numbers.last().is_none_or(|&last| last as usize + 1 == numbers.len());
        let id = |number| {
            StateId::new(if dense {
                number as usize
            } else {
                numbers.partition_point(|&n| n < number)
            })
        };

        let mut graph = Graph::new(Limits::new());
        for number in &numbers {
            let state = graph.add_state();
            graph.set_name(state, (!dense).then(|| format!("{number}")).as_deref());
        }
        graph.initial.extend(start.map(id));
        let [mut inputs, mut outputs] = [Side::default(), Side::default()];
        let mut others = distinct(self.alphabet.iter().flatten());
        others.iter().for_each(|letter| _ = inputs.label(Some(letter), 0));
        let mentioned = distinct(meanings.entries().iter().filter_map(|(_, meaning)| {
            if let Meaning::Letter(letter) = meaning { Some(letter) } else { None }
        }));
        others.retain(|letter| mentioned.binary_search(letter).is_err());
        let mut meter = graph.limits.meter();
        for Line { number, from, arc } in &lines {
            let Some((to, fields)) = arc else {
                graph[id(*from)].accept = Some(Label::EMPTY);
                continue;
            };
            let meaning = |field: &str| meanings.get(field).unwrap_or(&Meaning::Empty);
            let (read, written) =
                (meaning(fields[0]), meaning(fields[labels.min(fields.len()) - 1]));
            if read != written
                && (wants_automaton || *read == Meaning::Same || *written == Meaning::Same)
            {
                return Err(fault(*number, "this line must write what it reads"));
            }
            let unlike = *read == Meaning::Any && *written == Meaning::Any && !wants_automaton;
            for input in choices(read, &others) {
                let copies = wants_automaton || *read == Meaning::Same;
                for output in if copies { vec![input] } else { choices(written, &others) } {
                    meter.store(4 * size_of::<Edge>())?;
                    if !(unlike && input == output) {
                        let output = outputs.label(output.filter(|_| !wants_automaton), *number);
                        graph[id(*from)].edges.push(Edge {
                            input: inputs.label(input, *number),
                            output,
                            to: id(*to),
                        });
                    }
                }
            }
        }
        graph.tidy();
        Ok((graph, [inputs, outputs]))
    }
}

/// The letters that a label stands for; `None` is the empty label.
fn choices<'a>(meaning: &'a Meaning, others: &[&'a String]) -> Vec<Option<&'a String>> {
    match meaning {
        Meaning::Empty => vec![None],
        Meaning::Letter(letter) => vec![Some(letter)],
        Meaning::Same | Meaning::Any => others.iter().copied().map(Some).collect(),
    }
}

impl Default for AttReader {
    fn default() -> Self {
        Self::new()
    }
}

impl<I: Symbol, O: Symbol> Transducer<I, O> {
    /// The machine in AT&T text, as OpenFST, foma and HFST write it, in UTF-8 or UTF-16. See
    /// [`AttReader`] for the format and for options.
    pub fn from_att(text: impl AsRef<[u8]>) -> Result<Self, Error> {
        AttReader::new().parse(text)
    }
}
