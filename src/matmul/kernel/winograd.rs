//! The 16-bit microkernel with fewer multiplications (Winograd, "A new algorithm for inner
//! product", 1968).
//!
//! `a b + a' b' = (a + b') (a' + b) - a a' - b b'`, and the last two terms belong to a row or to a
//! column alone. All sums wrap, so only `a + b'` has a bound.

use bytemuck::{Zeroable, cast};

use super::tile::Line;

/// Words come in groups of this many, whose first two are paired.
#[derive(Clone, Copy)]
pub(crate) enum Pairing {
    /// All words are paired where a multiplication needs an addition of its own.
    All = 2,
    /// Where a multiplication adds as well, this keeps two multipliers and two adders busy.
    TwoOfThree = 3,
}

#[inline(always)]
fn subtract_dot(total: i32, first: i32, second: i32) -> i32 {
    let [[a, b], [c, d]] = [first, second].map(|word| cast::<_, [i16; 2]>(word).map(i32::from));
    total.wrapping_sub(a * c).wrapping_sub(b * d)
}

impl Pairing {
    /// The sum of `-a a'` over a row of the left factor.
    #[inline(always)]
    pub fn row_term(self, words: &[i32]) -> i32 {
        let add = |total, group: &[i32]| subtract_dot(total, group[0], group[1]);
        // Each arm has a constant length, for the vectoriser.
        match self {
            Self::All => words.chunks_exact(2).fold(0, add),
            Self::TwoOfThree => words.chunks_exact(3).fold(0, add),
        }
    }

    /// The sums of `-b b'` over the columns of the right factor.
    #[inline(always)]
    pub fn column_terms(self, lines: &[Line]) -> Line {
        let mut totals = Line::zeroed();
        for group in lines.chunks_exact(self as usize) {
            for (j, total) in totals.0.iter_mut().enumerate() {
                *total = subtract_dot(*total, group[0].0[j], group[1].0[j]);
            }
        }
        totals
    }
}
