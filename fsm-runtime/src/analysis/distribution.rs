//! The exact distribution of the output's sum at one input length.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

use super::chain::{Finals, Random, weights};
use super::forecast::{BYTES_PER_SUM, Forecast, WORK_PER_SUM};
use crate::checks::DigitTable;
use crate::graph::Label;
use crate::{Digit, Error, Letter, Transducer};

fn distribution(
    random: &Random,
    values: &[BigInt],
    length: usize,
) -> Result<BTreeMap<BigInt, BigRational>, Error> {
    let Random { graph, letters, .. } = random;
    let mut meter = graph.limits.meter();
    let sum = |label: &Label| -> BigInt {
        graph.word(label).iter().map(|sym| &values[sym.index()]).sum()
    };
    let gains: Vec<_> = graph.edges().map(|(_, edge)| sum(&edge.output)).collect();
    Forecast::new(random, &gains).require(length)?;
    // For each state and sum, the total weight of the inputs that lead there.
    let mut weights: Vec<BTreeMap<BigInt, BigInt>> = vec![BTreeMap::new(); graph.len()];
    weights[graph.initial[0].index()].insert(Zero::zero(), One::one());
    for _ in 0..length {
        let mut next = vec![BTreeMap::new(); graph.len()];
        meter.work(graph.len())?;
        let mut held = graph.limits.meter();
        for ((from, edge), gain) in graph.edges().zip(&gains) {
            for (total, weight) in &weights[from.index()] {
                let words = weight.bits() as usize / 64;
                meter.work(WORK_PER_SUM + words)?;
                held.store(BYTES_PER_SUM + 8 * words)?;
                let entry: &mut BigInt = next[edge.to.index()].entry(total + gain).or_default();
                *entry += weight * &letters.entries[edge.letter().index()];
            }
        }
        weights = next;
    }
    let mut totals = BTreeMap::<BigInt, BigInt>::new();
    for (node, weights) in graph.nodes.iter().zip(weights) {
        let last = node.accept.as_ref().map_or_else(Zero::zero, sum);
        weights
            .into_iter()
            .for_each(|(total, weight)| *totals.entry(total + &last).or_default() += weight);
    }
    let all: BigInt = Pow::pow(&letters.scale, length);
    Ok(totals
        .into_iter()
        .map(|(total, weight)| (total, BigRational::new(weight, all.clone())))
        .collect())
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Digit> Transducer<I, O> {
    /// The probability of each sum of the output, final output included, on a uniformly random input
    /// of `length` letters. The machine must be deterministic and accept every word. A length that is
    /// certain to go past the machine's limits is refused at once.
    ///
    /// ```
    /// use fsm_runtime::generators::{weight, wnaf};
    ///
    /// let weights = wnaf(5)?.then(&weight(-15..=15))?.output_distribution(256)?;
    /// let (likeliest, _) = weights.iter().max_by_key(|(_, probability)| *probability).unwrap();
    /// assert_eq!(likeliest.to_string(), "43");
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn output_distribution(
        &self,
        length: usize,
    ) -> Result<BTreeMap<BigInt, BigRational>, Error> {
        let random = self.random(None, Finals::Needed)?;
        distribution(
            &random,
            &DigitTable::written(&random.graph, self.writes.letters())?.sums(),
            length,
        )
    }

    /// Like [`output_distribution`](Self::output_distribution), with the letters' probabilities in
    /// alphabet order.
    pub fn output_distribution_with(
        &self,
        length: usize,
        probabilities: &[BigRational],
    ) -> Result<BTreeMap<BigInt, BigRational>, Error> {
        let random = self.random(Some(weights(probabilities)), Finals::Needed)?;
        distribution(
            &random,
            &DigitTable::written(&random.graph, self.writes.letters())?.sums(),
            length,
        )
    }
}
