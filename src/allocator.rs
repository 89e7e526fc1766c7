//! The program's allocator, which makes running out of memory a refusal and not an abort.
#![expect(
    unsafe_code,
    reason = "stable Rust has no other hook for a failed allocation"
)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    ffi::c_int,
    io::{self, Write},
    ops::RangeInclusive,
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::Duration,
};

use mimalloc::MiMalloc;

/// Elements are many small allocations made on several threads, at which the system's is slow.
pub(crate) struct Allocator;

/// Blocks of these sizes come from the system. mimalloc keeps a page of up to 4 MB for each size on
/// each thread, and under huge pages one short-lived block makes all of it resident. That would be two
/// fifths of the memory of a block of flats.
const MIDDLING: RangeInclusive<usize> = (8 << 10) + 1..=512 << 10;

// SAFETY: a block's size alone says which allocator has it, so it always goes back to that one.
// Each gets its calls as they are, and none unwinds.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(match MIDDLING.contains(&layout.size()) {
            true => unsafe { System.alloc(layout) },
            false => unsafe { MiMalloc.alloc(layout) },
        })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(match MIDDLING.contains(&layout.size()) {
            true => unsafe { System.alloc_zeroed(layout) },
            false => unsafe { MiMalloc.alloc_zeroed(layout) },
        })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(
            match [layout.size(), size].map(|it| MIDDLING.contains(&it)) {
                [true, true] => unsafe { System.realloc(block, layout, size) },
                [false, false] => unsafe { MiMalloc.realloc(block, layout, size) },
                // SAFETY: the caller vouches for the new size, and the new block is never null.
                _ => unsafe {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                    moved
                },
            },
        )
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match MIDDLING.contains(&layout.size()) {
            true => unsafe { System.dealloc(block, layout) },
            false => unsafe { MiMalloc.dealloc(block, layout) },
        }
    }
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        give_up();
    }
    block
}

/// Steps under way are rolled back when the project is next opened, as after a kill.
#[cold]
fn give_up() -> ! {
    const MESSAGE: &[u8] = b"error[limit_exceeded]: this needs more memory than the system gives \
                             the program; allow it more, or do the work in parts\n";
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    thread_local!(static IS_LEAVING: Cell<bool> = const { Cell::new(false) });
    unsafe extern "C" {
        /// Unlike `exit`, it runs no destructors under the feet of other threads.
        safe fn _exit(status: c_int) -> !;
    }
    // Tidying up may run out of memory too.
    if !IS_LEAVING.replace(true) {
        if IS_TOLD.swap(true, Ordering::Relaxed) {
            // Another thread is about to end the process.
            thread::sleep(Duration::from_secs(5));
        } else {
            io::stderr().write_all(MESSAGE).ok();
            corbel::model::discard_unfinished_files();
        }
    }
    _exit(1)
}
