//! The cases for the calls that read letters: single steps, and whole words.

use fastrand::Rng;
use fsm_frontend::datum::{self, Datum};
use fsm_runtime::__private::{Move, Numbered};

use super::Numbers;
use super::tour::{Routes, trace};
use crate::plan::SpelledMachine;

/// Several of the blocks that `feed` and `accepts` read at once.
const LONG: usize = 200;
const RANDOM_WORDS: usize = 200;
/// The letters of all words that end in a chosen state. Single steps cover the states after that.
const MOST_LETTERS_TO_STATES: usize = 1 << 18;

/// The values of the letter type that lie just outside the alphabet, as source text.
pub fn strangers(spelled: &SpelledMachine) -> Vec<String> {
    let fits = |letter: &Datum| match (letter, spelled.built.inputs.integers.as_deref()) {
        (Datum::Int(int), Some(&[ty])) => int.as_type(ty).is_some(),
        _ => matches!(letter, Datum::Char(_)),
    };
    let alphabet = spelled.machine.input_alphabet();
    let runs = datum::runs(alphabet).into_iter();
    let neighbours =
        runs.flat_map(|(first, last)| [first.predecessor(), last.successor()]).flatten();
    let known: std::collections::BTreeSet<_> = alphabet.iter().collect();
    let outside = neighbours.filter(|letter| fits(letter) && !known.contains(letter));
    outside.take(16).map(|letter| format!("{letter:?}")).collect()
}

/// The refused letters of a state that are next to one that it reads, and the ends of the alphabet.
fn refused(machine: &Numbered, state: usize, alphabet: usize, strangers: usize) -> Vec<usize> {
    let beside =
        machine.moves[state].iter().flat_map(|step| [step.letter.wrapping_sub(1), step.letter + 1]);
    let candidates =
        beside.chain([0, alphabet.wrapping_sub(1)]).filter(|&letter| letter < alphabet);
    let mut letters: Vec<_> =
        candidates.filter(|&letter| machine.step(state, letter).is_none()).collect();
    letters.sort_unstable();
    letters.dedup();
    letters.extend(alphabet..alphabet + strangers);
    letters
}

/// For each state: its final output, its transitions and some letters that it refuses.
pub fn push_states(cases: &mut Numbers, spelled: &SpelledMachine, strangers: usize) {
    let (machine, alphabet) = (&spelled.numbered, spelled.machine.input_alphabet().len());
    cases.push(machine.moves.len());
    for (state, moves) in machine.moves.iter().enumerate() {
        cases.push_list(&Vec::from_iter(spelled.state_names[state].bytes().map(usize::from)));
        cases.push(machine.finals[state].is_some().into());
        cases.push_list(&machine.words[machine.finals[state].unwrap_or(0)]);
        cases.push_list(&refused(machine, state, alphabet, strangers));
        cases.push(moves.len());
        for step in moves {
            cases.push(step.letter);
            cases.push(step.to);
            cases.push_list(&machine.words[step.word]);
        }
    }
}

/// A walk that stays in a state for a while when it can, as the kernels for blocks need.
fn random_word(machine: &Numbered, routes: &Routes, rng: &mut Rng) -> Vec<usize> {
    let mut state = rng.u32(..machine.moves.len() as u32) as usize;
    let (mut word, patience) = (routes.to(state), rng.u32(1..LONG as u32));
    for _ in 0..rng.u32(..2 * LONG as u32) {
        let tries = if rng.u32(..patience) == 0 { 1 } else { 8 };
        let moves = &machine.moves[state];
        let picks: Vec<&Move> = (0..tries).filter_map(|_| rng.choice(moves)).collect();
        let Some(step) = picks.iter().find(|step| step.to == state).or(picks.first()) else {
            break;
        };
        word.push(step.letter);
        state = step.to;
    }
    word.extend(routes.completion(state));
    word
}

/// Words that take every transition, that end or are refused in each state, and that are long.
pub fn words(spelled: &SpelledMachine, strangers: usize) -> Result<Vec<Vec<usize>>, String> {
    let (machine, alphabet) = (&spelled.numbered, spelled.machine.input_alphabet().len());
    let (routes, rng) = (Routes::new(machine), &mut Rng::with_seed(0));
    let mut words = routes.tour(LONG)?;
    let mut letters = 0;
    for state in 0..machine.moves.len() {
        let way = routes.to(state);
        letters += way.len();
        if letters > MOST_LETTERS_TO_STATES {
            break;
        }
        let refusal = rng.choice(refused(machine, state, alphabet, strangers));
        words.extend(refusal.map(|letter| [&way[..], &[letter]].concat()));
        words.push(way);
    }
    for _ in 0..RANDOM_WORDS {
        let mut word = random_word(machine, &routes, rng);
        // Now and then any letter at all, which may be refused in the middle of a block.
        if !word.is_empty() && rng.u8(..4) == 0 {
            let place = rng.usize(..word.len());
            word[place] = rng.usize(..alphabet + strangers);
        }
        words.push(word);
    }
    Ok(words)
}

pub fn push_words(cases: &mut Numbers, machine: &Numbered, words: &[Vec<usize>]) {
    cases.push(words.len());
    for word in words {
        let trace = trace(machine, word);
        cases.push_list(word);
        cases.push(trace.read);
        cases.push(trace.state);
        cases.push_list(&trace.written);
    }
}
