// Each table would have one state more than Rust sees.
#![allow(dead_code, non_upper_case_globals)]

#[derive(Clone, Copy)]
enum Mode {
    Idle,
    Busy,
    None,
}
use Mode::{Busy as Working, None};
const Resting: Mode = Mode::Idle;

fsm::transducer! {
    machine Renamed<u8> { input: 0..=1, initial: Mode::Busy, accept: all, table: { (Mode::Busy, 0) => Working } }
    machine Constant<u8> { input: 0..=1, initial: Mode::Idle, accept: all, table: { (Mode::Idle, 0) => Resting } }
    machine Shadowed<u8> { input: 0..=1, initial: Mode::None, accept: all, table: { (Mode::None, 0) => None } }
}

fn main() {}
