//! LLL in floats on a few neighbouring vectors, with Givens rotations.

use bytemuck::Zeroable;

use crate::matmul::Kernel;

/// The most vectors in a block. Its three matrices fit the first-level cache.
pub(super) const BLOCK: usize = 32;
/// Sums and products of integers are exact in floats as long as they stay below this.
pub(super) const EXACT: f64 = (1u64 << 52) as f64;
/// A vector is size-reduced only once it has a coefficient above this, since that changes no swap.
const SLACK: f64 = 2.0;

/// Whether two neighbours are to be swapped. `first` and `second` are their Gram-Schmidt norms, and
/// `along` is the coordinate of the second in the direction of the first.
#[inline(always)]
pub(super) fn is_out_of_order(first: f64, along: f64, second: f64, delta: f64) -> bool {
    let rest = along - (along / first).round_ties_even() * first;
    rest * rest + second * second < delta * first * first
}

/// Up to `N` vectors, for a multiple `N` of 8.
#[derive(Zeroable)]
pub(super) struct Block<const N: usize> {
    /// The lower triangular `transform * input * rotation^T`.
    pub factor: [[f64; N]; N],
    /// Exact integers, with determinant 1 or -1.
    pub transform: [[f64; N]; N],
    pub rotation: [[f64; N]; N],
    /// For each row of the transform, a bound on its entries.
    bounds: [f64; N],
    reciprocals: [f64; N],
    len: usize,
}

impl<const N: usize> Block<N> {
    /// Reduces the vectors with these rows of a Cholesky factor, until the transform is too long.
    pub fn reduced<'a>(
        kernel: Kernel,
        rows: impl Iterator<Item = &'a [f64]>,
        delta: f64,
    ) -> Box<Self> {
        let mut block = bytemuck::zeroed_box::<Self>();
        for (i, row) in rows.enumerate() {
            block.factor[i][..=i].copy_from_slice(&row[..=i]);
            (block.transform[i][i], block.rotation[i][i]) = (1.0, 1.0);
            (block.bounds[i], block.reciprocals[i]) = (1.0, 1.0 / row[i]);
            block.len = i + 1;
        }
        kernel.vectorised(
            #[inline(always)]
            || block.reduce(delta),
        );
        block
    }

    #[inline(always)]
    fn reduce(&mut self, delta: f64) -> Option<()> {
        let (mut k, len) = (1, self.len.min(N));
        while k < len {
            let (first, second) = (self.factor[k - 1][k - 1], self.factor[k][k]);
            let q = (self.factor[k][k - 1] * self.reciprocals[k - 1]).round_ties_even();
            let rest = self.factor[k][k - 1] - q * first;
            let square = rest * rest + second * second;
            if square < delta * first * first {
                self.subtract(k, q, k - 1)?;
                self.swap(k, square.sqrt());
                k = (k - 1).max(1);
            } else {
                if self.is_long(k) {
                    self.size_reduce(k)?;
                }
                k += 1;
            }
        }
        (1..len).try_for_each(
            #[inline(always)]
            |k| self.size_reduce(k),
        )
    }

    #[inline(always)]
    fn is_long(&self, k: usize) -> bool {
        let pairs = self.factor[k].iter().zip(&self.reciprocals);
        pairs.fold(false, |found, (x, y)| found | ((x * y).abs() > SLACK))
    }

    #[inline(always)]
    fn size_reduce(&mut self, k: usize) -> Option<()> {
        for j in (0..k).rev() {
            let q = (self.factor[k][j] * self.reciprocals[j]).round_ties_even();
            if q != 0.0 {
                self.subtract(k, q, j)?;
            }
        }
        Some(())
    }

    /// Subtracts `q` times row `j < k` from row `k`, unless that could be inexact.
    #[inline(always)]
    fn subtract(&mut self, k: usize, q: f64, j: usize) -> Option<()> {
        let bound =
            |bounds: &[f64; N]| Some(bounds[k] + q.abs() * bounds[j]).filter(|&x| x < EXACT);
        self.bounds[k] = match bound(&self.bounds) {
            Some(bound) => bound,
            None => {
                for (bound, row) in self.bounds.iter_mut().zip(&self.transform) {
                    *bound = largest(row);
                }
                bound(&self.bounds)?
            }
        };
        for matrix in [&mut self.factor, &mut self.transform] {
            let (earlier, later) = matrix.split_at_mut(k);
            for (x, y) in later[0].iter_mut().zip(&earlier[j]) {
                *x -= q * y;
            }
        }
        Some(())
    }

    /// Swaps the rows `k - 1` and `k`. `norm` is the new Gram-Schmidt norm of the first.
    #[inline(always)]
    fn swap(&mut self, k: usize, norm: f64) {
        let reciprocal = 1.0 / norm;
        let [cos, sin] = [k - 1, k].map(|j| self.factor[k][j] * reciprocal);
        for matrix in [&mut self.factor, &mut self.transform] {
            let (earlier, later) = matrix.split_at_mut(k);
            for (x, y) in later[0].iter_mut().zip(&mut earlier[k - 1]) {
                (*x, *y) = (*y, *x);
            }
        }
        self.bounds.swap(k - 1, k);
        let reflect = |x: f64, y: f64| (cos * x + sin * y, sin * x - cos * y);
        (self.factor[k - 1][k - 1], self.factor[k - 1][k]) = (norm, 0.0);
        for row in &mut self.factor[k..self.len] {
            (row[k - 1], row[k]) = reflect(row[k - 1], row[k]);
        }
        (self.reciprocals[k - 1], self.reciprocals[k]) = (reciprocal, 1.0 / self.factor[k][k]);
        let (earlier, later) = self.rotation.split_at_mut(k);
        for (x, y) in earlier[k - 1].iter_mut().zip(&mut later[0]) {
            (*x, *y) = reflect(*x, *y);
        }
    }
}

/// The largest absolute value in a row whose length is a multiple of 8.
#[inline(always)]
pub(super) fn largest(row: &[f64]) -> f64 {
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    let mut lanes = [0.0; 8];
    for chunk in row.as_chunks::<8>().0 {
        for (lane, x) in lanes.iter_mut().zip(chunk) {
            *lane = larger(*lane, x.abs());
        }
    }
    lanes.into_iter().fold(0.0, larger)
}
