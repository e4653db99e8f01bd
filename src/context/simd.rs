//! The instruction sets that the kernels come in.

use crate::error::{Error, Result};

/// A back end of the vector kernels. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// [`Self::Avx512`] with Intel's matrix unit for large eliminations, on Linux.
    Amx,
    /// x86-64 with AVX-512 F, BW, DQ, VL and VNNI.
    Avx512,
    /// x86-64 with AVX2.
    Avx2,
    /// Plain Rust, vectorised by the compiler.
    Portable,
}

impl Simd {
    /// Fastest first.
    pub(crate) const ALL: [Self; 4] = [Self::Amx, Self::Avx512, Self::Avx2, Self::Portable];

    /// Its value of `EDIM_SIMD`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Amx => "amx",
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        }
    }

    /// Itself, if this processor runs it.
    pub(super) fn checked(self) -> Result<Self> {
        if !self.is_available() {
            let problem = format!("asks for {}, which this processor lacks", self.name());
            return Err(Error::argument("EDIM_SIMD", problem));
        }
        Ok(self)
    }

    /// Whether this processor runs it.
    pub fn is_available(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        match self {
            Self::Amx => Self::Avx512.is_available() && super::matrix_unit::exists(),
            Self::Avx512 => {
                Self::Avx2.is_available()
                    && is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512bw")
                    && is_x86_feature_detected!("avx512dq")
                    && is_x86_feature_detected!("avx512vl")
                    && is_x86_feature_detected!("avx512vnni")
            }
            Self::Avx2 => is_x86_feature_detected!("avx2"),
            Self::Portable => true,
        }
        #[cfg(not(target_arch = "x86_64"))]
        matches!(self, Self::Portable)
    }
}
