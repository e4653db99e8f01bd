//! The microkernel in 16 of the 32 AVX-512 registers, by VNNI's dot products.

use std::arch::asm;
use std::arch::x86_64::{
    __cpuid, __m512i, _mm512_add_epi16, _mm512_add_epi32, _mm512_dpbusd_epi32, _mm512_dpwssd_epi32,
    _mm512_set1_epi32, _mm512_setzero_si512,
};
use std::sync::OnceLock;

use bytemuck::cast;

use super::tile::{Line, TILE_ROWS, Tile, rows_of};
use super::winograd::Pairing;

const GROUP_WORDS: usize = Pairing::TwoOfThree as usize;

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
    let left = rows_of::<_, ROWS>(left, right.len());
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

/// Whether vectors are added in units that cannot multiply, as on AMD's cores but not Intel's.
pub(super) fn has_idle_adders() -> bool {
    static IS_AMD: OnceLock<bool> = OnceLock::new();
    *IS_AMD.get_or_init(|| {
        // SAFETY: every x86-64 processor has this instruction. Newer compilers know that.
        #[allow(unused_unsafe)]
        let vendor = unsafe { __cpuid(0) };
        cast::<_, [u8; 12]>([vendor.ebx, vendor.edx, vendor.ecx]) == *b"AuthenticAMD"
    })
}

/// `_mm512_dpwssd_epi32`, which the compiler would split into two instructions in Winograd's tile.
#[inline]
#[target_feature(enable = "avx512f,avx512vnni")]
fn add_dot(mut total: __m512i, a: __m512i, b: __m512i) -> __m512i {
    // SAFETY: this function's features include the instruction, which touches only its operands.
    unsafe {
        asm!(
            "vpdpwssd {}, {}, {}",
            inout(zmm_reg) total, in(zmm_reg) a, in(zmm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    total
}

#[inline(never)]
#[target_feature(enable = "avx512f,avx512bw,avx512vnni")]
pub(super) fn winograd_tile(
    (left, row_terms): (&[i32], &[i32]),
    (right, column_terms): (&[Line], &Line),
    sums: &mut Tile,
) {
    let left = rows_of::<_, TILE_ROWS>(left, right.len());
    let mut totals: [[__m512i; 2]; 8] = [cast(*column_terms); TILE_ROWS];
    for (totals, &term) in totals.iter_mut().zip(&row_terms[..TILE_ROWS]) {
        for total in totals {
            *total = _mm512_add_epi32(*total, _mm512_set1_epi32(term));
        }
    }
    let (groups, rest) = right.as_chunks::<GROUP_WORDS>();
    for (k, lines) in groups.iter().enumerate() {
        let b: [__m512i; 2] = cast(lines[0]);
        let b_paired: [__m512i; 2] = cast(lines[1]);
        let b_single: [__m512i; 2] = cast(lines[2]);
        unrolled!(|i in ..TILE_ROWS| {
            let words = &left[i].as_chunks::<GROUP_WORDS>().0[k];
            let a = _mm512_set1_epi32(words[0]);
            let a_paired = _mm512_set1_epi32(words[1]);
            let a_single = _mm512_set1_epi32(words[2]);
            let add_group = |total, j: usize| {
                let x = _mm512_add_epi16(a, b_paired[j]);
                let y = _mm512_add_epi16(a_paired, b[j]);
                add_dot(add_dot(total, a_single, b_single[j]), x, y)
            };
            totals[i] = [add_group(totals[i][0], 0), add_group(totals[i][1], 1)];
        });
    }
    for (k, &line) in (right.len() - rest.len()..).zip(rest) {
        let b: [__m512i; 2] = cast(line);
        unrolled!(|i in ..TILE_ROWS| {
            let a = _mm512_set1_epi32(left[i][k]);
            totals[i] = [
                add_dot(totals[i][0], a, b[0]),
                add_dot(totals[i][1], a, b[1]),
            ];
        });
    }
    unrolled!(|i in ..TILE_ROWS| {
        sums[i] = cast(totals[i]);
    });
}
