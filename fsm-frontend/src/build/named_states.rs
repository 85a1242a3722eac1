//! `#[states(Name)]`: a machine that keeps every state, and the values by which a program knows them.

use fsm_interpreter::Head;
use fsm_runtime::__private::{Collect, Reach};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::{Error, Result, Type, spanned::Spanned};

use super::definition::is_letter_type;
use super::fields::WrittenStates;
use super::spelling::Speller;
use super::{At, Builder, Machine, TypedMachine};

pub struct NamedStates {
    pub ty: String,
    /// By state number. Each is an expression, and also a pattern.
    pub values: Vec<String>,
    /// The name and the variants of the enum, if the macro is to define it.
    pub definition: Option<(Ident, Vec<String>)>,
}

/// A name as an identifier, even if it is a keyword.
fn identifier(name: &str) -> String {
    if syn::parse_str::<Ident>(name).is_ok() { name.into() } else { format!("r#{name}") }
}

impl Builder<'_> {
    /// The machine with all its states, numbered breadth first as every emitted machine's are.
    pub(super) fn keep_states(
        &mut self,
        written: &TypedMachine,
        has_fields: bool,
        attribute: &Type,
        name: &Ident,
    ) -> Result<Machine> {
        if !has_fields {
            let message = "`#[states]` is for a machine that has a `table` or a `step` function";
            return Err(Error::new_spanned(attribute, message));
        }
        let machine = &written.machine;
        for verdict in [machine.has_no_unreachable_state(), machine.has_no_dead_end()] {
            if let Some(fault) = verdict.at(name)?.witness() {
                return Err(Error::new(
                    name.span(),
                    format!("`{name}` must keep all its states, but {fault}"),
                ));
            }
        }
        let (old, order): (Vec<_>, _) =
            (machine.states().collect_vec(), Reach::of(machine).breadth_first);
        let mut kept = Machine::new(machine.input_alphabet().iter().cloned())
            .with_limits(self.runtime_limits());
        let fresh = kept.add_states(order.len()).at(name)?;
        let mut new = fresh.clone();
        for (&old, &fresh) in order.iter().zip(&fresh) {
            new[old] = fresh;
        }
        kept.set_initial(fresh[0], true).at(name)?;
        for step in machine.transitions() {
            kept.add_transition(
                new[step.from.index()],
                new[step.to.index()],
                step.input,
                step.output,
            )
            .at(name)?;
        }
        for state in machine.states() {
            if let Some(output) = machine.final_output(state) {
                kept.set_final(new[state.index()], output).at(name)?;
            }
        }
        Ok(kept.relabel(|state, _| machine.state_name(old[order[state.index()]])))
    }

    pub(super) fn name_states(
        &mut self,
        written: &TypedMachine,
        attribute: &Type,
        speller: &mut Speller,
    ) -> Result<NamedStates> {
        let written = written.as_written();
        let order = Reach::of(&written.machine).breadth_first;
        if let (WrittenStates::Table(table), Type::Path(path)) = (&written.states, attribute) {
            let is_unknown =
                matches!(self.program.lower_type(self.scope, attribute)?.head, Head::Foreign(_));
            let is_imported = self.program.is_imported(self.scope, &path.path);
            if let Some(name) = path.path.get_ident().filter(|_| {
                is_unknown && !is_imported && (table.has_labels() || table.has_only_scalars())
            }) {
                let unnamed = "for the macro to define this enum, each state must be just a name; \
                               otherwise give the states' own type";
                let labels =
                    table.labels().ok_or_else(|| Error::new_spanned(attribute, unnamed))?;
                let ty = speller.path(name.to_token_stream(), name.span())?;
                let variants = labels.into_iter().map(identifier).collect_vec();
                let values =
                    order.iter().map(|&state| format!("{ty}::{}", variants[state])).collect_vec();
                return Ok(NamedStates { ty, values, definition: Some((name.clone(), variants)) });
            }
        }
        let ty = self.written_type(attribute)?;
        if !is_letter_type(&ty) {
            let message = "`#[states]` needs a type that holds no reference and no `Word`";
            return Err(Error::new(attribute.span(), message));
        }
        let values =
            self.state_values(&written.states, &ty, "the machine has the state", attribute)?;
        let values =
            order.iter().map(|&state| speller.value(&mut self.program, &values[state], &ty));
        Ok(NamedStates {
            values: values.try_collect_vec()?,
            ty: speller.ty(&self.program, &ty)?,
            definition: None,
        })
    }
}
