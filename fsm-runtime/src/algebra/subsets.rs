//! The subset construction for automata.

use alloc::{format, string::String, vec, vec::Vec};

use crate::Error;
use crate::collect::Collect;
use crate::graph::{Edge, Graph, Hash, Interner, Label, Node, StateId, Sym};
use crate::limits::Meter;

/// Up to 32 states: the number of their block in the upper half, one bit for each in the lower.
/// A subset is the ascending list of its non-empty blocks, which is as short as a bit set for a
/// small machine and as a list for a large one.
type Block = u64;

fn block_of(state: StateId) -> Block {
    (state.0 as u64 >> 5) << 32 | 1 << (state.0 & 31)
}

fn members(subset: &[Block]) -> impl Iterator<Item = StateId> {
    subset.iter().flat_map(|&block| {
        let present = (0..32).filter(move |bit| block >> bit & 1 == 1);
        present.map(move |bit| StateId((block >> 32) as u32 * 32 + bit))
    })
}

/// Scratch space of the subset construction. The hot loops use indices, like the [`Interner`].
pub(super) struct Subsets<'a> {
    source: &'a Graph,
    has_silent_edges: bool,
    known: Interner<Block>,
    /// The blocks met in any subset, and where each leads: `(letter, block)` from `moves[bounds[i]]`.
    /// There are far fewer distinct blocks than subsets, so this saves visiting each member.
    blocks: Interner<Block>,
    bounds: Vec<usize>,
    moves: Vec<(Sym, Block)>,
    /// The last block looked up at each position, with its moves; neighbouring subsets share many.
    recent: Vec<(Block, usize, usize)>,
    /// A dense bit set, empty between uses.
    bits: Vec<u32>,
    finals: Vec<u32>,
    /// The blocks that each letter leads to from the subset at hand, and the letters that have any.
    targets: Vec<Vec<Block>>,
    letters: Vec<Sym>,
    meter: Meter,
}

/// Subsets that wait to be looked up together.
#[derive(Default)]
struct Batch {
    blocks: Vec<Block>,
    ends: Vec<usize>,
    hashes: Vec<Hash>,
}

/// About as many loads as a processor keeps in flight.
const BATCH: usize = 48;

impl<'a> Subsets<'a> {
    /// Turns any list of blocks into a subset: closed under silent edges, merged and sorted.
    fn normalize(&mut self, list: &mut Vec<Block>) {
        if !self.has_silent_edges && list.is_sorted_by(|a, b| a >> 32 < b >> 32) {
            return;
        }
        let (mut read, mut kept) = (0, 0);
        while read < list.len() {
            let block = list[read];
            read += 1;
            let present = &mut self.bits[(block >> 32) as usize];
            let fresh = block & !(*present as u64);
            if *present == 0 {
                list[kept] = block >> 32;
                kept += 1;
            }
            *present |= block as u32;
            if self.has_silent_edges && fresh as u32 != 0 {
                for state in members(&[fresh]) {
                    list.extend(
                        self.source[state].reading(Label::EMPTY).iter().map(|e| block_of(e.to)),
                    );
                }
            }
        }
        list.truncate(kept);
        list.sort_unstable();
        for block in list {
            *block = *block << 32 | core::mem::take(&mut self.bits[*block as usize]) as u64;
        }
    }

    fn moves_of(&mut self, block: Block) -> (usize, usize) {
        let (last, start, end) = self.recent[(block >> 32) as usize];
        if last == block {
            return (start, end);
        }
        let (number, new) = self.blocks.intern(&[block]);
        if new {
            let mut moves = Vec::new();
            for state in members(&[block]) {
                let edges = self.source[state].edges.iter();
                moves.extend(
                    edges.filter_map(|edge| Some((edge.input.letter()?, block_of(edge.to)))),
                );
            }
            moves.sort_unstable();
            moves.dedup_by(|next, kept| {
                let same = next.0 == kept.0 && next.1 >> 32 == kept.1 >> 32;
                kept.1 |= if same { next.1 } else { 0 };
                same
            });
            self.moves.extend(moves);
            self.bounds.push(self.moves.len());
        }
        let (start, end) = (self.bounds[number], self.bounds[number + 1]);
        self.recent[(block >> 32) as usize] = (block, start, end);
        (start, end)
    }

    pub fn new(source: &'a Graph) -> Self {
        let mut finals = vec![0; source.len().div_ceil(32)];
        for state in source.states().filter(|&state| source[state].accept.is_some()) {
            finals[state.index() / 32] |= 1 << (state.0 % 32);
        }
        let mut last_letter = None;
        for (_, edge) in source.edges() {
            last_letter = last_letter.max(edge.input.letter());
        }
        Self {
            source,
            has_silent_edges: !source.reads_letters(),
            known: Interner::new(),
            blocks: Interner::new(),
            bounds: vec![0],
            moves: Vec::new(),
            recent: vec![(0, 0, 0); finals.len()],
            bits: vec![0; finals.len()],
            finals,
            targets: vec![Vec::new(); last_letter.map_or(0, |sym| sym.index() + 1)],
            letters: Vec::new(),
            meter: source.limits.meter(),
        }
    }

    /// The node of a subset, without its edges' targets; those subsets are added to `batch`.
    fn expand(&mut self, number: usize, batch: &mut Batch) -> Result<Node, Error> {
        let (mut accept, mut work, cached) = (None, 8, self.moves.len());
        let (mut index, len) = (0, self.known.get(number).len());
        while index < len {
            let block = self.known.get(number)[index];
            index += 1;
            if block as u32 & self.finals[(block >> 32) as usize] != 0 {
                accept = Some(Label::EMPTY);
            }
            let (mut at, end) = self.moves_of(block);
            work += 4 + end - at;
            while at < end {
                let (letter, target) = self.moves[at];
                let list = &mut self.targets[letter.0 as usize];
                match list.last_mut() {
                    None => {
                        self.letters.push(letter);
                        list.push(target);
                    }
                    Some(last) if *last >> 32 == target >> 32 => *last |= target,
                    Some(_) => list.push(target),
                }
                at += 1;
            }
        }
        self.letters.sort_unstable();
        self.letters.reverse();
        let mut edges = Vec::with_capacity(self.letters.len());
        while let Some(letter) = self.letters.pop() {
            let mut list = core::mem::take(&mut self.targets[letter.index()]);
            self.normalize(&mut list);
            work += if self.has_silent_edges { 32 * list.len() } else { 8 };
            batch.hashes.push(Interner::hash(&list));
            batch.blocks.append(&mut list);
            batch.ends.push(batch.blocks.len());
            self.targets[letter.index()] = list;
            edges.push(Edge { input: Label::single(letter), output: Label::EMPTY, to: StateId(0) });
        }
        let node = Node { edges, accept };
        self.meter.store(node.size() + size_of_val(&self.moves[cached..]))?;
        self.meter.work(work).map(|()| node)
    }

    /// The subset of the initial states, unless it is empty.
    pub fn start(&mut self) -> Option<StateId> {
        let mut start = self.source.initial.iter().copied().map(block_of).collect_vec();
        self.normalize(&mut start);
        (!start.is_empty()).then(|| StateId::new(self.known.intern(&start).0))
    }

    /// Numbers the subsets in `batch`, and makes them the targets of the edges of `nodes`.
    fn connect(&mut self, nodes: &mut [Node], batch: &mut Batch) -> Result<(), Error> {
        self.known.warm(&batch.hashes);
        let (mut start, mut at) = (0, 0);
        for edge in nodes.iter_mut().flat_map(|node| &mut node.edges) {
            let subset = &batch.blocks[start..batch.ends[at]];
            let (number, new) = self.known.intern_hashed(subset, batch.hashes[at]);
            self.meter.store(if new { 24 + size_of_val(subset) } else { 0 })?;
            (edge.to, start, at) = (StateId::new(number), batch.ends[at], at + 1);
        }
        batch.blocks.clear();
        batch.ends.clear();
        batch.hashes.clear();
        self.meter.states(self.known.len())
    }

    /// The node of one subset.
    pub fn node(&mut self, subset: StateId) -> Result<Node, Error> {
        let mut batch = Batch::default();
        let mut node = self.expand(subset.index(), &mut batch)?;
        self.connect(core::slice::from_mut(&mut node), &mut batch)?;
        Ok(node)
    }

    pub fn is_final(&self, subset: StateId) -> bool {
        let has_final = |&block: &Block| block as u32 & self.finals[(block >> 32) as usize] != 0;
        self.known.get(subset.index()).iter().any(has_final)
    }

    pub fn size(&self, subset: StateId) -> usize {
        self.known
            .get(subset.index())
            .iter()
            .map(|&block| (block as u32).count_ones() as usize)
            .sum()
    }

    pub fn includes(&self, whole: StateId, part: StateId) -> bool {
        // Both lists ascend, so one pass over `whole` is enough.
        let mut blocks = self.known.get(whole.index()).iter();
        self.known.get(part.index()).iter().all(|&wanted| {
            blocks.any(|&block| block >> 32 == wanted >> 32 && block & wanted == wanted)
        })
    }

    fn build(mut self) -> Result<Graph, Error> {
        let mut graph = Graph::new(self.source.limits);
        graph.initial.extend(self.start());
        let mut batch = Batch::default();
        while graph.len() < self.known.len() {
            let first = graph.len();
            while graph.len() < self.known.len() && batch.ends.len() < BATCH {
                graph.push(self.expand(graph.len(), &mut batch)?);
            }
            self.connect(&mut graph.nodes[first..], &mut batch)?;
        }
        graph.derive_names(&[self.source], |state| {
            self.source.name_of_set(members(self.known.get(state.index())))
        });
        Ok(graph)
    }
}

impl Graph {
    /// The reachable non-empty subsets; outputs are dropped.
    pub(crate) fn subsets(&self) -> Result<Self, Error> {
        Subsets::new(&self.split_inputs()).build()
    }

    pub(super) fn name_of_set(&self, states: impl Iterator<Item = StateId>) -> String {
        format!("{{{}}}", states.take(32).map(|state| self.name(state)).collect_vec().join(", "))
    }
}
