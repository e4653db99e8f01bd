//! The divisor of a matrix of rank one with long entries.

use super::outer_product::{MAX_BITS, is_outer_product, may_be_parallel};
use crate::bigint::{Int, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// So many entries, or else 16 rows, are worth the gcd that each band starts with.
const BAND_ENTRIES: usize = if cfg!(test) { 64 } else { 1 << 12 };

/// `None` for any other rank. Short entries and very long ones are left to other methods too.
pub(super) fn only_divisor(ctx: &Context, a: &DenseMatrix) -> Result<Option<Int>> {
    if !a.has_long_entries() || a.bits() > MAX_BITS {
        return Ok(None);
    }
    let (rows, cols, mut room) = (a.rows(), a.cols(), Vec::new());
    let Some(first) = (0..rows).find(|&i| a.row(i).count_nonzero() > 0) else {
        return Ok(None);
    };
    let ends = a.magnitudes(ctx, &[first, rows - 1], &mut room)?;
    if !may_be_parallel(&ends[..cols], &ends[cols..]) {
        return Ok(None);
    }
    let col = ends
        .iter()
        .position(|entry| !entry.is_zero())
        .expect("a nonzero row");
    let shared = ends[col].size();
    // All rows are parallel if each band is parallel to the first row.
    let (height, mut of_col) = ((BAND_ENTRIES / cols).max(16), shared.clone());
    for top in (first + 1..rows).step_by(height - 1) {
        let band = Vec::from_iter([first].into_iter().chain(top..rows).take(height));
        let band = a.magnitudes(ctx, &band, &mut room)?;
        if !is_outer_product(ctx, &band, cols)? {
            return Ok(None);
        }
        of_col = gcd_with_all(ctx, &of_col, band.chunks(cols).map(|row| row[col].size()))?;
    }
    // That is the gcd of all entries.
    Ok(Some(
        gcd_with_all(ctx, &shared, a.row(first).iter())? * of_col / shared,
    ))
}
