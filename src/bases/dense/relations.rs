//! The lattice of all `x` with `x * G = 0` modulo `m`.
//!
//! The last few rows of `G` mostly generate all the others. So only a few *chosen* rows are
//! eliminated, each with a unit vector beside it, and the others ride along as passengers.

use super::howell::{Howell, Job, howell};
use super::tables::{delta, places, table};
use super::triangle::Triangle;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// So many random rows more than columns fail to generate with a chance of about 2 to the minus this.
pub(super) const SPARE_ROWS: usize = 6;

pub(super) struct Relations {
    pub basis: Triangle,
    /// The targets that the other rows do not generate. Their rows of the basis mean nothing.
    pub failed: Vec<usize>,
}

/// The first rows of `g` are `targets`: each takes part in its own relation only, with the factor 1.
pub(super) fn relations(
    ctx: &Context,
    g: &DenseMatrix,
    m: &Int,
    targets: usize,
) -> Result<Relations> {
    let (size, skipped) = (g.rows(), g.cols());
    if m.is_one() || skipped == 0 {
        let (basis, failed) = (Triangle::identity(ctx, size)?, Vec::new());
        return Ok(Relations { basis, failed });
    }
    let mut chosen = ctx.collect(size.saturating_sub(skipped + SPARE_ROWS).max(targets)..size)?;
    loop {
        let places = places(ctx, &chosen, size)?;
        let mut order: Vec<_> = (0..size).filter(|&i| places[i].is_none()).collect();
        let passengers = order.len();
        order.extend(&chosen);
        let bordered = table(ctx, (size, skipped + chosen.len()), |i, j| {
            match j < skipped {
                true => g.entry(order[i], j),
                false => delta(i, passengers + j - skipped),
            }
        })?;
        let job = Job {
            passengers,
            skipped,
            divisors: None,
        };
        let form = howell(ctx, &bordered, m, job)?;
        let fails = |&k: &usize| !is_generated_by_later(&form, k, order[k], &chosen);
        let failed: Vec<_> = (0..passengers).filter(fails).map(|k| order[k]).collect();
        let missing = &failed[failed.partition_point(|&i| i < targets)..];
        if missing.is_empty() {
            let basis = with_passengers(ctx, &form, &chosen, &places)?;
            return Ok(Relations { basis, failed });
        }
        chosen.extend(missing.iter().rev().take(2 * chosen.len()));
        chosen.sort_unstable();
    }
}

/// Whether passenger `k`, which is `row`, has become a relation with chosen rows after it alone.
fn is_generated_by_later(form: &Howell, k: usize, row: usize, chosen: &[usize]) -> bool {
    let later = chosen.len() - chosen.partition_point(|&i| i < row);
    (0..form.passengers.cols() - later).all(|j| form.passengers.row(k).is_zero(j))
}

/// Any relation, less multiples of the passengers' own, is one among the chosen rows.
fn with_passengers(
    ctx: &Context,
    Howell {
        basis, passengers, ..
    }: &Howell,
    chosen: &[usize],
    places: &[Option<usize>],
) -> Result<Triangle> {
    let skipped = passengers.cols() - chosen.len();
    let columns = table(
        ctx,
        (places.len(), basis.special.len()),
        |i, k| match places[i] {
            Some(place) => basis.columns.entry(place, k),
            None => passengers.entry(
                i - chosen.partition_point(|&j| j < i),
                skipped + basis.special[k],
            ),
        },
    )?;
    let special = basis.special.iter().map(|&k| chosen[k]).collect();
    Ok(Triangle { special, columns })
}

/// The Hermite basis of all `x` with `x * a = 0` modulo `m >= 1`, without the rows `m * e_i`.
pub(crate) fn kernel_mod(ctx: &Context, a: &DenseMatrix, m: &Int) -> Result<DenseMatrix> {
    let basis = relations(ctx, a, m, 0)?.basis;
    let (places, pivots) = (places(ctx, &basis.special, a.rows())?, basis.pivots());
    let is_kept = |&i: &usize| places[i].map_or(&Int::ONE, |k| &pivots[k]) != m;
    let kept: Vec<_> = (0..a.rows()).filter(is_kept).collect();
    table(ctx, (kept.len(), a.rows()), |i, j| {
        places[j].map_or_else(|| delta(kept[i], j), |k| basis.columns.entry(kept[i], k))
    })
}
