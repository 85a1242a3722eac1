//! The recoding calls of a machine that accepts every word of bits and writes integers.

use fsm_runtime::__private::plan::{Recoder, Slot};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Error, Result};

use super::methods::growth;
use super::{Code, Subject, constant_time, tuned};
use crate::datum::Datum;
use crate::tokens::{number, primitive};
use fsm_interpreter::IntTy;

/// A machine as a recoder of one scalar, or of two at once.
pub(super) struct Recoding<'a> {
    pub subject: &'a Subject<'a>,
    pub plan: Recoder<'a>,
    pub letter_bits: usize,
    /// The integer type of each scalar's letters.
    pub rows: Vec<IntTy>,
    pub zero: TokenStream,
    /// Each output letter as source text, which is the same as printed.
    digits: Vec<String>,
}

impl<'a> Recoding<'a> {
    /// Or why the machine is none.
    fn new(subject: &'a Subject<'a>) -> std::result::Result<Self, String> {
        let Subject { machine, writes, flat, .. } = subject;
        let written =
            writes.and_then(|all| all.integers.clone()).ok_or("it does not write integers")?;
        let not_bits = "its alphabet is not `0..2^k`";
        let (rows, count) = (
            subject.reads.integers.clone().filter(|rows| rows.len() <= 2).ok_or(not_bits)?,
            machine.input_alphabet().len(),
        );
        let letter_bits = count.checked_ilog2().ok_or(not_bits)? as usize / rows.len();
        let code = |letter: &Datum| {
            let parts = if let Datum::Tuple(parts) = letter {
                &parts[..]
            } else {
                std::slice::from_ref(letter)
            };
            parts.iter().rev().try_fold(0, |code, part| {
                Some(
                    code << letter_bits
                        | part.number::<usize>().filter(|part| part >> letter_bits == 0)?,
                )
            })
        };
        let codes: Option<Vec<_>> = machine.input_alphabet().iter().map(code).collect();
        let codes = codes
            .filter(|_| letter_bits > 0 && count == 1 << (letter_bits * rows.len()))
            .ok_or(not_bits)?;
        let zero = machine
            .output_alphabet()
            .iter()
            .position(|letter| letter.zero().as_ref() == Some(letter));
        let plan = Recoder::new(flat, letter_bits, rows.len(), &codes, zero).ok_or_else(|| {
            let verdict = machine.is_total().ok();
            verdict
                .and_then(|verdict| verdict.witness().map(ToString::to_string))
                .unwrap_or_else(|| "it rejects some input".into())
        })?;
        let zero = if written.len() == 1 { quote!(0) } else { quote!((0, 0)) };
        let digits = machine
            .output_alphabet()
            .iter()
            .map(|digit| format!("{digit:?}"))
            .chain([zero.to_string()])
            .collect();
        Ok(Self { subject, plan, letter_bits, rows, zero, digits })
    }

    pub fn digit(&self, slot: Slot) -> &str {
        &self.digits[slot.unwrap_or(self.digits.len() - 1)]
    }
}

/// The entry points for `rows` scalars in each layout, around the function `core` of `(scalars, bits, len, output)`.
/// `by_value` is an expression in `scalars` and `len` for the whole array, if that is quicker.
pub(super) fn entries(
    subject: &Subject,
    (rows, zero): (usize, &TokenStream),
    core: &Ident,
    by_value: Option<TokenStream>,
    timing: Timing,
) -> TokenStream {
    let Subject { runtime, private, output, .. } = subject;
    let (usize, result) = (primitive("usize"), quote!(::core::result::Result));
    let (scalars, pair, whose) = match rows {
        1 => (vec![format_ident!("scalar")], "", "a scalar"),
        _ => (vec![format_ident!("first"), format_ident!("second")], "pair_", "two scalars"),
    };
    let (suffix, constness, promise) = match timing {
        Timing::Variable => {
            ("_vartime", quote!(const), "Its time and memory accesses depend on the scalar.")
        }
        Timing::Constant => ("", quote!(), "No branch, address or division depends on the scalar."),
    };
    let layouts = [
        ("le_bytes", "LeBytes", "u8", 8, "little-endian bytes"),
        ("be_bytes", "BeBytes", "u8", 8, "big-endian bytes"),
        ("le_limbs", "LeLimbs", "u64", 64, "limbs, the least significant first"),
    ];
    let entries = layouts.map(|(layout, variant, unit, unit_bits, described)| {
        let (whole, into) = (format_ident!("recode_{pair}{layout}{suffix}"), format_ident!("recode_{pair}{layout}_into{suffix}"));
        let (variant, unit, unit_bits) = (format_ident!("{variant}"), primitive(unit), number(unit_bits));
        let array = by_value.clone().unwrap_or_else(|| {
            quote! {
                let mut digits = [#zero; N];
                #core(scalars, #unit_bits * LEN, len, &mut digits);
                digits
            }
        });
        let doc = format!("The digits of {whose} in {described}, least significant first, and then zeros. {promise}");
        let into_doc = format!("Like [`{whole}`](Self::{whole}), for any number of `bits` and into a buffer. Gives `recoded_len(bits)`.");
        quote! {
            #[doc = #doc]
            ///
            /// It is a compile error if `N` is less than [`recoded_len`](Self::recoded_len) of the bits.
            #[inline]
            #[must_use]
            pub #constness fn #whole<const LEN: #usize, const N: #usize>(#(#scalars: &[#unit; LEN]),*) -> [#output; N] {
                const {
                    ::core::assert!(N >= Self::recoded_len(#unit_bits * LEN), "the array is too short for the digits; give it `recoded_len(bits)` places");
                }
                let (scalars, len) = ([#(#private::Scalar::#variant(#scalars)),*], const { Self::recoded_len(#unit_bits * LEN) });
                #array
            }

            #[doc = #into_doc]
            ///
            /// # Errors
            ///
            /// If the buffer is shorter than that, or a bit at or above `bits` is set. It is then left as it was.
            #[inline]
            pub #constness fn #into(#(#scalars: &[#unit],)* bits: #usize, digits: &mut [#output]) -> #result<#usize, #runtime::RunError> {
                let (scalars, len) = ([#(#private::Scalar::#variant(#scalars)),*], Self::recoded_len(bits));
                if let #result::Err(error) = #private::prepare(&scalars, bits, len, digits, #zero) {
                    return #result::Err(error);
                }
                #core(scalars, bits, len, digits);
                #result::Ok(len)
            }
        }
    });
    quote!(#(#entries)*)
}

#[derive(Clone, Copy)]
pub(super) enum Timing {
    Variable,
    Constant,
}

pub(super) fn recode(subject: &Subject) -> Result<Code> {
    let recoding = match (Recoding::new(subject), subject.options.constant_time) {
        (Ok(recoding), _) => recoding,
        (Err(why), Some(span)) => {
            return Err(Error::new(
                span,
                format!("`#[constant_time]` is for machines that recode every scalar, but {why}"),
            ));
        }
        (Err(_), None) => return Ok(Code::default()),
    };
    let (usize, (empty, plans)) = (primitive("usize"), recoding.plan.recoded_len());
    let (empty, plans, private) =
        (number(empty), plans.iter().map(|plan| growth(subject, plan)), &subject.private);
    let methods = quote! {
        /// One past the highest place at which a scalar of `bits` bits can have a digit other than zero.
        #[inline]
        #[must_use]
        pub const fn recoded_len(bits: #usize) -> #usize {
            #private::Growth::in_bits(#empty, &[#(#plans),*], bits)
        }
    };
    let mut code = Code { methods, ..Code::default() };
    code.add(tuned::variable_time(&recoding));
    if let Some(span) = subject.options.constant_time {
        code.add(constant_time::constant_time(&recoding).map_err(|why| Error::new(span, why))?);
    }
    Ok(code)
}
