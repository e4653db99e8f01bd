//! The characteristic polynomial of a tiny matrix, without a division.
//!
//! S. J. Berkowitz, "On computing the determinant in small parallel time using a small number of
//! processors" (1984).

use crate::bigint::Int;
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::DenseMatrix;

trait Scalar: Clone + From<u8> + Into<Int> {
    fn of(x: Int) -> Self;
    fn limbs(&self) -> usize;
    fn add_product(&mut self, x: &Self, y: &Self);
}

impl Scalar for Int {
    fn of(x: Int) -> Self {
        x
    }

    fn limbs(&self) -> usize {
        Int::limbs(self)
    }

    fn add_product(&mut self, x: &Self, y: &Self) {
        self.add_mul(x, y);
    }
}

/// With no division, sums may wrap as long as the answer fits.
impl Scalar for i128 {
    fn of(x: Int) -> Self {
        x.double_word_at(0) as i128
    }

    fn limbs(&self) -> usize {
        1
    }

    #[inline]
    fn add_product(&mut self, x: &Self, y: &Self) {
        *self = self.wrapping_add(x.wrapping_mul(*y));
    }
}

/// The coefficients from the constant term up, none of which has over so many `bits`.
pub(crate) fn berkowitz(ctx: &Context, a: &DenseMatrix, bits: u64) -> Result<Vec<Int>> {
    match bits < 128 {
        true => in_ring::<i128>(ctx, a),
        false => in_ring::<Int>(ctx, a),
    }
}

fn in_ring<T: Scalar>(ctx: &Context, a: &DenseMatrix) -> Result<Vec<Int>> {
    let (n, zero, mut meter) = (a.rows(), T::from(0), Meter::new(ctx));
    let entries = Vec::from_iter(a.nonempty_rows().flat_map(|row| row.iter().map(T::of)));
    let mut dot = |x: &[T], y: &[T]| {
        let mut sum = zero.clone();
        x.iter().zip(y).for_each(|(x, y)| sum.add_product(x, y));
        meter.spend(y.len() * sum.limbs().pow(2)).map(|()| sum)
    };
    // The polynomial of the leading block from its highest term down, and the first column of the matrix that extends it.
    let (mut f, mut toeplitz, minus_one) = (vec![T::from(1)], Vec::new(), [T::of(-Int::ONE)]);
    let (mut column, mut next) = (Vec::with_capacity(n), Vec::with_capacity(n));
    for k in 0..n {
        // Each further term is minus the weight of the closed walks from `k` of one length.
        column.clear();
        for i in 0..=k {
            column.push(dot(&entries[i * n + k..], &minus_one)?);
        }
        toeplitz.clear();
        toeplitz.push(T::from(1));
        for step in 0..=k {
            toeplitz.extend(column.pop());
            for i in (0..=k).filter(|&i| step + 1 < k || step < k && i == k) {
                next.push(dot(&entries[i * n..], &column)?);
            }
            std::mem::swap(&mut column, &mut next);
            next.clear();
        }
        f.push(zero.clone());
        toeplitz.reverse();
        for i in (1..=k + 1).rev() {
            f[i] = dot(&f, &toeplitz[k + 1 - i..])?;
        }
    }
    Ok(f.into_iter().rev().map(T::into).collect())
}
