//! What `src/glue/tiny.c` asks about matrices too small to pay for an operation.

use super::call::{array, call};
use super::integer::EdimInteger;
use crate::matrix::Magnitude;
use crate::{bases, divisors};

/// True only if the rank is one. The entries have no leading zeros, and fill rows of `cols > 0`.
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
        let borrow = |&EdimInteger { limbs, size }| Magnitude {
            is_negative: size < 0,
            // SAFETY: the glue gives the limbs of each entry, and GAP does not run meanwhile.
            limbs: unsafe { std::slice::from_raw_parts(limbs, size.unsigned_abs()) },
        };
        // SAFETY: the glue gives so many entries.
        let entries = Vec::from_iter(
            unsafe { array("entries", entries, len) }?
                .iter()
                .map(borrow),
        );
        is_proven = divisors::is_outer_product(ctx, &entries, cols)?;
        Ok(())
    });
    is_proven
}

/// Replaces a matrix that has columns by its Hermite form, if words suffice to find it.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_tiny_hermite(words: &mut [i64; 64], rows: usize, cols: usize) -> bool {
    bases::reduce_first_rows(&mut words[..rows * cols], cols) == rows
}

/// Replaces the first words by the nonzero divisors and counts them; EDIM_UNKNOWN on overflow.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_tiny_divisors(words: &mut [i64; 64], rows: usize, cols: usize) -> usize {
    bases::divisors_in_words(&mut words[..rows * cols], cols).map_or(usize::MAX, |divisors| {
        words[..divisors.len()].copy_from_slice(&divisors);
        divisors.len()
    })
}
