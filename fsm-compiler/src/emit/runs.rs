//! The methods that run a machine letter by letter, or show its states.

use proc_macro2::Literal;

use super::signatures::{Names, doc, error};
use crate::kernels::blocks::BLOCK;
use crate::kernels::{Helper, Helpers, PUT, Source, Stepper, arms, list};
use crate::plan::{Item, Items, Plan, Target};

const FIRST_CHAR: Helper = Helper {
    name: "first_char",
    needs: &[],
    source: Source::Text("
/// The first character of some valid UTF-8, and the rest. `str::chars` is not `const`.
#[inline]
pub(super) const fn first_char(text: &[u8]) -> Option<(char, &[u8])> {
    const fn low(byte: u8) -> u32 {
        byte as u32 & 0x3f
    }
    let (code, rest) = match *text {
        [a @ ..0x80, ref rest @ ..] => (a as u32, rest),
        [a @ ..0xe0, b, ref rest @ ..] => (((a as u32 & 0x1f) << 6) | low(b), rest),
        [a @ ..0xf0, b, c, ref rest @ ..] => (((a as u32 & 0x0f) << 12) | (low(b) << 6) | low(c), rest),
        [a, b, c, d, ref rest @ ..] => (((a as u32 & 0x07) << 18) | (low(b) << 12) | (low(c) << 6) | low(d), rest),
        _ => return None,
    };
    match char::from_u32(code) {
        Some(letter) => Some((letter, rest)),
        None => None,
    }
}"),
};

const PUT_WORD: Helper = Helper {
    name: "put_word",
    needs: &[],
    source: Source::Text("
/// Copies as much of a step's `word` as fits to `output[at..]`. The saturating sum keeps the compiler from
/// calling `memcpy`, which takes longer than a plain loop for so few letters.
#[inline(always)]
pub(super) const fn put_word<T: Copy>(output: &mut [T], at: usize, word: &[T]) {
    let mut done = 0;
    while done < word.len() && at.saturating_add(done) < output.len() {
        output[at.saturating_add(done)] = word[done];
        done += 1;
    }
}"),
};

/// The numbers as byte strings: the highest byte of each, then the next byte of each, and so on.
fn planes(numbers: &[usize]) -> String {
    let bytes =
        numbers.iter().max().and_then(|most| most.checked_ilog(256)).map_or(0, |top| top + 1);
    let plane = |byte: u32| {
        Literal::byte_string(&Vec::from_iter(
            numbers.iter().map(|number| (number >> (8 * byte)) as u8),
        ))
    };
    list((0..bytes).rev().map(plane))
}

/// A slice for each letter of a larger alphabet would take rustc seconds.
const MOST_LETTERS_AS_WORDS: usize = 256;

/// The words that a table lists, and the number that it has for each of the machine's words.
fn table_words(machine: &Stepper) -> (Vec<String>, Vec<usize>) {
    let (words, mut listed) = (&machine.numbered.words, Vec::new());
    let is_listed =
        |word: &[usize]| word.len() != 1 || machine.outputs.len() <= MOST_LETTERS_AS_WORDS;
    let mut numbers = vec![0; words.len()];
    for (at, word) in words.iter().enumerate() {
        if is_listed(word) {
            numbers[at] = listed.len();
            listed.push(machine.word(at));
        }
    }
    for (at, word) in words.iter().enumerate() {
        if !is_listed(word) {
            numbers[at] = listed.len() + word[0];
        }
    }
    (listed, numbers)
}

fn table(plan: &Plan, names: &Names) -> String {
    let (machine, Names { input, output, .. }) = (plan.spelled.stepper(), names);
    let (numbered, (listed, numbers)) = (machine.numbered, table_words(&machine));
    let (mut starts, mut letters, mut targets, mut words) =
        (vec![0], Vec::new(), Vec::new(), Vec::new());
    for moves in &numbered.moves {
        for step in moves {
            letters.push(step.letter);
            targets.push(step.to);
            words.push(numbers[step.word]);
        }
        starts.push(letters.len());
    }
    format!(
        "{{
            static TABLE: Table<{input}, {output}> = Table::from_parts(Parts {{
                inputs: &{},
                outputs: &{},
                words: &{},
                starts: &{},
                letters: &{},
                targets: &{},
                writes: &{},
                finals: &{},
                names: &NAMES,
            }});
            &TABLE
        }}",
        list(machine.input_texts),
        list(machine.output_texts),
        list(&listed),
        list(&starts),
        planes(&letters),
        planes(&targets),
        planes(&words),
        list(
            numbered.finals.iter().map(|word| word.map_or(u32::MAX as usize, |word| numbers[word]))
        ),
    )
}

/// The static list of the states' names.
pub(super) fn state_names(plan: &Plan) -> String {
    let names = &plan.spelled.state_names;
    format!(
        "static NAMES: [&str; {}] = {};",
        names.len(),
        list(names.iter().map(|name| format!("{name:?}")))
    )
}

fn step(plan: &Plan, names: &Names, helpers: &mut Helpers) -> String {
    let (machine, refuse) = (plan.spelled.stepper(), "return REFUSED");
    if machine.numbered.moves.iter().all(Vec::is_empty) {
        return format!("let _ = (self, letter);\n{}", error("Refused"));
    }
    let Names { number, output, .. } = names;
    let next = match &plan.arms {
        Some(arms) => {
            let favours_first = plan.blocks.steps_between_runs_in(arms::FIRST_STATES);
            arms.print(&machine, refuse, favours_first, helpers)
        }
        None => format!(
            "match Self::TABLE.transition(self.state as usize, {}) {{
                Some((next, output)) => (next as {number}, output),
                None => {refuse},
            }}",
            arms::print_place(&machine, refuse)
        ),
    };
    format!(
        "const REFUSED: Result<&[{output}], RunError> = {};
        let (next, output): ({number}, &'static [{output}]) = {next};
        self.state = next;
        Ok(output)",
        error("Refused")
    )
}

fn finish(plan: &Plan) -> String {
    let unfinished = error("Unfinished");
    match plan.arms {
        Some(_) => arms::print_finish(&plan.spelled.stepper(), &unfinished),
        None => format!(
            "match Self::TABLE.final_output(self.state as usize) {{\nSome(output) => Ok(output),\nNone => {unfinished},\n}}"
        ),
    }
}

/// The most letters that are read one at a time between two tries of a block.
const LONGEST_STRETCH: usize = 64 * BLOCK;

/// A loop over the `input`. `blocks` moves `read` on by whole blocks, and `letters` moves it on to `end`.
fn read_all(blocks: Option<&str>, letters: &str) -> String {
    let Some(blocks) = blocks else {
        return format!("let end = input.len();\n{letters}");
    };
    format!(
        "let mut stretch = 0;
        // Takes whole blocks for as long as that works, and then a stretch of letters one at a time.
        while read < input.len() {{
            let start = read;
            {blocks}
            // The longer no block was taken, the longer the stretch before the next try.
            if read > start {{
                stretch = SHORTEST_STRETCH;
            }} else if stretch < LONGEST_STRETCH {{
                stretch += SHORTEST_STRETCH;
            }}
            let end = read.saturating_add(stretch);
            let end = if end < input.len() {{ end }} else {{ input.len() }};
            {letters}
        }}"
    )
}

/// The constants that [`read_all`] needs with blocks.
fn stretches(has_blocks: bool) -> String {
    match has_blocks {
        true => format!(
            "const SHORTEST_STRETCH: usize = {BLOCK};\nconst LONGEST_STRETCH: usize = {LONGEST_STRETCH};\n"
        ),
        false => String::new(),
    }
}

fn accepts(has_blocks: bool) -> String {
    let blocks = "read += machine.skip_blocks(input.split_at(read).1);";
    let step_all = "// Reads one letter at a time.
        while let Some((&letter, later)) = letters.split_first() {
            if machine.step(letter).is_err() {
                return false;
            }
            letters = later;
        }";
    if !has_blocks {
        return format!(
            "let (mut machine, mut letters) = (Self::new(), input);\n{step_all}\nmachine.finish().is_ok()"
        );
    }
    let stretch = format!(
        "let Some((_, mut letters)) = input.split_at(end).0.split_at_checked(read) else {{ break }};
        {step_all}
        read = end;"
    );
    format!(
        "{}let (mut machine, mut read) = (Self::new(), 0);\n{}\nmachine.finish().is_ok()",
        stretches(true),
        read_all(Some(blocks), &stretch)
    )
}

fn feed(has_blocks: bool, helpers: &mut Helpers) -> String {
    let blocks = "if let Some((_, free)) = output.split_at_mut_checked(written) {
            let fed = self.feed_blocks(input.split_at(read).1, free);
            (read, written) = (read + fed.0, written + fed.1);
        }";
    let stretch = format!(
        "// Reads one letter at a time.
        while read < end {{
            let mut next = *self;
            let Ok(word) = next.step(input[read]) else {{ return Fed::new(read, written, Stop::Refused) }};
            if word.len() > output.len().saturating_sub(written) {{
                return Fed::new(read, written, Stop::OutputFull);
            }}
            kernels::{}(output, written, word);
            (*self, read, written) = (next, read + 1, written + word.len());
        }}",
        helpers.need(&PUT_WORD, "")
    );
    format!(
        "{}let (mut read, mut written): (usize, usize) = (0, 0);\n{}\nFed::new(read, written, Stop::InputEnded)",
        stretches(has_blocks),
        read_all(has_blocks.then_some(blocks), &stretch)
    )
}

fn run(helpers: &mut Helpers) -> String {
    format!(
        "let mut machine = Self::new();
        let fed = machine.feed(input, output);
        let error = match (fed.stop, machine.finish()) {{
            (Stop::InputEnded, Ok(word)) if word.len() <= output.len().saturating_sub(fed.written) => {{
                kernels::{}(output, fed.written, word);
                return Ok(fed.written + word.len());
            }}
            (Stop::InputEnded, Err(error)) => error,
            (Stop::Refused, _) => RunError::of(RunErrorKind::Refused),
            _ => RunError::of(RunErrorKind::BufferTooSmall),
        }};
        Err(error.at(fed.read))",
        helpers.need(&PUT, "")
    )
}

/// The runtime's `Iter`, for a file that has no runtime.
const ITER: &str = "let (mut input, mut machine) = (input.into_iter(), Some(Self::new()));
    let (mut pending, mut read) = ([].iter(), 0_usize);
    // Reads letters until one writes something.
    ::core::iter::from_fn(move || loop {
        if let Some(&letter) = pending.next() {
            return Some(Ok(letter));
        }
        let running = machine.as_mut()?;
        let written = match input.next() {
            Some(letter) => running.step(letter),
            None => machine.take()?.finish(),
        };
        match written {
            Ok(word) => (pending, read) = (word.iter(), read.saturating_add(1)),
            Err(error) => {
                machine = None;
                return Some(Err(error.at(read)));
            }
        }
    })";

/// `current` and `at`.
fn named_state(plan: &Plan, item: Item) -> String {
    let values = plan.spelled.built.named_states.as_ref().map_or(&[][..], |named| &named.values);
    if item == Item::At {
        let arms: String = values
            .iter()
            .enumerate()
            .map(|(state, value)| format!("{value} => Some(Self {{ state: {state} }}),\n"))
            .collect();
        return format!("match state {{\n{arms}_ => None,\n}}");
    }
    // No run is in a state past the last, unless it was read from forged data.
    let arm = |(state, value): (usize, _)| match state + 1 == values.len() {
        true => format!("_ => {value},\n"),
        false => format!("{state} => {value},\n"),
    };
    format!("match self.state {{\n{}}}", values.iter().enumerate().map(arm).collect::<String>())
}

pub(super) fn print(
    plan: &Plan,
    names: &Names,
    items: &Items,
    helpers: &mut Helpers,
) -> Vec<String> {
    let machine = plan.spelled.stepper();
    let (states, Names { input, output, number, .. }) = (machine.state_names.len(), names);
    let reads_blocks = items.contains(&Item::Accepts) || items.contains(&Item::Feed);
    let blocks = reads_blocks.then(|| plan.blocks.printer(&machine, &names.stem, helpers));
    let (mut methods, mut private) = (Vec::new(), Vec::new());
    for &item in items {
        let body = match item {
            Item::States => states.to_string(),
            Item::Table => table(plan, names),
            Item::New => "Self { state: 0 }".into(),
            Item::Step => step(plan, names, helpers),
            Item::Finish => finish(plan),
            Item::Accepts => {
                let skip = blocks.as_ref().and_then(|blocks| blocks.skip(helpers));
                private.extend(skip.iter().map(|body| {
                    let doc = "/// Reads whole blocks, and gives the number of letters read.";
                    format!("{doc}\n#[inline]\nconst fn skip_blocks(&mut self, input: &[{input}]) -> usize {{\n{body}\n}}")
                }));
                accepts(skip.is_some())
            }
            Item::AcceptsStr => format!(
                "let (mut machine, mut rest) = (Self::new(), text.as_bytes());
                while let Some((letter, later)) = kernels::{}(rest) {{
                    if machine.step(letter).is_err() {{
                        return false;
                    }}
                    rest = later;
                }}
                machine.finish().is_ok()",
                helpers.need(&FIRST_CHAR, "")
            ),
            Item::Feed => {
                let fast = blocks.as_ref().and_then(|blocks| blocks.feed(helpers));
                private.extend(fast.iter().map(|body| {
                    let doc = "/// Reads whole blocks, and gives the numbers of letters read and written.";
                    let signature = format!("const fn feed_blocks(&mut self, input: &[{input}], output: &mut [{output}]) -> (usize, usize)");
                    format!("{doc}\n#[inline]\n{signature} {{\n{body}\n}}")
                }));
                feed(fast.is_some(), helpers)
            }
            Item::Run => run(helpers),
            Item::Iter if names.target == Target::Macro => "<Self as Machine>::iter(input)".into(),
            Item::Iter => ITER.into(),
            Item::MaxOutputLen => plan
                .max_output_len
                .as_ref()
                .map(|length| length.print("letters", helpers))
                .unwrap_or_default(),
            Item::State => "self.state as usize".into(),
            Item::Resume => format!(
                "if state < Self::STATES {{ Some(Self {{ state: state as {number} }}) }} else {{ None }}"
            ),
            Item::StateName => {
                // In the macro, `TABLE` has the same list, which stands beside both.
                let own = if names.target == Target::File {
                    state_names(plan) + "\n"
                } else {
                    String::new()
                };
                format!(
                    "{own}if (self.state as usize) < NAMES.len() {{ NAMES[self.state as usize] }} else {{ \"\" }}"
                )
            }
            Item::Current | Item::At => named_state(plan, item),
            Item::RecodedLen | Item::Recode(_) | Item::MachineTrait | Item::RecoderTrait(_) => {
                continue;
            }
        };
        methods.push(names.member(item, doc(item), &body));
    }
    methods.extend(private);
    methods
}
