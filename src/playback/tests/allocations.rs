//! Counts each thread's uses of the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static USES: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        USES.set(USES.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        USES.set(USES.get() + 1);
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// How many times `work` allocates or frees.
pub fn heap_uses(work: impl FnOnce()) -> usize {
    let before = USES.get();
    work();
    USES.get() - before
}

#[test]
fn allocating_and_freeing_are_counted() {
    assert_eq!(heap_uses(|| drop(std::hint::black_box(Box::new(1)))), 2);
}
