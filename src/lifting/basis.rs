//! Choosing a prime, and a minor that is invertible modulo it.

use super::{Solution, Solver, Targets};
use crate::bigint::is_small_prime;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::{MAX_BASE, MAX_NARROW_BASE, Radix};
use crate::matrix::DenseMatrix;
use crate::modular::{Profile, profile};

/// Primes that are one factor of the kernel are few, and a determinant may hold them all.
const NARROW_TRIES: usize = 3;

/// The first answer of `attempt`, which returns `None` for a prime that proves unlucky for `a`.
pub(super) fn with_lucky_prime<T>(
    ctx: &Context,
    a: &DenseMatrix,
    mut attempt: impl FnMut(i64) -> Result<Option<T>>,
) -> Result<T> {
    let primes_from = |top: i64| (3..=top).rev().filter(|&n| is_small_prime(n as u32));
    // Lazily, since it reads the whole matrix.
    let wide = std::iter::once_with(|| largest_base(ctx, a)).flat_map(primes_from);
    for prime in primes_from(MAX_NARROW_BASE).take(NARROW_TRIES).chain(wide) {
        if let Some(answer) = attempt(prime)? {
            return Ok(answer);
        }
    }
    Err(Error::argument(
        "A",
        "has minors that are divisible by every prime that lifting can use",
    ))
}

/// The longer the sums of products of digits, the shorter the digits must be.
fn largest_base(ctx: &Context, a: &DenseMatrix) -> i64 {
    let digits = Radix::new(ctx, MAX_NARROW_BASE).digits_for(a.bits());
    let products = a.rows().min(a.cols()).saturating_mul(digits);
    let bases = (0..9).map(|halvings| MAX_BASE >> halvings);
    { bases }
        .find(|&base| products <= Radix::new(ctx, base).max_products() / 2)
        .unwrap_or(MAX_NARROW_BASE)
}

/// Rows and columns of a matrix that are independent modulo a prime, hence over Q, and as many as
/// there are modulo that prime. Over Q there may be more.
pub(crate) struct Basis {
    pub prime: i64,
    profile: Profile,
}

impl Basis {
    pub(super) fn new(ctx: &Context, a: &DenseMatrix, prime: i64) -> Result<Self> {
        Ok(Self {
            prime,
            profile: profile(ctx, a, &prime.into())?.expect("a prime does not split"),
        })
    }

    pub fn rank(&self) -> usize {
        self.profile.rank
    }

    pub fn rows(&self) -> &[usize] {
        &self.profile.rows[..self.rank()]
    }

    pub fn cols(&self) -> &[usize] {
        &self.profile.cols[..self.rank()]
    }

    pub fn other_rows(&self) -> &[usize] {
        &self.profile.rows[self.rank()..]
    }

    pub fn other_cols(&self) -> &[usize] {
        &self.profile.cols[self.rank()..]
    }

    /// The same minor, in the transposed matrix.
    pub(super) fn transposed(&self, ctx: &Context) -> Result<Self> {
        let Profile { rank, rows, cols } = &self.profile;
        Ok(Self {
            prime: self.prime,
            profile: Profile {
                rank: *rank,
                rows: ctx.collect(cols.iter().copied())?,
                cols: ctx.collect(rows.iter().copied())?,
            },
        })
    }

    /// These `rows` of `b` with the minor's columns first, as [`Self::solver`] expects them.
    pub(super) fn arrange(
        &self,
        ctx: &Context,
        b: &DenseMatrix,
        rows: &[usize],
    ) -> Result<DenseMatrix> {
        b.submatrix(ctx, rows, &self.profile.cols)
    }

    /// For the rows of this basis in `a`, and about `count` right-hand sides.
    pub(super) fn solver(&self, ctx: &Context, a: &DenseMatrix, count: usize) -> Result<Solver> {
        let solver = Solver::new(ctx, &self.arrange(ctx, a, self.rows())?, self.prime, count)?;
        Ok(solver.expect("the minor was chosen to be invertible"))
    }

    /// These `rows` of `b` as combinations of the rows of this basis in `a`.
    pub fn express(
        &self,
        ctx: &Context,
        a: &DenseMatrix,
        b: &DenseMatrix,
        rows: &[usize],
    ) -> Result<Solution> {
        if rows.is_empty() {
            return Ok(Solution {
                numerators: DenseMatrix::zero(ctx, 0, self.rank())?,
                denominator: 1.into(),
                solvable: Vec::new(),
            });
        }
        self.solver(ctx, a, rows.len())?
            .solve(ctx, Targets::Rows(&self.arrange(ctx, b, rows)?))
    }
}
