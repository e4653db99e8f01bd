//! Determinants, products and linear systems modulo any m, and the echelon form modulo a prime.
//!
//! The modulus is never factored. It is treated as a power of a prime until a pivot shows a factor,
//! and then the work starts again for coprime parts.

use super::elimination::{Goal, eliminate};
use super::outcome::RankProfile;
use super::parts::by_coprime_parts;
use super::pluq::{Keep, Pluq, permutation_sign};
use crate::bigint::{Int, gcd_with_all, is_prime, valuation};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::{ModMatrix, Modulus, multiply_mod};
use crate::matrix::assembly::{interleaved, modulo, with_columns};
use crate::matrix::{DenseMatrix, Entries};

/// `m` as a modulus, or `None` if it is 1 and everything is zero.
fn checked(m: &Int) -> Result<Option<Modulus>> {
    match m.is_positive() {
        true => Ok((!m.is_one()).then(|| Modulus::new(m.clone(), 1))),
        false => Err(Error::argument("m", "must be at least 1")),
    }
}

pub(crate) fn require_prime(ctx: &Context, p: &Int) -> Result<()> {
    match is_prime(ctx, p)? {
        true => Ok(()),
        false => Err(Error::argument("p", "must be a prime")),
    }
}

/// `a * b`, with entries in `0..m`.
pub(crate) fn product_mod(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
    m: &Int,
) -> Result<DenseMatrix> {
    // A host's empty list of rows has no width to compare.
    if a.rows() > 0 && b.rows() != a.cols() {
        let problem = format!("must have {} rows, not {}", a.cols(), b.rows());
        return Err(Error::argument("B", problem));
    }
    match checked(m)? {
        Some(_) if a.rows().min(a.cols()).min(b.cols()) > 0 => multiply_mod(ctx, a, b, m),
        _ => DenseMatrix::zero(ctx, a.rows(), b.cols()),
    }
}

/// The determinant, in `0..m`.
pub(crate) fn determinant_mod(ctx: &Context, a: &DenseMatrix, m: &Int) -> Result<Int> {
    a.require_square("A")?;
    checked(m)?.map_or(Ok(Int::ZERO), |modulus| determinant_at(ctx, a, modulus))
}

fn determinant_at(ctx: &Context, a: &DenseMatrix, modulus: Modulus) -> Result<Int> {
    let found = match modulus.exponent {
        1 => Pluq::of(ctx, a, modulus.clone(), Keep::Pivots)?.map(|lu| lu.determinant()),
        _ => local_determinant(ctx, a, &modulus)?,
    };
    found.or_else(|factor| {
        let joined = by_coprime_parts(ctx, &modulus, factor, &mut |part| {
            let value = determinant_at(ctx, a, part)?;
            Ok(Some(DenseMatrix::new(1, 1, vec![value].into())))
        })?;
        Ok(joined.expect("each part has one").entry(0, 0))
    })
}

/// Unit pivots leave a Schur complement that the base divides, in each of its rows.
fn local_determinant(
    ctx: &Context,
    a: &DenseMatrix,
    modulus: &Modulus,
) -> Result<super::OrFactor<Int>> {
    let (mut product, mut rest) = (Int::ONE, ModMatrix::of(ctx, modulus.clone(), a)?);
    loop {
        let echelon = match eliminate(ctx, &mut rest, Goal::Complement)? {
            Ok((echelon, _)) => echelon,
            Err(factor) => return Ok(Err(factor)),
        };
        let RankProfile { rank, rows, cols } = echelon.profile;
        let (others, now) = (rows[rank..].to_vec(), rest.modulus().clone());
        if others.len() >= now.exponent {
            return Ok(Ok(Int::ZERO));
        }
        product *= now.base.pow(others.len()) * (permutation_sign(rows) * permutation_sign(cols));
        for pivot in &echelon.pivots {
            product = product * pivot % &modulus.value;
        }
        if others.is_empty() {
            return Ok(Ok(product.mod_floor(&modulus.value)));
        }
        let lower = Modulus::new(now.base.clone(), now.exponent - others.len());
        rest = ModMatrix::of(
            ctx,
            lower,
            &rest.divided(ctx, now, &others, rank)?.lift(ctx)?,
        )?;
    }
}

/// For each row `v` of `b`, an `x` with `x * a = v` and entries in `0..m`. Where there is none, the flag
/// is false and the row is zero.
pub(crate) fn solve_mod(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
    m: &Int,
) -> Result<(DenseMatrix, Vec<bool>)> {
    if a.rows() > 0 {
        b.require_cols("B", a.cols())?;
    }
    let (modulus, mut solved) = (checked(m)?, ctx.filled(b.rows(), true)?);
    let Some(modulus) = modulus.filter(|_| b.rows().min(b.cols()) > 0) else {
        return Ok((DenseMatrix::zero(ctx, b.rows(), a.rows())?, solved));
    };
    let none = DenseMatrix::zero(ctx, 0, b.cols())?;
    let a = if a.rows() == 0 { &none } else { a };
    let mut x = solve_at(ctx, [a, b], modulus, &mut solved)?;
    if solved.contains(&false) {
        x = x.map(ctx, |i, _, x| x * u8::from(solved[i]))?;
    }
    Ok((x, solved))
}

/// Clears the flags of the rows that have no solution, whose entries then mean nothing.
fn solve_at(
    ctx: &Context,
    [a, b]: [&DenseMatrix; 2],
    modulus: Modulus,
    solved: &mut [bool],
) -> Result<DenseMatrix> {
    let lu = match Pluq::of(ctx, a, modulus.clone(), Keep::Factors)? {
        Ok(lu) => lu,
        Err(factor) => {
            let mut solve = |part| solve_at(ctx, [a, b], part, solved).map(Some);
            let joined = by_coprime_parts(ctx, &modulus, factor, &mut solve)?;
            return Ok(joined.expect("each part has some"));
        }
    };
    let (RankProfile { rank, rows, cols }, m) = (lu.rank_profile(), &modulus.value);
    let ((pivot_rows, other_rows), other_cols) = (rows.split_at(*rank), &cols[*rank..]);
    let (shape, x) = ((b.rows(), a.rows()), lu.solve(ctx, b)?);
    if other_cols.is_empty() {
        return interleaved(ctx, shape, [(x, pivot_rows)]);
    }
    let minus_product = |c: DenseMatrix, a: &DenseMatrix, b: &DenseMatrix| {
        let product = product_mod(ctx, a, b, m)?;
        modulo(ctx, c.map(ctx, |i, j, x| x - product.entry(i, j))?, |_| m)
    };
    // What a combination of the pivot rows leaves of some rows, in the other columns.
    let beside_minor = a.submatrix(ctx, pivot_rows, other_cols)?;
    let left_over = |c: &DenseMatrix, weights: &DenseMatrix| {
        let c = c.submatrix(ctx, &ctx.collect(0..c.rows())?, other_cols)?;
        minus_product(c, weights, &beside_minor)
    };
    // Modulo the base itself, the other rows add nothing.
    let other_rows = &other_rows[..if modulus.exponent > 1 {
        other_rows.len()
    } else {
        0
    }];
    let others = a.select_rows(ctx, other_rows)?;
    let weights = lu.solve(ctx, &others)?;
    let (complement, residual) = (left_over(&others, &weights)?, left_over(b, &x)?);
    let entries = complement.nonempty_rows().flat_map(|row| row.iter());
    let shared = valuation(&gcd_with_all(ctx, m, entries)?, &modulus.base);
    let divisor = modulus.base.pow(shared);
    for (flag, row) in solved.iter_mut().zip(residual.nonempty_rows()) {
        *flag &= row.iter().all(|x| x.is_multiple_of(&divisor));
    }
    if shared == modulus.exponent {
        return interleaved(ctx, shape, [(x, pivot_rows)]);
    }
    let divided = |c: DenseMatrix| c.map(ctx, |_, _, x| x / &divisor);
    let lower = Modulus::new(modulus.base.clone(), modulus.exponent - shared);
    let y = solve_at(
        ctx,
        [&divided(complement)?, &divided(residual)?],
        lower,
        solved,
    )?;
    let x = minus_product(x, &y, &weights)?;
    interleaved(ctx, shape, [(x, pivot_rows), (y, other_rows)])
}

/// The nonzero rows of the reduced echelon form, with entries in `0..p`.
pub(crate) fn echelon_mod(ctx: &Context, a: &DenseMatrix, p: &Int) -> Result<DenseMatrix> {
    require_prime(ctx, p)?;
    if a.rows().min(a.cols()) == 0 {
        return Ok(DenseMatrix::new(0, a.cols(), Entries::default()));
    }
    let columns = a.transposed(ctx)?;
    let lu = Pluq::modulo_prime(ctx, &columns, p.clone(), Keep::Factors)?;
    let (rank, order) = (lu.rank(), &lu.rank_profile().rows);
    let (pivots, others) = order.split_at(rank);
    let weights = lu.solve(ctx, &columns.select_rows(ctx, others)?)?;
    with_columns(
        ctx,
        unit_rows(ctx, pivots, a.cols())?,
        [(weights.transposed(ctx)?, others)],
    )
}

/// The reduced echelon basis of the rows `x` with `x * a = 0` modulo a prime, for a matrix with entries.
pub(crate) fn kernel_modulo_prime(ctx: &Context, a: &DenseMatrix, p: &Int) -> Result<DenseMatrix> {
    // Taken from the last row up, each dependent row is a combination of later ones.
    let upwards = ctx.collect((0..a.rows()).rev())?;
    let lu = Pluq::modulo_prime(
        ctx,
        &a.select_rows(ctx, &upwards)?,
        p.clone(),
        Keep::Factors,
    )?;
    let mut rows = ctx.collect(lu.rank_profile().rows.iter().map(|&i| upwards[i]))?;
    let (independent, dependent) = rows.split_at_mut(lu.rank());
    dependent.reverse();
    let weights = lu.solve(ctx, &a.select_rows(ctx, dependent)?)?;
    let negated = weights.map(ctx, |_, _, x| if x.is_zero() { x } else { p - x })?;
    with_columns(
        ctx,
        unit_rows(ctx, dependent, a.rows())?,
        [(negated, &*independent)],
    )
}

/// The rows of an identity matrix with `cols` columns, at these places.
fn unit_rows(ctx: &Context, places: &[usize], cols: usize) -> Result<DenseMatrix> {
    let mut words = ctx.zeroed(places.len().saturating_mul(cols))?;
    (places.iter().enumerate()).for_each(|(i, j)| words[i * cols + j] = 1);
    Ok(DenseMatrix::new(places.len(), cols, Entries::Words(words)))
}
