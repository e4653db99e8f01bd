//! The p-part of a matrix so tiny that choosing a method would take longer than using it.

use super::chain::multiples;
use crate::bigint::{WordDivisor, is_small_prime};
use crate::context::Context;
use crate::matrix::{DenseMatrix, Entries, Magnitude};
use crate::modular::{HALF_WORD_MODULUS, valuations_in_words};

/// Nothing here polls.
const MAX_LIMBS: usize = 1 << 10;

/// The counts of [`super::p_part`] and then a zero, at most 62 numbers. `None` unless one pass in
/// words finds as many divisors as the rank or else the shape allows, within the bound on the exponent.
pub(crate) fn tiny_p_part(
    ctx: &Context,
    (entries, cols): (&[Magnitude<'_>], usize),
    p: u64,
    (rank, max_exponent): (Option<usize>, Option<usize>),
) -> Option<Vec<usize>> {
    (p < 1 << 16 && is_small_prime(p as u32)).then_some(())?;
    if rank == Some(0) {
        return Some(Vec::new());
    }
    let most = if p == 2 {
        60
    } else {
        HALF_WORD_MODULUS.ilog(p as i64) as usize
    };
    let precision = max_exponent.map_or(most, |exponent| most.min(exponent + 1));
    let m = p.pow(precision as u32);
    let mut words = Vec::with_capacity(entries.len());
    for entry in entries {
        let size = match entry.limbs {
            [] => 0,
            [low, ..] if p == 2 => low & (m - 1),
            &[limb] => limb % m,
            limbs if limbs.len() > MAX_LIMBS => return None,
            limbs => {
                let m = WordDivisor::new(m);
                limbs.iter().rfold(0, |rest, &limb| m.div_rem(rest, limb).1)
            }
        } as i64;
        words.push(if entry.is_negative { -size } else { size });
    }
    let a = DenseMatrix::new(entries.len() / cols, cols, Entries::Words(words));
    let counts = valuations_in_words(ctx, &a, p, precision).ok()?;
    let mut part = multiples(&counts);
    part.push(0);
    (counts.iter().sum::<usize>() == rank.unwrap_or(a.rows().min(cols))).then_some(part)
}
