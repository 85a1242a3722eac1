//! The stages from a block of machines to checked machines. It serves fsm-compiler, and is no public
//! interface.
//!
//! [`parse`] reads the block, [`build`] makes its machines, and [`check`] decides its claims. [`replay`]
//! writes the code by which rustc confirms what `build` has interpreted, and [`export`] carries definitions
//! from one block to another.

#![forbid(unsafe_code)]

extern crate proc_macro;

pub mod build;
pub mod check;
pub mod datum;
pub mod export;
pub mod parse;
pub mod replay;
pub mod template;
pub mod tokens;
