//! Integer types, and arithmetic with their exact overflow behaviour.
//!
//! A value is an `i128`. For `u128` it holds the bits, so large ones look negative.

use std::cmp::Ordering;

use num_bigint::BigInt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct IntTy {
    pub bits: u32,
    pub signed: bool,
    /// `usize` and `isize` count as 64 bits. If a result depends on that, the replay fails on a
    /// narrower target.
    pointer_sized: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    DivEuclid,
    RemEuclid,
    Shl,
    Shr,
}

/// The result of an operation that has one.
pub struct Outcome {
    pub wrapped: i128,
    /// Where the exact result lies relative to the type's range.
    pub overflow: Ordering,
}

impl IntTy {
    pub const BOOL: Self = Self::new(1, false);
    pub const U8: Self = Self::new(8, false);
    pub const U32: Self = Self::new(32, false);
    pub const I32: Self = Self::new(32, true);
    pub const I128: Self = Self::new(128, true);
    pub const USIZE: Self = Self { bits: 64, signed: false, pointer_sized: true };

    const fn new(bits: u32, signed: bool) -> Self {
        Self { bits, signed, pointer_sized: false }
    }

    pub fn named(name: &str) -> Option<Self> {
        let (sign, size) =
            name.split_at_checked(1).filter(|(sign, _)| matches!(*sign, "i" | "u"))?;
        match size {
            "size" => Some(Self::USIZE.with_sign(sign == "i")),
            "8" | "16" | "32" | "64" | "128" => Some(Self::new(size.parse().ok()?, sign == "i")),
            _ => None,
        }
    }

    pub fn name(self) -> String {
        let sign = if self.signed { 'i' } else { 'u' };
        if self.pointer_sized { format!("{sign}size") } else { format!("{sign}{}", self.bits) }
    }

    pub fn with_sign(self, signed: bool) -> Self {
        Self { signed, ..self }
    }

    pub fn is_u128(self) -> bool {
        self.bits == 128 && !self.signed
    }

    /// `value as Self`.
    pub fn wrap(self, value: i128) -> i128 {
        let unused = 128 - self.bits;
        if self.signed {
            value << unused >> unused
        } else {
            ((value << unused) as u128 >> unused) as i128
        }
    }

    pub fn min(self) -> i128 {
        if self.signed { -1 << (self.bits - 1) } else { 0 }
    }

    pub fn max(self) -> i128 {
        self.wrap(!self.min())
    }

    pub fn compare(self, left: i128, right: i128) -> Ordering {
        if self.signed { left.cmp(&right) } else { (left as u128).cmp(&(right as u128)) }
    }

    pub fn exact(self, value: i128) -> BigInt {
        if self.signed { value.into() } else { (value as u128).into() }
    }

    pub fn fit(self, exact: &BigInt) -> Outcome {
        let low = u128::try_from(exact & BigInt::from(u128::MAX)).unwrap_or_default();
        let wrapped = self.wrap(low as i128);
        Outcome { wrapped, overflow: exact.cmp(&self.exact(wrapped)) }
    }

    /// `None` for a division by zero.
    pub fn apply(self, op: Op, left: i128, right: i128) -> Option<Outcome> {
        let quick = match op {
            Op::Shl | Op::Shr => return Some(self.shift(op, left, right)),
            Op::Div | Op::Rem | Op::DivEuclid | Op::RemEuclid if right == 0 => return None,
            // The remainder is zero, but Rust counts the division behind it.
            Op::Rem | Op::RemEuclid if self.signed && right == -1 && left == self.min() => {
                return Some(Outcome { wrapped: 0, overflow: Ordering::Greater });
            }
            _ if self.is_u128() && (left < 0 || right < 0 || (op == Op::Sub && left < right)) => {
                None
            }
            Op::Add => left.checked_add(right),
            Op::Sub => left.checked_sub(right),
            Op::Mul => left.checked_mul(right),
            Op::Div => left.checked_div(right),
            Op::Rem => left.checked_rem(right),
            Op::DivEuclid => left.checked_div_euclid(right),
            Op::RemEuclid => left.checked_rem_euclid(right),
        };
        if let Some(exact) = quick {
            let wrapped = self.wrap(exact);
            return Some(Outcome { wrapped, overflow: exact.cmp(&wrapped) });
        }
        // What gets here divides only non-negative numbers, or by -1, so the kinds of division agree.
        let (left, right) = (self.exact(left), self.exact(right));
        Some(self.fit(&match op {
            Op::Add => left + right,
            Op::Sub => left - right,
            Op::Mul => left * right,
            Op::Rem | Op::RemEuclid => left % right,
            _ => left / right,
        }))
    }

    fn shift(self, op: Op, value: i128, by: i128) -> Outcome {
        let masked = by as u32 % self.bits;
        let wrapped = match op {
            Op::Shl => self.wrap(value << masked),
            _ if self.signed => value >> masked,
            _ => (value as u128 >> masked) as i128,
        };
        Outcome {
            wrapped,
            overflow: if by == masked as i128 { Ordering::Equal } else { Ordering::Greater },
        }
    }
}

impl Op {
    /// What rustc calls the operation when it overflows.
    pub fn verb(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "subtract",
            Self::Mul => "multiply",
            Self::Div | Self::DivEuclid => "divide",
            Self::Rem | Self::RemEuclid => "calculate the remainder",
            Self::Shl => "shift left",
            Self::Shr => "shift right",
        }
    }
}
