//! The homology of a chain complex of free abelian groups, and cycles that generate it.
//!
//! The map `dk` has a row for each k-cell and a column for each (k-1)-cell.

mod complex;
mod cycles;
mod generators;
pub(crate) mod simplicial;
#[cfg(test)]
mod tests;
mod valence;

use crate::bigint::Int;
use crate::context::Context;
use crate::divisors::divisors_with_pivots;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, SparseMatrix};
use crate::sparse::Minor;
pub(crate) use complex::Theory;
use complex::{Complex, Restriction, lu_modulo};
pub(crate) use generators::generators;
use valence::divisors_by_valence;

/// A finitely generated abelian group.
#[derive(Debug, PartialEq)]
pub(crate) struct Group {
    pub rank: usize,
    /// The invariants above 1, each dividing the next.
    pub torsion: Vec<Int>,
}

/// The groups from degree 0 to the number of maps.
pub(crate) fn homology(
    ctx: &Context,
    boundaries: &[&Matrix],
    theory: &Theory,
) -> Result<Vec<Group>> {
    by_pairing(ctx, boundaries, theory, &|a| match &theory.modulus {
        Some(p) => divisors_modulo(ctx, a, p),
        None => divisors_with_pivots(ctx, a),
    })
}

/// The nonzero divisors of a map, and some of its unit pivots.
type Eliminated = Result<(Vec<Int>, Minor)>;

/// A unit pivot pairs two cells. Since neighbouring maps have the product zero, the line of either
/// cell in its other map is an integer combination of the remaining ones, and can go (Kaczynski,
/// Mrozek and Ślusarek, "Homology computation by reduction of chain complexes", 1998). Small maps
/// come first, so that the largest lose most. A map that could lose both rows and columns keeps
/// those that leave it further from square: spare lines are what lets the search find nearly all
/// pivots.
fn by_pairing(
    ctx: &Context,
    boundaries: &[&Matrix],
    theory: &Theory,
    eliminate: &dyn Fn(&SparseMatrix) -> Eliminated,
) -> Result<Vec<Group>> {
    let Complex { cells, maps } = Complex::new(ctx, boundaries, theory.modulus.as_ref())?;
    let mut is_paired = ctx.map(0, cells.iter(), |&count| ctx.zeroed::<bool>(count))?;
    let free = |&rank: &usize| Group {
        rank,
        torsion: Vec::new(),
    };
    let mut groups: Vec<_> = cells.iter().map(free).collect();
    let mut order: Vec<_> = (0..maps.len()).collect();
    order.sort_by_key(|&k| maps[k].positions().len());
    for k in order {
        let unpaired = |k: usize| is_paired[k].iter().filter(|&&paired| !paired).count() as u128;
        let left_out: [&[bool]; 2] =
            if unpaired(k) * (cells[k] as u128) <= unpaired(k + 1) * (cells[k + 1] as u128) {
                [&[], &is_paired[k]]
            } else {
                [&is_paired[k + 1], &[]]
            };
        let part = Restriction::new(ctx, &maps[k], left_out)?;
        let (mut divisors, pivots) = match eliminate(&part.matrix) {
            // Residues take far longer, but also far less room.
            Err(error @ Error::Memory { .. }) if theory.modulus.is_none() => {
                let lower = Vec::from_iter(maps[..=k].iter().map(|map| &**map));
                (divisors_by_valence(ctx, &lower)?.ok_or(error)?, Vec::new())
            }
            found => found?,
        };
        for (i, j) in pivots {
            (is_paired[k + 1][part.rows[i]], is_paired[k][part.cols[j]]) = (true, true);
        }
        groups[k].rank -= divisors.len();
        groups[k + 1].rank -= divisors.len();
        // The transpose has the same divisors, and leads to the degree above.
        groups[k + usize::from(theory.cohomology)].torsion =
            divisors.split_off(divisors.partition_point(Int::is_one));
    }
    Ok(groups)
}

/// Fails as [`homology`] does unless the maps form a complex.
pub(crate) fn require_complex(
    ctx: &Context,
    boundaries: &[&Matrix],
    theory: &Theory,
) -> Result<()> {
    Complex::new(ctx, boundaries, theory.modulus.as_ref()).map(drop)
}

/// The nonzero divisors over the field of `p` elements, which are all 1, and some pivots.
fn divisors_modulo(ctx: &Context, a: &SparseMatrix, p: &Int) -> Eliminated {
    let mut lu = lu_modulo(ctx, a, p)?;
    let rank = lu.valuations(ctx)?.expect("a prime has no proper factor")[0];
    let pivots = lu.pivots.iter().map(|pivot| (pivot.row, pivot.col));
    Ok((ctx.filled(rank, Int::ONE)?, ctx.collect(pivots)?))
}
