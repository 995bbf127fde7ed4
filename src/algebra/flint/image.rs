//! The program's own pages in the kernel's cache. In huge ones, a short query takes a fifth less time.

use super::heap::HUGE_PAGE;
use std::ffi::c_void;
use std::mem::MaybeUninit;

/// If this process had to wait for the disk, has its hot code and its constants read again in huge pages, for the runs
/// that follow. The kernel reads small ones unless it is asked, and it cannot be asked before the program runs.
#[inline(never)]
pub fn cache_in_huge_pages() {
    if !has_waited_for_disk() || !is_on_local_disk() {
        return;
    }
    // `build.rs` puts this function among the hot code, at the start of a huge page.
    let code = cache_in_huge_pages as fn() as *mut c_void;
    let constants = "constants".as_ptr().cast_mut().cast::<c_void>();
    for inside in [constants, code] {
        let page = inside.map_addr(|address| address - address % HUGE_PAGE);
        // SAFETY: no advice changes any contents, and each fails without harm where nothing is mapped.
        unsafe {
            if libc::madvise(page, HUGE_PAGE, libc::MADV_HUGEPAGE) == 0 {
                // Only pages that are mapped get dropped. The next fault then reads a huge one.
                libc::madvise(page, HUGE_PAGE, libc::MADV_POPULATE_READ);
                libc::madvise(page, HUGE_PAGE, libc::MADV_PAGEOUT);
            }
        }
    }
}

fn has_waited_for_disk() -> bool {
    let mut usage = MaybeUninit::<libc::rusage>::uninit();
    // SAFETY: the place has the right size, and is read only if the call has filled it.
    unsafe { libc::getrusage(libc::RUSAGE_SELF, usage.as_mut_ptr()) == 0 && usage.assume_init().ru_majflt > 0 }
}

/// Other file systems may drop their cache between runs, and then each would pay for the reading.
fn is_on_local_disk() -> bool {
    let kinds = [libc::EXT4_SUPER_MAGIC, libc::XFS_SUPER_MAGIC, libc::OVERLAYFS_SUPER_MAGIC];
    rustix::fs::statfs("/proc/self/exe").is_ok_and(|system| kinds.contains(&system.f_type))
}
