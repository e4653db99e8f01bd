//! The tile in 16 of the 32 AVX-512 registers, by VNNI's dot products.

use std::arch::x86_64::{
    __m512i, _mm512_dpbusd_epi32, _mm512_dpwssd_epi32, _mm512_set1_epi32, _mm512_setzero_si512,
};

use bytemuck::cast;

use super::{Line, Tile, rows_of};

#[target_feature(enable = "avx2,avx512f,avx512bw,avx512dq,avx512vl,avx512vnni")]
pub(super) fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[inline(never)]
#[target_feature(enable = "avx512f,avx512vnni")]
pub(super) fn tile<const ROWS: usize, const BYTES: bool>(
    left: &[i32],
    right: &[Line],
    sums: &mut Tile,
) {
    let left = rows_of::<ROWS>(left, right.len());
    let mut totals = [[_mm512_setzero_si512(); 2]; ROWS];
    for (k, &line) in right.iter().enumerate() {
        let columns: [__m512i; 2] = cast(line);
        for (totals, row) in totals.iter_mut().zip(left) {
            let factors = _mm512_set1_epi32(row[k]);
            for (total, columns) in totals.iter_mut().zip(columns) {
                *total = if BYTES {
                    _mm512_dpbusd_epi32(*total, factors, columns)
                } else {
                    _mm512_dpwssd_epi32(*total, factors, columns)
                };
            }
        }
    }
    for (line, totals) in sums.iter_mut().zip(totals) {
        *line = cast(totals);
    }
}
