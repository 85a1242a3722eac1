//! Arithmetic on digit expansions.

use alloc::format;

use super::require_size;
use crate::graph::{Edge, Sym};
use crate::{Error, Transducer};

/// Multiplies a number by `factor`. Reads the digits `0..base`; the state is the carry. For a
/// negative factor the digits written are zero or negative.
pub fn multiply(factor: i64, base: i32) -> Result<Transducer<i32, i32>, Error> {
    if !(2..=1 << 16).contains(&base) {
        return Err(Error::invalid(format!("the base must be from 2 to 65536, not {base}")));
    }
    // Every carry below the factor occurs.
    let states = factor.unsigned_abs();
    let transition = size_of::<Edge>() + size_of::<Sym>();
    require_size(states, states.saturating_mul(base as u64), transition as u64)?;
    let step = |&carry: &i64, &digit: &i32| {
        let sum = factor * i64::from(digit) + carry;
        Some((sum / i64::from(base), [(sum % i64::from(base)) as i32]))
    };
    Transducer::from_fn(0..base, 0, step, |&carry| (carry == 0).then_some([]))
        .and_then(|machine| machine.pad(0))
        .map_err(Error::with_fixed_limits)
}

/// Binary to the Gray code. It writes one digit fewer than it reads if the input ends in 0.
#[must_use]
pub fn gray_code() -> Transducer<i32, i32> {
    let pairs = [(0, 0), (0, 1), (1, 0), (1, 1)];
    let name = |bit: i32| ["0", "1"][bit as usize];
    let first = [0, 1].map(|bit| ("start", name(bit), Some(bit), None));
    let later = pairs.map(|(last, bit)| (name(last), name(bit), Some(bit), Some(last ^ bit)));
    let finals = [("start", None), ("0", None), ("1", Some(1))];
    Transducer::from_transitions(first.into_iter().chain(later), ["start"], finals)
}
