//! Column operations that make the lattice of a matrix of full column rank diagonal.
//!
//! A few additions of columns, together `E`, make the pivots of the Hermite form the elementary
//! divisors. That form is then `S U` with `S` the Smith form and `U` unitriangular, and
//! `E U^-1` is the transform.

use super::exact;
use super::hermite::Lattice;
use super::howell::Addition;
use super::tables::{delta, table};
use super::triangle::Triangle;
use crate::bigint::{Int, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries};
use crate::modular::multiply;

pub(super) struct Diagonal {
    /// The elementary divisors above 1.
    pub invariants: Vec<Int>,
    /// The Hermite form after the additions.
    form: Triangle,
    additions: Vec<Addition>,
}

impl Diagonal {
    pub fn of(ctx: &Context, a: &DenseMatrix) -> Result<Self> {
        if let Some(basis) = exact::basis(ctx, a)? {
            let form = Triangle::of(ctx, &basis)?;
            if has_smith_pivots(&form) {
                return Ok(Self::new(form, Vec::new()));
            }
        }
        Self::lifted(ctx, a)
    }

    fn new(form: Triangle, additions: Vec<Addition>) -> Self {
        Self {
            invariants: form.pivots(),
            form,
            additions,
        }
    }

    fn lifted(ctx: &Context, a: &DenseMatrix) -> Result<Self> {
        let mut lattice = Lattice::of(ctx, [a, &a.transposed(ctx)?], true)?;
        if !lattice.cyclic.is_one() {
            make_last_generate(ctx, &mut lattice)?;
        }
        let form = (lattice.coarse).annihilating(ctx, &lattice.map, &lattice.cyclic)?;
        Ok(Self::new(form, lattice.additions))
    }

    /// `S U E^-1`, a basis of the lattice.
    pub fn basis(&self, ctx: &Context) -> Result<DenseMatrix> {
        self.before_additions(ctx, self.form.to_matrix(ctx)?)
    }

    /// The rows of `U E^-1` at the invariants, modulo the last.
    pub fn generators(&self, ctx: &Context) -> Result<DenseMatrix> {
        let (size, count) = (self.form.size(), self.invariants.len());
        let ones = size - count;
        let rows = table(ctx, (count, size), |i, j| match j < ones + i {
            true => Int::ZERO,
            false => self.form.columns.entry(ones + i, j - ones) / &self.invariants[i],
        })?;
        let rows = self.before_additions(ctx, rows)?;
        table(ctx, (count, size), |i, j| {
            rows.entry(i, j).mod_floor(&self.invariants[count - 1])
        })
    }

    /// `E U^-1`.
    pub fn transform(&self, ctx: &Context) -> Result<DenseMatrix> {
        let (size, last) = (self.form.size(), self.inverse(ctx, |_, x| x)?);
        let ones = size - last.cols();
        let inverse = table(ctx, (size, size), |i, j| match j < ones {
            true => delta(i, j),
            false => last.entry(i, j - ones),
        })?;
        self.after_additions(ctx, inverse)
    }

    /// The columns of `E U^-1` at the invariants, each modulo its own.
    pub fn projection(&self, ctx: &Context) -> Result<DenseMatrix> {
        let reduce = |j: usize, x: Int| x.mod_floor(&self.invariants[j]);
        let columns = self.after_additions(ctx, self.inverse(ctx, reduce)?)?;
        table(ctx, (columns.rows(), columns.cols()), |i, j| {
            reduce(j, columns.entry(i, j))
        })
    }

    /// The columns of `U^-1` at the invariants, with `reduce(column, entry)` applied on the way.
    /// Among equal divisors `U` is the identity, so each run of them takes one product.
    fn inverse(&self, ctx: &Context, reduce: impl Fn(usize, Int) -> Int) -> Result<DenseMatrix> {
        let (count, ones) = (
            self.invariants.len(),
            self.form.size() - self.invariants.len(),
        );
        let runs = self.invariants.chunk_by(|a, b| a == b).rev();
        let runs = runs.map(|run| (&run[0], run.len(), run.len()));
        let (mut inverse, one) = (DenseMatrix::zero(ctx, 0, 0)?, Int::ONE);
        for (divisor, rows, cols) in runs.chain([(&one, ones, 0)]) {
            let (done, first) = (inverse.rows(), count - inverse.rows());
            let strip = table(ctx, (rows, done), |i, j| {
                -self.form.columns.entry(ones + first - rows + i, first + j) / divisor
            })?;
            let top = multiply(ctx, &strip, &inverse)?;
            inverse = table(ctx, (rows + done, cols + done), |i, j| {
                match (i < rows, j < cols) {
                    (_, true) => delta(i, j),
                    (true, _) => reduce(first + j - cols, top.entry(i, j - cols)),
                    _ => inverse.entry(i - rows, j - cols),
                }
            })?;
        }
        Ok(inverse)
    }

    /// `E * a`.
    fn after_additions(&self, ctx: &Context, a: DenseMatrix) -> Result<DenseMatrix> {
        let steps = self.additions.iter().rev();
        with_rows_added(
            ctx,
            a,
            steps.map(|step| (step.from, step.factor.clone(), step.to)),
        )
    }

    /// `a * E^-1`.
    fn before_additions(&self, ctx: &Context, a: DenseMatrix) -> Result<DenseMatrix> {
        if self.additions.is_empty() {
            return Ok(a);
        }
        let steps = self.additions.iter().rev();
        let steps = steps.map(|step| (step.to, -&step.factor, step.from));
        with_rows_added(ctx, a.transposed(ctx)?, steps)?.transposed(ctx)
    }
}

/// Whether each pivot divides its row and the next pivot.
fn has_smith_pivots(form: &Triangle) -> bool {
    let (pivots, ones) = (form.pivots(), form.size() - form.special.len());
    let divides_row = |k: usize| {
        form.columns
            .row(ones + k)
            .iter()
            .all(|x| x.is_multiple_of(&pivots[k]))
    };
    form.special.first().is_none_or(|&first| first == ones)
        && pivots.is_sorted_by(|a, b| b.is_multiple_of(a))
        && (0..pivots.len()).all(divides_row)
}

/// Brings the map up to date, and adds the last column to others until the last unit vector
/// generates the cyclic part. Multiples of the exponent leave the coarse lattice alone.
fn make_last_generate(ctx: &Context, lattice: &mut Lattice) -> Result<()> {
    let Lattice {
        exponent,
        map,
        cyclic,
        additions,
        ..
    } = lattice;
    let undone = |step: &Addition| (step.from, -&step.factor, step.to);
    *map = with_rows_added(ctx, map.clone(), additions.iter().map(undone))?;
    let (from, known) = (map.rows() - 1, additions.len());
    let mut last: Vec<_> = map.row(from).iter().collect();
    let mut ideal = gcd_with_all(ctx, cyclic, &last)?;
    for to in (0..from).rev() {
        let (joint, mut factor) = (gcd_with_all(ctx, &ideal, map.row(to).iter())?, Int::ZERO);
        while ideal != joint {
            factor += &*exponent;
            (last.iter_mut().zip(map.row(to).iter())).for_each(|(x, y)| x.sub_mul(exponent, &y));
            ideal = gcd_with_all(ctx, cyclic, &last)?;
        }
        if !factor.is_zero() {
            additions.push(Addition { to, from, factor });
        }
    }
    *map = with_rows_added(ctx, map.clone(), additions[known..].iter().map(undone))?;
    Ok(())
}

/// After `row += factor * other` for all `(row, factor, other)` in turn.
fn with_rows_added(
    ctx: &Context,
    a: DenseMatrix,
    steps: impl ExactSizeIterator<Item = (usize, Int, usize)>,
) -> Result<DenseMatrix> {
    if steps.len() == 0 {
        return Ok(a);
    }
    let mut rows = ctx.collect((0..a.rows()).map(|i| Entries::from(a.row(i))))?;
    for (row, factor, other) in steps {
        ctx.check()?;
        let pairs = rows[row].all().iter().zip(rows[other].all().iter());
        rows[row] = pairs
            .map(|(x, y)| x + y * &factor)
            .collect::<Vec<_>>()
            .into();
    }
    DenseMatrix::from_rows(ctx, a.rows(), a.cols(), rows)
}
