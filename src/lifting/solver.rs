//! Solving with independent rows: by Cramer's rule if they are few, and otherwise by Dixon's
//! lifting.

use super::dixon::Lifter;
use super::many::{Outcome, SAMPLE_ROWS, SAMPLE_WEIGHT_BITS};
use super::{Rhs, Solution};
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::exact::line_order;
use crate::matmul::multiply;
use crate::matrix::{DenseMatrix, Entries};
use crate::modular::{Keep, Pluq};
use crate::multimodular::{Correction, Cramer, Denominator, SizeCheck};
use crate::random::Random;

/// Cramer's rule takes the fourth power of the number of rows, so beyond this it never wins.
const MAX_CRAMER_ROWS: usize = 250;

/// A matrix whose leading square is invertible modulo a prime, prepared for solving.
pub(crate) enum Solver {
    Lifting(Box<Lifter>),
    Direct {
        rule: Cramer,
        square: DenseMatrix,
        other_cols: DenseMatrix,
    },
}

/// Solutions for random right-hand sides, whose denominator is mostly the largest divisor.
pub(crate) struct Sample {
    pub weights: DenseMatrix,
    pub numerators: DenseMatrix,
    pub denominator: Int,
    /// The absolute value of the determinant, where it comes for free.
    pub determinant: Option<Int>,
}

impl Sample {
    /// But for bad luck, a column of `scale` times the inverse is no longer than 2 to this power.
    pub fn inverse_bits(&self, scale: &Int) -> u64 {
        let rounded_up = u64::from(*scale != self.denominator);
        let magnitude = self.numerators.bits() + scale.bits() + rounded_up;
        magnitude.saturating_sub(self.denominator.bits() + SAMPLE_WEIGHT_BITS - 2)
    }
}

/// The rule that is quicker than lifting for `count` right-hand sides, if there is one.
fn direct_rule(ctx: &Context, a: &DenseMatrix, count: usize) -> Result<Option<Cramer>> {
    if a.rows() > MAX_CRAMER_ROWS {
        return Ok(None);
    } else if line_order(ctx, a)?.is_some_and(|order| order.has_few_long_lines) {
        return Ok(Some(Cramer::FractionFree));
    }
    let bits = a.bits();
    let (rule, nanos) = Cramer::cheapest(a.rows(), bits, count);
    let (n, cols) = (a.rows(), a.cols());
    let minor = n as f64 * (bits as f64 + 2.0);
    let checks = count as f64 * ((cols - n) * (n + 1)) as f64 * costs::check_of_entry(minor, bits);
    // Lifting pays for the entries' real lengths, and Cramer's rule for the longest in each row.
    let all_bits: u64 = a.nonempty_rows().map(|row| row.total_bits()).sum();
    let digits = all_bits as f64 / costs::NARROW_PRIME_BITS as f64 + (n * cols) as f64;
    let lifting = costs::lifting(ctx, (n, digits), minor, count);
    Ok((nanos + checks < lifting).then_some(rule))
}

impl Solver {
    /// A solver for about `count` right-hand sides. `None` if the leading square is singular modulo
    /// `prime`.
    pub fn new(ctx: &Context, a: &DenseMatrix, prime: i64, count: usize) -> Result<Option<Self>> {
        match direct_rule(ctx, a, count)? {
            Some(rule) => Self::direct(ctx, a, prime, rule),
            None => Ok(Lifter::new(ctx, a, prime)?.map(Box::new).map(Self::Lifting)),
        }
    }

    pub(super) fn direct(
        ctx: &Context,
        a: &DenseMatrix,
        prime: i64,
        rule: Cramer,
    ) -> Result<Option<Self>> {
        let square = a.columns(ctx, 0..a.rows())?;
        if Pluq::modulo_prime(ctx, &square, prime, Keep::Pivots)?.rank() < a.rows() {
            return Ok(None);
        }
        let other_cols = a.columns(ctx, a.rows()..a.cols())?;
        Ok(Some(Self::Direct {
            rule,
            square,
            other_cols,
        }))
    }

    /// The solutions of `X * A = B`.
    pub fn solve(&self, ctx: &Context, b: Rhs<'_>) -> Result<Solution> {
        match self {
            Self::Lifting(lifter) => lifter.solve_many(ctx, b, true),
            Self::Direct { .. } => self.by_cramer(ctx, b, Denominator::Any)?.cancelled(ctx),
        }
    }

    /// The least common denominator of the solutions, in the memory of a few of them.
    pub fn denominator(&self, ctx: &Context, b: Rhs<'_>) -> Result<Int> {
        Ok(match self {
            Self::Lifting(lifter) => lifter.solve_many(ctx, b, false)?.denominator,
            Self::Direct { .. } => self.solve(ctx, b)?.denominator,
        })
    }

    /// Whether every row of `b` has a solution.
    pub fn spans(&self, ctx: &Context, b: &DenseMatrix) -> Result<bool> {
        let solution = match self {
            Self::Lifting(lifter) => lifter.solve_many(ctx, Rhs::Rows(b), false)?,
            Self::Direct { .. } => self.by_cramer(ctx, Rhs::Rows(b), Denominator::Any)?,
        };
        Ok(!solution.solvable.contains(&false))
    }

    /// For each row of `b` its integral solution, if it has one of at most `bits` bits. Longer ones
    /// may be found too.
    pub(super) fn integral(
        &self,
        ctx: &Context,
        b: &DenseMatrix,
        bits: u64,
    ) -> Result<Vec<Option<Entries>>> {
        let (all, targets) = (ctx.collect(0..b.rows())?, Rhs::Rows(b));
        if let Self::Lifting(lifter) = self {
            let bits = bits.min(lifter.longest_integral_solution(b));
            let outcomes = lifter.lift_scaled(ctx, targets, &all, &Int::ONE, bits, true)?;
            return ctx.collect(outcomes.into_iter().map(Outcome::integral));
        }
        let Solution {
            numerators,
            denominator,
            solvable,
        } = self.by_cramer(ctx, targets, Denominator::Any)?;
        ctx.map(0, all.into_iter(), |i| {
            let quotients = numerators
                .row(i)
                .iter()
                .map(|x| x.exact_quotient(&denominator));
            Ok(quotients
                .collect::<Option<Vec<_>>>()
                .filter(|_| solvable[i])
                .map(Entries::from))
        })
    }

    /// Solves for `count` random right-hand sides. The matrix must be square.
    pub fn sample(&self, ctx: &Context, count: usize) -> Result<Sample> {
        self.sample_like(ctx, count, None)
    }

    /// [`Self::sample`] in half the steps, unless its denominator has much that `other` lacks.
    pub fn sample_like(
        &self,
        ctx: &Context,
        count: usize,
        other: Option<&Sample>,
    ) -> Result<Sample> {
        let n = match self {
            Self::Lifting(lifter) => lifter.rows,
            Self::Direct { square, .. } => square.rows(),
        };
        let (all, mut random) = (ctx.collect(0..n)?, Random::new(count as u64));
        let weights = Rhs::Identity(n).combine(ctx, &mut random, &all, count, n)?;
        let (solution, determinant) = match self {
            Self::Lifting(lifter) => {
                let scaled = other.map(|other| lifter.solve_like(ctx, &weights, other));
                match scaled.transpose()?.flatten() {
                    Some(solution) => (solution, None),
                    None => (lifter.solve_few(ctx, &weights)?.0, None),
                }
            }
            Self::Direct { .. } => {
                let solution =
                    self.by_cramer(ctx, Rhs::Rows(&weights), Denominator::Determinant)?;
                let determinant = solution.denominator.clone();
                (solution.cancelled(ctx)?, Some(determinant))
            }
        };
        let Solution {
            numerators,
            denominator,
            ..
        } = solution;
        Ok(Sample {
            weights,
            numerators,
            denominator,
            determinant,
        })
    }

    /// About how long it took to draw this sample.
    pub fn sample_nanos(&self, ctx: &Context, sample: &Sample) -> f64 {
        let bits = sample.numerators.bits() + sample.denominator.bits();
        match self {
            Self::Lifting(lifter) => {
                (lifter.radix.digits_for(bits) * lifter.step_nanos(ctx, 1)) as f64
            }
            Self::Direct { .. } => 0.0,
        }
    }

    /// About how long [`Self::exponent`] takes for `a`, by this sample of it.
    pub fn exponent_nanos(&self, ctx: &Context, a: &DenseMatrix, sample: &Sample) -> Result<f64> {
        let Self::Lifting(lifter) = self else {
            return Ok(f64::INFINITY);
        };
        let check = self.size_check(ctx, a, sample, (&sample.denominator, &Int::ONE))?;
        let lifting = lifter.inverse_nanos(ctx, sample.numerators.bits());
        Ok(check.map_or(lifting, |check| check.nanos(ctx).min(lifting)))
    }

    /// The largest elementary divisor of `a`, the square matrix that this was made for. An `earlier`
    /// sample of it saves time.
    pub fn exponent(
        mut self,
        ctx: &Context,
        a: &DenseMatrix,
        earlier: Option<&Sample>,
    ) -> Result<Int> {
        if let Self::Lifting(lifter) = &self
            && lifter.rows > 4 * SAMPLE_ROWS
        {
            let sample = self.sample_like(ctx, SAMPLE_ROWS, earlier)?;
            let prime = lifter.radix.base();
            let lifting = lifter.inverse_nanos(ctx, sample.numerators.bits());
            let check = self.size_check(ctx, a, &sample, (&sample.denominator, &Int::ONE))?;
            if let Some(check) = check.filter(|check| check.nanos(ctx) <= lifting) {
                if self.passes(ctx, &check, None)? {
                    return Ok(sample.denominator);
                }
                self = Self::new(ctx, a, prime, a.rows())?.expect("it was invertible before");
            }
        }
        self.denominator(ctx, Rhs::Identity(a.rows()))
    }

    /// A proof by size that starts from the lifter's inverse, for a scale and an order.
    pub fn size_check<'a>(
        &self,
        ctx: &Context,
        a: &'a DenseMatrix,
        sample: &Sample,
        claim: (&Int, &Int),
    ) -> Result<Option<SizeCheck<'a>>> {
        let Self::Lifting(lifter) = self else {
            return Ok(None);
        };
        SizeCheck::new(
            ctx,
            a,
            lifter.radix.base() as u64,
            claim,
            sample.inverse_bits(claim.0),
        )
    }

    /// Runs what [`Self::size_check`] has planned, after freeing all else.
    pub fn passes(
        self,
        ctx: &Context,
        check: &SizeCheck<'_>,
        correction: Option<&Correction>,
    ) -> Result<bool> {
        let Self::Lifting(lifter) = self else {
            unreachable!("only a lifter plans a check");
        };
        check.passes(ctx, lifter.into_inverse(), correction)
    }

    /// The solutions, over a denominator that need not be the least.
    fn by_cramer(&self, ctx: &Context, b: Rhs<'_>, wanted: Denominator) -> Result<Solution> {
        let Self::Direct {
            rule,
            square,
            other_cols,
        } = self
        else {
            unreachable!("the caller has looked");
        };
        let (n, cols) = (square.rows(), square.rows() + other_cols.cols());
        let b = b.all(ctx, cols)?;
        let (denominator, mut numerators) =
            rule.solve(ctx, square, &b.columns(ctx, 0..n)?, wanted)?;
        let mut solvable = ctx.filled(b.rows(), true)?;
        if cols > n {
            let images = multiply(ctx, &numerators, other_cols)?;
            let nanos = (b.rows() * cols).saturating_mul(denominator.limbs().pow(2));
            solvable = ctx.map(nanos, 0..b.rows(), |i| {
                let mut difference = Int::ZERO;
                Ok((n..cols).all(|j| {
                    difference.add_mul(&denominator, &b.row(i).view(j));
                    difference -= &*images.row(i).view(j - n);
                    difference.is_zero()
                }))
            })?;
        }
        if solvable.contains(&false) {
            numerators = numerators.map(ctx, |i, _, x| x * u8::from(solvable[i]))?;
        }
        Ok(Solution {
            numerators,
            denominator,
            solvable,
        })
    }
}

impl Lifter {
    /// The solutions, if they are about as long as those of `other` and nearly have its denominator.
    fn solve_like(
        &self,
        ctx: &Context,
        b: &DenseMatrix,
        other: &Sample,
    ) -> Result<Option<Solution>> {
        /// What a sample may well have lost.
        const SMALL_FACTORS: i64 = 16 * 9 * 5 * 7 * 11 * 13;
        let denominator = &other.denominator * SMALL_FACTORS;
        let (all, bits) = (ctx.collect(0..b.rows())?, other.numerators.bits() + 64);
        let outcomes = self.lift_scaled(ctx, Rhs::Rows(b), &all, &denominator, bits, true)?;
        let Some(rows) = outcomes
            .into_iter()
            .map(Outcome::integral)
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let solution = Solution {
            numerators: DenseMatrix::from_rows(ctx, b.rows(), b.cols(), rows)?,
            denominator,
            solvable: vec![true; b.rows()],
        };
        solution.cancelled(ctx).map(Some)
    }
}
