//! The states of a table, which exist by being mentioned, and the patterns that match them.

use std::rc::Rc;

use fsm_interpreter::{Head, PathMeaning, Style, Ty, Value, plain};
use fsm_runtime::__private::Collect;
use syn::{Error, Expr, Pat, Result};

use super::names::Names;
use crate::build::{Builder, datum_of};
use crate::datum::{Datum, Variant};

/// Two states are equal only if Rust would say so, or if they are the same name of the table's own.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    /// A name that stands for no value.
    Label(Rc<str>),
    /// A number, a character, `bool` or a string.
    Scalar(Datum),
    Compound(Form, Vec<State>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    Tuple,
    Array,
    /// Also a struct.
    Variant {
        owner: Head,
        name: Rc<str>,
        style: Style,
    },
}

pub(super) enum Pattern {
    Any,
    Exact(State),
    /// The ends, the second with whether it is included.
    Range(Option<Datum>, Option<(Datum, bool)>),
    Or(Vec<Pattern>),
    Parts(Form, Vec<Pattern>),
}

/// A pattern with more alternatives than this names no states, and only matches those named elsewhere.
const MOST_LISTED: usize = 4096;

impl State {
    /// The state without the types of its variants.
    pub fn datum(&self) -> Datum {
        match self {
            Self::Label(name) => Datum::variant(name, Vec::new()),
            Self::Scalar(scalar) => scalar.clone(),
            Self::Compound(form, parts) => {
                let parts = parts.iter().map(Self::datum).collect_vec();
                match form.clone() {
                    Form::Tuple => Datum::Tuple(parts.into()),
                    Form::Array => Datum::Array(parts.into()),
                    Form::Variant { name, style, .. } => {
                        Datum::Variant(Variant { name, style, fields: parts }.into())
                    }
                }
            }
        }
    }
}

impl Pattern {
    pub fn matches(&self, state: &State) -> bool {
        match (self, state) {
            (Self::Any, _) => true,
            (Self::Exact(own), _) => own == state,
            (Self::Range(start, end), State::Scalar(scalar)) => {
                let comparable =
                    |bound: &Datum| std::mem::discriminant(bound) == std::mem::discriminant(scalar);
                let is_below =
                    |(end, included): &(Datum, bool)| scalar < end || (*included && scalar == end);
                start.as_ref().is_none_or(|start| comparable(start) && start <= scalar)
                    && end.as_ref().is_none_or(|end| comparable(&end.0) && is_below(end))
            }
            (Self::Or(cases), _) => cases.iter().any(|case| case.matches(state)),
            (Self::Parts(own, patterns), State::Compound(form, parts)) => {
                own == form
                    && patterns.len() == parts.len()
                    && patterns.iter().zip(parts).all(|(pattern, part)| pattern.matches(part))
            }
            _ => false,
        }
    }

    /// All states that match, if the pattern spells them out.
    pub fn listed(&self) -> Option<Vec<State>> {
        match self {
            Self::Exact(state) => Some(vec![state.clone()]),
            Self::Or(cases) => {
                let mut all = Vec::new();
                for case in cases {
                    all.append(&mut case.listed()?);
                }
                Some(all)
            }
            Self::Parts(form, patterns) => {
                let mut rows = vec![Vec::new()];
                for pattern in patterns {
                    let choices = pattern
                        .listed()
                        .filter(|choices| choices.len() * rows.len() <= MOST_LISTED)?;
                    let mut longer = Vec::new();
                    for row in &rows {
                        for choice in &choices {
                            let mut row = row.clone();
                            row.push(choice.clone());
                            longer.push(row);
                        }
                    }
                    rows = longer;
                }
                Some(rows.into_iter().map(|row| State::Compound(form.clone(), row)).collect_vec())
            }
            Self::Any | Self::Range(..) => None,
        }
    }
}

impl Builder<'_> {
    fn state_of_value(&mut self, value: &Value, ty: &Ty, names: &mut Names) -> Result<State> {
        let (form, types): (_, Vec<_>) = match (ty.head, ty.element()) {
            (_, Some(element)) => (Form::Array, vec![element.clone(); value.fields().len()]),
            (Head::Ref, _) => return self.state_of_value(value, &ty.args[0], names),
            (Head::Tuple, _) => (Form::Tuple, ty.args.to_vec()),
            (Head::Adt(_) | Head::Foreign(_), _) => {
                let shapes = self.program.shapes(ty)?;
                let Some(shape) = shapes.get(value.tag() as usize) else {
                    return Ok(State::Scalar(Datum::unit()));
                };
                names.add_variant(ty, shape);
                let (name, style) = (shape.name.clone(), shape.style.clone());
                let fields = shape.fields.iter().map(|(_, field)| field.clone()).collect_vec();
                (Form::Variant { owner: ty.head, name, style }, fields)
            }
            _ => {
                names.has_scalars = true;
                return datum_of(&mut self.program, value, ty).map(State::Scalar);
            }
        };
        let parts = value
            .fields()
            .iter()
            .zip(&types)
            .map(|(part, ty)| self.state_of_value(part, ty, names));
        Ok(State::Compound(form, parts.try_collect_vec()?))
    }

    fn evaluated_state(&mut self, expr: &Expr, names: &mut Names) -> Result<State> {
        let (value, ty) = self.constant(expr, None)?;
        self.state_of_value(&value, &ty, names)
    }

    /// The form of a struct or of a variant with fields, if the path names one.
    fn form_with_fields(&mut self, path: &syn::Path, names: &mut Names) -> Result<Option<Form>> {
        let Some(constructor) = self.program.constructor(self.scope, path, None) else {
            return Ok(None);
        };
        let shapes = self.program.shapes(&constructor.ty)?;
        let shape = &shapes[constructor.variant];
        if shape.style == Style::Unit {
            return Ok(None);
        }
        names.add_variant(&constructor.ty, shape);
        let (name, style) = (shape.name.clone(), shape.style.clone());
        Ok(Some(Form::Variant { owner: constructor.ty.head, name, style }))
    }

    fn named_state(&mut self, expr: &Expr, path: &syn::Path, names: &mut Names) -> Result<State> {
        let bare = path.get_ident();
        match (self.program.meaning(self.scope, path), bare) {
            (PathMeaning::Member(id, member), _) => {
                let value =
                    Value::Compound(self.program.foreign_variant(id, &member), Rc::default());
                self.state_of_value(&value, &Head::Foreign(id).bare(), names)
            }
            (PathMeaning::Nothing, Some(name)) => names.add_label(name, true),
            // `Ok` alone is no value either.
            (_, Some(name)) if self.form_with_fields(path, &mut Names::default())?.is_some() => {
                names.add_label(name, false)
            }
            (_, Some(name)) if name == "None" => {
                names.bare_none.get_or_insert_with(|| name.clone());
                self.evaluated_state(expr, names)
            }
            _ => self.evaluated_state(expr, names),
        }
    }

    pub(super) fn table_state(&mut self, expr: &Expr, names: &mut Names) -> Result<State> {
        let (form, parts) = match plain(expr) {
            Expr::Path(path) if path.qself.is_none() => {
                return self.named_state(expr, &path.path, names);
            }
            Expr::Tuple(tuple) => (Form::Tuple, &tuple.elems),
            Expr::Call(call) => {
                let form = match &*call.func {
                    Expr::Path(path) if path.path.is_ident("Some") => {
                        self.form_with_fields(&path.path, names)?
                    }
                    _ => None,
                };
                let Some(form) = form else { return self.evaluated_state(expr, names) };
                (form, &call.args)
            }
            literal @ Expr::Lit(_) => {
                (names.has_numbers, names.has_scalars) = (true, true);
                let Some(scalar) = Datum::from_expr(literal) else {
                    return self.evaluated_state(expr, names);
                };
                return Ok(State::Scalar(scalar));
            }
            Expr::Infer(_) => {
                let misplaced =
                    "`_` stands for the whole present state, and only as a row's target";
                return Err(Error::new_spanned(expr, misplaced));
            }
            _ => return self.evaluated_state(expr, names),
        };
        let parts = parts.iter().map(|part| self.table_state(part, names));
        Ok(State::Compound(form, parts.try_collect_vec()?))
    }

    pub(super) fn state_pattern(&mut self, pattern: &Pat, names: &mut Names) -> Result<Pattern> {
        let all = |this: &mut Self, parts: syn::punctuated::Iter<Pat>, names: &mut Names| {
            parts.map(|part| this.state_pattern(part, names)).try_collect_vec()
        };
        let exact: Expr = match pattern {
            Pat::Wild(_) => return Ok(Pattern::Any),
            Pat::Paren(inner) => return self.state_pattern(&inner.pat, names),
            Pat::Or(or) => return all(self, or.cases.iter(), names).map(Pattern::Or),
            Pat::Tuple(tuple) => {
                return Ok(Pattern::Parts(Form::Tuple, all(self, tuple.elems.iter(), names)?));
            }
            Pat::TupleStruct(variant) => {
                let unknown =
                    "the macro knows no such variant with fields; define its enum in this block";
                let form = self.form_with_fields(&variant.path, names)?;
                let form = form.ok_or_else(|| Error::new_spanned(&variant.path, unknown))?;
                return Ok(Pattern::Parts(form, all(self, variant.elems.iter(), names)?));
            }
            Pat::Range(range) => {
                let mut bound = |end: &Option<Box<Expr>>| {
                    let Some(end) = end else { return Ok(None) };
                    match self.datum(end, None)? {
                        scalar @ (Datum::Int(_) | Datum::Char(_) | Datum::Bool(_)) => {
                            Ok(Some(scalar))
                        }
                        _ => {
                            Err(Error::new_spanned(end, "a range runs over integers or characters"))
                        }
                    }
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
            }) => Expr::Path(syn::ExprPath {
                attrs: Vec::new(),
                qself: None,
                path: ident.clone().into(),
            }),
            _ => {
                let allowed =
                    "a state's pattern is made of names, integers, tuples, `_`, `|` and ranges";
                return Err(Error::new_spanned(pattern, allowed));
            }
        };
        self.table_state(&exact, names).map(Pattern::Exact)
    }
}
