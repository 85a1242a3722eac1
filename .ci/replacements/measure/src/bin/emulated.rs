//! Keeps the recoders in a bare-metal binary, for `compare.py` to call.

#![no_std]
#![no_main]

#[path = "../bare.rs"]
mod bare;
#[path = "../subjects.rs"]
mod subjects;

#[unsafe(no_mangle)]
extern "C" fn _start() {
    core::hint::black_box(subjects::SUBJECTS);
}
