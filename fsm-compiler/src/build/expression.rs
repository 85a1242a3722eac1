//! Machines from other machines.

use std::rc::Rc;

use fsm_runtime::Automaton;
use quote::ToTokens;
use syn::{BinOp, Error, Expr, Result, punctuated::Punctuated};

use super::{At, Builder, Fsm, Kind, Letters, Machine};
use crate::datum::{Datum, show_letters};
use crate::parse::{Limit, plain};
use fsm_interpreter::suggest::{did_you_mean, unknown};
use fsm_interpreter::{Ty, path_key};

/// The letter types that a machine will be declared with, as far as they are known. Only a file's
/// symbols need them: `7` may be a number or a character.
#[derive(Clone, Copy, Default)]
pub struct Hints<'a> {
    pub input: Option<&'a Ty>,
    pub output: Option<&'a Ty>,
    /// Whether the whole expression is declared an automaton.
    pub automaton: bool,
}

impl<'a> Hints<'a> {
    pub fn of(letters: Option<&'a Letters>) -> Self {
        letters.map_or_else(Self::default, |l| Self {
            input: Some(&l.input),
            output: l.output.as_ref(),
            automaton: l.output.is_none(),
        })
    }
}

const OPERATIONS: &[&str] = &[
    "then",
    "product",
    "map",
    "pad",
    "pad_with",
    "inputs",
    "outputs",
    "echo",
    "simplify",
    "push_outputs",
    "concat",
    "star",
    "reverse",
    "union",
    "intersection",
    "complement",
    "determinize",
    "minimize",
    "minimize_brzozowski",
    "trim",
    "accessible",
    "coaccessible",
    "complete",
    "remove_epsilon",
    "split_transitions",
    "with_alphabet",
    "unlabeled",
];

/// Exactly `N` arguments.
pub fn arguments<'a, const N: usize>(
    name: &proc_macro2::Ident,
    given: &'a Punctuated<Expr, syn::Token![,]>,
    usage: &str,
) -> Result<[&'a Expr; N]> {
    Vec::from_iter(given)
        .try_into()
        .map_err(|_| Error::new(name.span(), format!("expected `{name}({usage})`")))
}

impl Fsm {
    pub fn transducer(machine: Machine) -> Self {
        Self { machine, kind: Kind::Transducer }
    }

    pub fn automaton(automaton: &Automaton<Datum>) -> Self {
        Self { machine: automaton.map(|never| match *never {}), kind: Kind::Automaton }
    }

    fn require(self, kind: Kind, at: &dyn ToTokens) -> Result<Machine> {
        match (self.kind, kind) {
            (Kind::Automaton, Kind::Transducer) => Err(Error::new_spanned(
                at,
                "expected a transducer, found an automaton; its `.echo()` copies its input",
            )),
            (Kind::Transducer, Kind::Automaton) => Err(Error::new_spanned(
                at,
                "expected an automaton, found a transducer; take its `.inputs()` or `.outputs()`",
            )),
            _ => Ok(self.machine),
        }
    }
}

impl Builder<'_> {
    pub fn expression(&mut self, expr: &Expr, hints: Hints) -> Result<Fsm> {
        self.program.check_stack(proc_macro2::Span::call_site())?;
        let Fsm { machine, kind } = match plain(expr) {
            Expr::Reference(reference) => self.expression(&reference.expr, hints)?,
            Expr::Path(path) => self.named(&path.path)?,
            Expr::Call(call) => self.generator(call, hints)?,
            Expr::MethodCall(call) => self.operation(call, hints)?,
            Expr::Unary(syn::ExprUnary { op: syn::UnOp::Not(_), expr: operand, .. }) => {
                self.complement(operand, hints, expr)?
            }
            Expr::Binary(syn::ExprBinary {
                left,
                op: op @ (BinOp::BitOr(_) | BinOp::BitAnd(_)),
                right,
                ..
            }) => {
                let (Fsm { machine, kind }, other) = self.pair(left, right, hints)?;
                Fsm {
                    machine: if let BinOp::BitOr(_) = op {
                        machine.union(&other)
                    } else {
                        machine.intersection(&other).at(expr)?
                    },
                    kind,
                }
            }
            other => {
                return Err(Error::new_spanned(
                    other,
                    "expected a machine: a name, a generator, a method call, `|`, `&` or `!`",
                ));
            }
        };
        if machine.state_count() as u64 > self.limits[Limit::States] {
            return Err(Error::new_spanned(expr, self.limits.exceeded(Limit::States)));
        }
        Ok(Fsm { machine: machine.with_limits(self.runtime_limits()), kind })
    }

    pub fn machine_of(&mut self, kind: Kind, expr: &Expr, hints: Hints) -> Result<Machine> {
        self.expression(expr, hints)?.require(kind, expr)
    }

    /// Two machines of one kind.
    pub fn pair(&mut self, left: &Expr, right: &Expr, hints: Hints) -> Result<(Fsm, Machine)> {
        let first = self.expression(left, hints)?;
        let second = self.machine_of(
            first.kind,
            right,
            Hints { automaton: first.kind == Kind::Automaton, ..hints },
        )?;
        Ok((first, second))
    }

    fn named(&mut self, path: &syn::Path) -> Result<Fsm> {
        if let Some(index) =
            self.definitions.iter().position(|definition| path.is_ident(&definition.name))
        {
            return self.definition(index).map(|built: Rc<_>| built.fsm.clone());
        }
        let name = path_key(path);
        let hint = did_you_mean(
            &name,
            self.definitions.iter().map(|definition| definition.name.to_string()),
        );
        let outside = self.program.outside_path(self.scope, path);
        if let Some(text) =
            outside.as_ref().and_then(|outside| self.imported.get(&path_key(outside)))
        {
            return crate::export::read_machine(text).ok_or_else(|| {
                Error::new_spanned(path, "this machine's letters cannot be imported")
            });
        }
        let message = match () {
            () if !hint.is_empty() && outside.is_none() => {
                format!("there is no machine `{name}` in this block{hint}")
            }
            () if super::generators::NAMES.contains(&&name[..]) => {
                format!("a generator is called: `{name}(...)`")
            }
            () => format!(
                "there is no machine `{name}` in this block\n{}",
                fsm_interpreter::not_exported(&name)
            ),
        };
        self.program.wanted = self.program.wanted.take().or(outside);
        Err(Error::new_spanned(path, message))
    }

    fn complement(&mut self, operand: &Expr, hints: Hints, at: &dyn ToTokens) -> Result<Fsm> {
        let automaton =
            self.machine_of(Kind::Automaton, operand, Hints { automaton: true, ..hints })?;
        Ok(Fsm::automaton(&automaton.inputs().complement().at(at)?))
    }

    fn then(
        &mut self,
        first: &Expr,
        second: &Expr,
        hints: Hints,
        at: &dyn ToTokens,
    ) -> Result<Fsm> {
        let first = self.machine_of(
            Kind::Transducer,
            first,
            Hints { input: hints.input, ..Hints::default() },
        )?;
        let Fsm { machine: next, kind } =
            self.expression(second, Hints { input: None, ..hints })?;
        let known = fsm_runtime::__private::distinct(next.input_alphabet());
        let written = first.trim().map(Datum::clone);
        let strange: Vec<_> = written
            .output_alphabet()
            .iter()
            .filter(|letter| known.binary_search(letter).is_err())
            .collect();
        if !strange.is_empty() {
            let (strange, known) = (show_letters(strange), show_letters(next.input_alphabet()));
            return Err(Error::new_spanned(
                second,
                format!(
                    "this machine cannot read {strange}, which the one before it writes; it reads {known}"
                ),
            ));
        }
        Ok(Fsm { machine: first.then(&next).at(at)?, kind })
    }

    fn operation(&mut self, call: &syn::ExprMethodCall, hints: Hints) -> Result<Fsm> {
        let (receiver, name) = (&*call.receiver, &call.method);
        let one = |usage| arguments(name, &call.args, usage).map(|[only]| only);
        let none = || arguments::<0>(name, &call.args, "");
        // The receiver reads what the result reads, but may write something else.
        let reading = Hints { input: hints.input, ..Hints::default() };
        Ok(match &name.to_string()[..] {
            "then" => self.then(receiver, one("machine")?, hints, name)?,
            "product" => {
                let (first, second) = (
                    self.machine_of(Kind::Transducer, receiver, reading)?,
                    self.machine_of(Kind::Transducer, one("machine")?, reading)?,
                );
                let pair = |(a, b): &(Option<Datum>, Option<Datum>)| {
                    Datum::Tuple([a, b].map(|side| Datum::option(side.clone())).into())
                };
                Fsm::transducer(first.product(&second).at(name)?.map(pair))
            }
            "map" => {
                let machine =
                    self.machine_of(Kind::Transducer, receiver, reading)?.trim().map(Datum::clone);
                Fsm::transducer(
                    machine.map(self.map_letters(one("const_fn")?, machine.output_alphabet())?),
                )
            }
            "inputs" => none()
                .and(self.expression(receiver, reading))
                .map(|fsm| Fsm::automaton(&fsm.machine.inputs()))?,
            "outputs" => {
                let writing = Hints { output: hints.input, ..Hints::default() };
                Fsm::automaton(
                    &none().and(self.machine_of(Kind::Transducer, receiver, writing))?.outputs(),
                )
            }
            "echo" => Fsm::transducer(
                none()
                    .and(self.machine_of(
                        Kind::Automaton,
                        receiver,
                        Hints { automaton: true, ..reading },
                    ))?
                    .inputs()
                    .echo(),
            ),
            "complement" => none().and(self.complement(receiver, hints, name))?,
            "minimize_brzozowski" => Fsm::automaton(
                &none()
                    .and(self.machine_of(Kind::Automaton, receiver, hints))?
                    .inputs()
                    .minimize_brzozowski()
                    .at(name)?,
            ),
            binary @ ("concat" | "union" | "intersection") => {
                let (Fsm { machine, kind }, other) = self.pair(receiver, one("machine")?, hints)?;
                let machine = match binary {
                    "concat" => machine.concat(&other),
                    "union" => machine.union(&other),
                    _ => machine.intersection(&other).at(name)?,
                };
                Fsm { machine, kind }
            }
            _ => {
                let Fsm { machine, kind } = self.expression(receiver, hints)?;
                Fsm { machine: self.transform(&machine, call)?, kind }
            }
        })
    }

    /// The operations that keep a machine's kind and letters.
    fn transform(&mut self, machine: &Machine, call: &syn::ExprMethodCall) -> Result<Machine> {
        let name = &call.method;
        let one = |usage| arguments(name, &call.args, usage).map(|[only]| only);
        let operation: fn(&Machine) -> _ = match &name.to_string()[..] {
            "pad" => return machine.pad(self.datum(one("letter")?, None)?).at(name),
            "pad_with" => return machine.pad_with(self.word(one("letters")?, None)?).at(name),
            "with_alphabet" => {
                return machine.with_alphabet(self.alphabet(one("alphabet")?, None)?).at(name);
            }
            "simplify" => Machine::simplify,
            "push_outputs" => Machine::push_outputs,
            "determinize" => Machine::determinize,
            "minimize" => Machine::minimize,
            "complete" => Machine::complete,
            "remove_epsilon" => Machine::remove_epsilon,
            "star" => |machine| Ok(machine.star()),
            "reverse" => |machine| Ok(machine.reverse()),
            "trim" => |machine| Ok(machine.trim()),
            "accessible" => |machine| Ok(machine.accessible()),
            "coaccessible" => |machine| Ok(machine.coaccessible()),
            "split_transitions" => |machine| Ok(machine.split_transitions()),
            "unlabeled" => |machine| Ok(machine.unlabeled()),
            _ => return Err(unknown("operation", name, OPERATIONS)),
        };
        arguments::<0>(name, &call.args, "").and(operation(machine).at(name))
    }
}
