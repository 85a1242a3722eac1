//! Machines from a step function.

use fsm_runtime::__private::{Exploration, Stopped, plan::Flat};
use fsm_runtime::StateId;
use syn::{Error, Expr, Result, spanned::Spanned};

use super::constants::in_context;
use super::fields::States;
use super::{Builder, Letters, Machine, explain};
use crate::datum::Datum;
use crate::parse::{Fields, Limit};
use fsm_interpreter::{Callable, Fault, Head, Ty, Value};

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
}

impl Emission {
    pub(super) fn of(word: &Ty, letter: &Ty) -> Option<Self> {
        match () {
            () if word == letter => Some(Self::Letter),
            () if word.option_of() == Some(letter) => Some(Self::Optional),
            () if word.element() != Some(letter) => None,
            () if word.head == Head::Ref => Some(Self::Reference),
            () => Some(if word.is_word() { Self::Word } else { Self::Array }),
        }
    }
}

/// All that a step function gave, for rustc to replay.
pub struct Explored {
    pub step: Expr,
    pub state: Ty,
    pub result: Ty,
    pub emission: Emission,
    /// Whether its result is in an `Option`.
    pub partial: bool,
    pub states: Vec<Value>,
    pub transitions: Flat,
    /// The steps that each call took, by state and then by letter.
    pub costs: Vec<u64>,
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

struct Found<'a> {
    exploration: &'a Exploration<Value, Datum, Datum>,
    ty: &'a Ty,
}

/// A long input, with its middle left out.
fn show_input(input: &[Datum]) -> String {
    let list = |letters: &[Datum]| {
        letters.iter().map(|letter| format!("{letter:?}")).collect::<Vec<_>>().join(", ")
    };
    match input.len() {
        ..=400 => format!("{input:?}"),
        len => format!("[{}, ..., {}] ({len} letters)", list(&input[..8]), list(&input[len - 4..])),
    }
}

impl States for Found<'_> {
    fn find(&self, builder: &mut Builder, state: &Expr) -> Result<Option<StateId>> {
        let (value, _) = builder.constant(state, Some(self.ty))?;
        Ok(self
            .exploration
            .machine
            .states()
            .zip(&self.exploration.states)
            .find(|(_, known)| **known == value)
            .map(|(id, _)| id))
    }

    fn values(&self, builder: &mut Builder, ty: &Ty, finish: &Expr) -> Result<Vec<Value>> {
        if ty != self.ty {
            return Err(Error::new_spanned(
                finish,
                format!("`finish` must take the state, a `{}`", builder.program.show(self.ty)),
            ));
        }
        Ok(self.exploration.states.clone())
    }

    fn describe(&self, machine: &Machine, state: StateId) -> String {
        format!(
            "in state {}, after the input {}",
            machine.state_name(state),
            show_input(&self.exploration.input_to(state))
        )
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
        letters: &Letters,
    ) -> Result<Vec<Datum>> {
        let values =
            if emission == Emission::Letter { std::slice::from_ref(word) } else { word.fields() };
        let Some(ty) = letters.output.as_ref().filter(|_| emission != Emission::Nothing) else {
            return Ok(Vec::new());
        };
        values.iter().map(|letter| crate::build::datum_of(&mut self.program, letter, ty)).collect()
    }

    /// Whether the function is partial, and how it writes.
    fn step_signature(
        &self,
        path: &Expr,
        step: &Callable,
        letters: &Letters,
    ) -> Result<(bool, Emission)> {
        let fits = |result: &Ty| match (&step.params[..], &letters.output, &result.args[..]) {
            ([state, letter], ..) if *letter != letters.input || state.head == Head::RefMut => None,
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
            let wanted = match &letters.output {
                Some(output) => {
                    format!("(State, W)` or `-> Option<(State, W)>`, {}", self.words_of(output))
                }
                None => "State` or `-> Option<State>`".into(),
            };
            let found = format!(
                "fn({}) -> {}",
                step.params.iter().map(show).collect::<Vec<_>>().join(", "),
                show(&step.result)
            );
            Error::new_spanned(
                path,
                format!(
                    "this is a `{found}`\n`step` must be a `const fn(State, {}) -> {wanted}",
                    show(&letters.input)
                ),
            )
        })
    }

    pub(super) fn function(
        &mut self,
        empty: Machine,
        fields: &Fields,
        path: &Expr,
        letters: &Letters,
    ) -> Result<(Machine, Explored)> {
        let step = self.program.callable(self.scope, path, &[&letters.input])?;
        let (partial, emission) = self.step_signature(path, &step, letters)?;
        let ty = &step.params[0];
        let (initial, _) = self.constant(&fields.initial, Some(ty))?;
        let alphabet =
            self.values(empty.input_alphabet(), &letters.input, "this holds", &fields.input)?;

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
                    self.emitted(emission, word, letters)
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
        self.end(&mut machine, &fields.ending, &Found { exploration: &exploration, ty }, letters)?;
        let transitions = Flat::new(&exploration.machine);
        Ok((
            machine,
            Explored {
                step: path.clone(),
                state: ty.clone(),
                result: step.result.clone(),
                emission,
                partial,
                states: exploration.states,
                transitions,
                costs,
            },
        ))
    }

    fn state_name(&mut self, state: &Value, ty: &Ty) -> String {
        let name = crate::build::datum_of(&mut self.program, state, ty)
            .map(|datum| format!("{datum:?}"))
            .unwrap_or_default();
        name.char_indices()
            .nth(200)
            .map_or_else(|| name.clone(), |(end, _)| format!("{}...", &name[..end]))
    }
}
