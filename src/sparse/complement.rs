//! The Schur complement of a triangle of recorded pivots, written out.

use std::borrow::Cow;
use std::mem::take;
use std::ops::Range;

use super::black_box::{BATCH, BlackBox, Sink};
use super::lanes::{Lane, WIDTH, is_within};
use super::rows::{stored_entries, transposed};
use super::sparse_rows::poll;
use super::sums::Sums;
use super::triangle::{self, Triangle};
use super::tuning::{MIN_BLACK_BOX_ENTRIES, TALL_SPARSITY};
use super::vector::Vector;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;

/// A complement is wide if its columns are this many times shorter than its rows.
const FLIP_RATIO: usize = 2;

/// The Schur complement of a triangle whose pivots are all 1.
pub(super) fn complement(
    ctx: &Context,
    rows: Vec<Vector>,
    cols: usize,
    triangle: &Triangle,
) -> Result<Vec<Vector>> {
    let (height, width) = (rows.len() - triangle.len(), cols - triangle.len());
    if triangle.len() <= height || FLIP_RATIO * height >= width {
        return by_rows(ctx, rows, cols, triangle);
    } else if let Some(rest) = by_black_box(ctx, &rows, cols, triangle)? {
        return Ok(rest);
    }
    let (columns, flipped) = (transposed(ctx, &rows, cols)?, triangle::flipped(triangle));
    transposed(ctx, &by_rows(ctx, columns, rows.len(), &flipped)?, height)
}

fn by_rows(
    ctx: &Context,
    mut rows: Vec<Vector>,
    cols: usize,
    triangle: &Triangle,
) -> Result<Vec<Vector>> {
    let (mut places, mut is_pivot) = (ctx.filled(cols, Some(0))?, ctx.filled(rows.len(), false)?);
    (triangle.iter()).for_each(|&(i, j)| (is_pivot[i], places[j]) = (true, None));
    (places.iter_mut().flatten().zip(0..)).for_each(|(place, new)| *place = new);
    let mut sums = Sums::new(ctx, cols - triangle.len())?;
    // For each pivot's column, its row without the other pivots' columns.
    let mut cleared = ctx.filled(cols, Vector::default())?;
    let gaps = Vec::from_iter((0..cols).filter(|&j| places[j].is_none()));
    let mut clear = |row: Vector, cleared: &[Vector]| {
        let start = row.without(&gaps, |j| places[j]);
        match row {
            Vector::Lanes(..) => {
                let factors = gaps
                    .iter()
                    .map(|&j| (Cow::<Int>::Owned(row.get(j)), &cleared[j]));
                sums.minus(start, factors.filter(|(factor, _)| !factor.is_zero()))
            }
            _ => sums.minus_product(start, &row, cleared),
        }
    };
    for &(i, j) in triangle {
        cleared[j] = clear(take(&mut rows[i]), &cleared)?;
    }
    let others = rows.into_iter().zip(is_pivot).filter(|(_, is)| !is);
    others.map(|(row, _)| clear(row, &cleared)).collect()
}

/// The complement as the images of the few other rows under a black box. Returns `None` unless the
/// matrix is sparse, its complement dense, and both have short entries.
fn by_black_box(
    ctx: &Context,
    rows: &[Vector],
    cols: usize,
    triangle: &Triangle,
) -> Result<Option<Vec<Vector>>> {
    let is_sparse = rows.iter().all(|row| matches!(row, Vector::Short(..)));
    if !is_sparse || stored_entries(rows) < MIN_BLACK_BOX_ENTRIES {
        return Ok(None);
    }
    let (height, width) = (rows.len() - triangle.len(), cols - triangle.len());
    let (mut nodes, mut is_pivot) = (ctx.filled(cols, None)?, ctx.filled(rows.len(), false)?);
    for (&(i, j), node) in triangle.iter().rev().zip(height as u32..) {
        (is_pivot[i], nodes[j]) = (true, Some(node));
    }
    let mut outputs = rows.len() as u32..;
    let nodes = ctx.collect(
        nodes
            .iter()
            .map(|node| node.or_else(|| outputs.next()).unwrap_or(0)),
    )?;
    let black_box = BlackBox::new(ctx, (height, triangle.len(), width), |edge| {
        let others = (0..rows.len()).filter(|&i| !is_pivot[i]).zip(0..);
        let sources = others.chain(triangle.iter().map(|&(i, j)| (i, nodes[j])));
        for (done, (i, from)) in sources.enumerate() {
            poll(ctx, done)?;
            let sign = if is_pivot[i] { -1 } else { 1 };
            for &(j, value) in rows[i].short().iter().flat_map(|row| row.iter()) {
                if nodes[j as usize] != from {
                    edge(from, nodes[j as usize], sign * value);
                }
            }
        }
        Ok(())
    })?;
    let mut rest = ctx.with_capacity(height)?;
    while rest.len() < height {
        // The first batch alone shows the density, so that threads do not change the outcome.
        let (first, batches) = (rest.len(), if rest.is_empty() { 1 } else { ctx.threads() });
        let count = (height - first).min(BATCH * batches);
        ctx.require_memory(count * width * size_of::<i32>())?;
        let unit = |k| std::iter::once((first + k, 1));
        let batches = black_box.apply(ctx, count, unit, |batch| DenseImages::new(batch, width))?;
        let Some(batches) = batches.filter(|all| all.iter().all(|batch| batch.are_short)) else {
            return Ok(None);
        };
        let images = batches.into_iter().flat_map(|batch| batch.vectors);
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

struct DenseImages {
    first: usize,
    vectors: Vec<Vec<i32>>,
    are_short: bool,
}

/// Zeros, with room for the padding of a dense row.
fn zeros(width: usize) -> Vec<i32> {
    let mut values = vec![0; width.next_multiple_of(WIDTH)];
    values.truncate(width);
    values
}

impl DenseImages {
    fn new(batch: Range<usize>, width: usize) -> Self {
        Self {
            first: batch.start,
            vectors: batch.map(|_| zeros(width)).collect(),
            are_short: true,
        }
    }
}

impl Sink for DenseImages {
    #[inline(always)]
    fn accept<L: Lane>(&mut self, output: usize, first: usize, values: &[L]) {
        self.are_short &= is_within(values, i32::MAX as u64);
        for (vector, value) in self.vectors[first - self.first..].iter_mut().zip(values) {
            vector[output] = value.half_word();
        }
    }
}

#[cfg(test)]
mod tests {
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
            let (cols, triangle) = (length + 201, (0..length).rev().map(|i| (i, i)).collect());
            assert_eq!(by_black_box(ctx, &rows, cols, &triangle)?.is_some(), fits);
            let found = complement(ctx, rows.clone(), cols, &triangle)?;
            let expected = by_rows(ctx, rows, cols, &triangle)?;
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
