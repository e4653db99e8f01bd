//! Long integers as balanced digits of 13 bits, from and to limbs.

use std::array::from_fn;

use crate::matmul::kernel::{Kernel, TILE_COLS, exact_depth};

pub(super) const DIGIT_BITS: usize = 13;
const MASK: u64 = (1 << DIGIT_BITS) - 1;

/// One limb each of a strip of integers.
pub(crate) type Strip = [u64; TILE_COLS];

/// The number of digits for any integer of `bits` bits. They reach a little less far up than down.
pub(crate) fn planes_for(bits: u64) -> usize {
    (bits as usize + 2).div_ceil(DIGIT_BITS)
}

/// A number of bits that no sum of `depth` products of these lengths exceeds.
pub(crate) fn product_bits(depth: usize, a_bits: u64, b_bits: u64) -> u64 {
    a_bits + b_bits + u64::from(depth.next_power_of_two().ilog2())
}

/// The most products of digits that fit a sum.
pub(crate) fn depth_for(bits: u64, left_bits: u64) -> usize {
    let largest = |bits: u64| 1 << bits.min(DIGIT_BITS as u64 - 1);
    exact_depth(largest(bits), largest(left_bits))
}

/// Fills `digits` with the planes of `len` integers, each plane padded to whole strips.
#[inline(always)]
pub(super) fn split(
    kernel: Kernel,
    len: usize,
    limb: impl Fn(usize, usize) -> u64,
    digits: &mut [i32],
) {
    let stride = len.next_multiple_of(TILE_COLS);
    kernel.vectorised(
        #[inline(always)]
        || {
            for first in (0..len).step_by(TILE_COLS) {
                let mut limbs = [[0; TILE_COLS]; 2];
                let (mut loaded, mut carries) = (0, [0; TILE_COLS]);
                for (plane, digits) in digits.chunks_mut(stride).enumerate() {
                    let (k, shift) = (plane * DIGIT_BITS / 64, plane * DIGIT_BITS % 64);
                    if 64 * loaded < (plane + 1) * DIGIT_BITS {
                        for (j, place) in (first..len).zip(&mut limbs[loaded % 2]) {
                            *place = limb(j, loaded);
                        }
                        loaded += 1;
                    }
                    let (low, high) = (&limbs[k % 2], &limbs[(k + 1) % 2]);
                    let digits = &mut digits[first..][..TILE_COLS];
                    for j in 0..TILE_COLS {
                        let field = (low[j] >> shift | high[j] << 1 << (63 - shift)) & MASK;
                        let value = field as i32 + carries[j];
                        carries[j] = (value + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
                        digits[j] = value - (carries[j] << DIGIT_BITS);
                    }
                }
            }
        },
    );
}

/// Carries the first strip of planes of `stride` sums into `limbs`.
pub(super) fn join(kernel: Kernel, sums: &[i64], stride: usize, limbs: &mut [Strip]) {
    kernel.vectorised(
        #[inline(always)]
        || {
            let (mut planes, mut carries) = (sums.chunks(stride), [0i64; TILE_COLS]);
            let (mut current, mut filled) = ([0; TILE_COLS], 0);
            for limb in limbs {
                while filled < 64 {
                    if let Some(plane) = planes.next().and_then(<[_]>::first_chunk::<TILE_COLS>) {
                        carries = from_fn(|j| carries[j] + plane[j]);
                    }
                    for j in 0..TILE_COLS {
                        let field = carries[j] as u64 & MASK;
                        limb[j] = current[j] | field << filled;
                        current[j] = match filled + DIGIT_BITS < 64 {
                            true => limb[j],
                            false => field >> (64 - filled),
                        };
                        carries[j] >>= DIGIT_BITS;
                    }
                    filled += DIGIT_BITS;
                }
                filled -= 64;
            }
        },
    );
}
