//! Small systems by Cramer's rule, which unlike lifting pays nothing to start and needs no
//! reconstruction of fractions.

use super::driver::Multimodular;
use super::primes::Primes;
use crate::bigint::{Int, WordDivisor, bytes_for};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::exact;
use crate::float::cramer_bits;
use crate::matrix::DenseMatrix;
use crate::modular::{Keep, Pluq};

/// How the minors are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cramer {
    FractionFree,
    Multimodular,
}

impl Cramer {
    /// The quicker way for `count` right-hand sides and `n` rows of `bits` bits, and about its time.
    pub fn cheapest(n: usize, bits: u64, count: usize) -> (Self, f64) {
        let fraction_free = costs::fraction_free_solve(n, bits, count);
        let multimodular = costs::multimodular_solve(n, bits, count);
        if fraction_free <= multimodular {
            (Self::FractionFree, fraction_free)
        } else {
            (Self::Multimodular, multimodular)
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
            Self::FractionFree => exact::solve(ctx, a, b)?,
            Self::Multimodular => multimodular_solve(ctx, a, b)?,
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

/// The determinant `d` of a nonsingular `a`, and the `x` with `x * a = d * b`.
fn multimodular_solve(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<(Int, Vec<Int>)> {
    let (n, lengths) = (a.rows(), [a.bits().max(b.bits()), costs::WORD_PRIME_BITS]);
    let job = Multimodular {
        phase: "solving modulo primes",
        name: None,
        matrix: a,
        len: b.rows() * n + 1,
        bits: cramer_bits(ctx, a, b)?,
        divisor: &Int::ONE,
        primes: Primes::word(),
        group: 1,
        nanos_per_bit: costs::word_pluq((n, n), lengths, b.rows()) / lengths[1] as f64,
    };
    let mut entries = job.run(ctx, &|a, prime| {
        let lu = Pluq::modulo_prime(ctx, a, prime, Keep::Factors)?;
        if lu.rank() < n {
            return Ok(None);
        }
        let (m, determinant) = (WordDivisor::new(prime), lu.determinant().limb(0));
        let mut residues = ctx.with_capacity(b.rows() * n + 1)?;
        for x in lu.solve(ctx, b)?.nonempty_rows() {
            residues.extend((0..n).map(|j| m.product(x.limb(j, 0), determinant)));
        }
        residues.push(determinant);
        Ok(Some(residues))
    })?;
    Ok((entries.pop().expect("the determinant"), entries))
}
