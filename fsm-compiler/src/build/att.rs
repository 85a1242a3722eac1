//! `from_att("path")`: a machine from a file of AT&T text.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use fsm_runtime::formats::AttReader;
use proc_macro2::Ident;
use quote::quote;
use syn::{Error, Expr, Result, punctuated::Punctuated};

use super::{Builder, Fsm, Hints, Kind};
use crate::datum::Datum;
use crate::parse::{Limit, plain};
use fsm_interpreter::{Head, Ty};

/// More than the limit on transitions would let through anyway.
const BYTES_A_TRANSITION: u64 = 40;

fn character(symbol: &str) -> Option<Datum> {
    symbol.parse().ok().map(Datum::Char)
}

impl Builder<'_> {
    /// The bytes of a file, which the crate is then rebuilt with.
    fn file(&mut self, path: &Expr, reader: &AttReader) -> Result<(String, Vec<u8>)> {
        let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(name), .. }) = plain(path) else {
            return Err(Error::new_spanned(
                path,
                "expected a path in quotes, relative to the crate's `Cargo.toml`",
            ));
        };
        let name = name.value();
        let full =
            PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&name);
        let fail = |reason: String| Error::new_spanned(path, format!("{name}: {reason}"));
        let unreadable =
            |error| fail(format!("{error}; the path is relative to the crate's `Cargo.toml`"));
        // Opening a pipe could wait for ever.
        if !std::fs::metadata(&full).map_err(unreadable)?.is_file() {
            return Err(fail("this is not a file".into()));
        }
        let bytes = reader
            .load(std::fs::File::open(&full).map_err(unreadable)?)
            .map_err(|error| fail(error.to_string()))?;
        let location = match PathBuf::from(&name).is_absolute() {
            true => quote!(#name),
            false => quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #name)),
        };
        self.mention(&quote!(let _ = ::core::include_bytes!(#location);));
        Ok((name, bytes))
    }

    /// The optional arguments are an alphabet, `numbered_labels`, and `symbols("path")`.
    pub(super) fn att(
        &mut self,
        name: &Ident,
        given: &Punctuated<Expr, syn::Token![,]>,
        hints: Hints,
    ) -> Result<Fsm> {
        let path = given
            .first()
            .ok_or_else(|| Error::new(name.span(), "expected `from_att(\"path\")`"))?;
        let mut reader = AttReader::new()
            .max_bytes(self.limits[Limit::Transitions].saturating_mul(BYTES_A_TRANSITION));
        let mut is_text = false;
        for option in given.iter().skip(1) {
            let is =
                |expr: &Expr, word| matches!(expr, Expr::Path(path) if path.path.is_ident(word));
            reader = match plain(option) {
                flag if is(flag, "numbered_labels") => reader.numbered_labels(),
                Expr::Call(call) if is(&call.func, "symbols") && call.args.len() == 1 => {
                    let (table, bytes) = self.file(&call.args[0], &reader)?;
                    reader
                        .symbols(bytes)
                        .map_err(|error| Error::new_spanned(call, format!("{table}: {error}")))?
                }
                alphabet => {
                    let letters = self.alphabet(alphabet, None)?;
                    is_text = matches!(letters[0], Datum::Char(_));
                    reader.alphabet(letters)
                }
            };
        }
        let (file, bytes) = self.file(path, &reader)?;
        let fail = |error: fsm_runtime::Error| Error::new_spanned(path, format!("{file}: {error}"));
        let program = RefCell::new(&mut self.program);
        // Without a declared type, a side holds numbers if all its symbols are numbers.
        let (numeric_input, numeric_output) = (Cell::new(true), Cell::new(true));
        let letter = |symbol: &str, ty: Option<&Ty>, numeric: &Cell<bool>| match ty {
            Some(ty) if ty.head == Head::Char => character(symbol),
            Some(ty) => Datum::from_text(symbol)
                .filter(|letter| super::value_of(&mut program.borrow_mut(), letter, ty).is_some()),
            None => {
                let number = symbol.parse::<i128>().ok().map(Datum::int);
                numeric.set(numeric.get() && number.is_some() && !is_text);
                number
                    .filter(|_| numeric.get())
                    .or_else(|| character(symbol))
                    .or_else(|| Datum::from_text(symbol))
            }
        };
        let parse = || {
            let output = (!hints.automaton)
                .then_some(|symbol: &str| letter(symbol, hints.output, &numeric_output));
            reader.parse_with(&bytes, |symbol| letter(symbol, hints.input, &numeric_input), output)
        };
        let mut machine = parse().map_err(fail)?;
        if !numeric_input.get() || !numeric_output.get() {
            machine = parse().map_err(fail)?;
        }
        Ok(Fsm { machine, kind: if hints.automaton { Kind::Automaton } else { Kind::Transducer } })
    }
}
