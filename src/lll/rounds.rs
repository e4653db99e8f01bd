//! Reduction of a Cholesky factor in floats: LLL on blocks side by side, in turns with Seysen's size
//! reduction. Ducas, Pulles and Stevens, "Towards a modern LLL implementation" (2025).
//!
//! Every sum has a fixed order, so all back ends and numbers of threads give the same bits.

use std::ops::Range;

use super::block::{BLOCK, Block, EXACT, is_out_of_order, largest};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;

/// The lengths of all rows are multiples of this.
const LANES: usize = 8;
/// Seysen's recursion ends at so many vectors, in ordinary size reduction.
const LEAF: usize = 8;
/// About the time of LLL on a block.
const BLOCK_NANOS: usize = 50_000;

/// A multiple of the row that starts at this index.
type Term = (f64, usize);

/// Vectors in floats, with the exact transform that led to them.
pub(super) struct FloatBasis {
    /// Each row holds a row of the transform and one of the factor, of `width` entries each.
    rows: Vec<f64>,
    /// The largest entry in each row of the transform.
    bounds: Vec<f64>,
    width: usize,
    kernel: Kernel,
    /// A step was left out, since the transform would not have been exact.
    is_full: bool,
}

impl FloatBasis {
    /// The vectors with the lower triangular `factor(i, j)`.
    pub fn new(ctx: &Context, order: usize, factor: impl Fn(usize, usize) -> f64) -> Result<Self> {
        let width = order.next_multiple_of(LANES);
        let mut rows = ctx.zeroed(2 * width * order)?;
        for (i, row) in rows.chunks_mut(2 * width).enumerate() {
            row[i] = 1.0;
            (0..=i).for_each(|j| row[width + j] = factor(i, j));
        }
        Ok(Self {
            rows,
            bounds: vec![1.0; order],
            width,
            kernel: Kernel::of(ctx),
            is_full: false,
        })
    }

    fn order(&self) -> usize {
        self.bounds.len()
    }

    fn start(&self, i: usize) -> usize {
        2 * self.width * i
    }

    pub fn transform(&self, i: usize) -> &[f64] {
        &self.rows[self.start(i)..][..self.order()]
    }

    fn factor(&self, i: usize) -> &[f64] {
        &self.rows[self.start(i) + self.width..][..self.width]
    }

    /// Goes on until Lovász's condition holds, or the transform is as long as floats allow.
    pub fn reduce(&mut self, ctx: &Context, delta: f64) -> Result<()> {
        let n = self.order();
        self.seysen(ctx, 0..n)?;
        for offset in [0, BLOCK / 2].into_iter().cycle() {
            if self.is_full || !self.has_swap(0..n, delta) {
                break;
            }
            let ends = (BLOCK - offset..n + BLOCK).step_by(BLOCK);
            let ranges = ends.map(|end| end.saturating_sub(BLOCK)..end.min(n));
            let ranges = Vec::from_iter(ranges.filter(|range| self.has_swap(range.clone(), delta)));
            let blocks = ctx.map(ranges.len() * BLOCK_NANOS, ranges.iter(), |range| {
                let rows = range.clone().map(|i| &self.factor(i)[range.start..]);
                Ok(Block::<BLOCK>::reduced(self.kernel, rows, delta))
            })?;
            for (range, block) in ranges.into_iter().zip(blocks) {
                self.apply(range, &block);
            }
            self.seysen(ctx, 0..n)?;
            // A block that is still out of order has met the limit of its own transform.
            self.is_full |= self.bounds.iter().any(|&bound| bound > EXACT / 16.0);
        }
        Ok(())
    }

    fn has_swap(&self, range: Range<usize>, delta: f64) -> bool {
        // A little more is asked of the blocks, so that rounding cannot make them disagree.
        let delta = delta - 1e-9;
        range.skip(1).any(|k| {
            let (above, row) = (self.factor(k - 1), self.factor(k));
            is_out_of_order(above[k - 1], row[k - 1], row[k], delta)
        })
    }

    /// Makes the changes of a reduced block in the whole rows and columns.
    fn apply(&mut self, range: Range<usize>, block: &Block<BLOCK>) {
        let (top, len, stride) = (range.start, range.len(), 2 * self.width);
        let weight = |row: &[f64; BLOCK]| -> f64 {
            let pairs = row.iter().zip(&self.bounds[range.clone()]);
            pairs.map(|(q, bound)| q.abs() * bound).sum()
        };
        let is_idle = (0..len).all(|i| block.factor[i][i] == self.factor(top + i)[top + i]);
        if is_idle || !block.transform.iter().all(|row| weight(row) < EXACT) {
            self.is_full = true;
            return;
        }
        let old = self.rows[top * stride..range.end * stride].to_vec();
        let (mut terms, width) = (Vec::with_capacity(BLOCK), self.width);
        for (i, row) in self.rows.chunks_mut(stride).skip(top).take(len).enumerate() {
            set_terms(&mut terms, &block.transform[i], 0, stride);
            row.fill(0.0);
            self.bounds[top + i] =
                combine(self.kernel, &mut row[..width + top], &terms, &old, width);
            row[width + top..][..len].copy_from_slice(&block.factor[i][..len]);
        }
        let columns: [[f64; BLOCK]; BLOCK] =
            std::array::from_fn(|i| std::array::from_fn(|j| block.rotation[j][i]));
        for row in self.rows.chunks_mut(stride).skip(range.end) {
            let part = &mut row[width + top..][..BLOCK.min(width - top)];
            let mut rotated = [0.0; BLOCK];
            set_terms(&mut terms, &part[..len], 0, BLOCK);
            combine(self.kernel, &mut rotated, &terms, columns.as_flattened(), 0);
            part[..len].copy_from_slice(&rotated[..len]);
        }
    }

    /// Makes the vectors in `range` short, and their duals too: M. Seysen, "Simultaneous reduction
    /// of a lattice basis and its reciprocal basis" (1993). Ordinary size reduction would leave a
    /// condition that is exponential in the order.
    fn seysen(&mut self, ctx: &Context, range: Range<usize>) -> Result<()> {
        if range.len() <= LEAF {
            range
                .clone()
                .skip(1)
                .for_each(|i| self.size_reduce(range.start, i));
            return Ok(());
        }
        let middle = range.start + (range.len() / 2).next_multiple_of(LEAF);
        self.seysen(ctx, range.start..middle)?;
        self.seysen(ctx, middle..range.end)?;
        self.round_off(ctx, range.start..middle, middle..range.end)
    }

    /// Reduces row `i` by the rows from `top` on, by nearest planes.
    fn size_reduce(&mut self, top: usize, i: usize) {
        let (mut rest, mut factors) = ([0.0; LEAF], [0.0; LEAF]);
        rest.copy_from_slice(&self.factor(i)[top..][..LEAF]);
        self.kernel.vectorised(
            #[inline(always)]
            || {
                for k in (0..i - top).rev() {
                    let row = &self.factor(top + k)[top..][..LEAF];
                    if 2.0 * rest[k].abs() > row[k] {
                        factors[k] = -(rest[k] / row[k]).round_ties_even();
                        (rest.iter_mut().zip(row)).for_each(|(x, y)| *x += factors[k] * y);
                    }
                }
            },
        );
        if factors != [0.0; LEAF] {
            let mut terms = Vec::with_capacity(LEAF);
            set_terms(&mut terms, &factors, self.start(top), 2 * self.width);
            self.add(i, &terms, top + LEAF);
        }
    }

    /// Subtracts from each of the `later` rows its rounded coordinates in the `earlier` ones.
    fn round_off(
        &mut self,
        ctx: &Context,
        earlier: Range<usize>,
        later: Range<usize>,
    ) -> Result<()> {
        // The coordinates are negated, and have a column for each later row.
        let stride = later.len().next_multiple_of(LANES);
        let mut coordinates = vec![0.0; earlier.len() * stride];
        for (column, i) in later.clone().enumerate() {
            let places = coordinates[column..].iter_mut().step_by(stride);
            (places.zip(&self.factor(i)[earlier.clone()])).for_each(|(place, x)| *place = *x);
        }
        let mut terms = Vec::with_capacity(earlier.len());
        for k in earlier.clone().rev() {
            let (rest, known) = coordinates.split_at_mut((k + 1 - earlier.start) * stride);
            let target = &mut rest[(k - earlier.start) * stride..];
            terms.clear();
            terms.extend((k + 1..earlier.end).map(|j| (self.factor(j)[k], (j - k - 1) * stride)));
            combine(self.kernel, target, &terms, known, 0);
            let scale = -1.0 / self.factor(k)[k];
            target.iter_mut().for_each(|x| *x *= scale);
        }
        self.kernel.vectorised(
            #[inline(always)]
            || {
                coordinates
                    .iter_mut()
                    .for_each(|x| *x = x.round_ties_even())
            },
        );
        let mut factors = vec![0.0; earlier.len()];
        for (column, i) in later.enumerate() {
            if earlier.len() > 2 * BLOCK {
                ctx.check()?;
            }
            let found = coordinates[column..].iter().step_by(stride);
            (factors.iter_mut().zip(found)).for_each(|(factor, x)| *factor = *x);
            set_terms(
                &mut terms,
                &factors,
                self.start(earlier.start),
                2 * self.width,
            );
            if !terms.is_empty() {
                self.add(i, &terms, earlier.end);
            }
        }
        Ok(())
    }

    /// Adds earlier rows, whose factors end before column `end`, to row `i`, if that is exact.
    fn add(&mut self, i: usize, terms: &[Term], end: usize) {
        let (start, width) = (self.start(i), self.width);
        let weight = |&(q, start): &Term| {
            q.abs() * self.bounds[(start as u32 / (2 * width) as u32) as usize]
        };
        if self.bounds[i] + terms.iter().map(weight).sum::<f64>() < EXACT {
            let (earlier, row) = self.rows.split_at_mut(start);
            self.bounds[i] = combine(self.kernel, &mut row[..width + end], terms, earlier, width);
        } else {
            self.is_full = true;
        }
    }
}

/// Lists the nonzero `factors`, for rows that lie `stride` apart from `start` on.
fn set_terms(terms: &mut Vec<Term>, factors: &[f64], start: usize, stride: usize) {
    terms.resize(factors.len(), (0.0, 0));
    let mut count = 0;
    for (k, &factor) in factors.iter().enumerate() {
        terms[count] = (factor, start + k * stride);
        count += usize::from(factor != 0.0);
    }
    terms.truncate(count);
}

/// Adds the `terms` of `source` to `target`, and returns the largest of its first `watched` entries.
fn combine(
    kernel: Kernel,
    target: &mut [f64],
    terms: &[Term],
    source: &[f64],
    watched: usize,
) -> f64 {
    kernel.vectorised(
        #[inline(always)]
        || {
            let done = combine_strips::<32>(target, terms, source);
            let done = done
                + combine_strips::<16>(
                    &mut target[done..],
                    terms,
                    &source[done.min(source.len())..],
                );
            combine_strips::<LANES>(
                &mut target[done..],
                terms,
                &source[done.min(source.len())..],
            );
            largest(&target[..watched])
        },
    )
}

/// [`combine`] on as many strips of `N` entries as there are; returns their total length.
#[inline(always)]
fn combine_strips<const N: usize>(target: &mut [f64], terms: &[Term], source: &[f64]) -> usize {
    let strips = target.as_chunks_mut::<N>().0;
    for (index, strip) in strips.iter_mut().enumerate() {
        let mut sums = *strip;
        for &(factor, start) in terms {
            let row = &source[start + index * N..][..N];
            for lane in 0..N {
                sums[lane] += factor * row[lane];
            }
        }
        *strip = sums;
    }
    strips.len() * N
}
