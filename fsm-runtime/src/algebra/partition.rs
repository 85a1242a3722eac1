//! The coarsest stable partition of a partial deterministic machine, in O(m log n).
//!
//! The method is Valmari and Lehtinen's ("Efficient minimization of DFAs with partial transition
//! functions", 2008): states and transitions are both partitioned, and each partition refines the
//! other. Only the smaller half of a split set is used again as a splitter.

use alloc::{vec, vec::Vec};

use crate::collect::Collect;
use crate::graph::reach::Adjacency;

/// Where an element is. The two are always needed together, so they share a cache line.
#[derive(Clone, Copy)]
struct Place {
    set: u32,
    position: u32,
}

/// A set is `order[start..end]`, of which `order[start..marked]` are marked.
#[derive(Clone, Copy)]
struct Set {
    start: u32,
    marked: u32,
    end: u32,
}

struct Partition {
    order: Vec<u32>,
    places: Vec<Place>,
    sets: Vec<Set>,
    touched: Vec<u32>,
}

impl Partition {
    /// One set for each colour in use.
    fn new(colours: &[u32]) -> Self {
        let count = colours.iter().max().map_or(0, |&most| most as usize + 1);
        let groups = Adjacency::new(count, &colours.iter().copied().zip(0..).collect_vec());
        let mut order = Vec::with_capacity(colours.len());
        let mut places = vec![Place { set: 0, position: 0 }; colours.len()];
        let mut sets = Vec::new();
        for members in (0..count).map(|colour| groups.of(colour)).filter(|m| !m.is_empty()) {
            let start = order.len() as u32;
            for &element in members {
                places[element as usize] =
                    Place { set: sets.len() as u32, position: order.len() as u32 };
                order.push(element);
            }
            sets.push(Set { start, marked: start, end: order.len() as u32 });
        }
        Self { order, places, sets, touched: Vec::new() }
    }

    fn members(&self, set: usize) -> &[u32] {
        &self.order[self.sets[set].start as usize..self.sets[set].end as usize]
    }

    /// Marks an element that is not marked yet.
    fn mark(&mut self, element: u32) {
        let place = self.places[element as usize];
        let set = &mut self.sets[place.set as usize];
        if set.end - set.start == 1 {
            return;
        }
        if set.marked == set.start {
            self.touched.push(place.set);
        }
        let other = self.order[set.marked as usize];
        self.order[place.position as usize] = other;
        self.order[set.marked as usize] = element;
        self.places[other as usize].position = place.position;
        self.places[element as usize].position = set.marked;
        set.marked += 1;
    }

    /// Parts the marked from the unmarked elements. The smaller part becomes the new set.
    fn split(&mut self) {
        while let Some(number) = self.touched.pop() {
            let Set { start, marked, end } = self.sets[number as usize];
            let (front, back) =
                (Set { start, marked: start, end: marked }, Set { start: marked, marked, end });
            let (old, new) = if marked < end && marked - start <= end - marked {
                (back, front)
            } else {
                (front, back)
            };
            self.sets[number as usize] = old;
            if new.start < new.end {
                for &element in &self.order[new.start as usize..new.end as usize] {
                    self.places[element as usize].set = self.sets.len() as u32;
                }
                self.sets.push(new);
            }
        }
    }
}

/// A transition. No state has two with the same `label`.
pub(super) struct Arc {
    pub from: u32,
    pub label: u32,
    pub to: u32,
}

/// Below this, everything fits the cache, and splitting is as quick.
const FEWEST_FINGERPRINTED: usize = 1 << 14;

/// A short cut for large machines, on which splitting spends its time waiting for memory.
///
/// Each round hashes every state's fingerprint with those of its targets; the loads do not wait for each
/// other. States that belong together always get equal fingerprints. So if the states with equal ones
/// form a stable partition, which is checked exactly, it is the coarsest. After O(log n) rounds without
/// success, this gives up.
fn by_fingerprints(colours: &[u32], arcs: &[Arc]) -> Option<Vec<u32>> {
    let mix = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let mut starts = vec![0u32; colours.len() + 1];
    for arc in arcs {
        starts[arc.from as usize + 1] += 1;
    }
    for state in 0..colours.len() {
        starts[state + 1] += starts[state];
    }
    let leaving = |state: usize| &arcs[starts[state] as usize..starts[state + 1] as usize];

    let mut prints: Vec<u64> =
        colours.iter().map(|&colour| mix(u64::from(colour) + 1)).collect_vec();
    let mut next = prints.clone();
    for _ in 0..2 {
        for _ in 0..colours.len().ilog2() * 2 / 3 {
            for (next, &print) in next.iter_mut().zip(&prints) {
                *next = mix(print);
            }
            for arc in arcs {
                let print = &mut next[arc.from as usize];
                *print =
                    print.wrapping_add(mix(mix(prints[arc.to as usize] ^ u64::from(arc.label))));
            }
            core::mem::swap(&mut prints, &mut next);
        }
        // A class is known by its first member.
        let mut order: Vec<(u64, u32)> = prints.iter().copied().zip(0..).collect_vec();
        order.sort_unstable();
        let mut classes = vec![0; colours.len()];
        for members in order.chunk_by(|a, b| a.0 == b.0) {
            for &(_, state) in members {
                classes[state as usize] = members[0].1;
            }
        }
        let key = |arc: &Arc| (arc.label, classes[arc.to as usize]);
        let is_like_first = |state: usize| {
            let first = classes[state] as usize;
            first == state
                || colours[state] == colours[first]
                    && leaving(state).iter().map(key).eq(leaving(first).iter().map(key))
        };
        if (0..colours.len()).all(is_like_first) {
            return Some(classes);
        }
    }
    None
}

/// The class of each state, such that states of one class have the same colour and, for each
/// label, either both no transition or transitions into one class.
///
/// `arcs` is sorted by source, and the labels of states that are to be merged come in one order.
pub(super) fn refine(colours: &[u32], arcs: &[Arc]) -> Vec<u32> {
    let is_large = colours.len() >= FEWEST_FINGERPRINTED;
    if let Some(classes) = is_large.then(|| by_fingerprints(colours, arcs)).flatten() {
        return classes;
    }
    // Transitions are numbered by target, so that those into one state are neighbours.
    let by_target = arcs.iter().map(|arc| arc.to).zip(0..).collect_vec();
    let incoming = Adjacency::new(colours.len(), &by_target);
    drop(by_target);
    let mut first = Vec::with_capacity(colours.len() + 1);
    let (mut sources, mut labels) =
        (Vec::with_capacity(arcs.len()), Vec::with_capacity(arcs.len()));
    for state in 0..colours.len() {
        first.push(sources.len() as u32);
        for &arc in incoming.of(state) {
            sources.push(arcs[arc as usize].from);
            labels.push(arcs[arc as usize].label);
        }
    }
    first.push(sources.len() as u32);

    let (mut classes, mut bundles) = (Partition::new(colours), Partition::new(&labels));
    // Class 0 need not split anything: a transition into no other class leads into it.
    let (mut next_class, mut next_bundle) = (1, 0);
    while next_bundle < bundles.sets.len() && classes.sets.len() < colours.len() {
        for &arc in bundles.members(next_bundle) {
            classes.mark(sources[arc as usize]);
        }
        classes.split();
        next_bundle += 1;
        while next_class < classes.sets.len() {
            for &state in classes.members(next_class) {
                for arc in first[state as usize]..first[state as usize + 1] {
                    bundles.mark(arc);
                }
            }
            bundles.split();
            next_class += 1;
        }
    }
    classes.places.iter().map(|place| place.set).collect_vec()
}
