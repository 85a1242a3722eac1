//! The coefficients of *n* in the moments of a machine's sums, when every letter is equally likely.

#![allow(missing_docs, reason = "hidden from users")]

use super::Quotient;
use super::chain::Finals;
use super::poisson::{Poisson, Reward, Settled};
use crate::checks::DigitTable;
use crate::{Digit, Error, Letter, Transducer};

/// The machine's chain, and the sum that it writes.
fn settle<I: Letter, O: Digit>(machine: &Transducer<I, O>) -> Result<(Settled, Reward), Error> {
    let settled = Settled::new(machine.random(None, Finals::Needed)?)?;
    let digits = DigitTable::written(&settled.graph, machine.writes.letters())?;
    let written = settled.written(&digits.sums());
    Ok((settled, written))
}

pub fn expectation<I: Letter, O: Digit>(machine: &Transducer<I, O>) -> Result<Quotient, Error> {
    let (settled, written) = settle(machine)?;
    Ok(settled.rate(&written.moves))
}

pub fn variance<I: Letter, O: Digit>(machine: &Transducer<I, O>) -> Result<Quotient, Error> {
    let (settled, written) = settle(machine)?;
    let poisson = Poisson::new(settled)?;
    let output = poisson.parts(&written)?;
    Ok(poisson.covariance(&output, &output))
}

pub fn covariance<I: Digit, O: Digit>(machine: &Transducer<I, O>) -> Result<Quotient, Error> {
    let (settled, written) = settle(machine)?;
    let read = settled.read(&DigitTable::read(&settled.graph, machine.reads.letters())?.sums());
    let poisson = Poisson::new(settled)?;
    Ok(poisson.covariance(&poisson.parts(&read)?, &poisson.parts(&written)?))
}
