//! The homology of chain complexes.

use num_bigint::BigInt;

use super::integers::export;
use crate::context::{Context, with_default_floats};
use crate::error::Result;
use crate::matrix::{Matrix, SparseMatrix};

/// A finitely generated abelian group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HomologyGroup {
    /// The number of infinite cyclic summands.
    pub rank: usize,
    /// The invariants above 1, each dividing the next.
    pub torsion: Vec<BigInt>,
}

/// `H_0` to `H_n` of the complex with the maps `d1` to `dn`, where `dk` has a row for each k-cell
/// and a column for each (k-1)-cell.
///
/// ```
/// use edim::{Context, DenseMatrix};
///
/// // The projective plane, with one cell in each degree.
/// let d1 = DenseMatrix::from_words(1, 1, vec![0])?.into();
/// let d2 = DenseMatrix::from_words(1, 1, vec![2])?.into();
/// let groups = edim::homology(&Context::default(), &[&d1, &d2])?;
/// assert_eq!((groups[0].rank, groups[1].rank, groups[2].rank), (1, 0, 0));
/// assert_eq!(groups[1].torsion, [2.into()]);
///
/// let (orders, cycles) = edim::homology_generators(&Context::default(), &[&d1, &d2], 1)?;
/// assert_eq!((orders, cycles.rows()), (vec![2.into()], 1));
/// # Ok::<(), edim::Error>(())
/// ```
pub fn homology(ctx: &Context, boundaries: &[&Matrix]) -> Result<Vec<HomologyGroup>> {
    with_default_floats(|| {
        let groups = crate::homology::homology(ctx, boundaries)?.into_iter();
        let exported = groups.map(|group| {
            Ok(HomologyGroup {
                rank: group.rank,
                torsion: export(ctx, group.torsion)?,
            })
        });
        exported.collect()
    })
}

/// The orders of the cyclic summands of `H_k` in [`homology()`], and a row with a cycle for each.
/// The torsion comes first, then a 0 for each infinite summand.
pub fn homology_generators(
    ctx: &Context,
    boundaries: &[&Matrix],
    k: usize,
) -> Result<(Vec<BigInt>, SparseMatrix)> {
    with_default_floats(|| {
        let (orders, cycles) = crate::homology::generators(ctx, boundaries, k)?;
        Ok((export(ctx, orders)?, cycles))
    })
}
