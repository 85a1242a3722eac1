//! Reading one row of a table: its states, the letters that it matches, and what it writes for each.

use std::collections::BTreeMap;
use std::rc::Rc;

use fsm_interpreter::{Head, Ty, Value, plain};
use fsm_runtime::__private::Collect;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Error, Expr, Pat, Result};

use super::names::{Names, Place};
use super::states::{Pattern, State};
use crate::build::alphabet::not_in_alphabet;
use crate::build::constants::in_context;
use crate::build::{Builder, DeclaredTypes, Emission};
use crate::datum::{Datum, show_letters};
use crate::parse::Row;
use crate::replay::{Call, Calls, argument};

/// What a row does with letters, whatever the state.
pub(super) struct Reading {
    /// The letters that it matches, by their place in the alphabet, and what it writes for each.
    pub outputs: Vec<(usize, Rc<[Datum]>)>,
    pub emission: Emission,
    /// The most steps that the interpreter took for one letter.
    pub cost: u64,
    /// What the interpreter did, if that was more than reading literals.
    pub calls: Option<Calls>,
}

pub(super) struct Rule<'a> {
    pub row: &'a Row,
    pub from: Pattern,
    /// The next state and how it is written; `None` to stay.
    pub to: Option<(State, &'a Expr)>,
    pub output: Option<&'a Expr>,
    pub reading: Rc<Reading>,
}

/// The alphabet, and the readings of the rows so far, by their text: most rows repeat another's.
pub(super) struct Reader<'a> {
    pub types: &'a DeclaredTypes,
    pub alphabet: &'a [Datum],
    pub values: Vec<Value>,
    pub places: BTreeMap<&'a Datum, usize>,
    pub readings: Vec<Rc<Reading>>,
    /// The place of each among the `readings`.
    pub known: BTreeMap<String, usize>,
}

/// Collects the alternatives of a pattern that name one letter outright, and says whether all do.
fn named_letters(pattern: &Pat, found: &mut Vec<Expr>) -> bool {
    match pattern {
        Pat::Or(or) => or.cases.iter().filter(|case| !named_letters(case, found)).count() == 0,
        Pat::Paren(inner) => named_letters(&inner.pat, found),
        Pat::Lit(literal) => {
            found.push(Expr::Lit(literal.clone()));
            true
        }
        Pat::Path(path) => {
            found.push(Expr::Path(path.clone()));
            true
        }
        _ => false,
    }
}

/// The names in a pattern that look like variables.
fn variables(pattern: &Pat) -> Vec<&Ident> {
    let (mut found, mut open) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = open.pop() {
        match pattern {
            Pat::Ident(binding) => {
                if !binding.ident.to_string().starts_with(char::is_uppercase) {
                    found.push(&binding.ident);
                }
                if let Some((_, inner)) = &binding.subpat {
                    open.push(inner);
                }
            }
            Pat::Or(or) => open.extend(&or.cases),
            Pat::Paren(inner) => open.push(&inner.pat),
            Pat::Struct(record) => record.fields.iter().for_each(|field| open.push(&field.pat)),
            Pat::Tuple(syn::PatTuple { elems, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => open.extend(elems),
            _ => {}
        }
    }
    found
}

/// The first place where the tokens use one of the names as a variable.
fn first_use(tokens: TokenStream, names: &[&Ident]) -> Option<Ident> {
    let mut is_member = false;
    tokens.into_iter().find_map(|token| {
        let follows_dot = std::mem::replace(
            &mut is_member,
            matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), '.' | ':')),
        );
        match token {
            TokenTree::Ident(name) if !follows_dot && names.contains(&&name) => Some(name),
            TokenTree::Group(group) => first_use(group.stream(), names),
            _ => None,
        }
    })
}

/// If a row has failed where it uses its state as a variable, says so in place of `error`.
fn blame_state_variable(row: &Row, error: Error) -> Error {
    let (guard, result) = (&row.guard, &row.result);
    let Some(name) = first_use(quote!(#guard #result), &variables(&row.key.elems[0])) else {
        return error;
    };
    if !error.to_string().contains(&format!("`{name}`")) {
        return error;
    }
    let message = format!(
        "a state's pattern binds no variable, so a row cannot compute with `{name}`; write a row for each state, or use a `step` function"
    );
    Error::new(name.span(), message)
}

/// The target and the output of a row.
fn split_result<'r>(row: &'r Row, types: &DeclaredTypes) -> Result<(&'r Expr, Option<&'r Expr>)> {
    match (plain(&row.result), &types.output) {
        (Expr::Tuple(pair), Some(_)) if pair.elems.len() == 2 => {
            Ok((&pair.elems[0], Some(&pair.elems[1])))
        }
        (other, Some(_)) => {
            Err(Error::new_spanned(other, "a transducer's row gives `(next, [outputs])`"))
        }
        (Expr::Tuple(pair), None) if matches!(pair.elems.last(), Some(Expr::Array(_))) => {
            let message = "an automaton's row gives only the next state; a transducer is declared `<In, Out>`";
            Err(Error::new_spanned(pair, message))
        }
        (target, None) => Ok((target, None)),
    }
}

impl Builder<'_> {
    pub(super) fn rule<'r>(
        &mut self,
        reader: &mut Reader,
        row: &'r Row,
        names: &mut Names,
    ) -> Result<Rule<'r>> {
        let (target, output) = split_result(row, reader.types)?;
        names.enter(Place::Source);
        let from = self.state_pattern(&row.key.elems[0], names)?;
        if let Some(name) = first_use(target.to_token_stream(), &variables(&row.key.elems[1])) {
            let is_constant = matches!(
                self.program.meaning(self.scope, &name.clone().into()),
                fsm_interpreter::PathMeaning::Constant
            );
            if !is_constant {
                let message = format!(
                    "`{name}` is the letter here, and the next state cannot depend on it; write a row for each letter, or use a `step` function"
                );
                return Err(Error::new(name.span(), message));
            }
        }
        names.enter(Place::Target);
        let mut rest = || {
            let to = match plain(target) {
                Expr::Infer(_) => None,
                _ => Some((self.table_state(target, names)?, target)),
            };
            Ok((to, self.reading(reader, row, output)?))
        };
        let (to, reading) = rest().map_err(|error| blame_state_variable(row, error))?;
        Ok(Rule { row, from, to, output, reading })
    }

    /// The places of the letters that a pattern may match.
    fn candidates(&mut self, reader: &Reader, pattern: &Pat) -> Result<Vec<usize>> {
        let (mut named, mut places) = (Vec::new(), Vec::new());
        let only_named = named_letters(pattern, &mut named);
        for expr in &named {
            let letter = self.datum(expr, Some(&reader.types.input))?;
            let place = reader.places.get(&letter);
            places.push(*place.ok_or_else(|| not_in_alphabet(expr, &letter, reader.alphabet))?);
        }
        places.sort_unstable();
        places.dedup();
        Ok(if only_named { places } else { (0..reader.alphabet.len()).collect_vec() })
    }

    fn output_form(&self, word: &Ty, letter: &Ty, written: &TokenStream) -> Result<Emission> {
        Emission::of(word, letter).ok_or_else(|| {
            let shown = self.program.show(letter);
            let message = match word.element() {
                _ if word.is_text() && shown == "u8" => {
                    "a string is a word of `char`s; for bytes, write `b\"..\"`".into()
                }
                _ if word.is_text() => {
                    format!("a string is a word of `char`s, but this machine writes `{shown}`")
                }
                Some(element) => format!(
                    "expected a list of `{shown}`, found one of `{}`",
                    self.program.show(element)
                ),
                None => {
                    format!("expected the output as a list of `{shown}`, such as `[{written}]`")
                }
            };
            Error::new_spanned(written, message)
        })
    }

    fn reading(
        &mut self,
        reader: &mut Reader,
        row: &Row,
        output: Option<&Expr>,
    ) -> Result<Rc<Reading>> {
        let (pattern, guard) = (&row.key.elems[1], row.guard.iter());
        let written = output.map_or_else(|| quote!(()), ToTokens::to_token_stream);
        let arm = quote!(#pattern #(if #guard)* => ::core::option::Option::Some(#written));
        let text = arm.to_string();
        if let Some(&known) = reader.known.get(&text) {
            return Ok(reader.readings[known].clone());
        }

        let types = reader.types;
        let places = self.candidates(reader, pattern)?;
        let argument = argument();
        let code = quote!(match #argument { #arm, #[allow(unreachable_patterns)] _ => ::core::option::Option::None });
        let want = |any: Ty| match (&types.output, output.map(plain)) {
            (Some(letter), Some(Expr::Array(_) | Expr::Repeat(_))) => {
                Ty::option(Head::Array.of([letter.clone(), any]))
            }
            _ => Ty::option(any),
        };
        let parameter = Some((&argument, &types.input));
        let snippet =
            self.program.snippet(self.scope, parameter, &syn::parse2(code.clone())?, want)?;
        let emission = match &types.output {
            None => Emission::Nothing,
            Some(letter) => self.output_form(&snippet.ty.args[0], letter, &written)?,
        };
        let span = row.key.paren_token.span.join();
        let (mut outputs, mut cases, mut most) = (Vec::new(), Vec::new(), 0);
        for place in places {
            let (fuel, letter) = (self.program.fuel(), &reader.values[place]);
            let result = self.program.call(snippet.instance, vec![letter.clone()], span);
            let describe = || format!("for the letter {:?}", reader.alphabet[place]);
            let result = result.map_err(|fault| in_context(fault, describe))?;
            if let Some(word) = result.fields().first() {
                outputs.push((place, self.emitted(emission, word, types)?.into()));
            }
            let cost = fuel - self.program.fuel();
            most = most.max(cost);
            if snippet.computed {
                cases.push(Call { argument: letter.clone(), result, cost });
            }
        }
        if outputs.is_empty() {
            let alphabet = show_letters(reader.alphabet);
            let message = format!("this matches no letter of the alphabet, which is {alphabet}");
            return Err(Error::new_spanned(pattern, message));
        }
        let (takes, gives) = (types.input.clone(), snippet.ty);
        let calls = snippet.computed.then_some(Calls { code, takes, gives, cases, span });
        let reading = Rc::new(Reading { outputs, emission, cost: most, calls });
        reader.known.insert(text, reader.readings.len());
        reader.readings.push(reading.clone());
        Ok(reading)
    }
}
