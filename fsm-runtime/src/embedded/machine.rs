//! Generated machines, for generic code.

use core::{fmt, iter::FusedIterator};

use super::{Fed, RunError, Stop, Table};

/// What every machine from `transducer!` offers. A value is a run in progress.
///
/// Each item is also inherent on the machine, and `const` there.
pub trait Machine: Copy {
    /// The letters read.
    type Input: Copy + 'static;
    /// The letters written; [`NoOutput`](crate::NoOutput) for an automaton.
    type Output: Copy + 'static;

    /// The number of states.
    const STATES: usize;
    /// The machine as data.
    const TABLE: &'static Table<Self::Input, Self::Output>;

    /// A run that has read nothing.
    fn new() -> Self;

    /// Reads a letter and gives what that writes. A refused letter leaves the state as it was.
    fn step(&mut self, letter: Self::Input) -> Result<&'static [Self::Output], RunError>;

    /// Ends the input and gives the final output.
    fn finish(self) -> Result<&'static [Self::Output], RunError>;

    /// The number of the present state, from which [`resume`](Self::resume) goes on.
    fn state(self) -> usize;

    /// A run in the given state, or `None` if there is no such state.
    fn resume(state: usize) -> Option<Self>;

    /// The name of the present state.
    fn state_name(self) -> &'static str {
        Self::TABLE.state_name(self.state()).unwrap_or_default()
    }

    /// Whether the machine accepts a word.
    fn accepts(input: &[Self::Input]) -> bool;

    /// Runs a whole word, and gives the number of letters written.
    fn run(input: &[Self::Input], output: &mut [Self::Output]) -> Result<usize, RunError>;

    /// Reads a piece of the input, and writes its output to the start of `output`.
    ///
    /// A letter is read only if all that it writes fits. Whatever made it stop, the run can go on with the
    /// letters that were not read. Call [`finish`](Self::finish) after the last piece.
    fn feed(&mut self, input: &[Self::Input], output: &mut [Self::Output]) -> Fed {
        let mut written = 0;
        for (read, &letter) in input.iter().enumerate() {
            let mut next = *self;
            let Ok(word) = next.step(letter) else { return Fed::new(read, written, Stop::Refused) };
            let Some(place) = output.get_mut(written..written + word.len()) else {
                return Fed::new(read, written, Stop::OutputFull);
            };
            place.copy_from_slice(word);
            (*self, written) = (next, written + word.len());
        }
        Fed::new(input.len(), written, Stop::InputEnded)
    }

    /// The step, if it writes one letter that is computed from the one read. That spares [`Iter`] a
    /// look-up.
    #[doc(hidden)]
    #[inline]
    fn __computed_step(self, _: Self::Input) -> Option<(Self, Self::Output)> {
        None
    }

    /// A buffer of this length is enough for [`run`](Self::run) on at most `letters` letters.
    fn max_output_len(letters: usize) -> usize;

    /// The output, letter by letter, reading no more input than it must. An error ends it.
    fn iter<T: IntoIterator<Item = Self::Input>>(input: T) -> Iter<Self, T::IntoIter> {
        Iter { machine: Some(Self::new()), input: input.into_iter(), pending: &[], read: 0 }
    }
}

/// The iterator of [`Machine::iter`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Iter<M: Machine, T> {
    /// `None` once the input has ended or been refused.
    machine: Option<M>,
    input: T,
    pending: &'static [M::Output],
    read: usize,
}

impl<M: Machine, T: Iterator<Item = M::Input>> Iterator for Iter<M, T> {
    type Item = Result<M::Output, RunError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let [letter, rest @ ..] = self.pending {
                self.pending = rest;
                return Some(Ok(*letter));
            }
            let machine = self.machine.as_mut()?;
            let written = match self.input.next() {
                Some(letter) => match machine.__computed_step(letter) {
                    Some((next, written)) => {
                        (*machine, self.read) = (next, self.read.saturating_add(1));
                        return Some(Ok(written));
                    }
                    None => machine.step(letter),
                },
                None => self.machine.take()?.finish(),
            };
            match written {
                Ok(word) => (self.pending, self.read) = (word, self.read.saturating_add(1)),
                Err(error) => {
                    self.machine = None;
                    return Some(Err(error.at(self.read)));
                }
            }
        }
    }
}

impl<M: Machine, T: Iterator<Item = M::Input>> FusedIterator for Iter<M, T> {}

impl<M: Machine, T> fmt::Debug for Iter<M, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = self.machine.map(M::state_name);
        f.debug_struct("Iter")
            .field("state", &state)
            .field("read", &self.read)
            .finish_non_exhaustive()
    }
}
