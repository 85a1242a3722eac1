//! For a state that most letters leave as it is, copied or dropped: a whole block of such letters is
//! recognised, and copied, in code that the compiler turns into vector instructions.

use fsm_runtime::__private::Collect;

use super::printer::Helpers;
use super::{Stepper, WrongStep};

/// With more ranges than this, testing a block costs too much where it fails.
const MOST_RANGES: usize = 4;
const MOST_STATES: usize = 3;
/// In a smaller alphabet, a long run of anything is too unlikely.
const FEWEST_LETTERS: usize = 16;

/// What becomes of the letters of a run.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Copied,
    Dropped,
    /// The output does not matter, as in `accepts`.
    Ignored,
}

pub struct Run {
    pub state: usize,
    pub effect: Effect,
    /// The ranges of codes that end the run. Every other code is a letter that goes on with it.
    stops: Vec<(u32, u32)>,
}

/// Whether the state stays as it is on the letter, with this effect.
fn goes_on(machine: &Stepper, state: usize, letter: usize, effect: Effect) -> bool {
    let Some(step) = machine.numbered.step(state, letter).filter(|step| step.to == state) else {
        return false;
    };
    match effect {
        Effect::Copied => machine.copies(step),
        Effect::Dropped => machine.drops(step),
        Effect::Ignored => true,
    }
}

fn last_code(machine: &Stepper) -> u32 {
    u32::MAX >> (32 - machine.code_bits().unwrap_or(32))
}

/// The runs with one of the `effects`, in the states that come first.
pub fn recognise(machine: &Stepper, effects: &[Effect]) -> Vec<Run> {
    let Some(codes) = machine.codes().filter(|codes| codes.len() >= FEWEST_LETTERS) else {
        return Vec::new();
    };
    let mut runs = Vec::new();
    for state in 0..machine.numbered.moves.len() {
        if let Some(run) =
            effects.iter().find_map(|&effect| Run::find(machine, &codes, state, effect))
        {
            runs.push(run);
        }
        if runs.len() == MOST_STATES {
            break;
        }
    }
    runs
}

impl Run {
    /// `None` if fewer than half of the letters go on with it, or the others lie in too many ranges.
    fn find(machine: &Stepper, codes: &[u32], state: usize, effect: Effect) -> Option<Self> {
        let mut going = Vec::new();
        for step in &machine.numbered.moves[state] {
            if step.to == state && goes_on(machine, state, step.letter, effect) {
                going.push(u64::from(codes[step.letter]));
            }
        }
        if 2 * going.len() < codes.len() {
            return None;
        }
        going.sort_unstable();
        going.push(u64::from(last_code(machine)) + 1);
        let (mut stops, mut next) = (Vec::new(), 0);
        for &code in &going {
            if next < code {
                stops.push((next as u32, (code - 1) as u32));
            }
            next = code + 1;
        }
        (stops.len() <= MOST_RANGES).then_some(Self { state, effect, stops })
    }

    /// `Ok` if every code that is no stop is a letter that goes on with the run.
    pub fn prove(&self, machine: &Stepper) -> Result<(), WrongStep> {
        let wrong = WrongStep { state: self.state };
        let codes =
            machine.codes().filter(|_| self.state < machine.numbered.moves.len()).ok_or(wrong)?;
        // The codes that are accounted for, and the first one after the ranges so far.
        let (mut known, mut next) = (0, 0);
        for &(first, last) in &self.stops {
            if u64::from(first) < next || first > last || last > last_code(machine) {
                return Err(wrong);
            }
            known += u64::from(last - first) + 1;
            next = u64::from(last) + 1;
        }
        for (letter, code) in codes.iter().enumerate() {
            if self.stops.iter().any(|&(first, last)| (first..=last).contains(code)) {
                continue;
            }
            if !goes_on(machine, self.state, letter, self.effect) {
                return Err(wrong);
            }
            known += 1;
        }
        // Otherwise some code is neither a stop nor a letter.
        if known == u64::from(last_code(machine)) + 1 { Ok(()) } else { Err(wrong) }
    }

    /// The code of the letter at `at` in `block`, and a byte that is 1 if this `code` ends the run, or else 0.
    /// The compiler would turn `bool`s into branches.
    fn print_test(&self, machine: &Stepper) -> (String, String) {
        let (letter, code) =
            (machine.input_type, format!("u{}", machine.code_bits().unwrap_or(32)));
        let test = |&(first, last): &(u32, u32)| match (first, last) {
            _ if first == last => format!("code == {first:#x}"),
            (0, _) => format!("code <= {last:#x}"),
            _ if last == last_code(machine) => format!("code >= {first:#x}"),
            _ => format!("code.wrapping_sub({first:#x}) <= {:#x}", last - first),
        };
        let tests = self.stops.iter().map(test).collect_vec().join(") as u8 | (");
        let cast = if letter == code { String::new() } else { format!(" as {code}") };
        (format!("block[at]{cast}"), format!("({tests}) as u8"))
    }

    /// A condition that holds if no letter of `block` ends the run. `None` if no letter does.
    pub fn print(&self, machine: &Stepper, stem: &str, helpers: &mut Helpers) -> Option<String> {
        if self.stops.is_empty() {
            return None;
        }
        let (letter, (code, test)) = (machine.input_type, self.print_test(machine));
        let verb = match self.effect {
            Effect::Copied => "copies",
            Effect::Dropped => "drops",
            Effect::Ignored => "stays",
        };
        let name = helpers.define(&format!("{stem}_{verb}_in_{}", self.state), |name| {
            format!(
                "/// Whether no letter of the block is special in state {}. It has no branch, so that the compiler
                /// tests many letters at once.
                #[inline(always)]
                pub(super) const fn {name}<const N: usize>(block: &[{letter}; N]) -> bool {{
                    let (mut specials, mut at) = (0, 0);
                    while at < N {{
                        let code = {code};
                        specials |= {test};
                        at += 1;
                    }}
                    specials == 0
                }}",
                self.state
            )
        });
        Some(format!("kernels::{name}(block)"))
    }

    /// The place of the first letter of `block` that ends the run. There must be one, and fewer than 256
    /// letters in all.
    pub fn print_first_stop(&self, machine: &Stepper, stem: &str, helpers: &mut Helpers) -> String {
        let (letter, (code, test)) = (machine.input_type, self.print_test(machine));
        let name = helpers.define(&format!("{stem}_first_special_in_{}", self.state), |name| {
            format!(
                "/// The place of the first letter that is special in state {}, in a block that has one. It takes
                /// the least of all such places, which the compiler does for many letters at once.
                #[inline(always)]
                pub(super) const fn {name}<const N: usize>(block: &[{letter}; N]) -> usize {{
                    let (mut first, mut at) = (u8::MAX, 0);
                    while at < N {{
                        let code = {code};
                        let special = {test};
                        // The place of any other letter counts as 255.
                        let place = at as u8 | special.wrapping_sub(1);
                        first = if place < first {{ place }} else {{ first }};
                        at += 1;
                    }}
                    first as usize % N
                }}",
                self.state
            )
        });
        format!("kernels::{name}(block)")
    }

    #[cfg(test)]
    pub fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![self.state, self.stops]
    }
}
