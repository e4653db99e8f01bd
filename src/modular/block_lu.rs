//! Substitution with the factors that the blocked elimination keeps.
//!
//! The minor is `L D U`, where `L` and `U` are block unitriangular and `D` is block diagonal. The
//! blocks of `D` are stored inverted, so every step is a product.

use std::ops::Range;
use std::sync::OnceLock;

use super::outcome::RankProfile;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{ModMatrix, PackedMod, sub_product};
use crate::matrix::DenseMatrix;

pub(super) struct BlockLu {
    /// The pivot rows come first, and hold `-L`, `D^-1` and `U`.
    matrix: ModMatrix,
    blocks: Vec<Range<usize>>,
    /// Those three parts of each block's rows, from the first solution on.
    packed: OnceLock<Vec<[PackedMod; 3]>>,
}

impl BlockLu {
    /// Takes an eliminated `matrix`, and the rank after each of its panels.
    pub fn new(
        ctx: &Context,
        mut matrix: ModMatrix,
        profile: &RankProfile,
        ranks: &[usize],
    ) -> Result<Self> {
        let mut places = ctx.zeroed(profile.rows.len())?;
        (profile.rows.iter().enumerate()).for_each(|(k, &row)| places[row] = k);
        matrix.permute_rows(ctx, places)?;
        let blocks = [0]
            .iter()
            .chain(ranks)
            .zip(ranks)
            .map(|(&start, &end)| start..end);
        let blocks = blocks.filter(|block| !block.is_empty()).collect();
        Ok(Self {
            matrix,
            blocks,
            packed: OnceLock::new(),
        })
    }

    fn rank(&self) -> usize {
        self.blocks.last().map_or(0, |last| last.end)
    }

    fn packed(&self, ctx: &Context) -> Result<&[[PackedMod; 3]]> {
        if let Some(packed) = self.packed.get() {
            return Ok(packed);
        }
        let parts = self.blocks.iter().map(|block| {
            let pack = |cols| self.matrix.view(block.clone(), cols).pack(ctx);
            Ok([
                pack(0..block.start)?,
                pack(block.clone())?,
                pack(block.end..self.rank())?,
            ])
        });
        let packed = parts.collect::<Result<_>>()?;
        Ok(self.packed.get_or_init(|| packed))
    }

    /// `b` times the inverse of the minor.
    pub fn solve(&self, ctx: &Context, b: &DenseMatrix) -> Result<DenseMatrix> {
        let (modulus, count, rank) = (self.matrix.modulus(), b.rows(), self.rank());
        let mut rest = ModMatrix::of(ctx, modulus.clone(), b)?;
        let mut x = ModMatrix::zero(ctx, modulus.clone(), (count, rank))?;
        let steps = self.blocks.iter().zip(self.packed(ctx)?);
        for (block, [_, diagonal, upper]) in steps.clone() {
            let known = rest.view(0..count, block.clone());
            let (negated, known) = (known.negated(ctx)?, known.to_matrix(ctx)?);
            sub_product(
                ctx,
                x.view_mut(0..count, block.clone()),
                negated.all(),
                diagonal,
            )?;
            sub_product(
                ctx,
                rest.view_mut(0..count, block.end..rank),
                known.all(),
                upper,
            )?;
        }
        for (block, [lower, ..]) in steps.skip(1).rev() {
            let negated = x.view(0..count, block.clone()).negated(ctx)?;
            sub_product(
                ctx,
                x.view_mut(0..count, 0..block.start),
                negated.all(),
                lower,
            )?;
        }
        x.lift(ctx)
    }

    /// The inverse of the minor times the other columns.
    pub fn reduced_columns(&self, ctx: &Context) -> Result<DenseMatrix> {
        let (matrix, rank) = (&self.matrix, self.rank());
        let mut columns = matrix.view(0..rank, rank..matrix.cols()).to_matrix(ctx)?;
        for block in self.blocks.iter().skip(1).rev() {
            let (above, all) = (0..block.start, 0..columns.cols());
            let known = columns.view(block.clone(), all.clone()).pack(ctx)?;
            let upper = matrix.view(above.clone(), block.clone());
            sub_product(ctx, columns.view_mut(above, all), upper, &known)?;
        }
        columns.lift(ctx)
    }
}
