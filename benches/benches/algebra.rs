//! Operations on large machines against OpenFST's tools, and exact analysis.
//!
//! Each side is a whole process that reads its machines from a file and writes the result to one. Ours is
//! this program, called again with a command.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use fsm::generators::{contains_word, weight, wnaf};
use fsm::{Automaton, Transducer};
use fsm_benches::{Contender, report};

type Machine = Transducer<u32, u32>;

/// A state count, then `[from, to, input, output]` for each transition, with `to` all ones for a final
/// state. State 0 is initial.
fn save<O: fsm::Letter>(machine: &Transducer<u32, O>, number: fn(&O) -> u32, path: &Path) {
    let mut file = BufWriter::new(std::fs::File::create(path).unwrap());
    let mut record =
        |numbers: [u32; 4]| file.write_all(numbers.map(u32::to_le_bytes).as_flattened()).unwrap();
    record([machine.state_count() as u32; 4]);
    machine.transitions().for_each(|t| {
        record([
            t.from.index() as u32,
            t.to.index() as u32,
            t.input[0],
            t.output.first().map_or(0, number),
        ])
    });
    machine.final_states().for_each(|state| record([state.index() as u32, u32::MAX, 0, 0]));
}

fn assemble(count: usize, records: impl Iterator<Item = [u32; 4]>) -> Machine {
    let mut machine = Machine::new([1, 2]);
    let states = machine.add_states(count).unwrap();
    machine.set_initial(states[0], true).unwrap();
    for [from, to, input, output] in records {
        match states.get(to as usize) {
            Some(&to) => machine
                .add_transition(states[from as usize], to, [input], [output])
                .map(drop)
                .unwrap(),
            None => machine.set_final(states[from as usize], []).unwrap(),
        }
    }
    machine
}

fn load(path: &str) -> Machine {
    let bytes = std::fs::read(path).unwrap();
    let mut records = bytes
        .as_chunks::<4>()
        .0
        .as_chunks()
        .0
        .iter()
        .map(|record: &[_; 4]| record.map(u32::from_le_bytes));
    assemble(records.next().unwrap()[0] as usize, records)
}

/// Our side. Prints the number of states and the peak of memory in KiB.
fn child(args: &[&str]) {
    let states = match *args {
        ["determinize", text, out] => {
            let machine = Automaton::<u32>::from_att(std::fs::read(text).unwrap())
                .unwrap()
                .determinize()
                .unwrap();
            save(&machine, |never| match *never {}, out.as_ref());
            machine.state_count()
        }
        [operation, ref inputs @ .., out] => {
            let first = load(inputs[0]);
            let result = if operation == "minimize" {
                first.minimize()
            } else {
                first.then(&load(inputs[1]))
            }
            .unwrap();
            save(&result, u32::clone, out.as_ref());
            result.state_count()
        }
        _ => unreachable!("the parent passes a command"),
    };
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    println!(
        "{states} {}",
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("? kB").trim()
    );
}

fn run(program: impl AsRef<Path>, args: &[&str]) -> String {
    let output = Command::new(program.as_ref()).args(args).current_dir(folder()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
}

/// Writes `name.att`, and `name.fst` for OpenFST. No label is 0, so the numbers serve as they are.
fn compile(name: &str, text: &str) {
    std::fs::write(folder().join(format!("{name}.att")), text).unwrap();
    run("fstcompile", &[&format!("{name}.att"), &format!("{name}.fst")]);
}

fn prepare(name: &str, machine: &Machine) {
    save(machine, u32::clone, &folder().join(name));
    compile(name, &machine.to_att());
}

fn compare(title: &str, ours: &[&str], (tool, theirs): (&'static str, &[&str])) -> f64 {
    let (program, ours, theirs) = (
        std::env::current_exe().unwrap(),
        [ours, &["out"]].concat(),
        [theirs, &["out.fst"]].concat(),
    );
    let (summary, _) = (run(&program, &ours), run(tool, &theirs));
    let (states, memory) = summary.trim().split_once(' ').unwrap();
    let info = run("fstinfo", &["out.fst"]);
    assert_eq!(
        info.lines().find_map(|line| line.strip_prefix("# of states")).map(str::trim),
        Some(states)
    );
    let contenders: Vec<Contender> = vec![
        ("fsm", Box::new(|| drop(run(&program, &ours)))),
        (tool, Box::new(|| drop(run(tool, &theirs)))),
    ];
    report(
        &format!("{title}: {states} states result; our peak memory is {memory}"),
        (1e3, "ms"),
        3,
        contenders,
    )[0]
}

/// A complete machine that is strongly connected. With `copies`, each state has that many twins.
fn random_machine(
    states: usize,
    copies: usize,
    echoes: bool,
    random: &mut fastrand::Rng,
) -> Machine {
    let distinct = states / copies;
    let rows: Vec<_> = (0..distinct)
        .map(|state| {
            (
                [(state + 1) % distinct, random.usize(..distinct)],
                random.u32(1..3),
                state == 0 || random.bool(),
            )
        })
        .collect();
    let mut records = Vec::new();
    for state in 0..states {
        let (targets, output, is_final) = rows[state % distinct];
        let twin = targets[1] + distinct * random.usize(..copies);
        let written = if echoes { [1, 2] } else { [output, 3 - output] };
        records.extend([
            [state as u32, ((state + 1) % states) as u32, 1, written[0]],
            [state as u32, twin as u32, 2, written[1]],
        ]);
        records.extend((is_final || !echoes).then_some([state as u32, u32::MAX, 0, 0]));
    }
    assemble(states, records.into_iter())
}

fn against_openfst() {
    let factor = |zeros| {
        contains_word([1].into_iter().chain(std::iter::repeat_n(2, zeros)).chain([1]), [1u32, 2])
    };
    let forbidden = (2..15).map(factor).fold(factor(1), |all, next| all.union(&next));
    // OpenFST has one initial state, so an added one does what the 14 would.
    let mut single = forbidden.clone();
    let start = single.add_states(1).unwrap()[0];
    for &state in forbidden.initial_states() {
        forbidden
            .transitions_from(state)
            .for_each(|t| _ = single.add_transition(start, t.to, t.input, []));
        single.set_initial(state, false).unwrap();
    }
    single.set_initial(start, true).unwrap();
    compile("paper", &single.to_att());
    compare(
        "Determinising the paper's example",
        &["determinize", "paper.att"],
        ("fstdeterminize", &["paper.fst"]),
    );

    let mut random = fastrand::Rng::with_seed(1);
    let times = [100_000, 1_000_000].map(|states| {
        prepare("twins", &random_machine(states, 2, true, &mut random));
        prepare("first", &random_machine(states / 10, 1, false, &mut random));
        prepare("second", &random_machine(10, 1, false, &mut random));
        [
            compare(
                &format!("Minimising {states} states"),
                &["minimize", "twins"],
                ("fstminimize", &["twins.fst"]),
            ),
            compare(
                &format!("Composing {} and 10 states", states / 10),
                &["compose", "first", "second"],
                ("fstcompose", &["first.fst", "second.fst"]),
            ),
        ]
    });
    println!(
        "\nTen times the states: minimising takes {:.1} times as long, composing {:.1}",
        times[1][0] / times[0][0],
        times[1][1] / times[0][1]
    );
}

fn main() {
    let args: Vec<_> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    if args.len() > 1 {
        return child(&args.iter().map(String::as_str).collect::<Vec<_>>());
    }
    let [narrow, wide] =
        [8, 12].map(|width| wnaf(width).unwrap().then(&weight(-2047..=2047)).unwrap());
    let naf = wnaf(2).unwrap().outputs();
    let analysis: Vec<Contender> = vec![
        (
            "moments of the wNAF-8 weight",
            Box::new(|| assert_eq!(narrow.moments().unwrap().expectation.to_string(), "1/9")),
        ),
        (
            "moments of the wNAF-12 weight",
            Box::new(|| assert_eq!(wide.moments().unwrap().expectation.to_string(), "1/13")),
        ),
        (
            "NAFs of length 10^6",
            Box::new(|| assert_eq!(naf.count_words(1_000_000).unwrap().bits() / 1000, 999)),
        ),
    ];
    report("Exact analysis", (1e3, "ms"), 3, analysis);
    match Command::new("fstinfo").arg("--help").output() {
        Ok(_) => against_openfst(),
        Err(_) => println!(
            "\nNOT RUN: the comparison with OpenFST needs its tools (Debian: libfst-tools)"
        ),
    }
}
