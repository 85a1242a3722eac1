//! Constants in a definition, and calls of functions of one argument. rustc replays both.

use fsm_interpreter::{Callable, Fault, Head, Ty, Value};
use fsm_runtime::__private::Collect;
use quote::{ToTokens, quote};
use syn::{Error, Expr, Result, spanned::Spanned};

use super::letter_type::{LetterType, Letters};
use super::{Builder, Machine, datum_of};
use crate::datum::Datum;
use crate::replay::{self, Call, Calls, Writer, argument};

/// Adds to a panic's message what the function was given.
pub fn in_context(fault: Fault, context: impl FnOnce() -> String) -> Error {
    match fault {
        Fault::Panic(span, message) => Error::new(span, format!("{message}\n{}", context())),
        Fault::Refused(error) => error,
    }
}

impl Builder<'_> {
    /// Has rustc make these calls again.
    pub(super) fn record(&mut self, calls: &Calls) -> Result<()> {
        let writer = &mut Writer::new(&mut self.program, self.runtime);
        self.evidence.replays.push(replay::calls(writer, calls)?);
        Ok(())
    }

    /// Evaluates an expression. Without a type, its integers are as wide as they need to be.
    pub(super) fn constant(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<(Value, Ty)> {
        let want = |any| ty.cloned().unwrap_or(any);
        let snippet = self.program.snippet(self.scope, None, expr, want)?;
        let span = if snippet.computed { expr.span() } else { proc_macro2::Span::call_site() };
        let fuel = self.program.fuel();
        let value = self.program.call(snippet.instance, vec![], span)?;
        if snippet.computed {
            let cost = fuel - self.program.fuel();
            self.record(&Calls {
                code: expr.to_token_stream(),
                takes: Head::Tuple.bare(),
                gives: snippet.ty.clone(),
                cases: vec![Call { argument: Value::none(), result: value.clone(), cost }],
                span,
            })?;
        }
        Ok((value, snippet.ty))
    }

    pub fn datum(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<Datum> {
        let (value, ty) = self.constant(expr, ty)?;
        datum_of(&mut self.program, &value, &ty)
    }

    /// One letter, and its type.
    pub(super) fn letter(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<(Datum, LetterType)> {
        let (value, ty) = self.constant(expr, ty)?;
        let letter = datum_of(&mut self.program, &value, &ty)?;
        let ty = self.inferred_letter_type(&letter, &ty);
        Ok((letter, ty))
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
            cases.push(Call { argument, result, cost: fuel - self.program.fuel() });
        }
        let results = cases.iter().map(|case| case.result.clone()).collect_vec();
        let (takes, gives) = (function.params[0].clone(), function.result.clone());
        let argument = argument();
        self.record(&Calls { code: quote!(#path(#argument)), takes, gives, cases, span })?;
        Ok(results)
    }

    /// The machine that writes what the function at `path` makes of each letter that `machine` writes,
    /// and the type of those letters.
    pub(super) fn map_outputs(
        &mut self,
        machine: &Machine,
        written: &LetterType,
        path: &Expr,
    ) -> Result<(Machine, LetterType)> {
        let function = self.program.callable(self.scope, path, &[])?;
        let [param] = &function.params[..] else {
            return Err(Error::new_spanned(path, "expected a function of one letter"));
        };
        let letters = machine.output_alphabet();
        let given = Letters { letters: letters.to_vec(), ty: written.clone() };
        let values = self.values(&given, param, "this function would be given", path)?;
        let describe = |_: &mut Self, at: usize| format!("for the letter {:?}", letters[at]);
        let results = self.call_each((path, &function), values, describe)?;
        let image = |result| datum_of(&mut self.program, result, &function.result);
        let images = results.iter().map(image).try_collect_vec()?;
        let places = crate::datum::places(letters);
        let mapped = machine.map(|letter| images[places[letter]].clone());
        // The function may have been read for another machine, so its variants are noted again.
        for image in mapped.output_alphabet() {
            super::value_of(&mut self.program, image, &function.result);
        }
        Ok((mapped, self.letter_type(&function.result)))
    }
}
