//! `step` and `finish` as a `match`, in which letters that behave alike share an arm.

use std::ops::Range;

use fsm_frontend::datum::Datum;
use fsm_runtime::__private::{Collect, Move};

use super::classes::Classes;
use super::printer::Helpers;
use super::{Stepper, WrongStep};

/// Fewer letters than this are clearer with an arm each than with a computed output.
const FEWEST_SHIFTED: usize = 3;

/// The first states, which `step` may test apart from the others. The compiler would merge a test for just
/// one back into its table of jumps.
pub const FIRST_STATES: usize = 2;
/// For fewer states the compiler makes no such table.
const FEWEST_JUMPS: usize = 4;

#[derive(Clone, Copy)]
enum Output {
    /// By its number.
    Word(usize),
    /// One letter, whose value is that of the letter read plus this.
    Shifted(i32),
}

struct Arm {
    /// Each pattern by the places of its first and last letter in the alphabet.
    patterns: Vec<(usize, usize)>,
    to: usize,
    output: Output,
}

pub struct Arms {
    /// By state. The first that matches a letter applies.
    arms: Vec<Vec<Arm>>,
    /// The values of the first and the last letter of the static array that shifted outputs point into.
    span: (i32, i32),
}

/// An integer, or the code of a character, if it is small enough to add to.
fn value(letter: &Datum) -> Option<i32> {
    match letter {
        Datum::Char(letter) => Some(*letter as i32),
        _ => letter.number().filter(|number: &i32| number.unsigned_abs() < 1 << 29),
    }
}

/// The values of an alphabet's letters, and whether each comes right after the one before it.
fn survey(alphabet: &[Datum]) -> (Vec<Option<i32>>, Vec<bool>) {
    let follows = |at: usize| {
        at > 0
            && !matches!(alphabet[at], Datum::Bool(_))
            && alphabet[at - 1].successor().as_ref() == Some(&alphabet[at])
    };
    (alphabet.iter().map(value).collect_vec(), (0..alphabet.len()).map(follows).collect_vec())
}

/// The least and the greatest value, if there are letters and each has one.
fn ends(values: &[Option<i32>]) -> Option<(i32, i32)> {
    let (mut least, mut greatest) = (i32::MAX, i32::MIN);
    for &value in values {
        (least, greatest) = (least.min(value?), greatest.max(value?));
    }
    (least <= greatest).then_some((least, greatest))
}

/// Adds a place that comes after all of those in the patterns.
fn add_place(patterns: &mut Vec<(usize, usize)>, place: usize, follows: &[bool]) {
    match patterns.last_mut() {
        Some((_, last)) if *last + 1 == place && follows[place] => *last = place,
        _ => patterns.push((place, place)),
    }
}

/// The fewest patterns that match the whole alphabet.
fn all_letters(follows: &[bool]) -> Vec<(usize, usize)> {
    let mut patterns = Vec::new();
    for place in 0..follows.len() {
        add_place(&mut patterns, place, follows);
    }
    patterns
}

/// The arms of a state, in the order of their first letters. `shifts` has the shift of each move that has
/// one, and `uses` counts the state's moves that write each word.
fn group(moves: &[Move], shifts: &[Option<i32>], uses: &[usize], follows: &[bool]) -> Vec<Arm> {
    // For each target and shift, the moves that would need an arm of their own without it.
    let (mut alike, mut spared) = (Classes::new(), vec![0; moves.len()]);
    for (step, shift) in moves.iter().zip(shifts) {
        let class =
            alike.add(&[step.to as u64, shift.map_or(u64::MAX, |shift| u64::from(shift as u32))]);
        spared[class] += usize::from(uses[step.word] == 1);
    }
    let (mut groups, mut arms) = (Classes::new(), Vec::new());
    for (at, step) in moves.iter().enumerate() {
        let class = alike.of_item[at];
        let (output, group) = match shifts[at] {
            Some(shift) if spared[class] >= FEWEST_SHIFTED => {
                (Output::Shifted(shift), groups.add(&[class as u64]))
            }
            _ => (Output::Word(step.word), groups.add(&[step.to as u64, step.word as u64])),
        };
        if group == arms.len() {
            arms.push(Arm { patterns: Vec::new(), to: step.to, output });
        }
        add_place(&mut arms[group].patterns, step.letter, follows);
    }
    arms
}

/// Moves the arm of the most letters to the end, and lets its ranges run over the letters of the others.
/// The common letters then take one path, with no branch on which of their ranges they are in.
fn close_gaps(arms: &mut Vec<Arm>, moves: &[Move], follows: &[bool]) {
    let letters =
        |arm: &Arm| arm.patterns.iter().map(|(first, last)| last - first + 1).sum::<usize>();
    let Some(widest) = (0..arms.len()).find(|&arm| 2 * letters(&arms[arm]) > moves.len()) else {
        return;
    };
    let own = &arms[widest].patterns;
    let mut read = Vec::new();
    for step in moves {
        add_place(&mut read, step.letter, follows);
    }
    // Within each range of letters that the state reads, from the arm's first letter to its last.
    let (mut closed, mut later) = (Vec::new(), &own[..]);
    for &(_, last) in &read {
        let inside;
        (inside, later) = later.split_at(later.partition_point(|pattern| pattern.1 <= last));
        if let (Some(lowest), Some(highest)) = (inside.first(), inside.last()) {
            closed.push((lowest.0, highest.1));
        }
    }
    if closed.len() < own.len() {
        let arm = arms.remove(widest);
        arms.push(Arm { patterns: closed, ..arm });
    }
}

impl Arms {
    /// `None` if it would take more than `most_patterns`.
    pub fn recognise(machine: &Stepper, most_patterns: usize) -> Option<Self> {
        let numbered = machine.numbered;
        let mut room = most_patterns.checked_sub(numbered.moves.len())?;
        let (inputs, follows) = survey(machine.inputs);
        let outputs = survey(machine.outputs).0;
        let span = ends(&outputs);
        // The array has every value between its ends, so those must not lie far apart.
        let span =
            span.filter(|(first, last)| (last - first) as usize <= 4 * machine.outputs.len() + 256);
        let shift = |step: &Move| match numbered.words[step.word][..] {
            [only] => span.and(Some(outputs[only]? - inputs[step.letter]?)),
            _ => None,
        };
        let mut arms = Vec::new();
        let mut uses = vec![0; numbered.words.len()];
        for moves in &numbered.moves {
            let mut shifts = Vec::new();
            for step in moves {
                uses[step.word] += 1;
                shifts.push(shift(step));
            }
            let mut own = group(moves, &shifts, &uses, &follows);
            for step in moves {
                uses[step.word] = 0;
            }
            close_gaps(&mut own, moves, &follows);
            room = room.checked_sub(own.iter().map(|arm| arm.patterns.len()).sum())?;
            arms.push(own);
        }
        Some(Self { arms, span: span.unwrap_or_default() })
    }

    /// `Ok` if the arms match just the letters that each state reads, and the first that matches does what
    /// the machine does.
    pub fn prove(&self, machine: &Stepper) -> Result<(), WrongStep> {
        let numbered = machine.numbered;
        let (inputs, follows) = survey(machine.inputs);
        // The last state in which an arm has matched each letter.
        let mut matched_in = vec![None; inputs.len()];
        for (state, arms) in self.arms.iter().enumerate() {
            let (wrong, mut matched) = (WrongStep { state }, 0);
            for &Arm { ref patterns, to, output } in arms {
                for &(first, last) in patterns {
                    // A range matches every value between its ends.
                    let inner =
                        follows.get(first + 1..last + 1).filter(|_| first <= last).ok_or(wrong)?;
                    if inner.contains(&false) {
                        return Err(wrong);
                    }
                    for (letter, &read) in (first..=last).zip(&inputs[first..]) {
                        if matched_in[letter].replace(state) == Some(state) {
                            continue;
                        }
                        matched += 1;
                        let step = numbered
                            .step(state, letter)
                            .filter(|step| step.to == to)
                            .ok_or(wrong)?;
                        let agrees = match (output, &numbered.words[step.word][..], read) {
                            (Output::Word(word), ..) => word == step.word,
                            (Output::Shifted(shift), &[only], Some(read)) => {
                                let written = read.saturating_add(shift);
                                (self.span.0..=self.span.1).contains(&written)
                                    && value(&machine.outputs[only]) == Some(written)
                            }
                            _ => false,
                        };
                        if !agrees {
                            return Err(wrong);
                        }
                    }
                }
            }
            // Each of those letters has a move, so no move is left out if the numbers agree.
            if matched != numbered.moves[state].len() {
                return Err(wrong);
            }
        }
        Ok(())
    }

    /// Has the function printed that gives one output letter as a static slice, and gives its path.
    fn one_letter(&self, machine: &Stepper, helpers: &mut Helpers) -> String {
        let (ty, (first, last)) = (machine.output_type, self.span);
        let name = format!("one_{ty}_from_{first}_to_{last}").replace('-', "minus_");
        let (count, value) = (last - first + 1, shifted("at as i32", first));
        let (blank, letter) = match ty {
            "char" => (
                "'\\0'",
                format!(
                    "match char::from_u32(({value}) as u32) {{ Some(letter) => letter, None => '\\0' }}"
                ),
            ),
            _ => ("0", format!("({value}) as {ty}")),
        };
        if !helpers.has(&name) {
            helpers.define(&name, |name| {
                format!(
                    "/// The word that has just the letter of this value.
                    #[inline]
                    pub(super) const fn {name}(value: i32) -> &'static [{ty}] {{
                        static LETTERS: [{ty}; {count}] = {{
                            let (mut letters, mut at) = ([{blank}; {count}], 0);
                            while at < {count} {{
                                letters[at] = {letter};
                                at += 1;
                            }}
                            letters
                        }};
                        let at = ({}) as usize;
                        if at < {count} {{ ::core::slice::from_ref(&LETTERS[at]) }} else {{ &[] }}
                    }}",
                    shifted("value", -first)
                )
            });
        }
        format!("kernels::{name}")
    }

    /// A `match` on `self.state` and `letter`, for these `states`. `body` gives the result of an arm, unless
    /// that is `otherwise`.
    fn print_match(
        &self,
        machine: &Stepper,
        states: Range<usize>,
        otherwise: &str,
        body: &mut dyn FnMut(&Arm) -> Option<String>,
    ) -> String {
        let mut code = String::from("match self.state {\n");
        for state in states {
            // An earlier arm may hide letters from a later one, so only the last ones can be left out.
            let (mut printed, mut needed) = (String::new(), 0);
            for arm in &self.arms[state] {
                let body = body(arm);
                printed +=
                    &print_arms(machine, &arm.patterns, body.as_deref().unwrap_or(otherwise));
                if body.is_some() {
                    needed = printed.len();
                }
            }
            if needed == 0 {
                continue;
            }
            if let Some(name) =
                machine.state_names.get(state).filter(|name| **name != state.to_string())
            {
                code += &format!("// {}\n", name.replace(char::is_control, " "));
            }
            let arms = &printed[..needed];
            code += &format!("{state} => match letter {{\n{arms}_ => {otherwise},\n}},\n");
        }
        code + &format!("_ => {otherwise},\n}}")
    }

    /// An expression for the next state and the output, or else `refuse`. With `favours_first`, the
    /// [`FIRST_STATES`] are reached by a branch, which is quicker than a jump through a table.
    pub fn print(
        &self,
        machine: &Stepper,
        refuse: &str,
        favours_first: bool,
        helpers: &mut Helpers,
    ) -> String {
        let mut body = |&Arm { to, output, .. }: &Arm| {
            Some(match output {
                Output::Word(word) => format!("({to}, {})", machine.word(word)),
                Output::Shifted(shift) => {
                    format!(
                        "({to}, {}({}))",
                        self.one_letter(machine, helpers),
                        shifted("letter as i32", shift)
                    )
                }
            })
        };
        let states = self.arms.len();
        if !favours_first || states < FEWEST_JUMPS {
            return self.print_match(machine, 0..states, refuse, &mut body);
        }
        format!(
            "if self.state < {FIRST_STATES} {{
                // Most letters are read here. A branch of their own spares them a jump through a table.
                {}
            }} else {{
                {}
            }}",
            self.print_match(machine, 0..FIRST_STATES, refuse, &mut body),
            self.print_match(machine, FIRST_STATES..states, refuse, &mut body),
        )
    }

    /// An `Option` of the next machine and its one output letter, for the arms that compute theirs. `None`
    /// if there are no such arms.
    pub fn print_computed(&self, machine: &Stepper) -> Option<String> {
        let mut is_used = false;
        let code = self.print_match(
            machine,
            0..self.arms.len(),
            "None",
            &mut |&Arm { to, output, .. }| {
                let Output::Shifted(shift) = output else { return None };
                let letter = match machine.output_type {
                    same if shift == 0 && same == machine.input_type => "letter".into(),
                    "char" => return None,
                    ty => format!("({}) as {ty}", shifted("letter as i32", shift)),
                };
                is_used = true;
                Some(format!("Some((Self {{ state: {to} }}, {letter}))"))
            },
        );
        is_used.then_some(code)
    }

    #[cfg(test)]
    pub fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        use super::tampering::entries;
        let mut all = entries![self.span];
        for Arm { patterns, to, output } in self.arms.iter_mut().flatten() {
            all.extend(entries![*patterns, *to]);
            all.extend(match output {
                Output::Word(word) => entries![*word],
                Output::Shifted(shift) => entries![*shift],
            });
        }
        all
    }
}

fn shifted(value: &str, shift: i32) -> String {
    match shift {
        0 => value.into(),
        1.. => format!("{value} + {shift}"),
        _ => format!("{value} - {}", -shift),
    }
}

/// Arms that give `body`. Letters with fields get one each, since clippy would have `(0, 0) | (0, 1)`
/// nested, and a crate may forbid allowing that.
fn print_arms(machine: &Stepper, patterns: &[(usize, usize)], body: &str) -> String {
    let has_fields = patterns.iter().any(|&(first, _)| machine.inputs[first].has_fields());
    let between = if has_fields { format!(" => {body},\n") } else { " | ".into() };
    let patterns = print_patterns(patterns, &|place| machine.input_texts[place].clone());
    format!("{} => {body},\n", patterns.join(&between))
}

fn print_patterns(patterns: &[(usize, usize)], spell: &dyn Fn(usize) -> String) -> Vec<String> {
    let print = |&(first, last): &(usize, usize)| match first == last {
        true => spell(first),
        false => format!("{}..={}", spell(first), spell(last)),
    };
    patterns.iter().map(print).collect_vec()
}

/// Arms that give `body` for every letter of the alphabet.
pub fn print_all_letters(machine: &Stepper, body: &str) -> String {
    print_arms(machine, &all_letters(&survey(machine.inputs).1), body)
}

/// A `match` from `letter` to its place in the alphabet, or else `refuse`.
pub fn print_place(machine: &Stepper, refuse: &str) -> String {
    let mut follows = survey(machine.inputs).1;
    // A range of characters skips the surrogates, so no place can be computed across them.
    if let Some(after) = machine.inputs.iter().position(|letter| *letter == Datum::Char('\u{e000}'))
    {
        follows[after] = false;
    }
    let mut arms = String::new();
    for &(first, last) in &all_letters(&follows) {
        let low = &machine.input_texts[first];
        let place = match machine.inputs[first] {
            _ if first == last => first.to_string(),
            Datum::Char(_) => format!("{first} + (letter as usize - {low} as usize)"),
            _ => format!("{first} + letter.abs_diff({low}) as usize"),
        };
        arms += &print_arms(machine, &[(first, last)], &place);
    }
    format!("match letter {{\n{arms}_ => {refuse},\n}}")
}

/// A `match` from `self.state` to its final output, or else `unfinished`.
pub fn print_finish(machine: &Stepper, unfinished: &str) -> String {
    let numbered = machine.numbered;
    let follows = vec![true; numbered.finals.len()];
    // For each word, the states that end with it.
    let mut endings = vec![Vec::new(); numbered.words.len()];
    for (state, word) in numbered.finals.iter().enumerate() {
        if let Some(word) = word {
            add_place(&mut endings[*word], state, &follows);
        }
    }
    let mut arms = String::new();
    for (word, states) in endings.iter().enumerate() {
        if !states.is_empty() {
            let patterns = print_patterns(states, &|state| state.to_string());
            arms += &format!("{} => Ok({}),\n", patterns.join(" | "), machine.word(word));
        }
    }
    format!("match self.state {{\n{arms}_ => {unfinished},\n}}")
}
