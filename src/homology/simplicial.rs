//! The boundary maps of a simplicial complex.

use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Entries, SparseMatrix};

/// The maps `d1` to `d(count)` of the complex that the rows of `facets` generate, each by the columns
/// of its nonzero entries.
///
/// Faces are numbered in lexicographic order, and the one without vertex number `j`, from 0, has the
/// sign `(-1)^j`.
pub(crate) fn boundaries(
    ctx: &Context,
    facets: &SparseMatrix,
    count: usize,
) -> Result<Vec<SparseMatrix>> {
    let mut vertices = ctx.collect(facets.positions().iter().map(|&(_, vertex)| vertex))?;
    vertices.sort_unstable();
    vertices.dedup();
    let top = dimension(facets).max(count) + 1;
    // One facet alone has so many faces.
    ctx.require_memory(
        1usize
            .checked_shl(dimension(facets) as u32 + 5)
            .unwrap_or(usize::MAX),
    )?;
    let mut by_size = ctx.filled(top + 1, Vec::new())?;
    for facet in facets.positions().chunk_by(|a, b| a.0 == b.0) {
        let list = &mut by_size[facet.len()];
        ctx.grow(list, facet.len())?;
        list.extend(
            facet
                .iter()
                .map(|at| vertices.partition_point(|&v| v < at.1) as u32),
        );
    }
    let (mut maps, mut larger) = (Vec::new(), Vec::<u32>::new());
    for size in (1..=top).rev() {
        // The sides of each larger face come first, in the order of their numbers.
        let (sides, given) = (larger.len(), std::mem::take(&mut by_size[size]));
        let mut all = ctx.with_capacity(sides.saturating_mul(size) + given.len())?;
        for face in larger.chunks(size + 1) {
            for j in (0..=size).rev() {
                all.extend(face[..j].iter().chain(&face[j + 1..]));
            }
        }
        all.extend(given);
        let (faces, numbers) = numbered(ctx, &all, size, vertices.len())?;
        if size <= count {
            let (rows, cols) = (sides / (size + 1), faces.len() / size);
            let positions =
                ctx.collect((0..sides).map(|k| ((k / (size + 1)) as u32, numbers[k])))?;
            let signs =
                ctx.collect((0..sides).map(|k| 1 - 2 * ((size - k % (size + 1)) % 2) as i64))?;
            let map =
                SparseMatrix::from_unsorted(ctx, rows, cols, positions, Entries::Words(signs))?;
            maps.push(map.expect("the sides of a face differ"));
        }
        larger = faces;
    }
    maps.reverse();
    Ok(maps)
}

/// The dimension of the complex, and 0 if it is empty.
pub(crate) fn dimension(facets: &SparseMatrix) -> usize {
    let sizes = facets
        .positions()
        .chunk_by(|a, b| a.0 == b.0)
        .map(<[_]>::len);
    sizes.max().map_or(0, |size| size - 1)
}

/// The distinct ones among `all` faces of this `size`, sorted, and the number of each of `all` there.
fn numbered(
    ctx: &Context,
    all: &[u32],
    size: usize,
    vertices: usize,
) -> Result<(Vec<u32>, Vec<u32>)> {
    let count = all.len() / size;
    SparseMatrix::check_shape(count, 0)?;
    let face = |k: u32| &all[k as usize * size..][..size];
    let (mut order, mut spare) = (ctx.collect(0..count as u32)?, ctx.zeroed(count)?);
    // A radix sort, from the last vertex to the first.
    for place in (0..size).rev().filter(|_| count > 0) {
        ctx.check()?;
        let mut starts = ctx.zeroed::<u32>(vertices + 1)?;
        (all.chunks(size)).for_each(|face| starts[face[place] as usize + 1] += 1);
        (0..vertices).for_each(|v| starts[v + 1] += starts[v]);
        for &k in &order {
            let start = &mut starts[face(k)[place] as usize];
            spare[*start as usize] = k;
            *start += 1;
        }
        std::mem::swap(&mut order, &mut spare);
    }
    let (mut faces, mut numbers) = (Vec::new(), spare);
    for (equal, number) in order.chunk_by(|&a, &b| face(a) == face(b)).zip(0..) {
        ctx.grow(&mut faces, size)?;
        faces.extend(face(equal[0]));
        equal.iter().for_each(|&k| numbers[k as usize] = number);
    }
    Ok((faces, numbers))
}
