//! What the dense engine would spend on a matrix, which decides when to hand it over.

use super::piece::Piece;
use super::value::Value;

/// One multiply-add of sparse rows, for each product of two words.
pub(super) const NANOS_PER_OPERATION: f64 = 20.0;
/// A call of the dense engine, however small.
const NANOS_PER_CALL: f64 = 50_000.0;
/// Its modular elimination does 50 multiply-adds a nanosecond, for 12 bits of a minor.
const NANOS_PER_PRODUCT_AND_BIT: f64 = 1.0 / (50.0 * 12.0 * 3.0);
/// Reducing a word of the matrix, for one bit of a minor.
const NANOS_PER_WORD_AND_BIT: f64 = 0.1;

/// The time to prove the divisors, were the rank full and Hadamard's bound sharp.
pub(super) fn dense_nanos<T: Value>(piece: &Piece<T>) -> f64 {
    let (mut bits, mut words) = (0.0, 0);
    let mut column_bits = vec![0; piece.cols];
    let mut rows = 0;
    for row in piece.rows.iter().filter(|row| !row.is_empty()) {
        let mut largest = 0;
        for (col, value) in row {
            let length = value.bits().max(1);
            largest = largest.max(length);
            column_bits[*col as usize] = column_bits[*col as usize].max(length);
            words += length / 64;
        }
        bits += largest as f64;
        rows += 1;
    }
    let cols = column_bits.iter().filter(|&&bits| bits > 0).count();
    if cols == 0 {
        return 0.0;
    }
    let (order, area) = (rows.min(cols) as f64, rows as f64 * cols as f64);
    let per_line = (bits / rows as f64).min(column_bits.iter().sum::<usize>() as f64 / cols as f64);
    let per_bit =
        area * order * NANOS_PER_PRODUCT_AND_BIT + (area + words as f64) * NANOS_PER_WORD_AND_BIT;
    NANOS_PER_CALL + order * (per_line + 1.0) * per_bit
}
