//! Holding the whole process to `--max-memory`.
//!
//! Passes check their own large tables, and poll [`in_use`]. Whatever slips past both is stopped
//! here, where there is no way back but to say so and exit. Only a run of several tasks is given room
//! to go on until the pass can be [cancelled](is_overrun).

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

use efsc::Resource;

use crate::status::Status;
use crate::{activity, cgroup, signals};

static IN_USE: AtomicIsize = AtomicIsize::new(0);
static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
/// The process ends at once above this.
static CEILING: AtomicUsize = AtomicUsize::new(usize::MAX);
static PEAK: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// What this thread has not yet added to `IN_USE`. Sharing every change would be slow.
    static UNSHARED: Cell<isize> = const { Cell::new(0) };
}

const ADVICE: &str = "raise --max-memory to go on";
/// Far below any useful limit, and yet thousands of small blocks between two atomic operations.
const SHARE_EVERY: usize = 64 << 10;
/// A table that doubles can take twice the limit, and three times while it is copied.
const MOST_OVERRUN: usize = 3;

pub fn set_limit(bytes: usize) {
    LIMIT.store(bytes, Relaxed);
    CEILING.store(limit_with_margin(), Relaxed);
}

/// The margin lets a pass that polls stop by itself first.
fn limit_with_margin() -> usize {
    let limit = LIMIT.load(Relaxed);
    limit.saturating_add(limit / 16)
}

/// Lets a pass that slips past the limit run on until it next asks whether it is cancelled.
pub fn allow_overruns() {
    let ceiling = LIMIT.load(Relaxed).saturating_mul(MOST_OVERRUN);
    CEILING.fetch_max(ceiling.min(affordable()), Relaxed);
}

/// Whether the limit has been passed since [`forget_peak`].
pub fn has_run_out() -> bool {
    PEAK.load(Relaxed) > LIMIT.load(Relaxed)
}

/// Whether the margin has been passed too.
pub fn is_overrun() -> bool {
    PEAK.load(Relaxed) > limit_with_margin()
}

pub fn forget_peak() {
    PEAK.store(0, Relaxed);
}

/// What to say of a task that was cancelled for an overrun.
pub fn overrun_message() -> String {
    format!("stopped at {}; {ADVICE}", Resource::Memory.amount(LIMIT.load(Relaxed) as u64))
}

pub fn in_use() -> usize {
    IN_USE.load(Relaxed).max(0) as usize
}

/// How much can be used before Linux would kill the process, with room for the allocator's waste.
pub fn affordable() -> usize {
    cgroup::memory_allowed("/".as_ref()).map_or(usize::MAX, |bytes| bytes / 4 * 3)
}

/// An empty buffer that is about to be filled. Linux is asked for huge pages, since faulting in
/// small ones takes a sixth of the time that recognising a long text does.
pub fn buffer(capacity: usize) -> Vec<u8> {
    let buffer = Vec::<u8>::with_capacity(capacity);
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let skipped = buffer.as_ptr().align_offset(HUGE_PAGE);
        let length = capacity.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range lies within the buffer, and this advice changes no contents.
            unsafe {
                let first = buffer.as_ptr().add(skipped).cast_mut();
                libc::madvise(first.cast(), length, libc::MADV_HUGEPAGE);
            }
        }
    }
    buffer
}

/// The system's allocator, with a count of the bytes in use.
pub struct CountingAllocator;

#[inline]
fn count(change: isize) {
    let unshared = UNSHARED.get().saturating_add(change);
    if unshared.unsigned_abs() < SHARE_EVERY { UNSHARED.set(unshared) } else { share(unshared) }
}

#[cold]
fn share(change: isize) {
    UNSHARED.set(0);
    let total = IN_USE.fetch_add(change, Relaxed).saturating_add(change).max(0) as usize;
    if change > 0 {
        PEAK.fetch_max(total, Relaxed);
        if total > CEILING.load(Relaxed) {
            stop(LIMIT.load(Relaxed), ADVICE);
        }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        stop(in_use(), "the system has no more memory to give, whatever --max-memory allows");
    }
    block
}

/// Nothing here may allocate.
#[cold]
fn stop(bytes: usize, advice: &str) -> ! {
    let (pass, amount) = activity::current();
    let mut line = std::io::Cursor::new([0; 512]);
    let _ = write!(line, "error: {pass} stopped at {}", Resource::Memory.amount(bytes as u64));
    if let Some((resource, amount)) = amount {
        let _ = write!(line, ", after {}", resource.amount(amount));
    }
    let _ = writeln!(line, "; {advice}");
    let _ = std::io::stderr().write_all(&line.get_ref()[..line.position() as usize]);
    signals::exit_at_once(Status::Undecided)
}

// SAFETY: every call goes to `System` with its arguments unchanged.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(footprint(layout.size()));
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(footprint(layout.size()));
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(footprint(new_size) - footprint(layout.size()));
        granted(unsafe { System.realloc(block, layout, new_size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-footprint(layout.size()));
        unsafe { System.dealloc(block, layout) }
    }
}

/// A block's size with the allocator's own header, which matters where blocks are tiny.
#[inline]
fn footprint(size: usize) -> isize {
    (size as isize).saturating_add(16).max(32)
}
