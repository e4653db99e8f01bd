//! The multimodular product: one product modulo each of some narrow primes, and the CRT. Their
//! number grows only with the sum of the lengths.

use super::conversion::ConversionMatrix;
use super::digits::{Strip, join, planes_for, product_bits, split};
use super::residue_system::ResidueSystem;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::kernel::{Kernel, TILE_COLS, TILE_ROWS};
use crate::matmul::product::Packed;
use crate::matmul::ring::NarrowScheme;
use crate::matmul::tuning::{MIN_TASK_ROWS, RESIDUE_BAND_BYTES, TASK_ROWS};

pub(crate) struct ByPrimes {
    depth: usize,
    stride: usize,
    left_planes: usize,
    left_reducer: ConversionMatrix,
    system: ResidueSystem,
    factors: Vec<Packed<NarrowScheme>>,
}

impl ByPrimes {
    pub(super) fn new(
        ctx: &Context,
        (depth, cols): (usize, usize),
        [left_bits, bits]: [u64; 2],
        limb: impl Fn(usize, usize, usize) -> u64 + Sync,
    ) -> Result<Self> {
        let system = ResidueSystem::new(ctx, product_bits(depth, left_bits, bits));
        let (left_planes, planes) = (planes_for(left_bits), planes_for(bits));
        let [left_reducer, reducer] = system.reduction_matrices([left_planes, planes]);
        let (kernel, stride) = (Kernel::of(ctx), cols.next_multiple_of(TILE_COLS));
        let len = system.rings.len() * stride;
        let mut residues = ctx.zeroed(depth.saturating_mul(len))?;
        let nanos = residues.len();
        let bands = residues.chunks_mut(TILE_ROWS * len).enumerate();
        ctx.for_each(nanos * planes / 16, bands, |(band, rows)| {
            let mut digits = ctx.zeroed(planes * stride)?;
            for (i, row) in (band * TILE_ROWS..).zip(rows.chunks_mut(len)) {
                split(kernel, cols, |j, k| limb(i, j, k), &mut digits);
                system.reduce(&reducer, &digits, stride, row);
            }
            Ok(())
        })?;
        let factors = ctx.map(nanos / 4, system.rings.iter().enumerate(), |(k, ring)| {
            let rows = residues.chunks(len).map(|row| &row[k * stride..][..stride]);
            ring.pack_plain(ctx, &rows.collect::<Vec<_>>())
        })?;
        Ok(Self {
            depth,
            stride,
            left_planes,
            left_reducer,
            system,
            factors,
        })
    }

    pub(super) fn multiply_adds(&self, rows: usize) -> usize {
        self.factors
            .iter()
            .map(|factor| factor.multiply_adds(rows))
            .sum()
    }

    pub(super) fn multiply(
        &self,
        ctx: &Context,
        (rows, limbs): (usize, usize),
        limb: impl Fn(usize, usize, usize) -> u64,
        mut take: impl FnMut(usize, usize, &[Strip]) -> Result<()>,
    ) -> Result<()> {
        let (kernel, system, stride) = (Kernel::of(ctx), &self.system, self.stride);
        let (count, left_stride) = (self.factors.len(), self.depth.next_multiple_of(TILE_COLS));
        let (len, left_len) = (count * stride, count * left_stride);
        let fitting = (RESIDUE_BAND_BYTES / (len * size_of::<u16>())).next_multiple_of(TILE_ROWS);
        let band = fitting.clamp(MIN_TASK_ROWS, TASK_ROWS).min(rows).max(1);
        let mut digits = ctx.zeroed(self.left_planes * left_stride)?;
        let mut scratch = system.scratch();
        let mut joined = vec![[0; TILE_COLS]; limbs];
        for top in (0..rows).step_by(band) {
            let height = band.min(rows - top);
            let mut left = ctx.zeroed(height * left_len)?;
            for (i, left) in (top..).zip(left.chunks_mut(left_len)) {
                split(kernel, self.depth, |j, k| limb(i, j, k), &mut digits);
                system.reduce(&self.left_reducer, &digits, left_stride, left);
            }
            let mut sums = ctx.zeroed(height * len)?;
            for (k, factor) in self.factors.iter().enumerate() {
                ctx.check()?;
                let rows = sums.chunks_mut(len).map(|row| &mut row[k * stride..]);
                let mut rows: Vec<_> = rows.collect();
                factor.apply(ctx, &left[k * left_stride..], left_len, &mut rows)?;
            }
            for (i, row) in (top..).zip(sums.chunks(len)) {
                ctx.check()?;
                for col in (0..stride).step_by(TILE_COLS) {
                    let planes = system.reconstruct(&row[col..], stride, &mut scratch);
                    join(kernel, planes, TILE_COLS, &mut joined);
                    take(i, col, &joined)?;
                }
            }
        }
        Ok(())
    }
}
