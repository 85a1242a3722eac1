//! Questions about types that the macro has rustc answer, since it sees only names.
//!
//! All rest on the rule that an inherent item, where it applies, hides a trait's item of the same name.

use core::marker::PhantomData;

/// `Pair::<A, B>::IS_ONE_TYPE` says whether `A` is `B`.
pub struct Pair<A, B>(PhantomData<(A, B)>);

impl<T> Pair<T, T> {
    pub const IS_ONE_TYPE: bool = true;
}

pub trait AnyPair {
    const IS_ONE_TYPE: bool = false;
}

impl<A, B> AnyPair for Pair<A, B> {}

/// The type of `Value(&x).is_plain()` says whether `x` is of a kind that a table can spell out.
pub struct Value<'a, T>(pub &'a T);

pub struct Answer<const YES: bool>;

#[must_use]
pub const fn answer<const YES: bool>(_: fn() -> Answer<YES>) -> bool {
    YES
}

pub trait Plain {}

macro_rules! plain {
    ($($ty:ty),*) => { $(impl Plain for $ty {})* };
}
plain!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, bool, char, &str);
impl<T> Plain for Option<T> {}
impl<T, const N: usize> Plain for [T; N] {}
impl<A, B> Plain for (A, B) {}
impl<A, B, C> Plain for (A, B, C) {}
impl<A, B, C, D> Plain for (A, B, C, D) {}

impl<T: Plain> Value<'_, T> {
    #[must_use]
    pub const fn is_plain(&self) -> Answer<true> {
        Answer
    }
}

pub trait AnyValue {
    fn is_plain(&self) -> Answer<false> {
        Answer
    }
}

impl<T> AnyValue for Value<'_, T> {}

/// The type of `Of::<E, _>(PhantomData, &x).is_of_type()` says whether `x` is an `E`.
pub struct Of<'a, E, T>(pub PhantomData<E>, pub &'a T);

impl<E> Of<'_, E, E> {
    #[must_use]
    pub const fn is_of_type(&self) -> Answer<true> {
        Answer
    }
}

pub trait OfAnyType {
    fn is_of_type(&self) -> Answer<false> {
        Answer
    }
}

impl<E, T> OfAnyType for Of<'_, E, T> {}
