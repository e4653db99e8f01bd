//! Small systems by Cramer's rule, which unlike lifting pays nothing to start and needs no
//! reconstruction of fractions.

use super::bounds::minor_bits;
use super::combine::Combiner;
use super::fraction_free;
use super::primes::{WORD_PRIME_BITS, word_primes};
use super::word_field::Factored;
use crate::bigint::{Int, bytes_for, product_nanos};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// How the minors are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cramer {
    FractionFree,
    Remainders,
}

impl Cramer {
    /// The quicker way for `count` right-hand sides and `n` rows of `bits` bits, and about its time.
    pub fn cheapest(n: usize, bits: u64, count: usize) -> (Self, f64) {
        let minor = n as f64 * (bits as f64 + (n as f64).max(1.0).log2() / 2.0);
        let (size, count) = (n as f64, count as f64);
        let fraction_free = size.powi(3) * product_nanos(minor / 3.0)
            + count * size * size * 2.0 * product_nanos(minor / 1.5);
        let primes = minor / WORD_PRIME_BITS as f64 + 1.0;
        let remainders = primes * prime_nanos(n, bits, count as usize)
            + (count * size + 4.0) * (3.0 * product_nanos(minor) + 100.0 * primes);
        if fraction_free <= remainders {
            (Self::FractionFree, fraction_free)
        } else {
            (Self::Remainders, remainders)
        }
    }

    /// The absolute value `d` of the determinant of a nonsingular `a`, and the `x` with
    /// `x * a = d * b`.
    pub fn solve(
        self,
        ctx: &Context,
        a: &DenseMatrix,
        b: &DenseMatrix,
    ) -> Result<(Int, DenseMatrix)> {
        let (n, longest) = (a.rows(), a.rows() as u64 * (a.bits() + 4) + b.bits());
        let kept = b
            .rows()
            .saturating_add(if self == Self::FractionFree { n } else { 1 });
        ctx.require_memory(
            kept.saturating_mul(2 * n)
                .saturating_mul(bytes_for(longest)),
        )?;
        let (mut determinant, mut entries) = match self {
            Self::FractionFree => fraction_free::solve(ctx, a, b)?,
            Self::Remainders => by_remainders(ctx, a, b)?,
        };
        if determinant.is_negative() {
            entries
                .iter_mut()
                .chain([&mut determinant])
                .for_each(Int::negate);
        }
        Ok((determinant, DenseMatrix::new(b.rows(), n, entries.into())))
    }
}

/// About the time of one word prime.
pub(super) fn prime_nanos(n: usize, bits: u64, count: usize) -> f64 {
    let (n, limbs, count) = (n as f64, (bits / 64) as f64, count as f64);
    let entries = n * (n + count) * (20.0 + 0.5 * limbs) + n * n * (n / 3.0 + count) * 0.5;
    2000.0 + 5.0 * limbs + 250.0 * n + entries
}

/// Whether a small square matrix is singular modulo a prime below 2^60.
pub(crate) fn is_singular_modulo(a: &DenseMatrix, prime: u64) -> bool {
    Factored::new(a, prime, a.bits()).is_none()
}

fn by_remainders(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<(Int, Vec<Int>)> {
    let (n, bits) = (a.rows(), a.bits().max(b.bits()));
    let (mut candidates, needed) = (word_primes(), minor_bits(ctx, a, b)?);
    let (mut primes, mut residues) = (Vec::new(), Vec::<Vec<u64>>::new());
    // Primes that divide the determinant are replaced in the next round.
    while let more @ [_, ..] = &enough_primes(ctx, &mut candidates, &primes, needed)?[..] {
        let nanos = prime_nanos(n, bits, b.rows()) * more.len() as f64;
        let found = ctx.map(
            nanos as usize,
            more.iter().enumerate(),
            |(index, &prime)| {
                ctx.advance_shared("solving modulo primes", index as f64 / more.len() as f64)?;
                let Some(factored) = Factored::new(a, prime, bits) else {
                    return Ok(None);
                };
                let mut entries = ctx.zeroed(b.rows() * n + 1)?;
                for (i, x) in (0..b.rows()).zip(entries.chunks_mut(n.max(1))) {
                    if i % 64 == 63 {
                        ctx.check()?;
                    }
                    factored.solve(b.row(i), &mut x[..n]);
                }
                entries[b.rows() * n] = factored.determinant;
                Ok(Some((prime, entries)))
            },
        )?;
        for (prime, entries) in found.into_iter().flatten() {
            primes.push(prime);
            residues.push(entries);
        }
    }
    let combiner = Combiner::new(ctx, &primes)?;
    let (len, nanos) = (b.rows() * n + 1, 3.0 * product_nanos(needed as f64));
    let mut entries = ctx.map(len.saturating_mul(nanos as usize), 0..len, |k| {
        combiner.combine(ctx, residues.iter().map(|entries| entries[k]))
    })?;
    Ok((entries.pop().expect("the determinant"), entries))
}

/// The next `candidates` that are needed besides `known` to tell apart all integers of `bits` bits.
pub(super) fn enough_primes(
    ctx: &Context,
    candidates: &mut impl Iterator<Item = u64>,
    known: &[u64],
    bits: u64,
) -> Result<Vec<u64>> {
    let log = |prime: &u64| (*prime as f64).log2();
    // One bit for the sign, and a little for the rounding of the logarithms.
    let (mut missing, mut primes) = (
        bits as f64 + 1.1 - known.iter().map(log).sum::<f64>(),
        Vec::new(),
    );
    while missing > 0.0 {
        ctx.check()?;
        primes.push(
            candidates
                .next()
                .expect("more primes than memory holds residues"),
        );
        missing -= log(&primes[primes.len() - 1]);
    }
    Ok(primes)
}
