//! Claims. Each is decided by the function of the same name in fsm-runtime.

use std::fmt;

use fsm_runtime::Verdict;
use fsm_runtime::analysis::{BigInt, BigRational};
use quote::ToTokens;
use syn::{BinOp, Error, Expr, ExprMethodCall, Result, UnOp};

use crate::build::{At, Builder, Fsm, Hints, Kind, arguments};
use crate::datum::Datum;
use crate::parse::{Claim, plain};
use fsm_interpreter::suggest::unknown;

const PROPERTIES: &[&str] = &[
    "is_equivalent",
    "is_subset",
    "is_total",
    "accepts",
    "preserves_value",
    "multiplies_by",
    "never_increases_weight",
    "has_minimal_weight",
    "is_functional",
    "is_determinizable",
    "is_deterministic",
    "is_complete",
];
const QUANTITIES: &[&str] = &[
    "run",
    "state_count",
    "transition_count",
    "count_words",
    "expectation",
    "variance",
    "covariance",
];

#[derive(PartialEq)]
enum Quantity {
    Number(BigRational),
    Word(Vec<Datum>),
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Word(word) => write!(f, "{word:?}"),
        }
    }
}

/// `Ok` if the claim holds.
pub fn decide(builder: &mut Builder, claim: &Claim) -> Result<()> {
    let name = claim.call.path.require_ident()?;
    let (failure, rest) = builder.with_limits(claim.limits, |builder| {
        match (&name.to_string()[..], &claim.arguments[..]) {
            ("assert", [property, rest @ ..]) => {
                Ok((refute(builder, property)?.map(|why| (why, property.to_token_stream())), rest))
            }
            (kind @ ("assert_eq" | "assert_ne"), [left, right, rest @ ..]) => {
                let (found, expected) = (quantity(builder, left)?, quantity(builder, right)?);
                let subject = |side: &Expr| {
                    if let Expr::MethodCall(call) = plain(side) {
                        Some(call.method.to_string())
                    } else {
                        None
                    }
                };
                let why = match (kind == "assert_eq", subject(left), subject(right)) {
                    (equal, ..) if equal == (found == expected) => None,
                    (false, ..) => Some(format!("both sides are {found}")),
                    (_, Some(method), _) => {
                        Some(format!("`{method}` gives {found}, not {expected}"))
                    }
                    (_, _, Some(method)) => {
                        Some(format!("`{method}` gives {expected}, not {found}"))
                    }
                    _ => Some(format!("{found} is not {expected}")),
                };
                Ok((why.map(|why| (why, quote::quote!(#left, #right))), rest))
            }
            ("assert" | "assert_eq" | "assert_ne", _) => {
                Err(Error::new_spanned(&claim.call, "this claim lacks an argument"))
            }
            _ => Err(unknown("kind of claim", name, &["assert", "assert_eq", "assert_ne"])),
        }
    })?;
    let remark = match rest {
        [] => String::new(),
        [Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. })] => format!("\n{}", text.value()),
        [other, ..] => {
            return Err(Error::new_spanned(
                other,
                "a claim can only be followed by a message in quotes",
            ));
        }
    };
    failure.map_or(Ok(()), |(why, at)| {
        Err(Error::new_spanned(at, format!("the claim is false: {why}{remark}")))
    })
}

/// Why the property does not hold, if it does not.
fn refute(builder: &mut Builder, property: &Expr) -> Result<Option<String>> {
    match plain(property) {
        Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => Ok(refute(builder, expr)?
            .xor(Some("what it denies holds; there is no counterexample".into()))),
        Expr::MethodCall(call) => refute_call(builder, call),
        Expr::Binary(syn::ExprBinary { op: BinOp::Eq(_), .. }) => {
            Err(Error::new_spanned(property, "compare with `assert_eq!(left, right)`"))
        }
        _ => Err(Error::new_spanned(
            property,
            "expected a claim about a machine, such as `M.preserves_value(2)`",
        )),
    }
}

fn refute_call(builder: &mut Builder, call: &ExprMethodCall) -> Result<Option<String>> {
    let (receiver, name, hints) = (&*call.receiver, &call.method, Hints::default());
    let text = name.to_string();
    let witness = |verdict: std::result::Result<Verdict<Datum, Datum>, _>| {
        Ok(verdict.at(call)?.witness().map(ToString::to_string))
    };
    let unless = |holds: bool, why: String| Ok((!holds).then_some(why));
    if QUANTITIES.contains(&&text[..]) {
        return Err(Error::new(
            name.span(),
            format!("`{name}` gives a value; compare it with `assert_eq!`"),
        ));
    }
    if !PROPERTIES.contains(&&text[..]) {
        return Err(unknown("claim", name, PROPERTIES));
    }
    if let "is_equivalent" | "is_subset" = &text[..] {
        let [other] = arguments(name, &call.args, "machine")?;
        let (Fsm { machine, .. }, other) = builder.pair(receiver, other, hints)?;
        return witness(if text == "is_subset" {
            machine.is_subset(&other)
        } else {
            machine.is_equivalent(&other)
        });
    }
    let machine = match &text[..] {
        "preserves_value" | "multiplies_by" | "never_increases_weight" | "has_minimal_weight" => {
            builder.machine_of(Kind::Transducer, receiver, hints)?
        }
        _ => builder.expression(receiver, hints)?.machine,
    };
    let none = || arguments::<0>(name, &call.args, "");
    match &text[..] {
        "accepts" => {
            let word =
                builder.word(arguments(name, &call.args, "[letters]").map(|[word]| word)?, None)?;
            unless(machine.accepts(&word), format!("input {word:?} is rejected"))
        }
        "preserves_value" => witness(machine.preserves_value(
            builder.number(arguments(name, &call.args, "base").map(|[base]| base)?)?,
        )),
        "multiplies_by" => {
            let [factor, base] = arguments(name, &call.args, "factor, base")?;
            witness(machine.multiplies_by(builder.number::<i128>(factor)?, builder.number(base)?))
        }
        "has_minimal_weight" => {
            let [digits, base] = arguments(name, &call.args, "digits, base")?;
            witness(
                machine.has_minimal_weight(builder.alphabet(digits, None)?, builder.number(base)?),
            )
        }
        "never_increases_weight" => none().and(witness(machine.never_increases_weight())),
        "is_total" => none().and(witness(machine.is_total())),
        "is_functional" => none().and(witness(machine.is_functional())),
        "is_determinizable" => none().and(witness(machine.is_determinizable())),
        "is_deterministic" => {
            none().and(unless(machine.is_deterministic(), "the machine has a choice".into()))
        }
        _ => none().and(unless(
            machine.is_complete(),
            "a state does not have exactly one transition for each letter".into(),
        )),
    }
}

/// Numbers are exact: `5 / 9` is a fraction, and a literal may have any length.
fn quantity(builder: &mut Builder, expr: &Expr) -> Result<Quantity> {
    builder.program.check_stack(proc_macro2::Span::call_site())?;
    let mut number = |side: &Expr| match quantity(builder, side)? {
        Quantity::Number(number) => Ok(number),
        Quantity::Word(_) => Err(Error::new_spanned(side, "expected a number")),
    };
    Ok(Quantity::Number(match plain(expr) {
        Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(int), .. }) => {
            int.base10_parse::<BigInt>()?.into()
        }
        Expr::Lit(syn::ExprLit { lit: syn::Lit::Float(float), .. }) => {
            return Err(Error::new(
                float.span(),
                "results are exact; write a fraction, such as `1 / 3`",
            ));
        }
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => -number(expr)?,
        Expr::Binary(syn::ExprBinary {
            left,
            op: op @ (BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_)),
            right,
            ..
        }) => match (op, number(left)?, number(right)?) {
            (BinOp::Add(_), a, b) => a + b,
            (BinOp::Sub(_), a, b) => a - b,
            (BinOp::Mul(_), a, b) => a * b,
            (_, _, zero) if zero == BigRational::default() => {
                return Err(Error::new_spanned(expr, "this divides by zero"));
            }
            (_, a, b) => a / b,
        },
        Expr::MethodCall(call) if QUANTITIES.iter().any(|name| call.method == name) => {
            return measure(builder, call);
        }
        Expr::MethodCall(call) if PROPERTIES.iter().any(|name| call.method == name) => {
            return Err(Error::new(
                call.method.span(),
                format!("`{}` is true or false; claim it with `assert!`", call.method),
            ));
        }
        Expr::MethodCall(call)
            if fsm_interpreter::suggest::closest(&call.method.to_string(), QUANTITIES)
                .is_some() =>
        {
            return Err(unknown("quantity", &call.method, QUANTITIES));
        }
        Expr::Array(_) => return builder.word(expr, None).map(Quantity::Word),
        _ => match builder.datum(expr, None)? {
            Datum::Array(word) => return Ok(Quantity::Word(word.to_vec())),
            Datum::Text(text) => {
                return Ok(Quantity::Word(text.chars().map(Datum::Char).collect()));
            }
            other => BigInt::from(
                other
                    .number::<i128>()
                    .ok_or_else(|| Error::new_spanned(expr, "expected a number or a word"))?,
            )
            .into(),
        },
    }))
}

fn measure(builder: &mut Builder, call: &ExprMethodCall) -> Result<Quantity> {
    let (name, text) = (&call.method, call.method.to_string());
    let machine = match &text[..] {
        "state_count" | "transition_count" | "count_words" => {
            builder.expression(&call.receiver, Hints::default())?.machine
        }
        _ => builder.machine_of(Kind::Transducer, &call.receiver, Hints::default())?,
    };
    let one = |usage| arguments(name, &call.args, usage).map(|[only]| only);
    let none = || arguments::<0>(name, &call.args, "");
    Ok(Quantity::Number(match &text[..] {
        "run" => {
            let word = builder.word(one("[letters]")?, None)?;
            return match machine.run(&word) {
                Err(fsm_runtime::Error::Rejected { .. }) => Err(Error::new_spanned(
                    call,
                    format!("the claim is false: input {word:?} is rejected"),
                )),
                output => output.at(call).map(Quantity::Word),
            };
        }
        "count_words" => {
            BigInt::from(machine.count_words(builder.number(one("length")?)?).at(call)?).into()
        }
        "state_count" => none().map(|_| BigInt::from(machine.state_count()))?.into(),
        "transition_count" => none().map(|_| BigInt::from(machine.transition_count()))?.into(),
        "expectation" => none().and(machine.expectation().at(call))?,
        "variance" => none().and(machine.variance().at(call))?,
        _ => none().and(machine.covariance().at(call))?,
    }))
}
