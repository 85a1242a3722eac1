//! Operations that make a machine from others, one kind to a file.

mod compose;
mod determinize;
mod letters;
mod minimize;
mod pad;
mod partition;
mod parts;
mod product;
mod rational;
mod silent;
mod simplify;
mod subsets;
