//! The signature and the documentation of each method, which a machine and its stand-in share.

use crate::kernels::Timing;
use crate::plan::{Call, Group, Item, Plan, Target};

/// The names and types in one machine's code.
pub(super) struct Names {
    pub machine: String,
    /// The machine's name in lower case, for functions of its own.
    pub stem: String,
    pub input: String,
    pub output: String,
    /// The type of a state's number, and that of `#[states]`.
    pub number: &'static str,
    pub state: String,
    /// The scalars that `recode_rows_*` takes.
    pub rows: String,
    pub target: Target,
}

/// The smallest type that numbers so many states.
pub(super) fn number_type(states: usize) -> &'static str {
    match states {
        ..=0x100 => "u8",
        0x101..=0x1_0000 => "u16",
        _ => "u32",
    }
}

fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for letter in name.trim_start_matches("r#").trim_start_matches("__Fsm").chars() {
        if letter.is_uppercase() && !snake.is_empty() && !snake.ends_with('_') {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake.trim_start_matches('_').into()
}

impl Names {
    pub fn of(plan: &Plan, name: &str, target: Target) -> Self {
        let stepper = plan.spelled.stepper();
        Self {
            machine: name.into(),
            stem: snake_case(name),
            input: stepper.input_type.into(),
            output: stepper.output_type.into(),
            number: number_type(plan.spelled.state_names.len()),
            state: plan
                .spelled
                .built
                .named_states
                .as_ref()
                .map(|named| named.ty.clone())
                .unwrap_or_default(),
            rows: plan.recoding.as_ref().map_or(0, |recoding| recoding.recoder.rows).to_string(),
            target,
        }
    }

    fn call(&self, call: Call) -> String {
        let (name, unit, output) = (call.name(), call.layout.unit_bits(), &self.output);
        let scalar = if call.into { format!("&[u{unit}]") } else { format!("&[u{unit}; LEN]") };
        let scalars = match call.group {
            Group::Single => format!("scalar: {scalar}"),
            Group::Pair => format!("first: {scalar}, second: {scalar}"),
            Group::Rows if call.into => format!("scalars: &[{scalar}; {}]", self.rows),
            Group::Rows => format!("scalars: &[[u{unit}; LEN]; {}]", self.rows),
        };
        let qualifier = if call.timing == Timing::Variable { "const " } else { "" };
        match call.into {
            true => format!(
                "{qualifier}fn {name}(\n{scalars}, bits: usize, digits: &mut [{output}],\n) -> Result<usize, RunError>"
            ),
            false => format!(
                "{qualifier}fn {name}<const LEN: usize, const N: usize>({scalars}) -> [{output}; N]"
            ),
        }
    }

    /// Without its visibility. `None` for a trait.
    pub fn signature(&self, item: Item) -> Option<String> {
        let Self { input, output, state, .. } = self;
        let word = format!("Result<&'static [{output}], RunError>");
        Some(match item {
            Item::States => "const STATES: usize".into(),
            Item::Table => format!("const TABLE: &'static Table<{input}, {output}>"),
            Item::New => "const fn new() -> Self".into(),
            Item::Step => format!("const fn step(&mut self, letter: {input}) -> {word}"),
            Item::Finish => format!("const fn finish(self) -> {word}"),
            Item::Accepts => format!("const fn accepts(input: &[{input}]) -> bool"),
            Item::AcceptsStr => "const fn accepts_str(text: &str) -> bool".into(),
            Item::Feed => format!(
                "const fn feed(&mut self, input: &[{input}], output: &mut [{output}]) -> Fed"
            ),
            Item::Run => format!(
                "const fn run(input: &[{input}], output: &mut [{output}]) -> Result<usize, RunError>"
            ),
            Item::Iter if self.target == Target::Macro => {
                format!(
                    "fn iter<__Letters: IntoIterator<Item = {input}>>(input: __Letters) -> Iter<Self, __Letters::IntoIter>"
                )
            }
            Item::Iter => format!(
                "fn iter(input: impl IntoIterator<Item = {input}>) -> impl Iterator<Item = Result<{output}, RunError>>"
            ),
            Item::MaxOutputLen => "const fn max_output_len(letters: usize) -> usize".into(),
            Item::State => "const fn state(self) -> usize".into(),
            Item::Resume => "const fn resume(state: usize) -> Option<Self>".into(),
            Item::StateName => "const fn state_name(self) -> &'static str".into(),
            Item::Current => format!("const fn current(self) -> {state}"),
            Item::At => format!("const fn at(state: {state}) -> Option<Self>"),
            Item::RecodedLen => "const fn recoded_len(bits: usize) -> usize".into(),
            Item::Recode(call) => self.call(call),
            Item::MachineTrait | Item::RecoderTrait(_) => return None,
        })
    }

    /// A public method or constant, with its documentation and attributes.
    pub fn member(&self, item: Item, doc: &str, body: &str) -> String {
        let mut comment = String::new();
        for line in doc.lines() {
            comment += format!("/// {}", line.trim()).trim_end();
            comment.push('\n');
        }
        let signature = self.signature(item).unwrap_or_default();
        if matches!(item, Item::States | Item::Table) {
            return format!("{comment}pub {signature} = {body};");
        }
        // Long loops are compiled once, in the crate that defines the machine.
        let is_small = !matches!(
            item,
            Item::Accepts
                | Item::AcceptsStr
                | Item::Feed
                | Item::Run
                | Item::RecodedLen
                | Item::MaxOutputLen
        );
        let inline = if is_small { "#[inline]\n" } else { "" };
        // A `Result`, a `Fed` and an iterator say so themselves.
        let is_marked = matches!(
            item,
            Item::Step
                | Item::Finish
                | Item::Feed
                | Item::Run
                | Item::Iter
                | Item::Recode(Call { into: true, .. })
        );
        let must_use = if is_marked { "" } else { "#[must_use]\n" };
        format!("{comment}{inline}{must_use}pub {signature} {{\n{body}\n}}")
    }
}

/// The documentation of what is the same for every machine.
pub(super) fn doc(item: Item) -> &'static str {
    match item {
        Item::States => "The number of states.",
        Item::Table => "The machine as data.",
        Item::New => "A run that has read nothing.",
        Item::Step => {
            "Reads a letter, and gives what that writes.\n\n# Errors\n\nIf the machine refuses the letter. The state then stays as it was."
        }
        Item::Finish => {
            "Ends the input, and gives the final output.\n\n# Errors\n\nIf the state is not final."
        }
        Item::Accepts => "Whether the machine accepts a word.",
        Item::AcceptsStr => "Whether the machine accepts the characters of a string.",
        Item::Feed => {
            "Reads a piece of the input, and writes its output to the start of `output`. A letter is read only if\n\
             all that it writes fits. Whatever made it stop, the run can go on with the letters that were not read."
        }
        Item::Run => {
            "Runs a whole word, final output included, and gives the number of letters written.\n\n\
             # Errors\n\nIf the word is rejected, or its output does not fit."
        }
        Item::Iter => {
            "The output, letter by letter, reading no more input than it must. An error ends it."
        }
        Item::MaxOutputLen => {
            "A buffer of this length is enough for `run` on at most `letters` letters."
        }
        Item::State => {
            "The number of the present state, from which `resume` goes on. It depends only on what the machine\n\
             does, and on the order of its alphabet."
        }
        Item::Resume => "A run in the state of this number, or `None` if there is no such state.",
        Item::StateName => {
            "The name of the present state. Merged states have the name of the one that is reached first."
        }
        Item::Current => "The present state.",
        Item::At => "A run in this state, or `None` if the machine does not have it.",
        Item::RecodedLen => {
            "One past the highest place at which a scalar of `bits` bits can have a digit other than zero."
        }
        Item::Recode(_) | Item::MachineTrait | Item::RecoderTrait(_) => "",
    }
}

/// An expression for the error of this kind.
pub(super) fn error(kind: &str) -> String {
    format!("Err(RunError::of(RunErrorKind::{kind}))")
}
