//! The longest output for each input length, for all lengths at once.
//!
//! The lengths obey a recurrence in `max` and `+`. Such a sequence ends up taking turns among
//! arithmetic progressions; they are guessed from its start and then proved by induction.

use fsm_runtime::__private::{Collect, Numbered};

/// A sequence that, after its `head`, takes turns among arithmetic progressions.
#[derive(Clone, PartialEq)]
pub(super) struct Growth {
    pub head: Vec<u64>,
    /// The first value and the step of each progression.
    pub cycle: Vec<(u64, u64)>,
}

/// Stands for "no such word"; stays negative whatever is added to it.
pub(super) const NONE: i64 = i64::MIN / 2;

/// Looking for the progressions stops after this many operations.
const EFFORT: usize = 1 << 22;

/// `next[q] = max(floor[q], len + values[to] for each (to, len) in arcs[q])`.
pub(super) struct Recurrence {
    arcs: Vec<Vec<(usize, i64)>>,
    floor: Vec<i64>,
}

impl Recurrence {
    pub fn new(machine: &Numbered, floor: Vec<i64>) -> Self {
        let mut arcs = Vec::new();
        // For each state, the place in `own` of the last arc to it.
        let mut places = vec![0; machine.moves.len()];
        for row in &machine.moves {
            // Of several steps to one state, only the longest counts.
            let mut own: Vec<(usize, i64)> = Vec::new();
            for step in row {
                let len = machine.words[step.word].len() as i64;
                match own.get_mut(places[step.to]) {
                    Some((to, longest)) if *to == step.to => *longest = len.max(*longest),
                    _ => {
                        places[step.to] = own.len();
                        own.push((step.to, len));
                    }
                }
            }
            arcs.push(own);
        }
        Self { arcs, floor }
    }

    pub fn next(&self, values: &[i64]) -> Vec<i64> {
        let mut next = self.floor.clone();
        for (best, arcs) in next.iter_mut().zip(&self.arcs) {
            // A slice pattern, since the macro runs this unoptimised.
            let mut rest = &arcs[..];
            while let [(to, len), others @ ..] = rest {
                let (to, len) = (*to, *len);
                rest = others;
                if values[to] >= 0 && values[to] + len > *best {
                    *best = values[to] + len;
                }
            }
        }
        next
    }

    /// Whether the last `2 * period + 1` rows prove that each entry grows by the same amount in every
    /// further period: no option grows faster than the entry, and one that attains it keeps up.
    fn is_settled(&self, rows: &[Vec<i64>], period: usize) -> bool {
        let first = rows.len() - 2 * period - 1;
        let gain = |time: usize, state: usize| rows[time + period][state] - rows[time][state];
        let alike = |state| gain(first, state) == gain(first + period, state);
        (0..self.arcs.len()).all(alike)
            && (first..first + period).all(|time| {
                self.arcs.iter().enumerate().all(|(state, arcs)| {
                    let (value, own) = (rows[time + 1][state], gain(time + 1, state));
                    let mut attained = own == 0 && value == self.floor[state];
                    let none_faster = arcs.iter().all(|&(to, len)| {
                        let exists = rows[time][to] >= 0;
                        attained |=
                            exists && rows[time][to] + len == value && gain(time, to) == own;
                        if exists { gain(time, to) <= own } else { gain(time, to) == 0 }
                    });
                    own >= 0 && none_faster && attained
                })
            })
    }

    /// The values at state 0, from `start` on. If they do not settle within the effort allowed, the
    /// later ones are upper bounds.
    pub fn solve(&self, start: Vec<i64>, shares: usize) -> Growth {
        let cost: usize = self.arcs.iter().map(|arcs| 1 + arcs.len()).sum();
        let most_rows = (EFFORT / shares / cost).clamp(4, 1 << 12);
        let mut rows = vec![start];
        while rows.len() < most_rows {
            for _ in 0..rows.len().max(3).min(most_rows - rows.len()) {
                rows.push(self.next(&rows[rows.len() - 1]));
            }
            for period in 1..rows.len().div_ceil(2) {
                if self.is_settled(&rows, period) {
                    let (mut head, mut cycle) = (at_start(&rows), Vec::new());
                    for time in head.len() - period..head.len() {
                        cycle.push((head[time], head[time] - head[time - period]));
                    }
                    head.truncate(head.len() - period);
                    return Growth { head, cycle }.shortened();
                }
            }
        }
        let (mut step, mut highest) = (0, 0);
        for (state, arcs) in self.arcs.iter().enumerate() {
            highest = highest.max(rows[rows.len() - 1][state]).max(self.floor[state]);
            for &(_, len) in arcs {
                step = step.max(len as u64);
            }
        }
        Growth { head: at_start(&rows), cycle: vec![(highest as u64 + step, step)] }.shortened()
    }
}

/// The value at state 0 in each row.
fn at_start(rows: &[Vec<i64>]) -> Vec<u64> {
    rows.iter().map(|row| row[0].max(0) as u64).collect_vec()
}

impl Growth {
    pub fn at(&self, n: usize) -> u64 {
        let Some(past) = n.checked_sub(self.head.len()) else { return self.head[n] };
        let (first, step) = self.cycle[past % self.cycle.len()];
        first.saturating_add(step.saturating_mul((past / self.cycle.len()) as u64))
    }

    /// Starts the progressions as early as they hold.
    fn shortened(mut self) -> Self {
        while let (Some(&before), Some(&(first, step))) = (self.head.last(), self.cycle.last()) {
            if before + step != first {
                break;
            }
            self.head.pop();
            self.cycle.pop();
            self.cycle.insert(0, (before, step));
        }
        self
    }
}
