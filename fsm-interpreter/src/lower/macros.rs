//! The standard macros that a `const fn` can use.

use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Error, Expr as E, Result, Token};

use super::{Lowerer, refuse};
use crate::ir::{Expr, Native};
use crate::{Head, IntTy, Ty, Value, prelude};

/// The arguments of `matches!`, with a guard as part of the pattern.
fn matches_arguments(input: ParseStream) -> Result<(E, syn::Pat)> {
    let value = input.parse()?;
    input.parse::<Token![,]>()?;
    let mut pattern = syn::Pat::parse_multi_with_leading_vert(input)?;
    if let Some(if_token) = input.parse()? {
        pattern = syn::Pat::Guard(syn::PatGuard {
            attrs: Vec::new(),
            pat: pattern.into(),
            if_token,
            guard: input.parse()?,
        });
    }
    input.parse::<Option<Token![,]>>()?;
    Ok((value, pattern))
}

impl Lowerer<'_> {
    pub(super) fn macro_call(&mut self, call: &syn::Macro, want: &Ty) -> Result<Expr> {
        let name = &call.path.segments[call.path.segments.len() - 1].ident;
        let arguments = || {
            call.parse_body_with(Punctuated::<E, Token![,]>::parse_terminated).map(Vec::from_iter)
        };
        self.computed = true;
        match &name.to_string()[..] {
            "matches" => {
                let (value, pattern) = call.parse_body_with(matches_arguments)?;
                self.unify(&Head::Bool.bare(), want, call)?;
                let (yes, no, rest): (E, E, _) =
                    (syn::parse_quote!(true), syn::parse_quote!(false), syn::parse_quote!(_));
                self.choice(&value, [(&pattern, &yes), (&rest, &no)].into_iter(), want, name.span())
            }
            "assert" | "debug_assert" => {
                self.unit(want, call)?;
                let arguments = arguments()?;
                let (condition, message) = arguments
                    .split_first()
                    .ok_or_else(|| Error::new_spanned(call, "expected a condition"))?;
                let default =
                    format!("assertion failed: {}", quote::ToTokens::to_token_stream(condition));
                Ok(Expr::branch(
                    self.expr(condition, &Head::Bool.bare())?,
                    Expr::UNIT,
                    self.panic(message, &default, name)?,
                ))
            }
            "panic" => self.panic(&arguments()?, "explicit panic", name),
            "unreachable" => self.panic(&arguments()?, "entered unreachable code", name),
            "todo" | "unimplemented" => self.panic(&arguments()?, "not implemented", name),
            "native" if self.env.scope == prelude::SCOPE => self.native(&arguments()?, want, call),
            "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => {
                refuse(name, &format!("`{name}!`"), "a `const fn` uses `assert!(a == b)`")
            }
            _ => refuse(name, &format!("`{name}!`"), "write what it expands to, or a `const fn`"),
        }
    }

    /// In a `const fn`, a message is a literal, or `"{}"` and a string.
    fn panic(&mut self, message: &[E], default: &str, name: &syn::Ident) -> Result<Expr> {
        let text = match message.last() {
            None => Expr::Constant(Value::bytes(default.as_bytes())),
            Some(E::Macro(_)) => Expr::Constant(Value::bytes(default.as_bytes())),
            Some(text) => self.expr(text, &Head::Ref.of([Head::Str.bare()]))?,
        };
        Ok(Expr::Panic(text.into(), name.span()))
    }

    fn native(&mut self, arguments: &[E], want: &Ty, call: &syn::Macro) -> Result<Expr> {
        let is = |name: &str| matches!(&arguments[0], E::Path(path) if path.path.is_ident(name));
        let native = match () {
            () if is("len") => {
                self.unify(&Ty::int(IntTy::USIZE), want, call).map(|()| Native::Len)?
            }
            () if is("part") => Native::Part,
            () if is("append") => Native::Append,
            () => Native::Retype,
        };
        let mut values = Vec::new();
        for argument in &arguments[1..] {
            values.push(self.infer(argument)?.0);
        }
        Ok(Expr::Native(native, values))
    }
}
