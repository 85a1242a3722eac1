//! Paths in expressions, and calls of functions and methods.

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Error, PathArguments, PathSegment, Result};

use super::{Callable, Lowerer, Pending, refuse, types_of};
use crate::int_methods::IntMethod;
use crate::ir::Expr;
use crate::items::{Definition, FunctionId};
use crate::resolve::{Resolved, Root, is_capitalized};
use crate::suggest::did_you_mean;
use crate::{Head, InstanceId, IntTy, Ty, Value};

pub(super) enum Callee {
    Function(FunctionId, Vec<Ty>),
    /// A struct or variant.
    Constructor(u32),
    Int(IntMethod, Ident),
    Known(Value),
}

/// What a path in an expression or pattern stands for. A constant has no parameters.
pub(super) struct Named {
    pub callee: Callee,
    pub params: Vec<Ty>,
    pub result: Ty,
    /// Whether it takes parentheses.
    pub is_function: bool,
}

impl Named {
    fn known(value: Value, result: Ty) -> Self {
        Self { callee: Callee::Known(value), params: Vec::new(), result, is_function: false }
    }
}

impl Lowerer<'_> {
    pub(super) fn named(&mut self, qself: Option<&syn::QSelf>, path: &syn::Path) -> Result<Named> {
        let last = &path.segments[path.segments.len() - 1];
        if let Some(qself) = qself {
            let ty = self.ty(&qself.ty)?;
            return self.member(&ty, last);
        }
        let generic = self.env.generics.iter().find(|(name, ..)| path.is_ident(name));
        if let Some((_, arg, Some(ty))) = generic {
            if let Head::Const(value) = self.types.shallow(arg).head {
                return Ok(Named::known(Value::Int(value), ty.clone()));
            }
        }
        let is_generic = |first: &Ident| {
            first == "Self" || self.env.generics.iter().any(|(name, ..)| first == name)
        };
        if !is_generic(&path.segments[0].ident) {
            match self.program.resolve(self.env.scope, path) {
                Resolved { root: Root::Defined(Definition::Function(id)), segment, rest }
                    if rest.is_empty() =>
                {
                    return self.function_named(id, Vec::new(), &segment.arguments);
                }
                Resolved { root: Root::Outside(..), segment, .. } if segment.ident == "size_of" => {
                    return self.size_of(&segment);
                }
                Resolved { root: Root::Outside(outside, hint), rest, .. } if rest.is_empty() => {
                    let mut locals = Vec::new();
                    for (name, ..) in &self.locals {
                        locals.push(name.clone());
                    }
                    return Err(self.program.missing(
                        self.env.scope,
                        &last.ident,
                        &outside,
                        hint,
                        &locals,
                    ));
                }
                _ => {}
            }
        }
        match self.type_root(path, super::types::Omitted::Inferred)? {
            (Some(ty), rest) if rest.len() == 1 => self.member(&ty, &rest[0]),
            (Some(ty), rest) if rest.is_empty() => match self.types.shallow(&ty).head {
                Head::Adt(id) if !self.program.adts[id.0].is_enum => self.constructor(&ty, 0),
                _ => Err(Error::new_spanned(path, "expected a value, found a type")),
            },
            _ => refuse(path, "this path", "name a function or constant of the block"),
        }
    }

    fn size_of(&mut self, segment: &PathSegment) -> Result<Named> {
        let param: syn::GenericParam = syn::parse_quote!(T);
        let args = self.arguments(&mut [&param].into_iter(), &segment.arguments, self.env.scope)?;
        let Some(int) = self.types.shallow(&args[0]).scalar() else {
            return refuse(segment, "the size of this type", "write the number");
        };
        self.computed = true;
        Ok(Named {
            is_function: true,
            ..Named::known(Value::Int(int.bits.div_ceil(8).into()), Ty::int(IntTy::USIZE))
        })
    }

    fn constructor(&mut self, ty: &Ty, variant: usize) -> Result<Named> {
        let ty = self.types.shallow(ty);
        let Head::Adt(id) = ty.head else { return Ok(Named::known(Value::Unit, ty)) };
        let is_function =
            !matches!(self.program.adts[id.0].variants[variant].fields, syn::Fields::Unit);
        let params = types_of(&self.fields(&ty, id, variant)?);
        Ok(Named { callee: Callee::Constructor(variant as u32), params, result: ty, is_function })
    }

    fn function_named(
        &mut self,
        id: FunctionId,
        mut args: Vec<Ty>,
        written: &PathArguments,
    ) -> Result<Named> {
        let function = self.program.functions[id.0].clone();
        args.extend(self.arguments(&mut function.own_parameters(), written, function.scope)?);
        let env = self.function_env(&function, &args)?;
        let (params, result) = self.within(env, |this| this.signature(&function))?;
        Ok(Named {
            callee: Callee::Function(id, args),
            params,
            result,
            is_function: function.signature().is_some(),
        })
    }

    /// `Type::name`.
    fn member(&mut self, ty: &Ty, segment: &PathSegment) -> Result<Named> {
        let (ty, name) = (self.types.shallow(ty), &segment.ident);
        let mut variants = Vec::new();
        match ty.head {
            Head::Adt(id) => {
                let adt = self.program.adts[id.0].clone();
                variants.extend(
                    adt.variants
                        .iter()
                        .filter(|_| adt.is_enum)
                        .map(|variant| variant.name.to_string()),
                );
                if let Some(variant) = variants.iter().position(|variant| name == variant) {
                    if !segment.arguments.is_none() {
                        let args = self.arguments(
                            &mut crate::items::parameters(&adt.generics),
                            &segment.arguments,
                            adt.scope,
                        )?;
                        self.unify(&ty.head.of(args), &ty, segment)?;
                    }
                    return self.constructor(&ty, variant);
                }
            }
            Head::Foreign(id) if is_capitalized(name) => {
                let tag = self.program.foreign_variant(id, name);
                return Ok(Named {
                    callee: Callee::Constructor(tag),
                    params: Vec::new(),
                    result: ty,
                    is_function: false,
                });
            }
            Head::Int(int) if name == "MIN" => return Ok(Named::known(Value::Int(int.min()), ty)),
            Head::Int(int) if name == "MAX" => return Ok(Named::known(Value::Int(int.max()), ty)),
            Head::Int(int) if name == "BITS" => {
                return Ok(Named::known(Value::Int(int.bits.into()), Ty::int(IntTy::U32)));
            }
            _ => {}
        }
        self.associated(&ty, segment)?.ok_or_else(|| self.no_member(&ty, name, &variants))
    }

    fn no_member(&mut self, ty: &Ty, name: &Ident, variants: &[String]) -> Error {
        let mut known = variants.to_vec();
        for (function, _) in &self.program.associated {
            known.push(function.clone());
        }
        let hint = did_you_mean(&name.to_string(), known);
        let hint = if hint.is_empty() {
            "; write what it does as a `const fn` in the block".into()
        } else {
            hint
        };
        let unknown = format!("the macro knows no `{name}` for {}{hint}", self.show(ty));
        self.needs_definition(ty, name.span()).unwrap_or_else(|| Error::new(name.span(), unknown))
    }

    /// A function or constant from an `impl` block for `ty`.
    fn associated(&mut self, ty: &Ty, segment: &PathSegment) -> Result<Option<Named>> {
        let name = segment.ident.to_string();
        let method = match ty.head {
            Head::Int(int) => IntMethod::named(int, &name),
            _ => None,
        };
        if let Some(method) = method {
            let (params, result) = method.signature();
            return Ok(Some(Named {
                callee: Callee::Int(method, segment.ident.clone()),
                params,
                result,
                is_function: true,
            }));
        }
        self.program.load_methods(ty.head);
        let mut candidates = Vec::new();
        for (known, id) in &self.program.associated {
            if *known == name {
                candidates.push(*id);
            }
        }
        for id in candidates {
            let function = self.program.functions[id.0].clone();
            let mut args = Vec::new();
            for _ in function.owner_parameters() {
                args.push(self.types.fresh());
            }
            // An `impl` for a type that cannot be interpreted is not for this one.
            let owner = self.function_env(&function, &args).ok().and_then(|env| env.self_ty);
            if owner.is_some_and(|owner| self.types.unify(&owner, ty)) {
                return self.function_named(id, args, &segment.arguments).map(Some);
            }
        }
        Ok(None)
    }

    /// Applies what a path names to its arguments, of which the `receiver` is lowered already.
    pub(super) fn apply(
        &mut self,
        named: Named,
        receiver: Option<Expr>,
        args: &Punctuated<syn::Expr, syn::Token![,]>,
        want: &Ty,
        (whole, span): (&dyn ToTokens, Span),
    ) -> Result<Expr> {
        let Named { callee, params, result, .. } = named;
        let params = &params[usize::from(receiver.is_some()).min(params.len())..];
        if params.len() != args.len() {
            let foreign = self.needs_definition(&result, span);
            let count = format!("expected {} arguments, found {}", params.len(), args.len());
            return Err(foreign.unwrap_or_else(|| Error::new_spanned(whole, count)));
        }
        // The wanted type reaches the arguments, so that `Some(&[1, 2])` can hold a slice.
        if self.types.shallow(want).head != Head::Ref {
            self.types.unify(&result, want);
        }
        let mut values = Vec::new();
        if let Some(receiver) = receiver {
            values.push(receiver);
        }
        for (arg, param) in args.iter().zip(params) {
            values.push(self.expr(arg, param)?);
        }
        self.computed |= !matches!(callee, Callee::Constructor(_));
        let call = match callee {
            Callee::Known(value) => Expr::Constant(value),
            Callee::Constructor(tag) if values.is_empty() => {
                Expr::Constant(Value::Compound(tag, Rc::default()))
            }
            Callee::Constructor(tag) => Expr::Build(tag, values),
            Callee::Int(method, name) => Expr::IntCall(method, values, name),
            Callee::Function(id, args) => {
                let late = Rc::new(Cell::new(InstanceId(0)));
                self.pending.push(Pending::Call(late.clone(), id, args));
                Expr::Call(late, values, span)
            }
        };
        self.coerce(call, &result, want, whole)
    }

    pub(super) fn path(&mut self, path: &syn::ExprPath, want: &Ty) -> Result<Expr> {
        if let Some((_, slot, ty)) = self
            .locals
            .iter()
            .rev()
            .find(|(name, ..)| path.qself.is_none() && path.path.is_ident(name))
        {
            let (slot, ty) = (*slot, ty.clone());
            return self.coerce(Expr::Local(slot), &ty, want, path);
        }
        let named = self.named(path.qself.as_ref(), &path.path)?;
        if named.is_function {
            return refuse(path, "a function as a value", "call it");
        }
        self.apply(named, None, &Punctuated::new(), want, (path, last_span(&path.path)))
    }

    pub(super) fn call(&mut self, call: &syn::ExprCall, want: &Ty) -> Result<Expr> {
        let syn::Expr::Path(path) = crate::plain(&call.func) else {
            return refuse(&call.func, "a call of this expression", "name the function");
        };
        let named = self.named(path.qself.as_ref(), &path.path)?;
        self.apply(named, None, &call.args, want, (call, last_span(&path.path)))
    }

    pub(super) fn method_call(&mut self, call: &syn::ExprMethodCall, want: &Ty) -> Result<Expr> {
        let (receiver, mut ty) = self.peeled(&call.receiver)?;
        if ty.head == Head::Array {
            ty = Head::Slice.of([ty.args[0].clone()]);
        }
        if matches!(ty.head, Head::Var(_)) {
            return Err(Error::new_spanned(
                &call.receiver,
                "the type of this must be known here; give it one",
            ));
        }
        let arguments =
            call.turbofish.clone().map_or(PathArguments::None, PathArguments::AngleBracketed);
        let found = self.associated(&ty, &PathSegment { ident: call.method.clone(), arguments })?;
        let named = found.ok_or_else(|| self.no_member(&ty, &call.method, &[]))?;
        let receiver = match named.params.first().map(|own| self.types.shallow(own).head) {
            Some(Head::RefMut) => Expr::BorrowMut(receiver.into(), self.slot()),
            _ => receiver,
        };
        self.apply(named, Some(receiver), &call.args, want, (call, call.method.span()))
    }

    pub(super) fn callable(&mut self, expr: &syn::Expr, hints: &[&Ty]) -> Result<Callable> {
        let wrong = || Error::new_spanned(expr, "expected the name of a `const fn` of this block");
        let syn::Expr::Path(path) = crate::plain(expr) else { return Err(wrong()) };
        let Named { callee: Callee::Function(id, args), params, result, is_function: true } =
            self.named(path.qself.as_ref(), &path.path)?
        else {
            return Err(wrong());
        };
        for (param, hint) in params.iter().rev().zip(hints.iter().rev()) {
            self.types.unify(param, hint);
        }
        if !args.iter().all(|arg| self.types.is_known(arg)) {
            return Err(Error::new_spanned(
                expr,
                "give this function's generic arguments, as in `step::<5>`",
            ));
        }
        let resolve = |ty: &Ty| self.types.resolve(ty, IntTy::I32);
        let (args, params, result) = (
            args.iter().map(resolve).collect(),
            params.iter().map(resolve).collect(),
            resolve(&result),
        );
        Ok(Callable { instance: self.program.instance(id, args), params, result })
    }
}

fn last_span(path: &syn::Path) -> Span {
    path.segments[path.segments.len() - 1].ident.span()
}
