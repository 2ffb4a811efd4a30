//! Memory in few page faults.

/// Has the heap continue in huge pages once a chart outgrows its first megabytes.
///
/// Otherwise a million points meet 16,000 page faults, which take a quarter of their time. A small chart stays in small
/// pages, since a virtual machine may have to fetch each huge one from its host, and gets those that any picture needs
/// in one call. The heap does not shrink afterwards, so this is not for a server. Where a call fails, the heap works as before.
#[cfg(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"))]
pub fn prefer_huge_pages() {
    const HUGE_PAGE: usize = 2 << 20;
    const LEAST_USED: usize = 768 << 10;
    const RESERVED: usize = 1 << 30;
    const USUAL_MOST_MAPPINGS: i32 = 65_536;
    let is_unlimited = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the call writes to `limit` alone.
        unsafe { libc::getrlimit(resource, &raw mut limit) == 0 && limit.rlim_cur == libc::RLIM_INFINITY }
    };
    // Under a limit, the reserve might leave no room for the stacks of threads.
    if !(is_unlimited(libc::RLIMIT_AS) && is_unlimited(libc::RLIMIT_DATA)) {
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
            let skipped = HUGE_PAGE + block.align_offset(HUGE_PAGE);
            libc::madvise(block.byte_add(skipped), RESERVED - 3 * HUGE_PAGE, libc::MADV_HUGEPAGE);
            libc::madvise(block.byte_add(block.align_offset(4096)), LEAST_USED, libc::MADV_POPULATE_WRITE);
            libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
            libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
            libc::free(block);
        }
    }
}

/// Only glibc on Linux can be asked.
#[cfg(not(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64")))]
pub fn prefer_huge_pages() {}
