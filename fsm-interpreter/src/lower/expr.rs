//! Expressions that make values or reach into them.

use std::cell::Cell;
use std::rc::Rc;

use num_bigint::BigInt;
use quote::ToTokens;
use syn::{Error, Expr as E, Lit, Result, spanned::Spanned};

use super::call::{Callee, Named};
use super::{Lowerer, Pending, refuse};
use crate::ir::Expr;
use crate::suggest::did_you_mean;
use crate::{Head, IntTy, Ty, Value};

/// The fields of a struct or variant, with their types.
type Members = Vec<(syn::Member, Ty)>;

impl Lowerer<'_> {
    pub(super) fn infer(&mut self, expr: &E) -> Result<(Expr, Ty)> {
        let ty = self.types.fresh();
        Ok((self.expr(expr, &ty)?, self.types.shallow(&ty)))
    }

    /// The expression with all references followed.
    pub(super) fn peeled(&mut self, expr: &E) -> Result<(Expr, Ty)> {
        let (mut expr, mut ty) = self.infer(expr)?;
        while matches!(ty.head, Head::Ref | Head::RefMut) {
            (expr, ty) = self.follow(expr, &ty);
        }
        Ok((expr, ty))
    }

    /// What a reference refers to.
    pub(super) fn follow(&self, expr: Expr, reference: &Ty) -> (Expr, Ty) {
        let expr = if reference.head == Head::RefMut { Expr::Deref(expr.into()) } else { expr };
        (expr, self.types.shallow(&reference.args[0]))
    }

    /// For an expression that has no value to give.
    pub(super) fn unit(&mut self, want: &Ty, at: &dyn ToTokens) -> Result<()> {
        self.unify(&Head::Tuple.bare(), want, at)
    }

    /// Applies Rust's coercions between references: to a shared one, through others, and to a slice.
    pub(super) fn coerce(
        &mut self,
        mut expr: Expr,
        found: &Ty,
        want: &Ty,
        at: &dyn ToTokens,
    ) -> Result<Expr> {
        let (mut from, to) = (self.types.shallow(found), self.types.shallow(want));
        if !matches!(
            (from.head, to.head),
            (Head::Ref | Head::RefMut, Head::Ref) | (Head::RefMut, Head::RefMut)
        ) {
            return self.unify(found, want, at).map(|()| expr);
        }
        let target = self.types.shallow(&to.args[0]);
        while matches!(from.head, Head::Ref | Head::RefMut) {
            (expr, from) = self.follow(expr, &from);
            let unsized_ = from.head == Head::Array && target.head == Head::Slice;
            if if unsized_ {
                self.types.unify(&from.args[0], &target.args[0])
            } else {
                self.types.unify(&from, &target)
            } {
                return Ok(if to.head == Head::RefMut {
                    Expr::BorrowMut(expr.into(), self.slot())
                } else {
                    expr
                });
            }
        }
        self.unify(found, want, at).map(|()| expr)
    }

    pub(super) fn expr(&mut self, expr: &E, want: &Ty) -> Result<Expr> {
        self.program.check_stack(proc_macro2::Span::call_site())?;
        match expr {
            E::Paren(inner) => self.expr(&inner.expr, want),
            E::Group(inner) => self.expr(&inner.expr, want),
            E::Lit(literal) => self.literal(&literal.lit, false, want).map(Expr::Constant),
            E::Path(path) => self.path(path, want),
            E::Call(call) => self.call(call, want),
            E::MethodCall(call) => self.method_call(call, want),
            E::Tuple(tuple) => self.tuple(tuple, want),
            E::Array(array) => self.array(array, want),
            E::Repeat(repeat) => self.repeat(repeat, want),
            E::Struct(record) => self.record(record, want),
            E::Field(field) => self.field(field, want),
            E::Index(index) => self.index(index, want),
            E::Reference(reference) => self.borrow(reference, want),
            E::Unary(unary) => self.unary(unary, want),
            E::Binary(binary) => self.binary(binary, want),
            E::Cast(cast) => self.cast(cast, want),
            E::Assign(assign) => self.unit(want, assign).and_then(|()| self.assign(assign)),
            E::Macro(call) => self.macro_call(&call.mac, want),
            _ => self.control(expr, want),
        }
    }

    pub(super) fn literal(&mut self, literal: &Lit, negated: bool, want: &Ty) -> Result<Value> {
        let (value, ty) = match literal {
            Lit::Bool(truth) => (truth.value.into(), Head::Bool.bare()),
            Lit::Char(letter) => (Value::Int(u32::from(letter.value()).into()), Head::Char.bare()),
            Lit::Byte(byte) => (Value::Int(byte.value().into()), Ty::int(IntTy::U8)),
            Lit::Str(text) => {
                (Value::bytes(text.value().as_bytes()), Head::Ref.of([Head::Str.bare()]))
            }
            Lit::ByteStr(bytes) => {
                let bytes = bytes.value();
                (Value::bytes(&bytes), Head::Ref.of([Ty::array(Ty::int(IntTy::U8), bytes.len())]))
            }
            Lit::Int(int) if int.suffix().is_empty() || IntTy::named(int.suffix()).is_some() => {
                let ty = IntTy::named(int.suffix()).map_or_else(|| self.types.integer(), Ty::int);
                let magnitude: BigInt = int.base10_parse()?;
                let exact = if negated { -magnitude } else { magnitude };
                let bits = IntTy::I128.fit(&exact).wrapped;
                self.pending.push(Pending::Literal(exact, ty.clone(), int.span()));
                (Value::Int(bits), ty)
            }
            Lit::Int(_) | Lit::Float(_) => {
                return refuse(literal, "floating-point numbers", "use integers");
            }
            _ => return refuse(literal, "this literal", "use a byte string"),
        };
        self.coerce(Expr::UNIT, &ty, want, literal).map(|_| value)
    }

    fn all<'e>(&mut self, parts: impl Iterator<Item = (&'e E, &'e Ty)>) -> Result<Expr> {
        let mut values = Vec::new();
        for (part, ty) in parts {
            values.push(self.expr(part, ty)?);
        }
        Ok(Expr::Build(0, values))
    }

    fn tuple(&mut self, tuple: &syn::ExprTuple, want: &Ty) -> Result<Expr> {
        let ty = Head::Tuple.of(tuple.elems.iter().map(|_| self.types.fresh()));
        self.unify(&ty, want, tuple)?;
        self.all(tuple.elems.iter().zip(ty.args.iter()))
    }

    fn array(&mut self, array: &syn::ExprArray, want: &Ty) -> Result<Expr> {
        let element = self.types.fresh();
        self.unify(&Ty::array(element.clone(), array.elems.len()), want, array)?;
        self.all(array.elems.iter().zip(std::iter::repeat(&element)))
    }

    fn repeat(&mut self, repeat: &syn::ExprRepeat, want: &Ty) -> Result<Expr> {
        let (element, len) =
            (self.types.fresh(), self.const_argument(&repeat.len, &Ty::int(IntTy::USIZE))?);
        self.unify(&Head::Array.of([element.clone(), len.clone()]), want, repeat)?;
        let late = Rc::new(Cell::new(0));
        self.pending.push(Pending::Length(late.clone(), len));
        Ok(Expr::Repeat(self.expr(&repeat.expr, &element)?.into(), late, repeat.len.span()))
    }

    /// The variant that a struct expression or pattern names, its type, and its fields.
    pub(super) fn record_shape(
        &mut self,
        qself: Option<&syn::QSelf>,
        path: &syn::Path,
    ) -> Result<(u32, Ty, Members)> {
        let Named { callee, result, .. } = self.named(qself, path)?;
        match (callee, result.head) {
            (Callee::Constructor(tag), Head::Adt(id)) => {
                Ok((tag, result.clone(), self.fields(&result, id, tag as usize)?))
            }
            _ => Err((self.needs_definition(&result, path.span()))
                .unwrap_or_else(|| Error::new_spanned(path, "expected a struct or variant"))),
        }
    }

    pub(super) fn field_index(fields: &[(syn::Member, Ty)], member: &syn::Member) -> Result<usize> {
        let text = |member: &syn::Member| member.to_token_stream().to_string();
        fields.iter().position(|(known, _)| known == member).ok_or_else(|| {
            let hint = did_you_mean(&text(member), fields.iter().map(|(known, _)| text(known)));
            Error::new_spanned(member, format!("there is no field `{}`{hint}", text(member)))
        })
    }

    fn record(&mut self, record: &syn::ExprStruct, want: &Ty) -> Result<Expr> {
        let (tag, ty, fields) = self.record_shape(record.qself.as_ref(), &record.path)?;
        self.unify(&ty, want, &record.path)?;
        let mut given = Vec::new();
        for field in &record.fields {
            super::refuse_cfg(&field.attrs)?;
            let index = Self::field_index(&fields, &field.member)?;
            given.push((index, self.expr(&field.expr, &fields[index].1)?));
        }
        let rest = record.rest.as_ref().map(|rest| self.expr(rest, &ty)).transpose()?;
        Ok(Expr::Record(tag, fields.len(), given, rest.map(Box::new)))
    }

    fn field(&mut self, access: &syn::ExprField, want: &Ty) -> Result<Expr> {
        let (base, ty) = self.peeled(&access.base)?;
        let fields = match ty.head {
            Head::Tuple => {
                let mut fields = Vec::new();
                for (index, ty) in ty.args.iter().enumerate() {
                    fields.push((index.into(), ty.clone()));
                }
                fields
            }
            Head::Adt(id) if !self.program.adts[id.0].is_enum => self.fields(&ty, id, 0)?,
            _ => self.needs_definition(&ty, access.member.span()).map_or(Ok(Vec::new()), Err)?,
        };
        let index = Self::field_index(&fields, &access.member)?;
        self.computed = true;
        self.coerce(Expr::Field(base.into(), index), &fields[index].1, want, access)
    }

    fn index(&mut self, access: &syn::ExprIndex, want: &Ty) -> Result<Expr> {
        let (base, ty) = self.peeled(&access.expr)?;
        if !matches!(ty.head, Head::Array | Head::Slice) {
            return Err(Error::new_spanned(
                &access.expr,
                format!("cannot index into {}", self.show(&ty)),
            ));
        }
        let index = self.expr(&access.index, &Ty::int(IntTy::USIZE))?;
        self.computed = true;
        self.coerce(
            Expr::Index([base, index].into(), access.bracket_token.span.join()),
            &ty.args[0],
            want,
            access,
        )
    }

    fn borrow(&mut self, reference: &syn::ExprReference, want: &Ty) -> Result<Expr> {
        let (inner, wanted) = (self.types.fresh(), self.types.shallow(want));
        // The element type of a wanted slice reaches an array literal.
        if matches!(
            (wanted.head, crate::plain(&reference.expr)),
            (Head::Ref | Head::RefMut, E::Array(_) | E::Repeat(_))
        ) {
            let target = self.types.shallow(&wanted.args[0]);
            if matches!(target.head, Head::Array | Head::Slice) {
                let array = Head::Array.of([target.args[0].clone(), self.types.fresh()]);
                self.types.unify(&inner, &array);
            }
        }
        let value = self.expr(&reference.expr, &inner)?;
        match reference.mutability {
            None => self.coerce(value, &Head::Ref.of([inner]), want, reference),
            Some(_) => {
                let pointer = Expr::BorrowMut(value.into(), self.slot());
                self.coerce(pointer, &Head::RefMut.of([inner]), want, reference)
            }
        }
    }
}
