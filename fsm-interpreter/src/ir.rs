//! A function after type inference: names are numbers, and each operation knows its type.

use std::cell::Cell;
use std::cmp::Ordering;
use std::rc::Rc;

use proc_macro2::{Ident, Span};

use super::int::{IntTy, Op};
use super::int_methods::IntMethod;
use super::items::FunctionId;
use super::{Ty, Value};

/// A function or constant with all its generic arguments.
#[derive(Clone, Copy)]
pub struct InstanceId(pub(super) usize);

pub struct Instance {
    /// `None` for a snippet, which is lowered at once.
    pub source: Option<(FunctionId, Vec<Ty>)>,
    pub state: State,
}

#[derive(Clone)]
pub enum State {
    Unlowered,
    Ready(Rc<Body>),
    /// A constant that is being evaluated.
    Busy,
    Evaluated(Value),
    Failed(syn::Error),
}

pub struct Body {
    pub params: Vec<Pat>,
    pub slots: usize,
    pub expr: Expr,
    pub is_constant: bool,
    /// Faults in the prelude are reported at the user's call.
    pub in_prelude: bool,
}

/// A variable, by its place in the function's frame.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

/// A loop or labelled block.
#[derive(Clone, Copy, PartialEq)]
pub struct Label(pub usize);

/// Filled in when inference has seen the whole function.
pub type Late<T> = Rc<Cell<T>>;

#[derive(Clone, Copy)]
pub enum Binary {
    Arithmetic(Op),
    Bits(fn(i128, i128) -> i128),
    Compare(fn(Ordering) -> bool),
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub kind: Binary,
    pub span: Span,
}

/// What the prelude cannot say in Rust.
#[derive(Clone, Copy)]
pub enum Native {
    Len,
    /// Of a slice or a mutable reference to one, and two bounds.
    Part,
    Append,
    /// Gives its argument, at another type.
    Retype,
}

pub enum Expr {
    Constant(Value),
    Local(Slot),
    Field(Box<Expr>, usize),
    Index(Box<[Expr; 2]>, Span),
    /// Of a mutable reference.
    Deref(Box<Expr>),
    /// Borrows a place, or else the value after putting it in the slot.
    BorrowMut(Box<Expr>, Slot),
    Build(u32, Vec<Expr>),
    /// A struct: the number of its fields, those given in the order written, and the rest.
    Record(u32, usize, Vec<(usize, Expr)>, Option<Box<Expr>>),
    Repeat(Box<Expr>, Late<usize>, Span),
    Not(Box<Expr>, Late<IntTy>),
    Negate(Box<Expr>, Late<IntTy>, Span),
    Binary(Box<[Expr; 2]>, Operator, Late<IntTy>),
    Cast(Box<Expr>, Late<IntTy>),
    Discriminant(Box<Expr>, Vec<i128>),
    Assign(Box<[Expr; 2]>),
    Update(Box<[Expr; 2]>, Operator, Late<IntTy>),
    Sequence(Vec<Expr>),
    If(Box<[Expr; 3]>),
    /// Whether the value matches; binds the pattern's variables.
    Let(Box<Expr>, Pat),
    Match(Box<Expr>, Vec<Arm>, Span),
    Loop(Box<Expr>, Label, Span),
    Labelled(Box<Expr>, Label),
    Break(Box<Expr>, Label),
    Continue(Label),
    Return(Box<Expr>),
    Call(Late<InstanceId>, Vec<Expr>, Span),
    IntCall(IntMethod, Vec<Expr>, Ident),
    Native(Native, Vec<Expr>),
    /// Of a string.
    Panic(Box<Expr>, Span),
}

pub struct Arm {
    /// The guard is tried after each of these that matches.
    pub patterns: Vec<Pat>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone)]
pub enum Pat {
    Any,
    Bind(Slot),
    BindMut(Slot),
    Equal(Value),
    /// The start, and the end with whether it is included.
    Range(Option<i128>, Option<(i128, bool)>, Late<IntTy>),
    /// The variant, and patterns for some fields.
    Fields(u32, Vec<(usize, Pat)>),
    /// The elements, one of which may stand for any number of them.
    Slice(Vec<Pat>, Option<usize>),
    /// Through a mutable reference.
    Deref(Box<Pat>),
    All(Vec<Pat>),
    Or(Vec<Pat>),
}

impl Expr {
    pub const UNIT: Self = Self::Constant(Value::Unit);

    pub fn int(value: i128) -> Self {
        Self::Constant(Value::Int(value))
    }

    pub fn branch(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::If(Box::new([condition, then, otherwise]))
    }

    pub fn is_place(&self) -> bool {
        match self {
            Self::Local(_) | Self::Deref(_) => true,
            Self::Field(base, _) => base.is_place(),
            Self::Index(parts, _) => parts[0].is_place(),
            _ => false,
        }
    }
}

impl Pat {
    /// The pattern as a list of patterns without alternatives, in the order that rustc tries them.
    /// `None` if there are very many.
    pub fn alternatives(&self) -> Option<Vec<Self>> {
        fn combine(parts: &[Pat], join: &dyn Fn(Vec<Pat>) -> Pat) -> Option<Vec<Pat>> {
            let mut rows = vec![Vec::new()];
            for part in parts {
                let choices =
                    part.alternatives().filter(|choices| choices.len() * rows.len() <= 1024)?;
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
            let mut joined = Vec::new();
            for row in rows {
                joined.push(join(row));
            }
            Some(joined)
        }
        match self {
            Self::Or(cases) => {
                let mut all = Vec::new();
                for case in cases {
                    all.append(&mut case.alternatives()?);
                }
                Some(all)
            }
            Self::All(parts) => combine(parts, &Self::All),
            Self::Slice(parts, rest) => combine(parts, &|parts| Self::Slice(parts, *rest)),
            Self::Deref(inner) => {
                let mut all = Vec::new();
                for inner in inner.alternatives()? {
                    all.push(Self::Deref(inner.into()));
                }
                Some(all)
            }
            Self::Fields(tag, fields) => {
                let mut parts = Vec::new();
                for (_, part) in fields {
                    parts.push(part.clone());
                }
                combine(&parts, &|parts| {
                    let mut fields = fields.clone();
                    for at in 0..fields.len() {
                        fields[at].1 = parts[at].clone();
                    }
                    Self::Fields(*tag, fields)
                })
            }
            _ => Some(vec![self.clone()]),
        }
    }
}
