//! The crossovers between the methods, and what the dense engine would spend on a matrix.

use super::piece::Piece;
use super::value::Value;

/// With fewer places than this for each entry, dense rows of 16 bits are faster than sparse ones
/// and at most a few times larger.
pub(super) const DENSE_SPREAD: usize = 64;
/// With fewer places than this for each entry, sparse methods only make the entries grow.
pub(super) const FULL_SPREAD: usize = 4;
/// Rows this short on average form long triangles, however narrow the matrix.
pub(super) const SHORT_ROW: usize = 32;
/// A tall matrix with so many places for each entry is sampled, however long its rows.
pub(super) const TALL_SPREAD: usize = 16;
/// With fewer entries, a complement is written out sooner than a circuit is built for it.
pub(super) const MIN_CIRCUIT: usize = 1 << 12;
/// A complement with more entries is sampled, even if it is not tall.
pub(super) const MAX_WRITTEN: usize = 1 << 25;
/// Substitution must remove one column in this many, or its fill is not worth it.
pub(super) const SUBSTITUTION_SHARE: usize = 8;
/// Substitution refuses pivot rows with longer entries. That keeps the complement in 16-bit lanes,
/// and within the reach of the dense engine's sharp bound for a determinant...
pub(super) const PIVOT_ROW_BITS: usize = 12;
/// ...unless it would leave this many times fewer columns without the limit, as it does on grids.
pub(super) const LONG_ENTRIES_GAIN: usize = 2;
/// The same limit for recorded pivots, on an estimate of the squared norm.
pub(super) const PIVOT_ROW_NORM: f32 = (1u64 << 32) as f32;
/// Up to this order a matrix is finished here before the dense engine has started.
pub(super) const TINY_ORDER: usize = 8;
/// A round of Euclid's algorithm may pass over the matrix this often, so that an explosion of its
/// entries is seen while little is lost.
pub(super) const EUCLID_PASSES: f64 = 8.0;
/// A round must save the dense engine this many times its own cost, because a rank or a p-part
/// needs far less than the estimate.
pub(super) const MIN_RETURN: f64 = 8.0;

/// A round takes about this long for each nonzero entry.
pub(crate) const NANOS_PER_NONZERO: f64 = 1000.0;
/// A dense round, for each place and pivot.
pub(super) const NANOS_PER_LANE: f64 = 1.0 / 32.0;
/// One multiply-add of sparse rows with wide entries, for each product of two words.
pub(super) const NANOS_PER_OPERATION: f64 = 30.0;
/// A call of the dense engine, however small.
const NANOS_PER_CALL: f64 = 200_000.0;
/// A determinant takes a third of a product, at 50 multiply-adds a nanosecond, for every 12 bits.
const NANOS_PER_PRODUCT_AND_BIT: f64 = 1.0 / (3.0 * 50.0 * 12.0);
/// The bits of a row that its Cholesky bound gets rid of. The others cost determinants.
const FORGIVEN_BITS: f64 = 16.0;
/// Lifting, for an entry of the matrix and a bit of the determinant.
const NANOS_PER_ENTRY_AND_BIT: f64 = 0.1;
/// All entries are split into as many digits as the longest.
const BITS_PER_DIGIT: f64 = 24.0;
/// Unimodular operations leave the determinant alone, so the entries say little about it. The guess
/// for a row is this, and one bit for so many bits of its entries.
const DETERMINANT_BITS: f64 = 8.0;

/// The time to prove the divisors, were the rank full.
pub(super) fn dense_nanos<T: Value>(piece: &Piece<T>) -> f64 {
    let mut is_used = vec![false; piece.cols];
    let (mut rows, mut all_bits, mut longest) = (0.0, 0, 0);
    for row in piece.rows.iter().filter(|row| !row.is_empty()) {
        row.iter()
            .for_each(|&(col, _)| is_used[col as usize] = true);
        let bits = row.iter().map(|(_, value)| value.bits()).max().unwrap_or(0);
        (rows, all_bits, longest) = (rows + 1.0, all_bits + bits, longest.max(bits));
    }
    if rows == 0.0 {
        return 0.0;
    }
    let cols = is_used.iter().filter(|&&is_used| is_used).count() as f64;
    let (order, area, per_line) = (cols.min(rows), rows * cols, all_bits as f64 / rows);
    let digits = area * (1.0 + longest as f64 / BITS_PER_DIGIT);
    let lifting =
        digits * (DETERMINANT_BITS + per_line / DETERMINANT_BITS) * NANOS_PER_ENTRY_AND_BIT;
    let determinant =
        area * order * (per_line - FORGIVEN_BITS).max(0.0) * NANOS_PER_PRODUCT_AND_BIT;
    NANOS_PER_CALL + order * (lifting + determinant)
}
