//! The runtime's generators, by name.

use std::convert::Infallible;

use fsm_runtime::generators::{self as make, Rule};
use fsm_runtime::{Letter, Transducer};
use syn::{Error, Expr, ExprCall, Result};

use super::{At, Builder, Fsm, Hints, Letters, arguments};
use crate::datum::Datum;
use crate::parse::{Body, Limit, plain};

pub const NAMES: &[&str] = &[
    "word",
    "empty_word",
    "any_letter",
    "any_word",
    "contains_word",
    "identity",
    "map",
    "weight",
    "weight_with",
    "abs",
    "count_occurrences",
    "wait",
    "operator",
    "all",
    "any",
    "add",
    "sub",
    "gray_code",
    "multiply",
    "recursion",
    "wnaf",
    "sliding_window",
    "signed_radix",
    "booth",
    "regular",
    "jsf",
    "three_halves",
    "from_att",
];

type Recoder = fn(u32) -> std::result::Result<Transducer<i32, i32>, fsm_runtime::Error>;

fn recoder(name: &str) -> Option<Recoder> {
    match name {
        "wnaf" => Some(make::wnaf),
        "sliding_window" => Some(make::sliding_window),
        "signed_radix" => Some(make::signed_radix),
        "booth" => Some(make::booth),
        "regular" => Some(make::regular),
        _ => None,
    }
}

/// A letter of a generator.
trait IntoDatum: Letter {
    fn datum(&self) -> Datum;
}

macro_rules! into_datum {
    ($($ty:ty: $letter:pat => $datum:expr;)*) => {$(
        impl IntoDatum for $ty {
            fn datum(&self) -> Datum {
                let $letter = self;
                $datum
            }
        }
    )*};
}
into_datum! {
    Datum: letter => letter.clone();
    bool: truth => Datum::Bool(*truth);
    i32: number => Datum::int(*number);
    i64: number => Datum::int(*number);
    u64: number => Datum::int(*number);
    i128: number => Datum::int(*number);
    (i32, i32): (a, b) => [*a, *b].datum();
}

/// The macro's letters are tuples where the runtime's are arrays.
impl<L: IntoDatum, const N: usize> IntoDatum for [L; N] {
    fn datum(&self) -> Datum {
        Datum::Tuple(self.iter().map(L::datum).collect())
    }
}

fn adopt<I: IntoDatum, O: IntoDatum>(machine: &Transducer<I, O>) -> Fsm {
    let Ok(machine) = machine.try_map_inputs(|letter| Ok::<_, Infallible>(letter.datum()));
    Fsm::transducer(machine.map(O::datum))
}

fn callee(call: &ExprCall) -> Option<&syn::PathSegment> {
    if let Expr::Path(path) = plain(&call.func) { path.path.segments.last() } else { None }
}

fn tuple<const N: usize>(expr: &Expr, usage: &str) -> Result<[Expr; N]> {
    let parts = if let Expr::Tuple(tuple) = plain(expr) {
        tuple.elems.iter().cloned().collect()
    } else {
        Vec::new()
    };
    parts.try_into().map_err(|_| Error::new_spanned(expr, format!("expected `{usage}`")))
}

fn list(expr: &Expr) -> Result<impl Iterator<Item = &Expr>> {
    if let Expr::Array(array) = plain(expr) {
        Ok(array.elems.iter())
    } else {
        Err(Error::new_spanned(expr, "expected a list in `[...]`"))
    }
}

impl Builder<'_> {
    pub(super) fn generator(&mut self, call: &ExprCall, hints: Hints) -> Result<Fsm> {
        let segment = callee(call)
            .ok_or_else(|| Error::new_spanned(&call.func, "expected the name of a generator"))?;
        let (name, text) = (&segment.ident, segment.ident.to_string());
        let one = |usage| arguments(name, &call.args, usage).map(|[only]| only);
        let none = || arguments::<0>(name, &call.args, "");
        if let Some(recoder) = recoder(&text) {
            let width = one("width")?;
            return Ok(adopt(&recoder(self.number(width)?).at(width)?));
        }
        Ok(match &text[..] {
            "from_att" => self.att(name, &call.args, hints)?,
            "word" => Fsm::automaton(&make::word(self.word(one("[letters]")?, None)?)),
            "empty_word" => none().map(|_| Fsm::automaton(&make::empty_word()))?,
            "any_letter" => {
                Fsm::automaton(&make::any_letter(self.alphabet(one("alphabet")?, None)?))
            }
            "any_word" => Fsm::automaton(&make::any_word(self.alphabet(one("alphabet")?, None)?)),
            "identity" => Fsm::transducer(make::identity(self.alphabet(one("alphabet")?, None)?)),
            "contains_word" | "count_occurrences" => {
                let [word, letters] = arguments(name, &call.args, "[letters], alphabet")?;
                let (block, alphabet) = (self.word(word, None)?, self.alphabet(letters, None)?);
                if let Some(letter) = block.iter().find(|letter| !alphabet.contains(letter)) {
                    return Err(super::fields::not_in_alphabet(word, letter, &alphabet));
                }
                self.check_size(block.len().saturating_mul(alphabet.len()), call)?;
                match &text[..] {
                    "contains_word" => Fsm::automaton(&make::contains_word(block, alphabet)),
                    _ => adopt(&make::count_occurrences(block, alphabet)),
                }
            }
            "map" => {
                let [function, alphabet] = arguments(name, &call.args, "const_fn, alphabet")?;
                let alphabet = self.alphabet(alphabet, None)?;
                Fsm::transducer(make::map(self.map_letters(function, &alphabet)?, alphabet))
            }
            "weight" => {
                let alphabet = self.alphabet(one("alphabet")?, None)?;
                let unclear = || {
                    Error::new(
                        name.span(),
                        "these letters have no zero; name one with `weight_with(zero, alphabet)`",
                    )
                };
                adopt(&make::weight_with(alphabet[0].zero().ok_or_else(unclear)?, alphabet))
            }
            "weight_with" => {
                let [zero, alphabet] = arguments(name, &call.args, "zero, alphabet")?;
                adopt(&make::weight_with(self.datum(zero, None)?, self.alphabet(alphabet, None)?))
            }
            "wait" => {
                let [threshold, zero, alphabet] =
                    arguments(name, &call.args, "threshold, zero, alphabet")?;
                let (threshold, alphabet): (usize, _) =
                    (self.number(threshold)?, self.alphabet(alphabet, None)?);
                self.check_size(threshold.saturating_mul(alphabet.len()), call)?;
                adopt(&make::wait(threshold, self.datum(zero, None)?, alphabet).at(call)?)
            }
            "abs" => adopt(&make::abs(self.integers(one("alphabet")?)?)),
            "operator" | "all" | "any" | "add" | "sub" => match operands(segment)? {
                2 => self.on_tuples::<2>(call, name)?,
                3 if text != "sub" => self.on_tuples::<3>(call, name)?,
                4 if text != "sub" => self.on_tuples::<4>(call, name)?,
                _ => {
                    return Err(Error::new_spanned(
                        segment,
                        "`sub` takes 2 operands, and the others 2 to 4",
                    ));
                }
            },
            "gray_code" => none().map(|_| adopt(&make::gray_code()))?,
            "jsf" => adopt(&none().and(make::jsf().at(name))?),
            "three_halves" => adopt(&none().and(make::three_halves().at(name))?),
            "multiply" => {
                let [factor, base] = arguments(name, &call.args, "factor, base")?;
                let (factor, base): (i64, i32) = (self.number(factor)?, self.number(base)?);
                self.check_size(
                    (factor.unsigned_abs() as usize).saturating_mul(base.unsigned_abs() as usize),
                    call,
                )?;
                adopt(&make::multiply(factor, base).at(call)?)
            }
            "recursion" => self
                .recursion(arguments(name, &call.args, "base, [rules], [initial values]")?, call)?,
            _ => return Err(fsm_interpreter::suggest::unknown("generator", name, NAMES)),
        })
    }

    fn check_size(&self, transitions: usize, call: &ExprCall) -> Result<()> {
        let most = self.limits[Limit::Transitions];
        if transitions as u64 <= most {
            Ok(())
        } else {
            Err(Error::new_spanned(call, Limit::Transitions.exceeded(most)))
        }
    }

    fn integers(&mut self, alphabet: &Expr) -> Result<Vec<i64>> {
        let numbers =
            self.alphabet(alphabet, None)?.iter().map(Datum::number).collect::<Option<_>>();
        numbers.ok_or_else(|| Error::new_spanned(alphabet, "expected integers that fit `i64`"))
    }

    fn on_tuples<const N: usize>(
        &mut self,
        call: &ExprCall,
        name: &proc_macro2::Ident,
    ) -> Result<Fsm> {
        let (function, letters) = match &name.to_string()[..] {
            "operator" => arguments(name, &call.args, "const_fn, alphabet")
                .map(|[function, letters]| (Some(function), letters))?,
            _ => arguments(name, &call.args, "alphabet").map(|[letters]| (None, letters))?,
        };
        let alphabet = self.alphabet(letters, None)?;
        if alphabet.len().saturating_pow(N as u32) as u64 > self.limits[Limit::Letters] {
            return Err(Error::new_spanned(letters, self.limits.exceeded(Limit::Letters)));
        }
        let zero = alphabet[0].zero();
        let is_set = |letter: &Datum| Some(letter) != zero.as_ref();
        let tuples = |f: &dyn Fn(&[Datum; N]) -> Datum| {
            make::operator(f, alphabet.iter().cloned()).at(call).map(|m| adopt(&m))
        };
        match (&name.to_string()[..], function) {
            (_, Some(function)) => {
                let machine = tuples(&|letters| letters.datum())?.machine;
                Ok(Fsm::transducer(
                    machine.map(self.map_letters(function, machine.output_alphabet())?),
                ))
            }
            ("all", _) => tuples(&|letters| Datum::Bool(letters.iter().all(is_set))),
            ("any", _) => tuples(&|letters| Datum::Bool(letters.iter().any(is_set))),
            ("add", _) => Ok(adopt(&make::add::<N, _>(self.integers(letters)?).at(call)?)),
            _ => Ok(adopt(&make::sub(self.integers(letters)?).at(call)?)),
        }
    }

    fn recursion(&mut self, [base, rules, values]: [&Expr; 3], call: &ExprCall) -> Result<Fsm> {
        let (mut all, mut initial) = (Vec::new(), Vec::new());
        for rule in list(rules)? {
            let [left, right, output] = tuple(rule, "((K, r), (k, s), [outputs])")?;
            let mut side = |side: &Expr| {
                let [power, offset] = tuple(side, "(power, offset)")?;
                Ok::<_, Error>((self.number(&power)?, self.number(&offset)?))
            };
            let (left, right) = (side(&left)?, side(&right)?);
            all.push(Rule::new(left, right, self.word(&output, None)?));
        }
        for value in list(values)? {
            let [argument, word] = tuple(value, "(argument, [outputs])")?;
            initial.push((self.number(&argument)?, self.word(&word, None)?));
        }
        Ok(adopt(&make::recursion(self.number(base)?, all, initial).at(call)?))
    }

    /// For a recoder whose letters do not fit, adds the greatest width at which they do.
    pub(super) fn with_width_hint(
        &mut self,
        error: Error,
        body: &Body,
        letters: &Letters,
    ) -> Error {
        let Body::Expr(expr) = body else { return error };
        let Expr::Call(call) = plain(expr) else { return error };
        let name = callee(call).map(|segment| segment.ident.to_string()).unwrap_or_default();
        let (Some(recoder), Some(output)) = (recoder(&name), &letters.output) else { return error };
        let mut all_fit = |all: &[i32], ty| {
            all.iter().all(|letter| {
                crate::build::value_of(&mut self.program, &letter.datum(), ty).is_some()
            })
        };
        let machines = (1..=12).filter_map(|width| Some((width, recoder(width).ok()?)));
        let fitting = machines.take_while(|(_, m)| {
            all_fit(m.input_alphabet(), &letters.input) && all_fit(m.output_alphabet(), output)
        });
        match fitting.last() {
            Some((width, _)) => Error::new_spanned(
                expr,
                format!("{error}; with these types, `{name}` goes up to width {width}"),
            ),
            None => error,
        }
    }
}

/// The `N` of `add::<N>`; two if it is left out.
fn operands(segment: &syn::PathSegment) -> Result<usize> {
    let syn::PathArguments::AngleBracketed(list) = &segment.arguments else { return Ok(2) };
    syn::parse2::<syn::LitInt>(quote::ToTokens::to_token_stream(&list.args.first()))?.base10_parse()
}
