//! Patterns, with Rust's default binding modes.

use proc_macro2::Ident;
use syn::punctuated::Punctuated;
use syn::{Error, Pat as P, Result, Token, spanned::Spanned};

use super::call::{Callee, Named};
use super::{Lowerer, refuse, types_of};
use crate::ir::{Expr, Pat, Slot};
use crate::items::Definition;
use crate::resolve::{Root, is_capitalized};
use crate::{Head, Ty};

/// How a variable without `ref` binds: that depends on the references passed on the way to it.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Move,
    Ref,
    RefMut,
}

/// What is gathered while one pattern is lowered.
struct Bindings {
    /// A name has one slot in all alternatives.
    variables: Vec<(String, Slot, Ty)>,
    /// Whether there is a `ref mut`, for which the value's place must be known.
    borrows: bool,
}

fn is_rest(pattern: &P) -> bool {
    match pattern {
        P::Ident(binding) => binding.subpat.as_ref().is_some_and(|(_, inner)| is_rest(inner)),
        _ => matches!(pattern, P::Rest(_)),
    }
}

impl Lowerer<'_> {
    /// Lowers a pattern and brings its variables into scope.
    pub(super) fn pattern(&mut self, pattern: &P, ty: &Ty, borrows: &mut bool) -> Result<Pat> {
        let mut found = Bindings { variables: Vec::new(), borrows: false };
        let lowered = self.subpattern(pattern, ty, Mode::Move, &mut found)?;
        self.locals.append(&mut found.variables);
        *borrows |= found.borrows;
        Ok(lowered)
    }

    /// If a pattern `borrows` from the value, they are matched through a reference to it.
    pub(super) fn scrutinee<'p>(
        &mut self,
        value: Expr,
        borrows: bool,
        patterns: impl Iterator<Item = &'p mut Pat>,
    ) -> Expr {
        if !borrows {
            return value;
        }
        for pattern in patterns {
            *pattern = Pat::Deref(std::mem::replace(pattern, Pat::Any).into());
        }
        Expr::BorrowMut(value.into(), self.slot())
    }

    pub(super) fn bind(&mut self, value: Expr, pattern: &P, ty: &Ty) -> Result<(Expr, Pat)> {
        let mut borrows = false;
        let mut pattern = self.pattern(pattern, ty, &mut borrows)?;
        Ok((self.scrutinee(value, borrows, [&mut pattern].into_iter()), pattern))
    }

    /// Whether a lone name is a constant or variant rather than a new variable. An unknown name in
    /// upper case is not taken for a variable, which would match everything.
    fn names_constant(&mut self, name: &Ident) -> bool {
        let resolved = self.program.resolve(self.env.scope, &name.clone().into());
        match resolved.root {
            Root::Defined(Definition::Function(id)) => {
                self.program.functions[id.0].signature().is_none()
            }
            Root::Defined(Definition::Adt(_)) if !resolved.rest.is_empty() => true,
            _ => is_capitalized(name),
        }
    }

    fn subpattern(
        &mut self,
        pattern: &P,
        ty: &Ty,
        mode: Mode,
        found: &mut Bindings,
    ) -> Result<Pat> {
        self.program.check_stack(proc_macro2::Span::call_site())?;
        let ty = self.types.shallow(ty);
        let is_reference = matches!(ty.head, Head::Ref | Head::RefMut);
        let through =
            |inner: Pat| if ty.head == Head::RefMut { Pat::Deref(inner.into()) } else { inner };
        match pattern {
            P::Wild(_) | P::Rest(_) => Ok(Pat::Any),
            P::Paren(inner) => self.subpattern(&inner.pat, &ty, mode, found),
            P::Or(or) => {
                let mut cases = Vec::new();
                for case in &or.cases {
                    cases.push(self.subpattern(case, &ty, mode, found)?);
                }
                Ok(Pat::Or(cases))
            }
            P::Ident(binding)
                if binding.subpat.is_some() || !self.names_constant(&binding.ident) =>
            {
                self.variable(binding, &ty, mode, found)
            }
            P::Reference(reference) if is_reference => {
                self.subpattern(&reference.pat, &ty.args[0], Mode::Move, found).map(through)
            }
            _ if is_reference => {
                let mode = if ty.head == Head::Ref || mode == Mode::Ref {
                    Mode::Ref
                } else {
                    Mode::RefMut
                };
                self.subpattern(pattern, &ty.args[0], mode, found).map(through)
            }
            _ => self.structure(pattern, &ty, mode, found),
        }
    }

    fn variable(
        &mut self,
        binding: &syn::PatIdent,
        ty: &Ty,
        mode: Mode,
        found: &mut Bindings,
    ) -> Result<Pat> {
        let own = match (binding.by_ref, binding.mutability) {
            (Some(_), Some(_)) => Mode::RefMut,
            (Some(_), None) => Mode::Ref,
            (None, Some(_)) => Mode::Move,
            (None, None) => mode,
        };
        found.borrows |= binding.by_ref.is_some() && own == Mode::RefMut;
        let variable_ty = match own {
            Mode::Move => ty.clone(),
            Mode::Ref => Head::Ref.of([ty.clone()]),
            Mode::RefMut => Head::RefMut.of([ty.clone()]),
        };
        let name = binding.ident.to_string();
        let slot = found
            .variables
            .iter()
            .find(|(known, ..)| *known == name)
            .map(|(_, slot, _)| *slot)
            .unwrap_or_else(|| self.slot());
        found.variables.push((name, slot, variable_ty));
        self.computed = true;
        let bind = if own == Mode::RefMut { Pat::BindMut(slot) } else { Pat::Bind(slot) };
        match &binding.subpat {
            Some((_, inner)) => Ok(Pat::All(vec![self.subpattern(inner, ty, mode, found)?, bind])),
            None => Ok(bind),
        }
    }

    /// A pattern that looks at a value which is not a reference.
    fn structure(&mut self, pattern: &P, ty: &Ty, mode: Mode, found: &mut Bindings) -> Result<Pat> {
        match pattern {
            P::Lit(literal) => self.constant(&syn::Expr::Lit(literal.clone()), ty).map(Pat::Equal),
            P::Path(path) => self.path_pattern(path, ty),
            P::Ident(name) => self.path_pattern(
                &syn::ExprPath { attrs: vec![], qself: None, path: name.ident.clone().into() },
                ty,
            ),
            P::Range(range) => {
                let mut bound = |end: &Option<Box<syn::Expr>>| {
                    end.as_ref()
                        .map(|end| Ok::<_, Error>(self.constant(end, ty)?.int()))
                        .transpose()
                };
                let included = matches!(range.limits, syn::RangeLimits::Closed(_));
                Ok(Pat::Range(
                    bound(&range.start)?,
                    bound(&range.end)?.map(|end| (end, included)),
                    self.scalar(ty),
                ))
            }
            P::Tuple(tuple) => {
                if !tuple.elems.iter().any(is_rest) {
                    let shape = Head::Tuple.of(tuple.elems.iter().map(|_| self.types.fresh()));
                    self.unify(&shape, ty, pattern)?;
                }
                self.positional(0, &tuple.elems, &self.types.shallow(ty).args, mode, found)
            }
            P::TupleStruct(variant) => {
                let (tag, whole, fields) =
                    self.record_shape(variant.qself.as_ref(), &variant.path)?;
                self.unify(&whole, ty, &variant.path)?;
                self.positional(tag, &variant.elems, &types_of(&fields), mode, found)
            }
            P::Struct(record) => {
                let (tag, whole, fields) =
                    self.record_shape(record.qself.as_ref(), &record.path)?;
                self.unify(&whole, ty, &record.path)?;
                let mut parts = Vec::new();
                for field in &record.fields {
                    let at = Self::field_index(&fields, &field.member)?;
                    parts.push((at, self.subpattern(&field.pat, &fields[at].1, mode, found)?));
                }
                Ok(Pat::Fields(tag, parts))
            }
            P::Slice(slice) => self.slice(slice, ty, mode, found),
            P::Macro(_) => refuse(pattern, "a macro in a pattern", "write what it expands to"),
            _ => Err(Error::new_spanned(
                pattern,
                format!("this pattern cannot match {}", self.show(ty)),
            )),
        }
    }

    /// The value of a literal or constant. References around it do not matter to the comparison.
    fn constant(&mut self, expr: &syn::Expr, ty: &Ty) -> Result<super::Value> {
        let (lowered, mut found) = self.infer(expr)?;
        let value = match lowered {
            Expr::Constant(value) => value,
            _ => self.evaluate(expr, Some(&found))?.0,
        };
        while found.head == Head::Ref {
            found = self.types.shallow(&found.args[0]);
        }
        match (found.head, ty.head) {
            (Head::Array, Head::Slice) => self.unify(&found.args[0], &ty.args[0], expr)?,
            _ => self.unify(&found, ty, expr)?,
        }
        Ok(value)
    }

    fn path_pattern(&mut self, path: &syn::ExprPath, ty: &Ty) -> Result<Pat> {
        match self.named(path.qself.as_ref(), &path.path)? {
            Named { callee: Callee::Constructor(tag), result, .. } => {
                self.unify(&result, ty, path).map(|()| Pat::Fields(tag, vec![]))
            }
            _ => self.constant(&syn::Expr::Path(path.clone()), ty).map(Pat::Equal),
        }
    }

    fn positional(
        &mut self,
        tag: u32,
        parts: &Punctuated<P, Token![,]>,
        types: &[Ty],
        mode: Mode,
        found: &mut Bindings,
    ) -> Result<Pat> {
        let rest = parts.iter().position(is_rest);
        let spare = (types.len() + usize::from(rest.is_some())).checked_sub(parts.len());
        let Some(spare) = spare.filter(|&spare| spare == 0 || rest.is_some()) else {
            return Err(Error::new(
                parts.span(),
                format!("expected {} fields in this pattern", types.len()),
            ));
        };
        let (mut fields, mut at) = (Vec::new(), 0);
        for (place, part) in parts.iter().enumerate() {
            if Some(place) == rest {
                at += spare;
            } else {
                fields.push((at, self.subpattern(part, &types[at], mode, found)?));
                at += 1;
            }
        }
        Ok(Pat::Fields(tag, fields))
    }

    fn slice(
        &mut self,
        slice: &syn::PatSlice,
        ty: &Ty,
        mode: Mode,
        found: &mut Bindings,
    ) -> Result<Pat> {
        if !matches!(ty.head, Head::Array | Head::Slice) {
            return Err(Error::new_spanned(
                slice,
                format!("this pattern cannot match {}", self.show(ty)),
            ));
        }
        let element = &ty.args[0];
        let middle = match ty.args.get(1).map(|len| self.types.shallow(len).head) {
            Some(Head::Const(len)) => Ty::array(
                element.clone(),
                (len as usize).saturating_add(1).saturating_sub(slice.elems.len()),
            ),
            _ => Head::Slice.of([element.clone()]),
        };
        let mut parts = Vec::new();
        for part in &slice.elems {
            let ty = if is_rest(part) { &middle } else { element };
            parts.push(self.subpattern(part, ty, mode, found)?);
        }
        Ok(Pat::Slice(parts, slice.elems.iter().position(is_rest)))
    }
}
