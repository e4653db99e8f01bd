//! Reduced bases of lattices whose generators may be dependent, from rows or from a Gram matrix.

use super::definite::{nearest_combinations, reduce, reduce_exactly};
use super::delta::Delta;
use super::few::few_by_rows;
use super::products::{
    congruent, difference, identity, is_zero_row, multiply, padded, rows_in, scalar_products,
    stacked,
};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting::{proven_basis, rank};
use crate::matrix::{DenseMatrix, Matrix};
use crate::normal_forms::{hermite, kernel, solutions};

/// At most so many dependent generators join a basis at a time. They usually generate all the others.
const BATCH: usize = 24;
/// The bits by which a Gram matrix first outweighs the lengths of combinations.
const FIRST_WEIGHT: u64 = 64;

/// A scalar product on rows: the standard one, or that of a symmetric matrix.
#[derive(Clone, Copy)]
struct Form<'a>(Option<&'a DenseMatrix>);

impl Form<'_> {
    fn products(self, ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<DenseMatrix> {
        match self.0 {
            Some(form) => scalar_products(ctx, a, &multiply(ctx, b, form)?),
            None => scalar_products(ctx, a, b),
        }
    }

    /// `vectors`, size-reduced by a reduced `basis`.
    fn shortened(
        self,
        ctx: &Context,
        vectors: DenseMatrix,
        basis: &DenseMatrix,
    ) -> Result<DenseMatrix> {
        if vectors.rows() == 0 || basis.rows() == 0 {
            return Ok(vectors);
        }
        let gram = self.products(ctx, basis, basis)?;
        let multiples = nearest_combinations(ctx, &gram, &self.products(ctx, &vectors, basis)?)?;
        difference(ctx, &vectors, &multiply(ctx, &multiples, basis)?)
    }

    /// A reduced basis of the lattice of independent `rows`.
    fn reduced(self, ctx: &Context, rows: &DenseMatrix, delta: &Delta) -> Result<DenseMatrix> {
        let transform = definite(reduce(ctx, &self.products(ctx, rows, rows)?, delta)?)?;
        multiply(ctx, &transform, rows)
    }

    /// A reduced basis from `independent` rows, and the `others` in their rational span.
    fn basis(
        self,
        ctx: &Context,
        independent: &DenseMatrix,
        mut others: DenseMatrix,
        delta: &Delta,
    ) -> Result<DenseMatrix> {
        let (mut basis, rank) = (independent.clone(), independent.rows());
        loop {
            // Neighbours are often alike, so a batch is spread over all.
            let spacing = others.rows().div_ceil(BATCH);
            let (batch, rest): (Vec<_>, Vec<_>) =
                (0..others.rows()).partition(|i| i % spacing == 0);
            let rows = stacked(ctx, &basis, &others.select_rows(ctx, &batch)?)?;
            let [generators, _] = separate(ctx, &self.products(ctx, &rows, &rows)?, rank, delta)?;
            basis = self.reduced(ctx, &multiply(ctx, &generators, &rows)?, delta)?;
            others = self.shortened(ctx, others.select_rows(ctx, &rest)?, &basis)?;
            let products = self.products(ctx, &others, &basis)?;
            let outside = (0..others.rows()).filter(|&i| !is_zero_row(&products, i));
            others = others.select_rows(ctx, &Vec::from_iter(outside))?;
            if others.rows() == 0 {
                return Ok(basis);
            }
        }
    }
}

/// `vectors`, size-reduced by a reduced `basis` in the standard scalar product.
pub(super) fn shortened(
    ctx: &Context,
    vectors: DenseMatrix,
    basis: &DenseMatrix,
) -> Result<DenseMatrix> {
    Form(None).shortened(ctx, vectors, basis)
}

/// The result for a part of a form that is definite if the whole is semidefinite.
fn definite<T>(result: Option<T>) -> Result<T> {
    result.ok_or_else(|| Error::argument("G", "must be positive semidefinite"))
}

pub(super) fn require_symmetric(ctx: &Context, gram: &DenseMatrix) -> Result<()> {
    gram.require_square("G")?;
    if let Some((i, j)) = gram.asymmetry(ctx)? {
        let (i, j) = (i + 1, j + 1);
        let problem =
            format!("must be symmetric, but differs from its transpose in row {i}, column {j}");
        return Err(Error::argument("G", problem));
    }
    Ok(())
}

/// The two parts of a unimodular matrix, for a Gram matrix of this `rank`: combinations that are a
/// basis, and a reduced basis of the relations.
///
/// It reduces `2^weight * gram + I`, whose first vectors are the relations once the weight is large
/// enough. For an indefinite matrix, that is then indefinite too.
fn separate(
    ctx: &Context,
    gram: &DenseMatrix,
    rank: usize,
    delta: &Delta,
) -> Result<[DenseMatrix; 2]> {
    let (n, mut weight) = (gram.rows(), FIRST_WEIGHT);
    let mut transform = identity(ctx, n)?;
    if rank == n {
        return Ok([transform, DenseMatrix::zero(ctx, 0, n)?]);
    }
    let mut current = gram.clone();
    loop {
        let norms = scalar_products(ctx, &transform, &transform)?;
        let weighted = current.map(ctx, |i, j, x| (x << weight) + &*norms.row(i).view(j))?;
        let change = definite(reduce(ctx, &weighted, delta)?)?;
        current = congruent(ctx, &change, &current)?;
        transform = multiply(ctx, &change, &transform)?;
        if (0..n - rank).all(|i| is_zero_row(&current, i)) {
            return Ok([
                rows_in(ctx, &transform, n - rank..n)?,
                rows_in(ctx, &transform, 0..n - rank)?,
            ]);
        }
        weight *= 2;
    }
}

/// [`separate`], where the basis is reduced too, and its combinations are short.
fn split(
    ctx: &Context,
    gram: &DenseMatrix,
    rank: usize,
    delta: &Delta,
) -> Result<[DenseMatrix; 2]> {
    if rank == gram.rows() {
        return Ok([
            definite(reduce(ctx, gram, delta)?)?,
            DenseMatrix::zero(ctx, 0, rank)?,
        ]);
    }
    let [generators, relations] = separate(ctx, gram, rank, delta)?;
    let combinations = Form(Some(gram)).reduced(ctx, &generators, delta)?;
    Ok([shortened(ctx, combinations, &relations)?, relations])
}

/// A reduced basis of the integer rows `x` with `x * a = 0`.
pub(super) fn reduced_kernel(ctx: &Context, a: &Matrix, delta: &Delta) -> Result<DenseMatrix> {
    Form(None).reduced(ctx, &kernel(ctx, a, None, false)?.dense(ctx)?, delta)
}

/// A reduced basis for dependent rows of this `rank`, if their Hermite form is a good start. More
/// generators than columns mostly have a lattice of tiny index, which reduction would reach slowly.
fn by_hermite_form(
    ctx: &Context,
    a: &DenseMatrix,
    rank: usize,
    delta: &Delta,
) -> Result<Option<DenseMatrix>> {
    if rank == a.rows() || rank < a.cols() {
        return Ok(None);
    }
    let form = rows_in(ctx, &hermite(ctx, &a.clone().into())?.dense(ctx)?, 0..rank)?;
    let is_short = form.bits() <= a.bits() * (1 + rank as u64 / 4);
    is_short
        .then(|| Form(None).reduced(ctx, &form, delta))
        .transpose()
}

/// A reduced basis of the lattice of the rows.
pub(crate) fn basis(ctx: &Context, a: &DenseMatrix, delta: &Delta) -> Result<DenseMatrix> {
    if a.rows() == 0 || a.cols() == 0 {
        return DenseMatrix::zero(ctx, 0, a.cols());
    }
    if let Some(basis) = few_by_rows(ctx, a, delta) {
        return Ok(basis);
    }
    let profile = proven_basis(ctx, a)?;
    if profile.rank() == a.rows() {
        return Form(None).reduced(ctx, a, delta);
    }
    if let Some(basis) = by_hermite_form(ctx, a, profile.rank(), delta)? {
        return Ok(basis);
    }
    let (independent, others) = (profile.rows(), profile.other_rows());
    Form(None).basis(
        ctx,
        &a.select_rows(ctx, independent)?,
        a.select_rows(ctx, others)?,
        delta,
    )
}

/// `(B, L)` with `L * a = B` and `L` unimodular. `B` is a reduced basis followed by zero rows, and
/// the rows of `L` for those are reduced too.
pub(crate) fn basis_with_transform(
    ctx: &Context,
    a: &DenseMatrix,
    delta: &Delta,
) -> Result<(DenseMatrix, DenseMatrix)> {
    let rank = rank(ctx, a)?;
    let [combinations, relations] = match by_hermite_form(ctx, a, rank, delta)? {
        Some(basis) => {
            let a = &a.clone().into();
            let combinations = solutions(ctx, a, &basis.into())?.0.dense(ctx)?;
            let relations = reduced_kernel(ctx, a, delta)?;
            [shortened(ctx, combinations, &relations)?, relations]
        }
        None => split(ctx, &scalar_products(ctx, a, a)?, rank, delta)?,
    };
    let transform = stacked(ctx, &combinations, &relations)?;
    Ok((multiply(ctx, &transform, a)?, transform))
}

/// [`basis_with_transform`] for a positive semidefinite Gram matrix: `(L * gram * L^T, L)`.
pub(crate) fn gram_with_transform(
    ctx: &Context,
    gram: &DenseMatrix,
    delta: &Delta,
) -> Result<(DenseMatrix, DenseMatrix)> {
    require_symmetric(ctx, gram)?;
    let [combinations, relations] = split(ctx, gram, rank(ctx, gram)?, delta)?;
    let reduced = padded(
        ctx,
        &congruent(ctx, &combinations, gram)?,
        (gram.rows(), gram.rows()),
    )?;
    Ok((reduced, stacked(ctx, &combinations, &relations)?))
}

/// For a positive semidefinite Gram matrix: the combinations that are a reduced basis with
/// coefficients of at most 1/2, the relations if they are wanted, and the Gram-Schmidt data. Those
/// have the leading minors on the diagonal, and below each the coefficients times it.
pub(crate) fn orthogonalised(
    ctx: &Context,
    gram: &DenseMatrix,
    delta: &Delta,
    wants_relations: bool,
) -> Result<[DenseMatrix; 3]> {
    require_symmetric(ctx, gram)?;
    let (n, profile, first) = (gram.rows(), proven_basis(ctx, gram)?, &Delta::default());
    let rank = profile.rank();
    let [generators, relations] = if wants_relations || rank == n {
        separate(ctx, gram, rank, first)?
    } else {
        let units = identity(ctx, n)?;
        let (independent, others) = (
            units.select_rows(ctx, profile.rows())?,
            units.select_rows(ctx, profile.other_rows())?,
        );
        [
            Form(Some(gram)).basis(ctx, &independent, others, first)?,
            DenseMatrix::zero(ctx, 0, n)?,
        ]
    };
    let (change, exact) = definite(reduce_exactly(
        ctx,
        &congruent(ctx, &generators, gram)?,
        delta,
    )?)?;
    let data = DenseMatrix::zero(ctx, rank, rank)?.map(ctx, |i, j, _| match j.cmp(&i) {
        std::cmp::Ordering::Less => exact.lambda(i, j).clone(),
        std::cmp::Ordering::Equal => exact.minor(i + 1).clone(),
        std::cmp::Ordering::Greater => Int::ZERO,
    })?;
    let combinations = shortened(ctx, multiply(ctx, &change, &generators)?, &relations)?;
    Ok([combinations, relations, data])
}
