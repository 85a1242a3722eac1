//! The firmware with the replaced recoders.

#![no_std]
#![no_main]

#[path = "../bare.rs"]
mod bare;
#[path = "../firmware.rs"]
mod firmware;

use replaced as dalek;
