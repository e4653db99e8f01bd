//! The public functions that take or give big integers, which are num-bigint's here and our own
//! inside.

use num_bigint::BigInt;

use crate::bigint::{self, Int};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix, RationalMatrix, Slice};
use crate::{divisors, lifting, lll, modular, multimodular, normal_forms};

fn import(values: &[BigInt]) -> Vec<Int> {
    values.iter().map(Int::from).collect()
}

fn export(ctx: &Context, values: Vec<Int>) -> Result<Vec<BigInt>> {
    ctx.collect(values.into_iter().map(|value| (&value).into()))
}

impl Matrix {
    /// The number of entries that are not zero.
    pub fn count_nonzero(&self) -> usize {
        match self {
            Self::Dense(dense) => dense.nonempty_rows().map(Slice::count_nonzero).sum(),
            Self::Sparse(sparse) => sparse.positions().len(),
        }
    }

    /// The length in bits of the largest absolute value of an entry.
    pub fn entry_bits(&self) -> u64 {
        match self {
            Self::Dense(dense) => dense.bits(),
            Self::Sparse(sparse) => sparse.values().bits(),
        }
    }
}

impl RationalMatrix {
    /// The integer matrix that is this one times its [`Self::common_denominator`].
    pub fn times_common_denominator(&self, ctx: &Context) -> Result<DenseMatrix> {
        let cofactor = |denominator| ctx.check().map(|()| &self.common_denominator / denominator);
        let cofactors = self.denominators.iter().map(cofactor);
        let cofactors = cofactors.collect::<Result<Vec<Int>>>()?;
        let cols = self.numerators.cols();
        self.numerators.map(ctx, |i, j, numerator| {
            numerator * &cofactors[self.denominator_index[i * cols + j] as usize]
        })
    }
}

/// The nonzero elementary divisors of any matrix, ascending and proven.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 3, vec![2, 4, 4, -6, 6, 12])?.into();
/// let divisors = edim::elementary_divisors(&edim::Context::default(), &a)?;
/// assert_eq!(divisors, [2.into(), 6.into()]);
/// # Ok::<(), edim::Error>(())
/// ```
pub fn elementary_divisors(ctx: &Context, a: &Matrix) -> Result<Vec<BigInt>> {
    export(ctx, divisors::elementary_divisors(ctx, a)?)
}

/// The parts of the `rank` nonzero elementary divisors at the primes that divide `factors`, or
/// `None` if `rank` shows itself wrong.
///
/// The factors need not be prime or coprime. With a multiple of the determinant among them, these
/// are the elementary divisors.
pub fn elementary_divisors_at(
    ctx: &Context,
    a: &Matrix,
    factors: &[BigInt],
    rank: usize,
) -> Result<Option<Vec<BigInt>>> {
    let parts = divisors::elementary_divisors_at(ctx, a, &import(factors), rank)?;
    parts.map(|parts| export(ctx, parts)).transpose()
}

/// `[m1, m2, ...]`, all positive, where `p^i` divides `mi` of the nonzero elementary divisors.
///
/// `rank` is the rank over Q; it is computed if not given. Returns `None` if it shows itself wrong,
/// or if `p^(max_exponent + 1)` divides a nonzero divisor. A rank that is too small may go unnoticed.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 2, vec![2, 4, 6, 20])?.into();
/// let part = edim::p_part(&edim::Context::default(), &a, &2.into(), None, None)?;
/// assert_eq!(part, Some(vec![2, 1, 1])); // the divisors are 2 and 8
/// # Ok::<(), edim::Error>(())
/// ```
pub fn p_part(
    ctx: &Context,
    a: &Matrix,
    p: &BigInt,
    rank: Option<usize>,
    max_exponent: Option<usize>,
) -> Result<Option<Vec<usize>>> {
    divisors::p_part(ctx, a, &p.into(), rank, max_exponent)
}

/// [`p_part`] where divisors that `p^(max_exponent + 1)` divides count as zero.
pub fn truncated_p_part(
    ctx: &Context,
    a: &Matrix,
    p: &BigInt,
    max_exponent: usize,
) -> Result<Vec<usize>> {
    divisors::truncated_p_part(ctx, a, &p.into(), max_exponent)
}

/// The rank modulo `m >= 2`, as `[(m, rank)]`.
///
/// If a pivot shows that `m` is composite, the list has coprime factors of `m` instead, ascending.
/// Each rank holds modulo every prime of its factor.
pub fn rank_mod(ctx: &Context, a: &Matrix, m: &BigInt) -> Result<Vec<(BigInt, usize)>> {
    let ranks = divisors::rank_mod(ctx, a, &m.into())?;
    Ok(ranks.iter().map(|(m, rank)| (m.into(), *rank)).collect())
}

/// The inverse of a square matrix, with entries in `]-m/2, m/2]`, or `None` if there is none.
/// The modulus need not be a prime.
pub fn inverse_mod(ctx: &Context, a: &DenseMatrix, m: &BigInt) -> Result<Option<DenseMatrix>> {
    modular::inverse_mod(ctx, a, &m.into())
}

/// The lcm of the denominators in the first `rows` rows of the inverse, or `None` if `a` is
/// singular. With all rows, the default, that is the largest elementary divisor.
pub fn exponent(ctx: &Context, a: &DenseMatrix, rows: Option<usize>) -> Result<Option<BigInt>> {
    Ok(lifting::exponent(ctx, a, rows)?.as_ref().map(BigInt::from))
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
    lifting::integral_solutions(ctx, a, b, &bound.into())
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
    lifting::p_adic_digits(ctx, a, inverse, &p.into(), steps, v)
}

/// The determinant of a square matrix.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 2, vec![1, 2, 3, 4])?.into();
/// assert_eq!(edim::determinant(&edim::Context::default(), &a)?, (-2).into());
/// # Ok::<(), edim::Error>(())
/// ```
pub fn determinant(ctx: &Context, a: &Matrix) -> Result<BigInt> {
    Ok((&normal_forms::determinant(ctx, a)?).into())
}

/// The Hermite basis of the integer rows `x` with `x * a = 0` modulo any `m >= 1`, without the rows
/// that are zero modulo `m`.
pub fn kernel_mod(ctx: &Context, a: &Matrix, m: &BigInt) -> Result<DenseMatrix> {
    normal_forms::kernel_mod(ctx, a, &m.into())
}

/// The group of all integer rows modulo those of a matrix, as a sum of cyclic groups.
#[derive(Clone, Debug)]
pub struct Cokernel {
    /// The orders of the summands: those above 1, each dividing the next, then a 0 for each
    /// infinite one.
    pub invariants: Vec<BigInt>,
    /// `v * projection` gives the coordinates of `v`, each modulo its invariant.
    pub projection: Matrix,
    /// Row `i` has the `i`-th unit vector for its coordinates.
    pub generators: Matrix,
}

/// The cokernel of any matrix. Its two matrices are sparse if `a` is.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 3, vec![2, 4, 4, -6, 6, 12])?.into();
/// let group = edim::cokernel(&edim::Context::default(), &a)?;
/// assert_eq!(group.invariants, [2.into(), 6.into(), 0.into()]);
/// assert_eq!((group.generators.rows(), group.generators.cols()), (3, 3));
/// # Ok::<(), edim::Error>(())
/// ```
pub fn cokernel(ctx: &Context, a: &Matrix) -> Result<Cokernel> {
    let (invariants, projection, generators) = normal_forms::cokernel(ctx, a)?;
    Ok(Cokernel {
        invariants: export(ctx, invariants)?,
        projection,
        generators,
    })
}

/// A finitely generated abelian group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HomologyGroup {
    /// The number of infinite cyclic summands.
    pub rank: usize,
    /// The invariants above 1, each dividing the next.
    pub torsion: Vec<BigInt>,
}

/// `H_0` to `H_n` of the complex with the maps `d1` to `dn`, where `dk` has a row for each k-cell
/// and a column for each (k-1)-cell.
///
/// ```
/// use edim::{Context, DenseMatrix};
///
/// // The projective plane, with one cell in each degree.
/// let d1 = DenseMatrix::from_words(1, 1, vec![0])?.into();
/// let d2 = DenseMatrix::from_words(1, 1, vec![2])?.into();
/// let groups = edim::homology(&Context::default(), &[&d1, &d2])?;
/// assert_eq!((groups[0].rank, groups[1].rank, groups[2].rank), (1, 0, 0));
/// assert_eq!(groups[1].torsion, [2.into()]);
///
/// let (orders, cycles) = edim::homology_generators(&Context::default(), &[&d1, &d2], 1)?;
/// assert_eq!((orders, cycles.rows()), (vec![2.into()], 1));
/// # Ok::<(), edim::Error>(())
/// ```
pub fn homology(ctx: &Context, boundaries: &[&Matrix]) -> Result<Vec<HomologyGroup>> {
    let groups = crate::homology::homology(ctx, boundaries)?.into_iter();
    let exported = groups.map(|group| {
        Ok(HomologyGroup {
            rank: group.rank,
            torsion: export(ctx, group.torsion)?,
        })
    });
    exported.collect()
}

/// The orders of the cyclic summands of `H_k` in [`homology()`], and a row with a cycle for each.
/// The torsion comes first, then a 0 for each infinite summand.
pub fn homology_generators(
    ctx: &Context,
    boundaries: &[&Matrix],
    k: usize,
) -> Result<(Vec<BigInt>, crate::matrix::SparseMatrix)> {
    let (orders, cycles) = crate::homology::generators(ctx, boundaries, k)?;
    Ok((export(ctx, orders)?, cycles))
}

/// The integer part of the product of the Euclidean norms of the nonzero rows.
pub fn hadamard_bound(ctx: &Context, a: &DenseMatrix) -> Result<BigInt> {
    Ok((&multimodular::hadamard_bound(ctx, a)?).into())
}

/// The nonnegative gcd of `numbers`, and small multipliers that combine them to it.
///
/// ```
/// use edim::{BigInt, Context};
///
/// let numbers = [6, 10, 15].map(BigInt::from);
/// let (gcd, multipliers) = edim::extended_gcd(&Context::default(), &numbers)?;
/// assert_eq!(gcd, 1.into());
/// assert_eq!(multipliers, [1, 1, -1].map(BigInt::from));
/// # Ok::<(), edim::Error>(())
/// ```
pub fn extended_gcd(ctx: &Context, numbers: &[BigInt]) -> Result<(BigInt, Vec<BigInt>)> {
    let (gcd, multipliers) = lll::extended_gcd(ctx, &import(numbers))?;
    Ok(((&gcd).into(), export(ctx, multipliers)?))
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
    let fraction = bigint::rational_from_residue(ctx, &n.into(), &k.into(), &l.into(), &x.into())?;
    Ok(fraction.map(|(r, s)| ((&r).into(), (&s).into())))
}
