//! What `src/glue/tiny.c` asks about matrices too small to pay for an operation.

use std::mem::MaybeUninit;

use crate::ffi::call::{Outcome, array, call, known};
use crate::ffi::integer::EdimInteger;
use crate::matrix::Magnitude;
use crate::{divisors, normal_forms};

/// There must be `len` entries without leading zeros, and GAP must not run during `'a`.
unsafe fn borrow<'a>(entries: *const EdimInteger, len: usize) -> Outcome<Vec<Magnitude<'a>>> {
    let borrow = |&EdimInteger { limbs, size }| Magnitude {
        is_negative: size < 0,
        // SAFETY: the caller's promise.
        limbs: unsafe { std::slice::from_raw_parts(limbs, size.unsigned_abs()) },
    };
    // SAFETY: the caller's promise.
    Ok(unsafe { array("entries", entries, len) }?
        .iter()
        .map(borrow)
        .collect())
}

/// True only if the rank is one. The entries fill rows of `cols > 0`.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_tiny_rank_one(
    entries: *const EdimInteger,
    len: usize,
    cols: usize,
) -> bool {
    let mut is_proven = false;
    call(None, |ctx| {
        // SAFETY: the glue lends GAP's integers for this call.
        is_proven = divisors::is_outer_product(ctx, &unsafe { borrow(entries, len) }?, cols)?;
        Ok(())
    });
    is_proven
}

/// The list of edim_p_part, if one pass in words finds it and it agrees with the hints.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_tiny_p_part(
    entries: *const EdimInteger,
    len: usize,
    cols: usize,
    p: usize,
    rank: usize,
    max_exponent: usize,
    part: &mut [MaybeUninit<usize>; 64],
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
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_tiny_hermite(words: &mut [i64; 64], rows: usize, cols: usize) -> bool {
    normal_forms::reduce_first_rows(&mut words[..rows * cols], cols) == rows
}

/// Replaces the first words by the nonzero divisors and counts them; EDIM_UNKNOWN on overflow.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_tiny_divisors(words: &mut [i64; 64], rows: usize, cols: usize) -> usize {
    normal_forms::divisors_in_words(&mut words[..rows * cols], cols).map_or(
        usize::MAX,
        |divisors| {
            words[..divisors.len()].copy_from_slice(&divisors);
            divisors.len()
        },
    )
}
