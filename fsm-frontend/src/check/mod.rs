//! Deciding claims, which the stage before has read into plain [`Question`]s.

mod queries;

use std::fmt;
use std::rc::Rc;

use fsm_runtime::__private::Quotient;
use fsm_runtime::StateId;
use fsm_runtime::analysis::BigInt;
use proc_macro2::TokenStream;
use syn::{Error, Result};

pub use queries::{Gives, Parameter, QUERIES, Query, Subject};

use crate::build::Machine;
use crate::datum::Datum;

pub struct Question {
    pub statement: Statement,
    /// What the user wants said if it is false.
    pub remark: Option<String>,
    pub at: TokenStream,
}

pub enum Statement {
    Holds { ask: Box<Ask>, expected: bool },
    Compares { sides: [Quantity; 2], equal: bool },
}

pub enum Quantity {
    Number(BigInt),
    Word(Vec<Datum>),
    Asked(Box<Ask>),
    Arithmetic(Arithmetic, Box<[Quantity; 2]>, TokenStream),
}

#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// A call of a [`Query`], whose arguments suit its parameters.
pub struct Ask {
    pub query: &'static Query,
    pub subject: Operand,
    pub arguments: Vec<Argument>,
    pub at: TokenStream,
}

pub struct Operand {
    pub machine: Machine,
    /// The transducer whose `.outputs()` this is, if it is that.
    pub writer: Option<Rc<Machine>>,
}

pub enum Argument {
    Machine(Box<Operand>),
    Letters(Vec<Datum>),
    Number(i128, TokenStream),
    State(StateId),
}

#[derive(PartialEq)]
pub enum Answer {
    Holds,
    /// With the reason.
    Fails(String),
    Number(Quotient),
    Word(Vec<Datum>),
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Holds => f.write_str("what it denies holds; there is no counterexample"),
            Self::Fails(reason) => f.write_str(reason),
            Self::Number(number) => write!(f, "{number}"),
            Self::Word(word) => write!(f, "{word:?}"),
        }
    }
}

impl Question {
    /// The factor and the base, if this says that a machine's output is a multiple of its input.
    pub fn identity(&self) -> Option<(i128, i128)> {
        let Statement::Holds { ask, expected: true } = &self.statement else { return None };
        match (ask.query.name, &ask.arguments[..]) {
            ("preserves_value", [Argument::Number(base, _)]) => Some((1, *base)),
            ("multiplies_by", [Argument::Number(factor, _), Argument::Number(base, _)]) => {
                Some((*factor, *base))
            }
            _ => None,
        }
    }
}

impl Quantity {
    fn value(&self) -> Result<Answer> {
        let (operator, [left, right], at) = match self {
            Self::Number(number) => return Ok(Answer::Number(number.clone().into())),
            Self::Word(word) => return Ok(Answer::Word(word.clone())),
            Self::Asked(ask) => return (ask.query.answer)(ask),
            Self::Arithmetic(operator, operands, at) => (operator, &**operands, at),
        };
        let (Answer::Number(left), Answer::Number(right)) = (left.value()?, right.value()?) else {
            return Err(Error::new_spanned(at, "expected a number"));
        };
        let ((a, b), (c, d)) = (left.parts(), right.parts());
        Ok(Answer::Number(match operator {
            Arithmetic::Add => Quotient::new(a * d + c * b, b * d),
            Arithmetic::Subtract => Quotient::new(a * d - c * b, b * d),
            Arithmetic::Multiply => Quotient::new(a * c, b * d),
            Arithmetic::Divide if *c == BigInt::ZERO => {
                return Err(Error::new_spanned(at, "this divides by zero"));
            }
            Arithmetic::Divide => Quotient::new(a * d, b * c),
        }))
    }
}

/// Why the statement is false, if it is.
fn refute(statement: &Statement) -> Result<Option<String>> {
    let ([left, right], equal) = match statement {
        Statement::Holds { ask, expected } => {
            let answer = (ask.query.answer)(ask)?;
            return Ok(((answer == Answer::Holds) != *expected).then(|| answer.to_string()));
        }
        Statement::Compares { sides, equal } => (sides, *equal),
    };
    let (first, second) = (left.value()?, right.value()?);
    Ok(match (left, right) {
        _ if equal == (first == second) => None,
        _ if !equal => Some(format!("both sides are {first}")),
        (Quantity::Asked(ask), _) => {
            Some(format!("`{}` gives {first}, not {second}", ask.query.name))
        }
        (_, Quantity::Asked(ask)) => {
            Some(format!("`{}` gives {second}, not {first}", ask.query.name))
        }
        _ => Some(format!("{first} is not {second}")),
    })
}

/// `Ok` if the claim holds.
pub fn decide(question: &Question) -> Result<()> {
    let Some(reason) = refute(&question.statement)? else { return Ok(()) };
    let remark = question.remark.as_ref().map(|remark| format!("\n{remark}")).unwrap_or_default();
    Err(Error::new_spanned(&question.at, format!("the claim is false: {reason}{remark}")))
}
