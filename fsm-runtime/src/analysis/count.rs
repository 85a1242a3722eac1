//! How many words of each length a machine accepts.

use alloc::{borrow::Cow, vec, vec::Vec};

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::modular::{Prime, centred};
use super::poly::{Poly, every_other, multiply, trimmed};
use crate::collect::Collect;
use crate::graph::Graph;
use crate::limits::{Meter, product};
use crate::{Error, Letter, Limit, Limits, Transducer};

/// The power series whose coefficient of `z^n` is the number of accepted words of length `n`, as a
/// fraction in lowest terms.
#[derive(Clone, Debug, Eq)]
pub struct GeneratingFunction {
    numerator: Poly,
    denominator: Poly,
    pub(super) limits: Limits,
}

impl PartialEq for GeneratingFunction {
    fn eq(&self, other: &Self) -> bool {
        self.numerator == other.numerator && self.denominator == other.denominator
    }
}

impl Graph {
    /// The minimal automaton of the accepted inputs.
    fn input_language(&self) -> Result<Self, Error> {
        let graph =
            if self.is_deterministic() { Cow::Borrowed(self) } else { Cow::Owned(self.subsets()?) };
        graph.without_outputs().merged()
    }
}

/// The number of accepted words of each length from 0 on, for a deterministic graph.
struct Counts<'a> {
    graph: &'a Graph,
    /// The number of words of the next length that lead to each state.
    paths: Vec<BigInt>,
}

impl<'a> Counts<'a> {
    fn new(graph: &'a Graph) -> Self {
        let mut paths = vec![BigInt::zero(); graph.len()];
        for state in &graph.initial {
            paths[state.index()].set_one();
        }
        Self { graph, paths }
    }

    fn next(&mut self, meter: &mut Meter) -> Result<BigInt, Error> {
        let mut accepted = BigInt::zero();
        let mut next = vec![BigInt::zero(); self.paths.len()];
        meter.work(next.len())?;
        for (node, paths) in self.graph.nodes.iter().zip(&self.paths) {
            if paths.is_zero() {
                continue;
            }
            meter.work((1 + node.edges.len()) * (8 + paths.bits() as usize / 256))?;
            for edge in &node.edges {
                next[edge.to.index()] += paths;
            }
            if node.accept.is_some() {
                accepted += paths;
            }
        }
        self.paths = next;
        Ok(accepted)
    }
}

/// The shortest recurrence of a sequence modulo a prime, by Berlekamp and Massey's method: a
/// polynomial with constant term 1 and one more coefficient than the recurrence has terms.
fn shortest_recurrence(sequence: &[u64], p: Prime) -> Vec<u64> {
    let (mut current, mut previous) = (vec![1], vec![1]);
    let (mut shift, mut previous_error) = (1, 1);
    for at in 0..sequence.len() {
        let recent = sequence[..=at].iter().rev();
        let error = current.iter().zip(recent).fold(0, |sum, (&c, &term)| (sum + c * term) % p.0);
        if error != 0 {
            let before = current.clone();
            let times = p.mul(error, p.inverse(previous_error));
            current.resize(current.len().max(previous.len() + shift), 0);
            for (entry, &old) in current[shift..].iter_mut().zip(&previous) {
                *entry = p.sub_mul(*entry, times, old);
            }
            if current.len() > before.len() {
                (previous, previous_error, shift) = (before, error, 0);
            }
        }
        shift += 1;
    }
    current
}

/// The steps that multiplying two numbers of so many 64-bit words takes.
fn cost_of_product(words: usize) -> usize {
    words.saturating_mul(words.isqrt()).saturating_mul(4).saturating_add(8)
}

/// A lower bound on the steps of the last halving of `n` that uses all of the `denominator`.
///
/// Each halving squares the roots, and with them the Mahler measure. For a polynomial of degree `d`,
/// that measure is within a factor 2^d of the largest coefficient.
fn cost_of_last_halving(denominator: &[BigInt], n: u64) -> u64 {
    let terms = denominator.len() as u64;
    let Some(halvings) = n.checked_div(terms).and_then(u64::checked_ilog2) else { return 0 };
    let largest = denominator.iter().map(BigInt::bits).max().unwrap_or(0);
    let bits = largest.saturating_sub(terms).saturating_mul(1 << halvings).saturating_sub(terms);
    let words = usize::try_from(bits / 64).unwrap_or(usize::MAX);
    if words == 0 {
        0
    } else {
        product(&[denominator.len(), denominator.len(), cost_of_product(words)])
    }
}

impl GeneratingFunction {
    /// The counts obey a recurrence with no more terms than there are states, so twice as many
    /// counts determine it. It is found modulo several primes, and then checked on the integers.
    fn of(graph: &Graph) -> Result<Self, Error> {
        let mut meter = graph.limits.meter();
        // With n states: n² steps here, 2n² for the counts, and 4n² for the first prime.
        graph.limits.require(Limit::Work, product(&[graph.len(), graph.len(), 1 + 2 + 4]))?;
        meter.work(graph.len().saturating_pow(2))?;
        let mut counts = Counts::new(graph);
        let mut series = Poly::new();
        for _ in 0..2 * graph.len() + 2 {
            series.push(counts.next(&mut meter)?);
        }
        let (mut denominator, mut modulus) = (Poly::new(), BigInt::one());
        for p in Prime::all() {
            meter.work(series.len().pow(2))?;
            let found =
                shortest_recurrence(&series.iter().map(|count| p.reduce(count)).collect_vec(), p);
            if found.len() < denominator.len() {
                continue;
            }
            if found.len() > denominator.len() {
                (denominator, modulus) = (vec![BigInt::zero(); found.len()], BigInt::one());
            }
            let (inverse, larger) = (p.inverse(p.reduce(&modulus)), &modulus * p.0);
            let mut settled = true;
            for (entry, residue) in denominator.iter_mut().zip(found) {
                let correction = p.mul(p.sub_mul(residue, p.reduce(entry), 1), inverse);
                settled &= correction == 0;
                *entry = centred(&(&*entry + &modulus * correction), &larger);
            }
            modulus = larger;
            if settled {
                let mut numerator = multiply(&denominator, &series);
                numerator.truncate(series.len());
                let numerator = trimmed(numerator);
                if numerator.len() < denominator.len() {
                    return Ok(Self {
                        numerator,
                        denominator: trimmed(denominator),
                        limits: graph.limits,
                    });
                }
            }
        }
        Err(Error::invalid("the recurrence is too long to find"))
    }

    /// The numerator's coefficients, lowest degree first.
    #[must_use]
    pub fn numerator(&self) -> &[BigInt] {
        &self.numerator
    }

    /// The denominator's coefficients, lowest degree first. The first is 1.
    #[must_use]
    pub fn denominator(&self) -> &[BigInt] {
        &self.denominator
    }

    /// The `c` of the shortest recurrence `a(n) = c[0] a(n-1) + c[1] a(n-2) + ...`. It holds from the
    /// `n` on that is the number of the [`numerator`](Self::numerator)'s coefficients, with `a` zero at
    /// negative arguments.
    #[must_use]
    pub fn recurrence(&self) -> Vec<BigInt> {
        self.denominator[1..].iter().map(|entry| -entry).collect_vec()
    }

    /// The coefficient of `z^n`, by halving `n` (Bostan and Mori).
    pub fn coefficient(&self, mut n: u64) -> Result<BigUint, Error> {
        let mut meter = self.limits.meter();
        let (mut numerator, mut denominator) = (self.numerator.clone(), self.denominator.clone());
        while n > 0 {
            self.limits.require(Limit::Work, cost_of_last_halving(&denominator, n))?;
            // Higher terms cannot affect the coefficient.
            let needed = usize::try_from(n).map_or(usize::MAX, |n| n.saturating_add(1));
            numerator.truncate(needed);
            denominator.truncate(needed);
            let words =
                denominator.iter().map(|entry| entry.bits() as usize / 64).max().unwrap_or(0);
            let products = (numerator.len() + denominator.len()) * denominator.len();
            meter.work(products.saturating_mul(cost_of_product(words)))?;
            let mut mirrored = denominator.clone();
            for odd in mirrored.iter_mut().skip(1).step_by(2) {
                *odd = -&*odd;
            }
            numerator = every_other(multiply(&numerator, &mirrored), (n % 2) as usize);
            n /= 2;
            if n > 0 {
                denominator = every_other(multiply(&denominator, &mirrored), 0);
            }
        }
        Ok(numerator.into_iter().next().unwrap_or_default().into_parts().1)
    }
}

#[cfg(feature = "analysis")]
impl core::fmt::Display for GeneratingFunction {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        use super::sums::{show_sum, terms};

        write!(
            f,
            "({})/({})",
            show_sum(terms(&self.numerator, "z")),
            show_sum(terms(&self.denominator, "z"))
        )
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Letter> Transducer<I, O> {
    /// How many words of `length` letters the machine accepts.
    pub fn count_words(&self, length: u64) -> Result<BigUint, Error> {
        let graph = self.graph.input_language()?;
        // Finding the recurrence takes two lengths for each state.
        if length > 64 + 16 * graph.len() as u64 {
            return GeneratingFunction::of(&graph)?.coefficient(length);
        }
        let (mut counts, mut meter) = (Counts::new(&graph), graph.limits.meter());
        for _ in 0..length {
            counts.next(&mut meter)?;
        }
        Ok(counts.next(&mut meter)?.into_parts().1)
    }

    /// The generating function of [`count_words`](Self::count_words).
    ///
    /// ```
    /// use fsm_runtime::generators::contains_word;
    ///
    /// let function = contains_word([1, 1], 0..=1).complement()?.generating_function()?;
    /// assert_eq!(function.to_string(), "(1 + z)/(1 - z - z^2)");
    /// assert_eq!(
    ///     function.closed_form()?.to_string(),
    ///     "(1/2 + 3/10*sqrt(5))*(1/2 + 1/2*sqrt(5))^n + (1/2 - 3/10*sqrt(5))*(1/2 - 1/2*sqrt(5))^n",
    /// );
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn generating_function(&self) -> Result<GeneratingFunction, Error> {
        GeneratingFunction::of(&self.graph.input_language()?)
    }
}
