//! Types as the user writes them, and the generic arguments of items.

use syn::{
    Error, Fields, GenericArgument, GenericParam, PathArguments, Result, Type, spanned::Spanned,
};

use super::{Env, Lowerer, refuse};
use crate::items::{AdtId, Definition, Function, Source, parameters};
use crate::resolve::{Resolved, Root};
use crate::{Head, IntTy, Shape, Style, Ty};

/// What a generic argument that is left out stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Omitted {
    /// In an expression or a pattern.
    Inferred,
    /// In a type.
    Default,
}

/// The arguments that are not lifetimes.
fn given(written: &PathArguments) -> Vec<&GenericArgument> {
    let mut given = Vec::new();
    if let PathArguments::AngleBracketed(list) = written {
        for arg in &list.args {
            if !matches!(arg, GenericArgument::Lifetime(_)) {
                given.push(arg);
            }
        }
    }
    given
}

impl Lowerer<'_> {
    pub(super) fn ty(&mut self, ty: &Type) -> Result<Ty> {
        self.program
            .check_stack(proc_macro2::Span::call_site())
            .map_err(|error| Error::new_spanned(ty, error))?;
        Ok(match ty {
            Type::Paren(inner) => self.ty(&inner.elem)?,
            Type::Group(inner) => self.ty(&inner.elem)?,
            Type::Infer(_) | Type::Never(_) => self.types.fresh(),
            Type::Tuple(tuple) => {
                let mut parts = Vec::new();
                for part in &tuple.elems {
                    parts.push(self.ty(part)?);
                }
                Head::Tuple.of(parts)
            }
            Type::Slice(slice) => Head::Slice.of([self.ty(&slice.elem)?]),
            Type::Array(array) => Head::Array.of([
                self.ty(&array.elem)?,
                self.const_argument(&array.len, &Ty::int(IntTy::USIZE))?,
            ]),
            Type::Reference(reference) => {
                if reference.mutability.is_some() { Head::RefMut } else { Head::Ref }
                    .of([self.ty(&reference.elem)?])
            }
            Type::Path(path) if path.qself.is_none() => match self
                .type_root(&path.path, Omitted::Default)?
            {
                (Some(ty), rest) if rest.is_empty() => ty,
                (Some(_), _) => {
                    return refuse(ty, "an associated type", "write the type that it stands for");
                }
                (None, _) => return Err(Error::new_spanned(ty, "expected a type")),
            },
            Type::Ptr(_) => return refuse(ty, "a raw pointer", "use a reference"),
            Type::FnPtr(_) => {
                return refuse(ty, "a function pointer", "use an enum and `match` on it");
            }
            _ => return refuse(ty, "this kind of type", "write the type that it stands for"),
        })
    }

    /// The type that a path starts with, if it starts with one, and the segments after it.
    pub(super) fn type_root(
        &mut self,
        path: &syn::Path,
        omitted: Omitted,
    ) -> Result<(Option<Ty>, Vec<syn::PathSegment>)> {
        let first = path.segments[0].ident.to_string();
        let generic =
            self.env.generics.iter().find(|(name, ..)| *name == first).map(|(_, arg, _)| arg);
        if let Some(ty) = generic.or(self.env.self_ty.as_ref().filter(|_| first == "Self")) {
            return Ok((Some(ty.clone()), path.segments.iter().skip(1).cloned().collect()));
        }
        let Resolved { root, segment, rest } = self.program.resolve(self.env.scope, path);
        let ty = match root {
            Root::Primitive(head) => head.bare(),
            Root::Defined(Definition::Function(_)) => return Ok((None, rest)),
            Root::Defined(Definition::Refused(reason)) => {
                return Err(Error::new(
                    segment.ident.span(),
                    format!("`{}` {reason}", segment.ident),
                ));
            }
            Root::Defined(Definition::Adt(id)) => {
                let adt = self.program.adts[id.0].clone();
                Head::Adt(id).of(self.type_arguments(
                    &adt.generics,
                    &segment.arguments,
                    adt.scope,
                    omitted,
                )?)
            }
            Root::Defined(Definition::Alias(scope, alias)) => {
                let args =
                    self.type_arguments(&alias.generics, &segment.arguments, scope, omitted)?;
                let env =
                    self.bind_generics(Env::new(scope), parameters(&alias.generics), &args)?;
                self.within(env, |this| this.ty(&alias.ty))?
            }
            Root::Outside(..) if matches!(&first[..], "f16" | "f32" | "f64" | "f128") => {
                return refuse(path, "floating-point numbers", "use integers");
            }
            Root::Outside(outside, hint)
                if !segment.arguments.is_none()
                    || !crate::resolve::is_capitalized(&segment.ident) =>
            {
                return Err(self.program.missing(
                    self.env.scope,
                    &segment.ident,
                    &outside,
                    hint,
                    &[],
                ));
            }
            Root::Outside(outside, _) => self.program.foreign_type(self.env.scope, &outside).bare(),
        };
        Ok((Some(ty), rest))
    }

    /// An array's length, or the argument of a const generic.
    pub(super) fn const_argument(&mut self, expr: &syn::Expr, ty: &Ty) -> Result<Ty> {
        match crate::plain(expr) {
            syn::Expr::Infer(_) => return Ok(self.types.fresh()),
            syn::Expr::Path(path) => {
                if let Some((_, arg, _)) =
                    self.env.generics.iter().find(|(name, ..)| path.path.is_ident(name))
                {
                    return Ok(arg.clone());
                }
            }
            syn::Expr::Block(block) => {
                if let [syn::Stmt::Expr(inner, None)] = &block.block.stmts[..] {
                    return self.const_argument(inner, ty);
                }
            }
            _ => {}
        }
        Ok(Head::Const(self.evaluate(expr, Some(ty))?.0.int()).bare())
    }

    /// The arguments written for the `params` of an item in `scope`; variables for those left out.
    pub(super) fn arguments(
        &mut self,
        params: &mut dyn Iterator<Item = &GenericParam>,
        written: &PathArguments,
        scope: super::ScopeId,
    ) -> Result<Vec<Ty>> {
        let (given, mut args) = (given(written), Vec::new());
        for param in params {
            args.push(match (param, given.get(args.len())) {
                (_, None | Some(GenericArgument::Type(Type::Infer(_)))) => self.types.fresh(),
                (GenericParam::Const(param), Some(arg)) => {
                    let ty = self.within(Env::new(scope), |this| this.ty(&param.ty))?;
                    self.const_argument(&syn::parse2(quote::ToTokens::to_token_stream(arg))?, &ty)?
                }
                (_, Some(GenericArgument::Type(ty))) => self.ty(ty)?,
                (_, Some(other)) => return Err(Error::new(other.span(), "expected a type")),
            });
        }
        Ok(args)
    }

    fn type_arguments(
        &mut self,
        generics: &syn::Generics,
        written: &PathArguments,
        scope: super::ScopeId,
        omitted: Omitted,
    ) -> Result<Vec<Ty>> {
        let mut args = self.arguments(&mut parameters(generics), written, scope)?;
        if omitted == Omitted::Inferred {
            return Ok(args);
        }
        for (at, param) in parameters(generics).enumerate().skip(given(written).len()) {
            let env = self.bind_generics(Env::new(scope), parameters(generics), &args[..at])?;
            args[at] = match param {
                GenericParam::Type(syn::TypeParam { default: Some((_, default)), .. }) => {
                    self.within(env, |this| this.ty(default))?
                }
                GenericParam::Const(syn::ConstParam {
                    ty, default: Some((_, default)), ..
                }) => self.within(env, |this| {
                    let ty = this.ty(ty)?;
                    this.const_argument(default, &ty)
                })?,
                _ => continue,
            };
        }
        Ok(args)
    }

    fn bind_generics<'p>(
        &mut self,
        mut env: Env,
        params: impl Iterator<Item = &'p GenericParam>,
        args: &[Ty],
    ) -> Result<Env> {
        for (param, arg) in params.zip(args) {
            let (name, ty) = match param {
                GenericParam::Const(param) => (
                    &param.ident,
                    Some(self.within(Env::new(env.scope), |this| this.ty(&param.ty))?),
                ),
                GenericParam::Type(param) => (&param.ident, None),
                GenericParam::Lifetime(_) => continue,
            };
            env.generics.push((name.to_string(), arg.clone(), ty));
        }
        Ok(env)
    }

    /// `args` are those of the `impl` block, and then the function's own.
    pub(super) fn function_env(&mut self, function: &Function, args: &[Ty]) -> Result<Env> {
        let params = function.owner_parameters().chain(function.own_parameters());
        let mut env = self.bind_generics(Env::new(function.scope), params, args)?;
        if let Some(owner) = &function.owner {
            env.self_ty = Some(self.within(env.clone(), |this| this.ty(&owner.1))?);
        }
        Ok(env)
    }

    /// The types of the parameters and of the result, in the present environment.
    pub(super) fn signature(&mut self, function: &Function) -> Result<(Vec<Ty>, Ty)> {
        let signature = match &function.source {
            Source::Constant(ty, _) => return Ok((Vec::new(), self.ty(ty)?)),
            Source::Function(signature, _) => signature,
        };
        let own = self.env.self_ty.clone().unwrap_or_else(|| Head::Tuple.bare());
        let mut params = Vec::new();
        for input in &signature.inputs {
            params.push(match input {
                syn::FnArg::Typed(typed) => self.ty(&typed.ty)?,
                syn::FnArg::Receiver(receiver) => match &receiver.kind {
                    syn::ReceiverKind::Typed(_, ty) => self.ty(ty)?,
                    syn::ReceiverKind::Reference(.., Some(_)) => Head::RefMut.of([own.clone()]),
                    syn::ReceiverKind::Reference(..) => Head::Ref.of([own.clone()]),
                    _ => own.clone(),
                },
            });
        }
        match &signature.output {
            syn::ReturnType::Default => Ok((params, Head::Tuple.bare())),
            syn::ReturnType::Type(_, ty) => Ok((params, self.ty(ty)?)),
        }
    }

    /// The fields of one variant of the struct or enum `ty`.
    pub(super) fn fields(
        &mut self,
        ty: &Ty,
        id: AdtId,
        variant: usize,
    ) -> Result<Vec<(syn::Member, Ty)>> {
        let adt = self.program.adts[id.0].clone();
        let mut env =
            self.bind_generics(Env::new(adt.scope), parameters(&adt.generics), &ty.args)?;
        env.self_ty = Some(ty.clone());
        let fields = &adt.variants[variant].fields;
        let lower = |this: &mut Self| {
            let mut typed = Vec::new();
            for (member, field) in fields.members().zip(fields) {
                super::refuse_cfg(&field.attrs)?;
                typed.push((member, this.ty(&field.ty)?));
            }
            Ok(typed)
        };
        self.within(env, lower)
    }

    pub(super) fn shapes(&mut self, ty: &Ty) -> Result<Vec<Shape>> {
        let Head::Adt(id) = ty.head else { return Ok(Vec::new()) };
        let adt = self.program.adts[id.0].clone();
        let mut shapes = Vec::new();
        for (index, variant) in adt.variants.iter().enumerate() {
            let (mut fields, mut names) = (self.fields(ty, id, index)?, Vec::new());
            for (member, ty) in &mut fields {
                *ty = self.types.resolve(ty, IntTy::I32);
                if let syn::Member::Named(name) = member {
                    names.push(name.to_string());
                }
            }
            shapes.push(Shape {
                variant: adt.is_enum.then(|| variant.name.clone()),
                name: variant.name.to_string().into(),
                style: match &variant.fields {
                    Fields::Unit => Style::Unit,
                    Fields::Unnamed(_) => Style::Tuple,
                    Fields::Named(_) => Style::Named(names.into()),
                },
                fields,
            });
        }
        Ok(shapes)
    }
}
