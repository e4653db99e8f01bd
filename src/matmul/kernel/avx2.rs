//! The microkernel in subtiles that fit the 16 AVX2 registers.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi16, _mm256_add_epi32, _mm256_madd_epi16, _mm256_maddubs_epi16,
    _mm256_set1_epi16, _mm256_set1_epi32,
};

use bytemuck::{Zeroable, cast, cast_mut, cast_ref};

use super::groups::{Group, Groups};
use super::prefetch::prefetch_line;
use super::tile::{Line, TILE_ROWS, Tile};
use crate::matmul::tuning::PREFETCHED_GROUPS;

type Vectors = [__m256i; 4];

#[target_feature(enable = "avx2")]
pub(super) fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The sums of `ROWS` rows of a tile from `top` on, in `VECTORS` vectors from `first` on.
pub(super) struct Subtile<const ROWS: usize, const VECTORS: usize> {
    top: usize,
    first: usize,
    totals: [[__m256i; VECTORS]; ROWS],
}

impl<const ROWS: usize, const VECTORS: usize> Subtile<ROWS, VECTORS> {
    #[inline(always)]
    pub fn at(top: usize, first: usize) -> Self {
        let totals = Zeroable::zeroed();
        Self { top, first, totals }
    }

    /// Takes in all groups, each by `add(total, factors, columns)`.
    #[inline(always)]
    pub fn fold<const HEIGHT: usize>(
        mut self,
        groups: Groups<'_, HEIGHT>,
        add: impl Fn(__m256i, Group<__m256i>, Group<__m256i>) -> __m256i,
    ) -> Self {
        for (words, lines) in groups.iter() {
            // So few rows wait for memory, as in lifting.
            if HEIGHT <= 2 {
                let ahead = std::ptr::from_ref(lines).wrapping_add(PREFETCHED_GROUPS);
                (0..4).for_each(|k| prefetch_line(ahead.wrapping_byte_add(64 * k)));
            }
            let words = &words[self.top..][..ROWS];
            let [upper, lower] = cast_ref::<_, Group<Vectors>>(lines);
            let (upper, lower) = (
                &upper[self.first..][..VECTORS],
                &lower[self.first..][..VECTORS],
            );
            unrolled!(|i in ..ROWS| {
                let factors = [cast([words[i][0]; 8]), cast([words[i][1]; 8])];
                unrolled!(|j in ..VECTORS| {
                    self.totals[i][j] = add(self.totals[i][j], factors, [upper[j], lower[j]]);
                });
            });
        }
        self
    }

    /// Replaces each of its sums by `merge(sum, total)`.
    #[inline(always)]
    pub fn store(self, sums: &mut Tile, merge: impl Fn(__m256i, __m256i) -> __m256i) {
        for (line, totals) in sums[self.top..][..ROWS].iter_mut().zip(self.totals) {
            let sums = &mut cast_mut::<_, Vectors>(line)[self.first..][..VECTORS];
            for (sum, total) in sums.iter_mut().zip(totals) {
                *sum = merge(*sum, total);
            }
        }
    }
}

/// Evaluates `$body` for subtiles of eight registers that cover `$rows` rows.
macro_rules! for_subtiles {
    ($rows:ident, |$subtile:ident| $body:expr) => {
        if const { $rows <= 2 } {
            let $subtile = || Subtile::<$rows, 4>::at(0, 0);
            $body
        } else {
            for first in [0, 2] {
                for top in 0..$rows / 4 {
                    let $subtile = || Subtile::<4, 2>::at(4 * top, first);
                    $body
                }
            }
        }
    };
}

#[inline]
#[target_feature(enable = "avx2")]
fn add_dot(total: __m256i, a: __m256i, b: __m256i) -> __m256i {
    _mm256_add_epi32(total, _mm256_madd_epi16(a, b))
}

#[inline(never)]
#[target_feature(enable = "avx2")]
pub(super) fn tile<const ROWS: usize>(left: &[i32], right: &[Line], sums: &mut Tile) {
    let groups = Groups::<ROWS>::new(left, right);
    for_subtiles!(ROWS, |subtile| subtile()
        .fold(groups, |total, a, b| add_dot(
            add_dot(total, a[0], b[0]),
            a[1],
            b[1]
        ))
        .store(sums, |_, total| total));
}

/// The tile of small bytes, which sums `run` groups at a time in 16 bits.
#[inline(never)]
#[target_feature(enable = "avx2")]
pub(super) fn small_byte_tile<const ROWS: usize>(
    run: usize,
    left: &[i32],
    right: &[Line],
    sums: &mut Tile,
) {
    let add_pairs = |total, a, b| _mm256_add_epi16(total, _mm256_maddubs_epi16(a, b));
    let groups = Groups::<ROWS>::new(left, right);
    sums[..ROWS].fill(Line::zeroed());
    for_subtiles!(ROWS, |subtile| for groups in groups.chunks(run) {
        subtile()
            .fold(groups, |total, a, b| {
                add_pairs(add_pairs(total, a[0], b[0]), a[1], b[1])
            })
            .store(sums, |sum, total| add_dot(sum, total, _mm256_set1_epi16(1)));
    });
}

/// Winograd's tile has as many instructions as [`tile`], but only one in four multiplies.
#[inline(never)]
#[target_feature(enable = "avx2")]
pub(super) fn winograd_tile(
    (left, row_terms): (&[i32], &[i32]),
    (right, column_terms): (&[Line], &Line),
    sums: &mut Tile,
) {
    for (line, &term) in sums.iter_mut().zip(&row_terms[..TILE_ROWS]) {
        for (sum, &terms) in cast_mut::<_, Vectors>(line)
            .iter_mut()
            .zip(cast_ref::<_, Vectors>(column_terms))
        {
            *sum = _mm256_add_epi32(terms, _mm256_set1_epi32(term));
        }
    }
    let groups = Groups::<TILE_ROWS>::new(left, right);
    for first in [0, 2] {
        for top in [0, 4] {
            Subtile::<4, 2>::at(top, first)
                .fold(groups, |total, a, b| {
                    add_dot(
                        total,
                        _mm256_add_epi16(a[0], b[1]),
                        _mm256_add_epi16(a[1], b[0]),
                    )
                })
                .store(sums, |sum, total| _mm256_add_epi32(sum, total));
        }
    }
}
