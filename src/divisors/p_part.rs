//! The part of the elementary divisors at one prime.

use super::chain::multiples;
use super::pieces::{BlockDiagonal, as_sparse, sparse_valuations};
use super::precision::{Limit, Operand, Rank, first_precision, local_smith_form};
use super::ranks::rank_by_one_prime;
use crate::bigint::{Int, is_prime, valuation};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::Modulus;
use crate::matrix::{Matrix, SparseMatrix, Work};
use crate::sparse::{SparseRows, is_worth_guessing};

/// How many divisors each power of `p` divides, or `None` if a hint shows itself wrong.
pub(crate) fn p_part(
    ctx: &Context,
    a: &Matrix,
    p: &Int,
    rank: Option<usize>,
    max_exponent: Option<usize>,
) -> Result<Option<Vec<usize>>> {
    checked_part(ctx, p, (rank, max_exponent), |last| {
        valuations(ctx, a, p, rank, last)
    })
}

/// [`p_part`] for a matrix that is eliminated as it is.
pub(crate) fn p_part_of_operand(
    ctx: &Context,
    a: &dyn Operand,
    p: &Int,
    rank: Option<usize>,
    max_exponent: Option<usize>,
) -> Result<Option<Vec<usize>>> {
    checked_part(ctx, p, (rank, max_exponent), |last| {
        let known = rank.map_or(Rank::Unknown, Rank::Claimed);
        local_smith_form(ctx, a, p, known, Limit::Last(last))?.map_err(|_| not_a_prime())
    })
}

/// The part that the valuations give, if it agrees with the hints.
fn checked_part(
    ctx: &Context,
    p: &Int,
    (rank, max_exponent): (Option<usize>, Option<usize>),
    valuations_up_to: impl FnOnce(usize) -> Result<Vec<usize>>,
) -> Result<Option<Vec<usize>>> {
    require_prime(ctx, p)?;
    if rank == Some(0) {
        return Ok(Some(Vec::new()));
    }
    // Without a rank, only a search to the end tells whether the bound holds.
    let last = max_exponent
        .filter(|_| rank.is_some())
        .unwrap_or(usize::MAX);
    let counts = valuations_up_to(last)?;
    let found: usize = counts.iter().sum();
    let part = multiples(&counts);
    let holds =
        rank.is_none_or(|rank| rank == found) && max_exponent.is_none_or(|e| part.len() <= e);
    Ok(holds.then_some(part))
}

/// [`p_part`] where divisors that `p^(max_exponent + 1)` divides count as zero.
pub(crate) fn truncated_p_part(
    ctx: &Context,
    a: &Matrix,
    p: &Int,
    max_exponent: usize,
) -> Result<Vec<usize>> {
    require_prime(ctx, p)?;
    Ok(multiples(&valuations(ctx, a, p, None, max_exponent)?))
}

/// Counts the valuations up to `last`.
fn valuations(
    ctx: &Context,
    a: &Matrix,
    p: &Int,
    rank: Option<usize>,
    last: usize,
) -> Result<Vec<usize>> {
    let work = Work::Elimination(p.bits());
    let pieces = match as_sparse(ctx, a, work)? {
        // A matrix of units gains no pivots modulo p, and over Z its rank comes with them.
        Some(a) if a.values().bits() <= 1 => BlockDiagonal::of_sparse(ctx, &a, work)?,
        Some(a) => match in_one_pass(ctx, &a, p, rank, last)? {
            Some(counts) => return Ok(counts),
            // A dense block would need a proof of its rank or deep valuations, not one elimination.
            None => BlockDiagonal::of_sparse(ctx, &a, Work::Lifting)?,
        },
        None => BlockDiagonal::of_dense(ctx, a.to_dense(ctx)?, work)?,
    };
    count_valuations(ctx, &pieces, p, rank, last)
}

/// Those counts, if an elimination modulo the cheapest power of `p` is known to find them all.
fn in_one_pass(
    ctx: &Context,
    a: &SparseMatrix,
    p: &Int,
    rank: Option<usize>,
    last: usize,
) -> Result<Option<Vec<usize>>> {
    let precision = first_precision(ctx, p, last.saturating_add(1));
    let rows = SparseRows::new(ctx, a)?.tall(ctx)?;
    let order = rows.cols;
    // Without a rank, only a small kernel can be proven afterwards.
    if rank.is_none() && precision <= last && !is_worth_guessing(&rows.rows, order) {
        return Ok(None);
    }
    let counts = sparse_valuations(ctx, rows, Modulus::new(p.clone(), precision))?;
    let counts = counts.map_err(|_| not_a_prime())?;
    let found = counts.iter().sum::<usize>();
    let is_complete = precision > last
        || found >= rank.unwrap_or(order).min(order)
        || rank_by_one_prime(ctx, a)? == Some(found);
    Ok(is_complete.then_some(counts))
}

pub(crate) fn not_a_prime() -> Error {
    Error::argument("p", "must be a prime")
}

fn require_prime(ctx: &Context, p: &Int) -> Result<()> {
    is_prime(ctx, p)?.then_some(()).ok_or_else(not_a_prime)
}

/// Counts the valuations up to `last` in the diagonal and all blocks.
fn count_valuations(
    ctx: &Context,
    pieces: &BlockDiagonal<'_>,
    p: &Int,
    rank: Option<usize>,
    last: usize,
) -> Result<Vec<usize>> {
    let mut counts = Vec::with_capacity(16);
    counts.push(pieces.ones);
    let mut add = |exponent: usize, count: usize| {
        if exponent <= last {
            counts.resize(counts.len().max(exponent + 1), 0);
            counts[exponent] += count;
        }
    };
    for entry in &pieces.diagonal {
        ctx.check()?;
        add(valuation(entry, p), 1);
    }
    let known = match rank {
        Some(rank) if pieces.blocks.len() == 1 => {
            Rank::Claimed(rank.saturating_sub(pieces.ones + pieces.diagonal.len()))
        }
        _ => Rank::Unknown,
    };
    for (scale, block) in &pieces.blocks {
        let offset = if scale.is_one() {
            0
        } else {
            valuation(scale, p)
        };
        if let Some(last) = last.checked_sub(offset) {
            let in_block = local_smith_form(ctx, &**block, p, known, Limit::Last(last))?
                .map_err(|_| not_a_prime())?;
            in_block
                .into_iter()
                .enumerate()
                .for_each(|(exponent, count)| add(offset + exponent, count));
        }
    }
    Ok(counts)
}

#[cfg(test)]
mod proofs {
    use super::*;

    #[test]
    fn a_sparse_pass_that_misses_a_deep_divisor_does_not_count() -> Result<()> {
        let (ctx, n, two) = (&Context::default(), 1200, Int::from(2));
        let links = (1..n).flat_map(|i| [(i - 1, i - 1, 2.into()), (i - 1, i, (-2).into())]);
        let entries = links.chain([(n - 1, n - 1, (&two.pow(200)).into())]);
        let a = SparseMatrix::from_entries(ctx, n, n, entries)?.into();
        let expected = [vec![n], vec![1; 199]].concat();
        assert_eq!(p_part(ctx, &a, &two, None, None)?, Some(expected));
        Ok(())
    }
}
