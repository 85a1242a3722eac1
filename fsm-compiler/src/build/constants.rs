//! The values in a definition: letters, words, alphabets and numbers.

use fsm_runtime::__private::Map;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, Expr, Result, spanned::Spanned};

use super::Builder;
use crate::datum::Datum;
use crate::parse::{Limit, plain};
use fsm_interpreter::{Callable, Fault, Head, Ty, Value};

/// Results of the interpreter that rustc is to confirm.
pub struct Replay {
    /// An expression in `param`.
    pub code: TokenStream,
    pub param: Ident,
    pub types: [Ty; 2],
    /// The argument, the result, and the steps that it took.
    pub cases: Vec<(Value, Value, u64)>,
    pub cfgs: Vec<syn::Attribute>,
    pub span: Span,
}

/// The variable of a replayed expression.
pub fn argument() -> Ident {
    Ident::new("__fsm_argument", Span::call_site())
}

/// Adds to a panic's message what the function was given.
pub fn in_context(fault: Fault, context: impl FnOnce() -> String) -> Error {
    match fault {
        Fault::Panic(span, message) => Error::new(span, format!("{message}\n{}", context())),
        Fault::Refused(error) => error,
    }
}

impl Builder<'_> {
    pub(super) fn record(
        &mut self,
        code: TokenStream,
        types: [Ty; 2],
        cases: Vec<(Value, Value, u64)>,
        span: Span,
    ) {
        self.replays.push(Replay {
            code,
            param: argument(),
            types,
            cases,
            cfgs: self.cfgs.clone(),
            span,
        });
    }

    /// Evaluates an expression. Without a type, its integers are as wide as they need to be.
    pub(super) fn constant(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<(Value, Ty)> {
        let snippet =
            self.program.snippet(self.scope, None, expr, |any| ty.cloned().unwrap_or(any))?;
        let (fuel, span) =
            (self.program.fuel(), if snippet.computed { expr.span() } else { Span::call_site() });
        let value = self.program.call(snippet.instance, vec![], span)?;
        if snippet.computed {
            let case = (Value::none(), value.clone(), fuel - self.program.fuel());
            self.record(
                expr.to_token_stream(),
                [Head::Tuple.bare(), snippet.ty.clone()],
                vec![case],
                span,
            );
        }
        Ok((value, snippet.ty))
    }

    pub fn datum(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<Datum> {
        let (value, ty) = self.constant(expr, ty)?;
        crate::build::datum_of(&mut self.program, &value, &ty)
    }

    pub fn number<T: TryFrom<i128>>(&mut self, expr: &Expr) -> Result<T> {
        let datum = self.datum(expr, None)?;
        datum.number().ok_or_else(|| {
            Error::new_spanned(
                expr,
                format!(
                    "expected a number that fits `{}`, found {datum:?}",
                    std::any::type_name::<T>()
                ),
            )
        })
    }

    /// A list of letters: an array of letters and ranges, a range, a string, or a constant array.
    pub fn word(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<Vec<Datum>> {
        let mut word = Vec::new();
        match plain(expr) {
            Expr::Reference(reference) => return self.word(&reference.expr, ty),
            Expr::Range(range) => self.range(range, ty, &mut word)?,
            Expr::Array(array) => {
                for element in &array.elems {
                    match plain(element) {
                        Expr::Range(range) => self.range(range, ty, &mut word)?,
                        letter => word.push(self.datum(letter, ty)?),
                    }
                }
            }
            _ => {
                word = match self.datum(expr, None)? {
                    Datum::Array(letters) => letters.to_vec(),
                    Datum::Text(text) => text.chars().map(Datum::Char).collect(),
                    other => {
                        return Err(Error::new_spanned(
                            expr,
                            format!("expected a list of letters, such as `[{other:?}]`"),
                        ));
                    }
                };
                ty.map_or(Ok(()), |ty| self.check_fit(&word, ty, "this holds", expr))?;
            }
        }
        self.check_letters(word.len(), expr).map(|()| word)
    }

    fn check_letters(&self, count: usize, at: &dyn ToTokens) -> Result<()> {
        if count as u64 <= self.limits[Limit::Letters] {
            Ok(())
        } else {
            Err(Error::new_spanned(at, self.limits.exceeded(Limit::Letters)))
        }
    }

    fn range(
        &mut self,
        range: &syn::ExprRange,
        ty: Option<&Ty>,
        word: &mut Vec<Datum>,
    ) -> Result<()> {
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            return Err(Error::new_spanned(range, "give both ends of the range"));
        };
        let closed = matches!(range.limits, syn::RangeLimits::Closed(_));
        // The end of `0..256` need not be a letter itself.
        let (start, end) = (self.datum(start, ty)?, self.datum(end, ty.filter(|_| closed))?);
        if !matches!(
            (&start, &end),
            (Datum::Int(_), Datum::Int(_))
                | (Datum::Char(_), Datum::Char(_))
                | (Datum::Bool(_), Datum::Bool(_))
        ) {
            return Err(Error::new_spanned(range, "a range runs over integers or characters"));
        }
        let before = word.len();
        for letter in std::iter::successors(Some(start), Datum::successor)
            .take_while(|l| *l < end || (closed && *l == end))
        {
            word.push(letter);
            self.check_letters(word.len(), range)?;
        }
        let last = word[before..]
            .last()
            .ok_or_else(|| Error::new_spanned(range, "this range is empty"))?;
        ty.map_or(Ok(()), |ty| {
            self.check_fit(std::slice::from_ref(last), ty, "this range holds", range)
        })
    }

    pub fn alphabet(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<Vec<Datum>> {
        let letters = self.word(expr, ty)?;
        let mut seen = Map::default();
        match letters.iter().find(|&letter| !seen.insert_new(letter, ())) {
            Some(twice) => {
                Err(Error::new_spanned(expr, format!("the alphabet has {twice:?} twice")))
            }
            None if letters.is_empty() => Err(Error::new_spanned(expr, "the alphabet is empty")),
            None => Ok(letters),
        }
    }

    /// Calls a function of one argument for each of `arguments`, and has rustc do the same. `describe`
    /// says, for an argument's number, where a panic happened.
    pub(super) fn call_each(
        &mut self,
        (path, function): (&Expr, &Callable),
        arguments: impl IntoIterator<Item = Value>,
        describe: impl Fn(&mut Self, usize) -> String,
    ) -> Result<Vec<Value>> {
        let (span, mut cases) = (path.span(), Vec::new());
        for argument in arguments {
            let fuel = self.program.fuel();
            let result = self.program.call(function.instance, vec![argument.clone()], span);
            let result =
                result.map_err(|fault| in_context(fault, || describe(self, cases.len())))?;
            cases.push((argument, result, fuel - self.program.fuel()));
        }
        let (results, argument) =
            (cases.iter().map(|(_, result, _)| result.clone()).collect(), argument());
        self.record(
            quote!(#path(#argument)),
            [function.params[0].clone(), function.result.clone()],
            cases,
            span,
        );
        Ok(results)
    }

    /// What the function at `path` makes of each letter.
    pub(super) fn map_letters(
        &mut self,
        path: &Expr,
        letters: &[Datum],
    ) -> Result<impl Fn(&Datum) -> Datum + use<>> {
        let function = self.program.callable(self.scope, path, &[])?;
        let [param] = &function.params[..] else {
            return Err(Error::new_spanned(path, "expected a function of one letter"));
        };
        let values = self.values(letters, param, "this function would be given", path)?;
        let results = self.call_each((path, &function), values, |_, at| {
            format!("for the letter {:?}", letters[at])
        })?;
        let images = letters.iter().zip(results).map(|(letter, result)| {
            Ok((
                letter.clone(),
                crate::build::datum_of(&mut self.program, &result, &function.result)?,
            ))
        });
        let images = images.collect::<Result<Map<_, _>>>()?;
        Ok(move |letter: &Datum| images.get(letter).unwrap_or(letter).clone())
    }
}
