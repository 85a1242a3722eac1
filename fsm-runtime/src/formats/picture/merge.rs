//! Merges the transitions of a state into few lines, each a set of letters and a rule for what they
//! write. A line says exactly what its transitions do.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::label::{Alphabets, Line, Part, Read};
use super::spelling::Spelling;
use crate::collect::Collect;
use crate::graph::{Graph, StateId, Sym};

/// Fewer letters than this are clearer one by one than as a range, or under a rule that copies.
const FEWEST_MERGED: usize = 3;
/// A state's largest set of letters is called `other` if it takes more letters and ranges than
/// `MOST_LISTED`, or if it has `MANY` letters and is not one range.
const MOST_LISTED: usize = 3;
const MANY: usize = 32;
/// A stray letter is tried against this many rules, which keeps the work linear.
const MOST_RULES_TRIED: usize = 8;

/// A transition that reads one letter.
#[derive(Clone, Copy)]
struct Step<'a> {
    letter: Sym,
    read: &'a Spelling,
    written: &'a [Sym],
}

/// The steps to one target that follow one rule, by their positions.
type Groups = BTreeMap<Vec<Part>, Vec<usize>>;

pub(super) fn fixed(word: &[Sym]) -> Vec<Part> {
    word.iter().map(|&letter| Part::Letter(letter)).collect_vec()
}

fn shift(read: &Spelling, written: &Spelling) -> Option<i128> {
    written.value?.checked_sub(read.value?)
}

fn obeys(step: &Step, rule: &[Part], outputs: &[Spelling]) -> bool {
    if rule.len() != step.written.len() {
        return false;
    }
    let mut at = 0;
    while at < rule.len() {
        let letter = step.written[at].index();
        let agrees = match rule[at] {
            Part::Letter(wanted) => letter == wanted.index(),
            Part::Copy => outputs[letter].is_copy_of(step.read),
            Part::Shifted { family, by } => {
                outputs[letter].family == family && shift(step.read, &outputs[letter]) == Some(by)
            }
        };
        if !agrees {
            return false;
        }
        at += 1;
    }
    true
}

/// The rule of the first step in which only those letters vary that differ in the second.
fn guess(first: &Step, second: &Step, outputs: &[Spelling]) -> Option<Vec<Part>> {
    let part = |(&letter, &next): (&Sym, &Sym)| {
        let written = &outputs[letter.index()];
        if letter == next {
            Some(Part::Letter(letter))
        } else if written.is_copy_of(first.read) {
            Some(Part::Copy)
        } else {
            Some(Part::Shifted { family: written.family, by: shift(first.read, written)? })
        }
    };
    first.written.iter().zip(second.written).map(part).collect_some()
}

/// Finds the rules that hold for several steps in a row, and returns the other steps too.
fn find_runs(steps: &[Step], outputs: &[Spelling]) -> (Groups, Vec<usize>) {
    let (mut groups, mut strays) = (Groups::new(), Vec::new());
    let mut start = 0;
    while start < steps.len() {
        let rule = steps.get(start + 1).and_then(|next| guess(&steps[start], next, outputs));
        let mut end = start;
        if let Some(rule) = &rule {
            while end < steps.len() && obeys(&steps[end], rule, outputs) {
                end += 1;
            }
        }
        match rule {
            Some(rule) if end - start >= FEWEST_MERGED => {
                groups.entry(rule).or_default().extend(start..end);
                start = end;
            }
            _ => {
                strays.push(start);
                start += 1;
            }
        }
    }
    (groups, strays)
}

fn group(steps: &[Step], outputs: &[Spelling]) -> Groups {
    let (mut groups, strays) = find_runs(steps, outputs);
    // Copied letters are merged even if no three of them are neighbours.
    let copied = strays.iter().filter(|&&at| obeys(&steps[at], &[Part::Copy], outputs));
    if copied.count() >= FEWEST_MERGED {
        groups.entry(vec![Part::Copy]).or_default();
    }
    let varies = |rule: &[Part]| rule.iter().any(|part| !matches!(part, Part::Letter(_)));
    let mut rules = Vec::new();
    for rule in groups.keys() {
        if rules.len() < MOST_RULES_TRIED && varies(rule) {
            rules.push(rule.clone());
        }
    }
    for at in strays {
        let rule = rules.iter().find(|rule| obeys(&steps[at], rule, outputs)).cloned();
        groups.entry(rule.unwrap_or_else(|| fixed(steps[at].written))).or_default().push(at);
    }
    groups
}

/// The letters of some steps, with consecutive ones as ranges.
fn ranges(steps: &[Step], members: &[usize]) -> Vec<Read> {
    let follows = |&a: &usize, &b: &usize| {
        let (a, b) = (steps[a].read, steps[b].read);
        a.family == b.family && matches!(shift(a, b), Some(1))
    };
    let mut reads = Vec::new();
    for run in members.chunk_by(follows) {
        if run.len() >= FEWEST_MERGED {
            reads.push(Read::Range(steps[run[0]].letter, steps[run[run.len() - 1]].letter));
        } else {
            for &at in run {
                reads.push(Read::Letter(steps[at].letter));
            }
        }
    }
    reads
}

/// The lines for the steps to one target, in the order of their first letters. Each comes with its
/// number of letters.
fn lines(mut steps: Vec<Step>, outputs: &[Spelling]) -> Vec<(usize, Line)> {
    // An alphabet that has grown letter by letter is in no order.
    steps.sort_by(|a, b| a.read.family.cmp(&b.read.family).then(a.read.value.cmp(&b.read.value)));
    let mut lines = vec![None; steps.len()];
    for (writes, mut members) in group(&steps, outputs) {
        members.sort_unstable();
        lines[members[0]] = Some((members.len(), Line { reads: ranges(&steps, &members), writes }));
    }
    lines.iter_mut().filter_map(Option::take).collect_vec()
}

/// The transitions from a state, ascending by target, except that a line for `other` is the last.
pub(super) fn merge(graph: &Graph, from: StateId, letters: &Alphabets) -> Vec<(StateId, Line)> {
    let node = &graph[from];
    let mut by_target = Vec::new();
    for (place, edge) in node.edges.iter().enumerate() {
        by_target.push((edge.to.index(), place));
    }
    by_target.sort_unstable();

    let mut merged = Vec::new();
    let (mut largest, mut most_letters) = (0, 0);
    for edges in by_target.chunk_by(|a, b| a.0 == b.0) {
        let (to, mut steps, mut words) = (StateId::new(edges[0].0), Vec::new(), Vec::new());
        for &(_, place) in edges {
            let edge = &node.edges[place];
            let written = graph.word(&edge.output);
            match graph.word(&edge.input) {
                &[letter] => {
                    steps.push(Step { letter, read: &letters.inputs[letter.index()], written });
                }
                word => {
                    words.push((
                        to,
                        Line { reads: vec![Read::Word(word.into())], writes: fixed(written) },
                    ));
                }
            }
        }
        for (count, line) in lines(steps, &letters.outputs) {
            if count > most_letters {
                (largest, most_letters) = (merged.len(), count);
            }
            merged.push((to, line));
        }
        merged.append(&mut words);
    }

    let most_listed = if most_letters >= MANY { 1 } else { MOST_LISTED };
    let is_long = merged.len() > 1 && merged[largest].1.reads.len() > most_listed;
    if is_long && node.edges.len() == letters.inputs.len() && node.is_deterministic() {
        let (to, line) = merged.remove(largest);
        merged.push((to, Line { reads: vec![Read::Other], ..line }));
    }
    merged
}
