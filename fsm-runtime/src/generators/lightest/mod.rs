//! Expansions of least weight, for any set of digits.
//!
//! `carries` turns expansions into paths. `weights` makes the machine that weighs them, with the help of
//! `dominance`, `determinize` and `rivals`. `race`, `conflict` and `recoder` use that machine to choose
//! digits. None of them is generic.

mod carries;
mod column;
mod conflict;
mod determinize;
mod dominance;
mod race;
mod recoder;
mod rivals;
mod weights;

use alloc::{format, vec::Vec};
use core::convert::Infallible;

pub use column::Column;

use self::carries::{Carries, Weight, ZERO};
use self::conflict::{Effort, require_look_ahead};
use self::race::Referee;
use self::weights::{Starts, Weigher};
use super::rows::Rows;
use crate::collect::Collect;
use crate::graph::Graph;
use crate::limits::Meter;
use crate::machine::Alphabet;
use crate::{Error, Letter, Limits, Transducer, Verdict};

/// Most digits are weighed right with a narrower gap than this. For the others, `lightest` looks for a
/// reason to refuse before it goes on.
const COSTLY_GAP: Weight = 4;

/// A machine whose output sums to the least weight of any expansion of its input in `base` with the
/// given `digits`. So the exact analysis applies even where [`lightest`] finds no recoder.
///
/// Zero is always a digit. A tuple is a column with one digit for each of several scalars, and counts
/// unless all its rows are zero. The machine reads the ordinary digits of `base`, or tuples of them.
///
/// It writes one number for each letter and one at the end, none of them negative. At each step the
/// sum so far is the least weight of any number that begins with the letters so far, and no such
/// machine has fewer states.
///
/// If some number has no expansion, [`Error::NoExpansion`] gives the least one. A few lopsided sets of
/// digits, such as 1, 2 and −2 in base 3, have no finite machine and give [`Error::WeightsDrift`]. The
/// construction stops at the default [`Limits`]; [`least_weight_within`] takes others.
///
/// ```
/// use fsm_runtime::generators::least_weight;
///
/// let weigher = least_weight([-1, 1], 2)?;
/// assert_eq!(weigher.run([1, 1, 1])?.iter().sum::<i32>(), 2); // 7 = 8 - 1
/// assert_eq!(weigher.expectation()?.to_string(), "1/3");
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
pub fn least_weight<D: Column>(
    digits: impl IntoIterator<Item = D>,
    base: i64,
) -> Result<Transducer<D, i32>, Error> {
    least_weight_within(digits, base, Limits::new())
}

/// [`least_weight`] with chosen limits, which the machine keeps.
#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
pub fn least_weight_within<D: Column>(
    digits: impl IntoIterator<Item = D>,
    base: i64,
    limits: Limits,
) -> Result<Transducer<D, i32>, Error> {
    Ok(reading(&least_weight_of_rows(&to_rows(digits), base, limits)?))
}

/// A deterministic recoder that writes every number in `base` with the fewest non-zero `digits`.
///
/// - Identity: reads the ordinary digits of *n* in `base`, and *n* = Σ *dᵢ* `base`<sup>*i*</sup>. For
///   tuples this holds in each row.
/// - Digits: the given ones, and zero.
/// - Density: that of [`least_weight`], the least possible for these digits.
/// - Look-ahead: as little as will do. A digit is written as soon as its own letter is read and some
///   digit begins a lightest expansion of what is left, however the input goes on.
/// - Ties: of several such digits, the one with the least sum of squares is written, and then the
///   greatest: 1 before −1 before 3, and (1, 0) before (0, 1). The end of the input counts as zeros.
///   This rule stays the same in later releases.
///
/// The machine is returned only after [`is_total`](Transducer::is_total),
/// [`preserves_value`](Transducer::preserves_value) and
/// [`has_minimal_weight`](Transducer::has_minimal_weight) have confirmed it.
///
/// If some number has no expansion, [`Error::NoExpansion`] gives the least one. If a look-ahead of 24
/// letters is not enough, [`Error::LookAhead`] gives numbers that show it. The construction stops at
/// the default [`Limits`]; [`lightest_within`] takes others.
///
/// ```
/// use fsm_runtime::generators::{lightest, wnaf};
///
/// assert!(lightest([-3, -1, 1, 3], 2)?.is_equivalent(&wnaf(3)?)?.holds());
/// assert!(matches!(lightest([1, -5], 2), Err(fsm_runtime::Error::LookAhead { .. })));
/// # Ok::<(), fsm_runtime::Error>(())
/// ```
#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
pub fn lightest<D: Column>(
    digits: impl IntoIterator<Item = D>,
    base: i64,
) -> Result<Transducer<D, D>, Error> {
    lightest_within(digits, base, Limits::new())
}

/// [`lightest`] with chosen limits, which the machine keeps.
#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
pub fn lightest_within<D: Column>(
    digits: impl IntoIterator<Item = D>,
    base: i64,
    limits: Limits,
) -> Result<Transducer<D, D>, Error> {
    Ok(reading(&lightest_of_rows(&to_rows(digits), base, limits)?).map(D::from_rows))
}

/// Zero is added so that an empty list still tells the number of rows.
fn to_rows<D: Column>(digits: impl IntoIterator<Item = D>) -> Vec<Rows> {
    digits.into_iter().map(|digit| digit.to_rows()).chain([Rows::zero(D::ROWS)]).collect_vec()
}

fn reading<D: Column, O: Letter>(machine: &Transducer<Rows, O>) -> Transducer<D, O> {
    let Ok(typed) = machine.try_map_inputs(|letter| Ok::<_, Infallible>(D::from_rows(letter)));
    typed
}

/// [`least_weight`] for digits whose number of rows is known only at run time.
pub fn least_weight_of_rows(
    digits: &[Rows],
    base: i64,
    limits: Limits,
) -> Result<Transducer<Rows, i32>, Error> {
    let meter = &mut limits.meter();
    let carries = Carries::new(digits, base, meter)?;
    carries.require_expansions(meter)?;
    let weigher = Weigher::new(&carries, Starts::Zero, limits, meter, &|_, _, _| Ok(()))?;
    let graph = weigher.graph.merged()?;
    let mut heaviest = 0;
    for node in &graph.nodes {
        for edge in &node.edges {
            heaviest = heaviest.max(determinize::weight_of(edge.output));
        }
        heaviest = heaviest.max(node.accept.map_or(0, determinize::weight_of));
    }
    Ok(Transducer::assemble(graph, Alphabet::new(carries.letters), Alphabet::new(0..=heaviest)))
}

/// [`lightest`] for digits whose number of rows is known only at run time.
pub fn lightest_of_rows(
    digits: &[Rows],
    base: i64,
    limits: Limits,
) -> Result<Transducer<Rows, Rows>, Error> {
    let meter = &mut limits.meter();
    let carries = Carries::new(digits, base, meter)?;
    carries.require_expansions(meter)?;
    let graph = choose_digits(&carries, limits, meter)?;

    let zero = carries.letters[ZERO].clone();
    let (reads, writes) = (Alphabet::new(carries.letters), Alphabet::new(carries.digits));
    let recoder = Transducer::assemble(graph, reads, writes).sorted(false).pad(zero)?.minimize()?;
    confirm(&recoder.is_total()?)?;
    confirm(&recoder.preserves_value(base)?)?;
    confirm(&recoder.has_minimal_weight(digits.iter().cloned(), base)?)?;
    Ok(recoder)
}

/// The recoder, before its final outputs are added.
fn choose_digits(carries: &Carries, limits: Limits, meter: &mut Meter) -> Result<Graph, Error> {
    // A weigher that is too heavy for some inputs can still lead to a conflict. That saves making one
    // with a wider gap, which may be huge or fail too.
    let refuse_early = |weigher: &Weigher, gap: Weight, meter: &mut Meter| match gap {
        ..COSTLY_GAP => Ok(()),
        _ => require_look_ahead(Referee { carries, weigher }, Effort::Bounded, meter),
    };
    let weigher = Weigher::new(carries, Starts::All, limits, meter, &refuse_early)?;
    let referee = Referee { carries, weigher: &weigher };
    require_look_ahead(referee, Effort::UntilFound, meter)?;
    recoder::recoder(referee, limits, meter)
}

fn confirm(verdict: &Verdict<Rows, Rows>) -> Result<(), Error> {
    match verdict.witness() {
        None => Ok(()),
        Some(witness) => Err(Error::invalid(format!(
            "the recoder that `lightest` made fails its check: {witness}; please report this"
        ))),
    }
}
