//! Counts what each thread allocates, so that one interpreter can be limited among many.
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ffi::c_void;
use std::io::Write;

use libmimalloc_sys::{
    mi_free, mi_malloc, mi_malloc_aligned, mi_realloc_aligned, mi_zalloc_aligned,
};
use yacas_engine::Interpreter;

thread_local! {
    /// Negative if the thread has freed what others allocated.
    static IN_USE: Cell<isize> = const { Cell::new(0) };
}

/// mimalloc, with counting. When the system has no more memory, the process ends with status 1.
pub struct Allocator;

#[inline(always)]
fn count(bytes: isize) {
    IN_USE.set(IN_USE.get().wrapping_add(bytes));
}

#[inline(always)]
fn granted(block: *mut c_void, growth: isize) -> *mut u8 {
    if block.is_null() {
        give_up();
    }
    count(growth);
    block.cast()
}

#[cold]
fn give_up() -> ! {
    let _ = std::io::stderr().write_all(b"error: out of memory\n");
    std::process::exit(1)
}

// SAFETY: mimalloc gives blocks of the size and alignment asked for, and any block is aligned to a word.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = match layout.align() {
            align if align <= align_of::<usize>() => unsafe { mi_malloc(layout.size()) },
            align => unsafe { mi_malloc_aligned(layout.size(), align) },
        };
        granted(block, layout.size() as isize)
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { mi_zalloc_aligned(layout.size(), layout.align()) }, layout.size() as isize)
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let growth = size as isize - layout.size() as isize;
        granted(unsafe { mi_realloc_aligned(block.cast(), size, layout.align()) }, growth)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { mi_free(block.cast()) }
    }
}

/// Huge pages speed up large calculations, but cost each thread many megabytes.
pub fn avoid_huge_pages() {
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
}

/// Limits an interpreter on this thread to `bytes` more than is in use now, or to a third of any
/// cap on the process if that is less.
pub fn limit(yacas: &mut Interpreter, bytes: usize) {
    fn in_use() -> usize {
        IN_USE.get().try_into().unwrap_or(0)
    }
    yacas.set_memory_limit(in_use, in_use().saturating_add(bytes.min(cap() / 3)));
}

#[cfg(unix)]
fn cap() -> usize {
    let limits = [rlimit::Resource::AS, rlimit::Resource::DATA].map(|resource| resource.get_soft());
    limits
        .into_iter()
        .flatten()
        .filter_map(|limit| limit.try_into().ok())
        .min()
        .unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
fn cap() -> usize {
    usize::MAX
}
