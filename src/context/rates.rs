//! The table of rates: how fast each back end multiplies. Rates change the time only.
//!
//! They are never timed at run time, since the ranks of a job must choose alike.
//! `make bench FILTER=rates` prints what they predict beside what is measured.

use std::sync::atomic::Ordering::Relaxed;

use super::finally::Finally;
use super::{Context, Simd};

/// Multiply-adds of 16-bit factors in a nanosecond, on one core.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rates {
    /// In the updates of a large elimination, which may use the matrix unit or Strassen's product.
    pub elimination: f64,
    /// In a product with many rows.
    pub product: f64,
    /// In a product with a few rows, which waits for its right factor.
    pub thin_product: f64,
}

impl Rates {
    /// Chosen on a Zen 4 core with AVX-512, by the "p-parts" rows of `make bench`.
    const REFERENCE: Self = Self::new(128.0, 128.0, 64.0);

    const fn new(elimination: f64, product: f64, thin_product: f64) -> Self {
        Self {
            elimination,
            product,
            thin_product,
        }
    }

    fn of(simd: Simd) -> Self {
        match simd {
            // The matrix unit has no run of its own, and serves only eliminations.
            Simd::Amx | Simd::Avx512 => Self::REFERENCE,
            // Measured with AVX2 on a Zen 3 core, by `make bench FILTER=rates`. The others have no
            // run of their own, and multiply about as many lanes in a cycle.
            Simd::Avx2 | Simd::AvxVnni | Simd::I8mm | Simd::Dotprod | Simd::Neon => {
                Self::new(55.0, 66.0, 56.0)
            }
            // Measured in the same run, with SSE2.
            Simd::Portable => Self::new(11.0, 12.0, 13.0),
        }
    }
}

impl Context {
    #[inline]
    pub(crate) fn rates(&self) -> Rates {
        match self.has_fixed_plan() {
            false => Rates::of(self.simd()),
            true => Rates::REFERENCE,
        }
    }

    /// Whether this is inside [`Self::with_reference_rates`].
    #[inline]
    pub(crate) fn has_fixed_plan(&self) -> bool {
        self.reference_scopes.load(Relaxed) > 0
    }

    /// Plans `work` alike on every processor. That is for work whose plan shows: in the names of
    /// saved results, or in an answer that is not unique.
    pub(crate) fn with_reference_rates<T>(&self, work: impl FnOnce() -> T) -> T {
        self.reference_scopes.fetch_add(1, Relaxed);
        let _leave = Finally(|| _ = self.reference_scopes.fetch_sub(1, Relaxed));
        work()
    }
}
