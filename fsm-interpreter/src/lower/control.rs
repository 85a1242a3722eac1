//! Blocks, branches, loops and jumps.

use syn::{Error, Expr as E, Result, Stmt};

use super::{Lowerer, Target, refuse, refuse_cfg};
use crate::ir::{Arm, Expr, Label};
use crate::{Head, Ty};

/// The attributes of the kinds of expression that can be statements with `#[cfg]`.
fn attributes(expr: &E) -> &[syn::Attribute] {
    match expr {
        E::Block(e) => &e.attrs,
        E::Call(e) => &e.attrs,
        E::If(e) => &e.attrs,
        E::Match(e) => &e.attrs,
        E::MethodCall(e) => &e.attrs,
        E::Return(e) => &e.attrs,
        _ => &[],
    }
}

impl Lowerer<'_> {
    pub(super) fn control(&mut self, expr: &E, want: &Ty) -> Result<Expr> {
        let boolean = Head::Bool.bare();
        match expr {
            E::Block(syn::ExprBlock { label: None, block, .. })
            | E::Const(syn::ExprConst { block, .. })
            | E::Unsafe(syn::ExprUnsafe { block, .. }) => self.block(block, want),
            E::Block(syn::ExprBlock { label, block, .. }) => {
                self.target(label.as_ref(), want, false, |this, label| {
                    Ok(Expr::Labelled(this.block(block, want)?.into(), label))
                })
            }
            E::If(branch) => {
                let (condition, then) = self.scoped(|this| {
                    Ok::<_, Error>((
                        this.expr(&branch.cond, &boolean)?,
                        this.block(&branch.then_branch, want)?,
                    ))
                })?;
                let otherwise = branch.else_branch.as_ref().map(|(_, other)| &**other);
                Ok(Expr::branch(condition, then, *self.optional(otherwise, want, expr)?))
            }
            E::Let(test) => {
                self.unify(&boolean, want, test)?;
                let (value, ty) = self.infer(&test.expr)?;
                let (value, pattern) = self.bind(value, &test.pat, &ty)?;
                Ok(Expr::Let(value.into(), pattern))
            }
            E::Match(choice) => {
                choice.arms.iter().try_for_each(|arm| refuse_cfg(&arm.attrs))?;
                self.choice(
                    &choice.expr,
                    choice.arms.iter().map(|arm| (&arm.pat, &*arm.body)),
                    want,
                    choice.match_token.span,
                )
            }
            E::Loop(endless) => self.target(endless.label.as_ref(), want, true, |this, label| {
                Ok(Expr::Loop(
                    this.block(&endless.body, &Head::Tuple.bare())?.into(),
                    label,
                    endless.loop_token.span,
                ))
            }),
            E::While(repeat) => {
                self.unit(want, &repeat.while_token)?;
                self.target(repeat.label.as_ref(), &Head::Tuple.bare(), true, |this, label| {
                    let (condition, body) = (
                        this.expr(&repeat.cond, &boolean)?,
                        this.block(&repeat.body, &Head::Tuple.bare())?,
                    );
                    let round =
                        Expr::branch(condition, body, Expr::Break(Expr::UNIT.into(), label));
                    Ok(Expr::Loop(round.into(), label, repeat.while_token.span))
                })
            }
            E::Break(jump) => {
                let (label, ty) = self.find_target(jump.label.as_ref(), expr)?;
                Ok(Expr::Break(self.optional(jump.expr.as_deref(), &ty, expr)?, label))
            }
            E::Continue(jump) => Ok(Expr::Continue(self.find_target(jump.label.as_ref(), expr)?.0)),
            E::Return(jump) => Ok(Expr::Return(self.optional(
                jump.expr.as_deref(),
                &self.returns.clone(),
                expr,
            )?)),
            E::ForLoop(each) => {
                refuse(&each.for_token, "a `for` loop", "a `const fn` uses `while`")
            }
            E::Closure(_) => refuse(expr, "a closure", "write a `const fn` in the block"),
            E::Try(attempt) => {
                refuse(&attempt.question_token, "`?`", "a `const fn` uses `let ... else`")
            }
            E::Range(_) => refuse(expr, "a range as a value", "use its two ends, or `split_at`"),
            E::RawAddr(_) => refuse(expr, "a raw pointer", "use a reference"),
            _ => refuse(expr, "this kind of expression", "write it with what a `const fn` allows"),
        }
    }

    fn optional(&mut self, value: Option<&E>, want: &Ty, whole: &E) -> Result<Box<Expr>> {
        Ok(Box::new(match value {
            Some(value) => self.expr(value, want)?,
            None => self.unit(want, whole).map(|()| Expr::UNIT)?,
        }))
    }

    fn target(
        &mut self,
        name: Option<&syn::Label>,
        ty: &Ty,
        is_loop: bool,
        lower: impl FnOnce(&mut Self, Label) -> Result<Expr>,
    ) -> Result<Expr> {
        let label = Label(self.targets.len());
        self.targets.push(Target {
            name: name.map(|label| label.name.ident.clone()),
            label,
            ty: ty.clone(),
            is_loop,
        });
        self.computed = true;
        let lowered = self.scoped(|this| lower(this, label));
        self.targets.pop();
        lowered
    }

    fn find_target(&self, name: Option<&syn::Lifetime>, jump: &E) -> Result<(Label, Ty)> {
        let is_meant = |target: &&Target| {
            name.map_or(target.is_loop, |name| target.name.as_ref() == Some(&name.ident))
        };
        let target = self
            .targets
            .iter()
            .rfind(is_meant)
            .ok_or_else(|| Error::new_spanned(jump, "there is no such loop"))?;
        Ok((target.label, target.ty.clone()))
    }

    pub(super) fn choice<'e>(
        &mut self,
        scrutinee: &E,
        arms: impl Iterator<Item = (&'e syn::Pat, &'e E)>,
        want: &Ty,
        span: proc_macro2::Span,
    ) -> Result<Expr> {
        let (value, ty) = self.infer(scrutinee)?;
        let (mut lowered, mut borrows) = (Vec::new(), false);
        for (pattern, body) in arms {
            lowered.push(self.scoped(|this| {
                let (pattern, guard) = match pattern {
                    syn::Pat::Guard(guarded) => (&*guarded.pat, Some(&guarded.guard)),
                    _ => (pattern, None),
                };
                let lowered = this.pattern(pattern, &ty, &mut borrows)?;
                let patterns = match guard {
                    None => vec![lowered],
                    Some(_) => lowered.alternatives().unwrap_or_else(|| vec![lowered]),
                };
                let guard = guard.map(|guard| this.expr(guard, &Head::Bool.bare())).transpose()?;
                Ok::<_, Error>(Arm { patterns, guard, body: this.expr(body, want)? })
            })?);
        }
        let value =
            self.scrutinee(value, borrows, lowered.iter_mut().flat_map(|arm| &mut arm.patterns));
        Ok(Expr::Match(value.into(), lowered, span))
    }

    pub(super) fn block(&mut self, block: &syn::Block, want: &Ty) -> Result<Expr> {
        self.scoped(|this| {
            if block.stmts.iter().any(|statement| matches!(statement, Stmt::Item(_))) {
                this.env.scope = this.program.child_scope(this.env.scope);
                for statement in &block.stmts {
                    if let Stmt::Item(item) = statement {
                        this.program.declare(this.env.scope, item);
                    }
                }
            }
            // A block without a last expression is `()` or never ends. The replay has rustc tell which.
            this.computed |= !matches!(block.stmts.last(), Some(Stmt::Expr(_, None)));
            let mut steps = Vec::new();
            for (at, statement) in block.stmts.iter().enumerate() {
                let is_value = at + 1 == block.stmts.len()
                    && matches!(
                        statement,
                        Stmt::Expr(_, None) | Stmt::Macro(syn::StmtMacro { semi_token: None, .. })
                    );
                let ty = if is_value { want.clone() } else { this.types.fresh() };
                steps.push(match statement {
                    Stmt::Item(_) => continue,
                    Stmt::Local(local) => this.local(local)?,
                    Stmt::Expr(expr, _) => {
                        refuse_cfg(attributes(expr)).and_then(|()| this.expr(expr, &ty))?
                    }
                    Stmt::Macro(call) => {
                        refuse_cfg(&call.attrs).and_then(|()| this.macro_call(&call.mac, &ty))?
                    }
                });
            }
            Ok(if steps.len() == 1 { steps.remove(0) } else { Expr::Sequence(steps) })
        })
    }

    fn local(&mut self, local: &syn::Local) -> Result<Expr> {
        refuse_cfg(&local.attrs)?;
        let (pattern, ty) = match &local.pat {
            syn::Pat::Type(typed) => (&*typed.pat, self.ty(&typed.ty)?),
            pattern => (pattern, self.types.fresh()),
        };
        let Some(init) = &local.init else {
            return self.bind(Expr::UNIT, pattern, &ty).map(|_| Expr::UNIT);
        };
        let value = self.expr(&init.expr, &ty)?;
        let otherwise =
            init.diverge.as_ref().map(|(_, otherwise)| self.infer(otherwise)).transpose()?;
        let (value, pattern) = self.bind(value, pattern, &ty)?;
        let test = Expr::Let(value.into(), pattern);
        Ok(match otherwise {
            Some((otherwise, _)) => Expr::branch(test, Expr::UNIT, otherwise),
            None => test,
        })
    }
}
