//! The firmware with the original recoders.

#![no_std]
#![no_main]

#[path = "../bare.rs"]
mod bare;
#[path = "../firmware.rs"]
mod firmware;

use original as dalek;
