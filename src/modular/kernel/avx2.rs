//! The tile in pieces of eight of the 16 AVX2 registers.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi32, _mm256_madd_epi16, _mm256_set1_epi32, _mm256_setzero_si256,
};

use bytemuck::{cast_mut, cast_ref};

use super::{Line, Tile, rows_of};

#[target_feature(enable = "avx2")]
pub(super) fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[inline(never)]
#[target_feature(enable = "avx2")]
pub(super) fn tile<const ROWS: usize>(left: &[i32], right: &[Line], sums: &mut Tile) {
    if ROWS <= 2 {
        return piece::<ROWS, 4>(left, right, 0, sums);
    }
    for first_vector in [0, 2] {
        for top in (0..ROWS).step_by(4) {
            piece::<4, 2>(
                &left[top * right.len()..],
                right,
                first_vector,
                &mut sums[top..],
            );
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn piece<const ROWS: usize, const VECTORS: usize>(
    left: &[i32],
    right: &[Line],
    first_vector: usize,
    sums: &mut [Line],
) {
    let left = rows_of::<ROWS>(left, right.len());
    let mut totals = [[_mm256_setzero_si256(); VECTORS]; ROWS];
    let mut add_words = |line: &Line, words: [i32; ROWS]| {
        let columns = &cast_ref::<_, [__m256i; 4]>(line)[first_vector..][..VECTORS];
        for (totals, word) in totals.iter_mut().zip(words) {
            let factors = _mm256_set1_epi32(word);
            for (total, &columns) in totals.iter_mut().zip(columns) {
                *total = _mm256_add_epi32(*total, _mm256_madd_epi16(factors, columns));
            }
        }
    };
    // Two words a turn, or the loop's own instructions hold up the multipliers.
    let (pairs, rest) = right.as_chunks::<2>();
    for (k, [first, second]) in pairs.iter().enumerate() {
        let words = left.map(|row| &row.as_chunks::<2>().0[k]);
        add_words(first, words.map(|pair| pair[0]));
        add_words(second, words.map(|pair| pair[1]));
    }
    if let [last] = rest {
        add_words(last, left.map(|row| row[right.len() - 1]));
    }
    for (line, totals) in sums[..ROWS].iter_mut().zip(totals) {
        cast_mut::<_, [__m256i; 4]>(line)[first_vector..][..VECTORS].copy_from_slice(&totals);
    }
}
