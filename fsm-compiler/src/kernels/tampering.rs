//! Reaching each number of a plan, for the test that changes them one by one.

use super::Digit;

/// A number of a plan.
pub trait Entry {
    /// Flips one of the bits that such a number makes use of. Doing it again undoes that.
    fn flip(&mut self, bit: u32);
}

/// Numbers, and lists of them.
pub trait Entries {
    fn entries(&mut self) -> Vec<&mut dyn Entry>;
}

/// All the numbers in these places.
macro_rules! entries {
    ($($place:expr),*) => {{
        let lists = [$($crate::kernels::tampering::Entries::entries(&mut $place)),*];
        lists.into_iter().flatten().collect::<Vec<_>>()
    }};
}
pub(crate) use entries;

macro_rules! numbers {
    ($($ty:ty: |$number:ident, $bit:ident| $flip:expr;)*) => {$(
        impl Entry for $ty {
            fn flip(&mut self, $bit: u32) {
                let $number = self;
                $flip;
            }
        }

        impl Entries for $ty {
            fn entries(&mut self) -> Vec<&mut dyn Entry> {
                vec![self]
            }
        }
    )*};
}

numbers! {
    bool: |value, _bit| *value ^= true;
    u8: |number, bit| *number ^= 1 << (bit % 8);
    u16: |number, bit| *number ^= 1 << (bit % 16);
    u32: |number, bit| *number ^= 1 << (bit % 8);
    i32: |number, bit| *number ^= 1 << (bit % 6);
    usize: |number, bit| *number ^= 1 << (bit % 3);
    Digit: |digit, bit| digit.0 ^= 1 << (bit % 2);
    // Most of these are packed words, in which every bit counts.
    u64: |number, bit| *number ^= 1 << (bit % 64);
    i64: |number, bit| *number ^= 1 << (bit % 64);
}

impl<T: Entries> Entries for Vec<T> {
    fn entries(&mut self) -> Vec<&mut dyn Entry> {
        self.iter_mut().flat_map(T::entries).collect()
    }
}

impl<T: Entries, const N: usize> Entries for [T; N] {
    fn entries(&mut self) -> Vec<&mut dyn Entry> {
        self.iter_mut().flat_map(T::entries).collect()
    }
}

impl<A: Entries, B: Entries> Entries for (A, B) {
    fn entries(&mut self) -> Vec<&mut dyn Entry> {
        entries![self.0, self.1]
    }
}
