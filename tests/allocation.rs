//! Generated machines never allocate.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fsm::transducer! {
    machine Wnaf<u8, i8> = wnaf(5);
    #[constant_time]
    machine Radix<u8, i8> = signed_radix(4);
}

#[test]
fn nothing_is_allocated() {
    let (before, mut digits) = (ALLOCATIONS.get(), [0; 600]);
    let (mut run, input) = (Wnaf::new(), black_box([1; 300]));
    assert!(
        run.step(1).is_ok()
            && run.step(2).is_err()
            && run.finish().is_ok()
            && Wnaf::accepts(&input)
    );
    assert_eq!(Wnaf::run(&input, &mut digits), Ok(Wnaf::iter(input).count()));
    assert_eq!(Wnaf::recode_be_bytes_into_vartime(&input[..66], 521, &mut digits), Ok(522));
    black_box((
        Wnaf::recode_le_limbs_vartime::<4, 257>(&[9; 4]),
        Radix::recode_le_bytes::<32, 65>(&[9; 32]),
        run.state_name(),
    ));
    assert_eq!(ALLOCATIONS.get(), before);

    black_box(Wnaf::TABLE.to_transducer());
    assert!(ALLOCATIONS.get() > before, "the allocator counts");
}
