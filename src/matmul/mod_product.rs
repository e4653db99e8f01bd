//! Products modulo m of matrices of integers, with entries in `0..m`.

use super::{ModMatrix, Modulus, PackedMod, sub_product};
use crate::bigint::{Int, Powers, WordDivisor};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries};

/// A prepared right factor modulo `m >= 2`.
pub(crate) struct ModFactor {
    shape: (usize, usize),
    form: Form,
}

enum Form {
    /// The columns, for a product too small to fill the microkernel.
    Words(WordDivisor, Vec<u64>),
    Packed(Modulus, Box<PackedMod>),
}

impl ModFactor {
    /// Prepares `right` for left factors with about so many rows in all.
    pub fn new(ctx: &Context, right: &DenseMatrix, m: &Int, left_rows: usize) -> Result<Self> {
        let (depth, cols) = (right.rows(), right.cols());
        let [in_words, packed] = costs::product_modulo(ctx, [left_rows, depth, cols], m.bits());
        let form = if in_words < packed && m.bits() <= costs::WORD_PRIME_BITS {
            let m = WordDivisor::new(m.limb(0));
            let (powers, mut columns) = (Powers::new(m, right.bits()), ctx.zeroed(depth * cols)?);
            for (i, row) in right.nonempty_rows().enumerate() {
                (0..cols).for_each(|j| columns[j * depth + i] = row.residue(j, &powers));
            }
            Form::Words(m, columns)
        } else {
            let modulus = Modulus::new(m.clone(), 1);
            let packed = ModMatrix::of(ctx, modulus.clone(), right)?
                .all()
                .pack(ctx)?;
            Form::Packed(modulus, Box::new(packed))
        };
        let shape = (depth, cols);
        Ok(Self { shape, form })
    }

    /// Whether a left factor of one row runs at full speed.
    pub fn is_in_words(&self) -> bool {
        matches!(self.form, Form::Words(..))
    }

    pub fn times(&self, ctx: &Context, left: &DenseMatrix) -> Result<DenseMatrix> {
        let (rows, (depth, cols)) = (left.rows(), self.shape);
        match &self.form {
            Form::Words(m, columns) => {
                let (powers, mut words) = (Powers::new(*m, left.bits()), ctx.zeroed(rows * cols)?);
                let mut residues = vec![0; depth];
                for (row, sums) in left.nonempty_rows().zip(words.chunks_mut(cols.max(1))) {
                    (residues.iter_mut().enumerate())
                        .for_each(|(k, x)| *x = row.residue(k, &powers));
                    for (sum, column) in sums.iter_mut().zip(columns.chunks(depth)) {
                        *sum = m.dot(&residues, column) as i64;
                    }
                }
                Ok(DenseMatrix::new(rows, cols, Entries::Words(words)))
            }
            Form::Packed(modulus, right) => {
                let mut left = ModMatrix::of(ctx, modulus.clone(), left)?;
                left.negate(ctx)?;
                let mut product = ModMatrix::zero(ctx, modulus.clone(), (rows, cols))?;
                sub_product(ctx, product.all_mut(), left.all(), right)?;
                product.lift(ctx)
            }
        }
    }
}

/// `a * b` modulo `m >= 2`.
pub(crate) fn multiply_mod(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
    m: &Int,
) -> Result<DenseMatrix> {
    assert_eq!(a.cols(), b.rows());
    ModFactor::new(ctx, b, m, a.rows())?.times(ctx, a)
}
