//! Memory in few page faults.

/// Has the heap continue in huge pages.
///
/// The system supplies one of them in a tenth of the time that it takes for as many bytes in small pages, and even a small
/// chart fills one. The heap does not shrink afterwards, so this is not for a server. Where a call fails, the heap works as before.
#[cfg(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"))]
pub fn prefer_huge_pages() {
    const HUGE_PAGE: usize = 2 << 20;
    const RESERVED: usize = 1 << 30;
    const USUAL_MOST_MAPPINGS: i32 = 65_536;
    let is_unlimited = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the call writes to `limit` alone.
        unsafe { libc::getrlimit(resource, &raw mut limit) == 0 && limit.rlim_cur == libc::RLIM_INFINITY }
    };
    // Under a limit, the reserve might leave no room for the stacks of threads.
    if !(is_unlimited(libc::RLIMIT_AS) && is_unlimited(libc::RLIMIT_DATA)) {
        // SAFETY: it only keeps each thread from reserving 64 MiB for a heap of its own.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
        return;
    }
    // SAFETY: the settings and the advice change where memory comes from, and nothing that it holds. The advised range
    // lies within the block, which is never read or written.
    unsafe {
        // Without mappings of its own, the block has to extend the heap. It takes address space, and no memory.
        libc::mallopt(libc::M_MMAP_MAX, 0);
        let block = libc::malloc(RESERVED);
        libc::mallopt(libc::M_MMAP_MAX, USUAL_MOST_MAPPINGS);
        if !block.is_null() {
            // What lies before the first whole huge page stays taken. The allocator notes its end in that page.
            let skipped = block.align_offset(HUGE_PAGE);
            libc::madvise(block.byte_add(skipped), RESERVED - HUGE_PAGE, libc::MADV_HUGEPAGE);
            // Small blocks that are freed by the thousand are merged at once, while they are still in the cache.
            libc::mallopt(libc::M_MXFAST, 0);
            libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
            libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
            std::hint::black_box(libc::realloc(block, skipped));
        }
    }
}

/// Only glibc on Linux can be asked.
#[cfg(not(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64")))]
pub fn prefer_huge_pages() {}
