//! The stack of a thread that draws, and drawing where none can be started, as under a limit on processes.
//!
//! This crate exists only for callout's others, and its interface may change in any release.

use std::{error::Error, sync::OnceLock};

use rayon::ThreadPoolBuilder;

/// The stack of a main thread, which is what the limits on nesting are sized for.
pub const STACK_BYTES: usize = 8 << 20;

/// Makes rayon safe to call from this thread. Left alone, it panics if its global pool cannot start.
///
/// Call it just before the parallel work, so that a small chart starts no threads and leaves the pool to the program.
pub fn prepare() {
    static HAS_GLOBAL_POOL: OnceLock<bool> = OnceLock::new();
    // The error of a pool that the program has started already has no source.
    let start = || ThreadPoolBuilder::new().build_global().err().is_none_or(|error| error.source().is_none());
    if rayon::current_thread_index().is_none() && !*HAS_GLOBAL_POOL.get_or_init(start) {
        work_alone();
    }
}

/// Has this thread do all its parallel work itself from now on, unless it belongs to a pool.
pub fn work_alone() {
    // The thread stays the pool's one member for life, so the pool must not end.
    std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
}
