//! Kernels and solutions. The columns of the matrix are the equations, so they are eliminated.

use std::borrow::Cow;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix};
use crate::normal_forms::dense;
use crate::sparse::rows::{dense_from, entries_of, rows_of, transposed};
use crate::sparse::{Choice, Record, Vector};

/// The Hermite basis of the kernel, over Z or modulo `m`.
///
/// Each eliminated unknown follows from earlier ones, so it never leads a solution. Extending the
/// Hermite basis of the Schur complement's kernel therefore gives the Hermite basis.
pub fn kernel(ctx: &Context, a: &Matrix, m: Option<&Int>) -> Result<DenseMatrix> {
    let equations = transposed(ctx, &rows_of(ctx, a)?, a.cols())?;
    let record = Record::new(ctx, equations, (a.rows(), 0), Choice::Last)?;
    let mut basis = Vec::new();
    for part in record.components(ctx)? {
        let block = record.block(ctx, &part)?.transposed(ctx)?;
        let kernel = match m {
            Some(m) => dense::kernel_mod(ctx, &block, m)?,
            None => dense::kernel(ctx, &block)?,
        };
        for row in kernel.nonempty_rows() {
            ctx.check()?;
            basis.push(Vector::spread(row, |j| part.cols[j]));
        }
    }
    basis.sort_by_cached_key(Vector::lead);
    let (count, mut unknowns) = (basis.len(), transposed(ctx, &basis, a.rows())?);
    drop(basis);
    let moduli = m.map_or(Vec::new(), |m| vec![m.clone(); count]);
    record.extend(ctx, &mut unknowns, count, &moduli)?;
    let entries = entries_of(&unknowns).map(|(j, i, value)| (i, j, value));
    dense_from(ctx, (count, a.rows()), entries)
}

/// The solutions of `x * a = b`, and which exist. The rows of `b` join the equations as passive
/// unknowns, each of which is -1 in its own solution.
pub fn solutions(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<(DenseMatrix, Vec<bool>)> {
    let (rows, count) = (a.rows(), b.rows());
    let mut both = rows_of(ctx, a)?;
    both.append(&mut rows_of(ctx, b)?);
    let equations = transposed(ctx, &both, a.cols())?;
    drop(both);
    let record = Record::new(ctx, equations, (rows, count), Choice::Any)?;
    let mut unknowns = ctx.filled(rows, Vector::default())?;
    let mut solved = ctx.filled(count, true)?;
    for part in record.components(ctx)? {
        let block = record.block(ctx, &part)?.transposed(ctx)?;
        let targets = record.passive(ctx, &part)?.transposed(ctx)?;
        let (x, flags) = dense::solutions(ctx, &block, &targets)?;
        for (i, flag) in flags.into_iter().enumerate() {
            ctx.check()?;
            solved[i] &= flag;
            for (j, &col) in part.cols.iter().enumerate() {
                unknowns[col].push(i, x.row(i).view(j));
            }
        }
    }
    let minus_one = |i| Vector::from_iter([(i, Cow::Owned(Int::from(-1)))]);
    unknowns.extend((0..count).map(minus_one));
    record.extend(ctx, &mut unknowns, count, &[])?;
    let entries = entries_of(&unknowns[..rows]).map(|(j, i, value)| (i, j, value));
    let x = dense_from(ctx, (count, rows), entries.filter(|entry| solved[entry.0]))?;
    Ok((x, solved))
}
