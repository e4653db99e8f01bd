//! The 16-bit tile with a third fewer multiplications, by Winograd's inner product.
//!
//! `a b + a' b' = (a + b') (a' + b) - a a' - b b'`, and the last two terms belong to a row or to a
//! column alone. Of every three words, two are paired like this and one is multiplied as usual,
//! which keeps two multipliers and two adders busy. All sums wrap, so only `a + b'` has a bound.

use bytemuck::{Zeroable, cast};

use super::Line;

pub(super) const GROUP_WORDS: usize = 3;

#[inline(always)]
fn subtract_dot(total: i32, first: i32, second: i32) -> i32 {
    let [[a, b], [c, d]] = [first, second].map(|word| cast::<_, [i16; 2]>(word).map(i32::from));
    total.wrapping_sub(a * c).wrapping_sub(b * d)
}

/// The sum of `-a a'` over a row of the left factor.
#[inline(always)]
pub(crate) fn row_term(words: &[i32]) -> i32 {
    let (groups, _) = words.as_chunks::<GROUP_WORDS>();
    groups
        .iter()
        .fold(0, |total, group| subtract_dot(total, group[0], group[1]))
}

/// The sums of `-b b'` over the columns of the right factor.
#[inline(always)]
pub(crate) fn column_terms(lines: &[Line]) -> Line {
    let mut totals = Line::zeroed();
    for [first, second, _] in lines.as_chunks::<GROUP_WORDS>().0 {
        for (j, total) in totals.0.iter_mut().enumerate() {
            *total = subtract_dot(*total, first.0[j], second.0[j]);
        }
    }
    totals
}
