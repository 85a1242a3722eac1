//! Operators, casts and assignment.

use std::cmp::Ordering;

use syn::{BinOp, Error, Expr as E, Result, UnOp, spanned::Spanned};

use super::{Env, Lowerer, refuse};
use crate::int::Op;
use crate::ir::{Binary, Expr, Operator, Pat};
use crate::plain;
use crate::{Head, IntTy, Ty};

/// The operation, and whether it assigns.
fn classify(op: BinOp) -> Option<(Binary, bool)> {
    use BinOp as B;
    let kind = match op {
        B::Add(_) | B::AddAssign(_) => Binary::Arithmetic(Op::Add),
        B::Sub(_) | B::SubAssign(_) => Binary::Arithmetic(Op::Sub),
        B::Mul(_) | B::MulAssign(_) => Binary::Arithmetic(Op::Mul),
        B::Div(_) | B::DivAssign(_) => Binary::Arithmetic(Op::Div),
        B::Rem(_) | B::RemAssign(_) => Binary::Arithmetic(Op::Rem),
        B::Shl(_) | B::ShlAssign(_) => Binary::Arithmetic(Op::Shl),
        B::Shr(_) | B::ShrAssign(_) => Binary::Arithmetic(Op::Shr),
        B::BitAnd(_) | B::BitAndAssign(_) => Binary::Bits(|a, b| a & b),
        B::BitOr(_) | B::BitOrAssign(_) => Binary::Bits(|a, b| a | b),
        B::BitXor(_) | B::BitXorAssign(_) => Binary::Bits(|a, b| a ^ b),
        B::Eq(_) => Binary::Compare(Ordering::is_eq),
        B::Ne(_) => Binary::Compare(Ordering::is_ne),
        B::Lt(_) => Binary::Compare(Ordering::is_lt),
        B::Le(_) => Binary::Compare(Ordering::is_le),
        B::Gt(_) => Binary::Compare(Ordering::is_gt),
        B::Ge(_) => Binary::Compare(Ordering::is_ge),
        _ => return None,
    };
    let assigns = matches!(
        op,
        B::AddAssign(_)
            | B::SubAssign(_)
            | B::MulAssign(_)
            | B::DivAssign(_)
            | B::RemAssign(_)
            | B::ShlAssign(_)
            | B::ShrAssign(_)
            | B::BitAndAssign(_)
            | B::BitOrAssign(_)
            | B::BitXorAssign(_)
    );
    Some((kind, assigns))
}

/// Whether the target type of a cast reaches a literal in `expr`, as in `!0 as u8`.
fn is_cast_literal(expr: &E) -> bool {
    match plain(expr) {
        E::Lit(literal) => matches!(&literal.lit, syn::Lit::Int(int) if int.suffix().is_empty()),
        E::Unary(unary) => !matches!(unary.op, UnOp::Deref(_)) && is_cast_literal(&unary.expr),
        E::Block(block) => {
            matches!(block.block.stmts.last(), Some(syn::Stmt::Expr(last, None)) if is_cast_literal(last))
        }
        _ => false,
    }
}

impl Lowerer<'_> {
    pub(super) fn unary(&mut self, unary: &syn::ExprUnary, want: &Ty) -> Result<Expr> {
        match (&unary.op, plain(&unary.expr)) {
            (UnOp::Neg(_), E::Lit(syn::ExprLit { lit: literal @ syn::Lit::Int(_), .. })) => {
                self.literal(literal, true, want).map(Expr::Constant)
            }
            (UnOp::Deref(_), _) => {
                let (pointer, ty) = self.infer(&unary.expr)?;
                if !matches!(ty.head, Head::Ref | Head::RefMut) {
                    return Err(Error::new_spanned(
                        unary,
                        format!("{} is not a reference", self.show(&ty)),
                    ));
                }
                let (target, ty) = self.follow(pointer, &ty);
                self.coerce(target, &ty, want, unary)
            }
            (op, _) => {
                let operand = self.expr(&unary.expr, want)?.into();
                self.computed = true;
                let ty = self.scalar(want);
                Ok(if let UnOp::Neg(minus) = op {
                    Expr::Negate(operand, ty, minus.span)
                } else {
                    Expr::Not(operand, ty)
                })
            }
        }
    }

    pub(super) fn binary(&mut self, binary: &syn::ExprBinary, want: &Ty) -> Result<Expr> {
        self.computed = true;
        let boolean = Head::Bool.bare();
        let Some((kind, assigns)) = classify(binary.op) else {
            self.unify(&boolean, want, binary)?;
            let (left, right) =
                (self.expr(&binary.left, &boolean)?, self.expr(&binary.right, &boolean)?);
            return Ok(match binary.op {
                BinOp::And(_) => Expr::branch(left, right, Expr::int(0)),
                _ => Expr::branch(left, Expr::int(1), right),
            });
        };
        let (left, ty) = self.infer(&binary.left)?;
        let right = match kind {
            Binary::Arithmetic(Op::Shl | Op::Shr) => self.infer(&binary.right)?.0,
            _ => self.expr(&binary.right, &ty)?,
        };
        let known = self.types.shallow(&ty);
        if known.scalar().is_none() && !matches!(known.head, Head::Var(_)) {
            let outside = self
                .needs_definition(&ty, binary.left.span())
                .filter(|_| !matches!(binary.op, BinOp::Eq(_) | BinOp::Ne(_)));
            outside.map_or(Ok(()), Err)?;
            return refuse(
                &binary.op,
                &format!("this operator on {}", self.show(&ty)),
                "a `const fn` compares with `matches!`",
            );
        }
        let (operator, scalar) = (Operator { kind, span: binary.op.span() }, self.scalar(&ty));
        if assigns {
            self.unit(want, binary)?;
            return Ok(Expr::Update([left, right].into(), operator, scalar));
        }
        self.unify(if matches!(kind, Binary::Compare(_)) { &boolean } else { &ty }, want, binary)?;
        Ok(Expr::Binary([left, right].into(), operator, scalar))
    }

    pub(super) fn cast(&mut self, cast: &syn::ExprCast, want: &Ty) -> Result<Expr> {
        let target = self.ty(&cast.ty)?;
        let target = self.types.shallow(&target);
        self.computed = true;
        if target.scalar().is_none() && !matches!(target.head, Head::Var(_)) {
            let coerced = self.expr(&cast.expr, &target)?;
            return self.coerce(coerced, &target, want, cast);
        }
        self.unify(&target, want, cast)?;
        let (mut operand, source) = self.infer(&cast.expr)?;
        if is_cast_literal(&cast.expr) && !matches!(target.head, Head::Var(_)) {
            self.types.unify(
                &source,
                &if target.head == Head::Char { Ty::int(IntTy::U8) } else { target.clone() },
            );
        }
        self.needs_definition(&source, cast.expr.span()).map_or(Ok(()), Err)?;
        if let Head::Adt(id) = source.head {
            let adt = self.program.adts[id.0].clone();
            let mut values: Vec<i128> = Vec::new();
            for variant in &adt.variants {
                values.push(match &variant.discriminant {
                    Some(value) => {
                        self.within(Env::new(adt.scope), |this| this.evaluate(value, None))?.0.int()
                    }
                    None => values.last().map_or(0, |last| last.wrapping_add(1)),
                });
            }
            operand = Expr::Discriminant(operand.into(), values);
        }
        Ok(Expr::Cast(operand.into(), self.scalar(&target)))
    }

    pub(super) fn assign(&mut self, assign: &syn::ExprAssign) -> Result<Expr> {
        let (ty, mut stores) = (self.types.fresh(), Vec::new());
        let pattern = self.assignee(&assign.left, &ty, &mut stores)?;
        let value = self.expr(&assign.right, &ty)?;
        Ok(match (pattern, &mut stores[..]) {
            (Pat::Bind(_), [Expr::Assign(parts)]) => {
                Expr::Assign([std::mem::replace(&mut parts[0], Expr::UNIT), value].into())
            }
            (pattern, _) => {
                stores.insert(0, Expr::Let(value.into(), pattern));
                Expr::Sequence(stores)
            }
        })
    }

    /// The left side of an assignment, as a pattern whose variables are then stored.
    fn assignee(&mut self, target: &E, ty: &Ty, stores: &mut Vec<Expr>) -> Result<Pat> {
        let mut parts = Vec::new();
        let (tag, whole) = match plain(target) {
            E::Infer(_) => return Ok(Pat::Any),
            E::Tuple(tuple) => {
                let whole = Head::Tuple.of(tuple.elems.iter().map(|_| self.types.fresh()));
                for (at, part) in tuple.elems.iter().enumerate() {
                    parts.push((at, part, whole.args[at].clone()));
                }
                (0, whole)
            }
            E::Array(array) => {
                let element = self.types.fresh();
                for (at, part) in array.elems.iter().enumerate() {
                    parts.push((at, part, element.clone()));
                }
                (0, Ty::array(element, array.elems.len()))
            }
            E::Struct(record) => {
                let (tag, whole, fields) =
                    self.record_shape(record.qself.as_ref(), &record.path)?;
                for field in &record.fields {
                    let at = Self::field_index(&fields, &field.member)?;
                    parts.push((at, &field.expr, fields[at].1.clone()));
                }
                (tag, whole)
            }
            E::Range(_) | E::Call(_) => {
                return refuse(target, "this in an assignment", "take the value apart with `let`");
            }
            place => {
                let (place, spare) = (self.expr(place, ty)?, self.slot());
                stores.push(Expr::Assign([place, Expr::Local(spare)].into()));
                return Ok(Pat::Bind(spare));
            }
        };
        self.unify(&whole, ty, target)?;
        let mut fields = Vec::new();
        for (at, part, ty) in parts {
            fields.push((at, self.assignee(part, &ty, stores)?));
        }
        Ok(Pat::Fields(tag, fields))
    }
}
