//! Elementary divisors: at one prime, or all of them.

mod all;
mod chain;
mod complement;
mod congruent;
mod cyclic;
mod long_rows;
mod luebeck;
mod p_part;
mod pieces;
mod precision;
#[cfg(test)]
mod proofs;
mod ranks;
mod reread;
mod small;
#[cfg(test)]
mod tests;
mod tiny;

use crate::bigint::{Int, check_if_long, coprime_base, part_coprime_to, remove_factor};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting;
use crate::matmul::Modulus;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix, Work};
use crate::multimodular::Primes;
use crate::sparse::{Choice, Minor, SparseRows, reduce_with_pivots};
use all::torsion_within;
pub(crate) use all::{Torsion, exponent, torsion};
use chain::Chain;
pub(crate) use p_part::{not_a_prime, p_part, p_part_of_operand, truncated_p_part};
use pieces::{BlockDiagonal, sparse_valuations};
pub(crate) use pieces::{last_divisor, purpose};
pub(crate) use precision::Operand;
use precision::{Limit, Rank, local_smith_form};
pub use ranks::rank;
pub(crate) use ranks::rank_mod;
pub(crate) use reread::{divisors_by_rereading, p_part_by_rereading};
use small::{divisors_with_long_lines, is_small, small_divisors};
pub(crate) use tiny::tiny_p_part;

/// Up to here, knowing the primes saves nothing.
const MAX_TINY_RANK: usize = 4;

/// The nonzero elementary divisors, ascending.
pub(crate) fn elementary_divisors(ctx: &Context, a: &Matrix) -> Result<Vec<Int>> {
    divisors_of_pieces(ctx, BlockDiagonal::of(ctx, a, Work::Lifting)?)
}

/// The divisors of a matrix without an empty row or column, and a unimodular minor.
pub(crate) fn divisors_with_pivots(ctx: &Context, a: &SparseMatrix) -> Result<(Vec<Int>, Minor)> {
    let (reduction, pivots) = reduce_with_pivots(ctx, a, purpose(Work::Lifting, Choice::Any))?;
    Ok((
        divisors_of_pieces(ctx, BlockDiagonal::of_reduction(ctx, a, reduction)?)?,
        pivots,
    ))
}

fn divisors_of_pieces(ctx: &Context, pieces: BlockDiagonal<'_>) -> Result<Vec<Int>> {
    let BlockDiagonal {
        ones,
        mut diagonal,
        blocks,
        product_bits,
    } = pieces.split(ctx)?;
    let is_one_block = diagonal.is_empty() && blocks.len() == 1;
    for (scale, block) in blocks {
        let divisors = if is_small(&block) {
            small_divisors(ctx, &block)?
        } else if let Some(divisors) = divisors_with_long_lines(ctx, &block)? {
            divisors
        } else {
            torsion_within(ctx, &block, product_bits)?.divisors
        };
        diagonal.extend(divisors.into_iter().map(|divisor| divisor * &scale));
    }
    if is_one_block || sorts_to_a_chain(ctx, &mut diagonal)? {
        let mut divisors = ctx.filled(ones, Int::ONE)?;
        divisors.append(&mut diagonal);
        return Ok(divisors);
    }
    Chain::of_diagonal(ctx, ones, diagonal)?.divisors(ctx)
}

/// Sorts, and says whether each entry then divides the next.
fn sorts_to_a_chain(ctx: &Context, entries: &mut [Int]) -> Result<bool> {
    entries.sort_unstable();
    for pair in entries.windows(2).filter(|pair| pair[0] != pair[1]) {
        check_if_long(ctx, &pair[1])?;
        if !pair[1].is_multiple_of(&pair[0]) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The nonzero divisors of a sparse matrix, if they divide this product of small primes. Otherwise the
/// result is wrong or `None`. Only residues of the matrix are formed.
pub(crate) fn divisors_by_residues(
    ctx: &Context,
    a: &SparseMatrix,
    mut multiple: Int,
) -> Result<Option<Vec<Int>>> {
    let counts = |p: &Int, precision| {
        let rows = SparseRows::new(ctx, a)?.tall(ctx)?;
        let counts = sparse_valuations(ctx, rows, Modulus::new(p.clone(), precision))?;
        Ok(counts.expect("a prime has no proper factor"))
    };
    let primes = || Primes::ascending(2..=u32::MAX).map(Int::from);
    let outside = primes().find(|p| !multiple.is_multiple_of(p));
    let rank = counts(&outside.expect("a prime that is no factor"), 1)?[0];
    let mut chain = Chain::new(rank);
    for p in primes() {
        if multiple.is_one() {
            break;
        } else if remove_factor(&mut multiple, &p) > 0 {
            let mut passes = (0..).map(|k| counts(&p, 1 << k));
            let is_last = |pass: &Result<Vec<_>>| {
                !pass.as_ref().is_ok_and(|c| c.iter().sum::<usize>() < rank)
            };
            let counts = passes.find(is_last).expect("an endless range")?;
            if counts.iter().sum::<usize>() > rank {
                return Ok(None);
            }
            chain.multiply_valuations(&p, &counts);
        }
    }
    chain.divisors(ctx).map(Some)
}

/// The parts of the divisors at the primes of `factors`, or `None` if `rank` is wrong.
pub(crate) fn elementary_divisors_at(
    ctx: &Context,
    a: &Matrix,
    factors: &[Int],
    rank: usize,
) -> Result<Option<Vec<Int>>> {
    if factors.iter().any(Int::is_zero) {
        return Err(Error::argument("det", "must not be zero"));
    }
    let pieces = BlockDiagonal::of(ctx, a, Work::Lifting)?;
    let multiple = factors.iter().product();
    let outside_blocks = pieces.ones + pieces.diagonal.len();
    if let [(scale, block)] = &pieces.blocks[..]
        && outside_blocks == 0
        && scale.is_one()
        && (!is_small(block) || rank == block.rows().min(block.cols()) && rank > MAX_TINY_RANK)
    {
        let bases = coprime_base(ctx, factors.iter().cloned())?;
        // With many primes or a long cofactor, all divisors are found sooner with no help.
        let most_bases = 4 + (rank / 16).max(rank.min(60) / 2);
        let most_bits = if is_small(block) { 15 } else { 62 };
        if bases.len() <= most_bases && bases.last().is_none_or(|base| base.bits() <= most_bits) {
            return divisors_at_bases(ctx, block, bases, rank);
        }
    }
    let mut divisors = divisors_of_pieces(ctx, pieces)?;
    if !divisors
        .last()
        .is_none_or(|last| Int::is_multiple_of(&multiple, last))
    {
        for divisor in divisors.iter_mut().filter(|divisor| !divisor.is_one()) {
            ctx.check()?;
            *divisor /= part_coprime_to(divisor, &multiple);
        }
    }
    Ok((divisors.len() == rank).then_some(divisors))
}

/// Those parts by one local Smith form at each of the coprime `bases`.
fn divisors_at_bases(
    ctx: &Context,
    a: &DenseMatrix,
    bases: Vec<Int>,
    rank: usize,
) -> Result<Option<Vec<Int>>> {
    // As many pivots as the shape allows prove the rank on the way.
    let known = if rank == a.rows().min(a.cols()) && !bases.is_empty() {
        Rank::Claimed(rank)
    } else if lifting::rank(ctx, a)? == rank {
        Rank::Proven(rank)
    } else {
        return Ok(None);
    };
    let (mut chain, mut is_reached) = (Chain::new(rank), true);
    chain.multiply_parts(ctx, bases, |base| {
        if !is_reached {
            return Ok(Ok(Vec::new()));
        }
        let counts = local_smith_form(ctx, a, base, known, Limit::Last(usize::MAX))?;
        Ok(counts.inspect(|counts| is_reached = counts.iter().sum::<usize>() == rank))
    })?;
    is_reached.then(|| chain.divisors(ctx)).transpose()
}
