//! Type inference and name resolution for one function, giving [`ir`](super::ir).
//!
//! Each expression is lowered against the type that is wanted of it, which may still be a variable.
//! Generic functions are lowered once for each set of arguments, when they are first called.

mod call;
mod control;
mod expr;
mod macros;
mod operator;
mod pattern;
mod types;

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::{Error, Result, spanned::Spanned};

use super::infer::Unifier;
use super::ir::{Body, Expr, Instance, Label, Late, Pat, Slot, State};
use super::items::{Definition, FunctionId, Source};
use super::resolve::{Hint, Root};
use super::{Head, InstanceId, IntTy, Program, ScopeId, Ty, Value, prelude};

/// What the names of types mean at some place in the source.
#[derive(Clone)]
struct Env {
    scope: ScopeId,
    /// Each generic parameter's argument, and for a const generic its type.
    generics: Vec<(String, Ty, Option<Ty>)>,
    self_ty: Option<Ty>,
}

impl Env {
    fn new(scope: ScopeId) -> Self {
        Self { scope, generics: Vec::new(), self_ty: None }
    }
}

/// What waits for inference to finish.
enum Pending {
    Scalar(Late<IntTy>, Ty),
    Length(Late<usize>, Ty),
    Call(Late<InstanceId>, FunctionId, Vec<Ty>),
    /// A literal must fit its type.
    Literal(num_bigint::BigInt, Ty, Span),
}

/// A loop or labelled block that is being lowered.
struct Target {
    name: Option<Ident>,
    label: Label,
    ty: Ty,
    is_loop: bool,
}

struct Lowerer<'a> {
    program: &'a mut Program,
    env: Env,
    types: Unifier,
    /// The variables in scope, the innermost last.
    locals: Vec<(String, Slot, Ty)>,
    slots: usize,
    targets: Vec<Target>,
    returns: Ty,
    pending: Vec<Pending>,
    /// Whether anything but literals and constructors has been met.
    computed: bool,
}

/// An expression of a machine's definition, ready to evaluate.
pub struct Snippet {
    pub instance: InstanceId,
    pub ty: Ty,
    /// False if it only spells a value out, so that there is nothing for rustc to replay.
    pub computed: bool,
}

/// A function that a machine's definition names.
pub struct Callable {
    pub instance: InstanceId,
    pub params: Vec<Ty>,
    pub result: Ty,
}

/// A struct or variant that a path names.
pub struct Constructor {
    /// What is not known of it is `()`.
    pub ty: Ty,
    pub variant: usize,
    /// The type of each field, where it is known.
    pub fields: Vec<Option<Ty>>,
}

fn refuse<T>(tokens: &dyn ToTokens, what: &str, way_out: &str) -> Result<T> {
    Err(refusal(tokens, what, way_out))
}

fn refusal(tokens: &dyn ToTokens, what: &str, way_out: &str) -> Error {
    Error::new_spanned(tokens, format!("the macro cannot evaluate {what}; {way_out}"))
}

fn types_of(fields: &[(syn::Member, Ty)]) -> Vec<Ty> {
    let mut types = Vec::new();
    for (_, ty) in fields {
        types.push(ty.clone());
    }
    types
}

fn refuse_cfg(attrs: &[syn::Attribute]) -> Result<()> {
    match attrs.iter().find(|attr| attr.path().is_ident("cfg")) {
        Some(attr) => refuse(attr, "`#[cfg]`", "put it on the whole block"),
        None => Ok(()),
    }
}

impl<'a> Lowerer<'a> {
    fn new(program: &'a mut Program, env: Env) -> Self {
        let mut types = Unifier::default();
        let returns = types.fresh();
        Self {
            program,
            env,
            types,
            locals: vec![],
            slots: 0,
            targets: vec![],
            returns,
            pending: vec![],
            computed: false,
        }
    }

    fn within<T>(&mut self, env: Env, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.env, env);
        let result = lower(self);
        self.env = outer;
        result
    }

    /// Variables declared by `lower` end with it.
    fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, scope) = (self.locals.len(), self.env.scope);
        let result = lower(self);
        self.locals.truncate(locals);
        self.env.scope = scope;
        result
    }

    fn slot(&mut self) -> Slot {
        self.slots += 1;
        Slot(self.slots - 1)
    }

    fn scalar(&mut self, ty: &Ty) -> Late<IntTy> {
        let late = Rc::new(Cell::new(IntTy::I32));
        self.pending.push(Pending::Scalar(late.clone(), ty.clone()));
        late
    }

    fn show(&self, ty: &Ty) -> String {
        if self.types.is_integer_variable(ty) {
            return "an integer".into();
        }
        format!("`{}`", self.program.show(&self.types.known(ty)))
    }

    /// The error for needing to know more about `ty`, if it is from outside the block.
    fn needs_definition(&mut self, ty: &Ty, span: Span) -> Option<Error> {
        let Head::Foreign(id) = self.types.shallow(ty).head else { return None };
        let path = self.program.foreign(id).path.clone();
        let mut name = path.segments.last()?.ident.clone();
        name.set_span(span);
        let outside = self.program.outside_path(self.env.scope, &path);
        let hint = if outside.is_some() { Hint::Named } else { Hint::None };
        Some(self.program.missing(self.env.scope, &name, &outside.unwrap_or(path), hint, &[]))
    }

    fn unify(&mut self, found: &Ty, want: &Ty, at: &dyn ToTokens) -> Result<()> {
        if self.types.unify(found, want) {
            return Ok(());
        }
        let is_foreign = |ty| matches!(self.types.shallow(ty).head, Head::Foreign(_));
        // `Limits::MAX` looks like a variant, and an alias like an enum, until they meet a known type.
        let suspect = if is_foreign(found) { found } else { want };
        let (expected, actual) = (self.show(want), self.show(found));
        let mismatch = format!("mismatched types: expected {expected}, found {actual}");
        Err(match self.needs_definition(suspect, at.span()) {
            Some(outside) => Error::new_spanned(at, format!("{mismatch}\n{outside}")),
            None => Error::new_spanned(at, mismatch),
        })
    }

    /// Ends inference. Integers that nothing has given a type become `default`.
    fn finish(&mut self, default: IntTy) -> Result<()> {
        for pending in std::mem::take(&mut self.pending) {
            let resolve = |ty: &Ty| self.types.resolve(ty, default);
            match pending {
                Pending::Scalar(late, ty) => late.set(resolve(&ty).scalar().unwrap_or(default)),
                Pending::Length(late, ty) => {
                    late.set(if let Head::Const(len) = resolve(&ty).head {
                        usize::try_from(len).unwrap_or(usize::MAX)
                    } else {
                        0
                    });
                }
                Pending::Call(late, function, mut args) => {
                    for arg in &mut args {
                        *arg = resolve(arg);
                    }
                    late.set(self.program.instance(function, args));
                }
                Pending::Literal(value, ty, span) => {
                    if let Some(int) =
                        resolve(&ty).scalar().filter(|int| int.fit(&value).overflow.is_ne())
                    {
                        return Err(Error::new(
                            span,
                            format!("the literal {value} does not fit `{}`", int.name()),
                        ));
                    }
                }
            }
        }
        Ok(())
    }

    fn function(&mut self, id: FunctionId, args: &[Ty]) -> Result<Body> {
        let function = self.program.functions[id.0].clone();
        self.env = self.function_env(&function, args)?;
        let (types, returns) = self.signature(&function)?;
        self.returns = returns.clone();
        let (mut params, mut setup) = (Vec::new(), Vec::new());
        let body = match &function.source {
            Source::Constant(_, value) => self.expr(value, &returns)?,
            Source::Function(signature, _) if signature.constness.is_none() => {
                return Err(Error::new(
                    function.name.span(),
                    format!("`{}` must be a `const fn`", function.name),
                ));
            }
            Source::Function(signature, block) => {
                for (input, ty) in signature.inputs.iter().zip(&types) {
                    let slot = self.slot();
                    let mut param = Pat::Bind(slot);
                    match input {
                        syn::FnArg::Receiver(_) => {
                            self.locals.push(("self".into(), slot, ty.clone()))
                        }
                        syn::FnArg::Typed(typed) => {
                            match self.bind(Expr::Local(slot), &typed.pat, ty)? {
                                (_, pattern @ Pat::Bind(_)) => param = pattern,
                                (value, pattern) => setup.push(Expr::Let(value.into(), pattern)),
                            }
                        }
                    }
                    params.push(param);
                }
                self.block(block, &returns)?
            }
        };
        self.finish(IntTy::I32)?;
        setup.push(body);
        let (is_constant, in_prelude) =
            (function.signature().is_none(), function.scope == prelude::SCOPE);
        Ok(Body { params, slots: self.slots, expr: Expr::Sequence(setup), is_constant, in_prelude })
    }

    fn snippet(
        &mut self,
        param: Option<(&Ident, &Ty)>,
        expr: &syn::Expr,
        want: &Ty,
        default: IntTy,
    ) -> Result<Snippet> {
        let mut params = Vec::new();
        if let Some((name, ty)) = param {
            let slot = self.slot();
            self.locals.push((name.to_string(), slot, ty.clone()));
            params.push(Pat::Bind(slot));
        }
        self.returns = want.clone();
        let expr = self.expr(expr, want)?;
        self.finish(default)?;
        let body = Body { params, slots: self.slots, expr, is_constant: false, in_prelude: false };
        self.program.instances.push(Instance { source: None, state: State::Ready(body.into()) });
        let instance = InstanceId(self.program.instances.len() - 1);
        Ok(Snippet { instance, ty: self.types.resolve(want, default), computed: self.computed })
    }

    /// Evaluates a constant that lowering needs: an array's length, a discriminant, a pattern.
    fn evaluate(&mut self, expr: &syn::Expr, want: Option<&Ty>) -> Result<(Value, Ty)> {
        let mut env = self.env.clone();
        env.generics.retain(|(_, arg, _)| self.types.is_known(arg));
        for (_, arg, _) in &mut env.generics {
            *arg = self.types.known(arg);
        }
        env.self_ty =
            env.self_ty.filter(|ty| self.types.is_known(ty)).map(|ty| self.types.known(&ty));
        let want = want.filter(|ty| self.types.is_known(ty)).map(|ty| self.types.known(ty));
        let mut inner = Lowerer::new(self.program, env);
        let want = want.unwrap_or_else(|| inner.types.fresh());
        let Snippet { instance, ty, computed } = inner.snippet(None, expr, &want, IntTy::I128)?;
        self.computed |= computed;
        Ok((self.program.call(instance, vec![], expr.span())?, ty))
    }
}

impl Program {
    fn instance(&mut self, function: FunctionId, args: Vec<Ty>) -> InstanceId {
        *self.instance_ids.entry((function, args)).or_insert_with_key(|source| {
            self.instances.push(Instance { source: Some(source.clone()), state: State::Unlowered });
            InstanceId(self.instances.len() - 1)
        })
    }

    pub(super) fn lowered(&mut self, instance: InstanceId) -> State {
        if let Instance { source: Some((function, args)), state: state @ State::Unlowered } =
            &mut self.instances[instance.0]
        {
            let (function, args) = (*function, args.clone());
            *state = State::Busy;
            let body = Lowerer::new(self, Env::new(prelude::SCOPE)).function(function, &args);
            self.instances[instance.0].state =
                body.map_or_else(State::Failed, |body| State::Ready(body.into()));
        }
        self.instances[instance.0].state.clone()
    }

    /// Lowers an exported function or constant and all that it calls, only to find out what they need
    /// from other blocks: those who import it could not fetch that themselves.
    pub fn reach(&mut self, scope: ScopeId, name: &Ident) {
        let Root::Defined(Definition::Function(id)) =
            self.resolve(scope, &name.clone().into()).root
        else {
            return;
        };
        let mut stand_ins = Vec::new();
        for param in self.functions[id.0].own_parameters() {
            stand_ins.push(match param {
                syn::GenericParam::Const(_) => Head::Const(1).bare(),
                _ => Ty::int(IntTy::I32),
            });
        }
        let first = self.instance(id, stand_ins);
        // Generic recursion could go on making instances for ever.
        for instance in (first.0..).take(1024) {
            if instance < self.instances.len() {
                self.lowered(InstanceId(instance));
            }
        }
    }

    /// Lowers an expression, which may use one variable. `want` is given a new type variable, and makes
    /// the wanted type from it. An integer of no particular type becomes an `i128`.
    pub fn snippet(
        &mut self,
        scope: ScopeId,
        param: Option<(&Ident, &Ty)>,
        expr: &syn::Expr,
        want: impl FnOnce(Ty) -> Ty,
    ) -> Result<Snippet> {
        let mut lowerer = Lowerer::new(self, Env::new(scope));
        let want = want(lowerer.types.fresh());
        lowerer.snippet(param, expr, &want, IntTy::I128)
    }

    pub fn lower_type(&mut self, scope: ScopeId, ty: &syn::Type) -> Result<Ty> {
        let mut lowerer = Lowerer::new(self, Env::new(scope));
        let lowered = lowerer.ty(ty)?;
        if !lowerer.types.is_known(&lowered) {
            return Err(Error::new_spanned(ty, "write this type out in full"));
        }
        Ok(lowerer.types.known(&lowered))
    }

    /// The struct or variant that a path names, if it names one that the block defines.
    pub fn constructor(
        &mut self,
        scope: ScopeId,
        path: &syn::Path,
        want: Option<&Ty>,
    ) -> Option<Constructor> {
        // Only a question, so nothing is fetched for it.
        let wanted = self.wanted.clone();
        let mut lowerer = Lowerer::new(self, Env::new(scope));
        let found = lowerer.record_shape(None, path).ok().map(|(variant, ty, members)| {
            let types = &mut lowerer.types;
            if let Some(want) = want {
                types.unify(&ty, want);
            }
            let mut fields = Vec::new();
            for (_, ty) in &members {
                fields.push(types.is_known(ty).then(|| types.known(ty)));
            }
            Constructor { ty: types.resolve(&ty, IntTy::I128), variant: variant as usize, fields }
        });
        self.wanted = wanted;
        found
    }

    /// The error for needing the definition of `ty`, if it is from outside the block.
    pub fn needs_definition(&mut self, scope: ScopeId, ty: &Ty, span: Span) -> Option<Error> {
        Lowerer::new(self, Env::new(scope)).needs_definition(ty, span)
    }

    pub(super) fn lower_shapes(&mut self, ty: &Ty) -> Result<Vec<super::Shape>> {
        Lowerer::new(self, Env::new(prelude::SCOPE)).shapes(ty)
    }

    /// The function that `expr` names. The types of its last parameters, where `hints` has them, may
    /// settle its generic arguments.
    pub fn callable(
        &mut self,
        scope: ScopeId,
        expr: &syn::Expr,
        hints: &[&Ty],
    ) -> Result<Callable> {
        Lowerer::new(self, Env::new(scope)).callable(expr, hints)
    }
}
