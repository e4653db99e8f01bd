//! All vectors of a lattice up to a given norm.

use std::cmp::Ordering;

use super::definite::reduce_exactly;
use super::delta::Delta;
use super::enumeration::Ellipsoid;
use super::generators::require_symmetric;
use super::integral::ExactBasis;
use super::products::{congruent, rows_in};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float::quotient;
use crate::lifting::rank;
use crate::matmul::multiply;
use crate::matrix::{DenseMatrix, Entries, Slice};

/// The rounding errors of the search are first bounded for coordinates up to this, and then for its
/// powers.
const FIRST_LIMIT: f64 = 1024.0;

/// The vectors `v` with `0 < v * gram * v <= bound` whose first nonzero entry is positive, sorted by
/// that norm and then lexicographically, and their norms.
pub(crate) fn short_vectors(
    ctx: &Context,
    gram: &DenseMatrix,
    bound: &Int,
) -> Result<(DenseMatrix, Vec<Int>)> {
    require_symmetric(ctx, gram)?;
    let n = gram.rows();
    let reduced = match rank(ctx, gram)? == n {
        true => reduce_exactly(ctx, gram, &Delta::default())?,
        false => None,
    };
    let (transform, exact) =
        reduced.ok_or_else(|| Error::argument("G", "must be positive definite"))?;
    // The last nonzero coordinate of a short vector has a short Gram-Schmidt vector.
    let is_short = |&k: &usize| *exact.minor(k + 1) <= exact.minor(k) * bound;
    let Some(used) = (0..n).rfind(is_short).map(|last| last + 1) else {
        return Ok((DenseMatrix::zero(ctx, 0, n)?, Vec::new()));
    };
    let basis = rows_in(ctx, &transform, 0..used)?;
    let points = candidates(ctx, &ellipsoid(&exact, used, bound), n)?;
    let images = multiply(ctx, &points, &congruent(ctx, &basis, gram)?)?;
    let mut norms = ctx.with_capacity(points.rows())?;
    for (point, image) in points.nonempty_rows().zip(images.nonempty_rows()) {
        if norms.len() % 1024 == 0 {
            ctx.check()?;
        }
        norms.push(dot(point, image));
    }
    drop(images);
    sorted(ctx, multiply(ctx, &points, &basis)?, norms, bound)
}

fn ellipsoid(exact: &ExactBasis, n: usize, bound: &Int) -> Ellipsoid {
    let weight = |k| quotient(exact.minor(k + 1), &(exact.minor(k) * bound));
    let mu = |k, j| match j > k {
        true => quotient(exact.lambda(j, k), exact.minor(k + 1)),
        false => 0.0,
    };
    Ellipsoid {
        weights: (0..n).map(weight).collect(),
        mu: (0..n).map(|k| (0..n).map(|j| mu(k, j)).collect()).collect(),
    }
}

/// The points of the search, which stand for vectors of `len` entries.
fn candidates(ctx: &Context, ellipsoid: &Ellipsoid, len: usize) -> Result<DenseMatrix> {
    let bytes = ellipsoid.least_count() / 2.0 * (len * size_of::<i64>() + size_of::<Int>()) as f64;
    ctx.require_memory(bytes as usize)?;
    let (n, mut largest) = (ellipsoid.weights.len(), FIRST_LIMIT);
    // Beyond this limit floats hold no fractions, and no memory holds the search.
    while largest < 1e13 {
        if let Some(words) = ellipsoid.points(ctx, largest)? {
            return Ok(DenseMatrix::new(words.len() / n, n, Entries::Words(words)));
        }
        largest *= FIRST_LIMIT;
    }
    Err(Error::Memory {
        needed: u64::MAX,
        available: None,
    })
}

fn dot(a: Slice<'_>, b: Slice<'_>) -> Int {
    let mut sum = Int::ZERO;
    (0..a.len()).for_each(|j| sum.add_mul(&a.view(j), &b.view(j)));
    sum
}

/// The vectors within the bound, with the signs and in the order of [`short_vectors`].
fn sorted(
    ctx: &Context,
    vectors: DenseMatrix,
    mut norms: Vec<Int>,
    bound: &Int,
) -> Result<(DenseMatrix, Vec<Int>)> {
    let n = vectors.cols();
    let mut order = ctx.collect(0..vectors.rows())?;
    order.retain(|&i| norms[i] <= *bound);
    let mut entries = vectors.into_entries(ctx)?;
    if entries.all().bits() > 63 {
        entries.widen(ctx)?;
    }
    match &mut entries {
        Entries::Words(words) => sort_rows(ctx, words, n, &norms, &mut order, |x| *x = -*x)?,
        Entries::Big(values) => sort_rows(ctx, values, n, &norms, &mut order, Int::negate)?,
    }
    let vectors = DenseMatrix::new(norms.len(), n, entries).select_rows(ctx, &order)?;
    Ok((
        vectors,
        ctx.collect(order.iter().map(|&i| std::mem::take(&mut norms[i])))?,
    ))
}

/// Makes the first nonzero entry of each row positive, and sorts the numbers of rows in `order`.
fn sort_rows<T: Ord + Default>(
    ctx: &Context,
    entries: &mut [T],
    n: usize,
    norms: &[Int],
    order: &mut [usize],
    negate: fn(&mut T),
) -> Result<()> {
    /// So many rows are sorted between two checks.
    const RUN: usize = 1 << 16;
    let zero = T::default();
    for row in entries.chunks_mut(n) {
        if row.iter().find(|&x| *x != zero).is_some_and(|x| *x < zero) {
            row.iter_mut().for_each(negate);
        }
    }
    let row = |i: usize| &entries[i * n..][..n];
    let compare = |&i: &usize, &j: &usize| -> Ordering {
        norms[i].cmp(&norms[j]).then_with(|| row(i).cmp(row(j)))
    };
    let mut parts = vec![order];
    while let Some(part) = parts.pop() {
        ctx.check()?;
        if part.len() <= RUN {
            part.sort_unstable_by(compare);
        } else {
            let (lower, _, upper) = part.select_nth_unstable_by(part.len() / 2, compare);
            parts.extend([lower, upper]);
        }
    }
    Ok(())
}
