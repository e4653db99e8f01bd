//! The homology of chain complexes.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus, Outcome, array};
use super::matrix_in::{EdimMatrix, matrix};
use super::results::deliver_all;
use crate::bigint::Int;
use crate::homology;
use crate::matrix::{DenseMatrix, Matrix};

/// Unless it is null, `start` must point to `count` pointers, each null or to a matrix that lasts
/// for `'a`.
unsafe fn maps<'a>(start: *const *const EdimMatrix, count: usize) -> Outcome<Vec<&'a Matrix>> {
    // SAFETY: the caller's promise.
    let pointers = unsafe { array("boundaries", start, count) }?;
    // SAFETY: as above.
    let map = |pointer: &*const EdimMatrix| matrix("boundaries", unsafe { pointer.as_ref() });
    pointers.iter().map(map).collect()
}

fn with_rows(rows: usize, entries: Vec<Int>) -> DenseMatrix {
    DenseMatrix::new(rows, entries.len() / rows, entries.into())
}

/// The homology of the complex with the `count` maps d1, d2, ... in `boundaries`, where dk has a row
/// for each k-cell and a column for each (k-1)-cell. `ranks` lists the free ranks of H_0 to H_count.
/// `torsion` has two rows, and a column for each invariant above 1: its degree and its value. They
/// are sorted by degree, and within one each divides the next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_homology(
    options: Option<&EdimOptions>,
    boundaries: *const *const EdimMatrix,
    count: usize,
    ranks: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    torsion: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("ranks", ranks), ("torsion", torsion)], |ctx| {
        // SAFETY: the header asks for that many matrices.
        let groups = homology::homology(ctx, &unsafe { maps(boundaries, count) }?)?;
        let ranks = groups.iter().map(|group| group.rank.into()).collect();
        let degrees = groups.iter().enumerate();
        let degrees = degrees.flat_map(|(k, group)| group.torsion.iter().map(move |_| k.into()));
        let mut torsion: Vec<Int> = degrees.collect();
        torsion.extend(groups.into_iter().flat_map(|group| group.torsion));
        Ok([with_rows(1, ranks), with_rows(2, torsion)])
    })
}

/// Generators of H_k of that complex. `orders` lists the invariants above 1, each dividing the next,
/// then a 0 for each infinite cyclic summand. The sparse matrix `cycles` has a row for each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_homology_generators(
    options: Option<&EdimOptions>,
    boundaries: *const *const EdimMatrix,
    count: usize,
    k: usize,
    orders: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    cycles: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("orders", orders), ("cycles", cycles)], |ctx| {
        // SAFETY: the header asks for that many matrices.
        let (orders, cycles) = homology::generators(ctx, &unsafe { maps(boundaries, count) }?, k)?;
        Ok([Matrix::from(with_rows(1, orders)), cycles.into()])
    })
}
