//! Whether the number of digits written at each step is the same for all inputs.

use fsm_runtime::__private::Collect;

use super::Recoder;

/// Two inputs of one length after which different numbers of digits have been written.
pub struct Uneven {
    pub inputs: [Vec<usize>; 2],
    pub written: [usize; 2],
}

/// How many digits each step writes. After the last step listed, it goes on from `repeat`.
#[derive(Clone)]
pub struct Schedule {
    pub lens: Vec<usize>,
    pub repeat: usize,
}

fn root(parents: &mut [usize], mut state: usize) -> usize {
    while parents[state] != state {
        parents[state] = parents[parents[state]];
        state = parents[state];
    }
    state
}

impl Recoder {
    /// Unites the states that inputs of one length reach. The schedule is fixed exactly if all steps
    /// from each group write equally much; the groups then form a path that ends in a cycle.
    pub fn schedule(&self) -> Result<Schedule, Uneven> {
        let len = |state, letter| self.step(state, letter).1.len();
        let mut parents = (0..self.states).collect_vec();
        let mut open = Vec::new();
        for state in 0..self.states {
            for letter in 1..self.letters {
                if len(state, letter) != len(state, 0) {
                    return Err(self.first_uneven());
                }
                let pair = (self.step(state, 0).0, self.step(state, letter).0);
                if pair.0 != pair.1 && open.last() != Some(&pair) {
                    open.push(pair);
                }
            }
        }
        while let Some((p, q)) = open.pop() {
            let (p, q) = (root(&mut parents, p), root(&mut parents, q));
            if len(p, 0) != len(q, 0) {
                return Err(self.first_uneven());
            }
            if p != q {
                parents[p] = q;
                open.push((self.step(p, 0).0, self.step(q, 0).0));
            }
        }
        let (mut lens, mut phases, mut state) = (Vec::new(), vec![None; self.states], 0);
        loop {
            let phase = *phases[root(&mut parents, state)].get_or_insert(lens.len());
            if phase < lens.len() {
                return Ok(Schedule { lens, repeat: phase });
            }
            lens.push(len(state, 0));
            state = self.step(state, 0).0;
        }
    }

    /// The all-zero input, and the first input of its length that is out of step with it. There must
    /// be one.
    fn first_uneven(&self) -> Uneven {
        // Each is a state, its place in the level before, and the letter between.
        let mut levels = vec![vec![(0, 0, 0)]];
        let (mut written, mut met_at) = (0, vec![0; self.states]);
        loop {
            let level = &levels[levels.len() - 1];
            let expected = self.step(level[0].0, 0).1.len();
            let mut next = Vec::new();
            for (place, &(state, ..)) in level.iter().enumerate() {
                for letter in 0..self.letters {
                    let (to, word) = self.step(state, letter);
                    if word.len() != expected {
                        let (mut input, mut place) = (vec![letter], place);
                        for level in levels[1..].iter().rev() {
                            input.push(level[place].2);
                            place = level[place].1;
                        }
                        input.reverse();
                        return Uneven {
                            inputs: [vec![0; input.len()], input],
                            written: [written + expected, written + word.len()],
                        };
                    }
                    if std::mem::replace(&mut met_at[to], levels.len()) != levels.len() {
                        next.push((to, place, letter));
                    }
                }
            }
            written += expected;
            levels.push(next);
        }
    }
}
