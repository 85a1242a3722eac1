//! Determinisation.

use alloc::borrow::Cow;

use super::residues::Residues;
use crate::checks::{Obstacle, Spelling};
use crate::graph::Graph;
use crate::{Error, Letter, Transducer};

impl Graph {
    /// An equivalent trim graph that reads letter by letter, or why no deterministic one exists.
    pub(super) fn without_obstacle(&self, spelling: &dyn Spelling) -> Result<Self, Error> {
        let source = self.letter_by_letter()?.trim().into_owned();
        match source.obstacle()? {
            Some(Obstacle::TwoOutputs(found)) => {
                Err(Error::NotFunctional { witness: spelling.explain(&found) })
            }
            Some(Obstacle::Drift(found)) => {
                Err(Error::NotDeterminizable { witness: spelling.explain(&found) })
            }
            None => Ok(source),
        }
    }

    /// This graph if it is deterministic, or else an equivalent one that is.
    pub(crate) fn deterministic(&self, spelling: &dyn Spelling) -> Result<Cow<'_, Self>, Error> {
        if self.is_deterministic() {
            return Ok(Cow::Borrowed(self));
        }
        if !self.writes() {
            return self.subsets().map(Cow::Owned);
        }
        Residues::new(&self.without_obstacle(spelling)?).build().map(Cow::Owned)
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
