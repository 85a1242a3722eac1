//! The proof that no expansion of any input is lighter than a weigher says.
//!
//! The weigher runs beside every path through the carries. The *margin* of a path is its weight less
//! the weight written, and for each pair of a state and a carry only the least margin matters. Margins
//! are lowered in turn, as in the method of Bellman and Ford, until one ends below zero or none falls.

use alloc::{collections::VecDeque, string::String, vec::Vec};

use super::carries::{Carries, INFINITE, Weight};
use super::weights::Weigher;
use crate::Error;
use crate::graph::{Interner, StateId};
use crate::limits::Meter;

/// How a path begins or goes on.
#[derive(Clone, Copy)]
enum Link {
    Start { carry: usize },
    Step { before: usize, letter: usize },
}

/// Where a path has got to.
#[derive(Clone, Copy)]
struct Rival {
    /// None once the weigher has rejected the input.
    state: Option<StateId>,
    carry: usize,
    margin: Weight,
}

struct Best {
    rival: Rival,
    /// The number of the path's last link.
    link: usize,
    is_queued: bool,
}

struct Paths<'a> {
    /// Numbers the pairs of a state and a carry.
    pairs: Interner<u32>,
    best: Vec<Best>,
    links: Vec<Link>,
    /// The pairs whose margin has fallen since they were last followed.
    queue: VecDeque<usize>,
    meter: &'a mut Meter,
}

/// A number that has a lighter expansion than `weigher` says, if there is one.
pub(super) fn overweighed(
    weigher: &Weigher,
    carries: &Carries,
    meter: &mut Meter,
) -> Result<Option<String>, Error> {
    let (best, links, queue) = (Vec::new(), Vec::new(), VecDeque::new());
    let mut paths = Paths { pairs: Interner::new(), best, links, queue, meter };
    for (carry, &state) in weigher.starts.iter().enumerate().filter(|(_, state)| state.is_some()) {
        let margin = -carries.at_best[carry];
        paths.offer(Rival { state, carry, margin }, Link::Start { carry })?;
    }
    while let Some(pair) = paths.queue.pop_front() {
        paths.best[pair].is_queued = false;
        let Best { rival: Rival { state, carry, margin }, link, .. } = paths.best[pair];
        let ours = state.and_then(|state| weigher.at_end(state));
        let theirs = carries.at_end[carry];
        if theirs != INFINITE && ours.is_none_or(|ours| margin + theirs < ours) {
            return Ok(Some(paths.number(link, carries)));
        }
        for letter in 0..carries.letters.len() {
            let (state, written) = state.and_then(|state| weigher.follow(state, letter)).unzip();
            for step in carries.moves(carry, letter).iter().filter(|step| carries.is_live(step.to))
            {
                let margin = margin + step.weight - written.unwrap_or(0);
                let rival = Rival { state, carry: step.to, margin };
                paths.offer(rival, Link::Step { before: link, letter })?;
            }
        }
    }
    Ok(None)
}

impl Paths<'_> {
    /// Keeps and queues the path if its margin is the least so far.
    fn offer(&mut self, rival: Rival, link: Link) -> Result<(), Error> {
        self.meter.work(8)?;
        let key = [rival.state.map_or(u32::MAX, |state| state.0), rival.carry as u32];
        let (pair, is_new) = self.pairs.intern(&key);
        if is_new {
            self.meter.store(2 * size_of::<Best>())?;
            self.best.push(Best { rival, link: 0, is_queued: false });
        } else if rival.margin >= self.best[pair].rival.margin {
            return Ok(());
        }
        if !self.best[pair].is_queued {
            self.queue.push_back(pair);
        }
        self.best[pair] = Best { rival, link: self.links.len(), is_queued: true };
        self.links.push(link);
        self.meter.store(size_of::<Link>())
    }

    /// The number that the path with this last link stands for.
    fn number(&self, mut link: usize, carries: &Carries) -> String {
        let mut word = Vec::new();
        loop {
            match self.links[link] {
                Link::Step { before, letter } => {
                    word.push(letter);
                    link = before;
                }
                Link::Start { carry } => {
                    word.reverse();
                    return carries.number(carry, &word);
                }
            }
        }
    }
}
