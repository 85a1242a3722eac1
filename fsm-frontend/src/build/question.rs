//! Reading a claim: its machines are built and its arguments evaluated, but nothing is decided yet.

use fsm_interpreter::plain;
use fsm_interpreter::suggest::{closest, unknown};
use fsm_runtime::__private::Collect;
use fsm_runtime::analysis::BigInt;
use proc_macro2::{Ident, Span};
use quote::{ToTokens, quote};
use syn::{BinOp, Error, Expr, ExprMethodCall, Lit, Result, UnOp};

use super::expression::refuse_turbofish;
use super::letter_type::{LetterType, Letters};
use super::{Builder, Hints, Kind, TypedMachine};
use crate::check::{
    Argument, Arithmetic, Ask, Gives, Operand, Parameter, QUERIES, Quantity, Query, Question,
    Statement, Subject,
};
use crate::datum::Datum;
use crate::parse::Claim;

fn query(name: &Ident) -> Option<&'static Query> {
    QUERIES.iter().find(|query| name == query.name)
}

/// The names of the properties, or else of the quantities.
fn names(properties: bool) -> Vec<&'static str> {
    let fitting = QUERIES.iter().filter(|query| (query.gives == Gives::Truth) == properties);
    fitting.map(|query| query.name).collect_vec()
}

/// A quantity, and for a word the type of its letters.
type Typed = (Quantity, Option<LetterType>);

impl Builder<'_> {
    pub(super) fn question(&mut self, claim: &Claim) -> Result<Question> {
        let name = claim.call.path.require_ident()?;
        let (statement, at, rest) = match (&name.to_string()[..], &claim.arguments[..]) {
            ("assert", [property, rest @ ..]) => {
                (self.property(property, true)?, quote!(#property), rest)
            }
            (kind @ ("assert_eq" | "assert_ne"), [left, right, rest @ ..]) => {
                let sides = self.sides(left, right)?;
                (
                    Statement::Compares { sides, equal: kind == "assert_eq" },
                    quote!(#left, #right),
                    rest,
                )
            }
            ("assert" | "assert_eq" | "assert_ne", _) => {
                return Err(Error::new_spanned(&claim.call, "this claim lacks an argument"));
            }
            _ => return Err(unknown("kind of claim", name, &["assert", "assert_eq", "assert_ne"])),
        };
        let remark = match rest {
            [] => None,
            [Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. })] => Some(text.value()),
            [other, ..] => {
                return Err(Error::new_spanned(
                    other,
                    "a claim can only be followed by a message in quotes",
                ));
            }
        };
        Ok(Question { statement, remark, at })
    }

    fn property(&mut self, property: &Expr, expected: bool) -> Result<Statement> {
        let call = match plain(property) {
            Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => {
                return self.property(expr, !expected);
            }
            Expr::MethodCall(call) => call,
            Expr::Binary(syn::ExprBinary { op: BinOp::Eq(_), .. }) => {
                return Err(Error::new_spanned(property, "compare with `assert_eq!(left, right)`"));
            }
            Expr::Binary(syn::ExprBinary {
                op: BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_),
                ..
            }) => {
                let message = "a claim has no `<` or `>`; give the exact value with `assert_eq!(left, right)`";
                return Err(Error::new_spanned(property, message));
            }
            _ => {
                let message = "expected a claim about a machine, such as `M.preserves_value(2)`";
                return Err(Error::new_spanned(property, message));
            }
        };
        let name = &call.method;
        match query(name) {
            Some(query) if query.gives == Gives::Truth => {
                Ok(Statement::Holds { ask: self.ask(query, call)?.0, expected })
            }
            Some(_) => Err(Error::new(
                name.span(),
                format!("`{name}` gives a value; compare it with `assert_eq!`"),
            )),
            None => Err(unknown("claim", name, &names(true))),
        }
    }

    /// The call, and the type of the letters that its machine writes.
    fn ask(
        &mut self,
        query: &'static Query,
        call: &ExprMethodCall,
    ) -> Result<(Box<Ask>, LetterType)> {
        refuse_turbofish(call)?;
        if call.args.len() != query.parameters.len() {
            let usage = query.parameters.iter().map(Parameter::name).collect_vec();
            let message = format!("expected `{}({})`", query.name, usage.join(", "));
            return Err(Error::new(call.method.span(), message));
        }
        let own = self.expression(&call.receiver, Hints::default())?;
        let own = match query.subject {
            Subject::Transducer => own.require(Kind::Transducer, &call.receiver)?,
            Subject::AsWritten if self.is_imported(&call.receiver) => {
                let message = "an imported machine has lost the states that this claim is about; make the claim in the block that defines it";
                return Err(Error::new_spanned(&call.receiver, message));
            }
            Subject::Any | Subject::AsWritten => own,
        };
        let arguments = query.parameters.iter().zip(&call.args);
        let arguments = arguments.map(|(parameter, given)| self.argument(&own, parameter, given));
        let arguments = arguments.try_collect_vec()?;
        let machine = match query.subject {
            Subject::AsWritten => {
                own.as_written().machine.clone().with_limits(self.runtime_limits())
            }
            Subject::Any | Subject::Transducer => own.machine.clone(),
        };
        let (writes, at) = (own.written_type(), call.to_token_stream());
        Ok((
            Box::new(Ask {
                query,
                subject: Operand { machine, writer: own.writer },
                arguments,
                at,
            }),
            writes,
        ))
    }

    fn is_imported(&self, machine: &Expr) -> bool {
        let Expr::Path(name) = plain(machine) else { return false };
        !self.definitions.iter().any(|own| name.path.is_ident(&own.name))
    }

    fn argument(
        &mut self,
        own: &TypedMachine,
        parameter: &Parameter,
        given: &Expr,
    ) -> Result<Argument> {
        Ok(match parameter {
            Parameter::Machine => {
                let TypedMachine { machine, writer, .. } =
                    self.counterpart(own, given, Hints::default())?;
                Argument::Machine(Box::new(Operand { machine, writer }))
            }
            Parameter::Input => Argument::Letters(self.word_of(given, &own.reads)?.letters),
            Parameter::Digits => {
                let Letters { letters, ty } = self.alphabet(given, None)?;
                // Other outputs, such as those of a product, stand for digits of another shape.
                if own
                    .machine
                    .output_alphabet()
                    .iter()
                    .all(|letter| matches!(letter, Datum::Int(_)))
                {
                    self.agree(&own.written_type(), &ty, given)?;
                }
                Argument::Letters(letters)
            }
            Parameter::Number(_) => Argument::Number(self.number(given)?, given.to_token_stream()),
            Parameter::State => {
                let written = own.as_written();
                let state = self.find_state(&written.machine, &written.states, given)?;
                Argument::State(
                    state.ok_or_else(|| {
                        Error::new_spanned(given, "the machine has no such state")
                    })?,
                )
            }
        })
    }

    fn sides(&mut self, left: &Expr, right: &Expr) -> Result<[Quantity; 2]> {
        let ((first, expected), (second, found)) = (self.quantity(left)?, self.quantity(right)?);
        match (expected, found) {
            (Some(expected), Some(found)) => _ = self.agree(&expected, &found, right)?,
            (Some(_), None) => {
                return Err(Error::new_spanned(
                    right,
                    "expected a word, such as `[0, 1]`, found a number",
                ));
            }
            (None, Some(_)) => {
                return Err(Error::new_spanned(right, "expected a number, found a word"));
            }
            (None, None) => {}
        }
        Ok([first, second])
    }

    fn numeric(&mut self, expr: &Expr) -> Result<Quantity> {
        match self.quantity(expr)? {
            (number, None) => Ok(number),
            _ => Err(Error::new_spanned(expr, "expected a number")),
        }
    }

    /// Numbers are exact: `5 / 9` is a fraction, and a literal may have any length.
    fn quantity(&mut self, expr: &Expr) -> Result<Typed> {
        self.program.check_stack(Span::call_site())?;
        let combined = |operator, operands| {
            (Quantity::Arithmetic(operator, Box::new(operands), expr.to_token_stream()), None)
        };
        let word = |word: Letters| (Quantity::Word(word.letters), Some(word.ty));
        let operator = |op: &BinOp| match op {
            BinOp::Add(_) => Some(Arithmetic::Add),
            BinOp::Sub(_) => Some(Arithmetic::Subtract),
            BinOp::Mul(_) => Some(Arithmetic::Multiply),
            BinOp::Div(_) => Some(Arithmetic::Divide),
            _ => None,
        };
        match plain(expr) {
            Expr::Lit(syn::ExprLit { lit: Lit::Int(int), .. }) => {
                return Ok((Quantity::Number(int.base10_parse()?), None));
            }
            Expr::Lit(syn::ExprLit { lit: Lit::Float(float), .. }) => {
                return Err(Error::new(
                    float.span(),
                    "results are exact; write a fraction, such as `1 / 3`",
                ));
            }
            Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
                return Ok(combined(
                    Arithmetic::Subtract,
                    [Quantity::Number(BigInt::ZERO), self.numeric(expr)?],
                ));
            }
            Expr::Binary(binary) => {
                if let Some(operator) = operator(&binary.op) {
                    return Ok(combined(
                        operator,
                        [self.numeric(&binary.left)?, self.numeric(&binary.right)?],
                    ));
                }
            }
            Expr::MethodCall(call) => {
                if let Some(measured) = self.measure(call)? {
                    return Ok(measured);
                }
            }
            Expr::Array(_) => return self.word(expr, None).map(word),
            _ => {}
        }
        if self.has_quantity(expr) {
            let message = "a machine's quantity can only be combined by `+`, `-`, `*` and `/`";
            return Err(Error::new_spanned(expr, message));
        }
        match self.datum(expr, None)? {
            Datum::Array(_) | Datum::Text(_) => self.word(expr, None).map(word),
            Datum::Int(int) => Ok((Quantity::Number(int.exact()), None)),
            _ => Err(Error::new_spanned(expr, "expected a number or a word")),
        }
    }

    /// Whether one of the operands, at any depth, asks about a machine.
    fn has_quantity(&mut self, expr: &Expr) -> bool {
        match plain(expr) {
            Expr::Binary(both) => self.has_quantity(&both.left) || self.has_quantity(&both.right),
            Expr::Unary(unary) => self.has_quantity(&unary.expr),
            Expr::Cast(cast) => self.has_quantity(&cast.expr),
            Expr::MethodCall(call) => {
                // The user's own type may have a method of the same name, so nothing is fetched for this.
                let wanted = self.program.wanted.clone();
                let is_asked = query(&call.method).is_some()
                    && self.expression(&call.receiver, Hints::default()).is_ok();
                self.program.wanted = wanted;
                is_asked || self.has_quantity(&call.receiver)
            }
            _ => false,
        }
    }

    /// `None` if the method is one of Rust's own.
    fn measure(&mut self, call: &ExprMethodCall) -> Result<Option<Typed>> {
        let name = &call.method;
        let Some(query) = query(name) else {
            return match closest(&name.to_string(), names(false)) {
                Some(_) => Err(unknown("quantity", name, &names(false))),
                None => Ok(None),
            };
        };
        if query.gives == Gives::Truth {
            return Err(Error::new(
                name.span(),
                format!("`{name}` is true or false; claim it with `assert!`"),
            ));
        }
        let (ask, writes) = self.ask(query, call)?;
        Ok(Some((Quantity::Asked(ask), (query.gives == Gives::Output).then_some(writes))))
    }
}
