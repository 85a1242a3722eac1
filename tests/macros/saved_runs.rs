//! Version 1 of the state numbers: runs that release 6661eb8 saved go on from the same place.

use std::fmt::Debug;

use fsm::Machine;

include!("../data/v1-states/machines.rs");

/// A line for every state: the machine, the state's number, the run as serde wrote it, and letters that
/// lead there.
const SAVED: &str = include_str!("../data/v1-states/saved.txt");

fn opens<M>(name: &str)
where
    M: Machine<Input: Debug> + serde::de::DeserializeOwned,
{
    let lines = SAVED.lines().map(|line| Vec::from_iter(line.split('\t')));
    let lines = Vec::from_iter(lines.filter(|fields| fields[0] == name));
    assert_eq!(lines.len(), M::STATES, "{name}");
    for fields in lines {
        let mut run = M::new();
        for text in &fields[3..] {
            let letter =
                M::TABLE.input_alphabet().iter().find(|letter| format!("{letter:?}") == *text);
            run.step(*letter.unwrap()).unwrap();
        }
        let resumed = M::resume(fields[1].parse().unwrap()).unwrap();
        let deserialised: M = serde_json::from_str(fields[2]).unwrap();
        assert_eq!([resumed.state(), deserialised.state()], [run.state(); 2], "{fields:?}");
    }
}

#[test]
fn every_saved_state_is_the_same_state() {
    each_machine!(opens);
}
