//! Linear systems and inverses over Q and modulo m.

use num_bigint::BigInt;

use crate::context::{Context, with_default_floats};
use crate::error::Result;
use crate::exact;
use crate::matrix::{DenseMatrix, RationalMatrix};
use crate::{bigint, divisors, lifting, modular};

/// The inverse of a square matrix, or `None` if it is singular.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 2, vec![1, 2, 3, 4])?;
/// let inverse = edim::inverse(&edim::Context::default(), &a)?.expect("not singular");
/// assert_eq!(inverse.numerators().get(1, 0), 3.into());
/// assert_eq!(*inverse.denominator(1, 0), 2.into());
/// # Ok::<(), edim::Error>(())
/// ```
pub fn inverse(ctx: &Context, a: &DenseMatrix) -> Result<Option<RationalMatrix>> {
    with_default_floats(|| lifting::inverse(ctx, a))
}

/// The inverse of a square matrix, with entries in `]-m/2, m/2]`, or `None` if there is none.
/// The modulus need not be a prime.
pub fn inverse_mod(ctx: &Context, a: &DenseMatrix, m: &BigInt) -> Result<Option<DenseMatrix>> {
    with_default_floats(|| modular::inverse_mod(ctx, a, &m.into()))
}

/// The lcm of the denominators in the first `rows` rows of the inverse, or `None` if `a` is
/// singular. With all rows, the default, that is the largest elementary divisor.
pub fn exponent(ctx: &Context, a: &DenseMatrix, rows: Option<usize>) -> Result<Option<BigInt>> {
    with_default_floats(|| Ok(divisors::exponent(ctx, a, rows)?.as_ref().map(BigInt::from)))
}

/// The `x` with `x * a = b` for a square `a`, or `None` if `a` is singular.
pub fn solve(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<Option<RationalMatrix>> {
    with_default_floats(|| lifting::solve(ctx, a, b))
}

/// A solution of `x * a = v` for each row `v` of `b`, for any shape and rank. Where there is none,
/// the flag is false and the row is zero.
pub fn solve_any(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
) -> Result<(RationalMatrix, Vec<bool>)> {
    with_default_floats(|| lifting::solve_any(ctx, a, b))
}

/// For each row `v` of `b`, the integral `x` with `x * a = v` and no entry larger in size than
/// `bound`. Where there is none, the flag is false and the row is zero. The rows of `a` must be
/// independent.
pub fn integral_solutions(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
    bound: &BigInt,
) -> Result<(DenseMatrix, Vec<bool>)> {
    with_default_floats(|| lifting::integral_solutions(ctx, a, b, &bound.into()))
}

/// A basis over Q of the rows `x` with `x * a = 0`, as primitive integer rows.
///
/// There is one for each row of `a` that depends on those before it. It has its last nonzero entry
/// there, which is positive, and is zero at all other such rows.
pub fn nullspace(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    with_default_floats(|| lifting::nullspace(ctx, a))
}

/// The columns, counted from 0, that do not depend over Q on those before them.
pub fn independent_columns(ctx: &Context, a: &DenseMatrix) -> Result<Vec<usize>> {
    with_default_floats(|| lifting::independent_columns(ctx, a))
}

/// The reduced echelon form over Q, in the shape of `a`: each nonzero row starts with a 1 that is
/// alone in its column, and zero rows come last.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 2, vec![2, 3, 4, 6])?;
/// let echelon = edim::reduced_echelon(&edim::Context::default(), &a)?;
/// assert_eq!(echelon.numerators().get(0, 1), 3.into());
/// assert_eq!(*echelon.denominator(0, 1), 2.into());
/// # Ok::<(), edim::Error>(())
/// ```
pub fn reduced_echelon(ctx: &Context, a: &DenseMatrix) -> Result<RationalMatrix> {
    with_default_floats(|| lifting::reduced_echelon(ctx, a))
}

/// Up to `steps` digits `x_i` of the solution of `x * a = v`, and the rest `w` with
/// `(x_0 + p x_1 + ...) * a + p^n w = v` for these `n` digits. Stops early once `w` is zero.
///
/// `inverse` is the inverse of `a` modulo `p`. Digits lie in `]-p/2, p/2]`.
pub fn p_adic_digits(
    ctx: &Context,
    a: &DenseMatrix,
    inverse: &DenseMatrix,
    p: &BigInt,
    steps: usize,
    v: &DenseMatrix,
) -> Result<(Vec<DenseMatrix>, DenseMatrix)> {
    with_default_floats(|| lifting::p_adic_digits(ctx, a, inverse, &p.into(), steps, v))
}

/// The fraction `r / s` congruent to `x` modulo `n` with `|r| < k`, `0 < s <= l` and `s` coprime to
/// `n`, as `(r, s)`. It is unique, and found if it exists, provided that `2 k l <= n`.
pub fn rational_from_residue(
    ctx: &Context,
    n: &BigInt,
    k: &BigInt,
    l: &BigInt,
    x: &BigInt,
) -> Result<Option<(BigInt, BigInt)>> {
    with_default_floats(|| {
        let fraction =
            bigint::rational_from_residue(ctx, &n.into(), &k.into(), &l.into(), &x.into())?;
        Ok(fraction.map(|(r, s)| ((&r).into(), (&s).into())))
    })
}

/// The integer part of the product of the Euclidean norms of the nonzero rows.
pub fn hadamard_bound(ctx: &Context, a: &DenseMatrix) -> Result<BigInt> {
    with_default_floats(|| Ok((&exact::hadamard_bound(ctx, a)?).into()))
}
