//! Constant-time recoding for any machine with a fixed output schedule: each lookup reads every entry.

use super::{Integer, Masks, Sliced, store};
use crate::embedded::Scalar;

/// A *row* is a state's number times the number of letters; `row + letter` is an entry.
pub struct Scan<T: 'static> {
    pub letter_bits: usize,
    /// The next row, for each entry.
    pub next: &'static [i32],
    /// The first digit of each entry, then the second of each, and so on.
    pub digits: &'static [&'static [T]],
    /// The same for the final output of each state, filled up with zeros.
    pub finals: &'static [&'static [T]],
    /// How many digits each step writes. After the last, it goes on from `repeat`.
    pub schedule: &'static [usize],
    pub repeat: usize,
}

#[inline(always)]
fn select<T: Integer>(table: &[T], wanted: u32, masks: Masks) -> T {
    let mut found = T::wrap(0);
    for (at, &entry) in table.iter().enumerate() {
        found = found | entry & T::wrap(masks.when_equal(at as u32, wanted));
    }
    found
}

impl<T: Integer> Scan<T> {
    /// Reads the first `letters` letters. Gives the row reached and the number of digits written.
    #[inline(always)]
    fn read(&self, scalar: Scalar<'_>, letters: usize, output: &mut [T]) -> (u32, usize) {
        let masks = Masks::new();
        let (mut row, mut written, mut phase) = (0, 0, 0);
        for at in 0..letters {
            let entry = row | scalar.letter(at, self.letter_bits);
            for digits in self.digits.iter().take(self.schedule.get(phase).copied().unwrap_or(0)) {
                store(output, written, select(digits, entry, masks));
                written += 1;
            }
            row = select(self.next, entry, masks) as u32;
            phase = if phase + 1 < self.schedule.len() { phase + 1 } else { self.repeat };
        }
        (row, written)
    }

    #[inline(always)]
    fn finish(&self, row: u32, written: usize, output: &mut [T]) {
        for (at, digits) in self.finals.iter().enumerate() {
            store(output, written + at, select(digits, row >> self.letter_bits, Masks::new()));
        }
    }

    /// Writes the digits of `letters` letters, and the final output.
    #[inline(always)]
    pub fn recode(&self, scalar: Scalar<'_>, letters: usize, output: &mut [T]) {
        let (row, written) = self.read(scalar, letters, output);
        self.finish(row, written, output);
    }

    /// The same, with all but the first few letters left to `sliced`.
    #[inline(always)]
    pub fn recode_sliced<const STATES: usize>(
        &self,
        sliced: &Sliced<STATES>,
        scalar: Scalar<'_>,
        letters: usize,
        output: &mut [T],
    ) {
        let (mut row, mut written) = self.read(scalar, letters.min(sliced.first), output);
        if letters > sliced.first {
            row =
                sliced.recode(row, scalar, letters, output.get_mut(written..).unwrap_or_default());
            written += letters - sliced.first;
        }
        self.finish(row, written, output);
    }
}
