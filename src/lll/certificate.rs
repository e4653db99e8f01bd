//! Size reduction, and the proof of reducedness, from nearly orthogonal vectors.
//!
//! Floats guess a triangular matrix that makes the basis orthogonal. Exact products apply it, and
//! show how good the guess was. So the proof rests on no analysis of the factorisation.

use super::nearest::nearest_plane;
use super::products::{difference, multiply, scalar_products};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::float::{Ldl, times_power, to_float};
use crate::matrix::{DenseMatrix, Entries};

/// The largest Gram-Schmidt coefficient of a reduced basis.
const ETA: f64 = 0.51;
/// Size reduction goes on while a coefficient seems larger than this.
const ROUGH_ETA: f64 = 0.505;
/// Longer coefficients are removed by their leading halves in turn.
const DIRECT_BITS: u64 = 200;
/// More than the relative error of all the roundings in a bound, for fewer than 2^24 vectors.
const ROUNDING: f64 = 1.0 / (1 << 26) as f64;
/// More than what underflow takes from a sum of squares.
const UNDERFLOW: f64 = 1e-200;

/// Vectors `c[j]`, each `2^bits` times basis vector `j` plus a combination of the earlier ones.
pub(super) struct Frame {
    ldl: Ldl,
    bits: u64,
    /// The frame in terms of the basis.
    vectors: DenseMatrix,
    /// The scalar products of the basis with the frame.
    pub products: DenseMatrix,
    /// The Gram matrix of the frame.
    gram: DenseMatrix,
    /// The norm of `c[j]` is `norms[j] * 2^exponents[j]`.
    norms: Vec<f64>,
    exponents: Vec<i64>,
}

impl Frame {
    /// A nearly orthogonal frame for a symmetric matrix, if floats find one.
    pub fn new(ctx: &Context, gram: &DenseMatrix) -> Result<Option<Self>> {
        let Some(ldl) = Ldl::new(ctx, gram, 0.0)? else {
            return Ok(None);
        };
        // An error in the direction of a long vector counts twice against a later, shorter one.
        let (mut longest, mut fall) = (0, 0);
        for (i, &exponent) in ldl.exponents.iter().enumerate() {
            longest = exponent.max(longest);
            let lost = ((1.0 / ldl.factor[i][i]) as u64 + 1).ilog2();
            fall = fall.max((longest - exponent) as u64 + u64::from(lost));
        }
        let bits = 2 * fall + 16 + u64::from((gram.rows() + 1).ilog2());
        let Some(vectors) = ldl.orthogonaliser(ctx, bits)? else {
            return Ok(None);
        };
        match Self::with_vectors(ctx, gram, ldl, vectors, bits)? {
            Some(frame) if !frame.is_sharp() => frame.refined(ctx, gram),
            frame => Ok(frame),
        }
    }

    /// Whether the errors leave room between [`ROUGH_ETA`] and [`ETA`], and in Lovász's condition.
    fn is_sharp(&self) -> bool {
        self.errors()
            .is_some_and(|errors| (0..errors.len()).all(|j| self.doubt(j, errors[j]) < 1e-4))
    }

    /// A frame of this frame. That is well-conditioned, so the precision doubles.
    pub fn refined(self, ctx: &Context, gram: &DenseMatrix) -> Result<Option<Self>> {
        let ldl = Ldl::new(ctx, &self.gram, 0.0)?;
        let change = ldl.map(|ldl| ldl.orthogonaliser(ctx, self.bits));
        let Some(change) = change.transpose()?.flatten() else {
            return Ok(None);
        };
        let vectors = multiply(ctx, &change, &self.vectors)?;
        Self::with_vectors(ctx, gram, self.ldl, vectors, 2 * self.bits)
    }

    /// The frame of a lower triangular matrix with `2^bits` on its diagonal, unless one of its
    /// vectors has no positive norm.
    pub fn with_vectors(
        ctx: &Context,
        gram: &DenseMatrix,
        ldl: Ldl,
        vectors: DenseMatrix,
        bits: u64,
    ) -> Result<Option<Self>> {
        let products = scalar_products(ctx, gram, &vectors)?;
        let gram = multiply(ctx, &vectors, &products)?;
        let (mut norms, mut exponents) = (Vec::new(), Vec::new());
        for j in 0..gram.rows() {
            let square = gram.entry(j, j);
            if !square.is_positive() {
                return Ok(None);
            }
            exponents.push(square.bits() as i64 / 2);
            norms.push(to_float(&square, 2 * exponents[j]).sqrt());
        }
        Ok(Some(Self {
            ldl,
            bits,
            vectors,
            products,
            gram,
            norms,
            exponents,
        }))
    }

    /// The scalar products of some vectors with the frame, from those with the basis.
    pub fn products_of(&self, ctx: &Context, with_basis: &DenseMatrix) -> Result<DenseMatrix> {
        scalar_products(ctx, with_basis, &self.vectors)
    }

    /// About the coefficient on Gram-Schmidt vector `j` of a vector with this `product` with `c[j]`.
    fn coefficient(&self, product: &Int, j: usize) -> f64 {
        let shift = 2 * self.exponents[j] - self.bits as i64;
        to_float(product, shift) / (self.norms[j] * self.norms[j])
    }

    /// The squared norm of `c[i]` over that of `c[j]`.
    fn ratio(&self, i: usize, j: usize) -> f64 {
        let ratio = self.norms[i] / self.norms[j];
        times_power(ratio * ratio, 2 * (self.exponents[i] - self.exponents[j]))
    }

    /// Size-reduces vectors that have these `products` with the frame, vector `i` by the first
    /// `count(i)` of the basis. Returns the combinations to subtract, and updates the products.
    pub fn size_reduce(
        &self,
        ctx: &Context,
        products: &mut DenseMatrix,
        count: &(dyn Fn(usize) -> usize + Sync),
    ) -> Result<DenseMatrix> {
        let (rows, n) = (products.rows(), products.cols());
        let mut total = DenseMatrix::zero(ctx, rows, n)?;
        let mut most = u64::MAX;
        // A pass gains some 40 bits, unless floats fail.
        for _ in 0..8 + products.bits() / 8 {
            let bits = self.coefficient_bits(products, count);
            let multiples = if (DIRECT_BITS..most).contains(&bits) {
                most = bits;
                let mut leading = products.map(ctx, |_, _, x| &x >> (bits / 2))?;
                let multiples = self.size_reduce(ctx, &mut leading, count)?;
                let change = multiply(ctx, &multiples, &self.products)?;
                *products = products.map(ctx, |i, j, x| x - (change.entry(i, j) << (bits / 2)))?;
                multiples.map(ctx, |_, _, x| x << (bits / 2))?
            } else {
                let multiples = ctx.map(rows * n * (n + 20), 0..rows, |i| {
                    let mut multiples = self.leading_multiples(products, i, count(i));
                    multiples.resize(n, Int::ZERO);
                    Ok(Entries::from(multiples))
                })?;
                let multiples = DenseMatrix::from_row_list(ctx, n, multiples)?;
                if multiples.bits() == 0 {
                    break;
                }
                *products = difference(ctx, products, &multiply(ctx, &multiples, &self.products)?)?;
                multiples
            };
            total = total.map(ctx, |i, j, x| x + &*multiples.row(i).view(j))?;
        }
        Ok(total)
    }

    /// About the length of the longest coefficient that [`Self::size_reduce`] is to remove.
    fn coefficient_bits(&self, products: &DenseMatrix, count: &dyn Fn(usize) -> usize) -> u64 {
        let bits = |i: usize, j: usize| match products.row(i).view(j).bits() {
            0 => 0,
            bits => (bits + self.bits).saturating_sub(2 * self.exponents[j] as u64),
        };
        let lengths = (0..products.rows()).flat_map(|i| (0..count(i)).map(move |j| bits(i, j)));
        lengths.max().unwrap_or(0)
    }

    /// One pass of [`Self::size_reduce`] on vector `i`.
    fn leading_multiples(&self, products: &DenseMatrix, i: usize, count: usize) -> Vec<Int> {
        let row = products.row(i);
        let is_long = |&j: &usize| self.coefficient(&row.view(j), j).abs() > ROUGH_ETA;
        // Later coordinates could be so much longer that these would underflow beside them.
        let count = (0..count).rfind(is_long).map_or(0, |last| last + 1);
        let lengths = (0..count).map(|j| row.view(j).bits() as i64 - self.exponents[j]);
        let exponent = lengths.max().unwrap_or(0);
        let coordinate = |j| to_float(&row.view(j), self.exponents[j] + exponent) / self.norms[j];
        nearest_plane(&self.ldl, (0..count).map(coordinate).collect(), exponent)
    }

    /// For each `j`, a bound on `|e[j]|^2 / |c[j]|^2`, where `e[j]` is the part of `c[j]` in the span
    /// of the earlier vectors. If there are any, the form is positive definite.
    ///
    /// Let `I + E` be the matrix of cosines. If its rows have sums of at most 1/2 off the diagonal,
    /// so that its eigenvalues are at least 1/2, the bound is twice the sum of `E[j][k]^2` for `k < j`.
    pub fn errors(&self) -> Option<Vec<f64>> {
        let error = |j: usize| {
            let (row, mut sum, mut squares) = (self.gram.row(j), 0.0, UNDERFLOW);
            for k in (0..self.norms.len()).filter(|&k| k != j) {
                let product = to_float(&row.view(k), self.exponents[j] + self.exponents[k]);
                let cosine = product.abs() / (self.norms[j] * self.norms[k]);
                sum += cosine;
                squares += if k < j { cosine * cosine } else { 0.0 };
            }
            (sum < 0.5 - ROUNDING).then_some(2.0 * squares * (1.0 + ROUNDING))
        };
        (0..self.norms.len()).map(error).collect()
    }

    /// How far a vector's coefficient `j` can be from [`Self::coefficient`] for the `error` of `c[j]`,
    /// if its earlier ones are at most [`ETA`].
    fn doubt(&self, j: usize, error: f64) -> f64 {
        let earlier: f64 = (0..j).map(|k| self.ratio(k, j)).sum();
        ETA * (earlier * error).sqrt() * (1.0 + ROUNDING) + ROUNDING
    }

    /// Whether it is proven that the form is positive definite, and that a basis `b` is reduced. It
    /// must be a unit lower triangular transform of the frame's, with these `products` with the frame.
    ///
    /// Up to `2^bits`, Gram-Schmidt vector `j` is `c[j] - e[j]`. The product of `b[i]` with `e[j]`
    /// needs only its coefficients before `j`, and those are at most [`ETA`] by induction.
    pub fn proves_reduced(&self, products: &DenseMatrix, delta: f64) -> bool {
        let Some(errors) = self.errors() else {
            return false;
        };
        let n = errors.len();
        (0..n.saturating_sub(1)).all(|j| {
            let doubt = self.doubt(j, errors[j]);
            let size = |i: usize| self.coefficient(&products.row(i).view(j), j).abs();
            let least = (size(j + 1) - doubt).max(0.0);
            (j + 1..n).all(|i| size(i) + doubt <= ETA * (1.0 - errors[j]))
                && self.ratio(j + 1, j) * (1.0 - errors[j + 1]) + least * least >= delta + ROUNDING
        })
    }
}
