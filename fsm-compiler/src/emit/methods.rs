//! The methods that are the same for every machine, and its traits.

use fsm_runtime::__private::plan::GrowthPlan;
use proc_macro2::TokenStream;
use quote::quote;

use super::bytes::Starts;
use super::{Code, Subject};
use crate::tokens::{array, primitive};

pub(super) fn growth(subject: &Subject, plan: &GrowthPlan) -> TokenStream {
    let (private, head, cycle) = (
        &subject.private,
        array(&plan.head),
        array(plan.cycle.iter().map(|turn| format!("{turn:?}"))),
    );
    quote!(#private::Growth { head: &#head, cycle: &#cycle })
}

pub(super) fn methods(
    subject: &Subject,
    Starts { skip, run }: &Starts,
    longest: &TokenStream,
) -> Code {
    let Subject { name, runtime, private, input, output, state, .. } = subject;
    let [usize, bool, str] = ["usize", "bool", "str"].map(primitive);
    let (result, option) = (quote!(::core::result::Result), quote!(::core::option::Option));
    let (error, into_iterator) = (quote!(#runtime::RunError), quote!(::core::iter::IntoIterator));
    let methods = quote! {
        /// A run that has read nothing.
        #[inline]
        #[must_use]
        pub const fn new() -> Self {
            Self { state: 0 }
        }

        /// The number of the present state, from which [`resume`](Self::resume) goes on. It depends only
        /// on what the machine does, and on the order of its alphabet.
        #[inline]
        #[must_use]
        pub const fn state(self) -> #usize {
            self.state as #usize
        }

        /// A run in the given state, or `None` if there is no such state.
        #[inline]
        #[must_use]
        pub const fn resume(state: #usize) -> #option<Self> {
            if state < Self::STATES { #option::Some(Self { state: state as #state }) } else { #option::None }
        }

        /// The name of the present state. Merged states have the name of the one that is reached first.
        #[must_use]
        pub const fn state_name(self) -> &'static #str {
            if self.state() < Self::STATES { __FSM_NAMES[self.state()] } else { "" }
        }

        /// Whether the machine accepts a word.
        #[must_use]
        pub const fn accepts(input: &[#input]) -> #bool {
            let mut at = #skip;
            let mut machine = Self { state: at.state as #state };
            while at.read < input.len() {
                if machine.step(input[at.read]).is_err() {
                    return false;
                }
                at.read += 1;
            }
            machine.finish().is_ok()
        }

        /// Runs a whole word, final output included, and gives the number of letters written.
        ///
        /// # Errors
        ///
        /// If the word is rejected, or its output does not fit.
        pub const fn run(input: &[#input], output: &mut [#output]) -> #result<#usize, #error> {
            let mut at = #run;
            let mut machine = Self { state: at.state as #state };
            loop {
                let ended = at.read >= input.len();
                let word = match if ended { machine.finish() } else { machine.step(input[at.read]) } {
                    #result::Ok(word) => word,
                    #result::Err(error) => return #result::Err(error.at(at.read)),
                };
                if !#private::put(output, at.written, word) {
                    return #result::Err(#private::error::BUFFER_TOO_SMALL.at(at.read));
                }
                at.written += word.len();
                if ended {
                    return #result::Ok(at.written);
                }
                at.read += 1;
            }
        }

        /// The output, letter by letter, reading no more input than it must. An error ends it.
        pub fn iter<__Letters: #into_iterator<Item = #input>>(input: __Letters) -> #runtime::Iter<Self, __Letters::IntoIter> {
            <Self as #runtime::Machine>::iter(input)
        }

        /// A buffer of this length is enough for [`run`](Self::run) on at most `letters` letters.
        #[must_use]
        pub const fn max_output_len(letters: #usize) -> #usize {
            #longest.at(letters)
        }
    };
    let items = quote! {
        #[automatically_derived]
        impl ::core::default::Default for #name {
            fn default() -> Self {
                Self::new()
            }
        }

        #[automatically_derived]
        impl #runtime::Machine for #name {
            type Input = #input;
            type Output = #output;

            const STATES: #usize = Self::STATES;
            const TABLE: &'static #runtime::Table<#input, #output> = Self::TABLE;

            #[inline]
            fn new() -> Self {
                Self::new()
            }

            #[inline]
            fn step(&mut self, letter: #input) -> #result<&'static [#output], #error> {
                Self::step(self, letter)
            }

            #[inline]
            fn finish(self) -> #result<&'static [#output], #error> {
                Self::finish(self)
            }

            #[inline]
            fn state(self) -> #usize {
                Self::state(self)
            }

            #[inline]
            fn resume(state: #usize) -> #option<Self> {
                Self::resume(state)
            }

            #[inline]
            fn state_name(self) -> &'static #str {
                Self::state_name(self)
            }

            #[inline]
            fn accepts(input: &[#input]) -> #bool {
                Self::accepts(input)
            }

            #[inline]
            fn run(input: &[#input], output: &mut [#output]) -> #result<#usize, #error> {
                Self::run(input, output)
            }

            #[inline]
            fn max_output_len(letters: #usize) -> #usize {
                Self::max_output_len(letters)
            }
        }
    };
    Code { items, methods, ..Code::default() }
}
