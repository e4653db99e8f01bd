//! Reduction of an exact Gram matrix, steered by floats. Nothing here is proven but that the
//! transform is unimodular.
//!
//! A step factors the matrix with a little added to its diagonal, so that floats can resolve it, and
//! gains about [`STEP_BITS`] bits. Long entries are reduced by their leading halves in turn; compare
//! Ryan and Heninger, "Fast practical lattice reduction through iterated compression" (2023).

use std::ops::Range;

use super::block::is_out_of_order;
use super::delta::Delta;
use super::nearest::nearest_plane;
use super::products::{congruent, identity, multiply};
use super::rounds::FloatBasis;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::float::{Ldl, times_power};
use crate::matrix::{DenseMatrix, Entries};

/// A step sees each vector to so many bits.
const STEP_BITS: i64 = 40;
/// So many are the last resort, for a basis so large that it is ill-conditioned when reduced.
const MOST_STEP_BITS: i64 = 48;
/// Up to so many bits are gained by steps alone.
const DIRECT_BITS: u64 = 200;
/// Lovász's constant until the last steps. Its swaps gain more.
const ROUGH_DELTA: f64 = 0.9;
/// Vectors are sorted if one is so many bits shorter than an earlier one.
const DISORDER_BITS: i64 = 16;
/// A vector that is so many bits longer than earlier ones is not swapped with them.
const GAP_BITS: i64 = 12;

/// A Gram matrix, and the transform that gave it, unless that is the identity.
pub(super) struct Steered {
    pub gram: DenseMatrix,
    transform: Option<DenseMatrix>,
}

impl Steered {
    pub fn new(gram: DenseMatrix) -> Self {
        Self {
            gram,
            transform: None,
        }
    }

    /// `last` times the transform.
    pub fn followed_by(&self, ctx: &Context, last: DenseMatrix) -> Result<DenseMatrix> {
        match &self.transform {
            Some(transform) => multiply(ctx, &last, transform),
            None => Ok(last),
        }
    }

    pub fn apply(&mut self, ctx: &Context, change: DenseMatrix) -> Result<()> {
        self.gram = congruent(ctx, &change, &self.gram)?;
        self.transform = Some(self.followed_by(ctx, change)?);
        Ok(())
    }

    /// Tries to reach Lovász's condition for `delta` with some room, and a good condition.
    pub fn reduce(&mut self, ctx: &Context, delta: &Delta) -> Result<()> {
        self.descend(ctx, self.gram.bits() / 2, Some(delta.with_room()))
    }

    /// Reduces a matrix whose condition has about `bits` bits. With a `goal` it swaps by the second
    /// constant until the first holds. Without, it leaves the last step out of the Gram matrix.
    fn descend(&mut self, ctx: &Context, bits: u64, goal: Option<[f64; 2]>) -> Result<()> {
        let (mut step_bits, mut was_resolved) = (STEP_BITS, false);
        let (first, patience) = (self.size(), 8 + self.gram.rows() / 8);
        let (mut least, mut idle, mut steps_due) = (first, 0, 0);
        while idle < patience {
            if goal.is_some() {
                ctx.advance_untimed("reducing the lattice", 1.0 - least as f64 / first as f64)?;
            }
            let shift = times_power(1.0, -2 * step_bits);
            let Some(ldl) = Ldl::new(ctx, &self.gram, shift)? else {
                break;
            };
            let condition = ldl.condition();
            let is_resolved = condition < times_power(1.0, step_bits - 4);
            let delta = match goal {
                Some([enough, delta]) if is_resolved => {
                    if (was_resolved || condition < 1e4) && is_in_order(&ldl, enough) {
                        break;
                    }
                    delta.max(ROUGH_DELTA)
                }
                _ => ROUGH_DELTA,
            };
            let before = self.size();
            if !is_resolved
                && steps_due == 0
                && let Some((leading, half)) = self.leading_part(ctx, bits / 2)?
            {
                let mut part = Self::new(leading);
                part.descend(ctx, half, None)?;
                if let Some(change) = part.transform {
                    self.apply(ctx, change)?;
                }
                // The leading part does not see vectors that are much shorter than most.
                if self.size() + STEP_BITS as u64 > before {
                    steps_due = half / STEP_BITS as u64;
                }
            } else if let Some(order) = sorted(&ldl.exponents) {
                self.apply(ctx, identity(ctx, order.len())?.select_rows(ctx, &order)?)?;
            } else {
                (steps_due, was_resolved) = (steps_due.saturating_sub(1), is_resolved);
                match step(ctx, &ldl, delta)? {
                    Some(change) if is_resolved && goal.is_none() => {
                        self.transform = Some(self.followed_by(ctx, change)?);
                        break;
                    }
                    Some(change) => self.apply(ctx, change)?,
                    None if is_resolved || step_bits == MOST_STEP_BITS => break,
                    None => step_bits = MOST_STEP_BITS,
                }
            }
            idle = if self.size() < least { 0 } else { idle + 1 };
            least = least.min(self.size());
            if idle == 3 {
                step_bits = MOST_STEP_BITS;
            }
        }
        Ok(())
    }

    fn diagonal_bits(&self) -> impl Iterator<Item = u64> {
        (0..self.gram.rows()).map(|i| self.gram.row(i).view(i).bits())
    }

    /// The measure of progress, whose fall bounds the number of steps.
    fn size(&self) -> u64 {
        self.diagonal_bits().sum()
    }

    /// The Gram matrix of some leading bits of most vectors, and their number: at most `most`, and
    /// at most half of all. Its diagonal is raised to keep it positive definite.
    fn leading_part(&self, ctx: &Context, most: u64) -> Result<Option<(DenseMatrix, u64)>> {
        let mut lengths = Vec::from_iter(self.diagonal_bits());
        lengths.sort_unstable();
        let n = lengths.len();
        let bits = most.min(lengths[n / 2] / 4);
        let kept = 2 * bits + u64::from(n.ilog2()) + 4;
        if 2 * bits < DIRECT_BITS {
            return Ok(None);
        }
        let dropped = lengths[n / 2] - kept;
        let leading = self.gram.map(ctx, |i, j, x| match i == j {
            true => (&x >> dropped) + (&x >> (dropped + 2 * bits)) + n,
            false => &x >> dropped,
        });
        Ok(Some((leading?, bits)))
    }
}

fn is_in_order(ldl: &Ldl, delta: f64) -> bool {
    (1..ldl.factor.len()).all(|k| {
        let (second, row) = (ldl.ratio(k, k - 1), &ldl.factor[k]);
        second >= 1.0 || !is_out_of_order(1.0, second * row[k - 1] / row[k], second, delta)
    })
}

/// The vectors by length, if their order is far from that.
fn sorted(exponents: &[i64]) -> Option<Vec<usize>> {
    let mut longest = 0;
    let is_unsorted = exponents.iter().any(|&exponent| {
        longest = exponent.max(longest);
        exponent + DISORDER_BITS < longest
    });
    is_unsorted.then(|| {
        let mut order = Vec::from_iter(0..exponents.len());
        order.sort_by_key(|&i| exponents[i]);
        order
    })
}

/// Runs of vectors of similar length. Lovász's condition holds between them.
fn segments(ldl: &Ldl) -> Vec<Range<usize>> {
    let (mut segments, mut start, mut shortest) = (Vec::new(), 0, i64::MAX);
    for (i, &exponent) in ldl.exponents.iter().enumerate() {
        if exponent - GAP_BITS > shortest && ldl.ratio(i, i - 1) >= 1.0 {
            segments.push(start..i);
            (start, shortest) = (i, exponent);
        }
        shortest = shortest.min(exponent);
    }
    segments.push(start..ldl.exponents.len());
    segments
}

/// The transform that shortens each vector by the earlier segments, and reduces each segment for
/// `delta`. `None` for the identity.
fn step(ctx: &Context, ldl: &Ldl, delta: f64) -> Result<Option<DenseMatrix>> {
    let (n, exponents, segments) = (ldl.factor.len(), &ldl.exponents, segments(ldl));
    let mut words = ctx.zeroed(n * n)?;
    for range in &segments {
        let top = range.start;
        let mut basis = FloatBasis::new(ctx, range.len(), |i, j| {
            times_power(
                ldl.factor[top + i][top + j],
                exponents[top + i] - exponents[top],
            )
        })?;
        basis.reduce(ctx, ROUGH_DELTA)?;
        if delta > ROUGH_DELTA {
            basis.reduce(ctx, delta)?;
        }
        for i in range.clone() {
            let pairs = words[i * n + top..]
                .iter_mut()
                .zip(basis.transform(i - top));
            pairs.for_each(|(word, &x)| *word = x as i64);
        }
    }
    let mut change = DenseMatrix::new(n, n, Entries::Words(words));
    if segments.len() > 1 {
        let mut entries = Entries::with_capacity(ctx, n * n)?;
        for (i, top) in segments
            .iter()
            .flat_map(|range| range.clone().map(|i| (i, range.start)))
        {
            ctx.check()?;
            for multiple in nearest_plane(ldl, ldl.factor[i][..top].to_vec(), exponents[i]) {
                entries.push(ctx, -multiple)?;
            }
            (top..n).try_for_each(|j| entries.push(ctx, Int::from(u8::from(i == j))))?;
        }
        change = multiply(ctx, &change, &DenseMatrix::new(n, n, entries))?;
    }
    Ok((change != identity(ctx, n)?).then_some(change))
}
