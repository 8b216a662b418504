//! What `std` would provide, from the C library instead: memory, and an end to a panic.

use core::alloc::{GlobalAlloc, Layout};
use core::ptr;

struct Malloc;

#[global_allocator]
static MALLOC: Malloc = Malloc;

/// Some allocators align a small block only to its size.
fn malloc_aligns(alignment: usize, size: usize) -> bool {
    alignment <= 2 * size_of::<usize>() && alignment <= size
}

// SAFETY: each block comes from the C library, with the size and alignment that were asked for, and goes back to it.
unsafe impl GlobalAlloc for Malloc {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if malloc_aligns(layout.align(), layout.size()) {
            // SAFETY: any size may be asked for.
            return unsafe { libc::malloc(layout.size()) }.cast();
        }
        let (mut block, alignment) = (ptr::null_mut(), layout.align().max(size_of::<usize>()));
        // SAFETY: the alignment is a power of two, and a multiple of a pointer's size.
        let failure = unsafe { libc::posix_memalign(&mut block, alignment, layout.size()) };
        if failure == 0 { block.cast() } else { ptr::null_mut() }
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller gives a layout that is not empty, and only a block of its size is written.
        unsafe {
            if malloc_aligns(layout.align(), layout.size()) {
                return libc::calloc(layout.size(), 1).cast();
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller gives a live block of this allocator, and a size that is valid with its alignment.
        unsafe {
            if malloc_aligns(layout.align(), size) {
                return libc::realloc(block.cast(), size).cast();
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller gives a live block of this allocator.
        unsafe { libc::free(block.cast()) }
    }
}

/// Reading the panic's own message would link the code that formats every one of them.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    const MESSAGE: &str = "lrrt: out of memory, or a bug in the library\n";
    // SAFETY: the pointer and the length are those of one string.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::abort()
    }
}

// Nothing unwinds through this library, so only a debugger needs its frames described. As debug information, that is
// not loaded, and `strip` removes it: a seventh of a small program.
#[cfg(all(target_os = "linux", any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
core::arch::global_asm!(".cfi_sections .debug_frame");
