//! Cancelling leading terms of rows of polynomials over Z/p: the one loop under all of this folder.
//!
//! These are the simple transformations of Mulders and Storjohann, "On lattice reduction for
//! polynomial matrices" (2003). On rows of one entry they are Euclid's algorithm.

use std::mem::swap;

use super::Poly;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Ring;
use crate::matrix::Slice;

/// Row operations take whole runs of so many bytes, so that they have no scalar end.
const RUN_BYTES: usize = 64;

/// Residues, of which number `len - 1` is the last that is not zero.
pub(super) struct Terms<R: Ring> {
    words: Vec<R::Word>,
    pub len: usize,
}

impl<R: Ring> Clone for Terms<R> {
    fn clone(&self) -> Self {
        let (words, len) = (self.words.clone(), self.len);
        Self { words, len }
    }
}

impl<R: Ring> Terms<R> {
    pub fn zeros(ring: &R, len: usize) -> Self {
        let words = vec![R::Word::default(); Self::padded(ring, len)];
        Self { words, len }
    }

    pub fn of(ring: &R, values: Slice<'_>) -> Self {
        let mut terms = Self::zeros(ring, values.len());
        ring.reduce(values, &mut terms.words[..values.len() * ring.width()]);
        terms.trim(ring);
        terms
    }

    pub fn lift(&self, ring: &R) -> Poly {
        (ring.lift(&self.words[..self.len * ring.width()])).into_integers()
    }

    /// Moves out the terms `first`, `first + step` and so on.
    pub fn extract(&mut self, ring: &R, first: usize, step: usize) -> Self {
        let width = ring.width();
        let mut part = Self::zeros(ring, self.len.saturating_sub(first).div_ceil(step));
        for (k, entry) in part.words.chunks_mut(width).take(part.len).enumerate() {
            entry.swap_with_slice(&mut self.words[(first + k * step) * width..][..width]);
        }
        self.trim(ring);
        part.trim(ring);
        part
    }

    pub fn make_monic(&mut self, ctx: &Context, ring: &R) -> Result<()> {
        let factor = self.inverse_of_last(ring);
        self.scale(ctx, ring, &factor)
    }

    /// The words of so many terms, with the padding.
    fn padded(ring: &R, len: usize) -> usize {
        match ring.width() {
            1 => len.next_multiple_of(RUN_BYTES / size_of::<R::Word>()),
            width => len * width,
        }
    }

    fn last(&self, ring: &R) -> &[R::Word] {
        &self.words[(self.len - 1) * ring.width()..][..ring.width()]
    }

    fn inverse_of_last(&self, ring: &R) -> Vec<R::Word> {
        let mut factor = self.last(ring).to_vec();
        assert!(ring.invert(&mut factor), "the modulus is a prime");
        factor
    }

    fn trim(&mut self, ring: &R) {
        let words = &self.words[..self.len * ring.width()];
        let last = words.iter().rposition(|&word| word != 0.into());
        self.len = last.map_or(0, |last| last / ring.width() + 1);
    }

    fn scale(&mut self, ctx: &Context, ring: &R, factor: &[R::Word]) -> Result<()> {
        let end = Self::padded(ring, self.len);
        ring.scale(ctx, &mut self.words[..end], factor)
    }

    /// Subtracts `factor` times `other`, moved up by `shift` terms.
    fn subtract(
        &mut self,
        ctx: &Context,
        ring: &R,
        factor: &[R::Word],
        (other, shift): (&Self, usize),
    ) -> Result<()> {
        if other.len == 0 {
            return Ok(());
        }
        let (start, count) = (shift * ring.width(), Self::padded(ring, other.len));
        if self.words.len() < start + count {
            let room = Self::padded(ring, (start + count) / ring.width());
            self.words.resize(room, R::Word::default());
        }
        let target = &mut self.words[start..][..count];
        ring.update(ctx, target, factor, Some(&other.words[..count]))?;
        self.len = self.len.max(shift + other.len);
        self.trim(ring);
        Ok(())
    }
}

/// A row of `k` polynomials, and one more that only follows the row operations.
///
/// Term `i k + j` is the coefficient of `x^i` in entry `j`. The last term leads, and its entry is
/// the row's pivot.
pub(super) struct PolyRow<R: Ring> {
    pub terms: Terms<R>,
    pub tracked: Terms<R>,
}

impl<R: Ring> PolyRow<R> {
    /// Reduces this row until it has at most `len` terms. Row `j` of `basis` is monic with the pivot
    /// `j`, and changes places with this one where that lowers its degree.
    pub fn reduce(
        &mut self,
        ctx: &Context,
        ring: &R,
        basis: &mut [Self],
        len: usize,
    ) -> Result<()> {
        /// So many words are updated between two polls.
        const WORK: usize = 1 << 16;
        let (k, mut factor, mut work) = (basis.len(), Vec::new(), 0);
        while self.terms.len > len {
            let pivot = &mut basis[(self.terms.len - 1) % k];
            if self.terms.len < pivot.terms.len {
                let inverse = self.terms.inverse_of_last(ring);
                self.terms.scale(ctx, ring, &inverse)?;
                self.tracked.scale(ctx, ring, &inverse)?;
                swap(self, pivot);
            }
            factor.clear();
            factor.extend_from_slice(self.terms.last(ring));
            let shift = self.terms.len - pivot.terms.len;
            (self.terms).subtract(ctx, ring, &factor, (&pivot.terms, shift))?;
            (self.tracked).subtract(ctx, ring, &factor, (&pivot.tracked, shift / k))?;
            work += pivot.terms.words.len() + pivot.tracked.words.len();
            if work > WORK {
                work = 0;
                ctx.check()?;
            }
        }
        Ok(())
    }
}
