//! Machines from other machines. To add an operation, add an entry to [`OPERATIONS`].

use std::rc::Rc;

use fsm_interpreter::suggest::{did_you_mean, unknown};
use fsm_interpreter::{Limit, Ty, not_exported, path_key, plain};
use fsm_runtime::__private::Collect;
use fsm_runtime::Automaton;
use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::{BinOp, Error, Expr, Result, UnOp, punctuated::Punctuated, spanned::Spanned};

use super::fields::{AsWritten, WrittenStates};
use super::letter_type::LetterType;
use super::{At, Builder, DeclaredTypes, Kind, Machine};
use crate::datum::{Datum, places, show_letters};
use crate::replay::confirm::{self, TypeWitness};
use crate::template;

/// A machine, and the types of its letters.
#[derive(Clone)]
pub(super) struct TypedMachine {
    pub machine: Machine,
    pub reads: LetterType,
    /// `None` for an automaton.
    pub writes: Option<LetterType>,
    /// For a declared machine, what it was before it was trimmed and merged.
    pub as_written: Option<Rc<AsWritten>>,
    /// For the `.outputs()` of a transducer, that transducer.
    pub writer: Option<Rc<Machine>>,
}

/// The letter types that a machine will be declared with, as far as they are known. Only a file's
/// symbols need them: `7` may be a number or a character.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints<'a> {
    pub input: Option<&'a Ty>,
    pub output: Option<&'a Ty>,
    /// Whether the whole expression is declared an automaton.
    pub automaton: bool,
}

impl<'a> Hints<'a> {
    pub fn of(types: &'a DeclaredTypes) -> Self {
        Self {
            input: Some(&types.input),
            output: types.output.as_ref(),
            automaton: types.output.is_none(),
        }
    }

    /// For a machine that reads what the result reads, but may write something else.
    fn reading(self) -> Self {
        Self { input: self.input, ..Self::default() }
    }
}

impl TypedMachine {
    pub fn new(machine: Machine, reads: LetterType, writes: Option<LetterType>) -> Self {
        Self { machine, reads, writes, as_written: None, writer: None }
    }

    pub fn automaton(automaton: &Automaton<Datum>, reads: LetterType) -> Self {
        Self::new(automaton.map(|never| match *never {}), reads, None)
    }

    /// A machine whose letters have as much of a type as they show themselves.
    pub fn untyped(machine: Machine, kind: Kind) -> Self {
        let reads = LetterType::of_untyped(machine.input_alphabet());
        let writes =
            (kind == Kind::Transducer).then(|| LetterType::of_untyped(machine.output_alphabet()));
        Self::new(machine, reads, writes)
    }

    pub fn kind(&self) -> Kind {
        if self.writes.is_some() { Kind::Transducer } else { Kind::Automaton }
    }

    pub fn written_type(&self) -> LetterType {
        self.writes.clone().unwrap_or(LetterType::Any)
    }

    pub fn as_written(&self) -> Rc<AsWritten> {
        let own =
            || AsWritten { machine: self.machine.clone(), states: WrittenStates::ByName }.into();
        self.as_written.clone().unwrap_or_else(own)
    }

    /// Another machine on the same letters.
    fn with(self, machine: Machine) -> Self {
        Self::new(machine, self.reads, self.writes)
    }

    pub fn require(self, kind: Kind, at: &dyn ToTokens) -> Result<Self> {
        let complaint = match (self.kind(), kind) {
            (Kind::Automaton, Kind::Transducer) => {
                "expected a transducer, found an automaton; its `.echo()` copies its input"
            }
            (Kind::Transducer, Kind::Automaton) => {
                "expected an automaton, found a transducer; take its `.inputs()` or `.outputs()`"
            }
            _ => return Ok(self),
        };
        Err(Error::new_spanned(at, complaint))
    }
}

/// Exactly `N` arguments.
pub(super) fn arguments<'a, const N: usize>(
    name: &Ident,
    given: &'a Punctuated<Expr, syn::Token![,]>,
    usage: &str,
) -> Result<[&'a Expr; N]> {
    let wrong = |_| Error::new(name.span(), format!("expected `{name}({usage})`"));
    given.into_iter().collect_vec().try_into().map_err(wrong)
}

/// Generic arguments on a method would be without effect.
pub(super) fn refuse_turbofish(call: &syn::ExprMethodCall) -> Result<()> {
    let is_blank =
        |argument: &_| matches!(argument, syn::GenericArgument::Type(syn::Type::Infer(_)));
    match &call.turbofish {
        Some(given) if !given.args.iter().all(is_blank) => {
            Err(Error::new_spanned(given, format!("`{}` takes no generic arguments", call.method)))
        }
        _ => Ok(()),
    }
}

/// A method call, or an operator.
struct Use<'a> {
    receiver: &'a Expr,
    arguments: Vec<&'a Expr>,
    hints: Hints<'a>,
    at: &'a dyn ToTokens,
}

type Outcome = std::result::Result<Machine, fsm_runtime::Error>;

enum Operation {
    /// Takes no argument, and keeps the machine's kind and letters.
    Unary(fn(&Machine) -> Outcome),
    /// Takes a second machine of the same kind and letters.
    Binary(fn(&Machine, &Machine) -> Outcome),
    /// Has the name of its argument, if it takes one.
    Other(Option<&'static str>, fn(&mut Builder, &Use) -> Result<TypedMachine>),
}

const OPERATIONS: &[(&str, Operation)] = {
    use Operation::{Binary, Other, Unary};
    &[
        ("then", Other(Some("machine"), then)),
        ("product", Other(Some("machine"), product)),
        ("map", Other(Some("const_fn"), map)),
        ("pad", Other(Some("letter"), pad)),
        ("pad_with", Other(Some("letters"), pad_with)),
        ("inputs", Other(None, inputs)),
        ("outputs", Other(None, outputs)),
        ("echo", Other(None, echo)),
        ("simplify", Unary(Machine::simplify)),
        ("push_outputs", Unary(Machine::push_outputs)),
        ("concat", Binary(|first, second| Ok(first.concat(second)))),
        ("star", Unary(|machine| Ok(machine.star()))),
        ("plus", Unary(|machine| Ok(machine.plus()))),
        ("optional", Unary(|machine| Ok(machine.optional()))),
        ("repeat", Other(Some("times"), repeat)),
        ("inverse", Other(None, inverse)),
        ("reverse", Unary(|machine| Ok(machine.reverse()))),
        ("union", Binary(|first, second| Ok(first.union(second)))),
        ("intersection", Binary(Machine::intersection)),
        ("complement", Other(None, complement)),
        ("determinize", Unary(Machine::determinize)),
        ("minimize", Unary(Machine::minimize)),
        ("minimize_brzozowski", Other(None, minimize_brzozowski)),
        ("trim", Unary(|machine| Ok(machine.trim()))),
        ("accessible", Unary(|machine| Ok(machine.accessible()))),
        ("coaccessible", Unary(|machine| Ok(machine.coaccessible()))),
        ("complete", Unary(Machine::complete)),
        ("remove_epsilon", Unary(Machine::remove_epsilon)),
        ("split_transitions", Unary(|machine| Ok(machine.split_transitions()))),
        ("with_alphabet", Other(Some("alphabet"), with_alphabet)),
        ("unlabeled", Unary(|machine| Ok(machine.unlabeled()))),
    ]
};

fn then(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let first = builder.machine_of(Kind::Transducer, call.receiver, call.hints.reading())?;
    let second = builder.expression(call.arguments[0], Hints { input: None, ..call.hints })?;
    builder.agree(&first.written_type(), &second.reads, call.arguments[0])?;
    let known = places(second.machine.input_alphabet());
    let written = first.machine.trim().map(Datum::clone);
    let mut strange = written.output_alphabet().to_vec();
    strange.retain(|letter| !known.contains_key(letter));
    if !strange.is_empty() {
        let (strange, known) =
            (show_letters(&strange), show_letters(second.machine.input_alphabet()));
        let message = format!(
            "this machine cannot read {strange}, which the one before it writes; it reads {known}"
        );
        return Err(Error::new_spanned(call.arguments[0], message));
    }
    Ok(TypedMachine::new(
        first.machine.then(&second.machine).at(call.at)?,
        first.reads,
        second.writes,
    ))
}

fn product(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let first = builder.machine_of(Kind::Transducer, call.receiver, call.hints.reading())?;
    let second = builder.machine_of(Kind::Transducer, call.arguments[0], call.hints.reading())?;
    let reads = builder.agree(&first.reads, &second.reads, call.arguments[0])?;
    let writes = [&first, &second].map(|side| LetterType::Option(side.written_type().into()));
    let pair = |(a, b): &(Option<Datum>, Option<Datum>)| {
        Datum::Tuple(vec![Datum::option(a.clone()), Datum::option(b.clone())].into())
    };
    let machine = first.machine.product(&second.machine).at(call.at)?.map(pair);
    Ok(TypedMachine::new(machine, reads, Some(LetterType::Tuple(writes.into()))))
}

fn map(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let own = builder.machine_of(Kind::Transducer, call.receiver, call.hints.reading())?;
    let trimmed = own.machine.trim().map(Datum::clone);
    let (machine, writes) =
        builder.map_outputs(&trimmed, &own.written_type(), call.arguments[0])?;
    Ok(TypedMachine::new(machine, own.reads, Some(writes)))
}

fn pad(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let own = builder.expression(call.receiver, call.hints)?;
    let (letter, ty) = builder.letter(call.arguments[0], None)?;
    builder.agree(&own.reads, &ty, call.arguments[0])?;
    let padded = own.machine.pad(letter).at(call.at)?;
    Ok(own.with(padded))
}

fn pad_with(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let own = builder.expression(call.receiver, call.hints)?;
    let letters = builder.word_of(call.arguments[0], &own.reads)?.letters;
    let padded = own.machine.pad_with(letters).at(call.at)?;
    Ok(own.with(padded))
}

fn with_alphabet(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let own = builder.expression(call.receiver, call.hints)?;
    let alphabet = builder.alphabet(call.arguments[0], None)?;
    let reads = builder.agree(&own.reads, &alphabet.ty, call.arguments[0])?;
    Ok(TypedMachine::new(
        own.machine.with_alphabet(alphabet.letters).at(call.at)?,
        reads,
        own.writes,
    ))
}

fn repeat(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let own = builder.expression(call.receiver, call.hints)?;
    let repeated = match plain(call.arguments[0]) {
        Expr::Range(range) => {
            let mut end = |end: &Option<Box<Expr>>| {
                end.as_ref().map(|end| builder.number::<usize>(end)).transpose()
            };
            let least = end(&range.start)?.unwrap_or(0);
            match (end(&range.end)?, range.limits) {
                (None, _) => own.machine.repeat(least..),
                (Some(most), syn::RangeLimits::Closed(_)) => own.machine.repeat(least..=most),
                (Some(end), _) => own.machine.repeat(least..end),
            }
        }
        times => own.machine.repeat(builder.number::<usize>(times)?),
    };
    Ok(own.with(repeated.at(call.arguments[0])?))
}

fn inverse(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let swapped = Hints { input: call.hints.output, output: call.hints.input, automaton: false };
    let own = builder.machine_of(Kind::Transducer, call.receiver, swapped)?;
    Ok(TypedMachine::new(own.machine.inverse(), own.written_type(), Some(own.reads)))
}

fn inputs(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let own = builder.expression(call.receiver, call.hints.reading())?;
    Ok(TypedMachine::automaton(&own.machine.inputs(), own.reads))
}

fn outputs(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let writing = Hints { output: call.hints.input, ..Hints::default() };
    let own = builder.machine_of(Kind::Transducer, call.receiver, writing)?;
    let outputs = TypedMachine::automaton(&own.machine.outputs(), own.written_type());
    Ok(TypedMachine { writer: Some(own.machine.into()), ..outputs })
}

fn echo(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let hints = Hints { automaton: true, ..call.hints.reading() };
    let own = builder.machine_of(Kind::Automaton, call.receiver, hints)?;
    Ok(TypedMachine::new(own.machine.inputs().echo(), own.reads.clone(), Some(own.reads)))
}

fn complement(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let own = builder.machine_of(
        Kind::Automaton,
        call.receiver,
        Hints { automaton: true, ..call.hints },
    )?;
    Ok(TypedMachine::automaton(&own.machine.inputs().complement().at(call.at)?, own.reads))
}

fn minimize_brzozowski(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let own = builder.machine_of(Kind::Automaton, call.receiver, call.hints)?;
    Ok(TypedMachine::automaton(&own.machine.inputs().minimize_brzozowski().at(call.at)?, own.reads))
}

impl Builder<'_> {
    pub(super) fn expression(&mut self, expr: &Expr, hints: Hints) -> Result<TypedMachine> {
        self.program.check_stack(Span::call_site())?;
        let mut operator = |name: &str, receiver, arguments| {
            let name = Ident::new(name, Span::call_site());
            self.operation(&name, &Use { receiver, arguments, hints, at: expr })
        };
        let typed = match plain(expr) {
            Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr: operand, .. }) => {
                operator("complement", operand, Vec::new())?
            }
            Expr::Binary(syn::ExprBinary { left, op: BinOp::BitOr(_), right, .. }) => {
                operator("union", left, vec![right])?
            }
            Expr::Binary(syn::ExprBinary { left, op: BinOp::BitAnd(_), right, .. }) => {
                operator("intersection", left, vec![right])?
            }
            Expr::MethodCall(call) => {
                refuse_turbofish(call)?;
                let arguments = call.args.iter().collect_vec();
                self.operation(
                    &call.method,
                    &Use { receiver: &call.receiver, arguments, hints, at: &call.method },
                )?
            }
            Expr::Reference(reference) => self.expression(&reference.expr, hints)?,
            Expr::Path(path) if path.qself.is_none() => self.named(&path.path)?,
            Expr::Call(call) => self.generator(call, hints)?,
            other => {
                let expected =
                    "expected a machine: a name, a generator, a method call, `|`, `&` or `!`";
                return Err(Error::new_spanned(other, expected));
            }
        };
        if typed.machine.state_count() as u64 > self.limits[Limit::States] {
            return Err(Error::new_spanned(expr, self.limits.exceeded(Limit::States)));
        }
        Ok(TypedMachine { machine: typed.machine.with_limits(self.runtime_limits()), ..typed })
    }

    pub(super) fn machine_of(
        &mut self,
        kind: Kind,
        expr: &Expr,
        hints: Hints,
    ) -> Result<TypedMachine> {
        self.expression(expr, hints)?.require(kind, expr)
    }

    /// A second machine of the same kind and letter types as `first`. It has the types of both.
    pub(super) fn counterpart(
        &mut self,
        first: &TypedMachine,
        expr: &Expr,
        hints: Hints,
    ) -> Result<TypedMachine> {
        let hints = Hints { automaton: first.kind() == Kind::Automaton, ..hints };
        let second = self.machine_of(first.kind(), expr, hints)?;
        let reads = self.agree(&first.reads, &second.reads, expr)?;
        let writes = first.writes.as_ref().map(|own| self.agree(own, &second.written_type(), expr));
        Ok(TypedMachine { reads, writes: writes.transpose()?, ..second })
    }

    fn operation(&mut self, name: &Ident, call: &Use) -> Result<TypedMachine> {
        let Some((_, operation)) = OPERATIONS.iter().find(|(known, _)| name == known) else {
            return Err(unknown(
                "operation",
                name,
                &OPERATIONS.iter().map(|(name, _)| *name).collect_vec(),
            ));
        };
        let parameter = match operation {
            Operation::Unary(_) => None,
            Operation::Binary(_) => Some("machine"),
            Operation::Other(parameter, _) => *parameter,
        };
        if call.arguments.len() != usize::from(parameter.is_some()) {
            let usage = parameter.unwrap_or_default();
            return Err(Error::new(name.span(), format!("expected `{name}({usage})`")));
        }
        match operation {
            Operation::Unary(apply) => {
                let own = self.expression(call.receiver, call.hints)?;
                let result = apply(&own.machine).at(call.at)?;
                Ok(own.with(result))
            }
            Operation::Binary(apply) => {
                let first = self.expression(call.receiver, call.hints)?;
                let second = self.counterpart(&first, call.arguments[0], call.hints)?;
                let result = apply(&first.machine, &second.machine).at(call.at)?;
                Ok(second.with(result))
            }
            Operation::Other(_, apply) => apply(self, call),
        }
    }

    fn named(&mut self, path: &syn::Path) -> Result<TypedMachine> {
        if let Some(index) = self.definitions.iter().position(|known| path.is_ident(&known.name)) {
            let (typed, _) = self.definition(index)?;
            self.evidence.rest_on(index, &self.finished[index]);
            return Ok(typed);
        }
        let name = path_key(path);
        let outside = self.program.outside_path(self.scope, path);
        if let Some(outside) =
            outside.as_ref().filter(|outside| self.imported.text(outside).is_some())
        {
            return self.imported_machine(path, outside);
        }
        let hint = did_you_mean(&name, self.definitions.iter().map(|known| known.name.to_string()));
        let message = if !hint.is_empty() && outside.is_none() {
            format!("there is no machine `{name}` in this block{hint}")
        } else if super::generators::exists(&name) {
            format!("a generator is called: `{name}(...)`")
        } else {
            format!("there is no machine `{name}` in this block\n{}", not_exported(&name))
        };
        self.program.wanted = self.program.wanted.take().or(outside);
        Err(Error::new_spanned(path, message))
    }

    /// `outside` is what the block's `use` items make of `path`.
    fn imported_machine(&mut self, path: &syn::Path, outside: &syn::Path) -> Result<TypedMachine> {
        let (machine, kind) = (self.imported.text(outside).and_then(crate::export::read_machine))
            .ok_or_else(|| {
            Error::new_spanned(path, "this machine's letters cannot be imported")
        })?;
        let runtime = self.runtime;
        let typed = |letters: &[Datum], side: &str| {
            let (shown, side) =
                (format!("{}::{side}", path_key(path)), Ident::new(side, Span::call_site()));
            LetterType::of_imported(
                letters,
                &template!(<#outside as #runtime::Machine>::#side),
                &shown,
            )
        };
        let reads = typed(machine.input_alphabet(), "Input");
        let writes = (kind == Kind::Transducer).then(|| typed(machine.output_alphabet(), "Output"));
        // Under a `cfg`, rustc may follow another `use` than the macro did.
        let [followed, written] = [outside, path].map(TypeWitness::of);
        self.evidence.confirm(confirm::same_type(&followed, &written, path.span()));
        Ok(TypedMachine::new(machine, reads, writes))
    }
}
