//! The crossovers between the methods, and what the dense engine would spend on a matrix.

use super::rows::stored_entries;
use super::value::Value;
use super::vector::Vector;
use crate::context::{Context, costs};
use crate::matrix::Work;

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
/// The same for a question modulo m, whose residues take far less room.
pub(super) const MAX_WRITTEN_FOR_RESIDUES: usize = 1 << 20;
/// A tall complement modulo m with more places is sampled.
pub(super) const MAX_UNSAMPLED: usize = 1 << 22;
/// A smaller matrix without units goes to the dense functions, however sparse it is.
const MIN_SPARSE_AREA: usize = 1 << 16;
/// Substitution must remove one column in this many, or its fill is not worth it.
pub(super) const SUBSTITUTION_SHARE: usize = 8;
/// Dense rows with longer entries are no pivot rows. That keeps the complement in 16-bit lanes,
/// and within the reach of the dense engine's sharp bound for a determinant.
pub(super) const PIVOT_ROW_BITS: usize = 12;
/// Entries count as growing if the limit refuses a row for one in so many pivots.
pub(super) const REFUSAL_SHARE: usize = 16;
/// The limit is dropped where that leaves this many times fewer columns, as it does on grids.
pub(super) const LONG_ENTRIES_GAIN: usize = 2;
/// A mesh keeps about the square root of its columns, or the root of this times as many.
pub(super) const MESH_GAIN: usize = 2;
/// A pivot row is refused if its squared norm seems larger.
pub(super) const PIVOT_ROW_NORM: f32 = (1u64 << 32) as f32;
/// The entries that such pivot rows leave have about so many bits.
pub(super) const SHORT_BITS: usize = 14;
/// Up to this order a matrix is finished here before the dense engine has started.
pub(super) const TINY_ORDER: usize = 8;
/// A round of Euclid's algorithm may pass over the matrix this often, so that an explosion of its
/// entries is seen while little is lost.
pub(super) const EUCLID_PASSES: f64 = 8.0;
/// A round must save the dense engine this many times its own cost, because a rank or a p-part
/// needs far less than the estimate.
pub(super) const MIN_RETURN: f64 = 8.0;

/// The time to prove the divisors of `rows` of `cols` places, were the rank full.
pub(super) fn dense_nanos(ctx: &Context, rows: &[Vector], cols: usize) -> f64 {
    let (mut is_used, mut lengths) = (vec![false; cols], Vec::with_capacity(rows.len()));
    for row in rows.iter().filter(|row| row.len() > 0) {
        let mut length = 0;
        if let Vector::Short(row, _) = row {
            let mut all = 0;
            for &(j, value) in row {
                (is_used[j as usize], all) = (true, all | value.abs());
            }
            length = all.bits();
        } else {
            row.for_each(|j, x| (is_used[j], length) = (true, Value::bits(&*x).max(length)));
        }
        lengths.push(length);
    }
    let Some(&longest) = lengths.iter().max() else {
        return 0.0;
    };
    let cols = is_used.iter().filter(|&&is_used| is_used).count();
    let mean = lengths.iter().sum::<usize>() as f64 / lengths.len() as f64;
    costs::divisors_of_block(ctx, (lengths.len(), cols), mean, longest)
}

/// The time for this `work` on a dense matrix if it is modulo some number, and otherwise infinity.
pub(super) fn modular_nanos(ctx: &Context, work: Work, (rows, cols): (usize, usize)) -> f64 {
    let converting = rows as f64 * cols as f64 * costs::CONVERSION;
    work.nanos(ctx, (rows, cols)).unwrap_or(f64::INFINITY) + converting
}

/// Whether triangles are the way to the divisors of these `rows` of `cols` places. A wide matrix is
/// better transposed, and a dense one has better pivots than its pattern shows.
pub(super) fn has_triangles_for_divisors(rows: &[Vector], cols: usize) -> bool {
    let stored = stored_entries(rows).max(1);
    let sparsity = rows.len().saturating_mul(cols) / stored;
    let has_short_rows =
        stored <= SHORT_ROW * rows.len() || is_tall(rows.len(), cols) && sparsity >= TALL_SPARSITY;
    rows.len() >= cols
        && match rows.iter().any(|row| matches!(row, Vector::Long(_))) {
            false => sparsity >= DENSE_SPARSITY || has_short_rows && sparsity >= FULL_SPARSITY,
            true => cols <= TINY_ORDER || sparsity >= FULL_SPARSITY,
        }
}

pub(super) fn is_tall(rows: usize, cols: usize) -> bool {
    rows > cols + cols / 2
}

/// Whether a matrix with so many entries is too large and too sparse to be made dense lightly.
pub(super) fn stays_sparse((rows, cols): (usize, usize), entries: usize) -> bool {
    let area = rows.saturating_mul(cols);
    area >= MIN_SPARSE_AREA && area / DENSE_SPARSITY >= entries
}
