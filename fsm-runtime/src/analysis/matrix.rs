//! Adjacency matrices, and polynomials to put in them.

use alloc::{collections::BTreeMap, format, vec::Vec};
use core::{fmt, ops};

use num_rational::BigRational;
use num_traits::{Pow, Zero};

use super::sums::{power, show_sum};
use crate::limits::product;
use crate::{Error, Letter, Limit, Transducer, Transition};

/// A polynomial in `y` with rational coefficients; exponents may be negative. The default is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    /// No coefficient is zero.
    terms: BTreeMap<i32, BigRational>,
}

impl Polynomial {
    /// `coefficient * y^exponent`.
    #[must_use]
    pub fn monomial(coefficient: BigRational, exponent: i32) -> Self {
        Self {
            terms: (!coefficient.is_zero())
                .then_some((exponent, coefficient))
                .into_iter()
                .collect(),
        }
    }

    /// The exponents, ascending, with their coefficients.
    pub fn terms(&self) -> impl Iterator<Item = (i32, &BigRational)> {
        self.terms.iter().map(|(&exponent, coefficient)| (exponent, coefficient))
    }

    /// The value at `y`, or `None` if that divides by zero.
    #[must_use]
    pub fn value_at(&self, y: &BigRational) -> Option<BigRational> {
        self.terms()
            .map(|(exponent, c)| (exponent >= 0 || !y.is_zero()).then(|| c * Pow::pow(y, exponent)))
            .sum()
    }

    /// The derivative, or `None` if an exponent is `i32::MIN`.
    #[must_use]
    pub fn derivative(&self) -> Option<Self> {
        let varying = self.terms().filter(|&(exponent, _)| exponent != 0);
        let terms = varying
            .map(|(e, c)| Some((e.checked_sub(1)?, c * BigRational::from_integer(e.into()))));
        Some(Self { terms: terms.collect::<Option<_>>()? })
    }
}

impl ops::AddAssign for Polynomial {
    fn add_assign(&mut self, other: Self) {
        for (exponent, coefficient) in other.terms {
            *self.terms.entry(exponent).or_default() += coefficient;
        }
        self.terms.retain(|_, coefficient| !coefficient.is_zero());
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |e: i32| if e < 0 { format!("y^({e})") } else { power("y", e as usize) };
        f.pad(&show_sum(self.terms.iter().rev().map(|(&exponent, c)| (c.clone(), power(exponent)))))
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "analysis")))]
impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The matrix whose entry `[from][to]` is the sum of `entry` over the transitions between the two.
    ///
    /// ```
    /// use fsm_runtime::analysis::{Polynomial, fraction};
    /// use fsm_runtime::generators::weight;
    ///
    /// let matrix = weight(0..=1)
    ///     .adjacency_matrix(|t| Polynomial::monomial(fraction(1, 2).unwrap(), t.output.iter().sum()))?;
    /// assert_eq!(matrix[0][0].to_string(), "1/2*y + 1/2");
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn adjacency_matrix<T: Default + ops::AddAssign>(
        &self,
        mut entry: impl FnMut(&Transition<I, O>) -> T,
    ) -> Result<Vec<Vec<T>>, Error> {
        let states = self.graph.len();
        self.graph.limits.require(Limit::Memory, product(&[states, states, size_of::<T>()]))?;
        let mut matrix: Vec<Vec<T>> =
            self.states().map(|_| self.states().map(|_| T::default()).collect()).collect();
        self.transitions().for_each(|t| matrix[t.from.index()][t.to.index()] += entry(&t));
        Ok(matrix)
    }
}
