//! The search behind every claim: inputs by length, and then in alphabet order.

use alloc::{collections::VecDeque, vec, vec::Vec};

use crate::graph::{Graph, Label, Sym};
use crate::limits::Meter;
use crate::{Error, Limits};

/// What a step writes on each of the one or two paths that a search follows.
pub(super) type Written = [Label; 2];

/// A claim, as a walk over configurations: a state and whatever the claim must remember.
pub(super) trait Search: Sized {
    type Config;

    /// Reports each step from `config`.
    fn successors(&mut self, config: &Self::Config, next: &mut Steps<Self>) -> Result<(), Error>;

    /// Whether to go on from here. It may say no only if every continuation that breaks the claim
    /// from here also does so from a configuration admitted before; that keeps the witness the
    /// first. It must say yes only finitely often if the claim holds.
    fn admit(&mut self, config: &Self::Config) -> bool;

    /// The final outputs, if the claim is broken when the input ends here.
    fn breaks(&self, config: &Self::Config) -> Option<Written>;

    /// The bytes that a configuration holds on the heap.
    fn heap_size(_config: &Self::Config) -> usize {
        0
    }
}

/// The step into a configuration.
#[derive(Clone, Copy)]
struct Link {
    /// The number of the admitted configuration before it.
    from: usize,
    read: Option<Sym>,
    written: Written,
}

/// A configuration that is not yet expanded.
#[derive(Clone, Copy)]
struct Waiting {
    link: Option<Link>,
    /// Its place in [`Steps::configs`]. So the queue is compiled once, and not for each claim.
    slot: usize,
}

impl Waiting {
    fn letter(&self) -> Option<Sym> {
        self.link?.read
    }
}

/// Takes the steps from one configuration.
pub(super) struct Steps<S: Search> {
    from: usize,
    found: Vec<Waiting>,
    /// All that wait, and the slots among them that are free.
    configs: Vec<Option<S::Config>>,
    free: Vec<usize>,
    meter: Meter,
}

impl<S: Search> Steps<S> {
    /// `read` is `None` for a step that reads nothing.
    pub fn push(
        &mut self,
        read: Option<Sym>,
        written: Written,
        to: S::Config,
    ) -> Result<(), Error> {
        self.meter.store(Self::size(&to))?;
        let slot = self.keep(to);
        self.found.push(Waiting { link: Some(Link { from: self.from, read, written }), slot });
        Ok(())
    }

    fn keep(&mut self, config: S::Config) -> usize {
        let Some(slot) = self.free.pop() else {
            self.configs.push(Some(config));
            return self.configs.len() - 1;
        };
        self.configs[slot] = Some(config);
        slot
    }

    fn take(&mut self, slot: usize) -> S::Config {
        self.free.push(slot);
        let config = self.configs[slot].take().expect("each slot is taken once");
        self.meter.release(Self::size(&config));
        config
    }

    fn size(config: &S::Config) -> usize {
        2 * (size_of::<Waiting>() + size_of::<S::Config>()) + S::heap_size(config)
    }
}

/// Queues the steps in alphabet order, with those on one letter together.
fn enqueue(mut steps: Vec<Waiting>, queue: &mut VecDeque<Vec<Waiting>>) {
    steps.sort_by_key(Waiting::letter);
    for on_one_letter in steps.chunk_by(|a, b| a.letter() == b.letter()) {
        queue.push_back(on_one_letter.to_vec());
    }
}

/// A run that breaks a claim.
pub(super) struct Trail {
    pub input: Vec<Sym>,
    written: Vec<Written>,
}

impl Trail {
    /// All that the first (0) or second (1) path writes.
    pub fn output(&self, graph: &Graph, path: usize) -> Vec<Sym> {
        let mut output = Vec::new();
        for labels in &self.written {
            output.extend_from_slice(graph.word(&labels[path]));
        }
        output
    }

    fn back_from(links: &[Option<Link>], last: Written) -> Self {
        let mut trail = Self { input: Vec::new(), written: vec![last] };
        let mut link = links.last().copied().flatten();
        while let Some(Link { from, read, written }) = link {
            trail.input.extend(read);
            trail.written.push(written);
            link = links[from];
        }
        trail.input.reverse();
        trail.written.reverse();
        trail
    }
}

/// A run on the first input that breaks the claim.
pub(super) fn first_witness<S: Search>(
    search: &mut S,
    start: impl IntoIterator<Item = S::Config>,
    limits: Limits,
) -> Result<Option<Trail>, Error> {
    let (found, configs, free) = (Vec::new(), Vec::new(), Vec::new());
    let mut steps = Steps::<S> { from: 0, found, configs, free, meter: limits.meter() };
    let mut links = Vec::new();
    let mut first = Vec::new();
    for config in start {
        first.push(Waiting { link: None, slot: steps.keep(config) });
    }
    // All configurations for one input are expanded together, or the order would be lost.
    let mut queue = VecDeque::from([first]);
    while let Some(mut configs) = queue.pop_front() {
        let mut onward = Vec::new();
        while let Some(Waiting { link, slot }) = configs.pop() {
            let config = steps.take(slot);
            let size = S::heap_size(&config);
            steps.meter.work(16 + size / 8)?;
            if !search.admit(&config) {
                continue;
            }
            steps.meter.store(64 + size_of::<Option<Link>>() + size)?;
            steps.from = links.len();
            links.push(link);
            if let Some(last) = search.breaks(&config) {
                return Ok(Some(Trail::back_from(&links, last)));
            }
            search.successors(&config, &mut steps)?;
            for step in steps.found.drain(..) {
                if step.letter().is_some() { onward.push(step) } else { configs.push(step) }
            }
        }
        enqueue(onward, &mut queue);
    }
    Ok(None)
}
