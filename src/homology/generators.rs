//! Cycles that generate one homology group.
//!
//! A triangle of unit pivots in the map that leaves degree k determines a cycle by its values at
//! the other cells. So the group lies in the cokernel of the incoming map on those cells: it has
//! all the torsion, and the combinations of free generators whose boundary vanishes.

use super::complex::{Complex, Restriction};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, SparseMatrix};
use crate::normal_forms::{implicit_cokernel, kernel};
use crate::sparse::rows::{into_sparse, rows_of, transposed};
use crate::sparse::{Sums, Vector, unit_triangle};

/// The orders of the cyclic summands in degree `k`, with 0 last for the free ones, and a cycle for each.
pub(crate) fn generators(
    ctx: &Context,
    boundaries: &[&Matrix],
    k: usize,
) -> Result<(Vec<Int>, SparseMatrix)> {
    let Complex { cells, maps } = Complex::new(ctx, boundaries)?;
    if k > maps.len() {
        return Err(Error::argument(
            "k",
            format!("must be at most {}", maps.len()),
        ));
    }
    let zero = |rows, cols| SparseMatrix::from_entries(ctx, rows, cols, []);
    let (from_nothing, to_nothing) = (zero(0, cells[k])?, zero(cells[k], 0)?);
    let incoming = maps.get(k).map_or(&from_nothing, |map| map);
    let outgoing = k.checked_sub(1).map_or(&to_nothing, |below| &maps[below]);

    let (mut triangle, mut is_pivot) = (Vec::new(), ctx.zeroed(cells[0])?);
    for map in &maps[..k] {
        // Without the columns that the map before has paired, the search has little to choose.
        let part = Restriction::new(ctx, map, [&[], &is_pivot])?;
        (triangle, is_pivot) = (unit_triangle(ctx, &part.matrix)?, ctx.zeroed(map.rows())?);
        for (i, j) in &mut triangle {
            (*i, *j) = (part.rows[*i], part.cols[*j]);
            is_pivot[*i] = true;
        }
    }
    let (mut orders, chains) = quotient(ctx, incoming, &is_pivot)?;
    let (boundary, width) = (rows_of(ctx, &outgoing.clone().into())?, outgoing.cols());
    let mut cycles = extended(
        ctx,
        &chains,
        &transposed(ctx, &boundary, width)?,
        &triangle,
        cells[k],
    )?;
    let free = cycles.split_off(orders.len());
    cycles.append(&mut cycles_among(ctx, free, &boundary, width)?);
    orders.resize(cycles.len(), Int::ZERO);
    Ok((orders, into_sparse(ctx, cycles, cells[k])?))
}

/// The cokernel of `a` without the flagged columns: the finite orders, and all generators.
fn quotient(ctx: &Context, a: &SparseMatrix, left_out: &[bool]) -> Result<(Vec<Int>, Vec<Vector>)> {
    let Restriction { matrix, cols, .. } = Restriction::new(ctx, a, [&[], left_out])?;
    let (mut orders, _, generators) = implicit_cokernel(ctx, &matrix.into())?;
    orders.retain(|order| !order.is_zero());
    let mut chains = rows_of(ctx, &generators)?;
    for chain in &mut chains {
        ctx.check()?;
        *chain = chain.moved(|j| Some(cols[j]));
    }
    ctx.grow(&mut chains, a.cols() - cols.len())?;
    let untouched = (0..a.cols()).filter(|&j| !left_out[j] && cols.binary_search(&j).is_err());
    chains.extend(untouched.map(Vector::unit));
    Ok((orders, chains))
}

/// Fills in the pivots' cells, so that the boundaries vanish in the pivots' `columns`.
fn extended(
    ctx: &Context,
    chains: &[Vector],
    columns: &[Vector],
    triangle: &[(usize, usize)],
    cells: usize,
) -> Result<Vec<Vector>> {
    let mut values = transposed(ctx, chains, cells)?;
    let mut sums = Sums::new(ctx, chains.len())?;
    for &(i, j) in triangle.iter().rev() {
        let value = sums.minus_product(Vector::default(), &columns[j], &values)?;
        values[i] = if columns[j].get(i).is_one() {
            value
        } else {
            value.negated()
        };
    }
    transposed(ctx, &values, chains.len())
}

/// A basis of the combinations of `chains` that the rows `boundary`, of this `width`, map to zero.
fn cycles_among(
    ctx: &Context,
    chains: Vec<Vector>,
    boundary: &[Vector],
    width: usize,
) -> Result<Vec<Vector>> {
    let (mut cycles, mut others, mut images) = (Vec::new(), Vec::new(), Vec::new());
    let mut sums = Sums::new(ctx, width)?;
    for chain in chains {
        let image = sums.minus_product(Vector::default(), &chain, boundary)?;
        if image.lead().is_none() {
            cycles.push(chain);
        } else {
            others.push(chain);
            images.push(image);
        }
    }
    let basis = kernel(ctx, &into_sparse(ctx, images, width)?.into())?;
    let mut sums = Sums::new(ctx, boundary.len())?;
    for row in basis.nonempty_rows() {
        cycles.push(sums.minus_product(Vector::default(), &Vector::spread(row, |j| j), &others)?);
    }
    Ok(cycles)
}
