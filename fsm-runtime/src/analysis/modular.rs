//! Arithmetic modulo word-sized primes. Results found this way are always verified exactly.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

/// A prime below 2<sup>31</sup>, so that a product and a sum fit `u64`.
#[derive(Clone, Copy)]
pub(super) struct Prime(pub u64);

impl Prime {
    /// From the largest down.
    pub fn all() -> impl Iterator<Item = Self> {
        let is_prime = |&n: &u64| (3..).step_by(2).take_while(|d| d * d <= n).all(|d| n % d != 0);
        (1 << 30..(1 << 31) - 1).rev().filter(|n| n % 2 == 1).filter(is_prime).map(Self)
    }

    pub fn reduce(self, number: &BigInt) -> u64 {
        let rest = number
            .iter_u32_digits()
            .rev()
            .fold(0, |rest, digit| (rest << 32 | u64::from(digit)) % self.0);
        if number.sign() == Sign::Minus { (self.0 - rest) % self.0 } else { rest }
    }

    /// `minuend - a * b`.
    pub fn sub_mul(self, minuend: u64, a: u64, b: u64) -> u64 {
        (minuend + (self.0 - a) * b) % self.0
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        a * b % self.0
    }

    pub fn inverse(self, number: u64) -> u64 {
        (number as i64).extended_gcd(&(self.0 as i64)).x.rem_euclid(self.0 as i64) as u64
    }
}

/// The residue of `number` that is nearest to zero.
pub(super) fn centred(number: &BigInt, modulus: &BigInt) -> BigInt {
    let rest = number.mod_floor(modulus);
    if &(&rest << 1) > modulus { rest - modulus } else { rest }
}
