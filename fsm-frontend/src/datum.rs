//! The macro's own letter values. They print as the user's would, and an integer has no type, so that
//! it can take the one that its use calls for.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use fsm_interpreter::{IntTy, Shape, Style};
use fsm_runtime::__private::Collect;
use fsm_runtime::Digit;
use fsm_runtime::analysis::BigInt;
use fsm_runtime::formats::Notation;
use syn::punctuated::Punctuated;

/// Any value of an integer type, in numeric order.
#[derive(Clone, Copy)]
pub struct Int {
    above_i128: bool,
    bits: i128,
    /// How it prints. That makes no difference to which number it is.
    notation: Notation,
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.above_i128, self.bits).cmp(&(other.above_i128, other.bits))
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Self) -> bool {
        self.bits == other.bits && self.above_i128 == other.above_i128
    }
}

impl Eq for Int {}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Datum {
    Int(Int),
    Bool(bool),
    Char(char),
    Text(Rc<str>),
    Tuple(Rc<[Datum]>),
    Array(Rc<[Datum]>),
    /// Also a struct, and a table's named state.
    Variant(Rc<Variant>),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Variant {
    pub name: Rc<str>,
    pub style: Style,
    pub fields: Vec<Datum>,
}

impl Int {
    pub fn new(bits: i128, ty: IntTy) -> Self {
        Self { above_i128: ty.is_u128() && bits < 0, bits, notation: Notation::Decimal }
    }

    /// The interpreter's value, if the number fits `ty`.
    pub fn as_type(self, ty: IntTy) -> Option<i128> {
        (Self::new(ty.wrap(self.bits), ty) == self).then_some(self.bits)
    }

    pub fn exact(self) -> BigInt {
        if self.above_i128 { (self.bits as u128).into() } else { self.bits.into() }
    }

    pub fn successor(self) -> Option<Self> {
        let (bits, carried) = self.bits.overflowing_add(1);
        (!self.above_i128 || bits != 0).then_some(Self {
            above_i128: self.above_i128 || carried,
            bits,
            ..self
        })
    }
}

impl Datum {
    pub fn has_fields(&self) -> bool {
        match self {
            Self::Tuple(fields) | Self::Array(fields) => !fields.is_empty(),
            Self::Variant(variant) => !variant.fields.is_empty(),
            Self::Int(_) | Self::Bool(_) | Self::Char(_) | Self::Text(_) => false,
        }
    }

    /// The parts of a tuple, or else the letter alone.
    pub fn parts(&self) -> &[Self] {
        if let Self::Tuple(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn unit() -> Self {
        Self::Tuple(Rc::new([]))
    }

    pub fn int(value: impl Into<i128>) -> Self {
        Self::Int(Int::new(value.into(), IntTy::I128))
    }

    pub fn variant(name: &str, fields: Vec<Self>) -> Self {
        let style = if fields.is_empty() { Style::Unit } else { Style::Tuple };
        Self::Variant(Variant { name: name.into(), style, fields }.into())
    }

    pub fn of_shape(shape: &Shape, fields: Vec<Self>) -> Self {
        let (name, style) = (shape.name.clone(), shape.style.clone());
        Self::Variant(Variant { name, style, fields }.into())
    }

    pub fn option(inner: Option<Self>) -> Self {
        Self::variant(
            if inner.is_some() { "Some" } else { "None" },
            inner.into_iter().collect_vec(),
        )
    }

    /// The number, if this is one that fits `T`.
    pub fn number<T: TryFrom<i128>>(&self) -> Option<T> {
        let Self::Int(int) = self else { return None };
        int.as_type(IntTy::I128)?.try_into().ok()
    }

    /// The same letter, which prints in this notation if it is an integer.
    pub fn in_notation(&self, notation: Notation) -> Self {
        match *self {
            Self::Int(int) => Self::Int(Int { notation, ..int }),
            _ => self.clone(),
        }
    }

    /// The notation that an integer prints in.
    pub fn notation(&self) -> Notation {
        if let Self::Int(int) = self { int.notation } else { Notation::Decimal }
    }

    /// The next integer or character.
    pub fn successor(&self) -> Option<Self> {
        match self {
            Self::Int(int) => int.successor().map(Self::Int),
            Self::Char(letter) => (*letter..=char::MAX).nth(1).map(Self::Char),
            Self::Bool(false) => Some(Self::Bool(true)),
            _ => None,
        }
    }

    /// The integer or character before this one.
    pub fn predecessor(&self) -> Option<Self> {
        match *self {
            Self::Int(int @ Int { above_i128, bits, .. }) => {
                let (bits, borrowed) = bits.overflowing_sub(1);
                let below = Int { above_i128: above_i128 && !borrowed, bits, ..int };
                (above_i128 || !borrowed).then_some(Self::Int(below))
            }
            Self::Char(letter) => ('\0'..letter).next_back().map(Self::Char),
            Self::Bool(true) => Some(Self::Bool(false)),
            _ => None,
        }
    }

    /// How many letters there are from this one to `last`, both included, if a `u128` holds that.
    pub fn count_to(&self, last: &Self) -> Option<u128> {
        match (self, last) {
            (Self::Int(first), Self::Int(last)) => {
                (last.exact() - first.exact() + 1u8).try_into().ok()
            }
            (Self::Char(first), Self::Char(last)) => Some((*first..=*last).size_hint().0 as u128),
            _ => Some(1 + u128::from(self != last)),
        }
    }

    /// What `Default` gives for the datum's type, if that is clear.
    pub fn zero(&self) -> Option<Self> {
        let all = |parts: &[Self]| parts.iter().map(Self::zero).collect_some().map(Rc::from);
        match self {
            Self::Int(_) => Some(Self::int(0)),
            Self::Bool(_) => Some(Self::Bool(false)),
            Self::Char(_) => Some(Self::Char('\0')),
            Self::Tuple(parts) => all(parts).map(Self::Tuple),
            Self::Array(parts) => all(parts).map(Self::Array),
            Self::Variant(variant) if matches!(&*variant.name, "Some" | "None") => {
                Some(Self::option(None))
            }
            _ => None,
        }
    }

    /// Reads what `Debug` prints.
    pub fn from_expr(expr: &syn::Expr) -> Option<Self> {
        fn all(parts: &Punctuated<syn::Expr, syn::Token![,]>) -> Option<Vec<Datum>> {
            parts.iter().map(Datum::from_expr).collect_some()
        }
        let name = |path: &syn::Path| path.segments.last().map(|segment| segment.ident.to_string());
        let number = |digits: &str| {
            let large = || {
                digits.parse::<u128>().ok().map(|value| {
                    Self::Int(Int { above_i128: true, ..Int::new(value as i128, IntTy::I128) })
                })
            };
            digits.parse::<i128>().ok().map(Self::int).or_else(large)
        };
        match fsm_interpreter::plain(expr) {
            syn::Expr::Lit(literal) => match &literal.lit {
                syn::Lit::Int(int) => number(int.base10_digits()),
                syn::Lit::Bool(truth) => Some(Self::Bool(truth.value)),
                syn::Lit::Char(letter) => Some(Self::Char(letter.value())),
                syn::Lit::Byte(byte) => Some(Self::int(byte.value())),
                _ => None,
            },
            syn::Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. }) => {
                number(&format!("-{:?}", Self::from_expr(expr)?))
            }
            syn::Expr::Tuple(tuple) => Some(Self::Tuple(all(&tuple.elems)?.into())),
            syn::Expr::Array(array) => Some(Self::Array(all(&array.elems)?.into())),
            syn::Expr::Path(path) => Some(Self::variant(&name(&path.path)?, vec![])),
            syn::Expr::Call(call) => {
                let syn::Expr::Path(path) = &*call.func else { return None };
                Some(Self::variant(&name(&path.path)?, all(&call.args)?))
            }
            syn::Expr::Struct(record) => {
                let (mut names, mut fields) = (Vec::new(), Vec::new());
                for field in &record.fields {
                    names.push(quote::ToTokens::to_token_stream(&field.member).to_string());
                    fields.push(Self::from_expr(&field.expr)?);
                }
                Some(Self::Variant(
                    Variant {
                        name: name(&record.path)?.into(),
                        style: Style::Named(names.into()),
                        fields,
                    }
                    .into(),
                ))
            }
            _ => None,
        }
    }

    pub fn from_text(text: &str) -> Option<Self> {
        // Brackets nested more deeply than any letter's would overflow the parser's stack.
        Self::from_expr(&syn::parse_str(Some(text).filter(|text| text.len() < 256)?).ok()?)
    }
}

impl fmt::Debug for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, fields) = match self {
            Self::Int(Int { above_i128: true, bits, .. }) => return (*bits as u128).fmt(f),
            Self::Int(int) => return f.write_str(&int.notation.literal(int.bits)),
            Self::Bool(truth) => return truth.fmt(f),
            Self::Char(letter) => return letter.fmt(f),
            Self::Text(text) => return text.fmt(f),
            Self::Array(parts) => return parts.fmt(f),
            Self::Tuple(parts) if parts.is_empty() => return f.write_str("()"),
            Self::Tuple(parts) => ("", &parts[..]),
            Self::Variant(variant) => match &variant.style {
                Style::Named(names) => {
                    let mut record = f.debug_struct(&variant.name);
                    names
                        .iter()
                        .zip(&variant.fields)
                        .for_each(|(name, field)| _ = record.field(name, field));
                    return record.finish();
                }
                _ => (&*variant.name, &variant.fields[..]),
            },
        };
        let mut tuple = f.debug_tuple(name);
        for field in fields {
            _ = tuple.field(field);
        }
        tuple.finish()
    }
}

impl Digit for Datum {
    fn rows(&self) -> Option<Vec<Option<BigInt>>> {
        Self::rows_of_each(std::slice::from_ref(self)).pop()?
    }

    fn rows_of_each(letters: &[Self]) -> Vec<Option<Vec<Option<BigInt>>>> {
        let mut shape = RowShape::default();
        for letter in letters {
            shape.widen(letter);
        }
        letters.iter().map(|letter| shape.rows(letter)).collect_vec()
    }
}

/// How the tuples of an alphabet are nested, which tells for how many rows a `None` stands.
#[derive(Default)]
struct RowShape {
    /// `None` for a single digit.
    parts: Option<Vec<RowShape>>,
}

impl RowShape {
    /// Takes in the tuples that `letter` has.
    fn widen(&mut self, letter: &Datum) {
        match letter {
            Datum::Tuple(fields) | Datum::Array(fields) => {
                let parts = self.parts.get_or_insert_default();
                for (at, field) in fields.iter().enumerate() {
                    if at == parts.len() {
                        parts.push(Self::default());
                    }
                    parts[at].widen(field);
                }
            }
            Datum::Variant(variant) => variant.fields.iter().for_each(|inner| self.widen(inner)),
            _ => {}
        }
    }

    fn width(&self) -> usize {
        self.parts.as_ref().map_or(1, |parts| parts.iter().map(Self::width).sum())
    }

    /// The digits of a letter that has been taken in, or `None` if it is not a number.
    fn rows(&self, letter: &Datum) -> Option<Vec<Option<BigInt>>> {
        match letter {
            Datum::Int(Int { above_i128: true, bits, .. }) => (*bits as u128).rows(),
            Datum::Int(int) => int.bits.rows(),
            Datum::Bool(truth) => truth.rows(),
            Datum::Tuple(fields) | Datum::Array(fields) => {
                let mut rows = Vec::new();
                for (part, field) in
                    self.parts.as_deref().unwrap_or_default().iter().zip(fields.iter())
                {
                    rows.append(&mut part.rows(field)?);
                }
                Some(rows)
            }
            Datum::Variant(variant) => match (&*variant.name, &variant.fields[..]) {
                ("Some", [inner]) => self.rows(inner),
                ("None", []) => Some(vec![None; self.width()]),
                _ => None,
            },
            _ => None,
        }
    }
}

/// Runs of consecutive letters, each by its first and last.
pub fn runs<'a>(letters: impl IntoIterator<Item = &'a Datum>) -> Vec<(&'a Datum, &'a Datum)> {
    let mut runs: Vec<(&Datum, &Datum)> = Vec::new();
    for letter in letters {
        match runs.last_mut() {
            Some((_, last))
                if !matches!(letter, Datum::Bool(_))
                    && last.successor().as_ref() == Some(letter) =>
            {
                *last = letter
            }
            _ => runs.push((letter, letter)),
        }
    }
    runs
}

/// A set of letters for a message, with ranges and cut short if it is long.
pub fn show_letters<'a>(letters: impl IntoIterator<Item = &'a Datum>) -> String {
    let show = |(first, last)| {
        if first == last { format!("{first:?}") } else { format!("{first:?}..={last:?}") }
    };
    let parts = runs(letters).into_iter().map(show).collect_vec();
    if parts.len() > 20 {
        return format!("{}, ..., {}", parts[..12].join(", "), parts[parts.len() - 4..].join(", "));
    }
    parts.join(", ")
}

/// The first place of each letter.
pub fn places(letters: &[Datum]) -> BTreeMap<&Datum, usize> {
    let mut places = BTreeMap::new();
    for (place, letter) in letters.iter().enumerate() {
        places.entry(letter).or_insert(place);
    }
    places
}
