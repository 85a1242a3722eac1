//! Mean, variance and covariance of the sums of output and input, with their constant terms.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::chain::{Finals, Random, weights};
use super::poisson::{Parts, Poisson, Settled};
use super::{Quotient, rates};
use crate::checks::DigitTable;
use crate::{Digit, Error, Letter, Transducer};

/// How the sum of the output, final output included, behaves on random input of length *n*.
///
/// Each moment is `coefficient * n + constant`, up to an error that falls exponentially.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moments {
    /// The coefficient of *n* in the mean of the output's sum.
    pub expectation: BigRational,
    /// The coefficient of *n* in its variance.
    pub variance: BigRational,
    /// The coefficient of *n* in its covariance with the input's sum.
    pub covariance: BigRational,
    /// The constant term of the mean.
    pub expectation_constant: BigRational,
    /// The constant term of the variance.
    pub variance_constant: BigRational,
    /// The constant term of the covariance.
    pub covariance_constant: BigRational,
}

impl Poisson {
    pub fn covariance_constant(&self, x: &Parts, y: &Parts) -> Result<BigRational, Error> {
        let settled = &self.settled;
        let mean = |values| settled.stationary.dot(values).rational();
        let warm_up =
            settled.at_start(&self.excess(&settled.chain.mean(&x.steps.times(&y.steps)))?);
        let mut total = warm_up.rational() + mean(&x.remainder.times(&y.remainder))
            - mean(&x.remainder) * mean(&y.remainder);
        for (one, other) in [(x, y), (y, x)] {
            total += settled
                .rate(&one.steps.times(&settled.at_targets(&self.excess(&other.remainder)?)))
                .rational();
        }
        Ok(total)
    }

    /// The constant term of the mean.
    pub fn mean_constant(&self, x: &Parts) -> BigRational {
        x.head_start.clone().rational() + self.settled.stationary.dot(&x.remainder).rational()
    }

    fn moments(random: Random, read: &[BigInt], written: &[BigInt]) -> Result<Moments, Error> {
        let this = Self::new(Settled::new(random)?)?;
        let (x, y) =
            (this.parts(&this.settled.read(read))?, this.parts(&this.settled.written(written))?);
        Ok(Moments {
            variance: this.covariance(&y, &y).rational(),
            covariance: this.covariance(&x, &y).rational(),
            expectation_constant: this.mean_constant(&y),
            variance_constant: this.covariance_constant(&y, &y)?,
            covariance_constant: this.covariance_constant(&x, &y)?,
            expectation: y.rate.rational(),
        })
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Digit> Transducer<I, O> {
    /// [`Moments::expectation`] alone, which is quicker and lets the input be of any type.
    pub fn expectation(&self) -> Result<BigRational, Error> {
        rates::expectation(self).map(Quotient::rational)
    }

    /// [`Moments::variance`] alone, which is quicker and lets the input be of any type.
    pub fn variance(&self) -> Result<BigRational, Error> {
        rates::variance(self).map(Quotient::rational)
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Digit, O: Digit> Transducer<I, O> {
    /// [`Moments::covariance`] alone.
    pub fn covariance(&self) -> Result<BigRational, Error> {
        rates::covariance(self).map(Quotient::rational)
    }

    /// The moments of the output's sum when every letter is equally likely.
    ///
    /// The reachable part of the machine must be deterministic and complete, with all states final
    /// and one final component, which is aperiodic. Each of these has its own [`Error`].
    ///
    /// If the input letters are not numbers, there is no covariance with their sum. The same call
    /// then gives [`output_moments`](Self::output_moments), which has the other fields.
    ///
    /// ```
    /// use fsm_runtime::generators::{three_halves, weight};
    ///
    /// let moments = three_halves()?.then(&weight(-2..=2))?.moments()?;
    /// assert_eq!(format!("{} n + {}", moments.expectation, moments.expectation_constant), "5/9 n + 23/27");
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn moments(&self) -> Result<Moments, Error> {
        self.moments_of(self.random(None, Finals::Needed)?)
    }

    /// Like [`moments`](Self::moments), with the letters' probabilities in alphabet order.
    pub fn moments_with(&self, probabilities: &[BigRational]) -> Result<Moments, Error> {
        self.moments_of(self.random(Some(weights(probabilities)), Finals::Needed)?)
    }

    fn moments_of(&self, random: Random) -> Result<Moments, Error> {
        let read = DigitTable::read(&random.graph, self.reads.letters())?.sums();
        let written = DigitTable::written(&random.graph, self.writes.letters())?.sums();
        Poisson::moments(random, &read, &written)
    }
}
