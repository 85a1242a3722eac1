//! The search behind every claim: inputs by length, and then in alphabet order.

use alloc::{collections::VecDeque, vec, vec::Vec};

use crate::compact::Sort;
use crate::graph::Sym;
use crate::{Error, Limits};

/// A claim, as a walk over configurations: a state and whatever the claim must remember.
pub(super) trait Search {
    type Config;

    /// Where each letter leads; `None` for a step that reads nothing.
    fn successors(&mut self, config: &Self::Config, next: &mut Vec<(Option<Sym>, Self::Config)>);

    /// Whether to go on from here. It may say no only if every continuation that breaks the claim
    /// from here also does so from a configuration admitted before; that keeps the witness the
    /// first. It must say yes only finitely often if the claim holds.
    fn admit(&mut self, config: &Self::Config) -> bool;

    /// Whether the claim is broken if the input ends here.
    fn breaks(&mut self, config: &Self::Config) -> bool;

    /// The bytes that a configuration holds on the heap.
    fn heap_size(_config: &Self::Config) -> usize {
        0
    }
}

/// About what the queue adds to a configuration, in bytes.
const WAITING: usize = 48;

/// The first input that breaks the claim.
pub(super) fn first_witness<S: Search>(
    search: &mut S,
    start: Vec<S::Config>,
    limits: Limits,
) -> Result<Option<Vec<Sym>>, Error> {
    let mut meter = limits.meter();
    // The inputs so far, as a tree of `(parent, last letter)`.
    let mut inputs: Vec<(usize, Sym)> = Vec::new();
    const ROOT: usize = usize::MAX;
    // All configurations for one input are expanded together, or the order would be lost.
    let mut queue = VecDeque::from([(None, start)]);
    let mut next = vec![];
    while let Some((input, mut configs)) = queue.pop_front() {
        let mut onward = Vec::new();
        while let Some(config) = configs.pop() {
            let size = S::heap_size(&config);
            meter.release(WAITING + size_of::<S::Config>() + size);
            meter.work(16 + size / 8)?;
            if !search.admit(&config) {
                continue;
            }
            meter.store(64 + size)?;
            if search.breaks(&config) {
                let path =
                    core::iter::successors(input, |&(parent, _)| inputs.get(parent).copied());
                let mut word: Vec<_> = path.map(|(_, letter)| letter).collect();
                word.reverse();
                return Ok(Some(word));
            }
            search.successors(&config, &mut next);
            for (letter, config) in next.drain(..) {
                meter.store(WAITING + size_of::<S::Config>() + S::heap_size(&config))?;
                match letter {
                    Some(letter) => onward.push((letter, config)),
                    None => configs.push(config),
                }
            }
        }
        if onward.is_empty() {
            continue;
        }
        let parent = input.map_or(ROOT, |_| inputs.len());
        inputs.extend(input);
        onward.arrange_by(|(letter, _)| *letter);
        for (letter, config) in onward {
            match queue.back_mut() {
                Some((last, configs)) if *last == Some((parent, letter)) => configs.push(config),
                _ => queue.push_back((Some((parent, letter)), vec![config])),
            }
        }
    }
    Ok(None)
}
