//! Moments that need no value for the input letters: those of the output's sum, and of each of its rows.

use alloc::{vec, vec::Vec};
use core::ops::Deref;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::chain::{Finals, Random, weights};
use super::poisson::{Poisson, Settled};
use crate::checks::DigitTable;
use crate::{Digit, Error, Letter, Transducer};

/// The part of [`Moments`](super::Moments) that speaks of the output alone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputMoments {
    /// The coefficient of *n* in the mean of the output's sum.
    pub expectation: BigRational,
    /// The coefficient of *n* in its variance.
    pub variance: BigRational,
    /// The constant term of the mean.
    pub expectation_constant: BigRational,
    /// The constant term of the variance.
    pub variance_constant: BigRational,
}

/// How the sums of the rows of an output of tuples behave together, on random input of length *n*.
///
/// Each moment is `coefficient * n + constant`, up to an error that falls exponentially. The rows of
/// nested tuples are numbered from left to right, and a `None` adds nothing to its rows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JointMoments {
    /// For each row, the coefficient of *n* in the mean of its sum.
    pub expectations: Vec<BigRational>,
    /// For each two rows, the coefficient of *n* in the covariance of their sums. The variances are
    /// on the diagonal.
    pub covariances: Vec<Vec<BigRational>>,
    /// The constant terms of the means.
    pub expectation_constants: Vec<BigRational>,
    /// The constant terms of the covariances.
    pub covariance_constants: Vec<Vec<BigRational>>,
}

/// Each of `rows` gives a value to every output letter.
fn joint_moments(random: Random, rows: &[Vec<BigInt>]) -> Result<JointMoments, Error> {
    let poisson = Poisson::new(Settled::new(random)?)?;
    let parts = rows.iter().map(|values| poisson.parts(&poisson.settled.written(values)));
    let parts = parts.collect::<Result<Vec<_>, _>>()?;
    let mut covariances = vec![vec![BigRational::default(); rows.len()]; rows.len()];
    let mut covariance_constants = covariances.clone();
    for (i, x) in parts.iter().enumerate() {
        for (j, y) in parts.iter().enumerate().skip(i) {
            covariances[i][j] = poisson.covariance(x, y).rational();
            covariances[j][i] = covariances[i][j].clone();
            covariance_constants[i][j] = poisson.covariance_constant(x, y)?;
            covariance_constants[j][i] = covariance_constants[i][j].clone();
        }
    }
    Ok(JointMoments {
        expectation_constants: parts.iter().map(|x| poisson.mean_constant(x)).collect(),
        expectations: parts.into_iter().map(|x| x.rate.rational()).collect(),
        covariances,
        covariance_constants,
    })
}

fn output_moments(random: Random, values: &[BigInt]) -> Result<OutputMoments, Error> {
    let poisson = Poisson::new(Settled::new(random)?)?;
    let sum = poisson.parts(&poisson.settled.written(values))?;
    Ok(OutputMoments {
        variance: poisson.covariance(&sum, &sum).rational(),
        expectation_constant: poisson.mean_constant(&sum),
        variance_constant: poisson.covariance_constant(&sum, &sum)?,
        expectation: sum.rate.rational(),
    })
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Digit> Transducer<I, O> {
    /// [`moments`](Self::moments) without the covariance, for input letters of any type.
    ///
    /// ```
    /// use fsm_runtime::generators::count_occurrences;
    ///
    /// let count = count_occurrences(['a', 'b'], ['a', 'b']);
    /// assert_eq!(count.output_moments()?.expectation.to_string(), "1/4");
    /// assert_eq!(count.moments()?, count.output_moments()?);
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    ///
    /// Characters have no sum, so asking for the covariance with it does not compile:
    ///
    /// ```compile_fail,E0609
    /// let count = fsm_runtime::generators::count_occurrences(['a', 'b'], ['a', 'b']);
    /// count.moments().unwrap().covariance;
    /// ```
    pub fn output_moments(&self) -> Result<OutputMoments, Error> {
        self.output_moments_of(None)
    }

    /// Like [`output_moments`](Self::output_moments), with the letters' probabilities in alphabet order.
    pub fn output_moments_with(
        &self,
        probabilities: &[BigRational],
    ) -> Result<OutputMoments, Error> {
        self.output_moments_of(Some(probabilities))
    }

    fn output_moments_of(
        &self,
        probabilities: Option<&[BigRational]>,
    ) -> Result<OutputMoments, Error> {
        let random = self.random(probabilities.map(weights), Finals::Needed)?;
        let values = DigitTable::written(&random.graph, self.writes.letters())?.sums();
        output_moments(random, &values)
    }

    /// The means and the covariance matrix of the rows of an output of tuples, when every letter is
    /// equally likely. The machine must be as for [`moments`](Self::moments).
    ///
    /// ```
    /// use fsm_runtime::generators::count_occurrences;
    ///
    /// let (ones, pairs) = (count_occurrences([1], 0..=1), count_occurrences([1, 1], 0..=1));
    /// let moments = ones.product(&pairs)?.joint_moments()?;
    /// assert_eq!(moments.expectations[1].to_string(), "1/4");
    /// assert_eq!(moments.covariances[1][1].to_string(), "5/16");
    /// assert_eq!(moments.covariances[0][1].to_string(), "1/4");
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn joint_moments(&self) -> Result<JointMoments, Error> {
        self.joint_moments_of(None)
    }

    /// Like [`joint_moments`](Self::joint_moments), with the letters' probabilities in alphabet order.
    pub fn joint_moments_with(&self, probabilities: &[BigRational]) -> Result<JointMoments, Error> {
        self.joint_moments_of(Some(probabilities))
    }

    fn joint_moments_of(
        &self,
        probabilities: Option<&[BigRational]>,
    ) -> Result<JointMoments, Error> {
        let random = self.random(probabilities.map(weights), Finals::Needed)?;
        let table = DigitTable::written(&random.graph, self.writes.letters())?;
        let values = |row| table.row(row).into_iter().map(Option::unwrap_or_default).collect();
        let rows: Vec<_> = (0..table.rows.unwrap_or(O::ROWS)).map(values).collect();
        joint_moments(random, &rows)
    }
}

/// What `moments` and `moments_with` mean for a machine whose input letters are not numbers. There
/// is no need to import it.
pub trait AnyInput {
    /// [`Transducer::output_moments`].
    fn moments(&self) -> Result<OutputMoments, Error>;

    /// [`Transducer::output_moments_with`].
    fn moments_with(&self, probabilities: &[BigRational]) -> Result<OutputMoments, Error>;
}

impl<I: Letter, O: Digit> AnyInput for Transducer<I, O> {
    fn moments(&self) -> Result<OutputMoments, Error> {
        self.output_moments()
    }

    fn moments_with(&self, probabilities: &[BigRational]) -> Result<OutputMoments, Error> {
        self.output_moments_with(probabilities)
    }
}

/// Lets `moments` be called whatever the input letters are.
///
/// One method cannot give a covariance for every [`Digit`] and none for every other type. But a call
/// that the machine's own method does not fit is tried on this target next.
impl<I: Letter + 'static, O: Digit + 'static> Deref for Transducer<I, O> {
    type Target = dyn AnyInput;

    fn deref(&self) -> &Self::Target {
        self
    }
}
