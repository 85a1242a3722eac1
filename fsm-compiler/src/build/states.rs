//! The states of a table: names, integers and tuples, which exist by being mentioned.

use quote::quote;
use syn::{Error, Expr, Pat, Result};

use super::Builder;
use super::names::Names;
use crate::datum::Datum;
use crate::parse::plain;

pub(super) enum Pattern {
    Any,
    Exact(Datum),
    /// The ends, the second with whether it is included.
    Range(Option<Datum>, Option<(Datum, bool)>),
    Or(Vec<Pattern>),
    /// A tuple, or the named variant.
    Parts(Option<String>, Vec<Pattern>),
}

impl Pattern {
    pub fn matches(&self, state: &Datum) -> bool {
        let all = |parts: &[Self], fields: &[Datum]| {
            parts.len() == fields.len() && parts.iter().zip(fields).all(|(p, f)| p.matches(f))
        };
        match (self, state) {
            (Self::Any, _) => true,
            (Self::Exact(own), _) => own == state,
            (Self::Range(start, end), _) => {
                let comparable =
                    |bound: &Datum| std::mem::discriminant(bound) == std::mem::discriminant(state);
                start.as_ref().is_none_or(|start| comparable(start) && start <= state)
                    && end.as_ref().is_none_or(|(end, included)| {
                        comparable(end) && (state < end || (*included && state == end))
                    })
            }
            (Self::Or(cases), _) => cases.iter().any(|case| case.matches(state)),
            (Self::Parts(None, parts), Datum::Tuple(fields)) => all(parts, fields),
            (Self::Parts(Some(name), parts), Datum::Variant(variant)) => {
                **name == *variant.name && all(parts, &variant.fields)
            }
            _ => false,
        }
    }

    /// All states that match, if the pattern spells them out.
    pub fn listed(&self) -> Option<Vec<Datum>> {
        match self {
            Self::Exact(state) => Some(vec![state.clone()]),
            Self::Or(cases) => {
                Some(cases.iter().map(Self::listed).collect::<Option<Vec<_>>>()?.concat())
            }
            Self::Parts(name, parts) => {
                let mut rows = vec![Vec::new()];
                for part in parts {
                    let choices =
                        part.listed().filter(|choices| choices.len() * rows.len() <= 4096)?;
                    rows = rows
                        .iter()
                        .flat_map(|row| {
                            choices
                                .iter()
                                .map(move |c| [&row[..], std::slice::from_ref(c)].concat())
                        })
                        .collect();
                }
                Some(rows.into_iter().map(|row| compound(name.as_deref(), row)).collect())
            }
            Self::Any | Self::Range(..) => None,
        }
    }
}

fn compound(name: Option<&str>, parts: Vec<Datum>) -> Datum {
    match name {
        Some(name) => Datum::variant(name, parts),
        None => Datum::Tuple(parts.into()),
    }
}

impl Builder<'_> {
    fn state_name_of(&mut self, path: &syn::Path, names: &mut Names) -> Result<String> {
        let last = &path.segments[path.segments.len() - 1].ident;
        if path.segments.len() > 1 {
            // rustc checks the spelling of an enum's variant.
            self.mention(&quote!(let _ = #path;));
            names.add_variant(path);
        } else {
            names.add(last)?;
        }
        Ok(last.to_string())
    }

    pub(super) fn table_state(&mut self, expr: &Expr, names: &mut Names) -> Result<Datum> {
        let (name, parts) = match plain(expr) {
            Expr::Path(path)
                if path.qself.is_none() && !self.program.is_constant(self.scope, &path.path) =>
            {
                return Ok(Datum::variant(&self.state_name_of(&path.path, names)?, vec![]));
            }
            Expr::Tuple(tuple) => (None, &tuple.elems),
            Expr::Call(call) if matches!(&*call.func, Expr::Path(path) if path.path.is_ident("Some")) => {
                (Some("Some"), &call.args)
            }
            literal @ Expr::Lit(_) => {
                names.has_numbers = true;
                return Datum::from_expr(literal).map_or_else(|| self.datum(literal, None), Ok);
            }
            Expr::Infer(_) => {
                return Err(Error::new_spanned(
                    expr,
                    "`_` stands for the whole present state, and only as a row's target",
                ));
            }
            _ => return self.datum(expr, None),
        };
        Ok(compound(
            name,
            parts.iter().map(|part| self.table_state(part, names)).collect::<Result<_>>()?,
        ))
    }

    pub(super) fn state_pattern(&mut self, pattern: &Pat, names: &mut Names) -> Result<Pattern> {
        let mut all = |this: &mut Self, parts: &mut dyn Iterator<Item = &Pat>| {
            parts.map(|part| this.state_pattern(part, names)).collect::<Result<_>>()
        };
        let exact: Expr = match pattern {
            Pat::Wild(_) => return Ok(Pattern::Any),
            Pat::Paren(inner) => return self.state_pattern(&inner.pat, names),
            Pat::Or(or) => return all(self, &mut or.cases.iter()).map(Pattern::Or),
            Pat::Tuple(tuple) => {
                return Ok(Pattern::Parts(None, all(self, &mut tuple.elems.iter())?));
            }
            Pat::TupleStruct(variant) => {
                let name = variant.path.segments.last().map(|segment| segment.ident.to_string());
                return Ok(Pattern::Parts(name, all(self, &mut variant.elems.iter())?));
            }
            Pat::Range(range) => {
                let mut bound = |end: &Option<Box<Expr>>| {
                    end.as_ref().map(|end| self.datum(end, None)).transpose()
                };
                let included = matches!(range.limits, syn::RangeLimits::Closed(_));
                return Ok(Pattern::Range(
                    bound(&range.start)?,
                    bound(&range.end)?.map(|end| (end, included)),
                ));
            }
            Pat::Lit(literal) => Expr::Lit(literal.clone()),
            Pat::Path(path) => Expr::Path(path.clone()),
            Pat::Ident(syn::PatIdent {
                ident,
                subpat: None,
                by_ref: None,
                mutability: None,
                ..
            }) => syn::parse_quote!(#ident),
            _ => {
                return Err(Error::new_spanned(
                    pattern,
                    "a state's pattern is made of names, integers, tuples, `_`, `|` and ranges",
                ));
            }
        };
        self.table_state(&exact, names).map(Pattern::Exact)
    }
}
