//! Reduction of a few short vectors as one block, proven by Gram-Schmidt in interval arithmetic.

use super::block::{BLOCK, Block};
use super::delta::Delta;
use crate::context::Context;
use crate::float::Ball;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Entries};

/// For so few vectors, clearing a whole block would take longer than reducing them.
const SMALL_BLOCK: usize = 8;

/// The squared Gram-Schmidt norms on the diagonal, and the coefficients below it.
pub(super) struct Intervals {
    entries: Vec<Ball>,
    order: usize,
}

impl Intervals {
    /// `None` unless it is proven that the symmetric `gram` is positive definite.
    pub fn of(gram: &[i64], order: usize) -> Option<Self> {
        let mut entries = vec![Ball::default(); order * (order + 2)];
        let (rows, rest) = entries.split_at_mut(order * order);
        let (reciprocals, products) = rest.split_at_mut(order);
        for (i, row) in gram.chunks(order).enumerate() {
            for j in 0..=i {
                let known = products[..j].iter().zip(&rows[j * order..]);
                products[j] = known.fold(Ball::rounded(row[j] as f64, 0.0), |rest, (&x, &mu)| {
                    rest - x * mu
                });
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
pub(super) fn few_by_gram(ctx: &Context, gram: &DenseMatrix, delta: &Delta) -> Option<DenseMatrix> {
    let n = gram.rows();
    let transform = reduce(ctx, &words(gram)?, n, delta)?;
    Some(DenseMatrix::new(n, n, Entries::Words(transform)))
}

/// A reduced basis, if the rows are few, short and independent.
pub(super) fn few_by_rows(ctx: &Context, a: &DenseMatrix, delta: &Delta) -> Option<DenseMatrix> {
    let (n, cols) = (a.rows(), a.cols());
    let rows = (n <= cols && cols <= 2 * BLOCK).then(|| words(a))??;
    let transform = reduce(ctx, &scalar_products(&rows, &rows, cols)?, n, delta)?;
    let mut columns = Vec::with_capacity(rows.len());
    (0..cols).for_each(|j| columns.extend((0..n).map(|i| rows[i * cols + j])));
    Some(DenseMatrix::new(
        n,
        cols,
        Entries::Words(scalar_products(&transform, &columns, n)?),
    ))
}

/// The entries, if they are words and fill some rows of a block.
fn words(a: &DenseMatrix) -> Option<Vec<i64>> {
    let mut words = (1..=BLOCK)
        .contains(&a.rows())
        .then(|| Vec::with_capacity(a.rows() * a.cols()))?;
    for row in a.nonempty_rows() {
        (0..row.len()).try_for_each(|j| row.word(j).map(|word| words.push(word)))?;
    }
    Some(words)
}

/// `a * b^T` for rows of this length, unless that overflows. The general product would take longer
/// to start than this takes.
fn scalar_products(a: &[i64], b: &[i64], len: usize) -> Option<Vec<i64>> {
    let mut products = Vec::with_capacity(a.len() / len * (b.len() / len));
    for left in a.chunks(len) {
        for right in b.chunks(len) {
            let mut pairs = left.iter().zip(right);
            products.push(pairs.try_fold(0i64, |sum, (x, y)| sum.checked_add(x.checked_mul(*y)?))?);
        }
    }
    Some(products)
}

fn reduce(ctx: &Context, gram: &[i64], n: usize, delta: &Delta) -> Option<Vec<i64>> {
    let (before, least) = (Intervals::of(gram, n)?, delta.to_float());
    let mut transform = vec![0; n * n];
    if before.proves_reduced(least) {
        transform.iter_mut().step_by(n + 1).for_each(|x| *x = 1);
        return Some(transform);
    }
    let (factor, [_, strict]) = (before.factor(), delta.with_room());
    let mut copy = |found: &[f64], stride: usize| {
        for (row, found) in transform.chunks_mut(n).zip(found.chunks(stride)) {
            row.iter_mut().zip(found).for_each(|(x, &y)| *x = y as i64);
        }
    };
    let (kernel, rows) = (Kernel::of(ctx), factor.chunks(n));
    match n {
        ..=SMALL_BLOCK => copy(
            Block::<SMALL_BLOCK>::reduced(kernel, rows, strict)
                .transform
                .as_flattened(),
            SMALL_BLOCK,
        ),
        _ => copy(
            Block::<BLOCK>::reduced(kernel, rows, strict)
                .transform
                .as_flattened(),
            BLOCK,
        ),
    }
    let after = scalar_products(&scalar_products(&transform, gram, n)?, &transform, n)?;
    Intervals::of(&after, n)?
        .proves_reduced(least)
        .then_some(transform)
}
