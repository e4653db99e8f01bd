//! The characteristic polynomial over Z from recurrences modulo primes, if those are almost all of it.
//!
//! The least recurrence of the numbers `v A^i u` divides the polynomial. A cofactor of degree `r` follows
//! from the `r` highest coefficients, which are short, so that a few eliminations find them.

use super::bounds::row_norm;
use super::giant_steps::GiantSteps;
use super::minimal::{degree_so_far, minimal_image};
use super::repeats::Repeats;
use super::sparse::{LANES, PRIME_BITS};
use super::square::{PHASE, Square, residues};
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::STRIP_MODULI;
use crate::matrix::DenseMatrix;
use crate::multimodular::{Images, Multimodular, Primes};
use crate::poly::{Poly, PolyRing};

/// The sequences for a group of primes.
type Sequences<'a> = &'a (dyn Fn(&[u64]) -> Result<Vec<Vec<Int>>> + Sync);

/// The search for the characteristic polynomial without its `repeats`.
pub(super) struct Wiedemann<'a> {
    pub a: &'a Square<'a>,
    /// No coefficient is longer.
    pub bits: u64,
    repeats: Repeats,
    /// The degree of the polynomial, and the one that recurrences seem to have.
    order: usize,
    degree: usize,
}

impl<'a> Wiedemann<'a> {
    /// The `bits` must bound the product of `1 + |t|` over all eigenvalues, and so every monic factor.
    pub fn new(a: &'a Square<'a>, bits: u64) -> Self {
        Self {
            a,
            bits,
            repeats: Repeats::default(),
            order: a.order(),
            degree: a.order(),
        }
    }

    /// The search for a factor with `count` roots fewer.
    fn reduced_by(&self, count: usize) -> Self {
        let order = self.order.saturating_sub(count).max(self.degree);
        let bits = order as u64 * (row_norm(self.a) + 1u32).bits();
        Self {
            order,
            degree: self.degree,
            ..Self::new(self.a, bits.min(self.bits))
        }
    }

    /// Expects recurrences like `f` modulo its prime. If those are too short, it leaves out repeated
    /// eigenvalues, provided that it then takes at most so many `nanos`. Tells whether it did.
    pub fn adapt(&mut self, ctx: &Context, f: (&[u64], u64), nanos: f64) -> Result<bool> {
        self.degree = f.0.len() - 1;
        if self.suits() {
            return Ok(false);
        }
        let is_enough = |count| {
            let rest = self.reduced_by(count);
            rest.suits() && rest.nanos(ctx) < nanos
        };
        let repeats = Repeats::of(ctx, self.a, f, &is_enough)?;
        let is_adapted = repeats.degree() > 0;
        if is_adapted {
            *self = self.reduced_by(repeats.degree());
            self.repeats = repeats;
        }
        Ok(is_adapted)
    }

    fn giant_steps(&self, ctx: &Context, a: &DenseMatrix) -> (costs::Stride, f64) {
        costs::giant_steps(ctx, (a.rows(), a.bits()), (self.order, self.bits))
    }

    /// About the time, if the recurrences have full degree.
    pub fn nanos(&self, ctx: &Context) -> f64 {
        match self.a {
            Square::Dense(a) => self.giant_steps(ctx, a).1,
            Square::Sparse(_, a) => {
                let passes = self.bits.div_ceil(LANES as u64 * PRIME_BITS);
                2.0 * self.a.order() as f64 * a.step_nanos() * passes as f64
            }
        }
    }

    /// Whether the recurrences leave eliminations less than a third of their work.
    pub fn suits(&self) -> bool {
        self.degree == self.order || 3 * self.highest_bits(self.order - self.degree) < self.bits
    }

    /// The coefficient `r` places below the leading one is a sum of at most `n^r` products of `r`
    /// eigenvalues.
    pub(super) fn highest_bits(&self, r: usize) -> u64 {
        r as u64 * (row_norm(self.a) * self.a.order()).bits()
    }

    /// The characteristic polynomial, unless the first recurrences are too short.
    pub fn run(&mut self, ctx: &Context) -> Result<Option<Poly>> {
        let (per_bit, order) = (self.nanos(ctx) / self.bits as f64, self.order);
        let job = |range| Multimodular::new(PHASE, Primes::descending(range), per_bit);
        match self.a {
            Square::Dense(a) => {
                let stride = self.giant_steps(ctx, a).0;
                let (steps, mut job) = (GiantSteps::new(ctx, a, stride)?, job(STRIP_MODULI));
                job.bytes = 4 * a.rows().pow(2);
                let one = |&p: &u64| steps.sequence(ctx, p, 2 * order);
                self.combine(ctx, job, &|primes| primes.iter().map(one).collect())
            }
            Square::Sparse(_, a) => {
                let mut job = job(3..=(1 << PRIME_BITS) - 1);
                job.group = LANES;
                self.combine(ctx, job, &|primes| Ok(a.sequences(ctx, primes)?.into()))
            }
        }
    }

    fn combine(
        &mut self,
        ctx: &Context,
        mut job: Multimodular<'_>,
        sequences: Sequences<'_>,
    ) -> Result<Option<Poly>> {
        let (n, order) = (self.a.order(), self.order);
        let images =
            |primes: &[u64], finish: &dyn Fn(PolyRing<'_>, Poly) -> Result<Option<Poly>>| {
                let image = |(&prime, sequence): (&u64, _)| {
                    let ring = PolyRing {
                        ctx,
                        p: &prime.into(),
                    };
                    let f = finish(ring, ring.generator(sequence)?)?;
                    Ok(f.map(|f| minimal_image(f.len() - 1, residues(&f))))
                };
                primes.iter().zip(sequences(primes)?).map(image).collect()
            };
        job.extend(ctx, &|primes| images(primes, &|_, f| Ok(Some(f))), 0)?;
        let (degree, mut highest) = (degree_so_far(&job), Poly::new());
        self.degree = degree;
        if self.repeats.degree() == 0 && self.adapt(ctx, job.images.first(), f64::INFINITY)? {
            return self.run(ctx);
        } else if !self.suits() {
            return Ok(None);
        } else if degree < order {
            job.images = Images::default();
            let r = order - degree;
            let known = self.a.coefficients(ctx, n - r, self.highest_bits(r))?;
            highest.resize(degree, Int::ZERO);
            highest.extend(self.repeats.divide(ctx, known)?);
        }
        let complete = |ring: PolyRing<'_>, f: Poly| match f.len() - 1 {
            found if found == order => Ok(Some(f)),
            found if found < degree => Ok(None),
            // The lower coefficients would only change the remainder.
            _ => ring.product(&ring.quotient(&highest, &f)?, &f).map(Some),
        };
        let f = job.run(ctx, self.bits, &|primes| images(primes, &complete), None)?;
        self.repeats.times(ctx, f).map(Some)
    }
}
