//! Machines from a table.

use std::rc::Rc;

use fsm_runtime::__private::{Map, distinct};
use fsm_runtime::StateId;
use quote::{ToTokens, quote};
use syn::{Error, Expr, Pat, Result, spanned::Spanned};

use super::constants::{argument, in_context};
use super::fields::{States, not_in_alphabet};
use super::function::Emission;
use super::names::{Names, Place};
use super::states::Pattern;
use super::{At, Builder, Letters, Machine};
use crate::datum::{Datum, show_letters};
use crate::parse::{Ending, Fields, Limit, Row, gather, plain};
use fsm_interpreter::{Head, Ty, Value};

/// The letters that a row reads, by their place in the alphabet, and what it writes for each.
type Reading = Rc<[(usize, Vec<Datum>)]>;

struct Rule<'a> {
    row: &'a Row,
    from: Pattern,
    /// `None` to stay.
    to: Option<Datum>,
    reading: Reading,
}

/// The alphabet, and the readings of the rows so far, by their text: most rows repeat another's.
struct Reader<'a> {
    letters: &'a Letters,
    alphabet: Vec<Datum>,
    values: Vec<Value>,
    places: Map<Datum, usize>,
    known: Map<String, Reading>,
}

struct Mentioned(Map<Datum, StateId>);

impl States for Mentioned {
    fn find(&self, builder: &mut Builder, state: &Expr) -> Result<Option<StateId>> {
        Ok(self.0.get(&builder.table_state(state, &mut Names::default())?).copied())
    }

    fn values(&self, builder: &mut Builder, ty: &Ty, finish: &Expr) -> Result<Vec<Value>> {
        let states: Vec<_> = self.0.entries().iter().map(|(state, _)| state.clone()).collect();
        builder.values(&states, ty, "`finish` would be given the state", finish)
    }
}

/// The alternatives of a pattern that name one letter outright.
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

/// The names that a letter's pattern may bind.
fn variables(pattern: &Pat) -> Vec<String> {
    match pattern {
        Pat::Ident(binding) => {
            let inner = binding.subpat.iter().flat_map(|(_, inner)| variables(inner));
            inner.chain([binding.ident.to_string()]).collect()
        }
        Pat::Or(or) => or.cases.iter().flat_map(variables).collect(),
        Pat::Paren(inner) => variables(&inner.pat),
        Pat::Tuple(syn::PatTuple { elems, .. })
        | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => {
            elems.iter().flat_map(variables).collect()
        }
        _ => Vec::new(),
    }
}

impl Builder<'_> {
    fn reading(
        &mut self,
        reader: &mut Reader,
        row: &Row,
        output: Option<&Expr>,
    ) -> Result<Reading> {
        let (pattern, guard) = (&row.key.elems[1], row.guard.iter());
        let written = output.map_or_else(|| quote!(()), ToTokens::to_token_stream);
        let arm = quote!(#pattern #(if #guard)* => ::core::option::Option::Some(#written));
        let text = arm.to_string();
        if let Some(known) = reader.known.get(&text) {
            return Ok(known.clone());
        }

        let Reader { letters, alphabet, .. } = reader;
        let mut named = Vec::new();
        let only_named = named_letters(pattern, &mut named);
        let mut places = Vec::new();
        for expr in &named {
            let letter = self.datum(expr, Some(&letters.input))?;
            places.push(
                *reader
                    .places
                    .get(&letter)
                    .ok_or_else(|| not_in_alphabet(expr, &letter, alphabet))?,
            );
        }
        if !only_named {
            places = (0..alphabet.len()).collect();
        }
        let places = distinct(places);

        let argument = argument();
        let code = quote!(match #argument { #arm, #[allow(unreachable_patterns)] _ => ::core::option::Option::None });
        let want = |any: Ty| match (&letters.output, output.map(plain)) {
            (Some(letter), Some(Expr::Array(_) | Expr::Repeat(_))) => {
                Ty::option(Head::Array.of([letter.clone(), any]))
            }
            _ => Ty::option(any),
        };
        let snippet = self.program.snippet(
            self.scope,
            Some((&argument, &letters.input)),
            &syn::parse2(code.clone())?,
            want,
        )?;
        let emission = match &letters.output {
            None => Emission::Nothing,
            Some(letter) => Emission::of(&snippet.ty.args[0], letter).ok_or_else(|| {
                Error::new_spanned(
                    &written,
                    format!("expected the output as a list, such as `[{written}]`"),
                )
            })?,
        };
        let (span, mut reading, mut cases) =
            (row.key.paren_token.span.join(), Vec::new(), Vec::new());
        for place in places {
            let (fuel, letter) = (self.program.fuel(), &reader.values[place]);
            let result = self.program.call(snippet.instance, vec![letter.clone()], span);
            let result = result.map_err(|fault| {
                in_context(fault, || format!("for the letter {:?}", alphabet[place]))
            })?;
            if let Some(word) = result.fields().first() {
                reading.push((place, self.emitted(emission, word, letters)?));
            }
            cases.extend(
                snippet.computed.then(|| (letter.clone(), result, fuel - self.program.fuel())),
            );
        }
        if reading.is_empty() {
            return Err(Error::new_spanned(
                pattern,
                format!(
                    "this matches no letter of the alphabet, which is {}",
                    show_letters(&*alphabet)
                ),
            ));
        }
        if snippet.computed {
            self.record(code, [letters.input.clone(), snippet.ty], cases, span);
        }
        Ok(reader.known.or_insert(text, |_| reading.into()).clone())
    }

    fn rule<'r>(
        &mut self,
        reader: &mut Reader,
        row: &'r Row,
        names: &mut Names,
    ) -> Result<Rule<'r>> {
        let (target, output) = match (plain(&row.result), &reader.letters.output) {
            (Expr::Tuple(pair), Some(_)) if pair.elems.len() == 2 => {
                (&pair.elems[0], Some(&pair.elems[1]))
            }
            (other, Some(_)) => {
                return Err(Error::new_spanned(
                    other,
                    "a transducer's row gives `(next, [outputs])`",
                ));
            }
            (Expr::Tuple(pair), None) if matches!(pair.elems.last(), Some(Expr::Array(_))) => {
                return Err(Error::new_spanned(
                    pair,
                    "an automaton's row gives only the next state; a transducer is declared `<In, Out>`",
                ));
            }
            (target, None) => (target, None),
        };
        names.enter(Place::Source);
        let from = self.state_pattern(&row.key.elems[0], names)?;
        names.enter(Place::Target(variables(&row.key.elems[1])));
        let to = if let Expr::Infer(_) = plain(target) {
            None
        } else {
            Some(self.table_state(target, names)?)
        };
        Ok(Rule { row, from, to, reading: self.reading(reader, row, output)? })
    }

    pub(super) fn table(
        &mut self,
        mut machine: Machine,
        fields: &Fields,
        rows: &[Row],
        letters: &Letters,
    ) -> Result<Machine> {
        let alphabet = machine.input_alphabet().to_vec();
        let values = self.values(&alphabet, &letters.input, "this holds", &fields.input)?;
        let mut reader = Reader {
            letters,
            places: alphabet.iter().cloned().zip(0..).collect(),
            alphabet,
            values,
            known: Map::default(),
        };
        let (mut names, mut errors, mut rules) = (Names::default(), Ok(()), Vec::new());
        let mut mentioned = vec![self.table_state(&fields.initial, &mut names)?];
        for row in rows {
            self.rule(&mut reader, row, &mut names)
                .map_or_else(|error| gather(&mut errors, error), |rule| rules.push(rule));
        }
        mentioned.extend(
            rules
                .iter()
                .flat_map(|rule| rule.from.listed().into_iter().flatten().chain(rule.to.clone())),
        );
        names.enter(Place::Field);
        if let Ending::Listed(entries) = &fields.ending {
            for (state, _) in entries {
                mentioned.push(self.table_state(state, &mut names)?);
            }
        }
        // A row that failed leaves states out, which would make sound rows look wrong.
        errors.clone()?;
        errors = names.check();
        names.variant_checks().for_each(|check| self.mention(&check));

        let mut states = Map::default();
        for state in mentioned {
            states.or_insert(state, |state| machine.add_state(format!("{state:?}")));
        }
        let initial = machine.states().next();
        initial.map_or(Ok(()), |initial| machine.set_initial(initial, true)).at(&fields.initial)?;
        // The letters that each state has a row for.
        let (mut taken, mut count) = (vec![Map::default(); machine.state_count()], 0);
        for Rule { row, from, to, reading } in &rules {
            let sources: Vec<_> = match from.listed() {
                Some(listed) => {
                    listed.iter().filter_map(|state| states.get(state).copied()).collect()
                }
                None => states
                    .entries()
                    .iter()
                    .filter(|(state, _)| from.matches(state))
                    .map(|&(_, id)| id)
                    .collect(),
            };
            let (before, span) = (count, row.key.span());
            self.program.spend(
                (from.listed().map_or(machine.state_count(), |_| 0)
                    + 8 * sources.len() * reading.len()) as u64,
                span,
            )?;
            for (&source, (place, output)) in
                sources.iter().flat_map(|source| reading.iter().map(move |letter| (source, letter)))
            {
                if taken[source.index()].insert_new(*place, ()) {
                    count += 1;
                    let target =
                        to.as_ref().and_then(|to| states.get(to).copied()).unwrap_or(source);
                    machine
                        .add_transition(
                            source,
                            target,
                            [reader.alphabet[*place].clone()],
                            output.iter().cloned(),
                        )
                        .at(&row.key)?;
                }
                if count > self.limits[Limit::Transitions] {
                    return Err(Error::new_spanned(
                        &row.key,
                        self.limits.exceeded(Limit::Transitions),
                    ));
                }
            }
            if sources.is_empty() {
                gather(
                    &mut errors,
                    Error::new_spanned(
                        &row.key.elems[0],
                        "this matches no state that the table mentions",
                    ),
                );
            } else if count == before {
                gather(
                    &mut errors,
                    Error::new_spanned(
                        &row.key,
                        "this row can never apply: earlier rows cover all that it matches",
                    ),
                );
            }
        }
        if let Err(error) = self.end(&mut machine, &fields.ending, &Mentioned(states), letters) {
            gather(&mut errors, error);
        }
        errors.map(|()| machine)
    }
}
