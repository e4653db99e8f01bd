//! All elementary divisors of a dense matrix `A`, proven.
//!
//! Take a nonsingular minor `M` of the size of the rank. The torsion of `A` is a subquotient of the
//! cokernel of `M`, so no other primes matter than those of `M`. A few random solves suggest the
//! largest divisor `e` of `M`, and the cheaper of two proofs follows:
//!
//! - `e M^-1` is integral. Then the primes of `e` are all there are.
//! - The determinant of `M` is computed. At the primes outside `det / e` the cokernel is cyclic,
//!   and gcds with other minors tell how much of it belongs to `A`.

use std::borrow::Cow;

use super::chain::Chain;
use super::levels::{Levels, levels, weight};
use super::local::{Limit, Rank, local_levels};
use crate::bigint::{Int, coprime_base, gcd_with_all, part_coprime_to, remove_factor};
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{Basis, Lifter, Solution, proven_basis};
use crate::matrix::DenseMatrix;
use crate::modular::{MAX_NARROW_BASE, Modulus, multiply};
use crate::remainders::{BITS_PER_PRIME, absolute_determinant, cholesky_bits, hadamard_bits};

/// So many solves show the last so many divisors of the minor, at all but the smallest primes.
const SAMPLES: usize = 2;
/// Costs are counted in products of two matrices of the minor's size. A determinant modulo a prime
/// is a third of one, at a lower speed.
const DETERMINANTS_PER_PRODUCT: u64 = 2;
const CHOLESKY_PRODUCTS: u64 = 12;

struct Problem<'a> {
    a: &'a DenseMatrix,
    rank: usize,
    minor: Cow<'a, DenseMatrix>,
    /// `None` if the minor is all of `a`.
    basis: Option<Basis>,
}

pub(super) fn dense_divisors(ctx: &Context, a: &DenseMatrix) -> Result<Chain> {
    let square = if a.rows() == a.cols() {
        Lifter::of_square(ctx, a, MAX_NARROW_BASE)?
    } else {
        None
    };
    let (problem, lifter) = match square {
        Some(lifter) => (
            Problem {
                a,
                rank: a.rows(),
                minor: Cow::Borrowed(a),
                basis: None,
            },
            lifter,
        ),
        None => {
            let basis = proven_basis(ctx, a)?;
            let minor = a.submatrix(ctx, basis.rows(), basis.cols())?;
            let lifter = Lifter::of_square(ctx, &minor, basis.prime)?.expect("an invertible minor");
            (
                Problem {
                    a,
                    rank: basis.rank(),
                    minor: Cow::Owned(minor),
                    basis: Some(basis),
                },
                lifter,
            )
        }
    };
    if problem.rank == 0 {
        return Ok(Chain::new(0));
    }
    let sample = lifter.sample(ctx, SAMPLES)?;
    match problem.determinant_bits_if_cheaper(ctx, &lifter, &sample)? {
        Some(bits) => {
            drop(lifter);
            problem.by_determinant(ctx, &sample, bits)
        }
        None => {
            let exponent = lifter.exponent(ctx, &problem.minor)?;
            problem.by_exponent(ctx, &exponent)
        }
    }
}

fn valuation(n: &Int, base: &Int) -> usize {
    remove_factor(&mut n.clone(), base)
}

impl Problem<'_> {
    /// A bound for the determinant, if that is the cheaper proof.
    fn determinant_bits_if_cheaper(
        &self,
        ctx: &Context,
        lifter: &Lifter,
        sample: &Solution,
    ) -> Result<Option<u64>> {
        let longest_base = coprime_base(ctx, [sample.denominator.clone()])?
            .last()
            .map_or(0, Int::bits);
        let elimination = (longest_base / BITS_PER_PRIME).pow(2)
            * (self.a.rows() * self.a.cols()) as u64
            / (self.rank * self.rank) as u64;
        let by_exponent =
            lifter.products_for_inverse(sample.numerators.bits()) as u64 + elimination / 3;
        let by_determinant = |bits: u64| {
            bits.saturating_sub(sample.denominator.bits())
                / BITS_PER_PRIME
                / DETERMINANTS_PER_PRODUCT
        };
        let mut bits = hadamard_bits(ctx, &self.minor)?;
        // The sharper bound gains at most 20 bits a row.
        let at_best = by_determinant(bits.saturating_sub(20 * self.rank as u64));
        if at_best + 2 * CHOLESKY_PRODUCTS < by_exponent && CHOLESKY_PRODUCTS < by_determinant(bits)
        {
            bits = bits.min(cholesky_bits(ctx, &self.minor)?.unwrap_or(bits));
        }
        Ok((by_determinant(bits) < by_exponent).then_some(bits))
    }

    fn by_exponent(&self, ctx: &Context, exponent: &Int) -> Result<Chain> {
        let mut chain = Chain::new(self.rank);
        chain.multiply_parts(ctx, vec![exponent.clone()], |base| {
            local_levels(
                ctx,
                self.a,
                base,
                Rank::Proven(self.rank),
                Limit::Each(valuation(exponent, base)),
            )
        })?;
        Ok(chain)
    }

    fn by_determinant(&self, ctx: &Context, sample: &Solution, bits: u64) -> Result<Chain> {
        let determinant =
            absolute_determinant(ctx, &self.minor, &self.known_divisor(ctx, sample)?, bits)?;
        // A multiple of the product of the divisors of `a`, exact at the primes outside `doubtful`.
        let mut multiple = determinant.clone();
        let mut doubtful = &determinant / &sample.denominator;
        if let Some(basis) = &self.basis {
            let other_cols = self.a.submatrix(ctx, basis.rows(), basis.other_cols())?;
            multiple /= index_of(ctx, sample, &other_cols)?;
            if !basis.other_rows().is_empty() {
                let lifter = Lifter::of_square(ctx, &self.minor.transposed(ctx)?, basis.prime)?;
                let sample = lifter.expect("an invertible minor").sample(ctx, SAMPLES)?;
                let other_rows = self.a.submatrix(ctx, basis.other_rows(), basis.cols())?;
                multiple /= index_of(ctx, &sample, &other_rows.transposed(ctx)?)?;
                doubtful *= &determinant / sample.denominator;
            }
        }
        let cyclic = part_coprime_to(&multiple, &doubtful);
        let rest = multiple / &cyclic;
        let mut chain = Chain::new(self.rank);
        chain.multiply_last(1, &cyclic);
        let seen = &sample.denominator / part_coprime_to(&sample.denominator, &rest);
        chain.multiply_parts(ctx, vec![rest.clone(), seen], |base| {
            let sum = valuation(&rest, base);
            if self.basis.is_none() {
                // A subgroup of the cokernel that has its whole order is the cokernel.
                let subgroup = sampled_levels(ctx, sample, base)?;
                if subgroup
                    .as_ref()
                    .map_or(true, |levels| weight(levels) == sum)
                {
                    return Ok(subgroup);
                }
            }
            local_levels(ctx, self.a, base, Rank::Proven(self.rank), Limit::Sum(sum))
        })?;
        Ok(chain)
    }

    /// A divisor of the minor's determinant, as large as is cheap: each bit of it saves one of the
    /// Chinese remainders.
    fn known_divisor(&self, ctx: &Context, sample: &Solution) -> Result<Int> {
        let mut chain = Chain::new(self.rank.max(SAMPLES));
        chain.multiply_parts(ctx, vec![sample.denominator.clone()], |base| {
            let subgroup = match sampled_levels(ctx, sample, base)? {
                Ok(levels) => levels,
                split => return Ok(split),
            };
            // A small prime in every sampled divisor is likely to be in many more.
            if subgroup[1..].iter().sum::<usize>() == SAMPLES && base.bits() <= 16 {
                return local_levels(
                    ctx,
                    &self.minor,
                    base,
                    Rank::Proven(self.rank),
                    Limit::Last(usize::MAX),
                );
            }
            Ok(Ok(subgroup))
        })?;
        Ok(chain.product())
    }
}

/// The levels, without the zeroth, of the subgroup of the cokernel that the sample generates.
fn sampled_levels(ctx: &Context, sample: &Solution, base: &Int) -> Result<Levels> {
    let exponent = valuation(&sample.denominator, base);
    if exponent == 0 {
        return Ok(Ok(vec![0]));
    }
    // A pivot of the numerators at level `i` generates a cyclic group of order `base^(exponent - i)`.
    let pivots = levels(
        ctx,
        &sample.numerators,
        Modulus::new(base.clone(), exponent),
    )?;
    Ok(pivots.map(|mut pivots| {
        pivots.resize(exponent + 1, 0);
        pivots.reverse();
        pivots
    }))
}

/// A divisor of the factor by which more columns shrink the gcd of the maximal minors, and all of
/// it at the primes where the sample's denominator has all of the minor's determinant.
///
/// Multiplying by the sample maps the cokernel to (Q/Z)^k, one to one at those primes.
fn index_of(ctx: &Context, sample: &Solution, columns: &DenseMatrix) -> Result<Int> {
    let images = multiply(ctx, &sample.numerators, columns)?;
    let entries = images.nonempty_rows().flat_map(|row| row.iter());
    Ok(&sample.denominator / gcd_with_all(ctx, &sample.denominator, entries)?)
}
