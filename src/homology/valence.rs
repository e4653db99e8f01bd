//! The divisors of a boundary map that is too large for integers, from residues alone.
//!
//! The Laplacians of many complexes in combinatorics have a few integer eigenvalues. Their product is
//! then a multiple of the divisors, and a check on a few generating cycles proves that: each class
//! of finite order holds a combination of them, which lies in the rational span of the boundaries.

use super::complex::Restriction;
use super::cycles::Extension;
use crate::bigint::Int;
use crate::context::Context;
use crate::divisors::divisors_by_residues;
use crate::error::Result;
use crate::matrix::SparseMatrix;
use crate::sparse::{Gram, Vector, generating_columns};

/// So many cycles are held at a time.
const CYCLES: usize = 512;

/// The nonzero divisors of the last of these maps, if its eigenvalues allow.
pub(super) fn divisors_by_valence(
    ctx: &Context,
    maps: &[&SparseMatrix],
) -> Result<Option<Vec<Int>>> {
    let (map, lower) = maps.split_last().expect("a map");
    let Some(gram) = Gram::of(ctx, map)? else {
        return Ok(None);
    };
    let Some(roots) = gram.likely_spectrum(ctx)? else {
        return Ok(None);
    };
    divisors_by_spectrum(ctx, (map, lower), &gram, &roots)
}

/// The same, if the polynomial with these `roots` annihilates generators of the homology.
pub(super) fn divisors_by_spectrum(
    ctx: &Context,
    (map, lower): (&SparseMatrix, &[&SparseMatrix]),
    gram: &Gram,
    roots: &[i32],
) -> Result<Option<Vec<Int>>> {
    let extension = Extension::new(ctx, lower, map.cols())?;
    let part = Restriction::new(ctx, map, [&[], &extension.is_pivot])?;
    // The residues come first, since they may lack memory, and the proof takes far longer.
    let valence = roots.iter().map(|&root| Int::from(root.max(1))).product();
    let divisors = divisors_by_residues(ctx, &part.matrix, valence)?;
    let generators = generating_columns(ctx, &part.matrix)?;
    let count = generators.len().div_ceil(CYCLES);
    for (index, cols) in generators.chunks(CYCLES).enumerate() {
        let chains = Vec::from_iter(cols.iter().map(|&j| Vector::unit(part.cols[j as usize])));
        let cycles = extension.extended(ctx, &chains)?;
        if !ctx.as_part("proving the primes", (index, count), || {
            gram.annihilates(ctx, roots, &cycles)
        })? {
            return Ok(None);
        }
    }
    Ok(divisors)
}
