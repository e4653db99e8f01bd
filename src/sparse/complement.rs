//! The Schur complement of a triangle: the choice between substitution and a black box.

use std::iter::once;

use super::black_box::BATCH;
use super::domain::Domain;
use super::images::{DenseImages, Images};
use super::residual::Residual;
use super::rows::{stored_entries, transposed};
use super::sampling::SampledSchur;
use super::schur::{Schur, backward_map};
use super::search::{Pivots, Triangle, flipped};
use super::substitution::{Complement, substitute};
use super::tuning::*;
use super::vector::Vector;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::{Kernel, Modulus};

/// A complement is wide if its columns are this many times shorter than its rows.
const FLIP_RATIO: usize = 2;
/// Modulo m, substitution may take so many steps for each entry before a black box takes over.
const STEPS_PER_ENTRY: f64 = 4.0;
/// A complement with fewer places is written out, however dense.
const MIN_RESIDUAL_AREA: usize = 1 << 16;

/// A complement over Z that has filled in, as a black box.
pub(super) struct Filled {
    pub schur: Schur,
    /// The sketch of its rows.
    pub combinations: Vec<Vec<i32>>,
    /// Whether its nonzero lines seem to make a tall matrix, and about how many entries it has.
    pub is_tall: bool,
    pub entries: usize,
}

pub(super) enum Rest {
    Written(Complement),
    Residual(Box<Residual>),
    Filled(Box<Filled>),
    /// The complement is harder than the alternative.
    Refused,
}

/// What a complement has to beat, and what may become of it.
#[derive(Clone, Copy)]
pub(super) enum Terms {
    /// It is written out, or modulo m it may stay a black box.
    Any,
    /// The dense engine must need less time for it than for a `rival`, and only so much is `allowed`
    /// for writing it out.
    Easier { rival: f64, allowed: f64 },
    /// Over Z too it may stay a black box, to be sampled. The other lines of the pivots must be listed.
    Sampled,
}

/// The Schur complement of a triangle, whose pivots must be 1 modulo m. If it is written out, the `rows`
/// may be used up.
pub(super) fn complement(
    ctx: &Context,
    domain: &Domain,
    (rows, cols): (&mut [Vector], usize),
    (pivots, mut terms): (&Pivots, Terms),
) -> Result<Rest> {
    let triangle = &pivots.triangle;
    let (height, width) = (rows.len() - triangle.len(), cols - triangle.len());
    let is_wide = triangle.len() > height && FLIP_RATIO * height < width;
    let suits_black_box =
        stored_entries(rows) >= MIN_BLACK_BOX_ENTRIES && rows.iter().all(Vector::is_short);
    match (domain, terms) {
        _ if height.min(width) == 0 && !matches!(domain, Domain::Rationals) => {
            return Ok(Rest::Written(ctx.filled(height, Vector::default())?.into()));
        }
        (_, Terms::Sampled) if suits_black_box => {
            if let Some(rest) = unless_filled(ctx, (rows, cols), pivots)? {
                return Ok(rest);
            }
            let rival = dense_nanos(ctx, rows, cols);
            terms = Terms::Easier {
                rival,
                allowed: rival,
            };
        }
        (Domain::Modulo(modulus), _) if suits_black_box => {
            let budget = Some(STEPS_PER_ENTRY * stored_entries(rows) as f64);
            if let Some(rest) = substitute(ctx, domain, (rows, cols), triangle, budget)? {
                return Ok(Rest::Written(rest));
            } else if let Some(rest) = modulo(ctx, modulus, (rows, cols), triangle)? {
                return Ok(rest);
            }
        }
        (Domain::Integers, Terms::Any) if suits_black_box && is_wide => {
            if let Some(rest) = by_black_box(ctx, rows, cols, triangle)? {
                return Ok(Rest::Written(rest.into()));
            }
        }
        _ => {}
    }
    let budget = match terms {
        Terms::Easier { allowed, .. } => Some(allowed / costs::SPARSE_MULTIPLY_ADD),
        _ => None,
    };
    // Over Q the rows get scales, which a transposition would give to the columns.
    let rest = if is_wide && !matches!(domain, Domain::Rationals) {
        let (mut columns, triangle) = (transposed(ctx, rows, cols)?, flipped(triangle));
        let rest = substitute(ctx, domain, (&mut columns, rows.len()), &triangle, budget)?;
        rest.map(|rest| transposed(ctx, &rest.rows, height).map(Into::into))
            .transpose()?
    } else {
        substitute(ctx, domain, (rows, cols), triangle, budget)?
    };
    let rest = rest.filter(|rest| match terms {
        Terms::Easier { rival, .. } => dense_nanos(ctx, &rest.rows, width) < rival,
        _ => true,
    });
    Ok(rest.map_or(Rest::Refused, Rest::Written))
}

/// The numbers of these `lines` once the `gaps` are gone.
fn places(
    ctx: &Context,
    lines: &[u32],
    gaps: impl ExactSizeIterator<Item = usize>,
) -> Result<Vec<usize>> {
    let mut gaps = ctx.collect(gaps)?;
    gaps.sort_unstable();
    let place = |&k: &u32| k as usize - gaps.partition_point(|&gap| gap < k as usize);
    ctx.collect(lines.iter().map(place))
}

/// The complement of a tall matrix over Z by a black box, which it stays if it is dense. `None` if its
/// entries are long.
fn unless_filled(
    ctx: &Context,
    matrix: (&[Vector], usize),
    pivots: &Pivots,
) -> Result<Option<Rest>> {
    let schur = Schur::new(ctx, matrix, pivots)?;
    let sampled = SampledSchur::new(ctx, &schur)?;
    let (rows, cols, length) = sampled.estimate_shape()?;
    let entries = rows * length;
    if DENSE_SPARSITY * length >= cols {
        let (is_tall, combinations) = (is_tall(rows, cols), sampled.combinations);
        return Ok(Some(Rest::Filled(Box::new(Filled {
            schur,
            combinations,
            is_tall,
            entries,
        }))));
    }
    // Growing vectors may be half empty.
    ctx.require_memory(entries.saturating_mul(2 * size_of::<(u32, i32)>()))?;
    let mut order = ctx.collect(0..pivots.kept.len())?;
    order.sort_unstable_by_key(|&k| pivots.kept[k]);
    let unit = |k: usize| once((order[k], 1));
    let Some(columns) =
        Images::all(
            schur
                .forward
                .apply(ctx, None, order.len(), unit, Images::new)?,
        )
    else {
        return Ok(None);
    };
    let columns = ctx.collect(columns.into_iter().map(Vector::of_short))?;
    let others = places(
        ctx,
        &pivots.others,
        pivots.triangle.iter().map(|pivot| pivot.0),
    )?;
    let mut rest = ctx.filled(others.len(), Vector::default())?;
    for (row, i) in transposed(ctx, &columns, others.len())?
        .into_iter()
        .zip(others)
    {
        rest[i] = row;
    }
    Ok(Some(Rest::Written(rest.into())))
}

/// The complement modulo m by a black box, which it stays if it is dense. `None` if the residues
/// are too long for that.
fn modulo(
    ctx: &Context,
    modulus: &Modulus,
    (rows, cols): (&[Vector], usize),
    triangle: &Triangle,
) -> Result<Option<Rest>> {
    let Some(m) = modulus.value.to::<i32>() else {
        return Ok(None);
    };
    let mut is_used = ctx.zeroed(cols)?;
    (rows.iter().flat_map(Vector::as_short)).for_each(|&(j, _)| is_used[j as usize] = true);
    let pivots = Pivots::beside(ctx, triangle, rows.len(), is_used)?;
    let places = places(ctx, &pivots.kept, triangle.iter().map(|pivot| pivot.1))?;
    let schur = Schur::new(ctx, (rows, cols), &pivots)?;
    let Schur { forward, backward } = &schur;
    if !backward.serves(m) || !forward.serves(m) {
        return Ok(None);
    }
    let by_columns = forward.inputs < backward.inputs;
    let map = if by_columns { forward } else { backward };
    let images = |count: usize, step: usize| -> Result<_> {
        let batches = map.apply(ctx, Some(m), count, |k| once((k * step, 1)), Images::new)?;
        Ok(Images::all(batches).expect("residues are short"))
    };
    if map.inputs * map.outputs >= MIN_RESIDUAL_AREA {
        let count = map.inputs.min(BATCH / 2);
        let entries: usize = images(count, map.inputs / count)?
            .iter()
            .map(Vec::len)
            .sum();
        // A bit takes a sixteenth of the room of a residue, but also far less time.
        let sparsity = if m == 2 {
            4 * DENSE_SPARSITY
        } else {
            DENSE_SPARSITY
        };
        if sparsity * entries >= count * map.outputs {
            return Ok(Some(Rest::Residual(Box::new(Residual {
                schur,
                modulus: modulus.clone(),
                cols: places,
            }))));
        }
        ctx.require_memory(map.inputs * (entries / count) * 2 * size_of::<(u32, i32)>())?;
    }
    let mut rest = ctx.collect(images(map.inputs, 1)?.into_iter().map(Vector::of_short))?;
    if by_columns {
        rest = transposed(ctx, &rest, backward.inputs)?;
    }
    (rest.iter_mut()).for_each(|row| *row = row.moved(|j| Some(places[j])));
    Ok(Some(Rest::Written(rest.into())))
}

/// The complement over Z as the images of the few other rows under a black box. Returns `None`
/// unless it is dense, and has short entries.
fn by_black_box(
    ctx: &Context,
    rows: &[Vector],
    cols: usize,
    triangle: &Triangle,
) -> Result<Option<Vec<Vector>>> {
    let (height, width) = (rows.len() - triangle.len(), cols - triangle.len());
    let pivots = Pivots::beside(ctx, triangle, rows.len(), ctx.filled(cols, true)?)?;
    let map = backward_map(ctx, (rows, cols), &pivots)?;
    let mut rest = ctx.with_capacity(height)?;
    while rest.len() < height {
        // The first batch alone shows the density, so that threads do not change the outcome.
        let (first, batches) = (rest.len(), if rest.is_empty() { 1 } else { ctx.threads() });
        let count = (height - first).min(BATCH * batches);
        let (vectors, unit) = (first..first + count, |k| once((k, 1)));
        let Some(images) = DenseImages::of(ctx, (&map, None), vectors, &unit, None)? else {
            return Ok(None);
        };
        let images = images.into_iter();
        rest.extend(images.map(|image| Vector::of_lanes(Kernel::of(ctx), image)));
        let is_thin = || {
            count * width
                > TALL_SPARSITY * (stored_entries(&rest) + stored_entries(rows) * count / height)
        };
        if first == 0 && count < height && is_thin() {
            return Ok(None);
        }
    }
    Ok(Some(rest))
}

#[cfg(test)]
mod tests {
    use std::borrow::Cow;

    use super::*;
    use crate::random::Random;

    #[test]
    fn the_black_box_agrees_or_gives_up() -> Result<()> {
        let (ctx, length, few) = (&Context::default(), 1500, 40);
        // Each of the first steps along a band doubles the entries.
        for (doublings, fits) in [(0, true), (20, true), (40, false), (70, false)] {
            let mut random = Random::new(doublings as u64);
            let mut row = |i: usize| match i < length {
                true => [
                    (i, 1),
                    (i + 1, -1 - i32::from(i < doublings)),
                    (length + 1 + random.below(200) as usize, 1),
                ],
                false => [(i - length, 2), (100 + i % 9, -3), (length + 7, 1)],
            };
            let vector = |i| {
                row(i)
                    .into_iter()
                    .map(|(j, x)| (j, Cow::Owned(x.into())))
                    .collect()
            };
            let rows: Vec<Vector> = (0..length + few).map(vector).collect();
            let (cols, triangle) = (
                length + 201,
                Vec::from_iter((0..length).rev().map(|i| (i, i))),
            );
            assert_eq!(by_black_box(ctx, &rows, cols, &triangle)?.is_some(), fits);
            let (domain, mut copy, mut rows) = (&Domain::Integers, rows.clone(), rows);
            let Rest::Written(found) = complement(
                ctx,
                domain,
                (&mut copy, cols),
                (&Pivots::of(triangle.clone()), Terms::Any),
            )?
            else {
                panic!("is written over Z");
            };
            let expected = substitute(ctx, domain, (&mut rows, cols), &triangle, None)?;
            let (found, expected) = (found.rows, expected.unwrap().rows);
            assert_eq!(found.len(), few);
            assert!(
                found
                    .iter()
                    .zip(&expected)
                    .all(|(a, b)| a.iter().eq(b.iter()))
            );
        }
        Ok(())
    }
}
