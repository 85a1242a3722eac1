//! What machines from a table and from a step function have in common.

use fsm_runtime::StateId;
use syn::{Error, Expr, Result};

use super::function::Emission;
use super::{At, Builder, Explored, Fsm, Kind, Letters, Machine};
use crate::datum::{Datum, show_letters};
use crate::parse::{Ending, Fields, Steps, gather};
use fsm_interpreter::{Callable, Ty, Value};

pub(super) fn not_in_alphabet(
    at: &dyn quote::ToTokens,
    letter: &Datum,
    alphabet: &[Datum],
) -> Error {
    Error::new_spanned(
        at,
        format!("{letter:?} is not in the alphabet, which is {}", show_letters(alphabet)),
    )
}

/// A machine's states, as its source knows them.
pub(super) trait States {
    /// The state that an entry of `accept` names, if the machine has it.
    fn find(&self, builder: &mut Builder, state: &Expr) -> Result<Option<StateId>>;

    /// Each state as a value of `finish`'s parameter.
    fn values(&self, builder: &mut Builder, ty: &Ty, finish: &Expr) -> Result<Vec<Value>>;

    /// Where in the machine a state is, for a message.
    fn describe(&self, machine: &Machine, state: StateId) -> String {
        format!("in state {}", machine.state_name(state))
    }
}

impl Builder<'_> {
    pub(super) fn fields(
        &mut self,
        fields: &Fields,
        letters: &Letters,
    ) -> Result<(Fsm, Option<Explored>)> {
        let alphabet = self.alphabet(&fields.input, Some(&letters.input))?;
        let empty = Machine::new(alphabet.iter().cloned()).with_limits(self.runtime_limits());
        let (mut machine, explored) = match &fields.steps {
            Steps::Table(rows) => (self.table(empty, fields, rows, letters)?, None),
            Steps::Function(step) => self
                .function(empty, fields, step, letters)
                .map(|(machine, explored)| (machine, Some(explored)))?,
        };
        if let Some(pad) = &fields.pad {
            let letter = self.datum(pad, Some(&letters.input))?;
            if !alphabet.contains(&letter) {
                return Err(not_in_alphabet(pad, &letter, &alphabet));
            }
            machine = machine.pad(letter).at(pad)?;
        }
        let kind = if letters.output.is_some() { Kind::Transducer } else { Kind::Automaton };
        Ok((Fsm { machine, kind }, explored))
    }

    /// Makes states final, as `accept` or `finish` says.
    pub(super) fn end(
        &mut self,
        machine: &mut Machine,
        ending: &Ending,
        states: &dyn States,
        letters: &Letters,
    ) -> Result<()> {
        let mut finals: Vec<(StateId, Vec<Datum>)> = Vec::new();
        match ending {
            Ending::All => finals.extend(machine.states().map(|state| (state, Vec::new()))),
            Ending::Listed(entries) => {
                let (mut errors, mut listed) = (Ok(()), vec![false; machine.state_count()]);
                for (written, output) in entries {
                    let mut entry = || {
                        let output = match (output, &letters.output) {
                            (None, _) => Vec::new(),
                            (Some(word), Some(ty)) => self.word(word, Some(ty))?,
                            (Some(word), None) => {
                                return Err(Error::new_spanned(
                                    word,
                                    "an automaton has no final output",
                                ));
                            }
                        };
                        match states.find(self, written)? {
                            Some(state) if std::mem::replace(&mut listed[state.index()], true) => {
                                Err(Error::new_spanned(written, "this state is listed twice"))
                            }
                            state => Ok(state.map(|state| (state, output))),
                        }
                    };
                    entry().map_or_else(
                        |error| gather(&mut errors, error),
                        |entry| finals.extend(entry),
                    );
                }
                errors?;
            }
            Ending::Finish(path) => finals = self.finished(machine, path, states, letters)?,
        }
        finals
            .into_iter()
            .try_for_each(|(state, output)| machine.set_final(state, output))
            .at(&quote::quote!())
    }

    fn finished(
        &mut self,
        machine: &Machine,
        path: &Expr,
        states: &dyn States,
        letters: &Letters,
    ) -> Result<Vec<(StateId, Vec<Datum>)>> {
        let function = self.program.callable(self.scope, path, &[])?;
        let Callable { params, result, .. } = &function;
        let emission = match (&params[..], result.option_of(), &letters.output) {
            ([_], Some(word), Some(output)) => Emission::of(word, output),
            ([_], Some(_), None) => Some(Emission::Nothing),
            ([_], None, None) if result.head == fsm_interpreter::Head::Bool => {
                Some(Emission::Nothing)
            }
            _ => None,
        };
        let expected = match &letters.output {
            Some(output) => format!(
                "`finish` must be a `const fn(State) -> Option<W>`, {}",
                self.words_of(output)
            ),
            None => "an automaton's `finish` must be a `const fn(State) -> bool`".into(),
        };
        let emission = emission.ok_or_else(|| Error::new_spanned(path, expected))?;
        let (ids, values): (Vec<_>, _) =
            (machine.states().collect(), states.values(self, &params[0], path)?);
        let results =
            self.call_each((path, &function), values, |_, at| states.describe(machine, ids[at]))?;
        let mut finals = Vec::new();
        for (state, result) in ids.iter().zip(&results) {
            if let Some(word) = result.fields().first().or((result.int() != 0).then_some(result)) {
                finals.push((*state, self.emitted(emission, word, letters)?));
            }
        }
        Ok(finals)
    }
}
