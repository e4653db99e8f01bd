//! The determinant, of which a large divisor is known, by Chinese remainders.

use std::hash::Hasher;

use super::combine::Combiner;
use super::cramer::enough_primes;
use super::primes::{GROUP, kernel_primes, shortened, word_primes};
use super::word_field::Factored;
use crate::bigint::{Int, WordDivisor, invert_word, residue};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::modular::determinant;

/// The absolute value of the determinant, which `divisor` divides and which has at most `bits` bits.
pub(crate) fn absolute_determinant(
    ctx: &Context,
    a: &DenseMatrix,
    divisor: &Int,
    bits: u64,
) -> Result<Int> {
    let entry_bits = a.bits();
    let [by_words, by_kernel] = costs::determinant_bit(ctx, a.rows(), entry_bits);
    let (in_words, nanos) = (by_words < by_kernel, by_words.min(by_kernel));
    let candidates: Box<dyn Iterator<Item = u64>> = match in_words {
        true => Box::new(word_primes()),
        false => Box::new(kernel_primes()),
    };
    let mut coprime = candidates.filter(|&prime| residue(divisor, prime) != 0);
    let unknown = quotient_bits(bits, divisor);
    let primes = enough_primes(ctx, &mut coprime, &[], unknown)?;
    let group = if in_words || entry_bits < 64 {
        1
    } else {
        GROUP
    };
    let description = |hasher: &mut dyn Hasher| {
        hasher.write(b"determinant");
        a.describe(hasher);
        hasher.write(bytemuck::cast_slice(&primes));
        hasher.write_usize(group);
    };
    let groups: Vec<_> = primes.chunks(group).collect();
    let residues: Vec<Vec<u64>> = ctx.share(
        (nanos * unknown as f64) as usize,
        Some(&description),
        groups.len(),
        |index| {
            let group = groups[index];
            let part = (index, primes.len().div_ceil(group.len()));
            ctx.as_part("finding the determinant", part, || {
                if in_words {
                    return Ok(vec![
                        Factored::new(a, group[0], entry_bits).map_or(0, |lu| lu.determinant),
                    ]);
                }
                let a = shortened(ctx, a, group)?;
                group
                    .iter()
                    .map(|&prime| Ok(determinant(ctx, &a, prime as i64)?.limb(0)))
                    .collect()
            })
        },
    )?;
    let quotients = primes
        .iter()
        .zip(residues.into_iter().flatten())
        .map(|(&prime, value)| {
            let inverse = invert_word(residue(divisor, prime) as i64, prime as i64);
            WordDivisor::new(prime).product(value, inverse.expect("coprime") as u64)
        });
    Ok(Combiner::new(ctx, &primes)?.combine(ctx, quotients)?.abs() * divisor)
}

/// The most bits of a quotient by `divisor` of a number of `bits` bits.
pub(super) fn quotient_bits(bits: u64, divisor: &Int) -> u64 {
    (bits + 1).saturating_sub(divisor.bits())
}
