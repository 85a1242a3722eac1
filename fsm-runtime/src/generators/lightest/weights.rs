//! The minimal machine that adds up the least weight.
//!
//! Dominance compares two carries, but a carry may be needless only because of several others: with the
//! digits 1 and -2, the carry 0 falls ever further behind on a run of ones, and yet neither 1 nor 2 does
//! as well on every input. So carries that are more than some gap behind are dropped too, and the gap
//! is widened until the machine can be proved right.
//!
//! No gap may do. In base 3 with the digits 1, 2 and -2, only one of two neighbouring runs of twos can be
//! made light, so a machine would have to compare their lengths.

use alloc::{string::String, vec, vec::Vec};

use super::carries::{Carries, Weight, ZERO};
use super::determinize::{determinize, weight_of};
use super::dominance::Dominance;
use super::rivals::overweighed;
use crate::collect::Collect;
use crate::graph::{Graph, StateId, Sym};
use crate::limits::Meter;
use crate::{Error, Limits};

/// The gaps that are tried. A narrow one gives fewer states.
const GAPS: [Weight; 9] = [1, 2, 3, 4, 6, 8, 12, 20, 32];

/// Is shown each weigher that fails its proof, with its gap, and may end the search with an error.
pub(super) type OnFailure<'a> = &'a dyn Fn(&Weigher, Weight, &mut Meter) -> Result<(), Error>;

/// The carries from which a weigher can start.
#[derive(Clone, Copy)]
pub(super) enum Starts {
    Zero,
    All,
}

pub(super) struct Weigher {
    /// Each edge leads to the first of a class of equivalent states. Output letter `n` is the weight `n`.
    pub graph: Graph,
    /// By carry, for those that were asked for and have an expansion with some input. The carry's
    /// `at_best` counts as written.
    pub starts: Vec<Option<StateId>>,
}

impl Weigher {
    /// The machine that weighs a carry plus its input, proved right for all inputs.
    pub fn new(
        carries: &Carries,
        starts: Starts,
        limits: Limits,
        meter: &mut Meter,
        on_failure: OnFailure<'_>,
    ) -> Result<Self, Error> {
        let dominance = Dominance::new(carries, meter)?;
        let starts = match starts {
            Starts::Zero => vec![ZERO],
            Starts::All => (0..carries.len()).filter(|&carry| carries.is_live(carry)).collect_vec(),
        };
        let mut number = String::new();
        for gap in GAPS {
            let graph = determinize(carries, &dominance, &starts, gap, limits, meter)?;
            let weigher = Self::identifying(graph, &starts, carries.len())?;
            match overweighed(&weigher, carries, meter)? {
                None => return Ok(weigher),
                Some(witness) => number = witness,
            }
            on_failure(&weigher, gap, meter)?;
        }
        Err(Error::WeightsDrift { number, gap: GAPS[GAPS.len() - 1] as usize })
    }

    /// Identifies the equivalent states of a graph whose initial states are those of `carries`.
    fn identifying(mut graph: Graph, carries: &[usize], count: usize) -> Result<Self, Error> {
        let classes = graph.classes(|_| 0)?;
        let mut firsts = vec![None; graph.len()];
        let mut first_alike =
            |state: StateId| *firsts[classes[state.index()] as usize].get_or_insert(state);
        let mut starts = vec![None; count];
        for (&carry, &state) in carries.iter().zip(&graph.initial) {
            starts[carry] = Some(first_alike(state));
        }
        for edge in graph.nodes.iter_mut().flat_map(|node| &mut node.edges) {
            edge.to = first_alike(edge.to);
        }
        Ok(Self { graph, starts })
    }

    /// Where `letter` leads, and the weight written, unless it leaves no expansion.
    pub fn follow(&self, state: StateId, letter: usize) -> Option<(StateId, Weight)> {
        let edge = self.graph[state].step(Sym::new(letter))?;
        Some((edge.to, weight_of(edge.output)))
    }

    /// What is left to write if the input ends here, if it has an expansion.
    pub fn at_end(&self, state: StateId) -> Option<Weight> {
        self.graph[state].accept.map(weight_of)
    }
}
