//! A matrix that no rank holds: each precision reads its file anew, into blocks of residues.

use std::cell::Cell;
use std::rc::Rc;

use super::checkpoint::Pass;
use super::elimination::Blocks;
use super::input::Input;
use super::process::Process;
use super::profile::Activity;
use super::rank::proven_rank;
use super::replicated::with_whole;
use crate::bigint::Int;
use crate::context::Context;
use crate::divisors::{self, Operand};
use crate::error::{Error, Result};
use crate::formats::MatrixFile;
use crate::matmul::{ModMatrix, Modulus, with_ring};
use crate::matrix::DenseMatrix;
use crate::modular::{Valuations, valuations_of_residues};
use crate::multimodular::FIRST_PRIME;

pub(super) struct DistributedMatrix<'a> {
    process: &'a Rc<Process>,
    input: Input<'a>,
    file: MatrixFile<'a>,
    shape: Cell<Option<(usize, usize)>>,
}

impl<'a> DistributedMatrix<'a> {
    pub fn new(process: &'a Rc<Process>, input: Input<'a>) -> Self {
        Self {
            process,
            input,
            file: MatrixFile::new(input.path, input.options),
            shape: Cell::new(None),
        }
    }

    /// The rank modulo a prime.
    pub fn rank_modulo(&self, ctx: &Context, prime: impl Into<Int>) -> Result<usize> {
        let counts = self.valuations(ctx, Modulus::new(prime, 1))?;
        Ok(counts.map_err(|_| divisors::not_a_prime())?[0])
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
        let grid = &self.process.grid;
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
            let pass = Some(pass);
            valuations_of_residues(ctx, &Blocks { grid, pass }, block)
        })
    }
}

impl Operand for DistributedMatrix<'_> {
    fn whole(&self) -> Option<&DenseMatrix> {
        None
    }

    fn shape(&self) -> (usize, usize) {
        self.shape.get().expect("a pass has read the file")
    }

    fn valuations(&self, ctx: &Context, mut modulus: Modulus) -> Result<Valuations> {
        let checkpoint = self.process.checkpoint.get();
        let pass = checkpoint.map(|saved| Pass::new(saved, &self.process.grid, &modulus));
        if let Some(pass) = &pass {
            if let Some(counts) = pass.outcome.clone() {
                return self.note_shape(pass.shape).map(|()| Ok(counts));
            }
            modulus = Modulus::new(modulus.base, modulus.exponent - pass.finished_valuations());
        }
        self.run(ctx, modulus, pass)
    }

    /// A prime shows a lower bound. Only lifting proves an upper one.
    fn rank(&self, ctx: &Context, claim: usize) -> Result<usize> {
        let at_least = self.rank_modulo(ctx, FIRST_PRIME)?;
        if at_least >= claim {
            return Ok(at_least);
        }
        let proven = match self.process.grid.world.size() {
            1 => with_whole(ctx, self.process, self.input, |a| divisors::rank(ctx, a)),
            _ => proven_rank(ctx, self.process, self.input, self.shape()),
        };
        self.file.unchanged(proven).map_err(|error| match error {
            Error::Memory { .. } => Error::File(format!(
                "{error}. The matrix looks singular; --rank {at_least} skips the proof of that"
            )),
            _ => error,
        })
    }
}
