#![no_std]
//! x
pub use fsm_runtime::*;

#[doc(hidden)]
pub use fsm_macros::__expand;

/// x
#[macro_export]
macro_rules! transducer {
    ($($block:tt)*) => {
        $crate::__expand! { [$crate::__expand] [$crate] [] { $($block)* } }
    };
}
