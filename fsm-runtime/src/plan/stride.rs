//! Precomposing steps.

use alloc::vec::Vec;

use super::{Recoder, Slot};

/// A [`Stride`](crate::kernels::Stride).
pub struct StridePlan {
    pub stride: usize,
    pub width: usize,
    pub next: Vec<usize>,
    pub lens: Vec<usize>,
    /// `width` for each entry.
    pub digits: Vec<Slot>,
    pub bytes: usize,
}

/// The most bits of input in one step.
const MOST_BITS: usize = 16;

impl Recoder<'_> {
    /// The shape of the longest stride that fits, with its tables still empty.
    pub(super) fn stride(&self, budget: usize, digit_size: usize) -> Option<StridePlan> {
        let bits = self.letter_bits * self.rows;
        let mut longest = alloc::vec![0; self.states()];
        let mut best = None;
        for stride in (1..=8).take_while(|stride| stride * bits <= MOST_BITS) {
            let entries = self.states() << (stride * bits);
            if entries * 3 > budget || self.states() > 1 << 16 {
                break;
            }
            let ahead = |state| (0..self.letters()).map(move |letter| self.step(state, letter));
            longest = (0..self.states())
                .map(|state| {
                    ahead(state).map(|(to, word)| word.len() + longest[to]).max().unwrap_or(0)
                })
                .collect();
            let most = longest.iter().copied().max().unwrap_or(0).max(1);
            let size = |width: usize| entries * (3 + width * digit_size);
            // An entry whose size is a power of two is moved by one instruction.
            let Some(width) = [most.next_power_of_two(), most]
                .into_iter()
                .find(|&w| w < 256 && size(w) <= budget)
            else {
                break;
            };
            best = Some(StridePlan {
                stride,
                width,
                next: Vec::new(),
                lens: Vec::new(),
                digits: Vec::new(),
                bytes: size(width),
            });
        }
        best
    }
}

impl StridePlan {
    pub(super) fn build(mut self, recoder: &Recoder) -> Self {
        let (bits, step_bits) = (recoder.letter_bits, self.stride * recoder.letter_bits);
        for start in 0..recoder.states() {
            for chunk in 0..1 << (step_bits * recoder.rows) {
                let (mut state, before) = (start, self.digits.len());
                for at in 0..self.stride {
                    let part = |row: usize| {
                        (chunk >> (row * step_bits + at * bits) & ((1 << bits) - 1)) << (row * bits)
                    };
                    let (to, word) = recoder.step(state, (0..recoder.rows).map(part).sum());
                    self.digits.extend_from_slice(word);
                    state = to;
                }
                self.next.push(state);
                self.lens.push(self.digits.len() - before);
                self.digits.resize(before + self.width, None);
            }
        }
        self
    }
}
