//! Dropping rows and columns that equal another one up to sign.

use super::sparse_rows::{Row, SparseRows, poll};
use super::value::Value;
use crate::context::Context;
use crate::error::Result;
use crate::random::Random;

/// The matrix without duplicates, perhaps transposed. No row or column may be empty.
pub(super) fn drop_duplicates<T: Value>(
    ctx: &Context,
    mut piece: SparseRows<T>,
) -> Result<SparseRows<T>> {
    drop_duplicate_rows(ctx, &mut piece)?;
    let mut fingerprints = ctx.filled(piece.cols, 0u64)?;
    for (i, row) in piece.rows.iter().enumerate() {
        poll(ctx, i)?;
        for (col, value) in row {
            let fingerprint = &mut fingerprints[*col as usize];
            *fingerprint = fingerprint.wrapping_add(weight(i).wrapping_mul(value.low_word()));
        }
    }
    fingerprints
        .iter_mut()
        .for_each(|fingerprint| *fingerprint = unsigned(*fingerprint));
    fingerprints.sort_unstable();
    if fingerprints.windows(2).any(|pair| pair[0] == pair[1]) {
        piece = piece.transposed(ctx)?;
        drop_duplicate_rows(ctx, &mut piece)?;
    }
    Ok(piece)
}

fn drop_duplicate_rows<T: Value>(ctx: &Context, piece: &mut SparseRows<T>) -> Result<()> {
    let weights: Vec<_> = (0..piece.cols).map(weight).collect();
    let mut fingerprints = ctx.with_capacity(piece.rows.len())?;
    for (i, row) in piece.rows.iter().enumerate() {
        poll(ctx, i)?;
        let terms = row
            .iter()
            .map(|(col, value)| weights[*col as usize].wrapping_mul(value.low_word()));
        fingerprints.push((unsigned(terms.fold(0, u64::wrapping_add)), i));
    }
    fingerprints.sort_unstable();
    // Comparing with the first of a run alone may miss a duplicate, but is never quadratic.
    for run in fingerprints.chunk_by(|a, b| a.0 == b.0) {
        for &(_, i) in &run[1..] {
            poll(ctx, i)?;
            if equal_up_to_sign(&piece.rows[run[0].1], &piece.rows[i]) {
                piece.rows[i] = Vec::new();
            }
        }
    }
    piece.rows.retain(|row| !row.is_empty());
    Ok(())
}

fn weight(line: usize) -> u64 {
    Random::new(line as u64).word()
}

/// A fingerprint is linear in its line, so this is the same for a line and its negative.
fn unsigned(fingerprint: u64) -> u64 {
    fingerprint.min(fingerprint.wrapping_neg())
}

fn equal_up_to_sign<T: Value>(a: &Row<T>, b: &Row<T>) -> bool {
    a == b
        || a.iter()
            .map(|(col, value)| (*col, value.negated()))
            .eq(b.iter().cloned())
}
