//! The homology of chain complexes.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus, Outcome, array, call, room};
use super::flags::{self, COHOMOLOGY};
use super::integer::EdimInteger;
use super::matrix_in::{EdimMatrix, matrix};
use super::results::deliver_all;
use crate::bigint::Int;
use crate::homology::{self, Theory, simplicial};
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix};

/// The modulus that stands for Z.
const ZERO: EdimInteger = EdimInteger {
    limbs: std::ptr::null(),
    size: 0,
};

/// `modulus` must be a valid integer.
unsafe fn theory(modulus: EdimInteger, flags: u32) -> Outcome<Theory> {
    let [cohomology] = flags::read(flags, [COHOMOLOGY])?;
    // SAFETY: the caller's promise.
    let modulus = Some(unsafe { modulus.read("modulus") }?).filter(|m| !m.is_zero());
    Ok(Theory {
        modulus,
        cohomology,
    })
}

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
    // SAFETY: the header asks the same of both.
    unsafe { edim_homology_as(options, boundaries, count, ZERO, 0, ranks, torsion) }
}

/// The same with the flag EDIM_COHOMOLOGY, or none. Unless `modulus` is 0, it is a prime, the
/// coefficients lie in its field, and the ranks are dimensions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_homology_as(
    options: Option<&EdimOptions>,
    boundaries: *const *const EdimMatrix,
    count: usize,
    modulus: EdimInteger,
    flags: u32,
    ranks: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    torsion: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("ranks", ranks), ("torsion", torsion)], |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let theory = unsafe { theory(modulus, flags) }?;
        // SAFETY: the header asks for that many matrices.
        let groups = homology::homology(ctx, &unsafe { maps(boundaries, count) }?, &theory)?;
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
    // SAFETY: the header asks the same of both.
    unsafe { edim_homology_generators_as(options, boundaries, count, k, ZERO, 0, orders, cycles) }
}

/// The same with the `modulus` and `flags` of edim_homology_as. Modulo a prime, that is each order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_homology_generators_as(
    options: Option<&EdimOptions>,
    boundaries: *const *const EdimMatrix,
    count: usize,
    k: usize,
    modulus: EdimInteger,
    flags: u32,
    orders: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    cycles: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("orders", orders), ("cycles", cycles)], |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let theory = unsafe { theory(modulus, flags) }?;
        // SAFETY: the header asks for that many matrices.
        let (orders, cycles) =
            homology::generators(ctx, &unsafe { maps(boundaries, count) }?, k, &theory)?;
        Ok([Matrix::from(with_rows(1, orders)), cycles.into()])
    })
}

/// The sparse maps d1 to d`count` of a simplicial complex, for which `boundaries` has room. Each row
/// of `facets` is a simplex, whose vertices are the columns of its nonzero entries. Faces are numbered
/// in lexicographic order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_simplicial_boundaries(
    options: Option<&EdimOptions>,
    facets: Option<&EdimMatrix>,
    count: usize,
    boundaries: *mut *mut EdimMatrix,
) -> EdimStatus {
    call(options, |ctx| {
        // SAFETY: the header asks for room for that many matrices.
        let outputs = unsafe { room("boundaries", boundaries, count) }?;
        let maps = match matrix("facets", facets)? {
            Matrix::Sparse(facets) => simplicial::boundaries(ctx, facets, count)?,
            Matrix::Dense(facets) => {
                simplicial::boundaries(ctx, &SparseMatrix::from_dense(ctx, facets)?, count)?
            }
        };
        for (output, map) in outputs.iter_mut().zip(maps) {
            output.write(Box::into_raw(Box::new(EdimMatrix(map.into()))));
        }
        Ok(())
    })
}
