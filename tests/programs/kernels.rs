//! Random machines at every table budget: all ways to run one agree.

use std::fmt::Write;

use fastrand::Rng;
use fsm::Transducer;

use crate::model::{Model, random_word};
use crate::scratch::Scratch;

const DIGITS: [i32; 5] = [0, 0, 1, -3, 100];

#[derive(Default)]
struct Program {
    block: String,
    main: String,
    count: usize,
}

impl Program {
    fn add(&mut self, model: &Model, attributes: &str) {
        let (machine, name) = (model.build(), format!("M{}", self.count));
        self.count += 1;
        writeln!(
            self.block,
            "#[allow(lost_rows)] {attributes} machine {name}<u8, i8> {{ {} }}",
            model.to_table()
        )
        .unwrap();
        writeln!(
            self.main,
            "agree::runs::<{name}>(&fsm::Transducer::from_att({:?}).unwrap());",
            machine.to_att()
        )
        .unwrap();
        if machine.is_total().unwrap().holds() && model.alphabet.len().is_power_of_two() {
            writeln!(self.main, "agree::lengths::<{name}>({name}::recoded_len);").unwrap();
            for suffix in ["_vartime", ""]
                .into_iter()
                .take(1 + usize::from(attributes.contains("constant_time")))
            {
                let into = ["le_bytes", "be_bytes", "le_limbs"]
                    .map(|layout| format!("{name}::recode_{layout}_into{suffix}"))
                    .join(", ");
                writeln!(self.main, "agree::recodes::<{name}, {{ {name}::recoded_len(152) }}>({name}::recode_le_bytes{suffix}, ({into}));").unwrap();
            }
        }
    }

    /// Runs the program, and checks that it has made use of each of the `kernels`.
    fn run(self, name: &str, kernels: &[&str]) {
        let Self { block, main, .. } = self;
        let source = format!(
            "mod agree {{ {} }}\nfsm::transducer! {{ {block} }}\nfn main() {{ {main} }}",
            include_str!("agree.rs")
        );
        let program = Scratch::new(name, &source);
        program.succeeds();
        // Only there is the debug information, with the names of types, in the binary itself.
        if !cfg!(target_os = "linux") {
            return;
        }
        let binary = std::fs::read(program.folder.join(format!("../target/debug/{name}"))).unwrap();
        let symbols = String::from_utf8_lossy(&binary);
        kernels
            .iter()
            .for_each(|kernel| assert!(symbols.contains(kernel), "no machine uses {kernel}"));
    }
}

fn letters(bits: usize) -> Vec<i32> {
    (0..1 << bits).collect()
}

/// Each digit is a random function of a random machine's state and of the next `ahead` letters, and the
/// input ends as if zeros followed.
fn looking_ahead(rng: &mut Rng, bits: usize, ahead: usize) -> Model {
    let states = rng.usize(1..4);
    let next: Vec<Vec<_>> = (0..states)
        .map(|_| {
            (0..1 << bits).map(|letter| if letter == 0 { 0 } else { rng.usize(..states) }).collect()
        })
        .collect();
    let seed = rng.u64(..);
    let step = |(state, seen): &(usize, Vec<i32>), &letter: &i32| {
        let window = [&seen[..], &[letter]].concat();
        if window.len() <= ahead {
            return Some(((*state, window), None));
        }
        let key = window.iter().fold(*state as u64, |key, &letter| key * 32 + letter as u64);
        let digit =
            if key == 0 { 0 } else { DIGITS[Rng::with_seed(seed ^ key).usize(..DIGITS.len())] };
        Some(((next[*state][window[0] as usize], window[1..].to_vec()), Some(digit)))
    };
    let finish = |(state, seen): &(usize, Vec<i32>)| {
        (*state == 0 && seen.iter().all(|&letter| letter == 0)).then_some([])
    };
    Model::of(
        &Transducer::from_fn(letters(bits), (0, vec![]), step, finish).unwrap().pad(0).unwrap(),
    )
}

#[test]
fn variable_time() {
    let (rng, mut program) = (&mut Rng::with_seed(1), Program::default());
    for round in 0..15 {
        let (alphabet, states) = (letters(1 + round % 3), [1, 3, 7, 10, 14][round % 5]);
        let model = match round / 5 {
            0 => Model::deterministic(rng, &alphabet, states, &DIGITS, (100, 100)),
            1 => Model::deterministic(rng, &[0, 1, 2], states + 1, &DIGITS, (85, 70)),
            _ => looking_ahead(rng, 1 + round % 3, [3, 1, 0][round % 3]),
        };
        for budget in ["#[table_budget(0)]", "#[table_budget(300)]", "#[table_budget(4000)]", ""] {
            program.add(&model, budget);
        }
    }
    program.run("variable-time", &["DIGITS", "NEXT_ROW", "LENS", "_walk", "WRITTEN"]);
}

/// A machine whose step `t` writes `schedule[t]` digits, going on from `repeat` after the last.
fn scheduled(
    rng: &mut Rng,
    bits: usize,
    each: usize,
    (schedule, repeat): (&[usize], usize),
) -> Model {
    let mut model = Model {
        alphabet: letters(bits),
        states: each * schedule.len(),
        initial: vec![0],
        finals: vec![],
        transitions: vec![],
    };
    for state in 0..model.states {
        let (len, next) = (
            schedule[state / each],
            if state / each + 1 == schedule.len() { repeat } else { state / each + 1 },
        );
        model.finals.push((state, random_word(rng, &DIGITS, 0..=2)));
        for letter in letters(bits) {
            model.transitions.push((
                state,
                next * each + rng.usize(..each),
                vec![letter],
                random_word(rng, &DIGITS, len..=len),
            ));
        }
    }
    model
}

#[test]
fn constant_time() {
    let (rng, mut program) = (&mut Rng::with_seed(2), Program::default());
    let mut models = Vec::new();
    for bits in 1..=6 {
        let (radix, offset, first) = (1 << bits, rng.i32(-60..60), rng.i32(0..=1));
        let (addend, ends) =
            (rng.i32(1..radix), [(); 2].map(|()| random_word(rng, &DIGITS, 0..=2)));
        let add = |&carry: &i32, &letter: &i32| {
            Some(((letter + carry + addend) / radix, [(letter + carry + addend) % radix + offset]))
        };
        models.push(Model::of(
            &Transducer::from_fn(letters(bits), first, add, |&carry| {
                Some(ends[carry as usize].clone())
            })
            .unwrap(),
        ));

        let slope = rng.i32(-5..=5);
        let sum = |&last: &i32, &letter: &i32| {
            Some((letter % 4, vec![3 * last - letter + slope * (letter % 2); 1 + bits % 2]))
        };
        models.push(Model::of(
            &Transducer::from_fn(letters(bits), 1, sum, |&last| Some([7 - last])).unwrap(),
        ));
    }
    for (round, schedule) in [(&[1][..], 0), (&[0, 2, 1], 2), (&[1, 0, 2], 1), (&[0, 0, 0, 1], 0)]
        .into_iter()
        .cycle()
        .take(12)
        .enumerate()
    {
        models.push(scheduled(rng, 1 + round % 5, 2 + round / 3, schedule));
    }
    models.iter().for_each(|model| program.add(model, "#[constant_time] #[table_budget(500)]"));
    program.run(
        "constant-time",
        &[
            "add_to_letters_i8<1>",
            "add_to_letters_i8<4>",
            "add_to_letters_i8<6>",
            "windows_at",
            "states_before<2>",
            "states_before<3>",
            "select_i8",
        ],
    );
}
