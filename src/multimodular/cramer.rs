//! Small systems by Cramer's rule, which unlike lifting pays nothing to start and needs no
//! reconstruction of fractions.

use super::bounds::minor_bits;
use super::combine::Combiner;
use super::fraction_free;
use super::primes::word_primes;
use super::word_field::Factored;
use crate::bigint::{Int, bytes_for};
use crate::context::{Context, costs};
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
        let fraction_free = costs::fraction_free_solve(n, bits, count);
        let remainders = costs::multimodular_solve(n, bits, count);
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
        let nanos = costs::word_pluq((n, n), [bits, 60], b.rows()) * more.len() as f64;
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
    let (len, nanos) = (b.rows() * n + 1, costs::chinese_remainder(needed as f64));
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
