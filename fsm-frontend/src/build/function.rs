//! Machines from a step function.

use fsm_interpreter::{Callable, Fault, Head, Limit, Ty, Value};
use fsm_runtime::__private::{Collect, Exploration, Stopped};
use quote::quote;
use syn::{Error, Expr, Result, spanned::Spanned};

use super::constants::in_context;
use super::fields::WrittenStates;
use super::letter_type::{LetterType, Letters};
use super::{Builder, DeclaredTypes, Machine, datum_of, explain};
use crate::datum::Datum;
use crate::parse::Fields;
use crate::replay::{Source, moves_to};
use crate::template;

/// How a function gives its output: the `W` of the manual.
#[derive(Clone, Copy, PartialEq)]
pub enum Emission {
    Nothing,
    Letter,
    Optional,
    Array,
    /// To an array or a slice.
    Reference,
    Word,
    /// A string, for a machine that writes characters.
    Text,
}

impl Emission {
    pub(super) fn of(word: &Ty, letter: &Ty) -> Option<Self> {
        match () {
            () if word == letter => Some(Self::Letter),
            () if word.option_of() == Some(letter) => Some(Self::Optional),
            () if letter.head == Head::Char && word.is_text() => Some(Self::Text),
            () if word.element() != Some(letter) => None,
            () if word.head == Head::Ref => Some(Self::Reference),
            () => Some(if word.is_word() { Self::Word } else { Self::Array }),
        }
    }
}

enum Stop {
    Fault(Fault),
    Limit(fsm_runtime::Error),
}

impl From<fsm_runtime::Error> for Stop {
    fn from(error: fsm_runtime::Error) -> Self {
        Self::Limit(error)
    }
}

/// A long input, with its middle left out.
fn show_input(input: &[Datum]) -> String {
    let list = |letters: &[Datum]| {
        letters.iter().map(|letter| format!("{letter:?}")).collect_vec().join(", ")
    };
    match input.len() {
        ..=400 => format!("{input:?}"),
        len => format!("[{}, ..., {}] ({len} letters)", list(&input[..8]), list(&input[len - 4..])),
    }
}

impl Builder<'_> {
    pub(super) fn words_of(&self, letter: &Ty) -> String {
        let out = self.program.show(letter);
        format!(
            "where `W` is `{out}`, `Option<{out}>`, `[{out}; N]`, `&'static [{out}]` or `Word<{out}, N>`"
        )
    }

    pub(super) fn emitted(
        &mut self,
        emission: Emission,
        word: &Value,
        types: &DeclaredTypes,
    ) -> Result<Vec<Datum>> {
        if emission == Emission::Text {
            return Ok(word.text().chars().map(Datum::Char).collect_vec());
        }
        let values =
            if emission == Emission::Letter { std::slice::from_ref(word) } else { word.fields() };
        let Some(ty) = types.output.as_ref().filter(|_| emission != Emission::Nothing) else {
            return Ok(Vec::new());
        };
        values.iter().map(|letter| datum_of(&mut self.program, letter, ty)).try_collect_vec()
    }

    /// Whether the function is partial, and how it writes.
    fn step_signature(
        &self,
        path: &Expr,
        step: &Callable,
        types: &DeclaredTypes,
    ) -> Result<(bool, Emission)> {
        let fits = |result: &Ty| match (&step.params[..], &types.output, &result.args[..]) {
            ([state, letter], ..) if *letter != types.input || state.head == Head::RefMut => None,
            ([state, _], None, _) => (result == state).then_some(Emission::Nothing),
            ([state, _], Some(output), [next, word])
                if result.head == Head::Tuple && next == state =>
            {
                Emission::of(word, output)
            }
            _ => None,
        };
        let partial = || Some((true, fits(step.result.option_of()?)?));
        fits(&step.result).map(|emission| (false, emission)).or_else(partial).ok_or_else(|| {
            let show = |ty: &Ty| self.program.show(ty);
            let wanted = match &types.output {
                Some(output) => {
                    format!("(State, W)` or `-> Option<(State, W)>`, {}", self.words_of(output))
                }
                None => "State` or `-> Option<State>`".into(),
            };
            let found = format!(
                "fn({}) -> {}",
                step.params.iter().map(show).collect_vec().join(", "),
                show(&step.result)
            );
            Error::new_spanned(
                path,
                format!(
                    "this is a `{found}`\n`step` must be a `const fn(State, {}) -> {wanted}",
                    show(&types.input)
                ),
            )
        })
    }

    pub(super) fn function(
        &mut self,
        empty: Machine,
        fields: &Fields,
        path: &Expr,
        types: &DeclaredTypes,
        padding: Option<usize>,
    ) -> Result<(Source, WrittenStates)> {
        let step = self.program.callable(self.scope, path, &[&types.input])?;
        let (partial, emission) = self.step_signature(path, &step, types)?;
        let ty = &step.params[0];
        let (initial, _) = self.constant(&fields.initial, Some(ty))?;
        let letters = Letters { letters: empty.input_alphabet().to_vec(), ty: LetterType::Any };
        self.check_transition_count(letters.letters.len() as u128, &fields.input)?;
        let alphabet = self.values(&letters, &types.input, "this holds", &fields.input)?;

        let (span, mut costs) = (path.span(), Vec::new());
        let follow = |state: &Value, _: &Datum| {
            if costs.len() as u64 >= self.limits[Limit::Transitions] {
                return Err(Stop::Fault(Fault::Panic(
                    span,
                    self.limits.exceeded(Limit::Transitions),
                )));
            }
            // The letters come in alphabet order for each state.
            let (fuel, letter) = (self.program.fuel(), &alphabet[costs.len() % alphabet.len()]);
            let result = self
                .program
                .call(step.instance, vec![state.clone(), letter.clone()], span)
                .map_err(Stop::Fault)?;
            costs.push(fuel - self.program.fuel());
            let Some(result) = (if partial { result.fields().first() } else { Some(&result) })
            else {
                return Ok(None);
            };
            match (emission, result.fields()) {
                (Emission::Nothing, _) => Ok(Some((result.clone(), Vec::new()))),
                (_, [next, word]) => Ok(Some((
                    next.clone(),
                    self.emitted(emission, word, types)
                        .map_err(|e| Stop::Fault(Fault::Refused(e)))?,
                ))),
                _ => Ok(None),
            }
        };
        // The interpreter's own limits bound the size of a state.
        let exploration = Exploration::run(empty, [initial], follow, |_| 0);
        let exploration = exploration.map_err(|Stopped { cause, state, mut input }| {
            let fault = match cause {
                Stop::Fault(fault) => fault,
                Stop::Limit(error) => Fault::Panic(span, explain(path, &error).to_string()),
            };
            let (state, letter) =
                (self.state_name(&state, ty), input.pop().unwrap_or_else(Datum::unit));
            in_context(fault, || {
                format!(
                    "in state {state}, reading {letter:?}, after the input {}",
                    show_input(&input)
                )
            })
        })?;

        let mut machine = exploration
            .machine
            .relabel(|state, _| self.state_name(&exploration.states[state.index()], ty));
        let states = WrittenStates::Values(ty.clone(), exploration.states.clone());
        let route = |state| Some(show_input(&exploration.input_to(state)));
        self.end(&mut machine, &fields.ending, (&states, &route), types)?;

        let (next, word) = (quote!(__fsm_next), quote!(__fsm_word));
        let result =
            if emission == Emission::Nothing { next.clone() } else { quote!((#next, #word)) };
        let (call, report) =
            (quote!(#path(__fsm_state, __fsm_letter)), moves_to(&next, &word, emission));
        // The type makes rustc read the function's signature as the macro did.
        let gives = self.program.type_tokens(&step.result, self.runtime);
        let code = if partial {
            template! {
                let __fsm_result: #gives = #call;
                if let ::core::option::Option::Some(#result) = __fsm_result { #report; }
            }
        } else {
            template!(let #result: #gives = #call; if true { #report; })
        };
        let (state_type, cases) = (ty.clone(), costs.into_iter().enumerate().collect_vec());
        let source =
            Source { machine, state_type, states: exploration.states, code, cases, padding, span };
        Ok((source, states))
    }

    fn state_name(&mut self, state: &Value, ty: &Ty) -> String {
        let name = datum_of(&mut self.program, state, ty)
            .map(|datum| format!("{datum:?}"))
            .unwrap_or_default();
        name.char_indices()
            .nth(200)
            .map_or_else(|| name.clone(), |(end, _)| format!("{}...", &name[..end]))
    }
}
