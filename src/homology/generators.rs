//! Cycles that generate one homology group.
//!
//! The group lies in the cokernel of the incoming map on the cells that determine a cycle: it has all
//! the torsion, and the combinations of free generators whose boundary vanishes.

use super::complex::{Complex, Restriction, Theory, lu_modulo};
use super::cycles::Extension;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, SparseMatrix};
use crate::normal_forms::{factored_cokernel, kernel};
use crate::sparse::rows::{into_sparse, rows_of, sparse_rows};
use crate::sparse::{Sums, Vector};

/// The orders of the cyclic summands in degree `k`, with 0 last for the free ones, and a cycle for each.
pub(crate) fn generators(
    ctx: &Context,
    boundaries: &[&Matrix],
    k: usize,
    theory: &Theory,
) -> Result<(Vec<Int>, SparseMatrix)> {
    let complex = Complex::new(ctx, boundaries, theory.modulus.as_ref())?;
    let top = complex.maps.len();
    let (Complex { cells, maps }, k) = match theory.cohomology {
        _ if k > top => return Err(Error::argument("k", format!("must be at most {top}"))),
        true => (complex.dual(ctx)?, top - k),
        false => (complex, k),
    };
    let zero = |rows, cols| SparseMatrix::from_entries(ctx, rows, cols, []);
    let (from_nothing, to_nothing) = (zero(0, cells[k])?, zero(cells[k], 0)?);
    let incoming = maps.get(k).map_or(&from_nothing, |map| map);
    let outgoing = k.checked_sub(1).map_or(&to_nothing, |below| &maps[below]);
    if let Some(p) = &theory.modulus {
        let cycles = cycles_modulo(ctx, incoming, outgoing, p)?;
        return Ok((ctx.filled(cycles.rows(), p.clone())?, cycles));
    }

    let lower = Vec::from_iter(maps[..k].iter().map(|map| &**map));
    let extension = Extension::new(ctx, &lower, cells[k])?;
    let (mut orders, chains) = quotient(ctx, incoming, &extension.is_pivot)?;
    let mut cycles = extension.extended(ctx, &chains)?;
    drop(extension);
    let (boundary, width) = (sparse_rows(ctx, outgoing)?, outgoing.cols());
    let free = cycles.split_off(orders.len());
    cycles.append(&mut cycles_among(ctx, free, &boundary, width)?);
    orders.resize(cycles.len(), Int::ZERO);
    Ok((orders, into_sparse(ctx, cycles, cells[k])?))
}

/// A basis of the homology modulo `p`. Each class has just one cycle that is zero at a basis of the
/// columns of the `incoming` map.
fn cycles_modulo(
    ctx: &Context,
    incoming: &SparseMatrix,
    outgoing: &SparseMatrix,
    p: &Int,
) -> Result<SparseMatrix> {
    let mut is_left_out = ctx.zeroed::<bool>(incoming.cols())?;
    (lu_modulo(ctx, incoming, p)?
        .independent_columns(ctx)?
        .into_iter())
    .for_each(|j| is_left_out[j] = true);
    let cells: Vec<_> = (0..incoming.cols()).filter(|&j| !is_left_out[j]).collect();
    let (mut rows, mut flags) = (sparse_rows(ctx, outgoing)?, is_left_out.iter());
    rows.retain(|_| flags.next() == Some(&false));
    let rest = into_sparse(ctx, rows, outgoing.cols())?.into();
    let basis = sparse_rows(ctx, &kernel(ctx, &rest, Some(p), true)?.sparse(ctx)?)?;
    let cycles = basis.into_iter().map(|row| row.moved(|j| Some(cells[j])));
    into_sparse(ctx, ctx.collect(cycles)?, incoming.cols())
}

/// The cokernel of `a` without the flagged columns: the finite orders, and all generators.
fn quotient(ctx: &Context, a: &SparseMatrix, left_out: &[bool]) -> Result<(Vec<Int>, Vec<Vector>)> {
    let Restriction { matrix, cols, .. } = Restriction::new(ctx, a, [&[], left_out])?;
    let (mut orders, _, generators) = factored_cokernel(ctx, &matrix.into())?;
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
    let basis = kernel(ctx, &into_sparse(ctx, images, width)?.into(), None, false)?;
    let mut sums = Sums::new(ctx, boundary.len())?;
    for row in sparse_rows(ctx, &basis.sparse(ctx)?)? {
        cycles.push(sums.minus_product(Vector::default(), &row, &others)?);
    }
    Ok(cycles)
}
