//! The replay of a machine's table or step function against its emitted `step`, `finish` and `TABLE`.
//!
//! For each state as written and each letter, the source must give the next state that the macro found.
//! And from the state that it was merged into, the emitted machine must write the same and keep in step.

use fsm_interpreter::{Head, Ty};
use fsm_runtime::__private::{Collect, Numbered};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Result;

use super::{Replay, Writer};
use crate::build::{DeclaredTypes, Emission, Machine, value_of};
use crate::datum::Datum;
use crate::template;
use crate::tokens::{array, bracketed, number, primitive};

/// Stands for no state, and for no final output.
const NONE: usize = u32::MAX as usize;

/// Looking into `TABLE` costs as much as all the rest of a case, so it is checked only up to this many.
const MOST_CASES_WITH_TABLE: usize = 4096;

/// A table or a step function, as rustc can run it.
pub struct Source {
    /// The machine as written, before it is padded.
    pub machine: Machine,
    pub state_type: Ty,
    pub states: Vec<fsm_interpreter::Value>,
    /// Statements in `__fsm_state` and `__fsm_letter` that reach a [`moves_to`], unless they refuse.
    /// `__fsm_copy(__fsm_from)` gives the state again.
    pub code: TokenStream,
    /// Each case is a state times the number of letters plus a letter, and has its cost.
    pub cases: Vec<(usize, u64)>,
    /// The letter that the machine is padded with. A state's final output is checked in its case for that
    /// letter, or else for the first.
    pub padding: Option<usize>,
    pub span: Span,
}

/// The expression by which the source's code reports its next state and its output.
pub fn moves_to(next: &TokenStream, word: &TokenStream, emission: Emission) -> TokenStream {
    let writes_the_same = match emission {
        Emission::Nothing => quote!(true),
        Emission::Text => quote!(__fsm_same_text(#word, __fsm_written)),
        Emission::Letter => quote!(__fsm_same_letter(#word, __fsm_written)),
        Emission::Array => quote!(__fsm_same_word(&#word, __fsm_written)),
        Emission::Reference => quote!(__fsm_same_word(#word, __fsm_written)),
        Emission::Optional | Emission::Word => {
            quote!(__fsm_same_word(#word.as_slice(), __fsm_written))
        }
    };
    quote!(break '__fsm_source ::core::option::Option::Some((#next, #writes_the_same)))
}

/// The emitted state that each written one has become.
fn merged_states(written: &Numbered, emitted: &Numbered) -> Vec<usize> {
    let mut merged = vec![NONE; written.moves.len()];
    merged[0] = 0;
    let mut open = vec![0];
    while let Some(state) = open.pop() {
        for step in &written.moves[state] {
            if merged[step.to] == NONE {
                if let Some(kept) = emitted.step(merged[state], step.letter) {
                    merged[step.to] = kept.to;
                    open.push(step.to);
                }
            }
        }
    }
    merged
}

/// A constant list of numbers, and the value that stands for [`NONE`] in it. rustc reads a byte string
/// many times faster than an array.
fn numbers(name: &str, values: &[usize]) -> (TokenStream, TokenStream) {
    let name = quote::format_ident!("{name}");
    if values.iter().all(|&value| value == NONE || value < 255) {
        let bytes = values.iter().map(|&value| value as u8).collect_vec();
        let (u8, bytes) = (primitive("u8"), proc_macro2::Literal::byte_string(&bytes));
        return (template!(const #name: &[#u8] = #bytes;), quote!(255));
    }
    let (u32, values) = (primitive("u32"), array(values));
    (template!(const #name: &[#u32] = &#values;), quote!(4_294_967_295))
}

fn spelled(writer: &mut Writer, letters: &[Datum], ty: &Ty) -> Result<Vec<TokenStream>> {
    let spell = |letter| {
        let value = value_of(writer.program, letter, ty).unwrap_or(fsm_interpreter::Value::Unit);
        writer.value(&value, ty)
    };
    letters.iter().map(spell).try_collect_vec()
}

/// The items for the alphabet, and the expression for the letter at `__fsm_place`.
fn letter_at_place(writer: &mut Writer, letters: &[Datum], ty: &Ty) -> Result<[TokenStream; 2]> {
    let input = writer.ty(ty);
    if let (Head::Int(_), [_]) = (ty.head, &crate::datum::runs(letters)[..]) {
        if let Some(first) = letters[0].number::<i32>() {
            let (is_first_zero, first, i64) = (first == 0, number(first), primitive("i64"));
            let value = if is_first_zero {
                quote!(__fsm_place)
            } else {
                template!((__fsm_place as #i64 + #first))
            };
            return Ok([quote!(), quote!(#value as #input)]);
        }
    }
    let list = match ty.scalar() {
        Some(_) => array(letters.iter().map(|letter| format!("{letter:?}"))),
        None => spelled(writer, letters, ty).map(|letters| bracketed(&letters))?,
    };
    Ok([template!(const __FSM_LETTERS: &[#input] = &#list;), quote!(__FSM_LETTERS[__fsm_place])])
}

/// `__fsm_same_word`, `__fsm_same_letter`, and for characters `__fsm_same_text`.
fn word_comparisons(writer: &mut Writer, output: &Ty) -> Result<TokenStream> {
    let [bool, str] = ["bool", "str"].map(primitive);
    let word = Head::Slice.of([output.clone()]);
    let same = writer.same(&word, &quote!((*__fsm_real)), &quote!((*__fsm_written)), 0)?;
    let same_letter = writer.same(output, &quote!(__fsm_real), &quote!((*__fsm_only)), 0)?;
    let letter = writer.ty(output);
    let same_text = (output.head == Head::Char).then(|| {
        template! {
            const fn __fsm_same_text(__fsm_real: &#str, mut __fsm_written: &[#letter]) -> #bool {
                let mut __fsm_real = __fsm_real.as_bytes();
                while let [__fsm_letter, __fsm_rest @ ..] = __fsm_written {
                    let mut __fsm_buffer = [0; 4];
                    let mut __fsm_bytes = __fsm_letter.encode_utf8(&mut __fsm_buffer).as_bytes();
                    while let [__fsm_byte, __fsm_more @ ..] = __fsm_bytes {
                        match __fsm_real {
                            [__fsm_first, __fsm_others @ ..] if *__fsm_first == *__fsm_byte => __fsm_real = __fsm_others,
                            _ => return false,
                        }
                        __fsm_bytes = __fsm_more;
                    }
                    __fsm_written = __fsm_rest;
                }
                __fsm_real.is_empty()
            }
        }
    });
    Ok(template! {
        const fn __fsm_same_word(__fsm_real: &[#letter], __fsm_written: &[#letter]) -> #bool {
            #same
        }
        const fn __fsm_same_letter(__fsm_real: #letter, __fsm_written: &[#letter]) -> #bool {
            if let [__fsm_only] = __fsm_written { #same_letter } else { false }
        }
        #same_text
    })
}

/// `__fsm_ends(state, machine, padded)`: the emitted `finish` gives the final output of the written state, or
/// else what padding leads to. `padded` is the machine after one letter of padding, and what that wrote.
fn ending_check(
    writer: &mut Writer,
    (source, written): (&Source, &Numbered),
    types: &DeclaredTypes,
    output: &TokenStream,
) -> Result<TokenStream> {
    let (mut words, mut places) = (Vec::new(), vec![NONE; written.words.len()]);
    let (alphabet, mut endings) = (source.machine.output_alphabet(), Vec::new());
    for &ending in &written.finals {
        let Some(word) = ending else {
            endings.push(NONE);
            continue;
        };
        if places[word] == NONE {
            places[word] = words.len();
            let letters = written.words[word].iter().map(|&letter| alphabet[letter].clone());
            let ty = types.output.as_ref().unwrap_or(&types.input);
            let letters = bracketed(&spelled(writer, &letters.collect_vec(), ty)?);
            words.push(quote!(&#letters));
        }
        endings.push(places[word]);
    }
    let words = bracketed(&words);
    let (endings, none) = numbers("__FSM_ENDINGS", &endings);
    let (ok, err) = (template!(::core::result::Result::Ok), template!(::core::result::Result::Err));
    let [usize, bool] = ["usize", "bool"].map(primitive);
    let option = template!(::core::option::Option);
    let otherwise = match source.padding {
        None => template!(::core::matches!(__fsm_ended, #err(_))),
        Some(_) => template! {
            let #option::Some((__fsm_next, __fsm_head)) = __fsm_padded else {
                return ::core::matches!(__fsm_ended, #err(_));
            };
            match (__fsm_next.finish(), __fsm_ended) {
                (#ok(__fsm_tail), #ok(__fsm_whole)) => {
                    let (__fsm_start, __fsm_rest) = __fsm_whole.split_at(__fsm_head.len());
                    __fsm_same_word(__fsm_head, __fsm_start) && __fsm_same_word(__fsm_tail, __fsm_rest)
                }
                (#err(_), #err(_)) => true,
                _ => false,
            }
        },
    };
    Ok(template! {
        #endings
        const __FSM_FINAL_OUTPUTS: &[&[#output]] = &#words;
        const fn __fsm_ends(__fsm_from: #usize, __fsm_machine: __FsmMachine, __fsm_padded: #option<(__FsmMachine, &[#output])>) -> #bool {
            let (__fsm_ending, __fsm_ended) = (__FSM_ENDINGS[__fsm_from], __fsm_machine.finish());
            if __fsm_ending != #none {
                let #ok(__fsm_written) = __fsm_ended else { return false };
                return __fsm_same_word(__FSM_FINAL_OUTPUTS[__fsm_ending as #usize], __fsm_written);
            }
            #otherwise
        }
    })
}

/// The replay speaks of the emitted machine as `__FsmMachine`, and of an automaton's output letter as
/// `__FsmNoOutput`.
pub fn machine(
    writer: &mut Writer,
    source: &Source,
    types: &DeclaredTypes,
    emitted: &Machine,
) -> Result<Replay> {
    let Source { state_type, cases, code, .. } = source;
    let (written, alphabet) = (Numbered::new(&source.machine), source.machine.input_alphabet());
    let letters = alphabet.len();
    let target = |&(case, _): &(usize, u64)| {
        written.step(case / letters, case % letters).map_or(NONE, |step| step.to)
    };
    let (targets, no_target) = numbers("__FSM_TARGETS", &cases.iter().map(target).collect_vec());
    let (merged, lost) = numbers("__FSM_MERGED", &merged_states(&written, &Numbered::new(emitted)));
    let [usize, bool] = ["usize", "bool"].map(primitive);
    // The state and the letter of a case, and how many cases from there on have the next letters.
    let (chosen, pair, in_a_row) = if cases.len() == source.states.len() * letters {
        (quote!(), quote!(__fsm_case), quote!(#letters - __fsm_place))
    } else {
        let chosen = array(cases.iter().map(|(case, _)| case));
        (
            template!(const __FSM_CHOSEN: &[#usize] = &#chosen;),
            quote!(__FSM_CHOSEN[__fsm_case]),
            quote!(1),
        )
    };

    let states = match state_type.head {
        Head::Int(int) => array(source.states.iter().map(|state| int.exact(state.int()))),
        _ => {
            let states = source.states.iter().map(|state| writer.value(state, state_type));
            states.try_collect_vec().map(|states| bracketed(&states))?
        }
    };
    let state = writer.copy(state_type, &quote!(__fsm_states[__fsm_from]), 0)?;
    let expected = quote!(__fsm_states[__fsm_to]);
    let same_state = writer.same(state_type, &quote!(__fsm_next), &expected, 0)?;
    let [alphabet, letter] = letter_at_place(writer, alphabet, &types.input)?;
    let (output, comparisons) = match &types.output {
        Some(output) => {
            if output.scalar().is_none() {
                spelled(writer, source.machine.output_alphabet(), output)?;
            }
            (writer.ty(output), word_comparisons(writer, output)?)
        }
        None => (
            quote!(__FsmNoOutput),
            template!(const fn __fsm_same_word(_: &[__FsmNoOutput], _: &[__FsmNoOutput]) -> #bool { true }),
        ),
    };
    let ending_place = source.padding.unwrap_or(0);
    let ends = ending_check(writer, (source, &written), types, &output)?;
    let (ok, option) = (template!(::core::result::Result::Ok), template!(::core::option::Option));
    let is_listed = |body: TokenStream| {
        template! {
            const fn __fsm_is_listed(__fsm_from: #usize, __fsm_place: #usize, __fsm_step: #option<(#usize, &[#output])>) -> #bool {
                #body
            }
        }
    };
    let listed = template! {
        match (__FsmMachine::TABLE.transition(__fsm_from, __fsm_place), __fsm_step) {
            (#option::Some((__fsm_next, __fsm_word)), #option::Some((__fsm_to, __fsm_written))) => {
                __fsm_next == __fsm_to && __fsm_same_word(__fsm_word, __fsm_written)
            }
            (#option::None, #option::None) => true,
            _ => false,
        }
    };
    let table = (cases.len() <= MOST_CASES_WITH_TABLE)
        .then(|| [is_listed(listed), is_listed(quote!(true))]);
    let check_table = table.as_ref().map(|_| {
        template! {
            let __fsm_step = #option::Some((__fsm_machine.state as #usize, __fsm_written));
            if !__fsm_is_listed(__fsm_merged as #usize, __fsm_place, if __fsm_is_lost { #option::None } else { __fsm_step }) {
                return false;
            }
        }
    });
    let (state_type, input) = (writer.ty(state_type), writer.ty(&types.input));
    let items = template! {
        const __FSM_STATES: &[#state_type] = &#states;
        #alphabet #chosen #targets #merged #comparisons #ends
        const fn __fsm_copy(__fsm_from: #usize) -> #state_type {
            let __fsm_states = __FSM_STATES;
            #state
        }
        // rustc's evaluator pays for each call and each use of a constant, so the inner loop has few.
        const fn __fsm_agree(mut __fsm_case: #usize, __fsm_end: #usize) -> #bool {
            let (__fsm_states, __fsm_targets, __fsm_all_merged) = (__FSM_STATES, __FSM_TARGETS, __FSM_MERGED);
            while __fsm_case < __fsm_end {
                // With a single letter, clippy would refuse a `%` here.
                let __fsm_from = #pair / #letters;
                let mut __fsm_place = #pair - __fsm_from * #letters;
                let __fsm_merged = __fsm_all_merged[__fsm_from];
                let __fsm_start = __FsmMachine { state: __fsm_merged as _ };
                let __fsm_row_end = __fsm_case + (#in_a_row);
                let __fsm_stop = if __fsm_row_end < __fsm_end { __fsm_row_end } else { __fsm_end };
                while __fsm_case < __fsm_stop {
                    let __fsm_letter: #input = #letter;
                    let __fsm_to = __fsm_targets[__fsm_case] as #usize;
                    // A step is lost if it starts or ends in a state that was trimmed.
                    let mut __fsm_is_lost = true;
                    let mut __fsm_written: &[#output] = &[];
                    if __fsm_merged != #lost {
                        let mut __fsm_machine = __fsm_start;
                        let __fsm_kept = if __fsm_to == #no_target { #lost } else { __fsm_all_merged[__fsm_to] };
                        match __fsm_machine.step(__fsm_letter) {
                            #ok(__fsm_word) if __fsm_kept != #lost && __fsm_machine.state as #usize == __fsm_kept as #usize => {
                                __fsm_is_lost = false;
                                __fsm_written = __fsm_word;
                            }
                            ::core::result::Result::Err(_) if __fsm_kept == #lost => {}
                            _ => return false,
                        }
                        #check_table
                        if __fsm_place == #ending_place {
                            let __fsm_padded = if __fsm_is_lost { #option::None } else { #option::Some((__fsm_machine, __fsm_written)) };
                            if !__fsm_ends(__fsm_from, __fsm_start, __fsm_padded) {
                                return false;
                            }
                        }
                    }
                    let __fsm_state: #state_type = #state;
                    let __fsm_moved: #option<(#state_type, #bool)> = '__fsm_source: {
                        #code
                        #option::None
                    };
                    let __fsm_agrees = match __fsm_moved {
                        #option::Some((__fsm_next, __fsm_writes_the_same)) => {
                            __fsm_to != #no_target && (__fsm_writes_the_same || __fsm_is_lost) && #same_state
                        }
                        #option::None => __fsm_to == #no_target,
                    };
                    if !__fsm_agrees {
                        return false;
                    }
                    __fsm_case += 1;
                    __fsm_place += 1;
                }
            }
            true
        }
    };
    // The emitted `step` may try a pattern for each letter.
    let matching = 2 * letters.min(1024) as u64;
    let costs = cases.iter().map(|(_, cost)| cost + matching).collect_vec();
    Ok(Replay { items, table, costs, span: source.span })
}
