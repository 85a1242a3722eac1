//! Deciding that a kernel writes the machine's digits for every scalar.
//!
//! A kernel's [`Meaning`] is a deterministic transducer, read back from the tables and constants that will
//! be printed. The search visits every *configuration* that some input reaches: a state of the machine,
//! one of the kernel, and the digits by which either is ahead. If none shows a difference, no input does.

use fsm_runtime::__private::Interner;

use super::recoder::{Digit, Recoder, same_but_for_zeros};

/// The state of a kernel. Each uses as much of it as it needs.
pub type Memory = [u64; 3];

/// The digits by which one side may be ahead. No kernel looks that far.
const MOST_AHEAD: usize = 128;

/// The kernel would do what no correct one does, such as reading outside a table.
pub struct Fault;

/// What a kernel does where the scalar ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// It goes on reading zeros, and writes one digit for each letter.
    ReadsZeros,
    /// It writes what [`Meaning::finish`] says.
    Finishes,
}

pub trait Meaning {
    fn ending(&self) -> Ending;

    /// The letters of one step.
    fn stride(&self) -> usize {
        1
    }

    fn start(&self) -> Memory {
        [0; 3]
    }

    /// Reads [`stride`](Self::stride) letters.
    fn step(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault>;

    /// Reads the last letters, which are fewer than a step takes.
    fn finish(
        &self,
        _: &Recoder,
        _: &Memory,
        _: &[usize],
        _: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        Err(Fault)
    }
}

/// An input on which kernel and machine differ, or after which they do.
#[derive(Debug)]
pub struct Mismatch(pub Vec<usize>);

struct Search<'a> {
    recoder: &'a Recoder,
    kernel: &'a dyn Meaning,
    /// The machine's state, the kernel's, whether the kernel is ahead, and the digits.
    seen: Interner<u64>,
    /// The configuration from which each was first reached, and the letters between them.
    parents: Vec<(usize, Vec<usize>)>,
    /// The configuration at hand, the kernel's memory there, and the digits that it was ahead by.
    from: usize,
    memory: Memory,
    kernel_ahead: Vec<Digit>,
    /// The letters read since, and the machine's digits.
    letters: Vec<usize>,
    expected: Vec<Digit>,
    /// Room for the kernel's digits, and for a key.
    found: Vec<Digit>,
    key: Vec<u64>,
}

impl Search<'_> {
    /// Tries all ways to fill a step, from the machine's `state`.
    fn descend(&mut self, state: usize) -> Result<(), Fault> {
        if self.letters.len() == self.kernel.stride() {
            return self.complete_step(state);
        }
        let before = self.expected.len();
        if self.kernel.ending() == Ending::Finishes {
            self.found.clone_from(&self.kernel_ahead);
            self.kernel.finish(self.recoder, &self.memory, &self.letters, &mut self.found)?;
            self.expected.extend_from_slice(self.recoder.finish(state));
            if !same_but_for_zeros(&self.expected, &self.found) {
                return Err(Fault);
            }
            self.expected.truncate(before);
        }
        for letter in 0..self.recoder.letters {
            let (to, word) = self.recoder.step(state, letter);
            self.letters.push(letter);
            self.expected.extend_from_slice(word);
            self.descend(to)?;
            self.letters.pop();
            self.expected.truncate(before);
        }
        Ok(())
    }

    fn complete_step(&mut self, state: usize) -> Result<(), Fault> {
        let mut memory = self.memory;
        self.found.clear();
        self.found.extend_from_slice(&self.kernel_ahead);
        self.kernel.step(self.recoder, &mut memory, &self.letters, &mut self.found)?;
        let (expected, found) = (&self.expected[..], &self.found[..]);
        // Indices, since the macro runs this unoptimised.
        let mut agreed = 0;
        while agreed < expected.len() && agreed < found.len() {
            if expected[agreed].0 != found[agreed].0 {
                return Err(Fault);
            }
            agreed += 1;
        }
        let is_kernel_ahead = found.len() > agreed;
        let ahead = if is_kernel_ahead { &found[agreed..] } else { &expected[agreed..] };
        if ahead.len() > MOST_AHEAD {
            return Err(Fault);
        }
        self.key.clear();
        self.key.extend_from_slice(&[
            state as u64,
            memory[0],
            memory[1],
            memory[2],
            is_kernel_ahead as u64,
        ]);
        for digit in ahead {
            self.key.push(digit.0 as u64);
        }
        if self.seen.intern(&self.key).1 {
            self.parents.push((self.from, self.letters.clone()));
        }
        Ok(())
    }

    /// Makes a configuration the one at hand, and gives the machine's state in it.
    fn enter(&mut self, number: usize) -> usize {
        let key = self.seen.get(number);
        let ahead = key[5..].iter().map(|&digit| Digit(digit as i32));
        self.from = number;
        self.memory = [key[1], key[2], key[3]];
        self.kernel_ahead.clear();
        self.expected.clear();
        if key[4] == 1 { &mut self.kernel_ahead } else { &mut self.expected }.extend(ahead);
        key[0] as usize
    }

    fn input(&self) -> Vec<usize> {
        let (mut pieces, mut at) = (vec![&self.letters[..]], self.from);
        while at > 0 {
            pieces.push(&self.parents[at].1);
            at = self.parents[at].0;
        }
        pieces.reverse();
        pieces.concat()
    }
}

/// `Ok` if the kernel's digits are the machine's, followed by zeros, for every input.
pub fn prove(recoder: &Recoder, kernel: &dyn Meaning) -> Result<(), Mismatch> {
    // A kernel that reads zeros is compared on endless inputs, which covers the others if this holds.
    if kernel.ending() == Ending::ReadsZeros && !recoder.ends_as_with_zeros() {
        return Err(Mismatch(Vec::new()));
    }
    let mut search = Search {
        recoder,
        kernel,
        seen: Interner::new(),
        parents: vec![(0, Vec::new())],
        from: 0,
        memory: kernel.start(),
        kernel_ahead: Vec::new(),
        letters: Vec::new(),
        expected: Vec::new(),
        found: Vec::new(),
        key: Vec::new(),
    };
    let [first, second, third] = search.memory;
    search.seen.intern(&[0, first, second, third, 0]);
    let mut done = 0;
    while done < search.seen.len() {
        let state = search.enter(done);
        search.descend(state).map_err(|Fault| Mismatch(search.input()))?;
        done += 1;
    }
    Ok(())
}
