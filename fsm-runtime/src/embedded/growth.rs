//! Output lengths as a function of the input length.

/// A sequence that, after its `head`, takes turns among arithmetic progressions.
pub struct Growth<'a> {
    pub head: &'a [u64],
    /// The first value and the step of each progression.
    pub cycle: &'a [(u64, u64)],
}

impl Growth<'_> {
    /// The value for a scalar of `bits` bits. `by_top[r]` counts the whole letters below a last one that
    /// has `r + 1` bits.
    #[inline]
    #[must_use]
    pub const fn in_bits(empty: usize, by_top: &[Self], bits: usize) -> usize {
        match bits.checked_sub(1) {
            Some(top) if !by_top.is_empty() => by_top[top % by_top.len()].at(top / by_top.len()),
            _ => empty,
        }
    }

    /// The value at `n`, or `usize::MAX` if it is larger.
    #[inline]
    #[must_use]
    pub const fn at(&self, n: usize) -> usize {
        let value = if n < self.head.len() {
            self.head[n]
        } else if let Some(turn) = (n - self.head.len()).checked_rem(self.cycle.len()) {
            let (first, step) = self.cycle[turn];
            first.saturating_add(
                step.saturating_mul(((n - self.head.len()) / self.cycle.len()) as u64),
            )
        } else {
            u64::MAX
        };
        if value > usize::MAX as u64 { usize::MAX } else { value as usize }
    }
}
