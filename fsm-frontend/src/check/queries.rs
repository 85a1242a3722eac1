//! What a claim can ask of a machine. To add a claim, add an entry to [`QUERIES`]; the function of the
//! same name in fsm-runtime decides it.

use std::borrow::Cow;

use fsm_runtime::__private::{Quotient, covariance, expectation, variance};
use fsm_runtime::analysis::BigInt;
use fsm_runtime::formats::Notation;
use fsm_runtime::{StateId, Verdict};
use syn::{Error, Result};

use super::{Answer, Argument, Ask, Operand};
use crate::build::{At, Machine};
use crate::datum::Datum;

pub struct Query {
    pub name: &'static str,
    pub subject: Subject,
    pub parameters: &'static [Parameter],
    pub gives: Gives,
    pub answer: fn(&Ask) -> Result<Answer>,
}

/// What a query is asked of.
#[derive(Clone, Copy)]
pub enum Subject {
    Any,
    Transducer,
    /// Any machine, before its states are trimmed or merged.
    AsWritten,
}

pub enum Parameter {
    /// One of the same kind and letters.
    Machine,
    /// A word of the letters that the machine reads.
    Input,
    Digits,
    /// With its name.
    Number(&'static str),
    State,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Gives {
    Truth,
    Number,
    /// A word of the letters that the machine writes.
    Output,
}

const BASE: Parameter = Parameter::Number("base");

pub const QUERIES: &[Query] = {
    use Parameter::{Digits, Input, Machine, Number, State};
    use Subject::{Any, AsWritten, Transducer};
    const fn property(
        name: &'static str,
        subject: Subject,
        parameters: &'static [Parameter],
        answer: fn(&Ask) -> Result<Answer>,
    ) -> Query {
        Query { name, subject, parameters, gives: Gives::Truth, answer }
    }
    const fn quantity(
        name: &'static str,
        subject: Subject,
        parameters: &'static [Parameter],
        answer: fn(&Ask) -> Result<Answer>,
    ) -> Query {
        Query { name, subject, parameters, gives: Gives::Number, answer }
    }
    &[
        property("is_equivalent", Any, &[Machine], |ask| {
            ask.verdict(ask.own().is_equivalent(&*ask.other()?))
        }),
        property("is_subset", Any, &[Machine], |ask| {
            ask.verdict(ask.own().is_subset(&*ask.other()?))
        }),
        property("is_total", Any, &[], |ask| ask.verdict(ask.own().is_total())),
        property("accepts", Any, &[Input], accepts),
        property("preserves_value", Transducer, &[BASE], |ask| {
            ask.verdict(ask.own().preserves_value(ask.number(0)?))
        }),
        property("preserves_residue", Transducer, &[BASE], |ask| {
            ask.verdict(ask.own().preserves_residue(ask.number(0)?))
        }),
        property("multiplies_by", Transducer, &[Number("factor"), BASE], |ask| {
            ask.verdict(ask.own().multiplies_by(ask.number::<i128>(0)?, ask.number(1)?))
        }),
        property("never_increases_weight", Transducer, &[], |ask| {
            ask.verdict(ask.own().never_increases_weight())
        }),
        property("has_minimal_weight", Transducer, &[Digits, BASE], |ask| {
            ask.verdict(ask.own().has_minimal_weight(ask.letters()?.to_vec(), ask.number(1)?))
        }),
        property("is_functional", Any, &[], |ask| ask.verdict(ask.own().is_functional())),
        property("is_determinizable", Any, &[], |ask| ask.verdict(ask.own().is_determinizable())),
        property("is_deterministic", Any, &[], |ask| ask.verdict(ask.own().check_deterministic())),
        property("is_complete", Any, &[], |ask| ask.verdict(ask.own().check_complete())),
        property("is_empty", Any, &[], |ask| ask.verdict(ask.own().is_empty())),
        property("is_finite", Any, &[], |ask| ask.verdict(ask.own().is_finite())),
        property("has_no_dead_end", AsWritten, &[], |ask| ask.verdict(ask.own().has_no_dead_end())),
        property("has_no_unreachable_state", AsWritten, &[], |ask| {
            ask.verdict(ask.own().has_no_unreachable_state())
        }),
        property("can_always_reach", AsWritten, &[State], |ask| {
            ask.verdict(ask.own().can_always_reach(ask.state()?))
        }),
        Query {
            name: "run",
            subject: Transducer,
            parameters: &[Input],
            gives: Gives::Output,
            answer: run,
        },
        quantity("state_count", Any, &[], |ask| Ok(whole(ask.own().state_count()))),
        quantity("transition_count", Any, &[], |ask| Ok(whole(ask.own().transition_count()))),
        quantity("count_words", Any, &[Number("length")], |ask| {
            ask.own().count_words(ask.number(0)?).map(whole).at(&ask.at)
        }),
        quantity("max_weight", Transducer, &[Number("letters")], |ask| {
            ask.own().max_weight(ask.number(0)?).map(whole).at(&ask.at)
        }),
        quantity("expectation", Transducer, &[], |ask| ask.fraction(expectation(ask.own()))),
        quantity("variance", Transducer, &[], |ask| ask.fraction(variance(ask.own()))),
        quantity("covariance", Transducer, &[], |ask| ask.fraction(covariance(ask.own()))),
    ]
};

fn whole(number: impl Into<BigInt>) -> Answer {
    Answer::Number(number.into().into())
}

fn accepts(ask: &Ask) -> Result<Answer> {
    let word = ask.letters()?;
    Ok(if ask.own().accepts(word) {
        Answer::Holds
    } else {
        Answer::Fails(format!("input {word:?} is rejected"))
    })
}

fn run(ask: &Ask) -> Result<Answer> {
    let word = ask.letters()?;
    match ask.own().run(word) {
        Err(fsm_runtime::Error::Rejected { .. }) => Err(Error::new_spanned(
            &ask.at,
            format!("the claim is false: input {word:?} is rejected"),
        )),
        output => output.map(Answer::Word).at(&ask.at),
    }
}

impl Parameter {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Machine => "machine",
            Self::Input => "[letters]",
            Self::Digits => "digits",
            Self::Number(name) => name,
            Self::State => "state",
        }
    }
}

type Decided<T> = std::result::Result<T, fsm_runtime::Error>;

impl Ask {
    fn own(&self) -> &Machine {
        &self.subject.machine
    }

    /// The error for an entry of [`QUERIES`] that asks for an argument which its parameters lack.
    fn misread(&self) -> Error {
        Error::new_spanned(&self.at, "fsm has misread this claim's arguments; please report it")
    }

    /// It writes bytes in the same notation as the subject, since a witness has both side by side.
    fn other(&self) -> Result<Cow<'_, Machine>> {
        let [Argument::Machine(other), ..] = &self.arguments[..] else {
            return Err(self.misread());
        };
        Ok(match self.own().output_alphabet().first().map(Datum::notation) {
            None | Some(Notation::Decimal) => Cow::Borrowed(&other.machine),
            Some(notation) => Cow::Owned(other.machine.map(|letter| letter.in_notation(notation))),
        })
    }

    fn letters(&self) -> Result<&[Datum]> {
        let [Argument::Letters(letters), ..] = &self.arguments[..] else {
            return Err(self.misread());
        };
        Ok(letters)
    }

    fn state(&self) -> Result<StateId> {
        let [Argument::State(state), ..] = self.arguments[..] else { return Err(self.misread()) };
        Ok(state)
    }

    fn number<T: TryFrom<i128>>(&self, place: usize) -> Result<T> {
        let Some(Argument::Number(number, at)) = self.arguments.get(place) else {
            return Err(self.misread());
        };
        let ty = std::any::type_name::<T>();
        let misfit = |_| {
            Error::new_spanned(at, format!("expected a number that fits `{ty}`, found {number}"))
        };
        T::try_from(*number).map_err(misfit)
    }

    fn fraction(&self, result: Decided<Quotient>) -> Result<Answer> {
        result.map(Answer::Number).at(&self.at)
    }

    fn verdict(&self, verdict: Decided<Verdict<Datum, Datum>>) -> Result<Answer> {
        let verdict = verdict.at(&self.at)?;
        let Some(witness) = verdict.witness() else { return Ok(Answer::Holds) };
        let origin = self.origin(witness.input()).unwrap_or_default();
        Ok(Answer::Fails(format!("{witness}{origin}")))
    }

    /// If the word is one of the `.outputs()` that the claim is about, says which input writes it.
    fn origin(&self, word: &[Datum]) -> Option<String> {
        let others = self.arguments.iter().filter_map(|argument| match argument {
            Argument::Machine(other) => Some(&**other),
            _ => None,
        });
        let mut writers =
            others.chain([&self.subject]).filter_map(|operand: &Operand| operand.writer.as_ref());
        let input = writers.find_map(|writer| writer.input_writing(word).ok()?)?;
        Some(format!("\nthe transducer writes {word:?} for the input {input:?}"))
    }
}
