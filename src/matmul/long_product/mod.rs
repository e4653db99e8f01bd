//! Exact products of long integers on the microkernel, from and to limbs in flat buffers.

mod by_digits;
mod by_primes;
mod conversion;
mod digits;
#[cfg(test)]
mod proofs;
mod residue_system;

use super::kernel::TILE_COLS;
use crate::context::Context;
use crate::error::Result;
use by_digits::ByDigits;
use by_primes::ByPrimes;
use digits::Strip;
pub(super) use digits::{depth_for, planes_for, product_bits};
use residue_system::MAX_PRODUCT_BITS;

/// A multiply-add of a conversion takes as long as so many in the microkernel.
const CONVERSION_COST: f64 = 2.0;
/// Setting up a prime takes as long as so many multiply-adds.
const PRIME_COST: f64 = 200_000.0;

/// A prepared right factor. Closures give the entries of both factors, as `limb(row, col, k)` in
/// two's complement.
pub(crate) enum LongFactor {
    Digits(ByDigits),
    Primes(Box<ByPrimes>),
}

/// The work of the quicker method in multiply-adds of the microkernel, and whether that takes
/// primes.
pub(super) fn cost([rows, depth, cols]: [usize; 3], [left_bits, bits]: [u64; 2]) -> (f64, bool) {
    let product_bits = product_bits(depth, left_bits, bits);
    let [left_planes, planes] = [left_bits, bits].map(|bits| planes_for(bits) as f64);
    let (primes, entries) = (
        (product_bits + 2).div_ceil(12) as f64,
        rows as f64 * cols.next_multiple_of(TILE_COLS) as f64,
    );
    // The delayed reduction of a tile takes as long as some more products.
    let one_product = entries * (depth + TILE_COLS) as f64;
    let digits = depth as f64 * (left_planes * rows as f64 + planes * cols as f64);
    let conversion = CONVERSION_COST * (digits + primes * entries);
    let by_primes = primes * (one_product + conversion + PRIME_COST);
    let by_digits = left_planes * planes * one_product;
    match by_primes < by_digits && product_bits <= MAX_PRODUCT_BITS {
        true => (by_primes, true),
        false => (by_digits, false),
    }
}

impl LongFactor {
    /// Prepares a factor that is not empty, for left ones with about `rows` rows in all.
    pub(super) fn new(
        ctx: &Context,
        [rows, depth, cols]: [usize; 3],
        bits: [u64; 2],
        limb: impl Fn(usize, usize, usize) -> u64 + Sync,
    ) -> Result<Self> {
        match cost([rows, depth, cols], bits) {
            (_, true) => ByPrimes::new(ctx, (depth, cols), bits, limb)
                .map(|factor| Self::Primes(factor.into())),
            (_, false) => Self::compact(ctx, (depth, cols), bits, limb),
        }
    }

    /// [`Self::new`] in a room that does not grow with the length of the left factors.
    pub(super) fn compact(
        ctx: &Context,
        shape: (usize, usize),
        bits: [u64; 2],
        limb: impl Fn(usize, usize, usize) -> u64 + Sync,
    ) -> Result<Self> {
        ByDigits::new(ctx, shape, bits, limb).map(Self::Digits)
    }

    /// The work of the microkernel in a product with this many rows.
    pub(super) fn multiply_adds(&self, rows: usize) -> usize {
        match self {
            Self::Digits(factor) => factor.multiply_adds(rows),
            Self::Primes(factor) => factor.multiply_adds(rows),
        }
    }

    /// Multiplies `rows` rows by it, on one thread. `take(row, first_col, limbs)` gets the lowest
    /// `limbs` limbs of each strip of the product, from left to right within a row.
    pub(super) fn multiply(
        &self,
        ctx: &Context,
        (rows, limbs): (usize, usize),
        limb: impl Fn(usize, usize, usize) -> u64,
        take: impl FnMut(usize, usize, &[Strip]) -> Result<()>,
    ) -> Result<()> {
        match self {
            Self::Digits(factor) => factor.multiply(ctx, (rows, limbs), limb, take),
            Self::Primes(factor) => factor.multiply(ctx, (rows, limbs), limb, take),
        }
    }
}
