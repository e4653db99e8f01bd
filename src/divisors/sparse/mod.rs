//! Reducing a sparse matrix to a diagonal and dense blocks.

use num_bigint::BigInt;

use crate::{Context, DenseMatrix, Result, SparseMatrix};

pub(crate) struct Reduction {
    pub units: usize,
    pub diagonal: Vec<BigInt>,
    pub blocks: Vec<Block>,
}

pub(crate) struct Block {
    pub scale: BigInt,
    pub matrix: DenseMatrix,
}

pub(crate) fn reduce(ctx: &Context, a: &SparseMatrix) -> Result<Reduction> {
    let block = Block {
        scale: 1.into(),
        matrix: a.to_dense(ctx)?,
    };
    Ok(Reduction {
        units: 0,
        diagonal: Vec::new(),
        blocks: vec![block],
    })
}
