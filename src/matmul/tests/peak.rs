//! Not a test: the measurement of the product against the core's peak, for `make bench`.

use std::hint::black_box;
use std::time::Instant;

use crate::context::{Context, Simd};
use crate::matmul::kernel::{Kernel, Lanes, Line, amx};
use crate::matmul::tuning::MATRIX_UNIT_TASK_ROWS;
use crate::matmul::{Modulus, NarrowRing, Ring, TASK_ROWS};
use crate::testing::back_ends;

/// Multiply-adds a nanosecond of each, at best. They take turns, since the machine's speed drifts.
fn rates(mut works: [(usize, &mut dyn FnMut()); 2]) -> [f64; 2] {
    let mut best = [0.0f64; 2];
    for _ in 0..100 {
        for (best, (products, work)) in best.iter_mut().zip(&mut works) {
            let start = Instant::now();
            work();
            *best = best.max(*products as f64 / start.elapsed().as_nanos() as f64);
        }
    }
    best
}

/// Runs the microkernel's instructions on registers alone, in 12 independent chains, and counts
/// products.
fn spin(ctx: &Context, lanes: Lanes, paired: bool) -> Option<usize> {
    const ROUNDS: usize = 2_000_000;
    macro_rules! chains {
        ($words:literal, $($instruction:literal),+) => {
            // SAFETY: the context's back end has these instructions, and the registers that they
            // change are among the declared clobbers.
            unsafe {
                std::arch::asm!(
                    "2:", ".irp n,0,1,2,3,4,5,6,7,8,9,10,11", $($instruction,)+ ".endr",
                    "dec rcx", "jnz 2b", "vzeroupper",
                    inout("rcx") ROUNDS => _, clobber_abi("C"),
                );
                Some(ROUNDS * 12 * $words * lanes.per_word())
            }
        };
    }
    match (ctx.simd(), lanes) {
        (Simd::Amx, _) if !paired => spin_matrix_unit(ctx, lanes),
        (Simd::Amx | Simd::Avx512, Lanes::Halves)
            if paired && Kernel::of(ctx).pairing().is_some() =>
        {
            chains!(
                48,
                "vpaddw zmm12, zmm14, zmm15",
                "vpaddw zmm13, zmm15, zmm15",
                r"vpdpwssd zmm\n, zmm14, zmm15",
                r"vpdpwssd zmm\n, zmm12, zmm13"
            )
        }
        (Simd::Avx2, Lanes::Halves) if paired => chains!(
            16,
            "vpaddw ymm12, ymm14, ymm15",
            "vpaddw ymm13, ymm15, ymm15",
            "vpmaddwd ymm13, ymm12, ymm13",
            r"vpaddd ymm\n, ymm\n, ymm13"
        ),
        _ if paired => None,
        (Simd::Avx2, Lanes::SmallBytes { .. }) => chains!(
            8,
            "vpmaddubsw ymm13, ymm14, ymm15",
            r"vpaddw ymm\n, ymm\n, ymm13"
        ),
        (Simd::Avx512, Lanes::Bytes) => chains!(16, r"vpdpbusd zmm\n, zmm14, zmm15"),
        (Simd::Avx512, Lanes::Halves) => chains!(16, r"vpdpwssd zmm\n, zmm14, zmm15"),
        (Simd::Avx2, Lanes::Halves) => chains!(
            8,
            "vpmaddwd ymm13, ymm14, ymm15",
            r"vpaddd ymm\n, ymm\n, ymm13"
        ),
        _ => None,
    }
}

/// The peak of four registers of sums. Modulo 2^11, a product of halves is three of bytes.
fn spin_matrix_unit(ctx: &Context, lanes: Lanes) -> Option<usize> {
    const ROUNDS: usize = 200_000;
    let _shaped = amx::Registers::claim(Kernel::of(ctx).matrix_unit()?);
    let factors: [Line; 8] = std::array::from_fn(|i| {
        Line(std::array::from_fn(|j| {
            ((32 * i + j) as i32).wrapping_mul(0x5851_f42d)
        }))
    });
    // SAFETY: the registers are usable and shaped, each load reads the 1024 bytes of `factors`, and
    // the registers that change are among the declared clobbers.
    unsafe {
        std::arch::asm!(
            ".irp n,4,5", r"tileloadd tmm\n, [rax + rdx]", ".endr",
            "2:", ".irp n,0,1,2,3", r"tdpbusd tmm\n, tmm4, tmm5", ".endr",
            "dec rcx", "jnz 2b",
            in("rax") &factors, in("rdx") 64usize, inout("rcx") ROUNDS => _, clobber_abi("C"),
        );
    }
    Some(ROUNDS * 4 * 16 * 16 * 64 / if lanes == Lanes::Bytes { 1 } else { 3 })
}

#[test]
#[ignore = "a benchmark"]
fn kernel_share_of_peak() {
    const SIZE: usize = 4000;
    println!(
        "| back end | lanes | peak, G/s | product, G/s | share |\n| --- | --- | ---: | ---: | ---: |"
    );
    for ctx in back_ends() {
        let ctx = ctx.with_threads(1);
        // The last two hold the same product against two peaks.
        for (m, lanes, paired) in [
            (251, Lanes::Bytes, false),
            (27, Kernel::of(&ctx).lanes_modulo(27), false),
            (2048, Lanes::Halves, false),
            (2048, Lanes::Halves, true),
        ] {
            if m == 27 && !matches!(lanes, Lanes::SmallBytes { .. }) {
                continue;
            }
            let Some(products) = spin(&ctx, lanes, paired) else {
                continue;
            };
            let mut on_registers = || _ = black_box(spin(&ctx, lanes, paired));
            // One trailing update of an elimination, with packing and reduction.
            let ring = NarrowRing::new(&ctx, Modulus::new(m, 1));
            let depth = ring.panel_rows();
            let factors: Vec<_> = (0..depth * SIZE).map(|k| (k * k % m) as u16).collect();
            let band = match ring.uses_matrix_unit() {
                true => MATRIX_UNIT_TASK_ROWS,
                false => TASK_ROWS,
            };
            let mut sums = vec![0; SIZE * SIZE];
            let mut update = || {
                let right = ring
                    .pack(&ctx, &factors.chunks(SIZE).collect::<Vec<_>>())
                    .unwrap();
                for (rows, left) in sums
                    .chunks_mut(band * SIZE)
                    .zip(factors.chunks(band * depth))
                {
                    ring.subtract_product(
                        &ctx,
                        &mut rows.chunks_mut(SIZE).collect::<Vec<_>>(),
                        left,
                        &right,
                    )
                    .unwrap();
                }
            };
            let [peak, product] = rates([
                (products, &mut on_registers),
                (SIZE * depth * SIZE, &mut update),
            ]);
            let (name, bits) = (ctx.simd().name(), 32 / lanes.per_word());
            let mix = if paired { ", paired peak" } else { "" };
            println!(
                "| {name} | {bits} bits{mix} | {peak:.0} | {product:.0} | {:.0}% |",
                100.0 * product / peak
            );
        }
    }
}
