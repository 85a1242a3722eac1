//! Walking the tree of a function.

use std::rc::Rc;

use proc_macro2::Span;

use super::int::IntTy;
use super::ir::{Arm, Binary, Body, Expr, Label, Native, Operator, Pat, State};
use super::value::{Place, Value};
use super::{InstanceId, Limit, Program};

/// Why a call has no result.
pub enum Fault {
    /// The user's code panics or goes past a limit, for these arguments.
    Panic(Span, String),
    /// It cannot be interpreted, whatever the arguments.
    Refused(syn::Error),
}

impl From<Fault> for syn::Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Panic(span, message) => Self::new(span, message),
            Fault::Refused(error) => error,
        }
    }
}

/// A way to leave an expression early. The value of a `break` or `return` waits in [`Run::carried`].
enum Exit {
    Break(Label),
    Continue(Label),
    Return,
    Fault(Box<Fault>),
}

type Flow<T = Value> = Result<T, Exit>;

fn fault<T>(span: Span, message: impl Into<String>) -> Flow<T> {
    Err(Exit::Fault(Box::new(Fault::Panic(span, message.into()))))
}

/// `?`, without the calls that it makes in an unoptimised build.
macro_rules! ok {
    ($flow:expr) => {
        match $flow {
            Ok(value) => value,
            Err(exit) => return Err(exit),
        }
    };
}

struct Run<'a> {
    program: &'a mut Program,
    stack: Vec<Value>,
    /// Where the frame of the present call starts.
    frame: usize,
    depth: u64,
    carried: Value,
}

impl Program {
    pub fn call(
        &mut self,
        instance: InstanceId,
        args: Vec<Value>,
        span: Span,
    ) -> Result<Value, Fault> {
        let mut run = Run {
            program: self,
            stack: Vec::with_capacity(32),
            frame: 0,
            depth: 0,
            carried: Value::Unit,
        };
        let outcome = run.call(instance, args, span);
        match outcome {
            Ok(value) => self.charge(&value, span).map(|()| value),
            Err(Exit::Fault(fault)) => Err(*fault),
            Err(_) => Ok(Value::Unit),
        }
    }

    /// A result is stored, compared and printed, so its size counts.
    fn charge(&mut self, value: &Value, span: Span) -> Result<(), Fault> {
        self.spend(8 * value.size(self.fuel / 8), span)
    }

    pub fn spend(&mut self, steps: u64, span: Span) -> Result<(), Fault> {
        self.fuel = self.fuel.saturating_sub(steps);
        if self.fuel > 0 {
            Ok(())
        } else {
            Err(Fault::Panic(span, self.limits.exceeded(Limit::Steps)))
        }
    }
}

impl Run<'_> {
    fn spend(&mut self, steps: usize, span: Span) -> Flow<()> {
        self.program.spend(steps as u64, span).map_err(|fault| Exit::Fault(fault.into()))
    }

    /// For work that no span is at hand for; the next loop or call notices if nothing is left.
    fn bill(&mut self, steps: usize) {
        self.program.fuel = self.program.fuel.saturating_sub(steps as u64);
    }

    fn call(&mut self, instance: InstanceId, args: Vec<Value>, span: Span) -> Flow {
        let refused = |error| Exit::Fault(Box::new(Fault::Refused(error)));
        ok!(self.spend(4, span));
        ok!(self.program.check_stack(span).map_err(refused));
        let body = match self.program.lowered(instance) {
            State::Ready(body) => body,
            State::Evaluated(value) => return Ok(value),
            State::Failed(error) => return Err(refused(error)),
            State::Busy | State::Unlowered => {
                return fault(span, "this constant depends on itself");
            }
        };
        if self.depth >= self.program.limits[Limit::Depth] {
            return fault(span, self.program.limits.exceeded(Limit::Depth));
        }
        if body.is_constant {
            self.program.instances[instance.0].state = State::Busy;
        }
        let mut result = self.enter(&body, args);
        if body.is_constant {
            self.program.instances[instance.0].state =
                result.as_ref().map_or(State::Ready(body.clone()), |v| State::Evaluated(v.clone()));
        }
        if let (true, Err(Exit::Fault(fault))) = (body.in_prelude, &mut result) {
            if let Fault::Panic(at, _) = &mut **fault {
                *at = span;
            }
        }
        result
    }

    fn enter(&mut self, body: &Body, args: Vec<Value>) -> Flow {
        let outer = std::mem::replace(&mut self.frame, self.stack.len());
        self.stack.resize(self.frame + body.slots, Value::Unit);
        self.bill(body.slots);
        for (param, arg) in body.params.iter().zip(&args) {
            self.matches(param, arg, None);
        }
        drop(args);
        self.depth += 1;
        let result = match self.eval(&body.expr) {
            Err(Exit::Return) => Ok(self.take_carried()),
            result => result,
        };
        self.depth -= 1;
        self.stack.truncate(self.frame);
        self.frame = outer;
        result
    }

    fn take_carried(&mut self) -> Value {
        std::mem::replace(&mut self.carried, Value::Unit)
    }

    fn eval(&mut self, expr: &Expr) -> Flow {
        if self.program.fuel > 0 {
            self.program.fuel -= 1;
        }
        match expr {
            Expr::Constant(value) => Ok(value.clone()),
            Expr::Local(slot) => Ok(self.stack[self.frame + slot.0].clone()),
            Expr::Binary(parts, operator, ty) => {
                let left = ok!(self.int(&parts[0]));
                operate(operator, ty.get(), left, ok!(self.int(&parts[1])))
            }
            Expr::If(parts) => {
                let branch = if ok!(self.int(&parts[0])) != 0 { 1 } else { 2 };
                self.eval(&parts[branch])
            }
            Expr::Sequence(steps) => self.sequence(steps),
            Expr::Let(value, pattern) => {
                let value = ok!(self.eval(value));
                Ok(self.matches(pattern, &value, None).into())
            }
            Expr::Match(value, arms, span) => self.choose(value, arms, *span),
            Expr::Call(instance, args, span) => {
                let args = ok!(self.all(args));
                self.call(instance.get(), args, *span)
            }
            Expr::Loop(body, label, span) => self.repeat(body, *label, *span),
            Expr::Labelled(..)
            | Expr::Break(..)
            | Expr::Continue(_)
            | Expr::Return(_)
            | Expr::Panic(..) => self.jump(expr),
            Expr::Assign(..) | Expr::Update(..) | Expr::BorrowMut(..) | Expr::Deref(_) => {
                self.access(expr)
            }
            Expr::Build(..)
            | Expr::Record(..)
            | Expr::Repeat(..)
            | Expr::Field(..)
            | Expr::Index(..) => self.compound(expr),
            _ => self.builtin(expr),
        }
    }

    fn int(&mut self, expr: &Expr) -> Flow<i128> {
        Ok(if let Value::Int(value) = ok!(self.eval(expr)) { value } else { 0 })
    }

    fn all(&mut self, exprs: &[Expr]) -> Flow<Vec<Value>> {
        let mut values = Vec::with_capacity(exprs.len());
        while values.len() < exprs.len() {
            values.push(ok!(self.eval(&exprs[values.len()])));
        }
        self.bill(4);
        Ok(values)
    }

    fn sequence(&mut self, mut steps: &[Expr]) -> Flow {
        loop {
            match steps {
                [] => return Ok(Value::Unit),
                [last] => return self.eval(last),
                [first, rest @ ..] => {
                    ok!(self.eval(first));
                    steps = rest;
                }
            }
        }
    }

    fn choose(&mut self, value: &Expr, arms: &[Arm], span: Span) -> Flow {
        let value = ok!(self.eval(value));
        for Arm { patterns, guard, body } in arms {
            for pattern in patterns {
                if self.matches(pattern, &value, None)
                    && ok!(guard.as_ref().map_or(Ok(1), |guard| self.int(guard))) != 0
                {
                    return self.eval(body);
                }
            }
        }
        fault(span, "no arm of this `match` fits")
    }

    fn repeat(&mut self, body: &Expr, own: Label, span: Span) -> Flow {
        loop {
            ok!(self.spend(2, span));
            match self.eval(body) {
                Ok(_) => {}
                Err(Exit::Continue(label)) if label == own => {}
                Err(Exit::Break(label)) if label == own => return Ok(self.take_carried()),
                exit => return exit,
            }
        }
    }

    fn jump(&mut self, expr: &Expr) -> Flow {
        let (value, exit) = match expr {
            Expr::Labelled(body, own) => {
                return match self.eval(body) {
                    Err(Exit::Break(label)) if label == *own => Ok(self.take_carried()),
                    result => result,
                };
            }
            Expr::Panic(text, span) => {
                return fault(
                    *span,
                    format!("evaluation panicked: {}", ok!(self.eval(text)).text()),
                );
            }
            Expr::Continue(label) => return Err(Exit::Continue(*label)),
            Expr::Break(value, label) => (value, Exit::Break(*label)),
            Expr::Return(value) => (value, Exit::Return),
            _ => return Ok(Value::Unit),
        };
        self.carried = ok!(self.eval(value));
        Err(exit)
    }

    fn compound(&mut self, expr: &Expr) -> Flow {
        Ok(match expr {
            Expr::Field(base, index) => {
                ok!(self.eval(base)).fields().get(*index).cloned().unwrap_or(Value::Unit)
            }
            Expr::Index(parts, span) => {
                let list = ok!(self.eval(&parts[0]));
                list.fields()[ok!(self.index(&parts[1], list.fields().len(), *span))].clone()
            }
            Expr::Build(tag, fields) => Value::Compound(*tag, Rc::new(ok!(self.all(fields)))),
            Expr::Record(tag, count, given, rest) => {
                let mut values = Vec::with_capacity(given.len());
                for (_, field) in given {
                    values.push(ok!(self.eval(field)));
                }
                let mut fields = if let Some(rest) = rest {
                    ok!(self.eval(rest)).fields().to_vec()
                } else {
                    Vec::new()
                };
                fields.resize(*count, Value::Unit);
                for (at, value) in values.into_iter().enumerate() {
                    fields[given[at].0] = value;
                }
                self.bill(4 + count);
                Value::Compound(*tag, Rc::new(fields))
            }
            Expr::Repeat(element, count, span) => {
                let element = ok!(self.eval(element));
                ok!(self.spend(count.get().saturating_mul(2), *span));
                Value::list(vec![element; count.get()])
            }
            _ => Value::Unit,
        })
    }

    fn index(&mut self, index: &Expr, len: usize, span: Span) -> Flow<usize> {
        match ok!(self.int(index)) {
            index if (0..len as i128).contains(&index) => Ok(index as usize),
            index => fault(
                span,
                format!("index out of bounds: the length is {len} but the index is {index}"),
            ),
        }
    }

    fn builtin(&mut self, expr: &Expr) -> Flow {
        Ok(Value::Int(match expr {
            Expr::Not(operand, ty) => ty.get().wrap(!ok!(self.int(operand))),
            Expr::Cast(operand, ty) => ty.get().wrap(ok!(self.int(operand))),
            Expr::Negate(operand, ty, span) => match ok!(self.int(operand)) {
                least if least == ty.get().min() && least != 0 => {
                    return fault(*span, "attempt to negate with overflow");
                }
                value => value.wrapping_neg(),
            },
            Expr::Discriminant(operand, values) => {
                values.get(ok!(self.eval(operand)).tag() as usize).copied().unwrap_or(0)
            }
            Expr::IntCall(method, args, name) => {
                self.bill(method.cost());
                return method
                    .call(&ok!(self.all(args)))
                    .or_else(|why| fault(name.span(), format!("`{name}` {why}")));
            }
            Expr::Native(native, args) => {
                let args = ok!(self.all(args));
                return Ok(self.native(*native, &args));
            }
            _ => 0,
        }))
    }

    fn native(&mut self, native: Native, args: &[Value]) -> Value {
        match (native, args) {
            (Native::Len, [list]) => Value::Int(list.fields().len() as i128),
            (Native::Retype, [value]) => value.clone(),
            (Native::Append, [list, letter]) => {
                self.copy(&[list.fields(), std::slice::from_ref(letter)].concat())
            }
            (Native::Part, [Value::Pointer(place), start, end]) => Value::Pointer(
                Place::clone(place).part(start.int() as usize, end.int() as usize).into(),
            ),
            (Native::Part, [list, start, end]) => self.copy(
                list.fields().get(start.int() as usize..end.int() as usize).unwrap_or_default(),
            ),
            _ => Value::Unit,
        }
    }

    fn copy(&mut self, values: &[Value]) -> Value {
        self.bill(4 + values.len());
        Value::list(values.to_vec())
    }

    fn access(&mut self, expr: &Expr) -> Flow {
        match expr {
            Expr::Deref(pointer) => {
                if let Value::Pointer(place) = ok!(self.eval(pointer)) {
                    return Ok(self.read(&place));
                }
            }
            Expr::BorrowMut(target, spare) => {
                let spare = Place { slot: self.frame + spare.0, path: Vec::new(), range: None };
                if target.is_place() {
                    return Ok(Value::Pointer(ok!(self.place(target)).into()));
                }
                self.stack[spare.slot] = ok!(self.eval(target));
                return Ok(Value::Pointer(spare.into()));
            }
            Expr::Assign(parts) => {
                let value = ok!(self.eval(&parts[1]));
                let place = ok!(self.place(&parts[0]));
                self.write(&place, value);
            }
            Expr::Update(parts, operator, ty) => {
                let right = ok!(self.int(&parts[1]));
                let place = ok!(self.place(&parts[0]));
                let value = ok!(operate(operator, ty.get(), self.read(&place).int(), right));
                self.write(&place, value);
            }
            _ => {}
        }
        Ok(Value::Unit)
    }

    fn place(&mut self, expr: &Expr) -> Flow<Place> {
        self.bill(2);
        let slot = match expr {
            Expr::Local(slot) => self.frame + slot.0,
            Expr::Field(base, index) => return Ok(ok!(self.place(base)).field(*index)),
            Expr::Index(parts, span) => {
                let list = ok!(self.place(&parts[0]));
                let len = list
                    .range
                    .map_or_else(|| self.read(&list).fields().len(), |(start, end)| end - start);
                return Ok(list.field(ok!(self.index(&parts[1], len, *span))));
            }
            Expr::Deref(pointer) => match ok!(self.eval(pointer)) {
                Value::Pointer(place) => return Ok(Rc::unwrap_or_clone(place)),
                _ => usize::MAX,
            },
            // A temporary: writing to it has no effect.
            _ => self.eval(expr).map(|_| usize::MAX)?,
        };
        Ok(Place { slot, path: Vec::new(), range: None })
    }

    fn read(&mut self, place: &Place) -> Value {
        let found = self
            .stack
            .get(place.slot)
            .and_then(|root| place.path.iter().try_fold(root, |value, &at| value.fields().get(at)));
        let value = found.cloned().unwrap_or(Value::Unit);
        place.range.map_or(value.clone(), |(start, end)| {
            self.copy(value.fields().get(start..end).unwrap_or_default())
        })
    }

    fn write(&mut self, place: &Place, new: Value) -> Option<()> {
        fn fields<'a>(value: &'a mut Value, fuel: &mut u64) -> Option<&'a mut Vec<Value>> {
            let Value::Compound(_, fields) = value else { return None };
            *fuel = fuel.saturating_sub(if Rc::strong_count(fields) > 1 {
                fields.len() as u64
            } else {
                0
            });
            Some(Rc::make_mut(fields))
        }
        let (mut target, fuel) = (self.stack.get_mut(place.slot)?, &mut self.program.fuel);
        for &at in &place.path {
            target = fields(target, fuel)?.get_mut(at)?;
        }
        match place.range {
            None => *target = new,
            Some((start, end)) => {
                fields(target, fuel)?
                    .get_mut(start..end)?
                    .iter_mut()
                    .zip(new.fields())
                    .for_each(|(old, new)| *old = new.clone());
            }
        }
        Some(())
    }

    /// `place` is where the value is, if the pattern has come through a mutable reference.
    fn matches(&mut self, pattern: &Pat, value: &Value, place: Option<&Place>) -> bool {
        self.bill(1);
        match pattern {
            Pat::Any => {}
            Pat::Bind(slot) => self.stack[self.frame + slot.0] = value.clone(),
            Pat::BindMut(slot) => {
                self.stack[self.frame + slot.0] =
                    place.map_or(Value::Unit, |place| Value::Pointer(place.clone().into()));
            }
            Pat::Equal(constant) => return constant == value,
            Pat::Range(start, end, ty) => {
                let order = |bound| ty.get().compare(value.int(), bound);
                return start.is_none_or(|start| order(start).is_ge())
                    && end.is_none_or(|(end, included)| {
                        order(end).is_lt() || (included && order(end).is_eq())
                    });
            }
            Pat::Fields(tag, fields) => {
                return value.tag() == *tag
                    && fields
                        .iter()
                        .all(|(at, field)| self.matches_field(field, value, *at, place));
            }
            Pat::Slice(parts, rest) => return self.matches_slice(parts, *rest, value, place),
            Pat::Deref(inner) => {
                let Value::Pointer(place) = value else { return false };
                let value = self.read(place);
                return self.matches(inner, &value, Some(place));
            }
            Pat::All(parts) => return parts.iter().all(|part| self.matches(part, value, place)),
            Pat::Or(cases) => return cases.iter().any(|case| self.matches(case, value, place)),
        }
        true
    }

    fn matches_field(
        &mut self,
        pattern: &Pat,
        whole: &Value,
        at: usize,
        place: Option<&Place>,
    ) -> bool {
        let place = place.map(|place| place.clone().field(at));
        whole.fields().get(at).is_some_and(|field| self.matches(pattern, field, place.as_ref()))
    }

    fn matches_slice(
        &mut self,
        parts: &[Pat],
        rest: Option<usize>,
        list: &Value,
        place: Option<&Place>,
    ) -> bool {
        let spare = (list.fields().len() + usize::from(rest.is_some())).checked_sub(parts.len());
        let Some(spare) = spare.filter(|&spare| spare == 0 || rest.is_some()) else { return false };
        parts.iter().enumerate().all(|(at, part)| match rest {
            Some(rest) if at == rest && matches!(part, Pat::Any) => true,
            Some(rest) if at == rest => {
                let middle = self.copy(&list.fields()[at..at + spare]);
                self.matches(
                    part,
                    &middle,
                    place.map(|place| place.clone().part(at, at + spare)).as_ref(),
                )
            }
            Some(rest) if at > rest => self.matches_field(part, list, at + spare - 1, place),
            _ => self.matches_field(part, list, at, place),
        })
    }
}

fn operate(operator: &Operator, ty: IntTy, left: i128, right: i128) -> Flow {
    match operator.kind {
        Binary::Bits(op) => Ok(Value::Int(op(left, right))),
        Binary::Compare(holds) => Ok(Value::Int(holds(ty.compare(left, right)) as i128)),
        Binary::Arithmetic(op) => match ty.apply(op, left, right) {
            Some(outcome) if outcome.overflow.is_eq() => Ok(Value::Int(outcome.wrapped)),
            Some(_) => {
                let (verb, name, left, right) =
                    (op.verb(), ty.name(), ty.exact(left), ty.exact(right));
                fault(
                    operator.span,
                    format!("attempt to {verb} with overflow: {left} and {right}, as `{name}`"),
                )
            }
            None => fault(operator.span, "attempt to divide by zero"),
        },
    }
}
