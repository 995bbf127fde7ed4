//! A heap for a process that may end within a millisecond, so that page faults and FLINT's first block of
//! integers count.

use rustix::process::{Resource, getrlimit};
use std::ffi::c_void;
use std::hint::black_box;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

pub(super) const HUGE_PAGE: usize = 2 << 20;
/// So much of the heap gets huge pages. A query that needs more is not held up by its page faults.
const REGION: usize = 12 * HUGE_PAGE;
/// So much stays in small pages and is used first, since clearing a huge one takes as long as fifty faults.
const FIRST_BYTES: usize = 120 << 10;
/// Room for the header that glibc writes at the top of the heap, which must not touch the first huge page.
const HEADROOM: usize = 64;
/// Under a limit on the address space below this, none of it is taken ahead.
const LEAST_ADDRESS_SPACE: u64 = 1 << 30;
/// Smaller blocks come from the heap. glibc raises its threshold up to this by itself, as it sees such blocks freed.
const MAP_THRESHOLD: i32 = 32 << 20;

/// FLINT makes its long integers some four thousand at a time, and asks for two words for each.
const SLOTS: usize = 4096;
const SLOT_WORDS: usize = 2;
const SLOT_BYTES: usize = 8 * SLOT_WORDS;

type Allocate = unsafe extern "C" fn(usize) -> *mut c_void;
type Reallocate = unsafe extern "C" fn(*mut c_void, usize, usize) -> *mut c_void;
type Free = unsafe extern "C" fn(*mut c_void, usize);

unsafe extern "C" {
    fn __gmp_set_memory_functions(allocate: Allocate, reallocate: Reallocate, free: Free);
    fn __gmp_get_memory_functions(
        allocate: *mut Option<Allocate>,
        reallocate: *mut Option<Reallocate>,
        free: *mut Option<Free>,
    );
}

/// The functions that GMP had before, which serve every block that is no slot.
struct Fallback {
    allocate: Allocate,
    reallocate: Reallocate,
    free: Free,
}

static FALLBACK: OnceLock<Fallback> = OnceLock::new();
/// GMP's first small blocks. Each slot is given out once. The words are atomic only so that they may be written.
static POOL: [AtomicU64; SLOTS * SLOT_WORDS] = [const { AtomicU64::new(0) }; SLOTS * SLOT_WORDS];
static SLOTS_TAKEN: AtomicUsize = AtomicUsize::new(0);

/// Sets up the heap. It is for the start of a program, before there is a second thread.
pub fn prepare_heap() {
    if getrlimit(Resource::As).current.is_none_or(|bytes| bytes >= LEAST_ADDRESS_SPACE) {
        use_huge_pages();
    }
    install_pool();
}

/// Moves the top of glibc's heap to just below a region of huge pages. If the system has none, nothing is lost.
fn use_huge_pages() {
    // SAFETY: the advice changes no contents, and covers only the block. No block is read or written.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, MAP_THRESHOLD);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * MAP_THRESHOLD);
        // The compiler would drop blocks that are not used.
        let first = black_box(libc::malloc(FIRST_BYTES));
        let block = libc::malloc(REGION + 2 * HUGE_PAGE);
        if !block.is_null() {
            let gap = (block.addr() + 2 * HEADROOM).next_multiple_of(HUGE_PAGE) - block.addr();
            libc::madvise(block.byte_add(gap), REGION, libc::MADV_HUGEPAGE);
            // The shrunk block stays as a filler, and the rest of it becomes the top.
            black_box(libc::realloc(block, gap - HEADROOM));
        }
        libc::free(first);
    }
}

fn install_pool() {
    let mut own_allocate = None;
    let mut own_reallocate = None;
    let mut own_free = None;
    // SAFETY: each place can hold a pointer to a function.
    unsafe { __gmp_get_memory_functions(&mut own_allocate, &mut own_reallocate, &mut own_free) };
    let (Some(own_allocate), Some(own_reallocate), Some(own_free)) = (own_allocate, own_reallocate, own_free) else {
        return;
    };
    if FALLBACK.set(Fallback { allocate: own_allocate, reallocate: own_reallocate, free: own_free }).is_ok() {
        // SAFETY: every block that is not a slot goes to the functions that made it, so earlier ones stay valid.
        unsafe { __gmp_set_memory_functions(allocate, reallocate, free) };
    }
}

fn is_slot(block: *mut c_void) -> bool {
    POOL.as_ptr_range().contains(&block.cast_const().cast())
}

unsafe extern "C" fn allocate(bytes: usize) -> *mut c_void {
    if bytes <= SLOT_BYTES && SLOTS_TAKEN.load(Ordering::Relaxed) < SLOTS {
        let slot = SLOTS_TAKEN.fetch_add(1, Ordering::Relaxed);
        if slot < SLOTS {
            return POOL[slot * SLOT_WORDS..].as_ptr().cast_mut().cast();
        }
    }
    // SAFETY: GMP's function takes any size, and does not return if it fails.
    unsafe { (FALLBACK.wait().allocate)(bytes) }
}

unsafe extern "C" fn reallocate(block: *mut c_void, old_bytes: usize, new_bytes: usize) -> *mut c_void {
    let fallback = FALLBACK.wait();
    // SAFETY: a block that is no slot is the fallback's. No more is copied than both a slot and the new block hold.
    unsafe {
        if !is_slot(block) {
            return (fallback.reallocate)(block, old_bytes, new_bytes);
        }
        let moved = (fallback.allocate)(new_bytes);
        moved.cast::<u8>().copy_from_nonoverlapping(block.cast(), new_bytes.min(SLOT_BYTES));
        moved
    }
}

unsafe extern "C" fn free(block: *mut c_void, bytes: usize) {
    if !is_slot(block) {
        // SAFETY: a block that is no slot is the fallback's.
        unsafe { (FALLBACK.wait().free)(block, bytes) };
    }
}
