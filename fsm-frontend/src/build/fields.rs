//! What machines from a table and from a step function have in common.

use fsm_interpreter::{Callable, Head, Ty, Value};
use fsm_runtime::__private::Collect;
use fsm_runtime::StateId;
use fsm_runtime::formats::Notation;
use quote::ToTokens;
use syn::{Error, Expr, Result};

use super::alphabet::not_in_alphabet;
use super::function::Emission;
use super::notation;
use super::table::TableStates;
use super::{At, Builder, DeclaredTypes, Machine, TypedMachine};
use crate::datum::Datum;
use crate::parse::{Ending, Fields, Options, Steps, gather};
use crate::replay::{Source, confirm};

/// A machine before any state is trimmed or merged. It is padded already.
pub(super) struct AsWritten {
    pub machine: Machine,
    pub states: WrittenStates,
}

/// A machine's states, by number, as its source knows them.
pub(super) enum WrittenStates {
    Table(std::rc::Rc<TableStates>),
    /// Those of a step function.
    Values(Ty, Vec<Value>),
    /// Those of an expression, which have only their printed names.
    ByName,
}

/// The shortest input that leads to a state, shown for a message.
pub(super) type Route<'a> = &'a dyn Fn(StateId) -> Option<String>;

impl Builder<'_> {
    pub(super) fn fields(
        &mut self,
        fields: &Fields,
        types: &DeclaredTypes,
        options: &Options,
    ) -> Result<(TypedMachine, Source)> {
        let notation = notation::notation_of_fields(fields, self.items);
        let alphabet = self.input_alphabet(&fields.input, &types.input)?;
        let alphabet = notation::as_written(notation, &alphabet);
        let empty = Machine::new(alphabet.iter().cloned()).with_limits(self.runtime_limits());
        let mut padding = None;
        if let Some(pad) = &fields.pad {
            let letter = self.datum(pad, Some(&types.input))?;
            let place = alphabet.iter().position(|known| *known == letter);
            padding = Some(place.ok_or_else(|| not_in_alphabet(pad, &letter, &alphabet))?);
        }
        let (source, states) = match &fields.steps {
            Steps::Table(rows) => self.table(empty, fields, rows, types, padding)?,
            Steps::Function(step) => self.function(empty, fields, step, types, padding)?,
        };
        let notation = notation::for_letters(notation, source.machine.output_alphabet());
        let mut machine = match notation {
            Notation::Decimal => source.machine.clone(),
            _ => source.machine.map(|letter| letter.in_notation(notation)),
        };
        if let (Some(pad), Some(place)) = (&fields.pad, padding) {
            machine = machine.pad(alphabet[place].clone()).at(pad)?;
        }
        if let (WrittenStates::Table(table), None, false) =
            (&states, &options.states, options.allows_lost_rows)
        {
            self.warnings.append(&mut table.lost_rows(&machine));
        }
        let reads = self.letter_type(&types.input);
        let writes = types.output.as_ref().map(|ty| self.letter_type(ty));
        let as_written = Some(AsWritten { machine: machine.clone(), states }.into());
        Ok((TypedMachine { machine, reads, writes, as_written, writer: None }, source))
    }

    fn input_alphabet(&mut self, input: &Expr, ty: &Ty) -> Result<Vec<Datum>> {
        if !self.says_all(input) {
            return Ok(self.alphabet(input, Some(ty))?.letters);
        }
        let letters = self.all_values(ty, input)?.letters;
        if letters.is_empty() {
            return Err(Error::new_spanned(input, "the alphabet is empty"));
        }
        // rustc checks that an enum has just the variants that the macro has read.
        let mut enums = Vec::new();
        self.collect_enums(ty, &mut enums)?;
        for ty in enums {
            let path = self.program.type_path(ty.head, self.runtime);
            let shapes = self.program.shapes(&ty)?;
            let variants = shapes.iter().filter_map(|shape| shape.variant.clone()).collect_vec();
            let ty = self.program.type_tokens(&ty, self.runtime);
            self.evidence.confirm(confirm::has_variants(&ty, &path, &variants));
        }
        Ok(letters)
    }

    fn collect_enums(&mut self, ty: &Ty, enums: &mut Vec<Ty>) -> Result<()> {
        let shapes = self.program.shapes(ty)?;
        if shapes.iter().any(|shape| shape.variant.is_some()) && ty.option_of().is_none() {
            enums.push(ty.clone());
        }
        let fields = shapes.iter().flat_map(|shape| &shape.fields).map(|(_, field)| field);
        let parts = ty.args.iter().filter(|_| ty.head == Head::Tuple);
        fields.chain(parts).try_for_each(|part| self.collect_enums(part, enums))
    }

    /// The state that an expression names, if the machine has it.
    pub(super) fn find_state(
        &mut self,
        machine: &Machine,
        states: &WrittenStates,
        state: &Expr,
    ) -> Result<Option<StateId>> {
        let number = match states {
            WrittenStates::Table(table) => table.find(self, state)?,
            WrittenStates::Values(ty, values) => {
                let (value, _) = self.constant(state, Some(ty))?;
                values.iter().position(|known| *known == value)
            }
            WrittenStates::ByName => {
                let name = Datum::from_expr(state).map(|name| format!("{name:?}"));
                let name = name.unwrap_or_else(|| state.to_token_stream().to_string());
                machine.states().position(|known| machine.state_name(known) == name)
            }
        };
        Ok(number.and_then(|number| machine.states().nth(number)))
    }

    /// Each state as a value of `ty`. `subject` says what needs that.
    pub(super) fn state_values(
        &mut self,
        states: &WrittenStates,
        ty: &Ty,
        subject: &str,
        at: &dyn ToTokens,
    ) -> Result<Vec<Value>> {
        match states {
            WrittenStates::Table(table) => table.values(self, ty, subject, at),
            WrittenStates::Values(own, values) if own == ty => Ok(values.clone()),
            WrittenStates::Values(own, _) => {
                let (own, ty) = (self.program.show(own), self.program.show(ty));
                Err(Error::new_spanned(at, format!("the states have the type `{own}`, not `{ty}`")))
            }
            WrittenStates::ByName => {
                Err(Error::new_spanned(at, "this needs a `table` or a `step` function"))
            }
        }
    }

    /// Makes states final, as `accept` or `finish` says.
    pub(super) fn end(
        &mut self,
        machine: &mut Machine,
        ending: &Ending,
        (states, route): (&WrittenStates, Route),
        types: &DeclaredTypes,
    ) -> Result<()> {
        let finals = match ending {
            Ending::All => machine.states().map(|state| (state, Vec::new())).collect_vec(),
            Ending::Listed(entries) => self.listed(machine, entries, states, types)?,
            Ending::Finish(path) => self.finished(machine, path, (states, route), types)?,
        };
        let made =
            finals.into_iter().try_for_each(|(state, output)| machine.set_final(state, output));
        made.at(&quote::quote!())
    }

    fn listed(
        &mut self,
        machine: &Machine,
        entries: &[(Expr, Option<Expr>)],
        states: &WrittenStates,
        types: &DeclaredTypes,
    ) -> Result<Vec<(StateId, Vec<Datum>)>> {
        let (mut finals, mut errors) = (Vec::new(), Ok(()));
        let mut is_listed = vec![false; machine.state_count()];
        for (written, output) in entries {
            let mut entry = || {
                let output = match (output, &types.output) {
                    (None, _) => Vec::new(),
                    (Some(word), Some(ty)) => self.word(word, Some(ty))?.letters,
                    (Some(word), None) => {
                        return Err(Error::new_spanned(word, "an automaton has no final output"));
                    }
                };
                match self.find_state(machine, states, written)? {
                    Some(state) if std::mem::replace(&mut is_listed[state.index()], true) => {
                        Err(Error::new_spanned(written, "this state is listed twice"))
                    }
                    state => Ok(state.map(|state| (state, output))),
                }
            };
            match entry() {
                Ok(entry) => finals.extend(entry),
                Err(error) => gather(&mut errors, error),
            }
        }
        errors.map(|()| finals)
    }

    fn finished(
        &mut self,
        machine: &Machine,
        path: &Expr,
        (states, route): (&WrittenStates, Route),
        types: &DeclaredTypes,
    ) -> Result<Vec<(StateId, Vec<Datum>)>> {
        let function = self.program.callable(self.scope, path, &[])?;
        let Callable { params, result, .. } = &function;
        let emission = match (&params[..], result.option_of(), &types.output) {
            ([_], Some(word), Some(output)) => Emission::of(word, output),
            ([_], Some(_), None) => Some(Emission::Nothing),
            ([_], None, None) if result.head == Head::Bool => Some(Emission::Nothing),
            _ => None,
        };
        let expected = match &types.output {
            Some(output) => {
                format!(
                    "`finish` must be a `const fn(State) -> Option<W>`, {}",
                    self.words_of(output)
                )
            }
            None => "an automaton's `finish` must be a `const fn(State) -> bool`".into(),
        };
        let emission = emission.ok_or_else(|| Error::new_spanned(path, expected))?;
        let ids = machine.states().collect_vec();
        let values =
            self.state_values(states, &params[0], "`finish` would be given the state", path)?;
        let describe = |_: &mut Self, at: usize| {
            let after = route(ids[at]).map(|input| format!(", after the input {input}"));
            format!("in state {}{}", machine.state_name(ids[at]), after.unwrap_or_default())
        };
        let results = self.call_each((path, &function), values, describe)?;
        let mut finals = Vec::new();
        for (state, result) in ids.iter().zip(&results) {
            if let Some(word) = result.fields().first().or((result.int() != 0).then_some(result)) {
                finals.push((*state, self.emitted(emission, word, types)?));
            }
        }
        Ok(finals)
    }
}
