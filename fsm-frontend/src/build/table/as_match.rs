//! A table as a plain `match`, for rustc to replay.
//!
//! The letters' patterns, the guards and the outputs are the user's own tokens. So are the states, if they
//! are Rust values of one type; otherwise they are replaced by their numbers.

use fsm_interpreter::{Head, IntTy, Ty, Value};
use fsm_runtime::__private::Collect;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, Result};

use super::rows::{Reader, Rule};
use super::{Layout, TableStates};
use crate::build::{Builder, Emission, Machine};
use crate::replay::{Source, moves_to};
use crate::template;
use crate::tokens::{number, quietly_at};

/// rustc's time grows faster than a `match` does, so a long table becomes several.
const ROWS_A_MATCH: usize = 128;

/// Up to this many pairs of a state and a letter, those that no row matches are replayed as well.
const FEW_PAIRS: usize = 16_384;

/// The tokens as macro output, so that lints about a `match` stay quiet. Names keep their hygiene.
fn quiet(tokens: &dyn ToTokens) -> TokenStream {
    let respan = |mut token: TokenTree| {
        let span = quietly_at(token.span());
        match &token {
            TokenTree::Ident(_) => return token,
            TokenTree::Group(group) => {
                token = Group::new(group.delimiter(), quiet(&group.stream())).into()
            }
            _ => {}
        }
        token.set_span(span);
        token
    };
    TokenStream::from_iter(tokens.to_token_stream().into_iter().map(respan).collect_vec())
}

impl Builder<'_> {
    /// The one Rust type of all states, and their values, if there is such a type.
    fn rust_states(
        &mut self,
        initial: &Expr,
        rules: &[Rule],
        states: &TableStates,
    ) -> Option<(Ty, Vec<Value>)> {
        if states.has_labels {
            return None;
        }
        let targets = rules.iter().filter_map(|rule| Some(rule.to.as_ref()?.1));
        let patterns = rules.iter().map(|rule| &rule.row.key.elems[0]);
        let (targets, arms) = (quote!(#(#targets),*), quote!(#(#patterns => {})*));
        let code = template!({
            let __fsm_all = [#initial, #targets];
            match __fsm_all[0] { #arms }
            __fsm_all[0]
        });
        // Only a question, so nothing is fetched for it.
        let wanted = self.program.wanted.clone();
        let snippet = syn::parse2(code)
            .and_then(|code| self.program.snippet(self.scope, None, &code, |any| any));
        self.program.wanted = wanted;
        let ty = snippet.ok()?.ty;
        let values = states.values(self, &ty, "", initial).ok()?;
        super::super::definition::is_letter_type(&ty).then_some((ty, values))
    }

    pub(super) fn as_match(
        &mut self,
        machine: Machine,
        (initial, rules, layout): (&Expr, &[Rule], &Layout),
        states: &TableStates,
        reader: &Reader,
        padding: Option<usize>,
    ) -> Result<Source> {
        let rust_states = self.rust_states(initial, rules, states);
        let is_rust = rust_states.is_some();
        let numbered = || {
            (
                Ty::int(IntTy::U32),
                (0..states.all.len()).map(|at| Value::Int(at as i128)).collect_vec(),
            )
        };
        let (state_type, values) = rust_states.unwrap_or_else(numbered);
        let state = self.program.type_tokens(&state_type, self.runtime);
        let output = reader.types.output.clone().unwrap_or_else(|| Head::Tuple.bare());
        let output = self.program.type_tokens(&output, self.runtime);

        let arm = |(rule, sources): (&Rule, &Vec<usize>)| {
            let from = match is_rust {
                true => quiet(&rule.row.key.elems[0]),
                false if sources.len() == values.len() => quote!(_),
                false => {
                    let sources = sources.iter().map(|&source| number(source));
                    quote!(#(#sources)|*)
                }
            };
            let to = match &rule.to {
                None => quote!(__fsm_copy(__fsm_from)),
                Some((_, written)) if is_rust => quiet(written),
                Some((to, _)) => number(states.numbers[to]).into_token_stream(),
            };
            let word = rule.output.map(|word| {
                let (len, word) = (rule.reading.outputs[0].1.len(), quiet(word));
                let annotation =
                    (rule.reading.emission == Emission::Array).then(|| quote!(: [#output; #len]));
                quote!(let __fsm_word #annotation = #word;)
            });
            // With a guard on every arm, rustc finds none of them unreachable.
            let guard = rule.row.guard.as_ref().map_or_else(|| quote!(true), |guard| quiet(guard));
            let letter = quiet(&rule.row.key.elems[1]);
            let report = moves_to(&quote!(__fsm_next), &quote!(__fsm_word), rule.reading.emission);
            quote!((#from, #letter) if #guard => { let __fsm_next: #state = #to; #word #report; })
        };
        let arms = rules.iter().zip(&layout.sources).map(arm).collect_vec();
        let mut code = TokenStream::new();
        for arms in arms.chunks(ROWS_A_MATCH) {
            code.extend(quote! {
                match (__fsm_copy(__fsm_from), __fsm_letter) { #(#arms)* _ => {} }
            });
        }

        let letters = reader.alphabet.len();
        let pairs = values.len().saturating_mul(letters);
        let cases: Vec<usize> = if pairs <= FEW_PAIRS.max(2 * machine.transition_count()) {
            (0..pairs).collect_vec()
        } else {
            // Then rustc confirms apart which letters each row matches. Each state also needs the case
            // in which its final output is checked.
            for reading in &reader.readings {
                if let Some(calls) = &reading.calls {
                    self.record(calls)?;
                }
            }
            let ending = |state| state * letters + padding.unwrap_or(0);
            let mut cases = (0..values.len()).map(ending).collect_vec();
            for (rule, taken) in rules.iter().zip(&layout.taken) {
                for &(state, index) in taken {
                    cases.push(state * letters + rule.reading.outputs[index].0);
                }
            }
            cases.sort_unstable();
            cases.dedup();
            cases
        };
        let cost =
            rules.iter().map(|rule| rule.reading.cost).max().unwrap_or(0) + rules.len() as u64;
        Ok(Source {
            machine,
            state_type,
            states: values,
            code,
            cases: cases.into_iter().map(|case| (case, cost)).collect_vec(),
            padding,
            span: syn::spanned::Spanned::span(initial),
        })
    }
}
