//! What `src/glue/tiny.c` asks about matrices too small to pay for an operation.
//!
//! After a panic an entry reports that it found nothing, and the whole operation takes over.

use std::mem::MaybeUninit;

use crate::bigint::Int;
use crate::ffi::call::{Outcome, array, call, guard, known};
use crate::ffi::integer::EdimInteger;
use crate::matrix::{DenseMatrix, Magnitude};
use crate::{divisors, exact};

/// The most words in a tiny matrix or its answer.
pub const EDIM_GAP_TINY: usize = 64;

/// There must be `len` entries without leading zeros, and GAP must not run during `'a`.
unsafe fn borrow<'a>(entries: *const EdimInteger, len: usize) -> Outcome<Vec<Magnitude<'a>>> {
    // SAFETY: the caller's promise.
    let entries = unsafe { array("entries", entries, len) }?.iter();
    // SAFETY: the caller's promise.
    Ok(entries.map(|entry| unsafe { entry.borrow() }).collect())
}

/// True only if the rank is one. The entries fill rows of `cols > 0`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_tiny_rank_one(
    entries: *const EdimInteger,
    len: usize,
    cols: usize,
) -> bool {
    let mut is_proven = false;
    call(None, |ctx| {
        // SAFETY: the glue lends GAP's integers for this call.
        let entries = unsafe { borrow(entries, len) }?.into_iter();
        let values = Vec::from_iter(entries.map(|x| Int::from_slice(x.is_negative, x.limbs)));
        let a = DenseMatrix::new(len / cols, cols, values.into());
        is_proven = exact::only_divisor(ctx, &a)?.is_some();
        Ok(())
    });
    is_proven
}

/// The list of edim_p_part, if one pass in words finds it and it agrees with the hints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_tiny_p_part(
    entries: *const EdimInteger,
    len: usize,
    cols: usize,
    p: usize,
    rank: usize,
    max_exponent: usize,
    part: &mut [MaybeUninit<usize>; EDIM_GAP_TINY],
    part_len: &mut MaybeUninit<usize>,
) -> bool {
    let mut is_found = false;
    call(None, |ctx| {
        // SAFETY: the glue lends GAP's integers for this call.
        let entries = unsafe { borrow(entries, len) }?;
        let hints = (known(rank), known(max_exponent));
        if let Some(found) = divisors::tiny_p_part(ctx, (&entries, cols), p as u64, hints) {
            for (place, &count) in part.iter_mut().zip(&found) {
                place.write(count);
            }
            part_len.write(found.len());
            is_found = true;
        }
        Ok(())
    });
    is_found
}

/// Replaces a matrix that has columns by its Hermite form, if words suffice to find it.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_tiny_hermite(
    words: &mut [i64; EDIM_GAP_TINY],
    rows: usize,
    cols: usize,
) -> bool {
    let mut is_found = false;
    guard(|| {
        is_found = exact::reduce_first_rows(&mut words[..rows * cols], cols) == rows;
        Ok(())
    });
    is_found
}

/// Replaces the first words by the nonzero divisors and counts them; EDIM_UNKNOWN on overflow.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_tiny_divisors(
    words: &mut [i64; EDIM_GAP_TINY],
    rows: usize,
    cols: usize,
) -> usize {
    let mut count = usize::MAX;
    guard(|| {
        if let Some(divisors) = exact::divisors_in_words(&mut words[..rows * cols], cols) {
            words[..divisors.len()].copy_from_slice(&divisors);
            count = divisors.len();
        }
        Ok(())
    });
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_does_not_reach_gap() {
        let (words, too_many) = (&mut [1; EDIM_GAP_TINY], EDIM_GAP_TINY + 1);
        assert!(!edim_gap_tiny_hermite(words, too_many, 1));
        assert_eq!(edim_gap_tiny_divisors(words, too_many, 1), usize::MAX);
        assert_eq!(edim_gap_tiny_divisors(words, 2, 2), 1);
    }
}
