//! The types of letters, and the check that letters which meet have the same one.
//!
//! A [`Datum`] knows its variant only by name. That is enough because the letters of one alphabet, and
//! of any two that are compared or combined, have been shown to have one type.

use std::fmt;
use std::rc::Rc;

use fsm_interpreter::{Head, Ty};
use fsm_runtime::__private::Collect;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, Result, spanned::Spanned};

use super::Builder;
use crate::datum::Datum;
use crate::replay::confirm::{self, TypeWitness};

#[derive(Clone)]
pub enum LetterType {
    /// Nothing is known: there are no letters, or they are a file's symbols or a table's own names.
    Any,
    /// Integers of all types are compatible.
    Integer,
    Bool,
    Char,
    Text,
    Tuple(Vec<Self>),
    Array(Box<Self>, usize),
    Option(Box<Self>),
    Named(Rc<NamedType>),
}

/// A struct or an enum.
pub struct NamedType {
    /// `None` for the letters of an imported machine, whose type only rustc knows.
    head: Option<Head>,
    arguments: Vec<LetterType>,
    shown: String,
    witness: TypeWitness,
}

/// A word or an alphabet.
#[derive(Clone)]
pub struct Letters {
    pub letters: Vec<Datum>,
    pub ty: LetterType,
}

/// Two types that are taken to be one, although the macro cannot see that they are.
type Guess = [Rc<NamedType>; 2];

impl LetterType {
    /// As much as the letters themselves tell. `named` gives the type of the enum at a place in a
    /// letter, from the code that leads to that place.
    fn told_by(letters: &[Datum], named: &dyn Fn(TokenStream) -> Self) -> Self {
        fn of(
            letter: &Datum,
            place: TokenStream,
            named: &dyn Fn(TokenStream) -> LetterType,
        ) -> LetterType {
            match letter {
                Datum::Int(_) => LetterType::Integer,
                Datum::Bool(_) => LetterType::Bool,
                Datum::Char(_) => LetterType::Char,
                Datum::Text(_) => LetterType::Text,
                Datum::Tuple(parts) => {
                    let fields = (0..parts.len()).map(syn::Index::from);
                    let part = |(part, field)| of(part, quote!(#place.#field), named);
                    LetterType::Tuple(parts.iter().zip(fields).map(part).collect_vec())
                }
                Datum::Array(parts) => {
                    let first = parts.first().map(|first| of(first, quote!(#place[0]), named));
                    LetterType::Array(first.unwrap_or(LetterType::Any).into(), parts.len())
                }
                Datum::Variant(variant) => match (&*variant.name, &variant.fields[..]) {
                    ("Some", [inner]) => {
                        LetterType::Option(of(inner, quote!(#place.unwrap()), named).into())
                    }
                    // Any enum may have a variant of this name.
                    ("None", []) => LetterType::Any,
                    _ => named(place),
                },
            }
        }
        let mut ty = Self::Any;
        for letter in letters {
            let plain = matches!(
                (&ty, letter),
                (Self::Integer, Datum::Int(_)) | (Self::Char, Datum::Char(_))
            );
            if !plain {
                match ty.unify(&of(letter, TokenStream::new(), named), &mut Vec::new()) {
                    Some(both) => ty = both,
                    None => return Self::Any,
                }
            }
        }
        ty
    }

    /// The type of a generator's or a file's letters.
    pub fn of_untyped(letters: &[Datum]) -> Self {
        Self::told_by(letters, &|_| Self::Any)
    }

    /// The type of an imported machine's letters, which rustc knows as `whole`.
    pub fn of_imported(letters: &[Datum], whole: &TokenStream, shown: &str) -> Self {
        let named = |place| {
            let witness = TypeWitness { whole: whole.clone(), place };
            let shown = shown.to_owned();
            Self::Named(NamedType { head: None, arguments: Vec::new(), shown, witness }.into())
        };
        match Self::told_by(letters, &named) {
            Self::Any if !letters.is_empty() => named(TokenStream::new()),
            told => told,
        }
    }

    /// The type that has the letters of both, if there can be one.
    fn unify(&self, other: &Self, guesses: &mut Vec<Guess>) -> Option<Self> {
        let mut all = |left: &[Self], right: &[Self]| {
            let pairs = left.iter().zip(right).map(|(left, right)| left.unify(right, guesses));
            pairs.collect_some().filter(|_| left.len() == right.len())
        };
        Some(match (self, other) {
            (Self::Any, known) | (known, Self::Any) => known.clone(),
            (Self::Integer, Self::Integer)
            | (Self::Bool, Self::Bool)
            | (Self::Char, Self::Char)
            | (Self::Text, Self::Text) => self.clone(),
            (Self::Tuple(left), Self::Tuple(right)) => Self::Tuple(all(left, right)?),
            (Self::Array(left, len), Self::Array(right, other_len)) if len == other_len => {
                Self::Array(left.unify(right, guesses)?.into(), *len)
            }
            (Self::Option(left), Self::Option(right)) => {
                Self::Option(left.unify(right, guesses)?.into())
            }
            (Self::Named(left), Self::Named(right)) => {
                match (left.head, right.head) {
                    (Some(one), Some(other)) if one == other => {
                        all(&left.arguments, &right.arguments)?;
                    }
                    (Some(Head::Adt(_)), Some(Head::Adt(_))) => return None,
                    _ => guesses.push([left.clone(), right.clone()]),
                }
                if left.head.is_some() { self.clone() } else { other.clone() }
            }
            _ => return None,
        })
    }

    fn is_foreign(&self) -> bool {
        matches!(self, Self::Named(named) if matches!(named.head, Some(Head::Foreign(_))))
    }
}

impl fmt::Display for LetterType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => f.write_str("_"),
            Self::Integer => f.write_str("{integer}"),
            Self::Bool => f.write_str("bool"),
            Self::Char => f.write_str("char"),
            Self::Text => f.write_str("&str"),
            Self::Tuple(parts) => {
                let parts = parts.iter().map(Self::to_string).collect_vec();
                write!(f, "({})", parts.join(", "))
            }
            Self::Array(element, len) => write!(f, "[{element}; {len}]"),
            Self::Option(inner) => write!(f, "Option<{inner}>"),
            Self::Named(named) => f.write_str(&named.shown),
        }
    }
}

fn mismatch(expected: &LetterType, found: &LetterType, at: &dyn ToTokens) -> Error {
    let advice = match (expected, found) {
        (LetterType::Integer, LetterType::Char) => "; bytes are written `b'a'` and `b\"ab\"`",
        (LetterType::Char, LetterType::Integer) => "; characters are written `'a'` and `\"ab\"`",
        (LetterType::Named(_), LetterType::Named(_)) => "",
        _ if expected.is_foreign() || found.is_foreign() => {
            "; the macro takes a type from outside the block for an enum, so move an alias or a constant into the block"
        }
        _ => "",
    };
    let message =
        format!("mismatched letter types: expected `{expected}`, found `{found}`{advice}");
    Error::new_spanned(at, message)
}

impl Builder<'_> {
    pub(super) fn letter_type(&self, ty: &Ty) -> LetterType {
        let arguments = || ty.args.iter().map(|argument| self.letter_type(argument));
        match (ty.head, &ty.args[..]) {
            (Head::Int(_), _) => LetterType::Integer,
            (Head::Bool, _) => LetterType::Bool,
            (Head::Char, _) => LetterType::Char,
            (Head::Str, _) => LetterType::Text,
            (Head::Tuple, _) => LetterType::Tuple(arguments().collect_vec()),
            (Head::Ref, [target]) => self.letter_type(target),
            (Head::Array, [element, Ty { head: Head::Const(len), .. }]) => {
                LetterType::Array(self.letter_type(element).into(), *len as usize)
            }
            (_, [inner]) if ty.option_of().is_some() => {
                LetterType::Option(self.letter_type(inner).into())
            }
            (Head::Adt(_) | Head::Foreign(_), arguments) => {
                // Inference gives `()` for an argument that nothing tells.
                let argument =
                    |ty: &Ty| if ty.is_unit() { LetterType::Any } else { self.letter_type(ty) };
                let whole = self.program.type_tokens(ty, self.runtime);
                LetterType::Named(Rc::new(NamedType {
                    head: Some(ty.head),
                    arguments: arguments.iter().map(argument).collect_vec(),
                    shown: self.program.show(ty),
                    witness: TypeWitness { whole, place: TokenStream::new() },
                }))
            }
            _ => LetterType::Any,
        }
    }

    /// The type of a letter whose Rust type was inferred, so that a `None` may be of any `Option`.
    pub(super) fn inferred_letter_type(&self, letter: &Datum, ty: &Ty) -> LetterType {
        match (letter, ty.option_of()) {
            (Datum::Tuple(parts), _) if ty.head == Head::Tuple => {
                let part = |(part, ty)| self.inferred_letter_type(part, ty);
                LetterType::Tuple(parts.iter().zip(ty.args.iter()).map(part).collect_vec())
            }
            (Datum::Variant(variant), Some(inner)) => {
                LetterType::Option(Box::new(match variant.fields.first() {
                    Some(field) => self.inferred_letter_type(field, inner),
                    None if inner.is_unit() => LetterType::Any,
                    None => self.letter_type(inner),
                }))
            }
            _ => self.letter_type(ty),
        }
    }

    /// The type of two kinds of letters that meet, or an error at the second. Where the macro cannot
    /// tell, as for an enum from outside, rustc is asked.
    pub(super) fn agree(
        &mut self,
        expected: &LetterType,
        found: &LetterType,
        at: &dyn ToTokens,
    ) -> Result<LetterType> {
        let mut guesses = Vec::new();
        let both = expected.unify(found, &mut guesses);
        for [expected, found] in guesses.iter().filter(|_| both.is_some()) {
            let check = confirm::same_type(&expected.witness, &found.witness, at.span());
            self.evidence.confirm(check);
            for head in [expected.head, found.head] {
                if let Some(Head::Foreign(id)) = head {
                    self.evidence.require_true_variants(id);
                }
            }
        }
        both.ok_or_else(|| mismatch(expected, found, at))
    }
}
