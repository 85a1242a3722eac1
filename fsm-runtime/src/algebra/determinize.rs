//! The subset construction, for automata and for transducers.

use alloc::{borrow::Cow, format, string::String, vec, vec::Vec};

use crate::checks::{Finding, Obstacle, Spelling};
use crate::graph::{Edge, Graph, Interner, Label, Node, StateId, Sym, common_prefix};
use crate::{Error, Letter, Transducer};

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
struct Subsets<'a> {
    source: &'a Graph,
    has_silent_edges: bool,
    known: Interner<Block>,
    /// The blocks met in any subset, and where each leads: `(letter, block)` from `moves[bounds[i]]`.
    /// There are far fewer distinct blocks than subsets, so this saves visiting each member.
    blocks: Interner<Block>,
    bounds: Vec<usize>,
    moves: Vec<(Sym, Block)>,
    /// A dense bit set, empty between uses.
    bits: Vec<u32>,
    finals: Vec<u32>,
}

impl Subsets<'_> {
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
        (self.bounds[number], self.bounds[number + 1])
    }

    fn build(source: &Graph) -> Result<Graph, Error> {
        let mut finals = vec![0; source.len().div_ceil(32)];
        for state in source.states().filter(|&state| source[state].accept.is_some()) {
            finals[state.index() / 32] |= 1 << (state.0 % 32);
        }
        let mut this = Subsets {
            source,
            has_silent_edges: !source.reads_letters(),
            known: Interner::new(),
            blocks: Interner::new(),
            bounds: vec![0],
            moves: Vec::new(),
            bits: vec![0; finals.len()],
            finals,
        };
        let mut meter = source.limits.meter();
        let mut graph = Graph::new(source.limits);
        let mut subset: Vec<_> = source.initial.iter().copied().map(block_of).collect();
        this.normalize(&mut subset);
        if !subset.is_empty() {
            this.known.intern(&subset);
            graph.initial.push(StateId(0));
        }
        let letters = source.edges().filter_map(|(_, edge)| edge.input.letter()).max();
        let mut targets: Vec<Vec<Block>> =
            vec![Vec::new(); letters.map_or(0, |sym| sym.index() + 1)];
        let mut letters = Vec::new();
        while graph.len() < this.known.len() {
            subset.clear();
            subset.extend_from_slice(this.known.get(graph.len()));
            let (mut accept, mut work, cached) = (None, 8, this.moves.len());
            let mut index = 0;
            while index < subset.len() {
                let block = subset[index];
                index += 1;
                if block as u32 & this.finals[(block >> 32) as usize] != 0 {
                    accept = Some(Label::EMPTY);
                }
                let (mut at, end) = this.moves_of(block);
                work += 4 + end - at;
                while at < end {
                    let (letter, target) = this.moves[at];
                    let list = &mut targets[letter.0 as usize];
                    match list.last_mut() {
                        None => {
                            letters.push(letter);
                            list.push(target);
                        }
                        Some(last) if *last >> 32 == target >> 32 => *last |= target,
                        Some(_) => list.push(target),
                    }
                    at += 1;
                }
            }
            letters.sort_unstable();
            let mut edges = Vec::with_capacity(letters.len());
            for letter in letters.drain(..) {
                let list = &mut targets[letter.index()];
                this.normalize(list);
                work += if this.has_silent_edges { 32 * list.len() } else { 8 };
                let (number, new) = this.known.intern(list);
                meter.store(if new { 24 + size_of_val(&list[..]) } else { 0 })?;
                list.clear();
                let to = StateId::new(number);
                edges.push(Edge { input: Label::single(letter), output: Label::EMPTY, to });
            }
            let node = Node { edges, accept };
            meter.states(this.known.len())?;
            meter.store(node.size() + size_of_val(&this.moves[cached..]))?;
            meter.work(work)?;
            graph.push(node);
        }
        graph.derive_names(&[source], |state| {
            set_name(source, members(this.known.get(state.index())))
        });
        Ok(graph)
    }
}

fn set_name(source: &Graph, states: impl Iterator<Item = StateId>) -> String {
    format!(
        "{{{}}}",
        states.take(32).map(|state| source.name(state)).collect::<Vec<_>>().join(", ")
    )
}

/// The subset construction in which each member carries the output that is still owed to it.
/// `source` is trim, reads letter by letter and has no [`Obstacle`].
fn subsets_with_residues(source: &Graph) -> Result<Graph, Error> {
    let mut meter = source.limits.meter();
    let mut graph = Graph::new(source.limits);
    let mut residues = Interner::<Sym>::new();
    let mut known = Interner::<u32>::new();
    let nothing = residues.intern(&[]).0 as u32;
    if !source.initial.is_empty() {
        known.intern(
            &source.initial.iter().flat_map(|state| [state.0, nothing]).collect::<Vec<_>>(),
        );
        graph.initial.push(StateId(0));
    }
    while graph.len() < known.len() {
        let mut node = Node::default();
        let mut moves = Vec::new();
        for &[state, residue] in known.get(graph.len()).as_chunks().0 {
            let (state, owed) = (StateId(state), residues.get(residue as usize));
            if let Some(last) = source.final_word(state) {
                node.accept = Some(graph.words.join(owed, last));
            }
            for edge in &source[state].edges {
                meter.work(32 + owed.len())?;
                moves.push((edge.input, edge.to, [owed, source.word(&edge.output)].concat()));
            }
        }
        moves.sort_unstable();
        moves.dedup();
        for group in moves.chunk_by(|a, b| a.0 == b.0) {
            let (input, _, first) = &group[0];
            let shared =
                group.iter().map(|(.., word)| common_prefix(first, word)).min().unwrap_or(0);
            let mut subset = Vec::with_capacity(2 * group.len());
            for (_, to, word) in group {
                let (residue, new) = residues.intern(&word[shared..]);
                meter.store(8 + if new { size_of_val(&word[..]) } else { 0 })?;
                subset.extend([to.0, residue as u32]);
            }
            let to = StateId::new(known.intern(&subset).0);
            node.edges.push(Edge {
                input: *input,
                output: graph.words.label(&first[..shared]),
                to,
            });
        }
        meter.states(known.len())?;
        meter.store(node.size())?;
        graph.push(node);
    }
    graph.derive_names(&[source], |state| {
        set_name(source, known.get(state.index()).iter().step_by(2).map(|&member| StateId(member)))
    });
    Ok(graph)
}

impl Graph {
    /// The reachable non-empty subsets; outputs are dropped.
    pub(crate) fn subsets(&self) -> Result<Self, Error> {
        Subsets::build(&self.split_inputs())
    }

    /// This graph if it is deterministic, or else an equivalent one that is.
    pub(crate) fn deterministic(&self, spelling: &dyn Spelling) -> Result<Cow<'_, Self>, Error> {
        if self.is_deterministic() {
            return Ok(Cow::Borrowed(self));
        }
        if !self.writes() {
            return self.subsets().map(Cow::Owned);
        }
        let source = self.letter_by_letter()?;
        let source = source.trim();
        let explain = |finding: &Finding| spelling.explain(finding);
        match source.obstacle()? {
            Some(Obstacle::TwoOutputs(found)) => {
                Err(Error::NotFunctional { witness: explain(&found) })
            }
            Some(Obstacle::Drift(found)) => {
                Err(Error::NotDeterminizable { witness: explain(&found) })
            }
            None => subsets_with_residues(&source).map(Cow::Owned),
        }
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// An equivalent deterministic machine, whose states are the reachable non-empty sets of states.
    ///
    /// Every automaton has one. A transducer has none if one input has two outputs, or if what it
    /// writes first depends on input arbitrarily far ahead; the error then shows such an input.
    pub fn determinize(&self) -> Result<Self, Error> {
        Ok(match self.graph.deterministic(self.spelling())? {
            Cow::Borrowed(_) => self.accessible(),
            Cow::Owned(graph) => self.with_graph(graph),
        })
    }
}
