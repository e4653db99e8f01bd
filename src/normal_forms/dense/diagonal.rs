//! Column operations that make the lattice of a matrix of full column rank diagonal.
//!
//! A few additions of columns, together `E`, make the pivots of the Hermite form the elementary
//! divisors. That form is then `S U` with `S` the Smith form and `U` unitriangular, and
//! `E U^-1` is the transform.

use super::additions::{applied_to_map, applied_to_vectors, undone_on_vectors};
use super::hermite_basis::HermiteBasis;
use super::lattice::hermite_by_divisors;
use super::systems::transform;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::exact;
use crate::matmul::multiply;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::{delta, modulo, side_by_side, stacked, table};
use crate::modular::Addition;

pub(super) struct Diagonal {
    /// The elementary divisors above 1.
    pub invariants: Vec<Int>,
    /// The Hermite form after the additions.
    form: HermiteBasis,
    additions: Vec<Addition>,
}

impl Diagonal {
    pub fn of(ctx: &Context, a: &DenseMatrix) -> Result<Self> {
        if let Some(basis) = exact::hermite_basis(ctx, a)? {
            let form = HermiteBasis::of(ctx, &basis)?;
            if has_smith_pivots(&form) {
                return Ok(Self::new(form, Vec::new()));
            }
        }
        // The additions follow from the plan, and show in the transforms.
        let aligned = || hermite_by_divisors(ctx, [a, &a.transposed(ctx)?], true);
        let (form, additions) = ctx.with_reference_rates(aligned)?;
        Ok(Self::new(form, additions))
    }

    fn new(form: HermiteBasis, additions: Vec<Addition>) -> Self {
        Self {
            invariants: form.pivots(),
            form,
            additions,
        }
    }

    /// The unimodular `L` with `L a E = S U`, for the `a` that this was made of.
    pub fn left_transform(&self, ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
        let mixed = applied_to_vectors(ctx, a.clone(), &self.additions)?;
        transform(ctx, &mixed, &self.form.to_matrix(ctx)?)
    }

    /// The rows of `U E^-1` at the invariants, modulo the last.
    pub fn generators(&self, ctx: &Context) -> Result<DenseMatrix> {
        let (size, count) = (self.form.size(), self.invariants.len());
        let ones = size - count;
        let rows = table(ctx, (count, size), |i, j| match j < ones + i {
            true => Int::ZERO,
            false => self.form.columns.entry(ones + i, j - ones) / &self.invariants[i],
        })?;
        let rows = undone_on_vectors(ctx, rows, &self.additions)?;
        match self.invariants.last() {
            Some(last) => modulo(ctx, rows, |_| last),
            None => Ok(rows),
        }
    }

    /// `E U^-1`.
    pub fn transform(&self, ctx: &Context) -> Result<DenseMatrix> {
        let (size, last) = (self.form.size(), self.inverse(ctx, false)?);
        let ones = size - last.cols();
        let inverse = table(ctx, (size, size), |i, j| match j < ones {
            true => delta(i, j),
            false => last.entry(i, j - ones),
        })?;
        applied_to_map(ctx, inverse, &self.additions)
    }

    /// The columns of `E U^-1` at the invariants, each modulo its own.
    pub fn projection(&self, ctx: &Context) -> Result<DenseMatrix> {
        let columns = applied_to_map(ctx, self.inverse(ctx, true)?, &self.additions)?;
        modulo(ctx, columns, |j| &self.invariants[j])
    }

    /// The columns of `U^-1` at the invariants, each modulo its own if they are to be `reduced`.
    /// Among equal divisors `U` is the identity, so each run of them takes one product.
    fn inverse(&self, ctx: &Context, reduced: bool) -> Result<DenseMatrix> {
        let count = self.invariants.len();
        let ones = self.form.size() - self.invariants.len();
        let runs = self.invariants.chunk_by(|a, b| a == b).rev();
        let runs = runs.map(|run| (&run[0], run.len(), run.len()));
        let (mut inverse, one) = (DenseMatrix::zero(ctx, 0, 0)?, Int::ONE);
        for (divisor, rows, cols) in runs.chain([(&one, ones, 0)]) {
            let (done, first) = (inverse.rows(), count - inverse.rows());
            let strip = table(ctx, (rows, done), |i, j| {
                -self.form.columns.entry(ones + first - rows + i, first + j) / divisor
            })?;
            let mut top = multiply(ctx, &strip, &inverse)?;
            if reduced {
                top = modulo(ctx, top, |j| &self.invariants[first + j])?;
            }
            let top = side_by_side(ctx, &table(ctx, (rows, cols), delta)?, &top)?;
            let bottom = side_by_side(ctx, &DenseMatrix::zero(ctx, done, cols)?, &inverse)?;
            inverse = stacked(ctx, top, bottom)?;
        }
        Ok(inverse)
    }
}

/// Whether each pivot divides its row and the next pivot.
pub(super) fn has_smith_pivots(form: &HermiteBasis) -> bool {
    let (pivots, ones) = (form.pivots(), form.size() - form.essential.len());
    let divides_row = |k: usize| {
        form.columns
            .row(ones + k)
            .iter()
            .all(|x| x.is_multiple_of(&pivots[k]))
    };
    form.essential.first().is_none_or(|&first| first == ones)
        && pivots.is_sorted_by(|a, b| b.is_multiple_of(a))
        && (0..pivots.len()).all(divides_row)
}
