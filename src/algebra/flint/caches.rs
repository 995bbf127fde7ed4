//! FLINT keeps caches for each thread, and does not free them when the thread ends.

fn free_now() {
    // SAFETY: FLINT's caches of this thread are refilled on demand, and values in use stay valid.
    unsafe { flint3_sys::flint_cleanup() };
}

struct Caches;

impl Drop for Caches {
    fn drop(&mut self) {
        // SAFETY: these calls have no arguments and cannot fail.
        let is_main_thread = unsafe { libc::gettid() == libc::getpid() };
        // The process is about to end, so this would only delay it.
        if !is_main_thread {
            free_now();
        }
    }
}

thread_local! {
    static CACHES: Caches = const { Caches };
}

/// Has this thread's caches freed when it ends. Dropping a value that FLINT allocated calls this, and so
/// does factoring, which can fill the caches without leaving such a value.
#[inline]
pub fn free_with_thread() {
    let _ = CACHES.try_with(|_| ());
}

/// Gives freed memory back to the system, so that it no longer counts against a limit.
pub fn release_memory() {
    free_now();
    #[cfg(target_env = "gnu")]
    // SAFETY: this touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}
