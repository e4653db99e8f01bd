//! A matrix that no rank holds: each precision reads its file anew, into blocks of residues.

use std::cell::Cell;

use super::checkpoint::Pass;
use super::elimination::Blocks;
use super::ledger::Activity;
use super::rank::proven_rank;
use super::{Cluster, Input};
use crate::bigint::Int;
use crate::context::Context;
use crate::divisors::{self, Operand};
use crate::error::{Error, Result};
use crate::formats::MatrixFile;
use crate::matmul::ModMatrix;
use crate::matmul::{Modulus, with_ring};
use crate::matrix::DenseMatrix;
use crate::modular::{Valuations, valuations_of_residues};
use crate::multimodular::FIRST_PRIME;

pub(super) struct Spread<'a> {
    cluster: &'a Cluster,
    input: Input<'a>,
    file: MatrixFile<'a>,
    shape: Cell<Option<(usize, usize)>>,
}

impl<'a> Spread<'a> {
    pub fn new(cluster: &'a Cluster, input: Input<'a>) -> Self {
        Self {
            cluster,
            input,
            file: MatrixFile::new(input.path, input.options),
            shape: Cell::new(None),
        }
    }

    /// The rank modulo a prime.
    pub fn rank_modulo(&self, ctx: &Context, prime: impl Into<Int>) -> Result<usize> {
        let levels = self.valuations(ctx, Modulus::new(prime, 1))?;
        Ok(levels.map_err(|_| divisors::not_a_prime())?[0])
    }

    fn note_shape(&self, shape: (usize, usize)) -> Result<()> {
        match self.shape.replace(Some(shape)) {
            Some(before) if before != shape => Err(self.input.differs()),
            _ => Ok(()),
        }
    }

    /// Runs a pass, or the rest of it, modulo the power that it has come to.
    fn run(
        &self,
        ctx: &Context,
        modulus: Modulus,
        mut pass: Option<Pass<'_>>,
    ) -> Result<Valuations> {
        let grid = &self.cluster.0.grid;
        let (block, shape) = with_ring!(ctx, modulus, |ring| {
            let (block, shape) = grid.during(Activity::Reading, || match &pass {
                Some(pass) if pass.has_begun() => Ok((pass.block(ctx, ring)?, pass.shape)),
                _ => self.file.unchanged(self.input.block(ctx, grid, ring)),
            })?;
            (ModMatrix::from(block), shape)
        });
        self.note_shape(shape)?;
        let Some(pass) = &mut pass else {
            return valuations_of_residues(ctx, &Blocks { grid, pass: None }, block);
        };
        pass.shape = shape;
        pass.complete(|pass| {
            valuations_of_residues(
                ctx,
                &Blocks {
                    grid,
                    pass: Some(pass),
                },
                block,
            )
        })
    }
}

impl Operand for Spread<'_> {
    fn whole(&self) -> Option<&DenseMatrix> {
        None
    }

    fn shape(&self) -> (usize, usize) {
        self.shape.get().expect("a pass has read the file")
    }

    fn valuations(&self, ctx: &Context, mut modulus: Modulus) -> Result<Valuations> {
        let members = &self.cluster.0;
        let pass = members
            .checkpoint
            .get()
            .map(|saved| Pass::new(saved, &members.grid, &modulus));
        if let Some(pass) = &pass {
            if let Some(levels) = pass.outcome() {
                return self.note_shape(pass.shape).map(|()| Ok(levels));
            }
            modulus = Modulus::new(modulus.base, modulus.exponent - pass.finished_levels());
        }
        self.run(ctx, modulus, pass)
    }

    /// A prime shows a lower bound. Only lifting proves an upper one.
    fn rank(&self, ctx: &Context, claim: usize) -> Result<usize> {
        let (at_least, cluster) = (self.rank_modulo(ctx, FIRST_PRIME)?, self.cluster);
        if at_least >= claim {
            return Ok(at_least);
        }
        let proven = match cluster.is_alone() {
            true => cluster.with_whole(ctx, self.input, |a| divisors::rank(ctx, a)),
            false => proven_rank(ctx, &cluster.0, self.input, self.shape()),
        };
        self.file.unchanged(proven).map_err(|error| match error {
            Error::Memory { .. } => Error::File(format!(
                "{error}. The matrix looks singular; --rank {at_least} skips the proof of that"
            )),
            _ => error,
        })
    }
}
