//! The rank of a dense or sparse matrix, over Q and modulo m.

use std::mem::{replace, take};

use super::pieces::{BlockDiagonal, as_sparse, purpose, sparse_valuations};
use crate::bigint::{Int, cheap_factors, check_if_long, gcd};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting;
use crate::matmul::Modulus;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix, Work};
use crate::modular;
use crate::modular::{FactorFound, OrFactor};
use crate::sparse::{
    Choice, Reduction, SparseRows, guessed_kernel, reduce, useful_triangular_blocks,
};

/// For so few entries, as for a long modulus, even the little work on a triangular matrix is slow.
const MAX_TINY_ENTRIES: usize = 9;

/// The rank over Q, proven.
pub fn rank(ctx: &Context, a: &Matrix) -> Result<usize> {
    let pieces = match as_sparse(ctx, a, Work::Lifting)? {
        Some(a) => match rank_by_one_prime(ctx, &a)? {
            Some(rank) => return Ok(rank),
            None => BlockDiagonal::of_sparse(ctx, &a, Work::Lifting)?,
        },
        None => BlockDiagonal::of_dense(ctx, a.to_dense(ctx)?, Work::Lifting)?,
    };
    let pieces = pieces.split(ctx)?;
    let in_blocks = pieces
        .blocks
        .iter()
        .map(|(_, block)| lifting::rank(ctx, block));
    Ok(pieces.ones + pieces.diagonal.len() + in_blocks.sum::<Result<usize>>()?)
}

/// The rank, if it is full modulo a prime, or short vectors make up the difference.
pub(super) fn rank_by_one_prime(ctx: &Context, a: &SparseMatrix) -> Result<Option<usize>> {
    if a.values().bits() <= 1 {
        return Ok(None);
    }
    let SparseRows { rows, cols: order } = SparseRows::new(ctx, a)?.tall(ctx)?;
    Ok(guessed_kernel(ctx, &rows, order)?.map(|(_, nullity)| order - nullity))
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
        if has_invertible_blocks(ctx, dense, m)? {
            return Ok(vec![(m.clone(), dense.rows())]);
        }
    }
    let work = match m.word() {
        Some(2) => Work::BinaryRank,
        _ => Work::Elimination(m.bits()),
    };
    let (pieces, unreduced) = match as_sparse(ctx, a, work)? {
        None => (
            BlockDiagonal::of_dense(ctx, a.to_dense(ctx)?, work)?,
            Vec::new(),
        ),
        Some(a) => {
            let mut reduction = Reduction::default();
            // Units are their own residues. While they stay short, as in a boundary map, the samples
            // over Z find the kernel of a tall complement far sooner than residues would.
            if a.values().bits() <= 1 {
                reduction = reduce(ctx, &a, purpose(work, Choice::Short))?;
            } else {
                reduction
                    .growing
                    .push((Int::ONE, SparseRows::new(ctx, &a)?));
            }
            let unreduced = take(&mut reduction.growing);
            (BlockDiagonal::of_reduction(ctx, &a, reduction)?, unreduced)
        }
    };
    let (mut pending, mut ranks) = (vec![m.clone()], Vec::new());
    while let Some(modulus) = pending.pop() {
        match rank_of_pieces(ctx, &pieces, &unreduced, &modulus)? {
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

/// Whether `a` is block triangular, with diagonal blocks that are invertible modulo `m`.
fn has_invertible_blocks(ctx: &Context, a: &DenseMatrix, m: &Int) -> Result<bool> {
    let mut blocks = useful_triangular_blocks(ctx, a)?;
    // A small singular block spares the large ones.
    blocks.sort_by_key(|block| block.rows.len());
    for block in &blocks {
        check_if_long(ctx, m)?;
        let is_invertible = match block.rows[..] {
            [i] => gcd(&a.row(i).view(block.cols[0]), m).is_one(),
            _ => modular::rank(ctx, &block.of(ctx, a)?, m)?.is_ok_and(|r| r == block.rows.len()),
        };
        if !is_invertible {
            return Ok(false);
        }
    }
    Ok(!blocks.is_empty())
}

/// The rank of the `pieces` and of sparse rows that are `unreduced`, each with its scale.
fn rank_of_pieces(
    ctx: &Context,
    pieces: &BlockDiagonal<'_>,
    unreduced: &[(Int, SparseRows)],
    m: &Int,
) -> Result<OrFactor<usize>> {
    let mut rank = Ok(pieces.ones);
    let mut add = |scale: &Int, more: &dyn Fn() -> Result<OrFactor<usize>>| {
        if let Ok(known) = rank {
            rank = match gcd(scale, m) {
                common if common == *m => Ok(known),
                common if common.is_one() => more()?.map(|more| known + more),
                common => Err(FactorFound(common)),
            };
        }
        ctx.check()
    };
    for entry in &pieces.diagonal {
        add(entry, &|| Ok(Ok(1)))?;
    }
    for (scale, block) in &pieces.blocks {
        add(scale, &|| modular::rank(ctx, block, m))?;
    }
    for (scale, piece) in unreduced {
        add(scale, &|| {
            let modulus = Modulus::new(m.clone(), 1);
            Ok(sparse_valuations(ctx, piece.copied(ctx)?, modulus)?.map(|counts| counts[0]))
        })?;
    }
    Ok(rank)
}
