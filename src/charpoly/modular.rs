//! Both polynomials modulo a prime, from the Krylov spaces of random vectors.

use std::borrow::Cow;

use super::evaluation::{evaluate, traces};
use super::sparse::PRIME_BITS;
use super::square::{PHASE, Square, residues};
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::{ModMatrix, Modulus, sub_product};
use crate::matrix::DenseMatrix;
use crate::modular::{Krylov, RankProfile, rank};
use crate::poly::{Poly, PolyRing, derivative};
use crate::random::Random;

/// Up to this degree, a polynomial is evaluated sooner than the characteristic one is found.
const MAX_SHORT_DEGREE: usize = 8;

impl Square<'_> {
    pub fn charpoly_modulo(&self, ctx: &Context, p: &Int) -> Result<Poly> {
        if let Some(f) = self.cyclic_polynomial(ctx, p)? {
            return Ok(f);
        }
        let space = self.random_space(ctx, p, &mut Random::new(1), None)?;
        self.charpoly_from(ctx, p, &space)
    }

    /// The coefficients over Z from that of `x^first` on, which have at most so many `bits`.
    pub(super) fn coefficients(&self, ctx: &Context, first: usize, bits: u64) -> Result<Poly> {
        let image =
            |a: &Square<'_>, p: &Int| Ok(residues(&a.charpoly_modulo(ctx, p)?[first..]).into());
        let images = |primes: &[u64]| self.images(ctx, primes, &image);
        self.driver(ctx, PHASE).run(ctx, bits, &images, None)
    }

    /// The minimal polynomial, and the characteristic one if that was found on the way. It is found if it
    /// `is_wanted`, unless the minimal one is short.
    pub fn minpoly_modulo(
        &self,
        ctx: &Context,
        p: &Int,
        is_wanted: bool,
    ) -> Result<(Poly, Option<Poly>)> {
        let (mut space, n) = (self.shallow_space(ctx, p)?, self.order());
        if space.is_none()
            && let Some(f) = self.cyclic_polynomial(ctx, p)?
        {
            return Ok((f.clone(), Some(f)));
        }
        let (mut f, mut characteristic, mut random) = (vec![Int::ONE], None, Random::new(1));
        loop {
            let space =
                (space.take()).map_or_else(|| self.random_space(ctx, p, &mut random, None), Ok)?;
            f = PolyRing { ctx, p }.lcm(&f, &space.module.exponent(ctx, p)?)?;
            let is_whole = space.lu.rank() == n;
            if f.len() > n {
                return Ok((f.clone(), Some(f)));
            } else if (is_wanted || !is_whole) && f.len() > MAX_SHORT_DEGREE + 1 {
                let known =
                    characteristic.map_or_else(|| self.charpoly_from(ctx, p, &space), Ok)?;
                characteristic = Some(known);
            }
            if is_whole || self.is_root_of(ctx, p, &f, characteristic.as_deref())? {
                return Ok((f, characteristic));
            }
        }
    }

    /// The sum of `f / (x - root)` over all eigenvalues, for the minimal polynomial `f`.
    pub(super) fn power_sum_numerator(
        &self,
        ctx: &Context,
        p: &Int,
        f: &[Int],
        characteristic: Option<Poly>,
    ) -> Result<Poly> {
        let (ring, degree) = (PolyRing { ctx, p }, f.len() - 1);
        if let Some(g) = characteristic {
            return ring.quotient(&derivative(&g), &ring.quotient(&g, f)?);
        }
        let traces = traces(ctx, &*self.to_dense(ctx)?, p, degree)?;
        let coefficient = |j: usize| {
            f[j + 1..]
                .iter()
                .zip(&traces)
                .map(|(x, y)| x * y)
                .sum::<Int>()
        };
        Ok((0..degree).map(|j| coefficient(j).mod_floor(p)).collect())
    }

    /// Whether a factor `f` of the minimal polynomial is all of it.
    pub(super) fn is_root_of(
        &self,
        ctx: &Context,
        p: &Int,
        f: &[Int],
        characteristic: Option<&[Int]>,
    ) -> Result<bool> {
        let (ring, a) = (PolyRing { ctx, p }, self.to_dense(ctx)?);
        let Some(characteristic) = characteristic.filter(|_| f.len() > MAX_SHORT_DEGREE + 1) else {
            return Ok(evaluate(ctx, f, &a, p)?.is_zero());
        };
        // Where `f` has an irreducible factor as often as the characteristic polynomial, it is right.
        let settled = ring.part_coprime_to(f, &ring.quotient(characteristic, f)?)?;
        let value = evaluate(ctx, &ring.quotient(f, &settled)?, &a, p)?.lift(ctx)?;
        Ok(rank(ctx, &value, p)?.is_ok_and(|rank| rank + 1 == settled.len()))
    }

    /// The polynomial of a subspace times that of the quotient by it, and so on.
    fn charpoly_from(&self, ctx: &Context, p: &Int, space: &Krylov) -> Result<Poly> {
        let (ring, mut random, mut factors) = (PolyRing { ctx, p }, Random::new(2), Vec::new());
        let mut later: Option<(Square<'_>, Krylov)> = None;
        loop {
            let (a, space) = later
                .as_ref()
                .map_or((self, space), |(a, space)| (a, space));
            factors.append(&mut space.module.relative_orders(ctx, p)?);
            if space.lu.rank() == a.order() {
                break;
            }
            let a = Square::Dense(Cow::Owned(quotient(ctx, &*a.to_dense(ctx)?, p, space)?));
            // The orders of random vectors divide each other.
            let degree = factors.last().map(|order| order.len() - 1);
            let space = a.random_space(ctx, p, &mut random, degree)?;
            later = Some((a, space));
        }
        ring.product_of_all(factors)
    }

    /// Both polynomials, if Wiedemann's method is cheap and shows that they are equal.
    fn cyclic_polynomial(&self, ctx: &Context, p: &Int) -> Result<Option<Poly>> {
        let (Self::Sparse(_, a), n) = (self, self.order()) else {
            return Ok(None);
        };
        let nanos = 2.0 * n as f64 * a.step_nanos();
        if p.bits() > PRIME_BITS || nanos > costs::elimination_modulo(ctx, (n, n), p.bits()) {
            return Ok(None);
        }
        let (ring, mut f) = (PolyRing { ctx, p }, vec![Int::ONE]);
        for sequence in a.sequences(ctx, &[p.limb(0)])? {
            f = ring.lcm(&f, &ring.generator(sequence)?)?;
            if f.len() > n {
                return Ok(Some(f));
            }
        }
        Ok(None)
    }
}

/// The action of `a` on the quotient by an invariant subspace.
fn quotient(ctx: &Context, a: &DenseMatrix, p: &Int, space: &Krylov) -> Result<DenseMatrix> {
    let RankProfile { rank, cols, .. } = space.lu.rank_profile();
    let (pivots, others) = cols.split_at(*rank);
    let reduce = |a: &DenseMatrix| ModMatrix::of(ctx, Modulus::new(p.clone(), 1), a);
    let echelon = reduce(&space.lu.reduced_columns(ctx)?)?.all().pack(ctx)?;
    let mut rest = reduce(&a.submatrix(ctx, others, others)?)?;
    let weights = reduce(&a.submatrix(ctx, others, pivots)?)?;
    sub_product(ctx, rest.all_mut(), weights.all(), &echelon)?;
    rest.lift(ctx)
}
