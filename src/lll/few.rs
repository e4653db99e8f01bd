//! Reduction of a few short vectors as one block, proven by Gram-Schmidt in interval arithmetic.

use super::block::{BLOCK, Block};
use super::delta::Delta;
use super::products::{congruent, identity};
use crate::context::Context;
use crate::error::Result;
use crate::float::Ball;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Entries};

/// Beyond this length, the products of a Gram matrix's entries could overflow.
const MAX_BITS: u64 = 400;

/// The squared Gram-Schmidt norms on the diagonal, and the coefficients below it.
pub(super) struct Intervals {
    entries: Vec<Ball>,
    order: usize,
}

impl Intervals {
    /// `None` unless it is proven that the symmetric `gram` is positive definite.
    pub fn of(gram: &DenseMatrix) -> Option<Self> {
        let order = gram.rows();
        let mut entries = vec![Ball::default(); order * (order + 2)];
        let (rows, rest) = entries.split_at_mut(order * order);
        let (reciprocals, products) = rest.split_at_mut(order);
        for (i, row) in gram.nonempty_rows().enumerate() {
            for j in 0..=i {
                let known = products[..j].iter().zip(&rows[j * order..]);
                products[j] = known.fold(Ball::of(&row.view(j)), |rest, (&x, &mu)| rest - x * mu);
                rows[i * order + j] = if j < i {
                    products[j] * reciprocals[j]
                } else {
                    products[j]
                };
            }
            reciprocals[i] = products[i].reciprocal()?;
        }
        Some(Self { entries, order })
    }

    fn get(&self, i: usize, j: usize) -> Ball {
        self.entries[i * self.order + j]
    }

    pub fn proves_reduced(&self, delta: f64) -> bool {
        let [delta, most] = [delta, 0.51 * 0.51].map(|x| Ball::rounded(x, 0.0));
        let square = |i, j| self.get(i, j) * self.get(i, j);
        (1..self.order).all(|i| {
            (0..i).all(|j| (most - square(i, j)).is_positive())
                && (self.get(i, i) - (delta - square(i, i - 1)) * self.get(i - 1, i - 1))
                    .is_positive()
        })
    }

    /// About the Cholesky factor.
    fn factor(&self) -> Vec<f64> {
        let (n, mut factor) = (self.order, vec![0.0; self.order * self.order]);
        for j in 0..n {
            let norm = self.get(j, j).middle.sqrt();
            factor[j * n + j] = norm;
            (j + 1..n).for_each(|i| factor[i * n + j] = self.get(i, j).middle * norm);
        }
        factor
    }
}

/// The transform to a reduced basis, if the symmetric `gram` is small and floats suffice.
pub(super) fn reduce_few(
    ctx: &Context,
    gram: &DenseMatrix,
    delta: &Delta,
) -> Result<Option<DenseMatrix>> {
    let n = gram.rows();
    let is_small = n <= BLOCK && gram.bits() <= MAX_BITS;
    let Some(before) = is_small.then(|| Intervals::of(gram)).flatten() else {
        return Ok(None);
    };
    if before.proves_reduced(delta.to_float()) {
        return identity(ctx, n).map(Some);
    }
    let [_, strict] = delta.with_room();
    let block = Block::reduced(Kernel::of(ctx), before.factor().chunks(n), strict);
    let mut words = Vec::with_capacity(n * n);
    for row in &block.transform[..n] {
        words.extend(row[..n].iter().map(|&x| x as i64));
    }
    let transform = DenseMatrix::new(n, n, Entries::Words(words));
    let after = Intervals::of(&congruent(ctx, &transform, gram)?);
    Ok(after
        .is_some_and(|after| after.proves_reduced(delta.to_float()))
        .then_some(transform))
}
