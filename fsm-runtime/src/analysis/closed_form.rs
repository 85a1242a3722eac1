//! A linear recurrence, solved.

use alloc::{format, string::String, vec, vec::Vec};
use core::{cmp::Reverse, fmt};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, Zero};

use super::GeneratingFunction;
use super::factor::factor;
use super::poly::{Poly, divide, multiply};
use super::sums::{power, show_sum, terms};
use crate::limits::Meter;
use crate::{Error, Limits};

/// The number of words of length `n`, as a formula such as `4/3*2^n - 1/3*(-1)^n`.
///
/// Rational and quadratic roots are written out. The roots `a` of a polynomial of higher degree
/// appear as `sum((...)*a^n for a^3 - a - 1 = 0)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedForm {
    terms: Vec<Term>,
    valid_from: u64,
    limits: Limits,
}

/// The sum of `n^degree * coefficient(a) * a^n` over the roots `a` of an irreducible polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Term {
    minimal: Poly,
    degree: usize,
    coefficient: Vec<BigRational>,
}

/// The sums of the `n`-th, `n + 1`-th, ... powers of the roots of `minimal`, one for each root.
fn power_sums(minimal: &[BigInt], n: u64, meter: &mut Meter) -> Result<Vec<BigInt>, Error> {
    let roots = minimal.len() - 1;
    // Newton's identities give the first ones.
    let mut first = vec![BigInt::from(roots)];
    for k in 1..roots {
        let earlier: BigInt = (1..k).map(|i| &minimal[roots - i] * &first[k - i]).sum();
        first.push(-(earlier + &minimal[roots - k] * k));
    }
    let reduce = |poly| divide(poly, minimal, |entry| entry).1;
    let times_x = |poly: &[BigInt]| reduce([&[BigInt::zero()], poly].concat());
    let mut power = vec![BigInt::one()];
    for bit in (0..u64::BITS - n.leading_zeros()).rev() {
        let words = power.iter().map(|entry| entry.bits() as usize / 64).max().unwrap_or(0);
        meter.work((roots * roots).saturating_mul(16 + words.saturating_mul(words.isqrt()) * 4))?;
        power = reduce(multiply(&power, &power));
        if n >> bit & 1 == 1 {
            power = times_x(&power);
        }
    }
    let powers = core::iter::successors(Some(power), |power| Some(times_x(power))).take(roots);
    Ok(powers.map(|power| power.iter().zip(&first).map(|(a, b)| a * b).sum()).collect())
}

impl Term {
    /// What each entry of the coefficient is multiplied by at `n`.
    fn basis(&self, n: u64, meter: &mut Meter) -> Result<Vec<BigInt>, Error> {
        let scale: BigInt = Pow::pow(BigInt::from(n), self.degree);
        Ok(power_sums(&self.minimal, n, meter)?.into_iter().map(|sum| sum * &scale).collect())
    }

    /// The term as summands `(coefficient, factor)`.
    fn summands(&self) -> Vec<(BigRational, String)> {
        let product = |factors: &[&str]| {
            let n = power("n", self.degree);
            let (last, rest) = factors.split_last().unwrap_or((&"", &[]));
            let all = rest.iter().copied().chain([&n[..], last]);
            all.filter(|factor| !factor.is_empty()).collect::<Vec<_>>().join("*")
        };
        match (&self.minimal[..], &self.coefficient[..]) {
            ([constant, _], [coefficient]) => {
                let growth = match -constant {
                    root if root.is_one() => String::new(),
                    root if root.is_negative() => format!("({root})^n"),
                    root => format!("{root}^n"),
                };
                vec![(coefficient.clone(), product(&[&growth]))]
            }
            ([c, b, _], [constant, slope]) => {
                let (outside, radical) = square_root(b * b - c * 4);
                let half = |number: BigInt| BigRational::new(number, 2.into());
                let number = |whole: &BigRational, part: BigRational| {
                    format!(
                        "({})",
                        show_sum([(whole.clone(), String::new()), (part, radical.clone())])
                    )
                };
                let (centre, whole) = (half(-b), constant + slope * half(-b));
                let summand = |offset: BigRational| {
                    let growth = format!("{}^n", number(&centre, offset.clone()));
                    if slope.is_zero() {
                        return (whole.clone(), product(&[&growth]));
                    }
                    (One::one(), product(&[&number(&whole, slope * offset), &growth]))
                };
                vec![summand(half(outside.clone())), summand(half(-outside))]
            }
            (minimal, coefficient) => {
                let parts =
                    coefficient.iter().enumerate().rev().map(|(at, c)| (c.clone(), power("a", at)));
                let summand = product(&[&format!("({})", show_sum(parts)), "a^n"]);
                vec![(
                    One::one(),
                    format!("sum({summand} for {} = 0)", show_sum(terms(minimal, "a").rev())),
                )]
            }
        }
    }
}

/// `sqrt(number)` as an integer times a radical, with small square factors taken out.
fn square_root(number: BigInt) -> (BigInt, String) {
    let (mut outside, mut inside) = (BigInt::one(), number.abs());
    for divisor in 2u32..1 << 12 {
        while (&inside % (divisor * divisor)).is_zero() {
            inside /= divisor * divisor;
            outside *= divisor;
        }
    }
    let radical = match (number.is_negative(), inside.is_one()) {
        (true, true) => "I".into(),
        (true, false) => format!("I*sqrt({inside})"),
        (false, _) => format!("sqrt({inside})"),
    };
    (outside, radical)
}

/// Solves a square system whose last column is the right side, without fractions (Bareiss).
fn solve_dense(mut rows: Vec<Vec<BigInt>>, meter: &mut Meter) -> Result<Vec<BigRational>, Error> {
    let size = rows.len();
    let mut previous = BigInt::one();
    for at in 0..size {
        let found = (at..size).find(|&row| !rows[row][at].is_zero());
        rows.swap(at, found.ok_or_else(|| Error::invalid("the recurrence has no closed form"))?);
        let pivot = rows[at].clone();
        meter.work(size * (size - at) * (4 + pivot[at].bits() as usize / 64).pow(2))?;
        for (_, row) in rows.iter_mut().enumerate().filter(|&(row, _)| row != at) {
            for column in at + 1..=size {
                row[column] = (&row[column] * &pivot[at] - &row[at] * &pivot[column]) / &previous;
            }
        }
        previous.clone_from(&pivot[at]);
    }
    Ok(rows.iter().map(|row| BigRational::new(row[size].clone(), previous.clone())).collect())
}

impl GeneratingFunction {
    /// The coefficient of `z^n` as a formula in `n`.
    pub fn closed_form(&self) -> Result<ClosedForm, Error> {
        ClosedForm::of(self, self.limits)
    }
}

impl ClosedForm {
    fn of(function: &GeneratingFunction, limits: Limits) -> Result<Self, Error> {
        let meter = &mut limits.meter();
        let order = function.denominator().len() - 1;
        let valid_from = function.numerator().len().saturating_sub(order) as u64;
        let characteristic: Poly = function.denominator().iter().rev().cloned().collect();
        let mut factors = factor(&characteristic, meter)?;
        factors.sort_by_key(|(factor, _)| (factor.len(), Reverse(factor[0].abs()), factor.clone()));
        let mut terms = Vec::new();
        for (minimal, count) in factors {
            terms.extend((0..count).rev().map(|degree| Term {
                minimal: minimal.clone(),
                degree,
                coefficient: vec![],
            }));
        }
        let mut rows = Vec::new();
        for n in (valid_from..).take(order) {
            let mut row = terms
                .iter()
                .map(|term| term.basis(n, meter))
                .collect::<Result<Vec<_>, _>>()?
                .concat();
            row.push(function.coefficient(n)?.into());
            rows.push(row);
        }
        let mut unknowns = solve_dense(rows, meter)?.into_iter();
        for term in &mut terms {
            term.coefficient = unknowns.by_ref().take(term.minimal.len() - 1).collect();
        }
        terms.retain(|term| term.coefficient.iter().any(|entry| !entry.is_zero()));
        Ok(Self { terms, valid_from, limits })
    }

    /// The least `n` from which the formula gives the count.
    #[must_use]
    pub fn valid_from(&self) -> u64 {
        self.valid_from
    }

    /// The formula's exact value at `n`.
    pub fn value_at(&self, n: u64) -> Result<BigRational, Error> {
        let mut meter = self.limits.meter();
        let mut total = BigRational::zero();
        for term in &self.terms {
            total += term
                .coefficient
                .iter()
                .zip(term.basis(n, &mut meter)?)
                .map(|(c, b)| c * b)
                .sum::<BigRational>();
        }
        Ok(total)
    }
}

impl fmt::Display for ClosedForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&show_sum(self.terms.iter().flat_map(Term::summands)))?;
        match self.valid_from {
            0 => Ok(()),
            first => write!(f, " for n >= {first}"),
        }
    }
}
