//! Long inputs of one-byte letters, without a branch for each letter.
//!
//! Input is taken in blocks. A block in which a letter is refused, or whose output does not fit, is
//! left to the letter-by-letter code, so both give the same errors and write the same places.

use super::{FIELD, Progress, put_whole};

const BLOCK: usize = 64;

/// How the next state is found. A *cursor* stands for a state.
#[derive(Clone, Copy)]
pub enum Walk {
    /// For each byte, the next cursors, packed. Every row is negative, so that the cursor 63, for a
    /// refusal, shifts to itself.
    Packed(&'static [i64; 256]),
    /// The next cursor is at `cursor + column`. A state's cursor is its number times `width`, and the
    /// last row is for refusals.
    Dense { next: &'static [u16], width: usize },
}

pub struct Bytes<T: 'static, const WIDTH: usize> {
    pub walk: Walk,
    pub columns: &'static [u16; 256],
    /// At `cursor + column`: the output, filled up with any letter, and its length.
    pub outputs: &'static [([T; WIDTH], u8)],
}

impl<T: Copy, const WIDTH: usize> Bytes<T, WIDTH> {
    #[inline(always)]
    const fn entry(&self, cursor: i64, byte: u8) -> usize {
        let row = if matches!(self.walk, Walk::Packed(_)) { cursor & 63 } else { cursor };
        row as usize + self.columns[byte as usize] as usize
    }

    #[inline(always)]
    const fn step(&self, cursor: i64, byte: u8) -> i64 {
        match self.walk {
            Walk::Packed(rows) => rows[byte as usize].wrapping_shr(cursor as u32),
            Walk::Dense { next, .. } if self.entry(cursor, byte) < next.len() => {
                next[self.entry(cursor, byte)] as i64
            }
            Walk::Dense { next, .. } => next.len() as i64,
        }
    }

    /// `None` after a refusal.
    #[inline(always)]
    const fn state(&self, cursor: i64) -> Option<usize> {
        match self.walk {
            Walk::Packed(_) if cursor & 63 != 63 => Some((cursor & 63) as usize / FIELD),
            Walk::Dense { next, width } if cursor as usize + width < next.len() => {
                (cursor as usize).checked_div(width)
            }
            _ => None,
        }
    }
}

macro_rules! for_letters {
    ($letter:ty, $skip:ident, $run:ident) => {
        impl<T: Copy, const WIDTH: usize> Bytes<T, WIDTH> {
            /// Reads whole blocks and writes nothing.
            #[inline(always)]
            #[must_use]
            pub const fn $skip(&self, mut input: &[$letter]) -> Progress {
                let (mut at, mut cursor) = (Progress::START, 0);
                while let Some((block, rest)) = input.split_first_chunk::<BLOCK>() {
                    let mut done = 0;
                    while done < BLOCK {
                        cursor = self.step(cursor, block[done] as u8);
                        done += 1;
                    }
                    let Some(state) = self.state(cursor) else { break };
                    (at.state, at.read, input) = (state, at.read + BLOCK, rest);
                }
                at
            }

            /// Reads whole blocks and writes their output.
            #[inline(always)]
            pub const fn $run(&self, mut input: &[$letter], output: &mut [T]) -> Progress {
                let (mut at, mut cursor) = (Progress::START, 0);
                let ([(filler, _), ..], BLOCK..) = (self.outputs, input.len()) else { return at };
                let mut stage = [*filler; BLOCK];
                let stage = stage.as_flattened_mut();
                while let Some((block, rest)) = input.split_first_chunk::<BLOCK>() {
                    let (mut done, mut staged) = (0, 0);
                    while done < BLOCK {
                        let entry = self.entry(cursor, block[done] as u8);
                        if entry >= self.outputs.len()
                            || !put_whole(stage, staged, &self.outputs[entry].0)
                        {
                            return at;
                        }
                        staged += self.outputs[entry].1 as usize;
                        cursor = self.step(cursor, block[done] as u8);
                        done += 1;
                    }
                    let Some(state) = self.state(cursor) else { break };
                    let Some((_, free)) = output.split_at_mut_checked(at.written) else { break };
                    match (free.split_at_mut_checked(staged), stage.split_at_checked(staged)) {
                        (Some((place, _)), Some((word, _))) => place.copy_from_slice(word),
                        _ => break,
                    }
                    at = Progress { state, read: at.read + BLOCK, written: at.written + staged };
                    input = rest;
                }
                at
            }
        }
    };
}
for_letters!(u8, skip_u8, run_u8);
for_letters!(i8, skip_i8, run_i8);
