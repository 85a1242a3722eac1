//! Running a machine several times in a row, or not at all.

use alloc::{format, vec, vec::Vec};
use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use crate::collect::Collect;
use crate::graph::{Edge, Graph, Label, Node, StateId};
use crate::limits::product;
use crate::{Error, Letter, Limit, Transducer};

/// How often [`Transducer::repeat`] runs a machine. A `usize`, or any range of them, converts into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct Repetitions {
    least: usize,
    end: End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum End {
    AtMost(usize),
    Below(usize),
    Never,
}

macro_rules! repetitions_from {
    ($($ty:ty: $given:pat => $least:expr, $end:expr;)*) => {$(
        impl From<$ty> for Repetitions {
            fn from($given: $ty) -> Self {
                Self { least: $least, end: $end }
            }
        }
    )*};
}
repetitions_from! {
    usize: count => count, End::AtMost(count);
    Range<usize>: range => range.start, End::Below(range.end);
    RangeInclusive<usize>: range => *range.start(), End::AtMost(*range.end());
    RangeFrom<usize>: range => range.start, End::Never;
    RangeTo<usize>: range => 0, End::Below(range.end);
    RangeToInclusive<usize>: range => 0, End::AtMost(range.end);
    RangeFull: _ => 0, End::Never;
}

impl Repetitions {
    /// The greatest count, if there is one.
    fn most(self) -> Result<Option<usize>, Error> {
        let empty = |range| {
            Err(Error::invalid(format!("the range {range} holds no number of repetitions")))
        };
        match self.end {
            End::AtMost(most) if most < self.least => empty(format!("{}..={most}", self.least)),
            End::Below(end) if end <= self.least => empty(format!("{}..{end}", self.least)),
            End::AtMost(most) => Ok(Some(most)),
            End::Below(end) => Ok(Some(end - 1)),
            End::Never => Ok(None),
        }
    }
}

impl Graph {
    /// Lets each final state go back to the initial states, besides ending.
    fn loop_back(&mut self) {
        let edges = self.initial.iter().map(|&to| Edge::silent(Label::EMPTY, to)).collect_vec();
        let again = self.push(Node { edges, accept: None });
        for node in &mut self.nodes {
            node.edges.extend(node.accept.map(|output| Edge::silent(output, again)));
        }
    }

    /// Copies of this graph in a row. A *joint* stands before each copy and after the last, and is
    /// final if enough copies lie behind it.
    fn repeat(&self, times: Repetitions) -> Result<Self, Error> {
        let most = times.most()?;
        let copies = most.unwrap_or(times.least.max(1));
        let stride = self.len() + 1;
        self.limits.require(Limit::States, product(&[copies, stride]).saturating_add(1))?;
        let bytes = size_of::<Node>() + self.nodes.iter().map(Node::size).sum::<usize>();
        self.limits.require(Limit::Memory, product(&[copies, bytes]))?;

        let joint = |behind: usize| StateId::new(behind * stride);
        let ending = |behind: usize| (behind >= times.least).then_some(Label::EMPTY);
        let mut graph = self.sibling();
        for copy in 0..copies {
            let shift = |state: StateId| StateId(joint(copy).0 + 1 + state.0);
            let edges = self.initial.iter().map(|&start| Edge::silent(Label::EMPTY, shift(start)));
            graph.push(Node { edges: edges.collect_vec(), accept: ending(copy) });
            for node in &self.nodes {
                let mut edges = node.edges.clone();
                for edge in &mut edges {
                    edge.to = shift(edge.to);
                }
                if let Some(output) = node.accept {
                    edges.push(Edge::silent(output, joint(copy + 1)));
                }
                graph.push(Node { edges, accept: None });
            }
        }
        // With no greatest count, the last copy can be run again and again.
        let again = most.is_none().then(|| Edge::silent(Label::EMPTY, joint(copies - 1)));
        graph.push(Node { edges: again.into_iter().collect(), accept: ending(copies) });
        graph.initial = vec![joint(0)];
        Ok(graph)
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// This machine, or else the empty word with no output. One state is added.
    #[must_use]
    pub fn optional(&self) -> Self {
        let mut graph = self.graph.clone();
        let skip = graph.push(Node { edges: Vec::new(), accept: Some(Label::EMPTY) });
        graph.initial.push(skip);
        self.with_graph(graph)
    }

    /// One or more runs of this machine, one after the other. One state is added.
    #[must_use]
    pub fn plus(&self) -> Self {
        let mut graph = self.graph.clone();
        graph.loop_back();
        self.with_graph(graph)
    }

    /// So many runs of this machine, one after the other. `times` is a number or a range, which
    /// must not be empty. The result has a copy of the machine for each run, and no state names.
    ///
    /// ```
    /// use fsm_runtime::generators::{any_letter, word};
    ///
    /// let digit = any_letter('0'..='9');
    /// let cents = word(['.']).concat(&digit.repeat(1..=2)?);
    /// let price = digit.plus().concat(&cents.optional());
    /// assert!(price.accepts("12".chars()) && price.accepts("12.50".chars()));
    /// assert!(!price.accepts("12.".chars()) && !price.accepts("1.234".chars()));
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn repeat(&self, times: impl Into<Repetitions>) -> Result<Self, Error> {
        Ok(self.with_graph(self.graph.repeat(times.into())?))
    }
}
