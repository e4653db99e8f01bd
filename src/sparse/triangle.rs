//! Sets of pivots that form a triangular matrix, found without arithmetic.

use std::borrow::Cow;

use super::domain::Domain;
use super::pivoting::{lightest, shortest};
use super::rows::{stored_entries, transposed};
use super::search::{Pivots, Triangle};
use super::sparse_rows::{SparseRows, poll};
use super::tuning::*;
use super::vector::Vector;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::SparseMatrix;
use crate::modular::Keep;

/// Which unit of a row may be its pivot.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Any,
    /// Any, for as long as entries over Z stay short.
    Short,
    /// Only a row's first entry may be, so that the pivot rows belong to an echelon form.
    First,
    /// Only a row's last entry may be, so that each unknown follows from earlier ones.
    Last,
}

/// Pivots that a round may take.
pub(super) struct Offer {
    pub pivots: Pivots,
    /// If their complement may have long entries, the shape of the alternative and the dense engine's
    /// time for it.
    pub rival: Option<((usize, usize), f64)>,
}

impl From<Pivots> for Offer {
    fn from(pivots: Pivots) -> Self {
        Self {
            pivots,
            rival: None,
        }
    }
}

/// Triangles in the first columns, those that have a cost, the most promising one first. Where there is
/// a choice, cheap columns become pivots. The `rows` have `width` places.
pub(super) fn find(
    ctx: &Context,
    domain: &Domain,
    (rows, width): (&[Vector], usize),
    costs: &[u64],
    (choice, keep): (Choice, Keep),
) -> Result<Vec<Offer>> {
    let (cols, is_integral) = (costs.len(), matches!(domain, Domain::Integers));
    if rows.is_empty() || is_integral && !rows.iter().any(Vector::has_unit) {
        return Ok(Vec::new());
    } else if matches!(choice, Choice::First | Choice::Last) {
        let triangle = at_ends(ctx, domain, rows, cols, choice)?;
        return Ok(vec![Pivots::of(triangle).into()]);
    }
    let is_short = rows.iter().all(Vector::is_short);
    let mut pattern = match is_integral && is_short && cols == width {
        true => Cow::Borrowed(rows),
        false => Cow::Owned(domain.pattern(ctx, rows, cols)?.rows),
    };
    let is_wide = rows.len() < cols;
    if is_wide {
        pattern = Cow::Owned(transposed(ctx, &pattern, cols)?);
    }
    let matrix = (&pattern[..], cols.min(rows.len()));
    let cost = |j: usize| if is_wide { costs[j] } else { 1 };
    let placed = |pivots: Pivots| if is_wide { pivots.flipped() } else { pivots };
    let unlimited = || lightest(ctx, matrix, &cost, f32::INFINITY);
    if !is_integral {
        return Ok(vec![placed(unlimited()?).into()]);
    }
    // A black box needs short values, and pivot rows that are not kept may fill in.
    let may_sample =
        keep == Keep::Pivots && is_short && stored_entries(rows) >= MIN_BLACK_BOX_ENTRIES;
    let short = match may_sample {
        true => shortest(ctx, matrix)?,
        false => lightest(ctx, matrix, &cost, PIVOT_ROW_NORM)?,
    };
    let is_growing = REFUSAL_SHARE * short.refusals > short.triangle.len();
    let is_sampled = may_sample && is_tall(short.others.len(), short.kept.len());
    let mut offers = Vec::new();
    if choice == Choice::Short {
        if is_growing && may_sample && rows.len().saturating_mul(cols) > MAX_UNSAMPLED {
            return Ok(offers);
        }
    } else if short.refusals > 0 && (is_growing || !is_sampled) {
        // Long entries usually cost more than a few more columns do, but not on grids, where nearly all
        // columns can go.
        let long = unlimited()?;
        let is_mesh = long.kept.len().pow(2) <= MESH_GAIN * matrix.1;
        if short.kept.len() > LONG_ENTRIES_GAIN * long.kept.len() && (is_mesh || !is_sampled) {
            let shape = (short.others.len(), short.kept.len());
            let nanos = match is_short {
                true => costs::divisors_of_block(ctx, shape, SHORT_BITS as f64, SHORT_BITS),
                false => dense_nanos(ctx, rows, width),
            };
            offers.push(Offer {
                pivots: placed(long),
                rival: Some((shape, nanos)),
            });
        }
    }
    offers.push(placed(short).into());
    Ok(offers)
}

/// A large triangle of units in `a`, which must have no empty row or column.
pub(crate) fn unit_triangle(ctx: &Context, a: &SparseMatrix) -> Result<Triangle> {
    let piece = SparseRows::new(ctx, a)?.tall(ctx)?;
    if !piece.is_short() {
        return Ok(Vec::new());
    }
    let pivots = shortest(ctx, (&piece.rows, piece.cols))?;
    Ok(if a.rows() >= a.cols() {
        pivots
    } else {
        pivots.flipped()
    }
    .triangle)
}

/// For each column, the shortest row that begins, or ends, with a unit there (Faugère and
/// Lachartre, "Parallel Gaussian elimination for Gröbner bases computations in finite fields",
/// 2010).
fn at_ends(
    ctx: &Context,
    domain: &Domain,
    rows: &[Vector],
    cols: usize,
    choice: Choice,
) -> Result<Triangle> {
    let is_pivot = domain.pivot_test();
    let mut best: Vec<Option<usize>> = ctx.filled(cols, None)?;
    for (i, row) in rows.iter().enumerate() {
        poll(ctx, i)?;
        let end = match choice {
            Choice::Last => row.iter().rfind(|(j, _)| *j < cols),
            _ => row.iter().next().filter(|(j, _)| *j < cols),
        };
        if let Some((j, value)) = end
            && is_pivot(&value)
            && best[j].is_none_or(|rival| row.len() < rows[rival].len())
        {
            best[j] = Some(i);
        }
    }
    let pivots = (best.into_iter().enumerate()).filter_map(|(j, i)| Some((i?, j)));
    Ok(match choice {
        Choice::Last => pivots.collect(),
        _ => pivots.rev().collect(),
    })
}
