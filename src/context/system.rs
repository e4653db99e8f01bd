//! The few system calls that the standard library lacks.

/// Threads started by `start` inherit a mask that leaves all signals to the host's own threads.
#[cfg(unix)]
pub(super) fn with_signals_blocked<T>(start: impl FnOnce() -> T) -> T {
    let mut all = std::mem::MaybeUninit::<libc::sigset_t>::zeroed();
    let mut before = std::mem::MaybeUninit::<libc::sigset_t>::zeroed();
    // SAFETY: both pointers are to local sets, and `all` is filled before it is read.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
    }
    let result = start();
    // SAFETY: the call above stored the former mask in `before`.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), std::ptr::null_mut()) };
    result
}

#[cfg(not(unix))]
pub(super) fn with_signals_blocked<T>(start: impl FnOnce() -> T) -> T {
    start()
}

/// Asks for huge pages under a fresh buffer: page faults otherwise cost as much as filling it.
#[cfg(target_os = "linux")]
pub(super) fn prefer_huge_pages<T>(buffer: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skip = start.align_offset(HUGE_PAGE);
    let length = size_of_val(buffer).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: the range lies inside `buffer`, and this advice changes no content.
        unsafe { libc::madvise(start.add(skip).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn prefer_huge_pages<T>(_: &mut [T]) {}

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
pub(crate) mod matrix_unit {
    use std::sync::OnceLock;

    const ARCH_GET_XCOMP_SUPP: libc::c_long = 0x1021;
    const ARCH_REQ_XCOMP_PERM: libc::c_long = 0x1023;
    const TILE_DATA: libc::c_long = 18;

    /// Whether the processor has AMX for bytes, and the system can keep its registers.
    pub(crate) fn exists() -> bool {
        static HAS: OnceLock<bool> = OnceLock::new();
        *HAS.get_or_init(|| {
            let mut states = 0u64;
            // SAFETY: this request writes at most one word, to `states`.
            unsafe { libc::syscall(libc::SYS_arch_prctl, ARCH_GET_XCOMP_SUPP, &raw mut states) };
            // SAFETY: every x86-64 processor has this instruction. Newer compilers know that.
            #[allow(unused_unsafe)]
            let features = unsafe { std::arch::x86_64::__cpuid_count(7, 0) };
            states >> TILE_DATA & 1 == 1 && features.edx >> 24 & 0b11 == 0b11
        })
    }

    /// Asks Linux for the registers, for all threads and forked children. It refuses if the host
    /// has a signal stack too small for them.
    pub(crate) fn is_permitted() -> bool {
        static MAY: OnceLock<bool> = OnceLock::new();
        // SAFETY: this request touches no memory.
        let ask = || unsafe { libc::syscall(libc::SYS_arch_prctl, ARCH_REQ_XCOMP_PERM, TILE_DATA) };
        *MAY.get_or_init(|| exists() && ask() == 0)
    }
}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
pub(crate) mod matrix_unit {
    pub(crate) fn exists() -> bool {
        false
    }

    pub(crate) fn is_permitted() -> bool {
        exists()
    }
}
