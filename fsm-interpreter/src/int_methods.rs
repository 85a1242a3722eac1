//! The `const` methods of the integer types.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::int::{IntTy, Op, Outcome};
use super::ty::{Head, Ty};
use super::value::Value;

/// The type of a parameter or result, relative to the integer type at hand.
#[derive(Clone, Copy)]
enum Kind {
    Same,
    Signed,
    Unsigned,
    U32,
    Bool,
    Bytes,
}

/// What happens if the result does not fit; the prefix of the method's name.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Panicking,
    Wrapping,
    Checked,
    Saturating,
    Overflowing,
    Unbounded,
}

/// The type, and up to two arguments.
type Partial = fn(IntTy, i128, i128) -> Option<Outcome>;

#[derive(Clone, Copy)]
enum Body {
    Operator(Op),
    /// May overflow or be undefined.
    Partial(Partial),
    Total(fn(IntTy, i128, i128) -> i128),
    ToBytes {
        reversed: bool,
    },
    FromBytes {
        reversed: bool,
    },
}

#[derive(Clone, Copy)]
pub struct IntMethod {
    ty: IntTy,
    mode: Mode,
    body: Body,
    params: &'static [Kind],
    result: Kind,
}

fn exactly(wrapped: i128) -> Option<Outcome> {
    Some(Outcome { wrapped, overflow: Ordering::Equal })
}

/// The value's bits, at the top of a `u128`.
fn top(ty: IntTy, value: i128) -> u128 {
    (value as u128) << (128 - ty.bits)
}

fn leading_zeros(ty: IntTy, value: i128, _: i128) -> i128 {
    top(ty, value).leading_zeros().min(ty.bits).into()
}

fn trailing_zeros(ty: IntTy, value: i128, _: i128) -> i128 {
    value.trailing_zeros().min(ty.bits).into()
}

fn rotate_left(ty: IntTy, value: i128, by: i128) -> i128 {
    let (bits, by) =
        (ty.with_sign(false).wrap(value) as u128, by.rem_euclid(ty.bits.into()) as u32);
    ty.wrap((bits << by | bits.checked_shr(ty.bits - by).unwrap_or(0)) as i128)
}

fn swap_bytes(ty: IntTy, value: i128, _: i128) -> i128 {
    ty.wrap(top(ty, value).swap_bytes() as i128)
}

fn pow(ty: IntTy, base: i128, exponent: i128) -> Option<Outcome> {
    let exponent = exponent as u32;
    // Past 129 factors, only the sign of the exact result matters.
    let overflow = ty.fit(&ty.exact(base).pow(exponent.min(130 + exponent % 2))).overflow;
    Some(Outcome { wrapped: ty.wrap(base.wrapping_pow(exponent)), overflow })
}

fn ilog(ty: IntTy, value: i128, base: i128) -> Option<Outcome> {
    let natural = |number: i128| (!ty.signed || number >= 0).then_some(number as u128);
    exactly(natural(value)?.checked_ilog(natural(base)?)?.into())
}

/// `left + sign * right`, where `right` has the other signedness.
fn mixed(ty: IntTy, left: i128, sign: i8, right: i128) -> Option<Outcome> {
    Some(ty.fit(&(ty.exact(left) + ty.with_sign(!ty.signed).exact(right) * sign)))
}

fn midpoint(ty: IntTy, left: i128, right: i128) -> i128 {
    ty.fit(&((ty.exact(left) + ty.exact(right)) / 2)).wrapped
}

/// The methods that come with the prefixes of a [`Mode`].
fn arithmetic(name: &str) -> Option<(Body, &'static [Kind], Kind)> {
    use Kind::{Same, Signed, U32, Unsigned};
    let operator = |op| (Body::Operator(op), &[Same, Same][..], Same);
    let partial =
        |body: Partial, params: &'static [Kind], result| (Body::Partial(body), params, result);
    Some(match name {
        "add" => operator(Op::Add),
        "sub" => operator(Op::Sub),
        "mul" => operator(Op::Mul),
        "div" => operator(Op::Div),
        "rem" => operator(Op::Rem),
        "div_euclid" => operator(Op::DivEuclid),
        "rem_euclid" => operator(Op::RemEuclid),
        "shl" => (Body::Operator(Op::Shl), &[Same, U32], Same),
        "shr" => (Body::Operator(Op::Shr), &[Same, U32], Same),
        "neg" => partial(|ty, a, _| ty.apply(Op::Sub, 0, a), &[Same], Same),
        "abs" => partial(
            |ty, a, _| if a < 0 { ty.apply(Op::Sub, 0, a) } else { exactly(a) },
            &[Same],
            Same,
        ),
        "pow" => partial(pow, &[Same, U32], Same),
        "add_signed" => partial(|ty, a, b| mixed(ty, a, 1, b), &[Same, Signed], Same),
        "sub_signed" => partial(|ty, a, b| mixed(ty, a, -1, b), &[Same, Signed], Same),
        "add_unsigned" => partial(|ty, a, b| mixed(ty, a, 1, b), &[Same, Unsigned], Same),
        "sub_unsigned" => partial(|ty, a, b| mixed(ty, a, -1, b), &[Same, Unsigned], Same),
        "signed_diff" => partial(
            |ty, a, b| Some(ty.with_sign(true).fit(&(ty.exact(a) - ty.exact(b)))),
            &[Same, Same],
            Signed,
        ),
        "ilog" => partial(ilog, &[Same, Same], U32),
        "ilog2" => partial(|ty, a, _| ilog(ty, a, 2), &[Same], U32),
        "ilog10" => partial(|ty, a, _| ilog(ty, a, 10), &[Same], U32),
        "isqrt" => partial(
            |ty, a, _| exactly((!ty.signed || a >= 0).then(|| (a as u128).isqrt())? as i128),
            &[Same],
            Same,
        ),
        "div_ceil" => partial(
            |_, a, b| exactly((b != 0).then(|| (a as u128).div_ceil(b as u128))? as i128),
            &[Same, Same],
            Same,
        ),
        "next_multiple_of" => partial(
            |ty, a, b| {
                Some(ty.fit(&(ty.exact(b) * (b != 0).then(|| (a as u128).div_ceil(b as u128))?)))
            },
            &[Same, Same],
            Same,
        ),
        "next_power_of_two" => partial(
            |ty, a, _| {
                Some(ty.fit(
                    &(BigInt::from(1) << (128 - (a as u128).saturating_sub(1).leading_zeros())),
                ))
            },
            &[Same],
            Same,
        ),
        _ => return None,
    })
}

/// The methods that cannot fail. Those for native byte order are left out: it depends on the target.
fn total(name: &str) -> Option<(Body, &'static [Kind], Kind)> {
    use Kind::{Bool, Bytes, Same, Signed, U32, Unsigned};
    let one =
        |body: fn(IntTy, i128, i128) -> i128, result| (Body::Total(body), &[Same][..], result);
    let two = |body: fn(IntTy, i128, i128) -> i128, params: &'static [Kind], result| {
        (Body::Total(body), params, result)
    };
    Some(match name {
        "count_ones" => one(|ty, a, _| top(ty, a).count_ones().into(), U32),
        "count_zeros" => one(|ty, a, _| top(ty, !a).count_ones().into(), U32),
        "leading_zeros" => one(leading_zeros, U32),
        "leading_ones" => one(|ty, a, _| leading_zeros(ty, !a, 0), U32),
        "trailing_zeros" => one(trailing_zeros, U32),
        "trailing_ones" => one(|ty, a, _| trailing_zeros(ty, !a, 0), U32),
        "swap_bytes" => one(swap_bytes, Same),
        "reverse_bits" => one(|ty, a, _| ty.wrap(top(ty, a).reverse_bits() as i128), Same),
        "signum" => one(|_, a, _| a.signum(), Same),
        "is_positive" => one(|_, a, _| (a > 0).into(), Bool),
        "is_negative" => one(|_, a, _| (a < 0).into(), Bool),
        "is_power_of_two" => one(|_, a, _| (a as u128).is_power_of_two().into(), Bool),
        "unsigned_abs" => one(|_, a, _| a.wrapping_abs(), Unsigned),
        "cast_signed" => one(|ty, a, _| ty.with_sign(true).wrap(a), Signed),
        "cast_unsigned" => one(|ty, a, _| ty.with_sign(false).wrap(a), Unsigned),
        "rotate_left" => two(rotate_left, &[Same, U32], Same),
        "rotate_right" => {
            two(|ty, a, by| rotate_left(ty, a, by.wrapping_neg()), &[Same, U32], Same)
        }
        "midpoint" => two(midpoint, &[Same, Same], Same),
        "abs_diff" => two(
            |ty, a, b| if ty.compare(a, b).is_lt() { b.wrapping_sub(a) } else { a.wrapping_sub(b) },
            &[Same, Same],
            Unsigned,
        ),
        "is_multiple_of" => two(
            |_, a, b| ((a as u128).checked_rem(b as u128).unwrap_or(a as u128) == 0).into(),
            &[Same, Same],
            Bool,
        ),
        "min_value" => two(|ty, _, _| ty.min(), &[], Same),
        "max_value" => two(|ty, _, _| ty.max(), &[], Same),
        "to_le_bytes" | "to_be_bytes" => {
            (Body::ToBytes { reversed: name == "to_be_bytes" }, &[Same], Bytes)
        }
        "from_le_bytes" | "from_be_bytes" => {
            (Body::FromBytes { reversed: name == "from_be_bytes" }, &[Bytes], Same)
        }
        _ => return None,
    })
}

impl IntMethod {
    pub fn named(ty: IntTy, name: &str) -> Option<Self> {
        let prefixed = name.split_once('_').and_then(|(prefix, rest)| {
            let mode = match prefix {
                "strict" => Mode::Panicking,
                "wrapping" => Mode::Wrapping,
                "checked" => Mode::Checked,
                "saturating" => Mode::Saturating,
                "overflowing" => Mode::Overflowing,
                "unbounded" => Mode::Unbounded,
                _ => return None,
            };
            Some((mode, arithmetic(rest)?))
        });
        let (mode, (body, params, result)) =
            prefixed.or_else(|| Some((Mode::Panicking, arithmetic(name).or(total(name))?)))?;
        Some(Self { ty, mode, body, params, result })
    }

    /// The types of the parameters, the receiver included, and of the result.
    pub fn signature(&self) -> (Vec<Ty>, Ty) {
        let ty = |kind: &Kind| match kind {
            Kind::Same => Ty::int(self.ty),
            Kind::Signed => Ty::int(self.ty.with_sign(true)),
            Kind::Unsigned => Ty::int(self.ty.with_sign(false)),
            Kind::U32 => Ty::int(IntTy::U32),
            Kind::Bool => Head::Bool.bare(),
            Kind::Bytes => Ty::array(Ty::int(IntTy::U8), self.ty.bits as usize / 8),
        };
        let result = match self.mode {
            Mode::Checked => Ty::option(ty(&self.result)),
            Mode::Overflowing => Head::Tuple.of([ty(&self.result), Head::Bool.bare()]),
            _ => ty(&self.result),
        };
        let mut params = Vec::new();
        for kind in self.params {
            params.push(ty(kind));
        }
        (params, result)
    }

    /// About how many of the interpreter's steps a call takes as long as.
    pub fn cost(&self) -> usize {
        if matches!(self.body, Body::Partial(_)) || self.ty.bits == 128 { 48 } else { 4 }
    }

    /// The result, or what the panic is about.
    pub fn call(&self, args: &[Value]) -> Result<Value, &'static str> {
        let (ty, left, right) =
            (self.ty, args.first().map_or(0, Value::int), args.get(1).map_or(0, Value::int));
        let in_order = |value, reversed| if reversed { swap_bytes(ty, value, 0) } else { value };
        let outcome = match self.body {
            Body::Operator(op) => ty.apply(op, left, right),
            Body::Partial(body) => body(ty, left, right),
            Body::Total(body) => exactly(body(ty, left, right)),
            Body::ToBytes { reversed } => {
                return Ok(Value::bytes(
                    &in_order(left, reversed).to_le_bytes()[..ty.bits as usize / 8],
                ));
            }
            Body::FromBytes { reversed } => {
                let mut sum = 0;
                for byte in args.first().map_or(&[][..], Value::fields).iter().rev() {
                    sum = sum << 8 | byte.int();
                }
                exactly(in_order(ty.wrap(sum), reversed))
            }
        };
        let Some(Outcome { wrapped, overflow }) = outcome else {
            return if self.mode == Mode::Checked {
                Ok(Value::none())
            } else {
                Err("is not defined for these arguments")
            };
        };
        Ok(match (self.mode, overflow) {
            (Mode::Overflowing, _) => {
                Value::list(vec![Value::Int(wrapped), Value::from(overflow.is_ne())])
            }
            (Mode::Checked, Ordering::Equal) => Value::some(Value::Int(wrapped)),
            (Mode::Checked, _) => Value::none(),
            (Mode::Wrapping, _) | (_, Ordering::Equal) => Value::Int(wrapped),
            (Mode::Saturating, Ordering::Less) => Value::Int(ty.min()),
            (Mode::Saturating, Ordering::Greater) => Value::Int(ty.max()),
            (Mode::Unbounded, _) => Value::Int(
                if matches!(self.body, Body::Operator(Op::Shr)) && ty.signed && left < 0 {
                    -1
                } else {
                    0
                },
            ),
            (Mode::Panicking, _) => return Err("overflows"),
        })
    }
}
