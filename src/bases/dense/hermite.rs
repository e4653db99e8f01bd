//! The Hermite form, from the structure of the cokernel.

use super::exact;
use super::howell::{Addition, Job, howell};
use super::points::cancelled;
use super::systems::lifted_transform;
use super::tables::{interleaved, stacked};
use super::triangle::Triangle;
use crate::bigint::Int;
use crate::context::Context;
use crate::divisors::torsion;
use crate::error::Result;
use crate::lifting::dependencies;
use crate::matrix::DenseMatrix;

/// The lattice of the rows of a matrix of full column rank, as the vectors `x` of a lattice of
/// short exponent that have `x * map = 0` modulo `cyclic`.
pub(super) struct Lattice {
    pub coarse: Triangle,
    /// It is coprime to `cyclic`.
    pub exponent: Int,
    pub map: DenseMatrix,
    pub cyclic: Int,
    /// The column operations that `coarse` has seen and `map` has not.
    pub additions: Vec<Addition>,
}

impl Lattice {
    /// From the transpose too. With `aligned`, the pivots of `coarse` are its elementary divisors.
    pub fn of(ctx: &Context, [a, transpose]: [&DenseMatrix; 2], aligned: bool) -> Result<Self> {
        let found = torsion(ctx, transpose)?;
        let (divisors, cyclic) = (found.divisors, found.cyclic);
        let exponent = divisors.last().map_or(Int::ONE, |last| last / &cyclic);
        let (coarse, additions) = if exponent.is_one() {
            (Triangle::identity(ctx, a.cols())?, Vec::new())
        } else {
            let job = Job {
                divisors: aligned.then_some(&divisors),
                ..Job::default()
            };
            let form = howell(ctx, a, &exponent, job)?;
            (form.basis, form.additions)
        };
        let map = found.relations.transposed(ctx)?;
        Ok(Self {
            coarse,
            exponent,
            map,
            cyclic,
            additions,
        })
    }
}

/// With the zero rows last.
pub(crate) fn hermite(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    let basis = match exact::basis(ctx, a)? {
        Some(basis) => basis,
        None => lifted_basis(ctx, a)?,
    };
    with_zero_rows(ctx, basis, a.rows())
}

/// `(H, L)` with `L * a = H` and `L` unimodular.
pub(crate) fn hermite_with_transform(
    ctx: &Context,
    a: &DenseMatrix,
) -> Result<(DenseMatrix, DenseMatrix)> {
    if let Some(echelon) = exact::Recorded::of(ctx, a)? {
        return echelon.form_and_transform(ctx);
    }
    let basis = lifted_basis(ctx, a)?;
    let transform = lifted_transform(ctx, a, &basis)?;
    Ok((with_zero_rows(ctx, basis, a.rows())?, transform))
}

fn with_zero_rows(ctx: &Context, basis: DenseMatrix, rows: usize) -> Result<DenseMatrix> {
    let zeros = DenseMatrix::zero(ctx, rows - basis.rows(), basis.cols())?;
    match zeros.rows() {
        0 => Ok(basis),
        _ => stacked(ctx, basis, zeros),
    }
}

/// The nonzero rows of the Hermite form. Its columns depend on each other as those of `a` do.
pub(super) fn lifted_basis(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    let transpose = a.transposed(ctx)?;
    let (profile, others) = dependencies(ctx, &transpose)?;
    let (pivots, rank) = (profile.rows(), profile.rank());
    let lattice = if rank == a.cols() {
        Lattice::of(ctx, [a, &transpose], false)?
    } else {
        let independent = transpose.select_rows(ctx, pivots)?;
        Lattice::of(ctx, [&independent.transposed(ctx)?, &independent], false)?
    };
    let left = (lattice.coarse).annihilating(ctx, &lattice.map, &lattice.cyclic)?;
    if rank == a.cols() {
        return left.to_matrix(ctx);
    }
    let numerators = left.times(ctx, &others.numerators.transposed(ctx)?)?;
    let (right, denominator) = cancelled(ctx, numerators, &others.denominator)?;
    assert!(denominator.is_one(), "the basis lies in the lattice");
    let parts = [
        (left.to_matrix(ctx)?, pivots),
        (right, profile.other_rows()),
    ];
    interleaved(ctx, (rank, a.cols()), parts)
}
