//! A program with no `std` and no allocator. Optimised, it links only if nothing in it can panic.
//!
//! On Linux it marks a scalar as undefined for valgrind's memcheck, which then reports every branch and
//! address that depends on it. On bare metal, `.ci/trace.py` calls the subjects in an emulator.

#![no_std]
#![no_main]

mod subjects;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        #[cfg_attr(debug_assertions, link_name = "abort")]
        safe fn something_can_panic() -> !;
    }
    something_can_panic()
}

/// Keeps the subjects in the binary.
#[cfg(target_os = "none")]
#[unsafe(no_mangle)]
extern "C" fn _start() {
    use subjects::*;
    core::hint::black_box([constant_time, leaks_by_branch, leaks_by_address, everything_else]);
}

#[cfg(target_os = "linux")]
mod linux {
    use crate::subjects;

    #[link(name = "c")]
    unsafe extern "C" {}

    /// The prebuilt `core` names this, although nothing unwinds.
    #[unsafe(no_mangle)]
    extern "C" fn rust_eh_personality() {}

    /// memcheck's `MAKE_MEM_UNDEFINED` request. Outside valgrind, the instructions do nothing.
    fn mark_secret(bytes: &mut [u8]) {
        let request = [0x4d43_0001, bytes.as_mut_ptr().expose_provenance(), bytes.len(), 0, 0, 0];
        // SAFETY: the rotations add up to 128 bits, so only `rdx` and the flags change.
        unsafe {
            core::arch::asm!(
                "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
                in("rax") request.as_ptr(), inout("rdx") 0usize => _,
            );
        }
    }

    /// The number of arguments chooses the subject.
    #[unsafe(no_mangle)]
    extern "C" fn main(arguments: i32) -> i32 {
        let mut scalar = core::array::from_fn(|at| (at as u8).wrapping_mul(157));
        subjects::everything_else(&scalar);
        mark_secret(&mut scalar);
        match arguments {
            1 => subjects::constant_time(&scalar),
            2 => subjects::leaks_by_branch(&scalar),
            _ => subjects::leaks_by_address(&scalar),
        }
        0
    }
}
