//! The rank of a dense or sparse matrix, over Q and modulo m.

use std::mem::replace;

use super::pieces::BlockDiagonal;
use crate::bigint::{Int, cheap_factors, check_if_long, gcd};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting;
use crate::matrix::{DenseMatrix, Matrix, Work};
use crate::modular;
use crate::modular::{FactorFound, OrFactor};

/// For so few entries, as for a long modulus, even the little work on a triangular matrix is slow.
const MAX_TINY_ENTRIES: usize = 9;

/// The rank over Q, proven.
pub fn rank(ctx: &Context, a: &Matrix) -> Result<usize> {
    let pieces = BlockDiagonal::of(ctx, a, Work::Lifting)?.split(ctx)?;
    let in_blocks = pieces
        .blocks
        .iter()
        .map(|(_, block)| lifting::rank(ctx, block));
    Ok(pieces.ones + pieces.diagonal.len() + in_blocks.sum::<Result<usize>>()?)
}

/// The rank modulo `m`, or modulo each of the coprime factors that its pivots show.
pub(crate) fn rank_mod(ctx: &Context, a: &Matrix, m: &Int) -> Result<Vec<(Int, usize)>> {
    if *m < Int::from(2) {
        return Err(Error::argument("m", "must be at least 2"));
    }
    if let Matrix::Dense(dense) = a
        && dense.rows() > 0
        && (m.limbs() > 1 || dense.rows().saturating_mul(dense.cols()) <= MAX_TINY_ENTRIES)
    {
        for is_leading in [true, false] {
            if let Some(rank) = rank_if_echelon(ctx, dense, m, is_leading)? {
                return Ok(vec![(m.clone(), rank)]);
            }
        }
    }
    let work = match m.word() {
        Some(2) => Work::BinaryRank,
        _ => Work::Elimination(m.bits()),
    };
    let pieces = BlockDiagonal::of(ctx, a, work)?;
    let (mut pending, mut ranks) = (vec![m.clone()], Vec::new());
    while let Some(modulus) = pending.pop() {
        match rank_of_pieces(ctx, &pieces, &modulus)? {
            Ok(rank) => ranks.push((modulus, rank)),
            Err(FactorFound(factor)) => pending.extend(cheap_factors(ctx, vec![factor, modulus])?),
        }
    }
    ranks.sort_unstable();
    Ok(ranks)
}

/// The number of nonzero rows, if they begin, or end, with units modulo `m` in different columns.
fn rank_if_echelon(
    ctx: &Context,
    a: &DenseMatrix,
    m: &Int,
    is_leading: bool,
) -> Result<Option<usize>> {
    let (mut is_taken, mut count) = (vec![false; a.cols()], 0);
    for row in a.nonempty_rows() {
        let mut nonzero = (0..row.len()).filter(|&j| !row.is_zero(j));
        let col = if is_leading {
            nonzero.next()
        } else {
            nonzero.next_back()
        };
        if let Some(col) = col {
            check_if_long(ctx, &row.view(col))?;
            if replace(&mut is_taken[col], true) || !gcd(&row.view(col), m).is_one() {
                return Ok(None);
            }
            count += 1;
        }
    }
    Ok(Some(count))
}

fn rank_of_pieces(ctx: &Context, pieces: &BlockDiagonal<'_>, m: &Int) -> Result<OrFactor<usize>> {
    let mut rank = pieces.ones;
    let diagonal = pieces.diagonal.iter().map(|entry| (entry, None));
    for (scale, block) in diagonal.chain(
        pieces
            .blocks
            .iter()
            .map(|(scale, block)| (scale, Some(block))),
    ) {
        ctx.check()?;
        let common = gcd(scale, m);
        if common == *m {
            continue;
        } else if !common.is_one() {
            return Ok(Err(FactorFound(common)));
        }
        match block.map_or(Ok(Ok(1)), |block| modular::rank(ctx, block, m))? {
            Ok(more) => rank += more,
            factor => return Ok(factor),
        }
    }
    Ok(Ok(rank))
}
