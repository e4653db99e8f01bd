//! A cyclotomic field, its integral basis, and its embeddings modulo a prime.

use std::iter::successors;

use num_integer::Integer;

use crate::bigint::{Int, WordDivisor, invert_word};
use crate::context::{Context, costs};
use crate::error::{Error, Result};
use crate::matmul::multiply_mod;
use crate::matrix::{DenseMatrix, Entries};
use crate::multimodular::{Multimodular, Primes};

/// The tables for one prime take the square of this.
const MAX_CONDUCTOR: usize = 1 << 14;
/// Residues of this length take three products of the microkernel, and enough such primes split.
const SHORT_PRIME_BITS: u64 = 24;

pub(crate) struct Field {
    pub conductor: usize,
    /// Each prime of the conductor, and the exponents that its relation takes out of the basis.
    relations: Vec<(usize, Vec<usize>)>,
    /// The exponents of Zumbroich's basis, which is GAP's; see Breuer, "Integral bases for subfields of
    /// cyclotomic fields" (1997).
    basis: Vec<usize>,
}

/// The maps to Z/p, one for each primitive root of unity there.
pub(super) struct Embeddings<'a> {
    field: &'a Field,
    pub prime: Int,
    pub m: WordDivisor,
    /// The powers of one such root.
    powers: Vec<u64>,
}

impl Field {
    pub fn new(n: usize) -> Result<Self> {
        if !(1..=MAX_CONDUCTOR).contains(&n) {
            return Err(Error::argument(
                "conductor",
                format!("must be from 1 to {MAX_CONDUCTOR}"),
            ));
        }
        let (mut rest, mut relations, mut is_basic) = (n, Vec::new(), vec![true; n]);
        for p in 2..=n {
            let mut q = 1;
            while rest.is_multiple_of(p) {
                (rest, q) = (rest / p, q * p);
            }
            if q > 1 {
                let first = if p == 2 { q / 2 } else { q - (q / p - 1) / 2 };
                let parts = (first..first + q / p).map(|part| part * (n / q));
                let exponents = parts.flat_map(|part| (0..n / q).map(move |k| (part + k * q) % n));
                let exponents = Vec::from_iter(exponents);
                exponents.iter().for_each(|&e| is_basic[e] = false);
                relations.push((p, exponents));
            }
        }
        Ok(Self {
            conductor: n,
            relations,
            basis: (0..n).filter(|&e| is_basic[e]).collect(),
        })
    }

    pub(super) fn degree(&self) -> usize {
        self.basis.len()
    }

    /// A coefficient has at most so many bits more than the largest conjugate. The inverse Fourier
    /// transform gives coefficients that are no larger, and each relation subtracts one from another.
    pub(super) fn spread_bits(&self) -> u64 {
        self.relations.len() as u64
    }

    /// Entries with a coefficient for each power, from entries with one for each element of the basis.
    pub(super) fn spread(&self, ctx: &Context, coefficients: Vec<Int>) -> Result<Entries> {
        if self.conductor == 1 {
            return Ok(coefficients.into());
        }
        let mut all = ctx.filled(
            coefficients.len() / self.degree() * self.conductor,
            Int::ZERO,
        )?;
        let places = all.chunks_mut(self.conductor);
        let mut coefficients = coefficients.into_iter();
        for entry in places {
            (self.basis.iter().zip(&mut coefficients)).for_each(|(&e, x)| entry[e] = x);
        }
        Ok(all.into())
    }

    /// A driver with the primes that give the most bits a second, by the `nanos` of one embedding
    /// modulo a prime of some length.
    pub(super) fn driver(
        &self,
        phase: &'static str,
        nanos: &dyn Fn(u64) -> f64,
    ) -> Multimodular<'static> {
        let is_rational = self.conductor == 1;
        let short = if is_rational {
            costs::NARROW_PRIME_BITS
        } else {
            SHORT_PRIME_BITS
        };
        let per_bit = |bits| self.degree() as f64 * nanos(bits) / bits as f64;
        let [in_words, in_kernel] = [costs::WORD_PRIME_BITS, short].map(per_bit);
        let primes = match (is_rational, in_words < in_kernel) {
            (true, true) => Primes::word(),
            (true, false) => Primes::microkernel(),
            (false, true) => Primes::split(self.conductor as u64, 1 << costs::WORD_PRIME_BITS),
            (false, false) => Primes::split(self.conductor as u64, 1 << short),
        };
        Multimodular::new(phase, primes, in_words.min(in_kernel))
    }

    /// Needs a prime that is 1 modulo the conductor.
    pub(super) fn modulo(&self, prime: u64) -> Embeddings<'_> {
        let (m, n) = (WordDivisor::new(prime), self.conductor as u64);
        let is_primitive =
            |&root: &u64| (self.relations.iter()).all(|&(p, _)| m.power(root, n / p as u64) != 1);
        let mut roots = (1..prime).map(|x| m.power(x, (prime - 1) / n));
        let root = roots.find(is_primitive).expect("the units are cyclic");
        let powers = successors(Some(1), |&x| Some(m.product(x, root)));
        Embeddings {
            field: self,
            prime: prime.into(),
            m,
            powers: powers.take(self.conductor).collect(),
        }
    }

    fn units(&self) -> impl Iterator<Item = usize> {
        (0..self.conductor).filter(|k| k.gcd(&self.conductor) == 1)
    }
}

impl Embeddings<'_> {
    /// A row of images for each embedding. Each row of `planes` has the coefficients of one exponent.
    pub fn evaluate(
        &self,
        ctx: &Context,
        exponents: &[usize],
        planes: &DenseMatrix,
    ) -> Result<DenseMatrix> {
        let (field, n) = (self.field, self.field.conductor);
        let mut words = ctx.with_capacity(field.degree() * exponents.len())?;
        for k in field.units() {
            words.extend(exponents.iter().map(|e| self.powers[k * e % n] as i64));
        }
        let table = DenseMatrix::new(field.degree(), exponents.len(), Entries::Words(words));
        multiply_mod(ctx, &table, planes, &self.prime)
    }

    /// The coefficients in the basis, entry after entry, from a row of `images` for each embedding.
    pub fn interpolate(&self, ctx: &Context, images: Vec<Entries>) -> Result<Vec<u64>> {
        let (field, n, p) = (self.field, self.field.conductor, self.m.value() as i64);
        let (degree, len) = (field.degree(), images[0].len());
        let mut images = DenseMatrix::from_rows(ctx, degree, len, images)?;
        if n > 1 && len > 0 {
            let scale = invert_word(n as i64, p).expect("the prime splits") as u64;
            let scaled =
                Vec::from_iter(self.powers.iter().map(|&x| self.m.product(x, scale) as i64));
            let mut words = ctx.with_capacity(degree * degree)?;
            for k in field.units() {
                // This number has the image 1 under one embedding, and 0 under the others.
                let mut idempotent = Vec::from_iter((0..n).map(|e| scaled[(n - k) * e % n]));
                for (q, exponents) in &field.relations {
                    for (&e, step) in exponents
                        .iter()
                        .flat_map(|e| (1..*q).map(move |step| (e, step)))
                    {
                        let place = (e + step * (n / q)) % n;
                        idempotent[place] -= idempotent[e];
                        idempotent[place] += if idempotent[place] < 0 { p } else { 0 };
                    }
                }
                words.extend(field.basis.iter().map(|&e| idempotent[e]));
            }
            let table = DenseMatrix::new(degree, degree, Entries::Words(words)).transposed(ctx)?;
            images = multiply_mod(ctx, &table, &images, &self.prime)?.transposed(ctx)?;
        }
        match images.into_entries(ctx)? {
            Entries::Words(words) => Ok(bytemuck::cast_vec(words)),
            Entries::Big(_) => unreachable!("residues are words"),
        }
    }
}
