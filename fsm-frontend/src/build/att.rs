//! `from_att("path", options..)`: a machine from a file of AT&T text.

use std::cell::{Cell, RefCell};
use std::path::Path;

use fsm_interpreter::{Head, Ty, suggest};
use fsm_runtime::__private::Collect;
use fsm_runtime::formats::{AttReader, Dialect, Symbol};
use proc_macro2::Ident;
use quote::quote;
use syn::{Error, Expr, Lit, Result, Token, punctuated::Punctuated};

use super::{Builder, Hints, Kind, TypedMachine};
use crate::datum::Datum;
use crate::template;
use fsm_interpreter::{Limit, plain};

/// More than the limit on transitions would let through anyway.
const BYTES_A_TRANSITION: u64 = 40;

/// The options that have a name, each as it is written.
const OPTIONS: [(&str, &str); 7] = [
    ("dialect", "dialect(name)"),
    ("acceptor", "acceptor"),
    ("numbered_labels", "numbered_labels"),
    ("symbolic_labels", "symbolic_labels"),
    ("symbols", "symbols(\"path\")"),
    ("input_symbols", "input_symbols(\"path\")"),
    ("output_symbols", "output_symbols(\"path\")"),
];

/// Options of which one would undo the other.
const CONFLICTS: [[&str; 2]; 3] = [
    ["numbered_labels", "symbolic_labels"],
    ["symbols", "input_symbols"],
    ["symbols", "output_symbols"],
];

/// The value of a string literal, or of `concat!` and `env!` around some.
fn path_text(expr: &Expr) -> Result<String> {
    let unexpected = || {
        let message = "expected a path in quotes, relative to the crate's `Cargo.toml`, or \
                       `concat!(env!(\"OUT_DIR\"), \"/name\")`";
        Error::new_spanned(expr, message)
    };
    let call = match plain(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => return Ok(text.value()),
        Expr::Macro(syn::ExprMacro { mac, .. }) => mac,
        _ => return Err(unexpected()),
    };
    let segments = call.path.segments.iter().map(|part| part.ident.to_string()).collect_vec();
    let name = match &segments[..] {
        [name] => name,
        [library, name] if library == "core" || library == "std" => name,
        _ => return Err(unexpected()),
    };
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    match (name.as_str(), arguments.first()) {
        ("concat", _) => Ok(arguments.iter().map(path_part).try_collect_vec()?.concat()),
        ("env", Some(variable)) => {
            let variable = path_text(variable)?;
            std::env::var(&variable).map_err(|_| {
                let hint = match variable.as_str() {
                    "OUT_DIR" => "; cargo sets it only for a crate that has a build script",
                    _ => "",
                };
                let message = format!("the environment variable `{variable}` is not set{hint}");
                Error::new_spanned(expr, message)
            })
        }
        _ => Err(unexpected()),
    }
}

/// An argument of `concat!`.
fn path_part(expr: &Expr) -> Result<String> {
    match plain(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => Ok(number.base10_digits().into()),
        Expr::Lit(syn::ExprLit { lit: Lit::Char(letter), .. }) => Ok(letter.value().into()),
        _ => path_text(expr),
    }
}

/// A bare `name` or a `name(arguments)`.
fn name_and_arguments(expr: &Expr) -> Option<(&Ident, Vec<&Expr>)> {
    let (name, arguments) = match plain(expr) {
        Expr::Call(call) => (plain(&call.func), call.args.iter().collect_vec()),
        bare => (bare, Vec::new()),
    };
    let Expr::Path(name) = name else { return None };
    Some((name.path.get_ident()?, arguments))
}

fn dialect(expr: &Expr) -> Result<Dialect> {
    let known = Dialect::ALL.iter().map(|dialect| dialect.name()).collect_vec();
    match name_and_arguments(expr) {
        Some((name, arguments)) if arguments.is_empty() => {
            name.to_string().parse().map_err(|_| suggest::unknown("dialect", name, &known))
        }
        _ => Err(Error::new_spanned(expr, format!("expected one of `{}`", known.join("`, `")))),
    }
}

/// Refuses an option that repeats or undoes an earlier one.
fn check_conflicts(name: &Ident, earlier: &[&Ident]) -> Result<()> {
    for &other in earlier {
        let conflict =
            |pair: &[&str; 2]| pair.iter().all(|option| name == option || other == option);
        if name == other {
            return Err(Error::new(name.span(), format!("`{name}` is given twice")));
        }
        if CONFLICTS.iter().any(conflict) {
            return Err(Error::new(name.span(), format!("give `{other}` or `{name}`, not both")));
        }
    }
    Ok(())
}

/// An argument that is no alphabet may be a mistyped option.
fn mistyped_option(expr: &Expr) -> Option<Error> {
    let (name, _) = name_and_arguments(expr)?;
    let is_like_a_constant = !name.to_string().contains(char::is_lowercase);
    if is_like_a_constant {
        return None;
    }
    let message = if let Ok(dialect) = name.to_string().parse::<Dialect>() {
        format!("write `dialect({dialect})`")
    } else {
        let close = suggest::closest(&name.to_string(), OPTIONS.map(|(name, _)| name))?;
        format!("there is no option `{name}`; did you mean `{close}`?")
    };
    Some(Error::new(name.span(), message))
}

fn character(symbol: &str) -> Option<Datum> {
    char::from_symbol(symbol).map(Datum::Char)
}

impl Builder<'_> {
    /// The name and the bytes of a file, which the crate is then rebuilt with.
    fn file(&mut self, path: &Expr, reader: &AttReader) -> Result<(String, Vec<u8>)> {
        let name = path_text(path)?;
        let is_absolute = Path::new(&name).is_absolute();
        let fail = |reason: String| Error::new_spanned(path, format!("{name}: {reason}"));
        let hint = match self.surroundings.runtime {
            _ if is_absolute => "",
            Some(_) => "; the path is relative to the crate's `Cargo.toml`",
            None => "; the path is relative to this file",
        };
        let unreadable = |error| fail(format!("{error}{hint}"));
        let full = self.locate(&name);
        // Opening a pipe could wait for ever.
        if !std::fs::metadata(&full).map_err(unreadable)?.is_file() {
            return Err(fail("this is not a file".into()));
        }
        let file = std::fs::File::open(&full).map_err(unreadable)?;
        let bytes = reader.load(file).map_err(|error| fail(error.to_string()))?;
        self.evidence.files.push(full);
        // With the path as it was written, rustc also tracks the variables of `env!`.
        let written = plain(path);
        let location = if is_absolute {
            quote!(#written)
        } else {
            template!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #written))
        };
        if self.surroundings.runtime.is_some() {
            self.evidence.confirm(template!(
                const _: () = {
                    let _ = ::core::include_bytes!(#location);
                };
            ));
        }
        Ok((name, bytes))
    }

    /// The reader with one more of the [`OPTIONS`], or `None` if the arguments do not suit it.
    fn att_option(
        &mut self,
        reader: AttReader,
        name: &Ident,
        arguments: &[&Expr],
    ) -> Result<Option<AttReader>> {
        let mut table = |path, set: fn(AttReader, Vec<u8>) -> std::result::Result<_, _>| {
            let (file, bytes) = self.file(path, &reader)?;
            set(reader.clone(), bytes).map_err(|error: fsm_runtime::Error| {
                Error::new_spanned(path, format!("{file}: {error}"))
            })
        };
        Ok(Some(match (name.to_string().as_str(), arguments) {
            ("symbols", [path]) => table(path, AttReader::symbols)?,
            ("input_symbols", [path]) => table(path, AttReader::input_symbols)?,
            ("output_symbols", [path]) => table(path, AttReader::output_symbols)?,
            ("dialect", [name]) => reader.dialect(dialect(name)?),
            ("acceptor", []) => reader.acceptor(),
            ("numbered_labels", []) => reader.numbered_labels(),
            ("symbolic_labels", []) => reader.symbolic_labels(),
            _ => return Ok(None),
        }))
    }

    /// The reader for the arguments after the path, and the letters of those that are alphabets.
    fn att_reader(&mut self, options: &[&Expr]) -> Result<(AttReader, Vec<Datum>)> {
        let max_bytes = self.limits[Limit::Transitions].saturating_mul(BYTES_A_TRANSITION);
        let mut reader = AttReader::new().__for_macro().max_bytes(max_bytes);
        let mut letters = Vec::new();
        let mut earlier = Vec::new();
        for &option in options {
            let named = name_and_arguments(option).and_then(|(name, arguments)| {
                let (_, usage) = OPTIONS.iter().find(|(known, _)| name == known)?;
                Some((name, arguments, usage))
            });
            let Some((name, arguments, usage)) = named else {
                let alphabet = self.alphabet(option, None);
                letters.extend(
                    alphabet.map_err(|error| mistyped_option(option).unwrap_or(error))?.letters,
                );
                continue;
            };
            check_conflicts(name, &earlier)?;
            earlier.push(name);
            reader = self
                .att_option(reader, name, &arguments)?
                .ok_or_else(|| Error::new_spanned(option, format!("expected `{usage}`")))?;
        }
        if !letters.is_empty() {
            reader = reader.alphabet(&letters);
        }
        Ok((reader, letters))
    }

    /// After the path come any of the [`OPTIONS`], and an alphabet.
    pub(super) fn att(
        &mut self,
        name: &Ident,
        given: &Punctuated<Expr, Token![,]>,
        hints: Hints,
    ) -> Result<TypedMachine> {
        let given = given.iter().collect_vec();
        let [path, ref options @ ..] = given[..] else {
            return Err(Error::new(name.span(), "expected `from_att(\"path\")`"));
        };
        let (reader, alphabet) = self.att_reader(options)?;
        let is_text = matches!(alphabet.first(), Some(Datum::Char(_)));
        let (file, bytes) = self.file(path, &reader)?;
        let fail = |error: fsm_runtime::Error| Error::new_spanned(path, format!("{file}: {error}"));
        let program = RefCell::new(&mut self.program);
        // Without a declared type, a side holds numbers if all its symbols are numbers.
        let (numeric_input, numeric_output) = (Cell::new(true), Cell::new(true));
        let letter = |symbol: &str, ty: Option<&Ty>, numeric: &Cell<bool>| match ty {
            // Rust's parser would skip the blanks, which are part of the symbol.
            _ if character(symbol).is_none() && symbol.trim() != symbol => None,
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
        let kind = if hints.automaton { Kind::Automaton } else { Kind::Transducer };
        Ok(TypedMachine::untyped(machine, kind))
    }
}
