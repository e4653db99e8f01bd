//! Software prefetching.

/// Starts loading the cache lines of `items`.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T]) {
    items
        .iter()
        .step_by(64 / size_of::<T>())
        .for_each(|item| prefetch_line(item));
    if let Some(last) = items.last() {
        prefetch_line(last);
    }
}

/// Starts loading one cache line. The address need not be valid.
#[inline(always)]
pub(super) fn prefetch_line<T>(item: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, and it has no visible effect.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(item.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as above, for every aarch64 processor.
    unsafe {
        std::arch::asm!(
            "prfm pldl1keep, [{}]", in(reg) item,
            options(readonly, nostack, preserves_flags),
        );
    }
    let _ = item;
}
