//! Tables for long inputs of one-byte letters.

use alloc::{vec, vec::Vec};

use super::Flat;
use crate::compact::Map;
use crate::kernels::{FIELD, MOST_PACKED};

/// A [`Walk`](crate::kernels::Walk).
pub enum WalkPlan {
    Packed(Vec<i64>),
    Dense { next: Vec<usize>, width: usize },
}

/// A [`Bytes`](crate::kernels::Bytes).
pub struct BytesPlan {
    pub walk: WalkPlan,
    pub columns: Vec<usize>,
    /// The word of each entry; none at all if the machine writes nothing or they do not fit.
    pub outputs: Vec<usize>,
    pub width: usize,
    pub bytes: usize,
}

/// The longest word that is written without a branch.
const WIDEST: usize = 16;

impl Flat {
    /// `letters[byte]` is the letter that a byte stands for. `letter_size` is the size of an output
    /// letter, if that is known.
    #[must_use]
    pub fn bytewise(
        &self,
        letters: &[Option<usize>; 256],
        letter_size: Option<usize>,
        budget: usize,
    ) -> Option<BytesPlan> {
        let states = self.moves.len();
        if 2 * states > budget {
            return None;
        }
        // Bytes that every state treats alike share a column.
        let (mut numbers, mut kinds) = (Map::default(), Vec::new());
        let classes = letters.map(|letter| {
            *numbers.or_insert(letter.map_or(vec![], |letter| self.column(letter)), |_| {
                kinds.push(letter);
                kinds.len() - 1
            })
        });
        let step = |state: usize, class: usize| self.step(state, kinds[class]?);
        let packed = states <= MOST_PACKED;
        let count = kinds.len();
        let cursor = |state: usize| state * if packed { FIELD } else { count };
        // Packed cursors are `FIELD` apart, so that many columns share each run of 70 entries.
        let column = |class: usize| {
            if packed { class / FIELD * (64 + FIELD) + class % FIELD } else { class }
        };
        let entries = if packed { column(count - 1) + 64 } else { (states + 1) * count };
        let mut bytes = 2 * 256 + if packed { 8 * 256 } else { 2 * entries };
        if bytes > budget || entries > 1 << 16 {
            return None;
        }
        let walk = if packed {
            let field = |state, class| {
                (step(state, class).map_or(63, |step| cursor(step.to)) as i64) << cursor(state)
            };
            WalkPlan::Packed(
                classes
                    .map(|class| (0..states).fold(i64::MIN, |row, state| row | field(state, class)))
                    .to_vec(),
            )
        } else {
            let target = |entry: usize| {
                (entry < cursor(states)).then(|| step(entry / count, entry % count)).flatten()
            };
            WalkPlan::Dense {
                next: (0..entries).map(|at| cursor(target(at).map_or(states, |s| s.to))).collect(),
                width: count,
            }
        };
        let longest =
            self.moves.iter().flatten().map(|step| self.words[step.word].len()).max().unwrap_or(0);
        let width = longest.next_power_of_two();
        let size = letter_size.map(|size| entries * (width + 1) * size.max(1));
        let mut outputs = Vec::new();
        if let Some(size) =
            size.filter(|size| (1..=WIDEST).contains(&longest) && bytes + size <= budget)
        {
            bytes += size;
            outputs.resize(entries, 0);
            for (state, class) in
                (0..states).flat_map(|state| (0..count).map(move |class| (state, class)))
            {
                outputs[cursor(state) + column(class)] =
                    step(state, class).map_or(0, |step| step.word);
            }
        }
        Some(BytesPlan { walk, columns: classes.map(column).to_vec(), outputs, width, bytes })
    }

    /// The states that read `letter`, with their targets and words.
    fn column(&self, letter: usize) -> Vec<[usize; 3]> {
        (0..self.moves.len())
            .filter_map(|state| self.step(state, letter).map(|s| [state, s.to, s.word]))
            .collect()
    }
}
