//! The subset construction for transducers: each member carries its *residue*, the output that is
//! still owed to it.

use alloc::vec::Vec;

use crate::Error;
use crate::collect::Collect;
use crate::graph::{Edge, Graph, Interner, Node, StateId, Sym, Words, common_prefix};
use crate::limits::Meter;

/// A state in the upper half, and the number of its residue in the lower.
type Member = u64;

fn member(state: StateId, residue: usize) -> Member {
    u64::from(state.0) << 32 | residue as u64
}

fn state_of(member: Member) -> StateId {
    StateId((member >> 32) as u32)
}

pub(super) struct Residues<'a> {
    source: &'a Graph,
    /// The labels of the nodes that are made here.
    pub words: Words,
    residues: Interner<Sym>,
    /// The members of each subset, by ascending state.
    known: Interner<Member>,
    meter: Meter,
}

impl<'a> Residues<'a> {
    /// `source` is trim, reads letter by letter and has no [`Obstacle`](crate::checks::Obstacle).
    pub fn new(source: &'a Graph) -> Self {
        let (residues, known) = (Interner::new(), Interner::new());
        Self { source, words: Words::new(), residues, known, meter: source.limits.meter() }
    }

    /// The subset of the initial states, unless it is empty.
    pub fn start(&mut self) -> Option<StateId> {
        let nothing = self.residues.intern(&[]).0;
        let start = self.source.initial.iter().map(|&state| member(state, nothing)).collect_vec();
        (!start.is_empty()).then(|| StateId::new(self.known.intern(&start).0))
    }

    fn members(&self, subset: StateId) -> impl Iterator<Item = (StateId, &[Sym])> {
        let parts =
            |&member: &Member| (state_of(member), self.residues.get(member as u32 as usize));
        self.known.get(subset.index()).iter().map(parts)
    }

    /// The source is a function, so its final members agree.
    pub fn final_output(&self, subset: StateId) -> Option<Vec<Sym>> {
        self.members(subset)
            .find_map(|(state, owed)| Some([owed, self.source.final_word(state)?].concat()))
    }

    pub fn size(&self, subset: StateId) -> usize {
        self.known.get(subset.index()).len()
    }

    pub fn includes(&self, whole: StateId, part: StateId) -> bool {
        let mut members = self.known.get(whole.index()).iter();
        self.known.get(part.index()).iter().all(|wanted| members.any(|member| member == wanted))
    }

    /// The node of one subset.
    pub fn node(&mut self, subset: StateId) -> Result<Node, Error> {
        let accept = self.final_output(subset).map(|word| self.words.label(&word));
        let mut moves = Vec::new();
        for &member in self.known.get(subset.index()) {
            let owed = self.residues.get(member as u32 as usize);
            for edge in &self.source[state_of(member)].edges {
                self.meter.work(32 + owed.len())?;
                moves.push((edge.input, edge.to, [owed, self.source.word(&edge.output)].concat()));
            }
        }
        moves.sort_unstable();
        moves.dedup();
        let mut node = Node { edges: Vec::new(), accept };
        for group in moves.chunk_by(|a, b| a.0 == b.0) {
            let (input, _, first) = &group[0];
            let shared =
                group.iter().map(|(.., word)| common_prefix(first, word)).min().unwrap_or(0);
            let mut target = Vec::with_capacity(group.len());
            for (_, to, word) in group {
                let (residue, new) = self.residues.intern(&word[shared..]);
                self.meter.store(8 + if new { size_of_val(&word[..]) } else { 0 })?;
                target.push(member(*to, residue));
            }
            let to = StateId::new(self.known.intern(&target).0);
            node.edges.push(Edge { input: *input, output: self.words.label(&first[..shared]), to });
        }
        self.meter.states(self.known.len())?;
        self.meter.store(node.size())?;
        Ok(node)
    }

    pub fn build(mut self) -> Result<Graph, Error> {
        let mut graph = Graph::new(self.source.limits);
        graph.initial.extend(self.start());
        while graph.len() < self.known.len() {
            graph.push(self.node(StateId::new(graph.len()))?);
        }
        graph.derive_names(&[self.source], |subset| {
            self.source.name_of_set(self.members(subset).map(|(state, _)| state))
        });
        Ok(Graph { words: self.words, ..graph })
    }
}
