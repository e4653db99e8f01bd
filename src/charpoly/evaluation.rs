//! A polynomial of a matrix modulo a prime, by the baby and giant steps of Paterson and Stockmeyer,
//! "On the number of nonscalar multiplications necessary to evaluate polynomials" (1973).

use std::borrow::Cow;

use crate::bigint::{Int, Powers, WordDivisor};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{ModMatrix, Modulus, multiply_mod, sub_multiple, sub_product};
use crate::matrix::{DenseMatrix, Entries, Slice};

/// More powers would take more memory than a few times the input.
const MAX_POWERS: usize = 12;

/// About how many products a polynomial of this degree takes.
pub(super) fn products_for(degree: usize) -> usize {
    let stride = stride(degree);
    stride + degree / stride
}

fn stride(degree: usize) -> usize {
    (degree + 1).isqrt().min(MAX_POWERS)
}

/// `f(a)` for a monic `f`.
pub(super) fn evaluate(ctx: &Context, f: &[Int], a: &DenseMatrix, p: &Int) -> Result<ModMatrix> {
    let (n, modulus, stride) = (a.rows(), Modulus::new(p.clone(), 1), stride(f.len() - 1));
    let zero = || ModMatrix::zero(ctx, modulus.clone(), (n, n));
    let unit = |i: usize| Entries::Words((0..=i).map(|j| (i == j).into()).collect());
    let negated = |a: &ModMatrix| a.all().negated(ctx)?.all().pack(ctx);
    let mut powers = vec![ModMatrix::from_fn(ctx, modulus.clone(), (n, n), &unit)?];
    powers.push(ModMatrix::of(ctx, modulus.clone(), a)?);
    let mut step = negated(&powers[1])?;
    for k in 1..stride {
        let mut next = zero()?;
        sub_product(ctx, next.all_mut(), powers[k].all(), &step)?;
        powers.push(next);
    }
    if stride > 1 {
        step = negated(&powers[stride])?;
    }
    // The highest piece may reach the last power, which spares a product.
    let pieces = (f.len() - 1).div_ceil(stride).max(1);
    let (mut value, mut end) = (None::<ModMatrix>, f.len());
    for piece in (0..pieces).rev() {
        let mut next = zero()?;
        for (coefficient, power) in f[piece * stride..end].iter().zip(&powers) {
            sub_multiple(ctx, &mut next, &-coefficient, power)?;
        }
        if let Some(value) = value {
            sub_product(ctx, next.all_mut(), value.all(), &step)?;
        }
        (value, end) = (Some(next), piece * stride);
    }
    Ok(value.expect("there is a piece"))
}

/// Numbers that are congruent to the traces of the first `count` powers of `a`, modulo a word prime.
pub(super) fn traces(ctx: &Context, a: &DenseMatrix, p: &Int, count: usize) -> Result<Vec<Int>> {
    let (n, m) = (a.rows(), WordDivisor::new(p.limb(0)));
    let (mut power, powers) = (Cow::Borrowed(a), Powers::new(m, a.bits().max(64)));
    let (mut traces, columns) = (
        vec![n.into(), (0..n).map(|i| a.entry(i, i)).sum()],
        a.transposed(ctx)?,
    );
    let residues = |row: Slice<'_>| Vec::from_iter((0..n).map(|j| row.residue(j, &powers)));
    for exponent in 2..count {
        if exponent > 2 {
            power = Cow::Owned(multiply_mod(ctx, &power, a, p)?);
        }
        let pairs = power.nonempty_rows().zip(columns.nonempty_rows());
        traces.push(
            pairs
                .map(|(row, col)| m.dot(&residues(row), &residues(col)))
                .sum(),
        );
    }
    Ok(traces)
}
