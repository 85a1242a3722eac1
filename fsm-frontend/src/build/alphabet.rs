//! Words and alphabets: lists, ranges, strings, and `all`.

use fsm_interpreter::{Head, Limit, PathMeaning, Ty, plain};
use fsm_runtime::__private::Collect;
use quote::ToTokens;
use syn::{Error, Expr, Result, spanned::Spanned};

use super::letter_type::{LetterType, Letters};
use super::{Builder, datum_of, notation};
use crate::datum::{Datum, Int, places, show_letters};

pub(super) fn not_in_alphabet(at: &dyn ToTokens, letter: &Datum, alphabet: &[Datum]) -> Error {
    let alphabet = show_letters(alphabet);
    Error::new_spanned(at, format!("{letter:?} is not in the alphabet, which is {alphabet}"))
}

/// Whether a part of a letter may stand for several values.
fn has_choices(letter: &Expr) -> bool {
    match plain(letter) {
        Expr::Range(_) | Expr::Array(_) => true,
        Expr::Tuple(tuple) => tuple.elems.iter().any(has_choices),
        Expr::Call(call) => call.args.iter().any(has_choices),
        Expr::Struct(record) => record.fields.iter().any(|field| has_choices(&field.expr)),
        _ => false,
    }
}

/// What a list of letters is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Word,
    /// Here a range or list inside a letter stands for all its letters.
    Alphabet,
}

impl Builder<'_> {
    /// An array of letters and ranges, a range, a string, or a constant array.
    pub fn word(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<Letters> {
        self.list_as_written(expr, ty, Purpose::Word)
    }

    /// A word of letters that must have the type `expected`, and their type.
    pub(super) fn word_of(&mut self, expr: &Expr, expected: &LetterType) -> Result<Letters> {
        let Letters { letters, ty } = self.word(expr, None)?;
        Ok(Letters { letters, ty: self.agree(expected, &ty, expr)? })
    }

    pub fn alphabet(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<Letters> {
        let alphabet = self.list_as_written(expr, ty, Purpose::Alphabet)?;
        if alphabet.letters.is_empty() {
            return Err(Error::new_spanned(expr, "the alphabet is empty"));
        }
        if !alphabet.letters.is_sorted_by(|left, right| left < right) {
            let first = places(&alphabet.letters);
            for (place, letter) in alphabet.letters.iter().enumerate() {
                if first[letter] != place {
                    return Err(Error::new_spanned(
                        expr,
                        format!("the alphabet has {letter:?} twice"),
                    ));
                }
            }
        }
        Ok(alphabet)
    }

    /// Whether an `input` field says `all`, and does not name a constant.
    pub(super) fn says_all(&mut self, input: &Expr) -> bool {
        let Expr::Path(path) = plain(input) else { return false };
        path.path.is_ident("all")
            && matches!(self.program.meaning(self.scope, &path.path), PathMeaning::Nothing)
    }

    /// A list whose bytes print as they are written.
    fn list_as_written(
        &mut self,
        expr: &Expr,
        ty: Option<&Ty>,
        purpose: Purpose,
    ) -> Result<Letters> {
        let Letters { letters, ty } = self.list(expr, ty, purpose)?;
        let notation = notation::notation_of(expr.to_token_stream(), self.items);
        Ok(Letters { letters: notation::as_written(notation, &letters), ty })
    }

    fn list(&mut self, expr: &Expr, ty: Option<&Ty>, purpose: Purpose) -> Result<Letters> {
        match plain(expr) {
            Expr::Reference(reference) => self.list(&reference.expr, ty, purpose),
            Expr::Range(range) => self.range(range, ty),
            Expr::Array(array) => {
                let mut all = Letters { letters: Vec::new(), ty: LetterType::Any };
                for element in &array.elems {
                    let some = match (plain(element), purpose) {
                        (Expr::Range(range), _) => self.range(range, ty)?,
                        (Expr::Array(_), _) | (_, Purpose::Word) => self.single(element, ty)?,
                        (_, Purpose::Alphabet) => self.choices(element, ty)?,
                    };
                    all.ty = self.agree(&all.ty, &some.ty, element)?;
                    all.letters.extend(some.letters);
                    self.check_letter_count(Some(all.letters.len() as u128), &all.ty, expr)?;
                }
                Ok(all)
            }
            _ => self.constant_list(expr, ty),
        }
    }

    fn constant_list(&mut self, expr: &Expr, declared: Option<&Ty>) -> Result<Letters> {
        let (value, ty) = self.constant(expr, None)?;
        let word = match (datum_of(&mut self.program, &value, &ty)?, ty.element()) {
            (Datum::Text(text), _) => Letters {
                letters: text.chars().map(Datum::Char).collect_vec(),
                ty: LetterType::Char,
            },
            (Datum::Array(letters), Some(element)) => {
                let first = letters.first().map(|first| self.inferred_letter_type(first, element));
                Letters { letters: letters.to_vec(), ty: first.unwrap_or(LetterType::Any) }
            }
            (other, _) => {
                let advice = format!("expected a list of letters, such as `[{other:?}]`");
                return Err(Error::new_spanned(expr, advice));
            }
        };
        self.check_letter_count(Some(word.letters.len() as u128), &word.ty, expr)?;
        if let Some(declared) = declared {
            self.values(&word, declared, "this holds", expr)?;
        }
        Ok(word)
    }

    fn single(&mut self, letter: &Expr, ty: Option<&Ty>) -> Result<Letters> {
        let (letter, ty) = self.letter(letter, ty)?;
        Ok(Letters { letters: vec![letter], ty })
    }

    /// All the letters that `(0..=1, [2, 5])` or `Pay(0..=255)` stands for.
    fn choices(&mut self, letter: &Expr, ty: Option<&Ty>) -> Result<Letters> {
        if !has_choices(letter) {
            return self.single(letter, ty);
        }
        match plain(letter) {
            Expr::Array(_) if ty.is_some_and(|ty| ty.element().is_some()) => {
                self.single(letter, ty)
            }
            Expr::Array(_) | Expr::Range(_) => self.list(letter, ty, Purpose::Alphabet),
            Expr::Tuple(tuple) => {
                let arity = tuple.elems.len();
                if ty.is_some_and(|ty| ty.head != Head::Tuple || ty.args.len() != arity) {
                    return Err(Error::new_spanned(
                        tuple,
                        "this tuple does not fit the letters' type",
                    ));
                }
                let part = |(at, part)| self.choices(part, ty.map(|ty| &ty.args[at]));
                let parts = tuple.elems.iter().enumerate().map(part).try_collect_vec()?;
                let ty = LetterType::Tuple(parts.iter().map(|part| part.ty.clone()).collect_vec());
                self.tuples(&parts, ty, letter)
            }
            Expr::Call(call) => {
                let Expr::Path(path) = plain(&call.func) else { return self.single(letter, ty) };
                let fields = (0..).map(syn::Member::from).zip(&call.args).collect_vec();
                self.constructed(letter, &path.path, fields, ty)
            }
            Expr::Struct(record) if record.rest.is_none() => {
                let fields = record.fields.iter().map(|field| (field.member.clone(), &field.expr));
                self.constructed(letter, &record.path, fields.collect_vec(), ty)
            }
            _ => self.single(letter, ty),
        }
    }

    /// The letters of a variant or struct whose fields may have choices.
    fn constructed(
        &mut self,
        letter: &Expr,
        path: &syn::Path,
        given: Vec<(syn::Member, &Expr)>,
        ty: Option<&Ty>,
    ) -> Result<Letters> {
        let Some(constructor) = self.program.constructor(self.scope, path, ty) else {
            // For a variant of an enum from outside, this asks for its definition.
            self.constant(&syn::parse_quote!(#path()), ty).ok();
            return self.single(letter, ty);
        };
        let shapes = self.program.shapes(&constructor.ty)?;
        let shape = &shapes[constructor.variant];
        let mut parts = Vec::new();
        for ((member, _), field_type) in shape.fields.iter().zip(&constructor.fields) {
            match given.iter().find(|(given, _)| given == member) {
                Some((_, field)) if given.len() == shape.fields.len() => {
                    parts.push(self.choices(field, field_type.as_ref())?);
                }
                _ => return Err(Error::new_spanned(letter, "give each field of this letter once")),
            }
        }
        let own_type = match (constructor.ty.option_of(), &parts[..]) {
            (Some(_), [inner]) => LetterType::Option(inner.ty.clone().into()),
            _ => self.letter_type(&constructor.ty),
        };
        let rows = self.combinations(&parts, &own_type, letter)?;
        let all = Letters {
            letters: rows.map(|row| Datum::of_shape(shape, row)).collect_vec(),
            ty: own_type,
        };
        if let Some(ty) = ty {
            self.values(&all, ty, "this holds", letter)?;
        }
        Ok(all)
    }

    /// The tuples of one letter of each part, which have the type `ty`.
    pub(super) fn tuples(
        &self,
        parts: &[Letters],
        ty: LetterType,
        at: &dyn ToTokens,
    ) -> Result<Letters> {
        let rows = self.combinations(parts, &ty, at)?;
        Ok(Letters { letters: rows.map(|row| Datum::Tuple(row.into())).collect_vec(), ty })
    }

    /// Each way to take one letter of each part. The last part changes fastest.
    fn combinations(
        &self,
        parts: &[Letters],
        ty: &LetterType,
        at: &dyn ToTokens,
    ) -> Result<std::vec::IntoIter<Vec<Datum>>> {
        let times = |count: u128, part: &Letters| count.checked_mul(part.letters.len() as u128);
        self.check_letter_count(parts.iter().try_fold(1, times), ty, at)?;
        let mut rows = vec![Vec::new()];
        for part in parts {
            let mut longer = Vec::new();
            for row in &rows {
                for letter in &part.letters {
                    let mut row = row.clone();
                    row.push(letter.clone());
                    longer.push(row);
                }
            }
            rows = longer;
        }
        Ok(rows.into_iter())
    }

    /// Every value of a type, in the order of declaration.
    pub(super) fn all_values(&mut self, ty: &Ty, at: &dyn ToTokens) -> Result<Letters> {
        self.program.check_stack(at.span())?;
        let own_type = self.letter_type(ty);
        let letters = match ty.head {
            Head::Bool => vec![Datum::Bool(false), Datum::Bool(true)],
            Head::Char => self.span_of(Datum::Char('\0'), Datum::Char(char::MAX), at)?,
            Head::Int(int) => {
                let [first, last] = [int.min(), int.max()].map(|end| Int::new(end, int));
                self.span_of(Datum::Int(first), Datum::Int(last), at)?
            }
            Head::Tuple => {
                let parts = ty.args.iter().map(|part| self.all_values(part, at));
                let parts = parts.try_collect_vec()?;
                return self.tuples(&parts, own_type, at);
            }
            Head::Adt(_) => {
                let mut letters = Vec::new();
                for shape in self.program.shapes(ty)?.iter() {
                    let parts = shape.fields.iter().map(|(_, field)| self.all_values(field, at));
                    let parts = parts.try_collect_vec()?;
                    let rows = self.combinations(&parts, &own_type, at)?;
                    for row in rows {
                        letters.push(Datum::of_shape(shape, row));
                    }
                    self.check_letter_count(Some(letters.len() as u128), &own_type, at)?;
                }
                letters
            }
            _ => {
                let unlisted =
                    format!("`all` cannot list a `{}`; list the letters", self.program.show(ty));
                let outside = self.program.needs_definition(self.scope, ty, at.span());
                return Err(outside.unwrap_or_else(|| Error::new_spanned(at, unlisted)));
            }
        };
        Ok(Letters { letters, ty: own_type })
    }

    /// Refuses too many letters before they are made. `None` is more than a `u128` holds.
    pub(super) fn check_letter_count(
        &self,
        count: Option<u128>,
        ty: &LetterType,
        at: &dyn ToTokens,
    ) -> Result<()> {
        let limit = self.limits[Limit::Letters];
        if count.is_some_and(|count| count <= limit.into()) {
            return Ok(());
        }
        let figure = count.map_or("2^128 or more".into(), |count| count.to_string());
        let smaller = match ty {
            LetterType::Char => "for text, make a machine on its UTF-8 bytes, with `u8` letters",
            _ => "cut each value into smaller letters, such as bytes",
        };
        // Past the limit on transitions, not even one state could read them all.
        let feasible = count.filter(|&count| count <= self.limits[Limit::Transitions].into());
        let raise = feasible.map(|count| format!(", or write `#[limits(letters = {count})]`"));
        let raise = raise.unwrap_or_default();
        let message =
            format!("these are {figure} letters, and the limit is {limit}; {smaller}{raise}");
        Err(Error::new_spanned(at, message))
    }

    /// The letters from `first` to `last`, which is not less.
    fn span_of(&self, first: Datum, last: Datum, at: &dyn ToTokens) -> Result<Vec<Datum>> {
        let count = first.count_to(&last);
        self.check_letter_count(count, &LetterType::of_untyped(&[last]), at)?;
        let count = count.unwrap_or_default() as usize;
        Ok(std::iter::successors(Some(first), Datum::successor).take(count).collect_vec())
    }

    fn range(&mut self, range: &syn::ExprRange, declared: Option<&Ty>) -> Result<Letters> {
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            return Err(Error::new_spanned(range, "give both ends of the range"));
        };
        let closed = matches!(range.limits, syn::RangeLimits::Closed(_));
        let first = self.datum(start, declared)?;
        // The end of `0..256` need not be a letter itself.
        let end = self.datum(end, declared.filter(|_| closed))?;
        let ty = match (&first, &end) {
            (Datum::Int(_), Datum::Int(_)) => LetterType::Integer,
            (Datum::Char(_), Datum::Char(_)) => LetterType::Char,
            (Datum::Bool(_), Datum::Bool(_)) => LetterType::Bool,
            _ => return Err(Error::new_spanned(range, "a range runs over integers or characters")),
        };
        let last = if closed { Some(end) } else { end.predecessor() };
        let Some(last) = last.filter(|last| *last >= first) else {
            return Err(Error::new_spanned(range, "this range is empty"));
        };
        if let Some(declared) = declared {
            let last = Letters { letters: vec![last.clone()], ty: ty.clone() };
            self.values(&last, declared, "this range holds", range)?;
        }
        Ok(Letters { letters: self.span_of(first, last, range)?, ty })
    }
}
