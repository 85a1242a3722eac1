//! One `machine` or `let`: building it, and checking a machine against its declaration.

use std::rc::Rc;

use fsm_interpreter::{Head, Limit, Ty, Value};
use fsm_runtime::__private::Collect;
use proc_macro2::Ident;
use quote::ToTokens;
use syn::{Error, Result, spanned::Spanned};

use super::letter_type::Letters;
use super::spelling::{Alias, SpelledLetters, Speller};
use super::{At, Builder, Hints, Kind, Machine, NamedStates, TypedMachine, value_of};
use crate::parse::{Body, Definition, Header};
use crate::replay::confirm::{self, TypeWitness};
use crate::replay::{self, Writer};

/// The letter types that a machine is declared with.
#[derive(Clone)]
pub struct DeclaredTypes {
    pub input: Ty,
    /// `None` for an automaton.
    pub output: Option<Ty>,
}

/// What the later stages need of a `machine` besides its transitions.
pub struct BuiltMachine {
    /// How generated code names the machine itself.
    pub name: String,
    pub inputs: SpelledLetters,
    pub outputs: Option<SpelledLetters>,
    pub named_states: Option<NamedStates>,
    pub aliases: Vec<Alias>,
}

pub(super) fn is_letter_type(ty: &Ty) -> bool {
    !matches!(ty.head, Head::Str | Head::Slice | Head::Ref | Head::RefMut)
        && !ty.is_word()
        && ty.args.iter().all(is_letter_type)
}

impl Builder<'_> {
    /// The type that the user has written. rustc confirms that it reads the same one there.
    pub(super) fn written_type(&mut self, written: &syn::Type) -> Result<Ty> {
        let ty = self.program.lower_type(self.scope, written)?;
        let understood = TypeWitness::of(self.program.type_tokens(&ty, self.runtime));
        self.evidence.confirm(confirm::same_type(
            &understood,
            &TypeWitness::of(written),
            written.span(),
        ));
        Ok(ty)
    }

    fn declared_types(&mut self, header: &Header) -> Result<DeclaredTypes> {
        let mut letter_type = |written: &syn::Type| {
            let ty = self.written_type(written)?;
            let complaint =
                "letters are integers, `bool`, `char`, enums, and tuples and `Option`s of these";
            if is_letter_type(&ty) { Ok(ty) } else { Err(Error::new_spanned(written, complaint)) }
        };
        let input = letter_type(&header.input)?;
        Ok(DeclaredTypes { input, output: header.output.as_ref().map(letter_type).transpose()? })
    }

    pub(super) fn define(
        &mut self,
        definition: &Definition,
    ) -> Result<(TypedMachine, Option<Rc<BuiltMachine>>)> {
        let Definition { name, options, .. } = definition;
        let body = definition.body.as_ref().map_err(Clone::clone)?;
        let Some(header) = &definition.header else {
            let Body::Expr(expr) = body else {
                return Err(Error::new(name.span(), "expected an expression"));
            };
            return Ok((self.expression(expr, Hints::default())?, None));
        };
        let types = self.declared_types(header)?;
        let (written, source, at): (_, _, &dyn ToTokens) = match body {
            Body::Fields(fields) => {
                let (written, source) = self.fields(fields, &types, options)?;
                (written, Some(source), name)
            }
            Body::Expr(expr) => (self.expression(expr, Hints::of(&types))?, None, expr),
        };
        check_kind(name, written.kind(), &types, at)?;
        let machine = match &options.states {
            Some(attribute) => self.keep_states(&written, source.is_some(), attribute, name)?,
            None => written.machine.minimize().at(at)?,
        };
        // This drops the output letters that only trimmed transitions wrote.
        let machine = machine.map(Clone::clone);
        if machine.state_count() == 0 {
            let reason = "no final state can be reached from the initial one";
            return Err(Error::new_spanned(at, format!("`{name}` accepts nothing: {reason}")));
        }
        self.check_transition_count(machine.transition_count() as u128, at)?;
        self.check_letters(&machine, &written, &types, at)
            .map_err(|error| self.with_width_hint(error, body, &types))?;

        if let Some(source) = &source {
            let writer = &mut Writer::new(&mut self.program, self.runtime);
            self.evidence.machine_replay = Some(replay::machine(writer, source, &types, &machine)?);
        }
        let mut speller = Speller::new(self.surroundings.runtime.is_some());
        let named_states = options.states.as_ref();
        let named_states =
            named_states.map(|ty| self.name_states(&written, ty, &mut speller)).transpose()?;
        let program = &mut self.program;
        let inputs = speller.letters(program, machine.input_alphabet(), &types.input)?;
        let outputs =
            types.output.as_ref().map(|ty| speller.letters(program, machine.output_alphabet(), ty));
        let outputs = outputs.transpose()?;
        let name = speller.path(name.to_token_stream(), name.span())?;
        let built = BuiltMachine { name, inputs, outputs, named_states, aliases: speller.aliases };

        let reads = self.letter_type(&types.input);
        let writes = types.output.as_ref().map(|ty| self.letter_type(ty));
        let as_written = Some(written.as_written());
        let typed = TypedMachine { machine, reads, writes, as_written, writer: written.writer };
        Ok((typed, Some(built.into())))
    }

    /// Refuses more transitions than the limit allows, and says how many they are.
    pub(super) fn check_transition_count(&self, count: u128, at: &dyn ToTokens) -> Result<()> {
        let limit = self.limits[Limit::Transitions];
        if count <= limit.into() {
            return Ok(());
        }
        // rustc takes about a minute and a gigabyte for each million.
        let way_out = if count <= 4_000_000 {
            format!("if that is intended, write `#[limits(transitions = {count})]`")
        } else {
            "use fewer states, or smaller letters such as bytes".into()
        };
        let message =
            format!("this needs {count} transitions, and the limit is {limit}; {way_out}");
        Err(Error::new_spanned(at, message))
    }

    fn check_letters(
        &mut self,
        machine: &Machine,
        written: &TypedMachine,
        types: &DeclaredTypes,
        at: &dyn ToTokens,
    ) -> Result<()> {
        let reads =
            Letters { letters: machine.input_alphabet().to_vec(), ty: written.reads.clone() };
        self.values(&reads, &types.input, "the machine reads", at)?;
        if let (Some(declared), Some(ty)) = (&types.output, written.writes.clone()) {
            let writes = Letters { letters: machine.output_alphabet().to_vec(), ty };
            self.values(&writes, declared, "the machine writes", at)?;
        }
        Ok(())
    }

    /// Each letter as a value of the type.
    pub(super) fn values(
        &mut self,
        letters: &Letters,
        ty: &Ty,
        subject: &str,
        at: &dyn ToTokens,
    ) -> Result<Vec<Value>> {
        if !letters.letters.is_empty() {
            self.agree(&self.letter_type(ty), &letters.ty, at)?;
        }
        let values = letters
            .letters
            .iter()
            .map(|letter| value_of(&mut self.program, letter, ty).ok_or(letter));
        let misfit = match values.try_collect_vec() {
            Ok(values) => return Ok(values),
            Err(letter) => letter,
        };
        let range = match ty.head {
            Head::Int(int) => format!(" ({}..={})", int.exact(int.min()), int.exact(int.max())),
            _ => String::new(),
        };
        let ty = self.program.show(ty);
        Err(Error::new_spanned(
            at,
            format!("{subject} {misfit:?}, which does not fit `{ty}`{range}"),
        ))
    }
}

fn check_kind(name: &Ident, kind: Kind, types: &DeclaredTypes, at: &dyn ToTokens) -> Result<()> {
    let message = match (kind, &types.output) {
        (Kind::Transducer, None) => format!(
            "this is a transducer; declare `{name}<In, Out>`, or take its `.inputs()` or `.outputs()`"
        ),
        (Kind::Automaton, Some(_)) => {
            format!("this is an automaton; declare `{name}<In>`, or take its `.echo()`")
        }
        _ => return Ok(()),
    };
    Err(Error::new_spanned(at, message))
}
