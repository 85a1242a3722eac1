//! Operations that keep the states and change the letters.

use alloc::{format, vec::Vec};

use crate::collect::Collect;
use crate::graph::{Graph, Label, Sym};
use crate::machine::Alphabet;
use crate::{Automaton, Error, Letter, Transducer};

impl Graph {
    pub(crate) fn without_outputs(&self) -> Self {
        self.map_labels(|words, edge| words.import(&self.words, edge.input), |_, _| Label::EMPTY)
    }

    fn inverse(&self) -> Self {
        let mut graph = self.clone();
        graph.unfold_final_outputs();
        for edge in graph.nodes.iter_mut().flat_map(|node| &mut node.edges) {
            core::mem::swap(&mut edge.input, &mut edge.output);
        }
        graph.tidy();
        graph
    }

    fn mark_letters(&self, label: Label, used: &mut [bool]) {
        for sym in self.word(&label) {
            used[sym.index()] = true;
        }
    }

    /// Whether each of `count` letters is read anywhere.
    pub(crate) fn inputs_in_use(&self, count: usize) -> Vec<bool> {
        let mut used = alloc::vec![false; count];
        for (_, edge) in self.edges() {
            self.mark_letters(edge.input, &mut used);
        }
        used
    }

    /// Whether each of `count` letters is written anywhere.
    pub(crate) fn outputs_in_use(&self, count: usize) -> Vec<bool> {
        let mut used = alloc::vec![false; count];
        for node in &self.nodes {
            for edge in &node.edges {
                self.mark_letters(edge.output, &mut used);
            }
            self.mark_letters(node.accept.unwrap_or(Label::EMPTY), &mut used);
        }
        used
    }
}

/// Converts the letters that are `used`; the others get a number that nothing refers to.
fn convert<L, M: Letter + Ord, E>(
    letters: &[L],
    used: &[bool],
    mut f: impl FnMut(&L) -> Result<M, E>,
) -> Result<(Alphabet<M>, Vec<Sym>), E> {
    let mut alphabet = Alphabet::new([]);
    let mut numbers = Vec::with_capacity(letters.len());
    for (at, letter) in letters.iter().enumerate() {
        numbers.push(if used[at] { alphabet.intern(&f(letter)?) } else { Sym(0) });
    }
    Ok((alphabet, numbers))
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// The automaton of the inputs that this machine accepts.
    #[must_use]
    pub fn inputs(&self) -> Automaton<I> {
        Transducer::assemble(self.graph.without_outputs(), self.reads.clone(), Alphabet::new([]))
    }

    /// The automaton of the outputs that this machine writes, final outputs included.
    #[must_use]
    pub fn outputs(&self) -> Automaton<O> {
        let mut source = self.graph.clone();
        source.unfold_final_outputs();
        let graph = source.map_labels(
            |words, edge| words.import(&source.words, edge.output),
            |_, _| Label::EMPTY,
        );
        Transducer::assemble(graph, self.writes.clone(), Alphabet::new([])).sorted(true)
    }

    /// The machine that reads what this one writes, final outputs included, and writes what this one
    /// reads. It need not be deterministic, nor a function.
    ///
    /// ```
    /// use fsm_runtime::generators::wnaf;
    ///
    /// let naf = wnaf(2)?;
    /// assert_eq!(naf.run([1, 1])?, [-1, 0, 1, 0]);
    /// assert!(naf.inverse().accepts([-1, 0, 1, 0]) && !naf.inverse().accepts([1, 1]));
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn inverse(&self) -> Transducer<O, I> {
        Transducer::assemble(self.graph.inverse(), self.writes.clone(), self.reads.clone())
            .sorted(true)
    }

    /// The machine that writes `f` of each letter that this one writes.
    #[must_use]
    pub fn map<P: Letter + Ord>(&self, mut f: impl FnMut(&O) -> P) -> Transducer<I, P> {
        let Ok(mapped) = self.try_map(|letter| Ok::<_, core::convert::Infallible>(f(letter)));
        mapped
    }

    /// Like [`map`](Self::map), stopping at the first error. `f` sees each written letter once.
    pub fn try_map<P: Letter + Ord, E>(
        &self,
        f: impl FnMut(&O) -> Result<P, E>,
    ) -> Result<Transducer<I, P>, E> {
        let used = self.graph.outputs_in_use(self.writes.len());
        let (writes, numbers) = convert(self.writes.letters(), &used, f)?;
        let graph = self.graph.renumber_letters(&self.reads.identity(), &numbers).into_owned();
        Ok(Transducer::assemble(graph, self.reads.clone(), writes).sorted(false))
    }

    /// The machine that reads `f` of each letter that this one reads, stopping at the first error.
    pub fn try_map_inputs<J: Letter + Ord, E>(
        &self,
        f: impl FnMut(&I) -> Result<J, E>,
    ) -> Result<Transducer<J, O>, E> {
        let (reads, numbers) =
            convert(self.reads.letters(), &alloc::vec![true; self.reads.len()], f)?;
        let graph = self.graph.renumber_letters(&numbers, &self.writes.identity()).into_owned();
        Ok(Transducer::assemble(graph, reads, self.writes.clone()))
    }

    /// The same machine over other letter types, such as `u8` and `i8` for `i32`.
    pub fn cast<J, P>(&self) -> Result<Transducer<J, P>, Error>
    where
        J: Letter + Ord + TryFrom<I>,
        P: Letter + Ord + TryFrom<O>,
    {
        fn fit<L: Letter, M: TryFrom<L>>(letter: &L) -> Result<M, Error> {
            let target = core::any::type_name::<M>();
            M::try_from(letter.clone())
                .map_err(|_| Error::DoesNotFit { letter: format!("{letter:?}"), target })
        }
        self.try_map_inputs(fit)?.try_map(fit)
    }

    /// The same machine over another input alphabet, which must hold every letter that it reads.
    /// The alphabet matters for complements, totality and moments, and orders witnesses.
    pub fn with_alphabet(&self, alphabet: impl IntoIterator<Item = I>) -> Result<Self, Error>
    where
        I: Ord,
    {
        let reads = Alphabet::new(alphabet);
        let used = self.graph.inputs_in_use(self.reads.len());
        let numbers = (self.reads.letters().iter().zip(used))
            .map(|(letter, used)| match reads.find(letter) {
                None if used => Err(Error::UnknownLetter { letter: format!("{letter:?}") }),
                found => Ok(found.unwrap_or(Sym(0))),
            })
            .try_collect_vec()?;
        let graph = self.graph.renumber_letters(&numbers, &self.writes.identity()).into_owned();
        Ok(Self::assemble(graph, reads, self.writes.clone()))
    }
}

impl<L: Letter> Automaton<L> {
    /// The transducer that accepts the same words and writes what it reads.
    #[must_use]
    pub fn echo(&self) -> Transducer<L, L> {
        let mut graph = self.graph.clone();
        graph
            .nodes
            .iter_mut()
            .flat_map(|node| &mut node.edges)
            .for_each(|edge| edge.output = edge.input);
        Transducer::assemble(graph, self.reads.clone(), self.reads.clone())
    }
}
