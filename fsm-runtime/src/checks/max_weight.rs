//! The most non-zero letters that an output can have, for one input length.

use alloc::{format, vec};

use super::digit::{Digit, DigitTable};
use crate::collect::Collect;
use crate::graph::{Graph, Label};
use crate::{Error, Letter, Limit, Transducer};

/// The weight in a state that no input of the length at hand leads to.
const UNREACHED: i64 = -1;

/// `graph` reads letter by letter.
fn heaviest(graph: &Graph, nonzero: &[bool], letters: u64) -> Result<Option<u64>, Error> {
    let per_letter = (graph.len() + graph.edge_count()) as u64;
    graph.limits.require(Limit::Work, per_letter.saturating_mul(letters))?;
    let weight =
        |label: &Label| graph.word(label).iter().filter(|sym| nonzero[sym.index()]).count() as i64;
    let mut steps = graph
        .edges()
        .map(|(from, edge)| (from.index(), edge.to.index(), weight(&edge.output)))
        .collect_vec();
    // A wide alphabet has many steps that differ only in their letters.
    steps.dedup();

    let mut best = vec![UNREACHED; graph.len()];
    for state in &graph.initial {
        best[state.index()] = 0;
    }
    for _ in 0..letters {
        let mut next = vec![UNREACHED; graph.len()];
        for &(from, to, gain) in &steps {
            if best[from] != UNREACHED && best[from] + gain > next[to] {
                next[to] = best[from] + gain;
            }
        }
        if next == best {
            break;
        }
        best = next;
    }
    let mut heaviest = None;
    for (state, node) in graph.nodes.iter().enumerate() {
        let Some(last) = &node.accept else { continue };
        if best[state] != UNREACHED {
            heaviest = heaviest.max(Some((best[state] + weight(last)) as u64));
        }
    }
    Ok(heaviest)
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Digit> Transducer<I, O> {
    /// The most non-zero letters, final output included, that the machine writes for an accepted
    /// input of exactly `letters` letters. It is an error if it accepts no such input.
    ///
    /// ```
    /// // A 256-bit scalar costs at most 52 additions.
    /// assert_eq!(fsm_runtime::generators::wnaf(5)?.max_weight(256)?, 52);
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn max_weight(&self, letters: u64) -> Result<u64, Error> {
        let graph = self.graph.letter_by_letter()?;
        let graph = graph.trim();
        let nonzero = DigitTable::written(&graph, self.writes.letters())?.nonzero();
        heaviest(&graph, &nonzero, letters)?.ok_or_else(|| {
            Error::invalid(format!("the machine accepts no input of length {letters}"))
        })
    }
}
