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
    /// [`Self::Avx2`] with dot products: AVX-VNNI, or the same instructions from AVX-512.
    AvxVnni,
    /// [`Self::Neon`] with matrix products of bytes.
    I8mm,
    /// [`Self::Neon`] with dot products of bytes.
    Dotprod,
    /// Any aarch64.
    Neon,
}

impl Simd {
    /// All back ends, the fastest first.
    pub(crate) const ALL: [Self; 8] = [
        Self::Amx,
        Self::Avx512,
        Self::AvxVnni,
        Self::Avx2,
        Self::I8mm,
        Self::Dotprod,
        Self::Neon,
        Self::Portable,
    ];

    /// The back end's value of `EDIM_SIMD`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Amx => "amx",
            Self::Avx512 => "avx512",
            Self::AvxVnni => "avxvnni",
            Self::Avx2 => "avx2",
            Self::I8mm => "i8mm",
            Self::Dotprod => "dotprod",
            Self::Neon => "neon",
            Self::Portable => "portable",
        }
    }

    /// The back end itself, if this processor runs it.
    pub(super) fn checked(self) -> Result<Self> {
        if !self.is_available() {
            let problem = format!("asks for {}, which this processor lacks", self.name());
            return Err(Error::argument("EDIM_SIMD", problem));
        }
        Ok(self)
    }

    /// Whether this processor runs it.
    pub fn is_available(self) -> bool {
        #[cfg(target_arch = "aarch64")]
        use std::arch::is_aarch64_feature_detected;
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Amx => Self::Avx512.is_available() && super::system::matrix_unit::exists(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                Self::Avx2.is_available()
                    && is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512bw")
                    && is_x86_feature_detected!("avx512dq")
                    && is_x86_feature_detected!("avx512vl")
                    && is_x86_feature_detected!("avx512vnni")
            }
            #[cfg(target_arch = "x86_64")]
            Self::AvxVnni => {
                Self::Avx2.is_available() && is_x86_feature_detected!("avxvnni")
                    || Self::Avx512.is_available()
            }
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => is_x86_feature_detected!("avx2"),
            #[cfg(target_arch = "aarch64")]
            Self::I8mm => is_aarch64_feature_detected!("i8mm"),
            #[cfg(target_arch = "aarch64")]
            Self::Dotprod => is_aarch64_feature_detected!("dotprod"),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => is_aarch64_feature_detected!("neon"),
            _ => self == Self::Portable,
        }
    }
}
