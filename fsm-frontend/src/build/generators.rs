//! The runtime's generators, by name. To add one, add an entry to [`GENERATORS`].

use std::convert::Infallible;

use fsm_interpreter::suggest::unknown;
use fsm_interpreter::{path_key, plain};
use fsm_runtime::__private::{
    Collect, Rows, least_weight_of_rows, lightest_of_rows, sign_aligned_rows,
};
use fsm_runtime::generators::{self as make, Rule};
use fsm_runtime::{Letter, Transducer};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::{Error, Expr, ExprCall, GenericArgument, Result};

use super::alphabet::not_in_alphabet;
use super::letter_type::{LetterType, Letters};
use super::{At, Builder, DeclaredTypes, Hints, Kind, TypedMachine, arguments, value_of};
use crate::datum::Datum;
use crate::parse::Body;

type Made<I, O> = std::result::Result<Transducer<I, O>, fsm_runtime::Error>;

#[derive(Clone, Copy)]
enum Generator {
    /// A recoder that takes a width.
    Recoder(fn(u32) -> Made<i32, i32>),
    /// Takes an alphabet, and nothing else.
    OnAlphabet(fn(Letters, &Use) -> Result<TypedMachine>),
    /// Takes the number of rows as in `add::<3>`, where two is the default.
    OnTuples(fn(&mut Builder, &Use, usize) -> Result<TypedMachine>),
    Other(fn(&mut Builder, &Use) -> Result<TypedMachine>),
}

const GENERATORS: &[(&str, Generator)] = {
    use Generator::{OnAlphabet, OnTuples, Other, Recoder};
    &[
        ("word", Other(word)),
        (
            "empty_word",
            Other(|_, call| {
                call.bare(TypedMachine::automaton(&make::empty_word(), LetterType::Any))
            }),
        ),
        (
            "any_letter",
            OnAlphabet(|all, _| {
                Ok(TypedMachine::automaton(&make::any_letter(all.letters), all.ty))
            }),
        ),
        (
            "any_word",
            OnAlphabet(|all, _| Ok(TypedMachine::automaton(&make::any_word(all.letters), all.ty))),
        ),
        ("contains_word", Other(contains_word)),
        ("identity", OnAlphabet(|all, _| Ok(identity(all)))),
        ("map", Other(map)),
        ("weight", OnAlphabet(weight)),
        ("weight_with", Other(weight_with)),
        ("abs", OnAlphabet(abs)),
        ("count_occurrences", Other(count_occurrences)),
        ("wait", Other(wait)),
        ("operator", OnTuples(operator)),
        (
            "all",
            OnTuples(|builder, call, rows| truth(builder, call, rows, |set, rows| set == rows)),
        ),
        ("any", OnTuples(|builder, call, rows| truth(builder, call, rows, |set, _| set > 0))),
        ("add", OnTuples(add)),
        ("sub", OnTuples(sub)),
        ("gray_code", Other(|_, call| call.bare(adopt(&make::gray_code())))),
        ("multiply", Other(multiply)),
        ("recursion", Other(recursion)),
        ("wnaf", Recoder(make::wnaf)),
        ("sliding_window", Recoder(make::sliding_window)),
        ("signed_radix", Recoder(make::signed_radix)),
        ("booth", Recoder(make::booth)),
        ("regular", Recoder(make::regular)),
        ("fractional_window", Other(fractional_window)),
        ("lightest", Other(lightest)),
        ("least_weight", Other(least_weight)),
        ("eisenstein", Other(eisenstein)),
        ("sign_aligned", OnTuples(sign_aligned)),
        ("jsf", Other(|_, call| call.bare(adopt(&make::jsf().at(call.name)?)))),
        ("three_halves", Other(|_, call| call.bare(adopt(&make::three_halves().at(call.name)?)))),
        ("from_att", Other(|builder, call| builder.att(call.name, &call.whole.args, call.hints))),
    ]
};

fn find(name: &str) -> Option<Generator> {
    GENERATORS.iter().find(|(known, _)| *known == name).map(|&(_, generator)| generator)
}

pub(super) fn exists(name: &str) -> bool {
    find(name).is_some()
}

/// A call of a generator.
struct Use<'a> {
    name: &'a Ident,
    whole: &'a ExprCall,
    hints: Hints<'a>,
}

impl Use<'_> {
    fn arguments<const N: usize>(&self, usage: &str) -> Result<[&Expr; N]> {
        arguments(self.name, &self.whole.args, usage)
    }

    /// For a generator that takes no argument.
    fn bare(&self, machine: TypedMachine) -> Result<TypedMachine> {
        self.arguments::<0>("").map(|_| machine)
    }
}

/// A letter of a generator. Each such type has the runtime's machines compiled once more, so there are few.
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
    Rows: Rows(rows) => match rows[..] {
        [only] => only.datum(),
        _ => Datum::Tuple(rows.iter().map(i32::datum).collect_vec().into()),
    };
    (i32, i32): (a, b) => Rows(vec![*a, *b]).datum();
}

fn adopt<I: IntoDatum, O: IntoDatum>(machine: &Transducer<I, O>) -> TypedMachine {
    let Ok(machine) = machine.try_map_inputs(|letter| Ok::<_, Infallible>(letter.datum()));
    TypedMachine::untyped(machine.map(O::datum), Kind::Transducer)
}

fn tuple<const N: usize>(expr: &Expr, usage: &str) -> Result<[Expr; N]> {
    let parts = if let Expr::Tuple(tuple) = plain(expr) {
        tuple.elems.iter().cloned().collect_vec()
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

/// The same integers, which print in decimal.
fn integers(alphabet: &Letters, call: &Use) -> Result<Letters> {
    let decimal = |letter: &Datum| letter.number::<i64>().map(Datum::int);
    let Some(letters) = alphabet.letters.iter().map(decimal).collect_some() else {
        return Err(Error::new_spanned(&call.whole.args, "expected integers that fit `i64`"));
    };
    Ok(Letters { letters, ty: LetterType::Integer })
}

/// Writes `f` of the rows of what `copy` writes, which are [`integers`].
fn computed(copy: &TypedMachine, f: fn(&[i128]) -> i128) -> TypedMachine {
    let result = |letter: &Datum| {
        let rows = letter.parts().iter().filter_map(Datum::number).collect_vec();
        Datum::int(f(&rows))
    };
    TypedMachine::untyped(copy.machine.map(result), Kind::Transducer)
}

fn abs(alphabet: Letters, call: &Use) -> Result<TypedMachine> {
    Ok(computed(&identity(integers(&alphabet, call)?), |rows| rows[0].abs()))
}

fn word(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let [letters] = call.arguments("[letters]")?;
    let word = builder.word(letters, None)?;
    Ok(TypedMachine::automaton(&make::word(word.letters), word.ty))
}

fn word_and_alphabet(builder: &mut Builder, call: &Use) -> Result<(Vec<Datum>, Letters)> {
    let [written, alphabet] = call.arguments("[letters], alphabet")?;
    let alphabet = builder.alphabet(alphabet, None)?;
    let word = builder.word_of(written, &alphabet.ty)?.letters;
    if let Some(letter) = word.iter().find(|letter| !alphabet.letters.contains(letter)) {
        return Err(not_in_alphabet(written, letter, &alphabet.letters));
    }
    builder.check_transition_count(
        (word.len() as u128 + 1) * alphabet.letters.len() as u128,
        call.whole,
    )?;
    Ok((word, alphabet))
}

fn contains_word(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let (word, alphabet) = word_and_alphabet(builder, call)?;
    Ok(TypedMachine::automaton(&make::contains_word(word, alphabet.letters), alphabet.ty))
}

fn count_occurrences(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let (word, alphabet) = word_and_alphabet(builder, call)?;
    Ok(TypedMachine {
        reads: alphabet.ty,
        ..adopt(&make::count_occurrences(word, alphabet.letters))
    })
}

fn identity(alphabet: Letters) -> TypedMachine {
    TypedMachine::new(make::identity(alphabet.letters), alphabet.ty.clone(), Some(alphabet.ty))
}

fn map(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let [function, alphabet] = call.arguments("const_fn, alphabet")?;
    let copy = identity(builder.alphabet(alphabet, None)?);
    let (machine, writes) = builder.map_outputs(&copy.machine, &copy.reads, function)?;
    Ok(TypedMachine::new(machine, copy.reads, Some(writes)))
}

fn weight(alphabet: Letters, call: &Use) -> Result<TypedMachine> {
    let unclear = "these letters have no zero; name one with `weight_with(zero, alphabet)`";
    let zero = alphabet.letters[0].zero().ok_or_else(|| Error::new(call.name.span(), unclear))?;
    Ok(TypedMachine { reads: alphabet.ty, ..adopt(&make::weight_with(zero, alphabet.letters)) })
}

fn zero_and_alphabet(
    builder: &mut Builder,
    zero: &Expr,
    alphabet: &Expr,
) -> Result<(Datum, Letters)> {
    let alphabet = builder.alphabet(alphabet, None)?;
    let (letter, ty) = builder.letter(zero, None)?;
    builder.agree(&alphabet.ty, &ty, zero)?;
    Ok((letter, alphabet))
}

fn weight_with(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let [zero, alphabet] = call.arguments("zero, alphabet")?;
    let (zero, alphabet) = zero_and_alphabet(builder, zero, alphabet)?;
    Ok(TypedMachine { reads: alphabet.ty, ..adopt(&make::weight_with(zero, alphabet.letters)) })
}

fn wait(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let [threshold, zero, alphabet] = call.arguments("threshold, zero, alphabet")?;
    let threshold: usize = builder.number(threshold)?;
    let (zero, alphabet) = zero_and_alphabet(builder, zero, alphabet)?;
    builder.check_transition_count(
        (threshold as u128 + 1) * alphabet.letters.len() as u128,
        call.whole,
    )?;
    let machine = make::wait(threshold, zero, alphabet.letters).at(call.whole)?;
    Ok(TypedMachine { reads: alphabet.ty, ..adopt(&machine) })
}

/// The machine that copies tuples of `rows` letters of the alphabet, which is written `at`.
fn tuples(builder: &Builder, alphabet: Letters, rows: usize, at: &Expr) -> Result<TypedMachine> {
    let ty = LetterType::Tuple(vec![alphabet.ty.clone(); rows]);
    Ok(identity(builder.tuples(&vec![alphabet; rows], ty, at)?))
}

fn operator(builder: &mut Builder, call: &Use, rows: usize) -> Result<TypedMachine> {
    let [function, written] = call.arguments("const_fn, alphabet")?;
    let alphabet = builder.alphabet(written, None)?;
    let copy = tuples(builder, alphabet, rows, written)?;
    let (machine, writes) = builder.map_outputs(&copy.machine, &copy.reads, function)?;
    Ok(TypedMachine::new(machine, copy.reads, Some(writes)))
}

/// `holds` is given how many rows are not zero, and how many there are.
fn truth(
    builder: &mut Builder,
    call: &Use,
    rows: usize,
    holds: fn(usize, usize) -> bool,
) -> Result<TypedMachine> {
    let [written] = call.arguments("alphabet")?;
    let alphabet = builder.alphabet(written, None)?;
    let copy = tuples(builder, alphabet, rows, written)?;
    let is_set = |row: &&Datum| row.zero().as_ref() != Some(row);
    let truth =
        |letter: &Datum| Datum::Bool(holds(letter.parts().iter().filter(is_set).count(), rows));
    Ok(TypedMachine::new(copy.machine.map(truth), copy.reads, Some(LetterType::Bool)))
}

/// The machine that copies tuples of `rows` integers.
fn operands(builder: &mut Builder, call: &Use, rows: usize) -> Result<TypedMachine> {
    let [written] = call.arguments("alphabet")?;
    let alphabet = integers(&builder.alphabet(written, None)?, call)?;
    tuples(builder, alphabet, rows, written)
}

fn add(builder: &mut Builder, call: &Use, rows: usize) -> Result<TypedMachine> {
    Ok(computed(&operands(builder, call, rows)?, |rows| rows.iter().sum()))
}

fn sub(builder: &mut Builder, call: &Use, rows: usize) -> Result<TypedMachine> {
    if rows != 2 {
        return Err(Error::new_spanned(&call.whole.func, "`sub` takes 2 operands"));
    }
    Ok(computed(&operands(builder, call, rows)?, |rows| rows[0] - rows[1]))
}

fn multiply(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let [factor, base] = call.arguments("factor, base")?;
    let (factor, base): (i64, i32) = (builder.number(factor)?, builder.number(base)?);
    let transitions = u128::from(factor.unsigned_abs()) * u128::from(base.unsigned_abs());
    builder.check_transition_count(transitions, call.whole)?;
    Ok(adopt(&make::multiply(factor, base).at(call.whole)?))
}

fn recursion(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let [base, written_rules, written_values] =
        call.arguments("base, [rules], [initial values]")?;
    let (mut rules, mut values, mut writes) = (Vec::new(), Vec::new(), LetterType::Any);
    for rule in list(written_rules)? {
        let [left, right, output] = tuple(rule, "((K, r), (k, s), [outputs])")?;
        let mut side = |side: &Expr| {
            let [power, offset] = tuple(side, "(power, offset)")?;
            Ok::<_, Error>((builder.number(&power)?, builder.number(&offset)?))
        };
        let (left, right) = (side(&left)?, side(&right)?);
        let output = builder.word_of(&output, &writes)?;
        rules.push(Rule::new(left, right, output.letters));
        writes = output.ty;
    }
    for value in list(written_values)? {
        let [argument, output] = tuple(value, "(argument, [outputs])")?;
        let output = builder.word_of(&output, &writes)?;
        values.push((builder.number(&argument)?, output.letters));
        writes = output.ty;
    }
    let machine = make::recursion(builder.number(base)?, rules, values).at(call.whole)?;
    Ok(TypedMachine { writes: Some(writes), ..adopt(&machine) })
}

fn fractional_window(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let [largest] = call.arguments("largest")?;
    Ok(adopt(&make::fractional_window(builder.number(largest)?).at(largest)?))
}

fn eisenstein(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let [width] = call.arguments("width")?;
    Ok(adopt(&make::eisenstein(builder.number(width)?).at(width)?))
}

fn sign_aligned(_: &mut Builder, call: &Use, rows: usize) -> Result<TypedMachine> {
    call.bare(adopt(&sign_aligned_rows(rows).at(call.name)?))
}

fn digits_and_base(builder: &mut Builder, call: &Use) -> Result<(Vec<Rows>, i64)> {
    let [written, base] = call.arguments("digits, base")?;
    let rows = |digit: &Datum| digit.parts().iter().map(Datum::number).collect_some().map(Rows);
    let digits = builder.alphabet(written, None)?.letters.iter().map(rows).collect_some();
    let expected = "digits are integers that fit `i32`, or tuples of up to four of them";
    Ok((digits.ok_or_else(|| Error::new_spanned(written, expected))?, builder.number(base)?))
}

fn lightest(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let (digits, base) = digits_and_base(builder, call)?;
    Ok(adopt(&lightest_of_rows(&digits, base, builder.runtime_limits()).at(call.whole)?))
}

fn least_weight(builder: &mut Builder, call: &Use) -> Result<TypedMachine> {
    let (digits, base) = digits_and_base(builder, call)?;
    Ok(adopt(&least_weight_of_rows(&digits, base, builder.runtime_limits()).at(call.whole)?))
}

fn callee(call: &ExprCall) -> Option<&syn::Path> {
    match plain(&call.func) {
        Expr::Path(path) if path.qself.is_none() => Some(&path.path),
        _ => None,
    }
}

/// The `N` of `add::<N>`.
fn row_count(argument: Option<&GenericArgument>) -> Result<usize> {
    let Some(argument) = argument else { return Ok(2) };
    let rows = syn::parse2::<syn::LitInt>(argument.to_token_stream())?.base10_parse()?;
    if !(2..=4).contains(&rows) {
        return Err(Error::new_spanned(argument, "a tuple has 2 to 4 rows"));
    }
    Ok(rows)
}

impl Builder<'_> {
    pub(super) fn generator(&mut self, whole: &ExprCall, hints: Hints) -> Result<TypedMachine> {
        let unnamed = || Error::new_spanned(&whole.func, "expected the name of a generator");
        let path = callee(whole).ok_or_else(unnamed)?;
        let segment = path.segments.last().ok_or_else(unnamed)?;
        let call = &Use { name: &segment.ident, whole, hints };
        let Some(generator) = find(&call.name.to_string()) else {
            return Err(unknown(
                "generator",
                call.name,
                &GENERATORS.iter().map(|(name, _)| *name).collect_vec(),
            ));
        };
        self.check_generator_path(path, call.name)?;
        let mut generics = match &segment.arguments {
            syn::PathArguments::AngleBracketed(list) => list.args.iter().collect_vec(),
            _ => Vec::new(),
        }
        .into_iter();
        let typed = match generator {
            Generator::Recoder(make) => {
                let [width] = call.arguments("width")?;
                adopt(&make(self.number(width)?).at(width)?)
            }
            Generator::OnAlphabet(make) => {
                let [alphabet] = call.arguments("alphabet")?;
                make(self.alphabet(alphabet, None)?, call)?
            }
            Generator::OnTuples(make) => make(self, call, row_count(generics.next())?)?,
            Generator::Other(make) => make(self, call)?,
        };
        // A type, as in `empty_word::<u8>()`, is that of the letters read, or of their rows.
        let letter = match (generator, &typed.reads) {
            (Generator::OnTuples(_), LetterType::Tuple(rows)) => rows[0].clone(),
            (_, whole) => whole.clone(),
        };
        for argument in generics {
            match argument {
                GenericArgument::Type(syn::Type::Infer(_)) => {}
                GenericArgument::Type(written) => {
                    let ty = self.written_type(written)?;
                    self.agree(&letter, &self.letter_type(&ty), written)?;
                }
                _ => {
                    return Err(Error::new_spanned(
                        argument,
                        format!("`{}` takes no such argument", call.name),
                    ));
                }
            }
        }
        Ok(typed)
    }

    /// A function of the user's own is not taken for the generator that has its name.
    fn check_generator_path(&mut self, path: &syn::Path, name: &Ident) -> Result<()> {
        let Some(full) = self.program.outside_path(self.scope, path) else { return Ok(()) };
        let full = path_key(&full);
        if *name == full || full.ends_with(&format!("generators::{name}")) {
            return Ok(());
        }
        let message = format!("the macro cannot call `{full}`; its own generator is just `{name}`");
        Err(Error::new_spanned(path, message))
    }

    /// For a recoder whose letters do not fit, adds the greatest width at which they do.
    pub(super) fn with_width_hint(
        &mut self,
        error: Error,
        body: &Body,
        types: &DeclaredTypes,
    ) -> Error {
        let Body::Expr(expr) = body else { return error };
        let Expr::Call(call) = plain(expr) else { return error };
        let name =
            callee(call).and_then(|path| path.segments.last()).map(|last| last.ident.to_string());
        let name = name.unwrap_or_default();
        let (Some(Generator::Recoder(recoder)), Some(output)) = (find(&name), &types.output) else {
            return error;
        };
        let mut all_fit = |all: &[i32], ty| {
            all.iter().all(|letter| value_of(&mut self.program, &letter.datum(), ty).is_some())
        };
        let machines = (1..=16).filter_map(|width| Some((width, recoder(width).ok()?)));
        let fitting = machines.take_while(|(_, machine)| {
            all_fit(machine.input_alphabet(), &types.input)
                && all_fit(machine.output_alphabet(), output)
        });
        let Some((width, _)) = fitting.last() else { return error };
        Error::new_spanned(
            expr,
            format!("{error}; with these types, `{name}` goes up to width {width}"),
        )
    }
}
