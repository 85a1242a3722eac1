//! What the kernels print with.
//!
//! Printed code is plain text. Its lines need no indentation, which is added for a file. Loops that
//! several machines can share are [`Helper`]s, and are printed once, in a module called `kernels`.

use std::fmt::Display;

use fsm_runtime::__private::Collect;

use super::scalar::BITS_AT;
use super::{Destination, Digit, Recoder, Timing};

/// A function of the module `kernels`. In its name and text, `$D` stands for the digit type.
pub struct Helper {
    pub name: &'static str,
    pub needs: &'static [&'static Helper],
    pub source: Source<&'static str>,
}

pub enum Source<T> {
    /// The runtime's module `kernels` has the function.
    Runtime,
    Text(T),
}

impl Helper {
    pub const fn of_runtime(name: &'static str, needs: &'static [&'static Self]) -> Self {
        Self { name, needs, source: Source::Runtime }
    }
}

/// The functions of the module `kernels`, in the order of their first use.
#[derive(Default)]
pub struct Helpers(Vec<(String, Source<String>)>);

impl Helpers {
    /// Has the helper printed, and gives its name.
    pub fn need(&mut self, helper: &Helper, digit: &str) -> String {
        let name = helper.name.replace("$D", digit);
        if !self.has(&name) {
            let source = match helper.source {
                Source::Runtime => Source::Runtime,
                Source::Text(text) => Source::Text(text.replace("$D", digit)),
            };
            self.0.push((name.clone(), source));
            for needed in helper.needs {
                self.need(needed, digit);
            }
        }
        name
    }

    /// Adds a function of one machine's own. `text` is given its name, which starts with `stem`.
    pub fn define(&mut self, stem: &str, text: impl FnOnce(&str) -> String) -> String {
        let name = self.free_name(stem);
        self.add(&name, text(&name));
        name
    }

    /// Adds a function that is not there yet.
    pub fn add(&mut self, name: &str, text: String) {
        self.0.push((name.into(), Source::Text(text)));
    }

    fn free_name(&self, stem: &str) -> String {
        let (mut name, mut count) = (stem.to_owned(), 1);
        while self.has(&name) {
            count += 1;
            name = format!("{stem}_{count}");
        }
        name
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(known, _)| known == name)
    }

    /// Each with its name.
    pub fn all(&self) -> &[(String, Source<String>)] {
        &self.0
    }
}

/// The statements that write the digits of `scalar` or `scalars`, which have `bits` bits, to `digits`.
/// That buffer holds zeros, and has room for every digit that is not zero.
pub struct Body {
    pub statements: String,
    /// The final output, if the statements leave it to be written: its place, and its digits.
    pub ending: Option<(String, Vec<String>)>,
    /// An expression for all digits as an array of `N`, if the kernel has a loop for that [`Destination`].
    pub array: Option<String>,
}

impl Body {
    /// For statements that write the final output too.
    pub fn whole(statements: String) -> Self {
        Self { statements, ending: None, array: None }
    }

    /// For statements that leave the final output, which has these `digits`, to be written at `place`.
    pub fn with_ending(statements: String, place: String, digits: Vec<String>) -> Self {
        Self { statements, ending: Some((place, digits)), array: None }
    }

    /// For a call that gives the number of digits written, and a final output of `len` digits.
    pub fn from_call(call: &str, len: usize) -> Self {
        if len == 0 {
            return Self::with_ending(format!("{call};"), String::new(), Vec::new());
        }
        let ending = texts(len, &|at| format!("end.1[{at}]"));
        Self::with_ending(format!("let end = {call};"), "end.0".into(), ending)
    }
}

pub struct Printer<'a> {
    pub recoder: &'a Recoder,
    pub timing: Timing,
    /// Those of the calls that are to be printed.
    pub destinations: &'a [Destination],
    /// The machine's name in lower case.
    pub stem: &'a str,
    pub helpers: &'a mut Helpers,
}

impl Printer<'_> {
    /// Has the helper printed for this machine's digit type, and gives its name.
    pub fn need(&mut self, helper: &Helper) -> String {
        self.helpers.need(helper, &self.recoder.digit_type())
    }

    /// Has what the stores of a [`Destination`] call printed.
    pub fn need_stores(&mut self) {
        if self.destinations.contains(&Destination::Buffer) {
            self.need(&PUT_BLOCK);
        }
    }

    /// The parameters that every function of a kernel starts with.
    fn parameters(&self) -> String {
        match self.recoder.rows {
            1 => "scalar: Scalar<'_>, bits: usize".into(),
            rows => format!("scalars: [Scalar<'_>; {rows}], bits: usize"),
        }
    }

    /// A name that is still free, for something of this machine's own.
    fn own_name(&self, suffix: &str) -> String {
        let timing = if self.timing == Timing::Variable { "_vartime" } else { "" };
        self.helpers.free_name(&format!("recode_{}{suffix}{timing}", self.stem))
    }

    /// Adds a function of this machine's own, which takes `extra` parameters after the usual ones, and
    /// gives its path.
    pub fn define(&mut self, doc: &str, extra: &str, gives: &str, body: &str) -> String {
        let (name, parameters) = (self.own_name(""), self.parameters());
        let digit = self.recoder.digit_type();
        let gives = if gives.is_empty() { String::new() } else { format!(" -> {gives}") };
        let text = format!(
            "/// {doc}
            #[inline(always)]
            pub(super) const fn {name}({parameters}, digits: &mut [{digit}]{extra}){gives} {{
                {}
            }}",
            body.trim()
        );
        self.helpers.add(&name, text);
        format!("kernels::{name}")
    }

    /// Adds a table of this machine's own, and gives its name.
    pub fn define_table(&mut self, name: &str, doc: &str, ty: &str, entries: &[String]) -> String {
        let name = self.helpers.free_name(&format!("{name}_OF_{}", self.stem.to_uppercase()));
        let (len, entries) = (entries.len(), array(entries));
        self.helpers.add(&name, format!("/// {doc}\nstatic {name}: [{ty}; {len}] = {entries};"));
        name
    }

    /// Adds a function of this machine's own for each destination, with the statements for that.
    pub fn define_loops(&mut self, doc: &str, statements: &dyn Fn(Destination) -> String) -> Body {
        let (mut body, scalars) = (Body::whole(String::new()), self.scalars());
        if self.destinations.contains(&Destination::Buffer) {
            let function = self.define(doc, "", "", &statements(Destination::Buffer));
            body.statements = format!("{function}({scalars}, bits, digits);");
        }
        if self.destinations.contains(&Destination::Array) {
            let (name, parameters) = (self.own_name("_array"), self.parameters());
            let (digit, zero) = (self.recoder.digit_type(), self.recoder.spell(Digit::ZERO));
            let text = format!(
                "/// {doc}
                /// It never borrows its array, so that rustc need not copy that.
                #[inline(always)]
                pub(super) const fn {name}<const N: usize>({parameters}) -> [{digit}; N] {{
                    let mut digits = [{zero}; N];
                    {}
                    digits
                }}",
                statements(Destination::Array)
            );
            self.helpers.add(&name, text);
            body.array = Some(format!("kernels::{name}({scalars}, bits)"));
        }
        body
    }

    /// The name of the variable that holds the scalars.
    pub fn scalars(&self) -> &'static str {
        if self.recoder.rows == 1 { "scalar" } else { "scalars" }
    }

    /// An expression for the number of bits in so many letters.
    pub fn position(&self, letters: &str) -> String {
        match self.recoder.letter_bits {
            1 => letters.into(),
            bits => format!("{bits} * {letters}"),
        }
    }

    /// For each scalar, an expression for its 64 bits from letter number `letter` up.
    pub fn reads(&mut self, letter: &str) -> Vec<String> {
        let (bits_at, position) = (self.need(&BITS_AT), self.position(letter));
        match self.recoder.rows {
            1 => vec![format!("{bits_at}(scalar, bits, {position})")],
            rows => texts(rows, &|row| format!("{bits_at}(scalars[{row}], bits, {position})")),
        }
    }

    /// An expression for the number of letters.
    pub fn letters(&self) -> String {
        match self.recoder.letter_bits {
            1 => "bits".into(),
            bits => format!("bits.div_ceil({bits})"),
        }
    }

    /// A zero for making masks. In constant time the optimiser cannot see that it is one, so that it
    /// cannot recognise a mask as a choice and turn it into a branch.
    pub fn hidden_zero(&self) -> &'static str {
        if self.timing == Timing::Constant { "::core::hint::black_box(0)" } else { "0" }
    }

    pub fn word(&self, digits: &[Digit]) -> String {
        let digits = texts(digits.len(), &|at| self.recoder.spell(digits[at]));
        format!("[{}]", digits.join(", "))
    }

    /// An expression for a table's index, from the low `bits` bits of each of the `rows`.
    pub fn index(rows: &[String], bits: usize) -> String {
        let mask = (1u64 << bits) - 1;
        let parts = texts(rows.len(), &|row| match row * bits {
            0 => format!("({} & {mask:#x})", rows[row]),
            shift => format!("(({} & {mask:#x}) << {shift})", rows[row]),
        });
        if let [only] = &parts[..] {
            format!("{only} as usize")
        } else {
            format!("({}) as usize", parts.join(" | "))
        }
    }
}

/// The text for each number below `count`. Unlike `map` and `collect`, it is compiled once for all callers.
pub fn texts(count: usize, text: &dyn Fn(usize) -> String) -> Vec<String> {
    (0..count).map(text).collect_vec()
}

/// A tuple of several parts, or else the only one.
pub fn tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("({})", parts.join(", ")) }
}

/// The bits of a word, in groups of four digits.
pub fn word_literal(word: u64) -> String {
    let group = |shift: u32| (word >> shift) as u16;
    format!("0x{:04x}_{:04x}_{:04x}_{:04x}", group(48), group(32), group(16), group(0))
}

/// An array, on one line if it is short and otherwise on lines of about equal length.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut texts = Vec::new();
    for item in items {
        texts.push(item.to_string());
    }
    array(&texts)
}

/// [`list`], for items that are text already.
pub fn array(items: &[String]) -> String {
    const WIDTH: usize = 84;
    let (mut text, mut line_start) = (String::new(), 0);
    for item in items {
        if text.len() > line_start && text.len() - line_start + item.len() > WIDTH {
            text.pop();
            text.push('\n');
            line_start = text.len();
        }
        text.push_str(item);
        text.push_str(", ");
    }
    if line_start == 0 && text.len() <= WIDTH / 2 {
        return format!("[{}]", text.strip_suffix(", ").unwrap_or_default());
    }
    format!("[\n{}\n]", text.trim_end())
}

/// An expression for a table, for use in the module `kernels`. A long run of equal entries at its end, as
/// for the bytes past a small alphabet, is left for rustc to fill in.
pub fn table(entries: &[String], helpers: &mut Helpers) -> String {
    const SHORTEST_RUN: usize = 100;
    let mut listed = entries.len();
    while listed > 1 && entries[listed - 1] == entries[listed - 2] {
        listed -= 1;
    }
    if entries.len() - listed < SHORTEST_RUN {
        return array(entries);
    }
    format!("{}(&{})", helpers.need(&REPEAT_LAST, ""), array(&entries[..listed]))
}

const REPEAT_LAST: Helper = Helper::of_runtime("repeat_last", &[]);
pub const PUT: Helper = Helper::of_runtime("put", &[]);
pub const PUT_BLOCK: Helper = Helper::of_runtime("put_block", &[&PUT]);
