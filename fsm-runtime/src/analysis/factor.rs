//! Factoring monic integer polynomials into irreducible ones.
//!
//! The polynomial is factored by Cantor and Zassenhaus's method modulo one prime, so large that the
//! coefficients of the true factors can be read off. Products of the modular factors are then tried
//! as divisors, fewest first.

use alloc::{vec, vec::Vec};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::modular::centred;
use super::poly::{Poly, divide, multiply, trimmed};
use crate::Error;
use crate::limits::Meter;

/// Primes `2^a - b`, as `(a, b)`.
const PRIMES: [(u32, u32); 9] =
    [(31, 1), (61, 1), (89, 1), (127, 1), (255, 19), (521, 1), (1279, 1), (2281, 1), (4423, 1)];

struct Field<'a> {
    prime: BigInt,
    meter: &'a mut Meter,
    /// State of the generator that picks polynomials to split with; any choice gives the same factors.
    seed: u64,
}

impl Field<'_> {
    fn divide(&mut self, poly: Poly, divisor: &[BigInt]) -> Result<(Poly, Poly), Error> {
        let words = self.prime.bits() as usize / 64 + 4;
        self.meter
            .work((poly.len() + 1).saturating_sub(divisor.len()) * divisor.len() * words * words)?;
        Ok(divide(poly, divisor, |entry| entry.mod_floor(&self.prime)))
    }

    fn multiply(
        &mut self,
        left: &[BigInt],
        right: &[BigInt],
        modulus: &[BigInt],
    ) -> Result<Poly, Error> {
        Ok(self.divide(multiply(left, right), modulus)?.1)
    }

    fn power(
        &mut self,
        base: &[BigInt],
        exponent: &BigInt,
        modulus: &[BigInt],
    ) -> Result<Poly, Error> {
        let mut result = vec![BigInt::one()];
        for bit in (0..exponent.bits()).rev() {
            result = self.multiply(&result, &result, modulus)?;
            if exponent.bit(bit) {
                result = self.multiply(&result, base, modulus)?;
            }
        }
        Ok(result)
    }

    /// The greatest common divisor of the monic `left` and `right`.
    fn gcd(&mut self, left: &[BigInt], right: Poly) -> Result<Poly, Error> {
        let (mut left, mut right) = (left.to_vec(), self.divide(right, left)?.1);
        while let Some(inverse) = right.last().and_then(|top| top.modinv(&self.prime)) {
            let monic: Poly = right.iter().map(|entry| entry * &inverse % &self.prime).collect();
            right = self.divide(left, &monic)?.1;
            left = monic;
        }
        Ok(left)
    }

    /// `poly^prime`, from `powers[i] = x^(i * prime)`.
    fn frobenius(
        &mut self,
        poly: &[BigInt],
        powers: &[Poly],
        modulus: &[BigInt],
    ) -> Result<Poly, Error> {
        let mut sum = vec![BigInt::zero(); powers.len()];
        self.meter.work(16 * poly.len() * powers.len())?;
        for (coefficient, power) in poly.iter().zip(powers) {
            sum.iter_mut().zip(power).for_each(|(entry, term)| *entry += coefficient * term);
        }
        Ok(self.divide(sum, modulus)?.1)
    }

    /// The irreducible factors of a square-free, monic polynomial.
    fn factor(&mut self, poly: &[BigInt]) -> Result<Vec<Poly>, Error> {
        let x = vec![BigInt::zero(), BigInt::one()];
        let step = self.power(&x, &self.prime.clone(), poly)?;
        let mut powers = vec![vec![BigInt::one()]];
        for at in 1..poly.len() {
            powers.push(self.multiply(&powers[at - 1], &step, poly)?);
        }
        let (mut rest, mut factors) = (poly.to_vec(), Vec::new());
        // x^(prime^degree) - x is the product of the irreducibles whose degree divides `degree`.
        let (mut tower, mut degree) = (x, 1);
        while 2 * degree < rest.len() {
            tower = self.frobenius(&tower, &powers, &rest)?;
            let mut open = vec![self.gcd(&rest, less_power(&tower, 1))?];
            rest = self.divide(rest, &open[0])?.0;
            while let Some(product) = open.pop() {
                if product.len() > degree + 1 {
                    let part = self.part_of(&product, degree, &powers)?;
                    open.extend([self.divide(product, &part)?.0, part]);
                } else if product.len() > 1 {
                    factors.push(product);
                }
            }
            degree += 1;
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(factors)
    }

    /// About half of the factors of `product`, which all have the given degree.
    fn part_of(
        &mut self,
        product: &[BigInt],
        degree: usize,
        powers: &[Poly],
    ) -> Result<Poly, Error> {
        let mut draw = || {
            self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            BigInt::from(self.seed >> 34)
        };
        let mut conjugate: Poly = (1..product.len()).map(|_| draw()).collect();
        let mut norm = conjugate.clone();
        for _ in 1..degree {
            conjugate = self.frobenius(&conjugate, powers, product)?;
            norm = self.multiply(&norm, &conjugate, product)?;
        }
        let sign = self.power(&norm, &(&self.prime >> 1), product)?;
        self.gcd(product, less_power(&sign, 0))
    }
}

/// `poly - x^exponent`.
fn less_power(poly: &[BigInt], exponent: usize) -> Poly {
    let mut poly = poly.to_vec();
    poly.resize(poly.len().max(exponent + 1), BigInt::zero());
    poly[exponent] -= 1;
    trimmed(poly)
}

fn exact_quotient(poly: &[BigInt], divisor: &[BigInt]) -> Option<Poly> {
    let (quotient, rest) = divide(poly.to_vec(), divisor, |entry| entry);
    rest.is_empty().then_some(quotient)
}

/// Steps to the next subset of `0..count` of the same size, if there is one.
fn advance(subset: &mut [usize], count: usize) -> bool {
    let size = subset.len();
    let Some(at) = (0..size).rfind(|&at| subset[at] < count - size + at) else { return false };
    let first = subset[at] + 1;
    subset[at..].iter_mut().zip(first..).for_each(|(slot, value)| *slot = value);
    true
}

/// The irreducible factors of a square-free polynomial, from its factors modulo the prime.
fn recombine(mut rest: Poly, mut parts: Vec<Poly>, field: &mut Field) -> Result<Vec<Poly>, Error> {
    let mut factors = Vec::new();
    let mut subset = vec![0];
    while 2 * subset.len() <= parts.len() {
        field.meter.work(32 * subset.len())?;
        let constant = centred(&subset.iter().map(|&at| &parts[at][0]).product(), &field.prime);
        if !constant.is_zero() && rest[0].is_multiple_of(&constant) {
            field.meter.work(64 * rest.len() * rest.len())?;
            let candidate = subset.iter().fold(vec![BigInt::one()], |product, &at| {
                multiply(&product, &parts[at])
                    .iter()
                    .map(|entry| centred(entry, &field.prime))
                    .collect()
            });
            if let Some(quotient) = exact_quotient(&rest, &candidate) {
                subset.iter().rev().for_each(|&at| drop(parts.remove(at)));
                subset = (0..subset.len()).collect();
                rest = quotient;
                factors.push(candidate);
                continue;
            }
        }
        if !advance(&mut subset, parts.len()) {
            subset = (0..=subset.len()).collect();
        }
    }
    factors.extend((rest.len() > 1).then_some(rest));
    Ok(factors)
}

/// The irreducible factors, with multiplicities, of a monic polynomial whose constant term is not zero.
pub(super) fn factor(poly: &[BigInt], meter: &mut Meter) -> Result<Vec<(Poly, usize)>, Error> {
    // Mignotte's bound: no factor has a coefficient with this many bits.
    let bits = poly.len() as u64 + poly.iter().map(Signed::abs).sum::<BigInt>().bits() + 1;
    for (a, b) in PRIMES.into_iter().filter(|&(a, _)| u64::from(a) > bits) {
        let mut field = Field { prime: (BigInt::one() << a) - b, meter, seed: 1 };
        let slope: Poly =
            poly.iter().zip(0u32..).skip(1).map(|(entry, exponent)| entry * exponent).collect();
        let repeated = field.gcd(poly, slope.clone())?;
        let repeated: Poly = repeated.iter().map(|entry| centred(entry, &field.prime)).collect();
        // These fail only if the prime makes two distinct roots coincide.
        let (Some(simple), Some(_)) =
            (exact_quotient(poly, &repeated), exact_quotient(&slope, &repeated))
        else {
            continue;
        };
        let parts = field.factor(&simple)?;
        let with_count = |factor: Poly| {
            let quotients =
                core::iter::successors(Some(poly.to_vec()), |rest| exact_quotient(rest, &factor));
            let count = quotients.count() - 1;
            (factor, count)
        };
        return Ok(recombine(simple, parts, &mut field)?.into_iter().map(with_count).collect());
    }
    Err(Error::invalid("the recurrence is too long to factor"))
}
