//! Machines as plain lists, with the most naive algorithms, to check the real ones against.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fsm::{Automaton, Letter, Transducer};
use serde::Deserialize;
use serde_json::Value;

pub type Word = Vec<i32>;

#[derive(Clone, Debug, Deserialize)]
pub struct Model {
    #[serde(rename = "input_alphabet")]
    pub alphabet: Word,
    pub states: usize,
    pub initial: Vec<usize>,
    #[serde(rename = "final")]
    pub finals: Vec<(usize, Word)>,
    pub transitions: Vec<(usize, usize, Word, Word)>,
}

pub fn get<T: serde::de::DeserializeOwned>(value: &Value) -> T {
    serde_json::from_value(value.clone()).unwrap()
}

/// The 40 cases of one file of the oracle.
pub fn cases(family: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(format!(
        "{}/tests/oracle/{family}.jsonl",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), 40);
    cases
}

/// By length, then in the alphabet's order.
pub fn words(alphabet: &[i32], longest: usize) -> Vec<Word> {
    let mut words = vec![vec![]];
    let mut done = 0;
    while done < words.len() && words[done].len() < longest {
        let word = words[done].clone();
        words.extend(alphabet.iter().map(|&letter| [&word[..], &[letter]].concat()));
        done += 1;
    }
    words
}

pub fn value(word: &[i32], base: i64) -> i128 {
    word.iter().rev().fold(0, |value, &digit| value * i128::from(base) + i128::from(digit))
}

pub fn weight(word: &[i32]) -> i64 {
    word.iter().filter(|&&digit| digit != 0).count() as i64
}

/// The distinct outputs of a real machine.
pub fn outputs<O: Letter + Ord>(machine: &Transducer<i32, O>, word: &[i32]) -> BTreeSet<Vec<O>> {
    machine
        .branches(word)
        .unwrap()
        .into_iter()
        .filter(|run| run.accepted)
        .map(|run| run.output)
        .collect()
}

pub fn random_word(rng: &mut Rng, letters: &[i32], lens: std::ops::RangeInclusive<usize>) -> Word {
    (0..rng.usize(lens)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

impl Model {
    /// `density` and `finals` are percentages.
    pub fn deterministic(
        rng: &mut Rng,
        alphabet: &[i32],
        states: usize,
        writes: &[i32],
        (density, finals): (u8, u8),
    ) -> Self {
        let mut model = Self {
            alphabet: alphabet.to_vec(),
            states,
            initial: vec![0],
            finals: vec![],
            transitions: vec![],
        };
        let longest = rng.usize(1..=2);
        for from in 0..states {
            for &letter in alphabet {
                if rng.u8(..100) < density {
                    model.transitions.push((
                        from,
                        rng.usize(..states),
                        vec![letter],
                        random_word(rng, writes, 0..=longest),
                    ));
                }
            }
            if rng.u8(..100) < finals {
                model.finals.push((from, random_word(rng, writes, 0..=longest)));
            }
        }
        model
    }

    /// With empty and long labels. A silent step that writes goes to a later state, and none goes back
    /// then, so outputs are finitely many.
    pub fn nondeterministic(rng: &mut Rng, writes: bool) -> Self {
        let (alphabet, states) = (vec![0, 1], rng.usize(1..=4));
        let output = |rng: &mut Rng| random_word(rng, &[0, 1], 0..=usize::from(writes));
        let mut transitions = Vec::new();
        for _ in 0..rng.usize(..=2 * states + 2) {
            let (from, to, len) =
                (rng.usize(..states), rng.usize(..states), [0, 1, 1, 1, 1, 2][rng.usize(..6)]);
            if len > 0 || from < to || !writes {
                transitions.push((from, to, random_word(rng, &alphabet, len..=len), output(rng)));
            }
        }
        let finals = (0..states)
            .filter_map(|state| if rng.bool() { Some((state, output(rng))) } else { None })
            .collect();
        Self {
            alphabet,
            states,
            initial: (0..states).filter(|&state| state == 0 || rng.u8(..4) == 0).collect(),
            finals,
            transitions,
        }
    }

    pub fn of(machine: &Transducer<i32, i32>) -> Self {
        Self {
            alphabet: machine.input_alphabet().to_vec(),
            states: machine.state_count(),
            initial: machine.initial_states().iter().map(|state| state.index()).collect(),
            finals: machine
                .final_states()
                .map(|state| (state.index(), machine.final_output(state).unwrap()))
                .collect(),
            transitions: machine
                .transitions()
                .map(|t| (t.from.index(), t.to.index(), t.input, t.output))
                .collect(),
        }
    }

    pub fn build(&self) -> Transducer<i32, i32> {
        let mut machine = Transducer::new(self.alphabet.clone());
        let ids = machine.add_states(self.states).unwrap();
        self.initial.iter().for_each(|&state| machine.set_initial(ids[state], true).unwrap());
        self.finals
            .iter()
            .for_each(|(state, word)| machine.set_final(ids[*state], word.clone()).unwrap());
        for (from, to, input, output) in self.transitions.iter().cloned() {
            machine.add_transition(ids[from], ids[to], input, output).unwrap();
        }
        machine
    }

    pub fn automaton(&self) -> Automaton<i32> {
        self.build().inputs()
    }

    pub fn outputs(&self, word: &[i32]) -> BTreeSet<Word> {
        let mut open: Vec<_> = self.initial.iter().map(|&state| (state, 0, vec![])).collect();
        let (mut seen, mut found) = (BTreeSet::new(), BTreeSet::new());
        while let Some((state, at, written)) = open.pop() {
            if seen.insert((state, at, written.clone())) {
                let ends = self.finals.iter().filter(|(end, _)| *end == state && at == word.len());
                found.extend(ends.map(|(_, last)| [&written[..], last].concat()));
                let steps = self
                    .transitions
                    .iter()
                    .filter(|t| t.0 == state && word[at..].starts_with(&t.2));
                open.extend(steps.map(|(_, to, input, output)| {
                    (*to, at + input.len(), [&written[..], output].concat())
                }));
            }
        }
        found
    }

    pub fn output(&self, word: &[i32]) -> Option<Word> {
        self.outputs(word).pop_first()
    }

    /// The number of classes of a trim deterministic machine, by Moore's rounds.
    pub fn classes(&self) -> usize {
        let mut classes = vec![0; self.states];
        for _ in 0..=self.states {
            let mut numbers = BTreeMap::new();
            let signature = |state| {
                let steps: BTreeSet<_> = self
                    .transitions
                    .iter()
                    .filter(|t| t.0 == state)
                    .map(|t| (&t.2, &t.3, classes[t.1]))
                    .collect();
                let fresh = numbers.len();
                *numbers
                    .entry((self.finals.iter().find(|end| end.0 == state).map(|end| &end.1), steps))
                    .or_insert(fresh)
            };
            classes = (0..self.states).map(signature).collect();
        }
        classes.into_iter().collect::<BTreeSet<_>>().len()
    }

    /// The fields of a table with this machine's rows.
    pub fn to_table(&self) -> String {
        let accept: String =
            self.finals.iter().map(|(state, word)| format!("{state} => {word:?}, ")).collect();
        let rows: String = self
            .transitions
            .iter()
            .map(|(from, to, read, word)| format!("({from}, {}) => ({to}, {word:?}), ", read[0]))
            .collect();
        format!(
            "input: {:?}, initial: {}, accept: [{accept}], table: {{ {rows} }}",
            self.alphabet, self.initial[0]
        )
    }
}
