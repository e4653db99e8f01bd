//! A square matrix, stored in the way that makes its products cheapest.

use std::borrow::Cow;

use super::sparse::SparseOperator;
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::{ModFactor, TILE_ROWS};
use crate::matrix::assembly::{delta, table};
use crate::matrix::{DenseMatrix, Entries, Matrix, SparseMatrix, Work, is_sparse};
use crate::modular::{Krylov, Operator, Sequence, krylov};
use crate::multimodular::{Image, Multimodular, Primes, for_congruent};
use crate::random::Random;

pub(super) const PHASE: &str = "finding the characteristic polynomial";
/// Short chains end within so many steps, which is worth a look before the long ones are computed.
const FEW_STEPS: usize = 4;

pub(crate) enum Square<'a> {
    Dense(Cow<'a, DenseMatrix>),
    Sparse(Cow<'a, SparseMatrix>, SparseOperator),
}

impl<'a> Square<'a> {
    pub fn of(ctx: &Context, a: Cow<'a, Matrix>) -> Result<Self> {
        let sparse = match a {
            Cow::Borrowed(Matrix::Sparse(a)) => Cow::Borrowed(a),
            Cow::Owned(Matrix::Sparse(a)) => Cow::Owned(a),
            _ if is_sparse(ctx, &a, Work::Lifting)? => {
                Cow::Owned(SparseMatrix::from_dense(ctx, &*a.to_dense(ctx)?)?)
            }
            Cow::Borrowed(Matrix::Dense(a)) => return Ok(Self::Dense(Cow::Borrowed(a))),
            Cow::Owned(Matrix::Dense(a)) => return Ok(Self::Dense(Cow::Owned(a))),
        };
        Ok(match SparseOperator::of(ctx, &sparse)? {
            Some(operator) => Self::Sparse(sparse, operator),
            None => Self::Dense(Cow::Owned(sparse.to_dense(ctx)?)),
        })
    }

    pub fn dense(a: &'a DenseMatrix) -> Self {
        Self::Dense(Cow::Borrowed(a))
    }

    pub fn order(&self) -> usize {
        match self {
            Self::Dense(a) => a.rows(),
            Self::Sparse(a, _) => a.rows(),
        }
    }

    /// The average length of an entry, where a sparse matrix counts as short.
    pub(super) fn mean_bits(&self) -> u64 {
        let Self::Dense(a) = self else { return 0 };
        a.nonempty_rows().map(|row| row.total_bits()).sum::<u64>() / a.rows().pow(2) as u64
    }

    pub fn to_dense(&self, ctx: &Context) -> Result<Cow<'_, DenseMatrix>> {
        Ok(match self {
            Self::Dense(a) => Cow::Borrowed(a),
            Self::Sparse(a, _) => Cow::Owned(a.to_dense(ctx)?),
        })
    }

    pub(super) fn is_symmetric(&self, ctx: &Context) -> Result<bool> {
        Ok(match self {
            Self::Dense(a) => a.asymmetry(ctx)?.is_none(),
            Self::Sparse(a, _) => {
                let transposed = a.transposed(ctx)?;
                (a.positions(), a.words()) == (transposed.positions(), transposed.words())
            }
        })
    }

    /// The matrix minus `t` times the identity.
    pub(super) fn shifted(&self, ctx: &Context, t: i64) -> Result<Matrix> {
        let n = self.order();
        Ok(match self {
            Self::Dense(a) => table(ctx, (n, n), |i, j| a.entry(i, j) - delta(i, j) * t)?.into(),
            Self::Sparse(a, _) => {
                let diagonal = (0..n as u32).map(|i| (i, i));
                let (mut positions, mut values) = (ctx.collect(diagonal)?, ctx.filled(n, -t)?);
                ctx.grow(&mut positions, a.positions().len())?;
                ctx.grow(&mut values, a.positions().len())?;
                positions.extend(a.positions());
                values.extend(a.words().expect("an operator has short entries"));
                SparseMatrix::from_summed(ctx, n, n, positions, Entries::Words(values))?.into()
            }
        })
    }

    /// The operator modulo `p`, and how many chains keep its products at full speed.
    fn operator(&self, ctx: &Context, p: &Int) -> Result<(Box<dyn Operator + '_>, usize)> {
        let n = self.order();
        let chains = (TILE_ROWS << (n / 200 + 1).ilog2().min(2)).min(n);
        if let Self::Sparse(_, a) = self
            && let Some(operator) = a.modulo(ctx, p)
        {
            return Ok((Box::new(operator), chains));
        }
        let factor = ModFactor::new(ctx, &*self.to_dense(ctx)?, p, n)?;
        // With a small prime, one chain would often miss a part of the space.
        let is_single = factor.is_in_words() && p.bits() > 8;
        Ok((Box::new(factor), if is_single { 1 } else { chains }))
    }

    /// The Krylov space of random vectors. The minimal polynomial is believed to have at most this
    /// `degree`, so there are enough of them to span everything at that.
    pub(super) fn random_space(
        &self,
        ctx: &Context,
        p: &Int,
        random: &mut Random,
        degree: Option<usize>,
    ) -> Result<Krylov> {
        let (n, (operator, chains)) = (self.order(), self.operator(ctx, p)?);
        let chains = chains.max(degree.map_or(1, |degree| n.div_ceil(degree)));
        // Modulo a small prime, a few rows are dependent by chance.
        let steps = (n + 8 / p.bits() as usize).div_ceil(chains);
        let start = random_rows(ctx, random, (chains, n), 1 << 20)?;
        krylov(ctx, (&*operator, p), start, steps)
    }

    /// [`Self::random_space`] if its chains are very short, which costs little to find out.
    pub(super) fn shallow_space(&self, ctx: &Context, p: &Int) -> Result<Option<Krylov>> {
        let n = self.order();
        if n < 4 * FEW_STEPS * TILE_ROWS {
            return Ok(None);
        }
        let start = random_rows(ctx, &mut Random::new(0), (TILE_ROWS, n), 1 << 20)?;
        let sequence = Sequence::new(start).extended(ctx, &*self.operator(ctx, p)?.0, FEW_STEPS)?;
        Ok(sequence.closure(ctx, p)?.ok())
    }

    /// The dimension of the Krylov space of some `vectors` modulo `p`.
    pub fn krylov_rank(&self, ctx: &Context, p: &Int, vectors: &DenseMatrix) -> Result<usize> {
        let (steps, operator) = (
            self.order().div_ceil(vectors.rows()),
            self.operator(ctx, p)?.0,
        );
        let space = krylov(ctx, (&*operator, p), vectors.clone(), steps)?;
        Ok(space.lu.rank())
    }

    /// A driver with the primes that give the most bits a second.
    pub(super) fn driver(&self, ctx: &Context, phase: &'static str) -> Multimodular<'static> {
        let bits = match self {
            Self::Dense(a) => a.bits(),
            Self::Sparse(..) => 0,
        };
        let [in_words, narrow] = costs::charpoly_bit(ctx, self.order(), bits);
        let primes = match in_words < narrow {
            true => Primes::word(),
            false => Primes::microkernel(),
        };
        let mut job = Multimodular::new(phase, primes, in_words.min(narrow));
        if narrow <= in_words && bits >= 64 {
            job.group = costs::PRIMES_PER_WORD;
        }
        job.bytes = self.order().saturating_pow(2).saturating_mul(14);
        job
    }

    /// The `image` for each of a group of primes.
    pub(super) fn images(
        &self,
        ctx: &Context,
        primes: &[u64],
        image: &dyn Fn(&Square<'_>, &Int) -> Result<Image>,
    ) -> Result<Vec<Option<Image>>> {
        match self {
            Self::Dense(a) => for_congruent(ctx, a, primes, &|a, prime| {
                image(&Square::dense(a), &prime.into()).map(Some)
            }),
            _ => (primes
                .iter()
                .map(|&prime| image(self, &prime.into()).map(Some)))
            .collect(),
        }
    }
}

pub(super) fn residues(f: &[Int]) -> Vec<u64> {
    f.iter().map(|x| x.limb(0)).collect()
}

pub(super) fn random_rows(
    ctx: &Context,
    random: &mut Random,
    (rows, cols): (usize, usize),
    bound: i64,
) -> Result<DenseMatrix> {
    let words = ctx.collect((0..rows * cols).map(|_| random.within(bound)))?;
    Ok(DenseMatrix::new(rows, cols, Entries::Words(words)))
}
