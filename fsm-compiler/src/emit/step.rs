//! `step` and `finish`.

use fsm_runtime::__private::Map;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Code, Subject};
use crate::datum::{Datum, runs};
use crate::tokens::{number, primitive};

/// rustc's time grows faster than a `match` does, so a machine that needs more patterns than this looks
/// its steps up in its table.
const MOST_PATTERNS: usize = 1024;

impl Subject<'_> {
    /// The patterns for some letters: single ones, and ranges.
    fn patterns(&self, letters: &[usize]) -> Vec<TokenStream> {
        let (alphabet, mut at) = (self.machine.input_alphabet(), 0);
        let pattern = |(first, last): (&Datum, &Datum)| {
            let len =
                letters[at..].iter().position(|&letter| alphabet[letter] == *last).unwrap_or(0);
            let (start, end) = (&self.inputs[letters[at]], &self.inputs[letters[at + len]]);
            at += len + 1;
            if first == last { quote!(#start) } else { quote!(#start..=#end) }
        };
        runs(letters.iter().map(|&letter| &alphabet[letter])).into_iter().map(pattern).collect()
    }

    /// Arms that give `body` for the `letters`, whose `patterns` these are. Letters with fields get an arm
    /// each, since clippy would have `(0, 0) | (0, 1)` nested, and a crate may forbid allowing that.
    fn alternatives(
        &self,
        letters: &[usize],
        patterns: &[TokenStream],
        body: &TokenStream,
    ) -> TokenStream {
        if letters.iter().any(|&letter| self.machine.input_alphabet()[letter].has_fields()) {
            quote!(#(#patterns => #body)*)
        } else {
            quote!(#(#patterns)|* => #body)
        }
    }

    /// One arm for each state, if the `match` stays small enough.
    fn arms(&self, refuse: &TokenStream) -> Option<Vec<TokenStream>> {
        let mut room = MOST_PATTERNS.checked_sub(self.flat.moves.len())?;
        let mut states = Vec::new();
        for state in 0..self.flat.moves.len() {
            let alike = self.flat.bundles(state);
            let mut arms = Vec::new();
            for ((to, word), letters) in alike {
                let (patterns, to, word) = (self.patterns(&letters), number(to), &self.words[word]);
                room = room.checked_sub(patterns.len())?;
                arms.push(self.alternatives(&letters, &patterns, &quote!((#to, #word),)));
            }
            let state = number(state);
            states.push(quote!(#state => match letter { #(#arms)* _ => #refuse },));
        }
        Some(states)
    }

    /// A `match` from `letter` to its place in the alphabet.
    fn place(&self, refuse: &TokenStream) -> TokenStream {
        let (usize, mut at) = (primitive("usize"), 0);
        let alphabet = self.machine.input_alphabet();
        let arms = runs(alphabet).into_iter().flat_map(|(first, last)| {
            let (start, len) = (at, alphabet[at..].iter().position(|letter| letter == last).unwrap_or(0));
            at += len + 1;
            let (low, high, place) = (&self.inputs[start], &self.inputs[start + len], number(start));
            match (first, last) {
                _ if len == 0 => vec![quote!(#low => #place,)],
                (Datum::Int(_), _) => vec![quote!(#low..=#high => #place + letter.abs_diff(#low) as #usize,)],
                // A range of characters skips the surrogates.
                (Datum::Char(..='\u{d7ff}'), Datum::Char('\u{e000}'..)) => vec![
                    quote!(#low..='\u{d7ff}' => #place + (letter as #usize - #low as #usize),),
                    quote!('\u{e000}'..=#high => #place + (letter as #usize - #low as #usize - 0x800),),
                ],
                _ => vec![quote!(#low..=#high => #place + (letter as #usize - #low as #usize),)],
            }
        });
        quote!(match letter { #(#arms)* _ => #refuse })
    }

    /// Whether `step` is a `match`, rather than a look into the table.
    pub(super) fn is_matched(&self) -> bool {
        self.arms(&TokenStream::new()).is_some()
    }
}

pub(super) fn step(subject: &Subject) -> Code {
    let Subject { flat, runtime, private, input, output, state, words, .. } = subject;
    let (usize, result, option) =
        (primitive("usize"), quote!(::core::result::Result), quote!(::core::option::Option));
    let refuse = quote!(return #result::Err(#private::error::REFUSED));
    let unfinished = quote!(#result::Err(#private::error::UNFINISHED));
    let (step, finish) = if let Some(arms) = subject.arms(&refuse) {
        let mut endings = Map::default();
        for (state, word) in flat.finals.iter().enumerate() {
            word.iter()
                .for_each(|word| endings.or_insert(*word, |_| Vec::new()).push(number(state)));
        }
        let endings = endings.entries().iter().map(|(word, states)| {
            let word = &words[*word];
            quote!(#(#states)|* => #result::Ok(#word),)
        });
        (
            quote!(match self.state { #(#arms)* _ => #refuse }),
            quote!(match self.state { #(#endings)* _ => #unfinished }),
        )
    } else {
        let place = subject.place(&refuse);
        let step = quote! {
            match __FSM_TABLE.transition(self.state as #usize, #place) {
                #option::Some((next, output)) => (next as #state, output),
                #option::None => #refuse,
            }
        };
        let finish = quote! {
            match __FSM_TABLE.final_output(self.state as #usize) {
                #option::Some(output) => #result::Ok(output),
                #option::None => #unfinished,
            }
        };
        (step, finish)
    };
    let allow = flat
        .moves
        .iter()
        .all(Vec::is_empty)
        .then(|| quote!(#[allow(unreachable_code, unused_variables)]));
    let exhaustive = subject.options.exhaustive.map(|span| {
        let (letters, letter) =
            (Vec::from_iter(0..subject.inputs.len()), quote::format_ident!("letter", span = span));
        let arms =
            subject.alternatives(&letters, &subject.patterns(&letters), &quote_spanned!(span=> {}));
        quote_spanned!(span=> const _: fn(#input) = |#letter| match #letter { #arms };)
    });
    Code {
        items: exhaustive.unwrap_or_default(),
        methods: quote! {
            /// Reads a letter, and gives what that writes.
            ///
            /// # Errors
            ///
            /// If no accepted word goes on with the letter. The state then stays as it was.
            #[inline] #allow
            pub const fn step(&mut self, letter: #input) -> #result<&'static [#output], #runtime::RunError> {
                let (next, output): (#state, &'static [#output]) = #step;
                self.state = next;
                #result::Ok(output)
            }

            /// Ends the input, and gives the final output.
            ///
            /// # Errors
            ///
            /// If the state is not final.
            #[inline]
            pub const fn finish(self) -> #result<&'static [#output], #runtime::RunError> {
                #finish
            }
        },
        ..Code::default()
    }
}
