//! Kernels over Z and modulo m. The columns of the matrix are the equations, so they are eliminated.

use super::elimination::equations_of;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix};
use crate::normal_forms::{Found, dense};
use crate::sparse::rows::{spread_rows, to_dense, transposed};
use crate::sparse::{Choice, Domain, Part, SparseLu, Vector, guessed_kernel, hermite_rows};

/// The dense functions get a basis in place of the matrix if it has this many times fewer rows.
const FEW_ROWS: usize = 8;
/// A matrix with more places takes the dense functions minutes.
const HUGE_AREA: usize = 1 << 24;

/// The kernel over Z or modulo `m`: its Hermite basis, or `any_basis`.
///
/// If each eliminated unknown follows from earlier ones, it never leads a solution. Extending the
/// Hermite basis of the Schur complement's kernel then gives the Hermite basis. Where that order
/// leaves much, the complement is eliminated in any order, and its basis is put in order afterwards.
pub fn kernel(ctx: &Context, a: &Matrix, m: Option<&Int>, any_basis: bool) -> Result<Found> {
    let (equations, unknowns) = (equations_of(ctx, &[a])?, a.rows());
    if m.is_some_and(Int::is_one) {
        return Ok(Found::Rows(Vec::new(), unknowns));
    } else if m.is_none()
        && let Some((values, count)) = guessed_kernel(ctx, &equations, unknowns)?
    {
        let basis = Found::Columns(values, count);
        return match any_basis || count == 0 {
            true => Ok(basis),
            false => Ok(dense::hermite(ctx, &basis.dense(ctx)?)?.into()),
        };
    }
    let domain = m.map_or(Domain::Integers, |m| Domain::modulo(m.clone()));
    let choice = if any_basis { Choice::Any } else { Choice::Last };
    let lu = SparseLu::new(ctx, domain.clone(), equations, (unknowns, 0), choice)?;
    let mut basis = Vec::new();
    for part in lu.components(ctx)? {
        let reordered = match lu.is_sparse(&part) {
            true => in_any_order(
                ctx,
                &domain,
                lu.sparse_block(&part),
                part.cols.len(),
                any_basis,
            )?,
            false => None,
        };
        match reordered {
            Some(rows) => basis.extend(rows.iter().map(|row| row.moved(|j| Some(part.cols[j])))),
            None => basis.append(&mut of_block(ctx, &lu, &part, m)?),
        }
    }
    basis.sort_by_cached_key(Vector::lead);
    let count = basis.len();
    Ok(Found::Columns(extended(ctx, &lu, basis, unknowns)?, count))
}

/// The values of all unknowns in the vectors of a `basis` for the Schur complement.
fn extended(
    ctx: &Context,
    lu: &SparseLu,
    basis: Vec<Vector>,
    unknowns: usize,
) -> Result<Vec<Vector>> {
    let (count, mut values) = (basis.len(), transposed(ctx, &basis, unknowns)?);
    drop(basis);
    lu.extend(ctx, &mut values, count)?;
    Ok(values)
}

/// The Hermite basis for one component of the Schur complement, by the dense functions.
fn of_block(ctx: &Context, lu: &SparseLu, part: &Part, m: Option<&Int>) -> Result<Vec<Vector>> {
    let rows = |basis: DenseMatrix| ctx.collect(spread_rows(&basis, &part.cols));
    match m {
        _ if !part.has_entries() => Ok(part.cols.iter().map(|&j| Vector::unit(j)).collect()),
        None => rows(dense::kernel(ctx, &lu.transposed_block(ctx, part)?)?),
        Some(m) if *m == Int::from(2) => {
            let (last, basis) = (
                part.cols.len() - 1,
                lu.reversed_bits(ctx, part)?.right_kernel(ctx)?,
            );
            let entry = |&j: &u32| (part.cols[last - j as usize] as u32, 1);
            let vector = |ones: Vec<u32>| Vector::of_short(ones.iter().rev().map(entry).collect());
            ctx.collect(basis.into_iter().rev().map(vector))
        }
        Some(m) => rows(dense::kernel_mod(ctx, &lu.transposed_block(ctx, part)?, m)?),
    }
}

/// The basis for sparse `equations` whose pivots are taken anywhere, over Q if need be. `None` if
/// that is no quicker than the dense functions.
fn in_any_order(
    ctx: &Context,
    domain: &Domain,
    equations: Vec<Vector>,
    unknowns: usize,
    any_basis: bool,
) -> Result<Option<Vec<Vector>>> {
    let (budget, m) = (
        equations.len() * unknowns,
        domain.modulus().map(|m| &m.value),
    );
    let mut lu = SparseLu::new(ctx, domain.clone(), equations, (unknowns, 0), Choice::Any)?;
    if m.is_none() {
        lu.eliminate_primitive_rows(ctx)?;
        // Saturating many vectors pays only in place of a very large matrix.
        let nullity = unknowns.saturating_sub(lu.pivots.len() + lu.rest_rows());
        if nullity <= FEW_ROWS || budget > HUGE_AREA && FEW_ROWS * nullity <= unknowns {
            lu.eliminate_over_rationals(ctx)?;
        }
    }
    if lu.pivots.is_empty() || !any_basis && FEW_ROWS * lu.rest_order() > unknowns {
        return Ok(None);
    }
    let mut basis = Vec::new();
    for part in lu.components(ctx)? {
        let rows = of_block(ctx, &lu, &part, m)?.into_iter();
        basis.extend(rows.map(|row| row.map(|_, x| x * &lu.denominator)));
    }
    let count = basis.len();
    let basis = transposed(ctx, &extended(ctx, &lu, basis, unknowns)?, count)?;
    let by_dense = |form: fn(&Context, &DenseMatrix) -> Result<DenseMatrix>| {
        let form = form(ctx, &to_dense(ctx, &basis, unknowns)?)?;
        Ok(Some(
            form.nonempty_rows()
                .map(|row| Vector::spread(row, |j| j))
                .collect(),
        ))
    };
    if count > 0 && !lu.denominator.is_one() {
        by_dense(dense::saturation)
    } else if any_basis {
        Ok(Some(basis))
    } else if let Some(form) = hermite_rows(ctx, basis.clone(), (unknowns, 0), m, budget)? {
        Ok(Some(form))
    } else if m.is_none() && FEW_ROWS * count <= unknowns {
        by_dense(dense::hermite)
    } else {
        Ok(None)
    }
}
