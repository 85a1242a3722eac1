//! What a machine's generated code imports with a glob, so that plain names mean the same in any module.

pub use core::iter::IntoIterator;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{
    bool, char, i8, i16, i32, i64, i128, isize, str, u8, u16, u32, u64, u128, usize,
};
pub use core::result::Result::{self, Err, Ok};

pub use super::table::Parts;
pub use super::{
    ConstantTimeRecoder, Fed, Iter, Machine, NoOutput, Recoder, RunError, RunErrorKind, Stop, Table,
};

/// A variable cannot have the name of a constant that is in scope, but it can have that of a function.
/// So these hide any such constant of the user's from the generated code's variables. A test in
/// fsm-compiler fails if one is missing.
macro_rules! variables {
    ($($name:ident)*) => { $(pub fn $name() {})* };
}
variables! {
    addend ahead array at before bits block carry credit cursor cycle digits earned end ending entry
    error fed first first_carry formatter free goes_on half halves head input kept last later len letter
    letters limbs machine mask next offset only other_half output places read rest room scalar scalars
    second stage staged start state stays stored stretch text top unread word written
}
