//! The determinant and the Smith form, which may take their pivots anywhere.

use std::borrow::Cow;

use super::elimination::eliminated_with_transform;
use super::product::product;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Modulus, multiply};
use crate::matrix::{DenseMatrix, Matrix};
use crate::modular::{self, FactorFound, by_coprime_parts, permutation_sign};
use crate::normal_forms::{Found, dense};
use crate::sparse::rows::{rows_of, spread_rows, transposed};
use crate::sparse::{
    Choice, Domain, Obstacle, Part, SparseLu, Summand, Sums, Vector, guessed_kernel, into_chain,
};

/// A dense product does not pay for a component with so few rows.
const FEW_ROWS: usize = 16;

pub fn determinant(ctx: &Context, a: &Matrix) -> Result<Int> {
    let (rows, n) = (rows_of(ctx, a)?, a.rows());
    if guessed_kernel(ctx, &rows, n)?.is_some_and(|(_, nullity)| nullity > 0) {
        return Ok(Int::ZERO);
    }
    let mut lu = SparseLu::new(ctx, Domain::Integers, rows, (n, 0), Choice::Any)?;
    lu.eliminate_primitive_rows(ctx)?;
    lu.eliminate_over_rationals(ctx)?;
    by_components(ctx, (&lu, n), &|part| {
        dense::determinant(ctx, &lu.transposed_block(ctx, part)?)
    })
}

/// The determinant modulo `m >= 2`, in `0..m`.
pub fn determinant_mod(ctx: &Context, a: &Matrix, m: &Int) -> Result<Int> {
    of_rows_modulo(ctx, rows_of(ctx, a)?, m, 0)
}

fn of_rows_modulo(ctx: &Context, rows: Vec<Vector>, m: &Int, depth: usize) -> Result<Int> {
    let n = rows.len();
    let lu = SparseLu::new(ctx, Domain::modulo(m.clone()), rows, (n, 0), Choice::Any)?;
    let of_part = |part: &Part| match lu.obstacle(ctx, part, depth)? {
        None => modular::determinant_mod(ctx, &lu.transposed_block(ctx, part)?, m),
        Some(Obstacle::Content(content)) => {
            let scale = content.pow(part.rows.len());
            if scale.is_multiple_of(m) {
                return Ok(Int::ZERO);
            }
            let rows = lu
                .sparse_block(part)
                .into_iter()
                .map(|row| row.map(|_, x| x / &content));
            Ok(of_rows_modulo(ctx, ctx.collect(rows)?, m, depth + 1)? * scale)
        }
        Some(Obstacle::Factor(factor)) => {
            let modulus = Modulus::new(m.clone(), 1);
            let joined = by_coprime_parts(ctx, &modulus, FactorFound(factor), &mut |m| {
                let value = of_rows_modulo(ctx, lu.sparse_block(part), &m.value, depth + 1)?;
                Ok(Some(DenseMatrix::new(1, 1, vec![value].into())))
            })?;
            Ok(joined.expect("each part has one").entry(0, 0))
        }
    };
    Ok(by_components(ctx, (&lu, n), &of_part)?.mod_floor(m))
}

/// The determinant of the eliminated matrix of order `n`, which is block triangular with its lines in
/// the order of the pivots and then of the components.
fn by_components(
    ctx: &Context,
    (lu, n): (&SparseLu, usize),
    of_part: &dyn Fn(&Part) -> Result<Int>,
) -> Result<Int> {
    let parts = lu.components(ctx)?;
    if parts.iter().any(|part| part.rows.len() != part.cols.len()) {
        return Ok(Int::ZERO);
    }
    let (mut partners, mut factors) = (ctx.filled(n, 0)?, ctx.with_capacity(parts.len())?);
    (lu.pivots.iter()).for_each(|pivot| partners[pivot.row] = pivot.col);
    for part in &parts {
        ctx.check()?;
        (part.rows.iter().zip(&part.cols)).for_each(|(&i, &j)| partners[i] = j);
        factors.push(of_part(part)?);
    }
    let pivots = lu.pivots.iter().map(|pivot| &pivot.value);
    let scaled: Int = pivots.chain(&lu.divisors).chain(&factors).product();
    Ok(scaled / lu.multipliers.iter().product::<Int>() * permutation_sign(partners))
}

/// The Smith form and its transforms: first the pivots, then the divisors of the Schur complement's
/// components, then their kernels.
pub fn smith_with_transforms(ctx: &Context, a: &Matrix) -> Result<[Found; 3]> {
    let (rows, cols) = (a.rows(), a.cols());
    let mut lu = eliminated_with_transform(ctx, a, Choice::Any)?;
    let operations = lu.diagonalise(ctx)?;
    let (mut summands, mut kernels) = (Vec::new(), [Vec::new(), Vec::new()]);
    let mut sums = Sums::new(ctx, rows.max(cols))?;
    for part in lu.components(ctx)? {
        let (orders, left, right) = of_component(ctx, &lu, &part, &mut sums)?;
        let (mut left, mut right) = (left.into_iter(), right.into_iter());
        let vectors = orders.into_iter().zip(left.by_ref().zip(right.by_ref()));
        summands.extend(vectors.map(|(order, (left, right))| Summand { order, left, right }));
        kernels[0].extend(left);
        kernels[1].extend(right);
    }
    let of_pivots = lu.pivots.iter().map(|pivot| Summand {
        order: Int::ONE,
        left: pivot.entries.moved(|j| j.checked_sub(cols)),
        right: Vector::unit(pivot.col),
    });
    let (mut form, mut left, mut right) = (ctx.filled(rows, Vector::default())?, vec![], vec![]);
    for (i, summand) in (of_pivots.chain(into_chain(ctx, summands, &mut sums)?)).enumerate() {
        form[i].push(i, Cow::Owned(summand.order));
        left.push(summand.left);
        right.push(summand.right);
    }
    left.append(&mut kernels[0]);
    right.append(&mut kernels[1]);
    let mut values = transposed(ctx, &right, cols + rows)?;
    drop(right);
    operations.apply(ctx, (&mut values, cols), &[])?;
    lu.extend(ctx, &mut values, cols)?;
    values.truncate(cols);
    Ok([
        Found::Rows(form, cols),
        Found::Rows(left, rows),
        Found::Rows(values, cols),
    ])
}

/// The divisors of a component, its rows of the left transform, and its columns of the right one.
fn of_component(
    ctx: &Context,
    lu: &SparseLu,
    part: &Part,
    sums: &mut Sums,
) -> Result<(Vec<Int>, Vec<Vector>, Vec<Vector>)> {
    let (block, width) = (lu.sparse_block(part), part.cols.len());
    let passive = ctx.collect(block.iter().map(|row| row.moved(|j| j.checked_sub(width))))?;
    let units = || part.cols.iter().map(|&j| Vector::unit(j)).collect();
    if !part.has_entries() {
        return Ok((Vec::new(), passive, units()));
    } else if let ([row], 1) = (&block[..], width) {
        let entry = row.get(0);
        let left = passive[0].map(|_, x| x * entry.signum());
        return Ok((vec![entry.abs()], vec![left], units()));
    }
    let (form, left, right) = dense::smith_with_transforms(ctx, &lu.block(ctx, part)?)?;
    let orders = (0..form.rows().min(width)).map(|i| form.entry(i, i));
    let left = if passive.len() <= FEW_ROWS {
        let rows = rows_of(ctx, &left.into())?.into_iter();
        let product = |row: Vector| sums.minus_product(Vector::default(), &row.negated(), &passive);
        rows.map(product).collect::<Result<_>>()?
    } else {
        let [left, passive] = [left, lu.passive(ctx, part)?].map(Matrix::from);
        match product(ctx, &left, &passive)? {
            Some(rows) => rows,
            None => rows_of(
                ctx,
                &multiply(ctx, &*left.to_dense(ctx)?, &*passive.to_dense(ctx)?)?.into(),
            )?,
        }
    };
    let right = ctx.collect(spread_rows(&right.transposed(ctx)?, &part.cols))?;
    Ok((orders.take_while(|d| !d.is_zero()).collect(), left, right))
}
