//! For a state that most letters leave as it is, copied or dropped: a whole block of such letters is
//! recognised, and copied, in code that the compiler turns into vector instructions.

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
    match (effect, &machine.numbered.words[step.word][..]) {
        (Effect::Ignored, _) | (Effect::Dropped, []) => true,
        (Effect::Copied, &[only]) => {
            machine.input_type == machine.output_type
                && machine.outputs[only] == machine.inputs[letter]
        }
        _ => false,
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
    let run = |state: usize, effect: Effect| {
        let staying = machine.numbered.moves[state].iter().filter(|step| step.to == state);
        let letters = staying.filter(|step| goes_on(machine, state, step.letter, effect));
        let mut going: Vec<_> = letters.map(|step| u64::from(codes[step.letter])).collect();
        if 2 * going.len() < codes.len() {
            return None;
        }
        going.sort_unstable();
        let (mut stops, mut next) = (Vec::new(), 0);
        for code in going.into_iter().chain([u64::from(last_code(machine)) + 1]) {
            stops.extend((next < code).then(|| (next as u32, (code - 1) as u32)));
            next = code + 1;
        }
        (stops.len() <= MOST_RANGES).then_some(Run { state, effect, stops })
    };
    let states = 0..machine.numbered.moves.len();
    states
        .filter_map(|state| effects.iter().find_map(|&effect| run(state, effect)))
        .take(MOST_STATES)
        .collect()
}

impl Run {
    /// `Ok` if every code that is no stop is a letter that goes on with the run.
    pub fn prove(&self, machine: &Stepper) -> Result<(), WrongStep> {
        let wrong = WrongStep { state: self.state };
        let codes =
            machine.codes().filter(|_| self.state < machine.numbered.moves.len()).ok_or(wrong)?;
        let is_in_order =
            self.stops.iter().all(|&(first, last)| first <= last && last <= last_code(machine))
                && self.stops.windows(2).all(|pair| pair[0].1 < pair[1].0);
        let is_stop =
            |code: u32| self.stops.iter().any(|&(first, last)| (first..=last).contains(&code));
        let going = Vec::from_iter((0..codes.len()).filter(|&letter| !is_stop(codes[letter])));
        let stopping =
            || self.stops.iter().map(|&(first, last)| u64::from(last - first) + 1).sum::<u64>();
        let are_all_letters =
            is_in_order && going.len() as u64 + stopping() == u64::from(last_code(machine)) + 1;
        let all_go_on =
            going.iter().all(|&letter| goes_on(machine, self.state, letter, self.effect));
        if are_all_letters && all_go_on { Ok(()) } else { Err(wrong) }
    }

    /// A condition that holds if no letter of `block` ends the run. `None` if no letter does.
    pub fn print(&self, machine: &Stepper, stem: &str, helpers: &mut Helpers) -> Option<String> {
        if self.stops.is_empty() {
            return None;
        }
        let (letter, code) =
            (machine.input_type, format!("u{}", machine.code_bits().unwrap_or(32)));
        let test = |&(first, last): &(u32, u32)| match (first, last) {
            _ if first == last => format!("(code == {first:#x})"),
            (0, _) => format!("(code <= {last:#x})"),
            _ if last == last_code(machine) => format!("(code >= {first:#x})"),
            _ => format!("(code.wrapping_sub({first:#x}) <= {:#x})", last - first),
        };
        let tests = self.stops.iter().map(test).collect::<Vec<_>>().join(" | ");
        let tests = if self.stops.len() == 1 { &tests[1..tests.len() - 1] } else { &tests };
        let cast = if letter == code { String::new() } else { format!(" as {code}") };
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
                    let (mut is_special, mut at) = (false, 0);
                    while at < N {{
                        let code = block[at]{cast};
                        is_special |= {tests};
                        at += 1;
                    }}
                    !is_special
                }}",
                self.state
            )
        });
        Some(format!("kernels::{name}(block)"))
    }

    #[cfg(test)]
    pub fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![self.state, self.stops]
    }
}
