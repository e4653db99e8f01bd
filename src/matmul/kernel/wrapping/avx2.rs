//! The wrapping microkernel by Winograd's inner product, in lanes of 16 bits.
//!
//! Only a whole word is broadcast without a shuffle. The word at left factor `k` gives even columns
//! that factor and odd ones the next. So odd columns of the right factor are moved up by a row,
//! and a left row ends with its first factor once more.

use std::arch::asm;
use std::arch::x86_64::{
    __m256i, _mm_add_epi16, _mm_cvtsi128_si32, _mm_shuffle_epi32, _mm256_add_epi16,
    _mm256_blend_epi16, _mm256_mullo_epi16, _mm256_set1_epi32, _mm256_sub_epi16,
};

use bytemuck::{Zeroable, cast, cast_slice_mut};

use super::strip::{ROWS, SPARE, STEPS, Strip, Tile, rows_of};
use crate::matmul::kernel::prefetch::prefetch_line;

type Vectors = [__m256i; 2];

/// The last word of a row gets the sums of `-a a'` for even and for odd columns.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn finish_left(run: &mut [Strip], depth: usize) {
    let entries: &mut [u16] = cast_slice_mut(run);
    for row in entries.chunks_exact_mut(entries.len() / ROWS) {
        row[depth] = row[0];
        let mut totals = __m256i::zeroed();
        for (&a, &next) in row
            .as_chunks::<SPARE>()
            .0
            .iter()
            .zip(row[1..].as_chunks::<SPARE>().0)
        {
            totals = _mm256_sub_epi16(totals, _mm256_mullo_epi16(cast(a), cast(next)));
        }
        let [low, high] = cast(totals);
        let totals = _mm_add_epi16(low, high);
        let totals = _mm_add_epi16(totals, _mm_shuffle_epi32::<0b1110>(totals));
        let totals = _mm_add_epi16(totals, _mm_shuffle_epi32::<1>(totals));
        *row.last_chunk_mut::<2>().expect("spare room") = cast(_mm_cvtsi128_si32(totals));
    }
}

/// The last strip gets the sums of `-b b'`.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn finish_right(run: &mut [Strip]) {
    const ODD: i32 = 0b1010_1010;
    let depth = run.len() - 1;
    run[depth] = run[0];
    let mut totals = Vectors::zeroed();
    for k in (0..depth).step_by(2) {
        let strips = run[k..].first_chunk_mut::<3>().expect("an even depth");
        let [mut b, mut next, last]: [Vectors; 3] = cast(*strips);
        for j in 0..2 {
            b[j] = _mm256_blend_epi16::<ODD>(b[j], next[j]);
            next[j] = _mm256_blend_epi16::<ODD>(next[j], last[j]);
            totals[j] = _mm256_sub_epi16(totals[j], _mm256_mullo_epi16(b[j], next[j]));
        }
        (strips[0], strips[1]) = (cast(b), cast(next));
    }
    run[depth] = cast(totals);
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn tile(left: &[Strip], right: &[Strip], ahead: *const Strip) -> Tile {
    let (rows, (&column_terms, right)) = (rows_of(left), right.split_last().expect("spare room"));
    assert!(rows[0].len() >= right.len() + SPARE);
    // SAFETY: `k + 2 <= rows[i].len()`, since `k` is below the depth or at the last word.
    let spread = |i: usize, k: usize| unsafe {
        _mm256_set1_epi32(rows[i].as_ptr().add(k).cast::<i32>().read_unaligned())
    };
    let mut totals: [Vectors; ROWS] = cast([column_terms; ROWS]);
    for (i, totals) in totals.iter_mut().enumerate() {
        for total in totals {
            *total = _mm256_add_epi16(*total, spread(i, rows[0].len() - 2));
        }
    }
    for (turn, strips) in right.as_chunks::<STEPS>().0.iter().enumerate() {
        prefetch_line(ahead.wrapping_add(turn));
        for step in [0, 2] {
            let (k, [b, next_b]): (_, [Vectors; 2]) =
                (turn * STEPS + step, cast([strips[step], strips[step + 1]]));
            for (i, totals) in totals.iter_mut().enumerate() {
                let (a, next_a) = (spread(i, k), spread(i, k + 1));
                for (j, total) in totals.iter_mut().enumerate() {
                    let x = _mm256_add_epi16(a, next_b[j]);
                    let y = _mm256_add_epi16(next_a, b[j]);
                    *total = opaque(_mm256_add_epi16(*total, _mm256_mullo_epi16(x, y)));
                }
            }
        }
    }
    cast(totals)
}

/// Keeps the compiler from regrouping additions, for which there are no registers.
#[inline]
#[target_feature(enable = "avx2")]
fn opaque(mut total: __m256i) -> __m256i {
    // SAFETY: there is no instruction.
    unsafe { asm!("/* {} */", inout(ymm_reg) total, options(nomem, nostack, preserves_flags)) };
    total
}
