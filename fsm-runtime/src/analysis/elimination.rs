//! Gaussian elimination on a sparse matrix whose pivots can be taken from the diagonal, in any order.

use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

use crate::Error;
use crate::collect::Collect;
use crate::limits::Meter;

/// The arithmetic that the elimination is done in.
pub(super) trait Field: Copy {
    type Number: Copy;
    const ZERO: Self::Number;

    /// The reciprocal, or `None` if the number cannot serve as a pivot.
    fn invert(self, pivot: Self::Number) -> Option<Self::Number>;

    fn times(self, a: Self::Number, b: Self::Number) -> Self::Number;

    fn minus_product(self, from: Self::Number, a: Self::Number, b: Self::Number) -> Self::Number;
}

/// `(column, entry)`, ascending by column.
pub(super) type Row<T> = Vec<(usize, T)>;

/// The rows of a matrix. Entries `(row, column, value)` at the same place are merged by `add`.
pub(super) fn sparse_rows<T>(
    size: usize,
    mut entries: Vec<(usize, usize, T)>,
    add: fn(&mut T, T),
) -> Vec<Row<T>> {
    entries.sort_unstable_by_key(|&(row, column, _)| (row, column));
    let mut rows: Vec<Row<T>> = (0..size).map(|_| Vec::new()).collect_vec();
    for (row, column, value) in entries {
        match rows[row].last_mut() {
            Some((last, sum)) if *last == column => add(sum, value),
            _ => rows[row].push((column, value)),
        }
    }
    rows
}

/// The elimination of one unknown.
struct Pivot<T> {
    index: usize,
    inverse: T,
    /// The pivot's row without the pivot.
    row: Row<T>,
    /// The rows that it was subtracted from, and how many times.
    multiples: Row<T>,
}

/// A factored matrix.
pub(super) struct Factors<F: Field> {
    field: F,
    pivots: Vec<Pivot<F::Number>>,
}

impl<F: Field> Factors<F> {
    /// Always takes the pivot that can cause the least fill (Markowitz). Gives `None` if a pivot
    /// cannot be inverted.
    pub fn new(
        mut rows: Vec<Row<F::Number>>,
        field: F,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Error> {
        // The rows that have, or had before they were used, an entry in each column.
        let mut users = vec![Vec::new(); rows.len()];
        for (index, row) in rows.iter().enumerate() {
            for &(column, _) in row {
                users[column].push(index);
            }
        }
        let mut heights = users.iter().map(Vec::len).collect_vec();
        let fill = |row: &Row<F::Number>, height: usize| {
            row.len().saturating_sub(1) * height.saturating_sub(1)
        };
        let mut queue = BinaryHeap::new();
        for at in 0..rows.len() {
            queue.push(Reverse((fill(&rows[at], heights[at]), at)));
        }
        let mut done = vec![false; rows.len()];
        let mut pivots = Vec::with_capacity(rows.len());
        while let Some(Reverse((cost, index))) = queue.pop() {
            if done[index] || cost != fill(&rows[index], heights[index]) {
                continue;
            }
            done[index] = true;
            let mut row = core::mem::take(&mut rows[index]);
            let pivot = take_entry(&mut row, index);
            let Some(inverse) = pivot.and_then(|pivot| field.invert(pivot)) else {
                return Ok(None);
            };
            let mut multiples = Vec::new();
            for other in core::mem::take(&mut users[index]) {
                let Some(entry) = take_entry(&mut rows[other], index) else { continue };
                let times = field.times(entry, inverse);
                let old = core::mem::take(&mut rows[other]);
                meter.work(old.len() + row.len())?;
                let mut merged = Vec::with_capacity(old.len() + row.len());
                let mut kept = old.iter().copied().peekable();
                for &(column, value) in &row {
                    while let Some(earlier) = kept.next_if(|&(at, _)| at < column) {
                        merged.push(earlier);
                    }
                    let present = kept.next_if(|&(at, _)| at == column);
                    if present.is_none() {
                        users[column].push(other);
                        heights[column] += 1;
                    }
                    let own = present.map_or(F::ZERO, |(_, own)| own);
                    merged.push((column, field.minus_product(own, times, value)));
                }
                merged.extend(kept);
                meter.store(
                    (size_of::<(usize, F::Number)>() + size_of::<usize>())
                        * (merged.len() - old.len()),
                )?;
                rows[other] = merged;
                multiples.push((other, times));
            }
            for &(column, _) in &row {
                heights[column] -= 1;
            }
            for &(at, _) in row.iter().chain(&multiples) {
                queue.push(Reverse((fill(&rows[at], heights[at]), at)));
            }
            pivots.push(Pivot { index, inverse, row, multiples });
        }
        Ok(Some(Self { field, pivots }))
    }

    /// How many entries the factors have, which is the cost of one solution.
    pub fn entries(&self) -> usize {
        self.pivots.iter().map(|pivot| pivot.row.len() + pivot.multiples.len()).sum()
    }

    pub fn solve(&self, mut right: Vec<F::Number>) -> Vec<F::Number> {
        let field = self.field;
        for pivot in &self.pivots {
            for &(row, times) in &pivot.multiples {
                right[row] = field.minus_product(right[row], times, right[pivot.index]);
            }
        }
        for pivot in self.pivots.iter().rev() {
            let mut known = right[pivot.index];
            for &(column, entry) in &pivot.row {
                known = field.minus_product(known, entry, right[column]);
            }
            right[pivot.index] = field.times(known, pivot.inverse);
        }
        right
    }
}

fn take_entry<T>(row: &mut Row<T>, column: usize) -> Option<T> {
    Some(row.remove(row.binary_search_by_key(&column, |&(at, _)| at).ok()?).1)
}
