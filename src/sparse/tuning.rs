//! The crossovers between the methods, and what the dense engine would spend on a matrix.

use super::sparse_rows::SparseRows;
use super::value::Value;
use crate::context::{Context, costs};

/// Sparsity is the number of places for each entry. Below this one, dense rows of 16 bits are
/// faster than sparse ones and at most a few times larger.
pub(super) const DENSE_SPARSITY: usize = 64;
/// Below this sparsity, sparse methods only make the entries grow.
pub(super) const FULL_SPARSITY: usize = 4;
/// Rows this short on average form long triangles, however narrow the matrix.
pub(super) const SHORT_ROW: usize = 32;
/// A tall matrix of this sparsity is sampled, however long its rows.
pub(super) const TALL_SPARSITY: usize = 16;
/// With fewer entries, a complement is written out sooner than a black box is built for it.
pub(super) const MIN_BLACK_BOX_ENTRIES: usize = 1 << 12;
/// A complement with more entries is sampled, even if it is not tall.
pub(super) const MAX_WRITTEN: usize = 1 << 25;
/// Substitution must remove one column in this many, or its fill is not worth it.
pub(super) const SUBSTITUTION_SHARE: usize = 8;
/// Substitution refuses pivot rows with longer entries. That keeps the complement in 16-bit lanes,
/// and within the reach of the dense engine's sharp bound for a determinant.
pub(super) const PIVOT_ROW_BITS: usize = 12;
/// The limit is dropped where that leaves this many times fewer columns, as it does on grids.
pub(super) const LONG_ENTRIES_GAIN: usize = 2;
/// A recorded pivot row is refused if its squared norm seems larger.
pub(super) const PIVOT_ROW_NORM: f32 = (1u64 << 32) as f32;
/// Up to this order a matrix is finished here before the dense engine has started.
pub(super) const TINY_ORDER: usize = 8;
/// A round of Euclid's algorithm may pass over the matrix this often, so that an explosion of its
/// entries is seen while little is lost.
pub(super) const EUCLID_PASSES: f64 = 8.0;
/// A round must save the dense engine this many times its own cost, because a rank or a p-part
/// needs far less than the estimate.
pub(super) const MIN_RETURN: f64 = 8.0;

/// The time to prove the divisors, were the rank full.
pub(super) fn dense_nanos<T: Value>(ctx: &Context, piece: &SparseRows<T>) -> f64 {
    let mut is_used = vec![false; piece.cols];
    let (mut rows, mut all_bits, mut longest) = (0, 0, 0);
    for row in piece.rows.iter().filter(|row| !row.is_empty()) {
        row.iter()
            .for_each(|&(col, _)| is_used[col as usize] = true);
        let bits = row.iter().map(|(_, value)| value.bits()).max().unwrap_or(0);
        (rows, all_bits, longest) = (rows + 1, all_bits + bits, longest.max(bits));
    }
    if rows == 0 {
        return 0.0;
    }
    let cols = is_used.iter().filter(|&&is_used| is_used).count();
    costs::divisors_of_block(ctx, (rows, cols), all_bits as f64 / rows as f64, longest)
}

pub(super) fn is_tall(rows: usize, cols: usize) -> bool {
    rows > cols + cols / 2
}
