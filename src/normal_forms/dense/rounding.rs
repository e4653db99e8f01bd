//! Transforms and kernels of a matrix of full rank, without lifting their long entries.
//!
//! Their right-hand sides are mostly `S + H * W`, with short `S` and `W` and a few long columns `H`.
//! Only `W` is then solved for at length. Rounding `H * W / M` leaves a short system for the rest.

use super::relations::relations;
use crate::bigint::{Int, bytes_for};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::lifting::{Rhs, Solver};
use crate::matmul::multiply;
use crate::matrix::assembly::{changed, side_by_side, stacked, table};
use crate::matrix::{DenseMatrix, Entries};
use crate::multimodular::FIRST_PRIME;

/// A column with more bits is long...
const SHORT_BITS: u64 = 24;
/// ...and with more such columns than 2 to this power, lifting is as quick.
const LONG_COLUMNS_BITS: u64 = 2;
/// So many solutions lose a factor 2 of a cyclic quotient once in 2 to this many times.
const SAMPLES: usize = 8;

/// Solutions for `b` above the Hermite basis of the kernel, if the last rows and first columns of
/// `a` are a maximal minor. `None` is always possible.
pub(super) fn transform(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
) -> Result<Option<DenseMatrix>> {
    let rank = a.rows().min(a.cols());
    let (free, targets) = (a.rows() - rank, b.rows());
    if a.bits() > SHORT_BITS || (b.bits() > 2 * SHORT_BITS) == (free > 0) {
        return Ok(None);
    }
    let first = ctx.collect(0..rank)?;
    let minor = a.submatrix(ctx, &ctx.collect(free..a.rows())?, &first)?;
    if free == 0 {
        return solution(ctx, &minor, &b.columns(ctx, 0..rank)?, None);
    }
    let Some(solver) = Solver::new(ctx, &minor.transposed(ctx)?, FIRST_PRIME, SAMPLES)? else {
        return Ok(None);
    };
    let sample = solver.sample(ctx, SAMPLES)?;
    let negated = table(ctx, (free, rank), |i, j| -a.entry(i, j))?;
    let rows = stacked(ctx, b.clone(), negated)?;
    let images = multiply(ctx, &rows, &sample.numerators.transposed(ctx)?)?;
    let left = relations(ctx, &images, &sample.denominator, targets)?.basis;
    // With a pivot for each sample, there are likely to be more.
    if left.essential.len() >= SAMPLES {
        return Ok(None);
    }
    let left = left.to_matrix(ctx)?;
    let Some(right) = solution(ctx, &minor, &left, Some(&rows))? else {
        return Ok(None);
    };
    side_by_side(ctx, &left.columns(ctx, targets..left.cols())?, &right).map(Some)
}

/// The `X` with `X * minor = left * rows`, if it is integral. No `rows` stand for the identity.
pub(super) fn solution(
    ctx: &Context,
    minor: &DenseMatrix,
    left: &DenseMatrix,
    rows: Option<&DenseMatrix>,
) -> Result<Option<DenseMatrix>> {
    let (n, all) = (minor.rows(), ctx.collect(0..left.rows())?);
    let mut is_long = ctx.filled(left.cols(), false)?;
    for row in left.nonempty_rows() {
        ctx.check()?;
        (0..row.len()).for_each(|j| is_long[j] |= row.view(j).bits() > SHORT_BITS);
    }
    let long: Vec<_> = (0..left.cols()).filter(|&j| is_long[j]).collect();
    if long.len() > 1 << LONG_COLUMNS_BITS {
        return Ok(None);
    }
    let Some(solver) = Solver::new(ctx, minor, FIRST_PRIME, left.rows())? else {
        return Ok(None);
    };
    let mut short = table(ctx, (left.rows(), left.cols()), |i, j| match is_long[j] {
        true => Int::ZERO,
        false => left.entry(i, j),
    })?;
    let few = match rows {
        Some(rows) => {
            short = multiply(ctx, &short, rows)?;
            rows.select_rows(ctx, &long)?
        }
        None => table(ctx, (long.len(), n), |k, j| u8::from(long[k] == j).into())?,
    };
    let factors = left.submatrix(ctx, &all, &long)?;
    let rounded = rounded_solution(ctx, &solver, &factors, &few)?;
    // What rounding has left of `factors * few` is so short that its last bits are all of it.
    let bits = leftover_bits(n, minor.bits());
    let last_bits = |x: u64| Int::from((x as i64) << (64 - bits) >> (64 - bits));
    let low = |x: &DenseMatrix| {
        table(ctx, (x.rows(), x.cols()), |i, j| {
            last_bits(x.row(i).limb(j, 0))
        })
    };
    let wanted = multiply(ctx, &low(&factors)?, &few)?;
    let reached = multiply(ctx, &low(&rounded)?, minor)?;
    let rest = changed(ctx, short, |i, j, x| {
        *x += last_bits((wanted.row(i).limb(j, 0)).wrapping_sub(reached.row(i).limb(j, 0)));
    })?;
    let rest = solver.solve(ctx, Rhs::Rows(&rest))?;
    let sum = || {
        changed(ctx, rounded, |i, j, x| {
            *x += &*rest.numerators.row(i).view(j)
        })
    };
    rest.denominator.is_one().then(sum).transpose()
}

/// With its sign, the length of a sum of `n` entries of `bits` bits times factors below 2.
pub(super) fn leftover_bits(n: usize, bits: u64) -> u64 {
    bits + u64::from(n.next_power_of_two().ilog2()) + 2
}

/// `factors * few / minor`, each entry with an error below 2: less than 1 from the fractions in
/// fixed point, and as much from rounding.
pub(super) fn rounded_solution(
    ctx: &Context,
    solver: &Solver,
    factors: &DenseMatrix,
    few: &DenseMatrix,
) -> Result<DenseMatrix> {
    let rows = factors.rows();
    let cols = few.cols();
    let places = factors.bits() + LONG_COLUMNS_BITS;
    if few.rows() == 0 {
        return DenseMatrix::zero(ctx, rows, cols);
    }
    let exact = solver.solve(ctx, Rhs::Rows(few))?;
    let fixed = (exact.numerators).map(ctx, |_, _, x| (&x << places) / &exact.denominator)?;
    ctx.require_memory((rows * cols).saturating_mul(bytes_for(fixed.bits())))?;
    let work = (places as usize / 64 + 4) * (fixed.bits() as usize / 64 + 4) * few.rows();
    let pieces = ctx.map((rows * cols).saturating_mul(work), 0..rows, |i| {
        ctx.advance_shared("rounding solutions", i as f64 / rows as f64)?;
        let (mut sum, mut meter) = (Int::ZERO, Meter::new(ctx));
        let entry = |j| {
            sum.clear();
            (0..few.rows())
                .for_each(|k| sum.add_mul(&factors.row(i).view(k), &fixed.row(k).view(j)));
            meter.spend(work).map(|()| &sum >> places)
        };
        (0..cols)
            .map(entry)
            .collect::<Result<Vec<_>>>()
            .map(Entries::from)
    })?;
    DenseMatrix::from_rows(ctx, rows, cols, pieces)
}
